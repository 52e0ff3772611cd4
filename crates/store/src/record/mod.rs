//! Reading records.

mod checking;
mod discarded;
mod history;
pub(crate) mod relations;

use catchword_rules::{Fields, Status};
use chrono::{DateTime, Utc};

use sqlx::PgConnection;
use uuid::Uuid;

pub(crate) use checking::Surroundings;
pub use checking::{Acceptance, Checking};
pub use discarded::{Discarded, Removal};
pub(crate) use history::{Past, contents_of};
pub use history::{Revision, RevisionContent};

use crate::file::RecordFile;
use crate::index::Listing;
use crate::{Actor, Catalog, Error, Result, Store};

/// A record as it stands.
#[derive(Clone, Debug)]
pub struct Record {
    pub id: Uuid,
    pub ark: String,
    pub source_id: Option<String>,
    pub profile: String,
    pub(crate) profile_id: i32,
    pub status: Status,
    pub revision: i32,
    /// The revision that was last published by a person's decision, or by an import.
    pub approved_revision: Option<i32>,
    pub(crate) removed: bool,
    pub created_by: i64,
    pub changed_by: i64,
    pub assignee: Option<i64>,
    pub(crate) editors: Vec<i64>,
    pub created_at: DateTime<Utc>,
    pub changed_at: DateTime<Utc>,
    pub status_at: DateTime<Utc>,
    pub public_at: Option<DateTime<Utc>>,
    pub(crate) listing: Listing,
    pub fields: Fields,
    pub files: Vec<RecordFile>,
}

impl Record {
    /// The title as lists show it.
    pub fn title(&self) -> &str {
        shown_title(&self.listing.title)
    }

    pub fn completeness(&self) -> f64 {
        self.listing.completeness
    }

    pub fn is_public(&self) -> bool {
        self.status == Status::Published && !self.removed
    }

    /// Takes it out of every list.
    pub(crate) fn remove(&mut self) {
        self.removed = true;
        self.status = Status::Withdrawn;
    }

    pub fn is_seen_by(&self, actor: &Actor) -> bool {
        !self.removed && actor.sees(&self.listing.facets)
    }
}

/// The records with these ids, in that order, whoever may see them.
pub(crate) async fn load(connection: &mut PgConnection, ids: &[Uuid]) -> Result<Vec<Record>> {
    let rows = sqlx::query!(
        "SELECT records.id, ark, source_id, profile, profile_id, records.status, revision,
                approved_revision, removed, created_by, changed_by, assignee, editors,
                created_at, changed_at, status_at, public_at,
                title, title_key, date, date_key, latest_key, first_day, last_day,
                completeness, errors, warnings, thumbnail, facets, facet_set, fingerprints,
                fields, files
         FROM unnest($1::uuid[]) AS wanted (id)
         CROSS JOIN LATERAL (SELECT * FROM records WHERE id = wanted.id OFFSET 0) AS records
         CROSS JOIN LATERAL (
             SELECT profile, fields, files FROM revisions
             WHERE record_id = records.id AND number = revision OFFSET 0
         ) AS latest",
        ids
    );
    let mut records = Vec::new();
    for row in rows.fetch_all(connection).await? {
        records.push(Record {
            id: row.id,
            ark: row.ark,
            source_id: row.source_id,
            profile: row.profile,
            profile_id: row.profile_id,
            status: status(&row.status),
            revision: row.revision,
            approved_revision: row.approved_revision,
            removed: row.removed,
            created_by: row.created_by,
            changed_by: row.changed_by,
            assignee: row.assignee,
            editors: row.editors,
            created_at: row.created_at,
            changed_at: row.changed_at,
            status_at: row.status_at,
            public_at: row.public_at,
            listing: Listing {
                title: row.title,
                title_key: row.title_key,
                date: row.date,
                date_key: row.date_key,
                latest_key: row.latest_key,
                first_day: row.first_day,
                last_day: row.last_day,
                completeness: row.completeness,
                errors: row.errors,
                warnings: row.warnings,
                thumbnail: row.thumbnail,
                facets: row.facets,
                facet_set: row.facet_set,
                fingerprints: row.fingerprints,
            },
            fields: serde_json::from_str(&row.fields)?,
            files: serde_json::from_str(&row.files)?,
        });
    }
    Ok(records)
}

pub(crate) fn shown_title(title: &str) -> &str {
    if title.is_empty() { "[Untitled]" } else { title }
}

pub(crate) fn status(code: &str) -> Status {
    Status::parse(code).unwrap_or(Status::Draft)
}

impl Store {
    pub async fn record(&self, actor: &Actor, id: Uuid) -> Result<Record> {
        self.records(actor, &[id]).await?.pop().ok_or(Error::NotFound("record"))
    }

    /// Those of the records that exist and that the account may see, in the order given.
    pub async fn records(&self, actor: &Actor, ids: &[Uuid]) -> Result<Vec<Record>> {
        let mut records = load(&mut *self.pool.acquire().await?, ids).await?;
        records.retain(|record| record.is_seen_by(actor));
        Ok(records)
    }

    /// The record, if the account may see it or its files are public.
    pub async fn record_with_open_files(
        &self,
        actor: Option<&Actor>,
        catalog: &Catalog,
        id: Uuid,
    ) -> Result<Record> {
        let is_open = |record: &Record| {
            actor.is_some_and(|actor| record.is_seen_by(actor))
                || catalog
                    .profile(&record.profile)
                    .is_ok_and(|profile| record.has_public_files(profile))
        };
        let record = load(&mut *self.pool.acquire().await?, &[id]).await?.pop();
        record.filter(is_open).ok_or(Error::NotFound("file"))
    }

    /// The record with an ARK, if it is published or the account may see it.
    pub async fn record_by_ark(&self, actor: Option<&Actor>, ark: &str) -> Result<Record> {
        let mut connection = self.pool.acquire().await?;
        let ids = sqlx::query_scalar!("SELECT id FROM records WHERE ark = $1", ark)
            .fetch_all(&mut *connection)
            .await?;
        let is_open = |record: &Record| {
            record.is_public() || actor.is_some_and(|actor| record.is_seen_by(actor))
        };
        load(&mut connection, &ids).await?.pop().filter(is_open).ok_or(Error::NotFound("record"))
    }
}
