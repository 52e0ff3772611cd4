//! Reading stored files again to see that they are what they were.

use chrono::{DateTime, Utc};

use super::storage::checksum;
use crate::{Action, Actor, Error, Result, Store};

/// A file that is no longer as it was stored, in a record that has it.
#[derive(Clone, Debug)]
pub struct Damage {
    pub sha256: String,
    /// `changed` or `missing`.
    pub fixity: String,
    pub checked_at: DateTime<Utc>,
    /// The record's id, ARK and title, and its name for the file. Nothing if only history has it.
    pub record: Option<(uuid::Uuid, String, String, String)>,
}

impl Store {
    /// Checks the file that was checked longest ago, if that was before `due`. Returns whether one
    /// was.
    pub(crate) async fn check_next_file(&self, due: DateTime<Utc>) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        let next = sqlx::query_scalar!(
            "SELECT sha256 FROM contents WHERE attached AND last_checked_at < $1
             ORDER BY last_checked_at LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED",
            due
        );
        let Some(sha256) = next.fetch_optional(&mut *transaction).await? else { return Ok(false) };
        let (store, expected) = (self.clone(), sha256.clone());
        let fixity = match tokio::task::spawn_blocking(move || {
            Ok(checksum(store.blocking_reader(&expected)?)?.0 == expected)
        })
        .await?
        {
            Ok(true) => "intact",
            Ok(false) => "changed",
            Err(Error::NotFound(_)) => "missing",
            Err(error) => return Err(error),
        };
        sqlx::query!(
            "UPDATE contents SET fixity = $2, last_checked_at = greatest(now(), $3)
             WHERE sha256 = $1",
            sha256,
            fixity,
            due
        )
        .execute(&mut *transaction)
        .await?;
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
