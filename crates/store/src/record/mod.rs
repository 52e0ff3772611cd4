//! Reading records, and what goes with them: history, findings, comments, relations and counts.

mod checking;
mod discarded;
mod facet_cache;
pub mod harvest;
mod history;
mod neighbours;
pub(crate) mod originals;
mod record_checker;
pub(crate) mod relations;
pub mod review;
pub(crate) mod rollup;
pub mod sitemap;
mod usage;

use sqlx::PgConnection;
use uuid::Uuid;

pub use checking::Acceptance;
pub(crate) use checking::CheckContext;
pub use discarded::{Discarded, Removal};
pub(crate) use facet_cache::FacetCache;
pub(crate) use history::{PastRevision, past_revisions};
pub use history::{Revision, RevisionContent};
pub use record_checker::RecordChecker;
// Release 1's name.
pub use record_checker::RecordChecker as Checking;

pub use crate::model::Record;
use crate::model::{Listing, stored_status};
use crate::{Actor, Catalog, Error, Result, Store};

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
            status: stored_status(&row.status),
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

/// Whoever may see it. Where two records have spellings of one ARK, the exact spelling decides.
pub(crate) async fn load_by_ark(connection: &mut PgConnection, ark: &str) -> Result<Record> {
    let ark = ark.replace('\0', "");
    let id = sqlx::query_scalar!(
        r"SELECT coalesce(
              (SELECT id FROM records WHERE ark = $1),
              (SELECT id FROM records WHERE ark = $2),
              (SELECT (array_agg(id ORDER BY ark))[1] FROM records
               WHERE ark !~ '^ark:(/\w+)+$' AND ark_key(ark) = $2)
          )",
        ark,
        catchword_rules::ark::key(&ark)
    )
    .fetch_one(&mut *connection)
    .await?;
    let mut records = load(connection, id.as_slice()).await?;
    records.pop().ok_or(Error::NotFound("record"))
}

impl Store {
    /// One that is discarded, or outside the account's limits, is not found.
    pub async fn record(&self, actor: &Actor, id: Uuid) -> Result<Record> {
        self.records(actor, &[id])
            .await?
            .pop()
            .ok_or(Error::NotFound("record"))
    }

    /// Those of the records that exist and that the account may see, in the order given.
    pub async fn records(&self, actor: &Actor, ids: &[Uuid]) -> Result<Vec<Record>> {
        let mut connection = self.pool.acquire().await?;
        let mut records = load(&mut connection, ids).await?;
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
        let mut connection = self.pool.acquire().await?;
        let record = load(&mut connection, &[id])
            .await?
            .pop()
            .ok_or(Error::NotFound("file"))?;
        let is_seen = actor.is_some_and(|actor| record.is_seen_by(actor));
        let profile = catalog.profile(&record.profile);
        if is_seen || profile.is_ok_and(|profile| record.has_public_files(profile)) {
            return Ok(record);
        }
        Err(Error::NotFound("file"))
    }

    /// The record with an ARK, however that is spelled, if it is published or the account may see it.
    pub async fn record_by_ark(&self, actor: Option<&Actor>, ark: &str) -> Result<Record> {
        let mut connection = self.pool.acquire().await?;
        let record = load_by_ark(&mut connection, ark).await?;
        if record.is_public() || actor.is_some_and(|actor| record.is_seen_by(actor)) {
            return Ok(record);
        }
        Err(Error::NotFound("record"))
    }
}
