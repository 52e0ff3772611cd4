//! Reading stored files again to see that they are what they were.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::storage::checksum;
use crate::{Action, Actor, Error, Result, Store};

/// A file that is no longer as it was stored, in a record that has it.
#[derive(Clone, Debug)]
pub struct Damage {
    pub sha256: String,
    /// `changed`, `missing` or `unreadable`.
    pub fixity: String,
    pub checked_at: DateTime<Utc>,
    /// The record's id, ARK and title, and its name for the file. Nothing if only history has it.
    pub record: Option<(uuid::Uuid, String, String, String)>,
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
    pub fn of(sha256: &str, found: Result<String>) -> Self {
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

    pub async fn record(self, connection: &mut PgConnection, sha256: &str) -> Result<()> {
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

impl Store {
    pub(crate) async fn read_fixity(&self, sha256: &str) -> Result<Fixity> {
        let store = self.clone();
        let own = sha256.to_owned();
        let reading = move || Ok(checksum(store.blocking_reader(&own)?)?.0);
        Ok(Fixity::of(sha256, tokio::task::spawn_blocking(reading).await?))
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
        );
        let Some(sha256) = next.fetch_one(&mut *transaction).await? else { return Ok(false) };
        self.read_fixity(&sha256).await?.record(&mut transaction, &sha256).await?;
        transaction.commit().await?;
        Ok(true)
    }

    pub async fn damaged_files(&self, actor: &Actor) -> Result<Vec<Damage>> {
        actor.require(Action::SeeReports)?;
        let rows = sqlx::query!(
            r#"SELECT sha256, fixity, last_checked_at, record_id AS "record_id?"
               FROM contents LEFT JOIN record_links ON target = sha256
               WHERE fixity <> 'intact' ORDER BY sha256, record_id LIMIT 10000"#
        );
        let mut damaged = Vec::new();
        for row in rows.fetch_all(&self.pool).await? {
            let record = self.records(actor, row.record_id.as_slice()).await?.pop().map(|record| {
                let name = record
                    .files
                    .iter()
                    .find(|file| file.sha256 == row.sha256)
                    .map(|file| file.name.clone());
                (record.id, record.ark.clone(), record.title().to_owned(), name.unwrap_or_default())
            });
            if record.is_some() || actor.limits.is_none() {
                damaged.push(Damage {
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
        );
        let Some(sha256) = expired.fetch_optional(&mut *transaction).await? else {
            return Ok(false);
        };
        self.shared.storage.delete(&sha256).await?;
        transaction.commit().await?;
        Ok(true)
    }
}
