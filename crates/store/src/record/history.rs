//! A record's revisions.

use catchword_rules::{Fields, Status};
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use sqlx::PgConnection;
use uuid::Uuid;

use super::{Record, status};
use crate::file::RecordFile;
use crate::{Error, Result, Store};

#[derive(Clone, Debug)]
pub struct Revision {
    pub number: i32,
    pub at: DateTime<Utc>,
    pub editor: String,
    pub origin: String,
    pub job_id: Option<Uuid>,
    pub note: String,
    pub status: Status,
    pub previous_status: Option<Status>,
}

#[derive(Clone, Debug)]
pub struct RevisionContent {
    pub profile: String,
    pub status: Status,
    pub fields: Fields,
    pub files: Vec<RecordFile>,
}

/// A revision as the write path needs it.
pub(crate) struct Past {
    pub content: RevisionContent,
    pub removed: bool,
}

pub(crate) async fn contents_of(
    connection: &mut PgConnection,
    wanted: &[(Uuid, i32)],
) -> Result<HashMap<(Uuid, i32), Past>> {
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
    );
    for row in rows.fetch_all(connection).await? {
        let content = RevisionContent {
            profile: row.profile,
            status: status(&row.status),
            fields: serde_json::from_str(&row.fields)?,
            files: serde_json::from_str(&row.files)?,
        };
        contents.insert((row.record_id, row.number), Past { content, removed: row.is_removal });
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
        );
        let revisions = rows.fetch_all(&self.pool).await?.into_iter().map(|row| Revision {
            number: row.number,
            at: row.at,
            editor: row.name,
            origin: row.origin,
            job_id: row.job_id,
            note: row.note,
            status: status(&row.status),
            previous_status: row.previous_status.as_deref().map(status),
        });
        Ok(revisions.collect())
    }

    pub async fn revision(&self, record: &Record, number: i32) -> Result<RevisionContent> {
        let contents =
            contents_of(&mut *self.pool.acquire().await?, &[(record.id, number)]).await?;
        Ok(contents.into_values().next().ok_or(Error::NotFound("revision"))?.content)
    }
}
