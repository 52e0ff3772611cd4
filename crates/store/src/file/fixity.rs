//! Reading stored files again to see that they are what they were.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::storage::checksum;
use crate::{Action, Actor, Error, Record, Result, Store};

/// A file that is no longer as it was stored, in a record that has it.
#[derive(Clone, Debug)]
pub struct DamagedFile {
    pub sha256: String,
    /// `changed`, `missing` or `unreadable`.
    pub fixity: String,
    pub checked_at: DateTime<Utc>,
    /// The record's id, ARK and title, and its name for the file. Nothing if only history has it.
    pub record: Option<(Uuid, String, String, String)>,
}

/// What reading a stored file has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub(crate) enum Fixity {
    Intact,
    Changed,
    Missing,
    /// The storage refused it, or fell silent. The file itself may be sound.
    Unreadable,
}

impl Fixity {
    /// From the checksum of what was read, or from why there is none.
    pub(crate) fn of(sha256: &str, found: Result<String>) -> Self {
        match found {
            Ok(found) if found == sha256 => Self::Intact,
            Ok(_) => Self::Changed,
            Err(Error::NotFound(_)) => Self::Missing,
            Err(error) => {
                tracing::warn!(sha256, "A stored file cannot be read. {error}");
                Self::Unreadable
            }
        }
    }

    pub(crate) async fn record(self, connection: &mut PgConnection, sha256: &str) -> Result<()> {
        sqlx::query!(
            "UPDATE contents SET fixity = $2, last_checked_at = clock_timestamp() WHERE sha256 = $1",
            sha256,
            self as _
        )
        .execute(connection)
        .await?;
        Ok(())
    }
}

/// See [`DamagedFile::record`].
fn whereabouts(record: &Record, sha256: &str) -> (Uuid, String, String, String) {
    let file = record.files.iter().find(|file| file.sha256 == sha256);
    let name = file.map(|file| file.name.clone()).unwrap_or_default();
    (
        record.id,
        record.ark.clone(),
        record.title().to_owned(),
        name,
    )
}

impl Store {
    pub(crate) async fn read_fixity(&self, sha256: &str) -> Result<Fixity> {
        let store = self.clone();
        let own = sha256.to_owned();
        let found = tokio::task::spawn_blocking(move || {
            let content = store.blocking_reader(&own)?;
            Ok(checksum(content)?.sha256)
        });
        Ok(Fixity::of(sha256, found.await?))
    }

    /// Checks the file that was checked longest ago, if that was before `due`, or else one that was
    /// unreadable before `retry`. Returns whether there was one.
    pub(crate) async fn check_next_file(
        &self,
        due: DateTime<Utc>,
        retry: DateTime<Utc>,
    ) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        let next = sqlx::query_scalar!(
            "SELECT coalesce(
                 (SELECT sha256 FROM contents WHERE attached AND last_checked_at < $1
                  ORDER BY last_checked_at LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED),
                 (SELECT sha256 FROM contents
                  WHERE fixity = 'unreadable' AND attached AND last_checked_at < $2
                  LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED)
             )",
            due,
            retry
        )
        .fetch_one(&mut *transaction)
        .await?;
        let Some(sha256) = next else { return Ok(false) };
        let fixity = self.read_fixity(&sha256).await?;
        fixity.record(&mut transaction, &sha256).await?;
        transaction.commit().await?;
        Ok(true)
    }

    /// As their last checks found them, once for each record that has one, within the account's
    /// limits.
    pub async fn damaged_files(&self, actor: &Actor) -> Result<Vec<DamagedFile>> {
        actor.require(Action::SeeReports)?;
        let rows = sqlx::query!(
            r#"SELECT sha256, fixity, last_checked_at, record_id AS "record_id?"
               FROM contents LEFT JOIN record_links ON target = sha256
               WHERE fixity <> 'intact' ORDER BY sha256, record_id LIMIT 10000"#
        );
        let mut damaged = Vec::new();
        for row in rows.fetch_all(&self.pool).await? {
            let record = self.records(actor, row.record_id.as_slice()).await?.pop();
            let record = record.map(|record| whereabouts(&record, &row.sha256));
            if record.is_some() || actor.limits.is_none() {
                damaged.push(DamagedFile {
                    sha256: row.sha256,
                    fixity: row.fixity,
                    checked_at: row.last_checked_at,
                    record,
                });
            }
        }
        Ok(damaged)
    }

    /// Deletes one piece of content that no revision ever got, and returns whether there was one.
    pub(crate) async fn expire_content(&self) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        let expired = sqlx::query_scalar!(
            "DELETE FROM contents WHERE sha256 = (
                 SELECT sha256 FROM contents WHERE NOT attached
                   AND stored_at < now() - interval '8 days' LIMIT 1 FOR UPDATE SKIP LOCKED
             ) RETURNING sha256"
        )
        .fetch_optional(&mut *transaction)
        .await?;
        let Some(sha256) = expired else {
            return Ok(false);
        };
        self.shared.storage.delete(&sha256).await?;
        transaction.commit().await?;
        Ok(true)
    }
}
