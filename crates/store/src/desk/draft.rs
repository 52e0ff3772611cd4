//! Unsaved work, and who else has a record open.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Actor, Record, Result, Store};

/// What someone has typed in a record's form and not saved. It has nothing to do with the status of
/// that name.
#[derive(Clone, Debug)]
pub struct Draft {
    pub record_id: Uuid,
    pub title: String,
    /// The form as it would be posted.
    pub form: String,
    pub saved_at: DateTime<Utc>,
}

/// One open form on a record. Each has a draft of its own, so that no tab overwrites another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormId {
    pub record: Uuid,
    /// Nil for a form that gives none.
    pub form: Uuid,
}

impl Store {
    /// As [`Self::keep_form_draft`], for a form without an id.
    pub async fn keep_draft(
        &self,
        actor: &Actor,
        record_id: Uuid,
        title: &str,
        form: &str,
    ) -> Result<()> {
        let id = FormId {
            record: record_id,
            form: Uuid::nil(),
        };
        self.keep_form_draft(actor, id, title, form).await
    }

    /// Replaces that form's earlier draft, if it has one.
    pub async fn keep_form_draft(
        &self,
        actor: &Actor,
        id: FormId,
        title: &str,
        form: &str,
    ) -> Result<()> {
        sqlx::query!(
            "INSERT INTO drafts (account_id, record_id, form_id, title, form)
             VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (account_id, record_id, form_id) DO UPDATE
             SET title = $4, form = $5, saved_at = now()",
            actor.id,
            id.record,
            id.form,
            title,
            form
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// The account's newest draft of a record.
    pub async fn draft(&self, actor: &Actor, record_id: Uuid) -> Result<Option<Draft>> {
        match self.form_drafts(actor, Some(record_id)).await?.first() {
            Some((id, _)) => self.form_draft(actor, *id).await,
            None => Ok(None),
        }
    }

    /// One form's draft, with its content.
    pub async fn form_draft(&self, actor: &Actor, id: FormId) -> Result<Option<Draft>> {
        let draft = sqlx::query_as!(
            Draft,
            "SELECT record_id, title, form, saved_at FROM drafts
             WHERE account_id = $1 AND record_id = $2 AND form_id = $3",
            actor.id,
            id.record,
            id.form
        )
        .fetch_optional(&self.pool)
        .await?;
        Ok(draft)
    }

    /// The account's drafts, newest first, without their content.
    pub async fn drafts(&self, actor: &Actor) -> Result<Vec<Draft>> {
        let drafts = self.form_drafts(actor, None).await?;
        Ok(drafts.into_iter().map(|(_, draft)| draft).collect())
    }

    /// As [`Self::drafts`], each with its form, for one record or for all.
    pub async fn form_drafts(
        &self,
        actor: &Actor,
        record_id: Option<Uuid>,
    ) -> Result<Vec<(FormId, Draft)>> {
        let rows = sqlx::query!(
            "SELECT record_id, form_id, title, saved_at FROM drafts
             WHERE account_id = $1 AND ($2::uuid IS NULL OR record_id = $2)
             ORDER BY saved_at DESC LIMIT 20",
            actor.id,
            record_id
        );
        let mut drafts = Vec::new();
        for row in rows.fetch_all(&self.pool).await? {
            let id = FormId {
                record: row.record_id,
                form: row.form_id,
            };
            let form = String::new();
            let draft = Draft {
                record_id: id.record,
                title: row.title,
                form,
                saved_at: row.saved_at,
            };
            drafts.push((id, draft));
        }
        Ok(drafts)
    }

    /// Drops all of the account's drafts of a record.
    pub async fn drop_draft(&self, actor: &Actor, record_id: Uuid) -> Result<()> {
        sqlx::query!(
            "DELETE FROM drafts WHERE account_id = $1 AND record_id = $2",
            actor.id,
            record_id
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// With `as_of`, the draft stays if its form has been typed in since then.
    pub async fn drop_form_draft(
        &self,
        actor: &Actor,
        id: FormId,
        as_of: Option<DateTime<Utc>>,
    ) -> Result<()> {
        sqlx::query!(
            "DELETE FROM drafts
             WHERE account_id = $1 AND record_id = $2 AND form_id = $3
               AND saved_at <= coalesce($4, saved_at)",
            actor.id,
            id.record,
            id.form,
            as_of
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Notes that the account has the record open, or has left it, and names the others who do.
    pub async fn presence(
        &self,
        actor: &Actor,
        record: &Record,
        is_here: bool,
    ) -> Result<Vec<String>> {
        let others = sqlx::query_scalar!(
            "WITH own AS (
                 INSERT INTO presence VALUES ($1, $2, CASE WHEN $3 THEN now() ELSE '-infinity' END)
                 ON CONFLICT (record_id, account_id) DO UPDATE SET seen_at = excluded.seen_at
             )
             SELECT name FROM presence JOIN accounts ON accounts.id = account_id
             WHERE record_id = $1 AND account_id <> $2 AND seen_at > now() - interval '75 seconds'
             ORDER BY name",
            record.id,
            actor.id,
            is_here
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(others)
    }
}
