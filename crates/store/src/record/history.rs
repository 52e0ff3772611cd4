//! A record's revisions.

use catchword_rules::{Fields, Status};
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::model::{RecordFile, stored_status};
use crate::{Error, Record, Result, Store};

/// Who changed a record, when and how. [`Store::revision`] gives what it then said.
#[derive(Clone, Debug)]
pub struct Revision {
    pub number: i32,
    pub at: DateTime<Utc>,
    pub editor: String,
    /// `form`, `api`, `restore`, `import`, `batch` or `undo`.
    pub origin: String,
    pub job_id: Option<Uuid>,
    pub note: String,
    pub status: Status,
    /// Only if this revision changed the status.
    pub previous_status: Option<Status>,
}

/// A record as one revision left it.
#[derive(Clone, Debug)]
pub struct RevisionContent {
    pub profile: String,
    pub status: Status,
    pub fields: Fields,
    pub files: Vec<RecordFile>,
}

/// A revision as the write path needs it.
pub(crate) struct PastRevision {
    pub content: RevisionContent,
    pub removed: bool,
}

pub(crate) async fn past_revisions(
    connection: &mut PgConnection,
    wanted: &[(Uuid, i32)],
) -> Result<HashMap<(Uuid, i32), PastRevision>> {
    let mut contents = HashMap::default();
    if wanted.is_empty() {
        return Ok(contents);
    }
    let (ids, numbers): (Vec<Uuid>, Vec<i32>) = wanted.iter().copied().unzip();
    let rows = sqlx::query!(
        "SELECT record_id, revisions.number, profile, status, fields, files, is_removal
         FROM unnest($1::uuid[], $2::int[]) AS wanted (id, number)
         CROSS JOIN LATERAL (
             SELECT * FROM revisions WHERE record_id = wanted.id
               AND number = wanted.number OFFSET 0
         ) AS revisions",
        &ids,
        &numbers
    )
    .fetch_all(connection)
    .await?;
    for row in rows {
        let content = RevisionContent {
            profile: row.profile,
            status: stored_status(&row.status),
            fields: serde_json::from_str(&row.fields)?,
            files: serde_json::from_str(&row.files)?,
        };
        contents.insert(
            (row.record_id, row.number),
            PastRevision {
                content,
                removed: row.is_removal,
            },
        );
    }
    Ok(contents)
}

// These take a `Record`, which can only have been got by someone who may see it.
impl Store {
    /// Oldest first.
    pub async fn revisions(&self, record: &Record) -> Result<Vec<Revision>> {
        let rows = sqlx::query!(
            "SELECT number, at, accounts.name, origin, job_id, note, status, previous_status
             FROM revisions JOIN accounts ON accounts.id = account_id
             WHERE record_id = $1 ORDER BY number",
            record.id
        )
        .fetch_all(&self.pool)
        .await?;
        let revisions = rows.into_iter().map(|row| Revision {
            number: row.number,
            at: row.at,
            editor: row.name,
            origin: row.origin,
            job_id: row.job_id,
            note: row.note,
            status: stored_status(&row.status),
            previous_status: row.previous_status.as_deref().map(stored_status),
        });
        Ok(revisions.collect())
    }

    /// Revisions are numbered from 1.
    pub async fn revision(&self, record: &Record, number: i32) -> Result<RevisionContent> {
        let mut connection = self.pool.acquire().await?;
        let contents = past_revisions(&mut connection, &[(record.id, number)]).await?;
        Ok(contents
            .into_values()
            .next()
            .ok_or(Error::NotFound("revision"))?
            .content)
    }
}
