//! Comments on records, and warnings that supervisors accept.

use catchword_rules::Finding;
use chrono::{DateTime, Utc};

use crate::{Action, Actor, Error, Record, Result, Store};

/// A remark to whoever works on a record. It is never public.
#[derive(Clone, Debug)]
pub struct Comment {
    /// `None` if it is about the whole record.
    pub field: Option<String>,
    pub text: String,
    pub by: String,
    pub at: DateTime<Utc>,
    /// Made since the record was last published, and so still to be acted on.
    pub is_open: bool,
}

impl Store {
    /// Oldest first.
    pub async fn comments(&self, record: &Record) -> Result<Vec<Comment>> {
        let comments = sqlx::query_as!(
            Comment,
            r#"SELECT field, text, accounts.name AS by, at,
                      at > coalesce(
                          (SELECT at FROM revisions WHERE record_id = $1 AND number = $2),
                          '-infinity'
                      ) AS "is_open!"
               FROM comments JOIN accounts ON accounts.id = account_id
               WHERE record_id = $1 ORDER BY comments.id"#,
            record.id,
            record.approved_revision
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(comments)
    }

    /// Adds one, on a field or on the whole record. Anyone who can see the record may.
    pub async fn comment(
        &self,
        actor: &Actor,
        record: &Record,
        field: Option<&str>,
        text: &str,
    ) -> Result<()> {
        if text.trim().is_empty() {
            return Err(Error::invalid("Type a comment first."));
        }
        sqlx::query!(
            "INSERT INTO comments (record_id, field, text, account_id) VALUES ($1, $2, $3, $4)",
            record.id,
            field,
            text.trim(),
            actor.id
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Keeps a warning quiet for as long as the entry that it is about stays as it is.
    pub async fn accept_warning(
        &self,
        actor: &Actor,
        record: &Record,
        warning: &Finding,
        reason: &str,
    ) -> Result<()> {
        actor.require(Action::Review)?;
        if warning.is_error() {
            return Err(Error::invalid(
                "An error cannot be accepted. It has to be mended.",
            ));
        }
        if reason.trim().is_empty() {
            return Err(Error::invalid(
                "Say why the value is right, for whoever looks at it next.",
            ));
        }
        let entry = warning
            .entry(&record.fields)
            .map(serde_json::to_value)
            .transpose()?;
        let mut transaction = self.pool.begin().await?;
        sqlx::query!(
            "INSERT INTO accepted_warnings (record_id, rule, field, entry, reason, account_id)
             VALUES ($1, $2, $3, $4, $5, $6)",
            record.id,
            warning.rule,
            warning.field,
            entry,
            reason.trim(),
            actor.id
        )
        .execute(&mut *transaction)
        .await?;
        self.recheck_in(&mut transaction, [record.id]).await?;
        transaction.commit().await?;
        Ok(())
    }

    /// Lets a warning be heard again. `id` is an [`super::Acceptance`]'s.
    pub async fn withdraw_acceptance(&self, actor: &Actor, record: &Record, id: i64) -> Result<()> {
        actor.require(Action::Review)?;
        let mut transaction = self.pool.begin().await?;
        sqlx::query!(
            "DELETE FROM accepted_warnings WHERE id = $1 AND record_id = $2",
            id,
            record.id
        )
        .execute(&mut *transaction)
        .await?;
        self.recheck_in(&mut transaction, [record.id]).await?;
        transaction.commit().await?;
        Ok(())
    }
}
