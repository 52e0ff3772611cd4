//! Unsaved work, and who else has a record open.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Actor, Record, Result, Store};

#[derive(Clone, Debug)]
pub struct Draft {
    pub record_id: Uuid,
    pub title: String,
    /// The form as it would be posted.
    pub form: String,
    pub saved_at: DateTime<Utc>,
}

impl Store {
    pub async fn keep_draft(
        &self,
        actor: &Actor,
        record_id: Uuid,
        title: &str,
        form: &str,
    ) -> Result<()> {
        sqlx::query!(
            "INSERT INTO drafts (account_id, record_id, title, form)
             VALUES ($1, $2, $3, $4)
             ON CONFLICT (account_id, record_id) DO UPDATE
             SET title = $3, form = $4, saved_at = now()",
            actor.id,
            record_id,
            title,
            form
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    pub async fn draft(&self, actor: &Actor, record_id: Uuid) -> Result<Option<Draft>> {
        let draft = sqlx::query_as!(
            Draft,
            "SELECT record_id, title, form, saved_at FROM drafts
             WHERE account_id = $1 AND record_id = $2",
            actor.id,
            record_id
        );
        Ok(draft.fetch_optional(&self.pool).await?)
    }

    /// The account's drafts, newest first, without their content.
    pub async fn drafts(&self, actor: &Actor) -> Result<Vec<Draft>> {
        let drafts = sqlx::query_as!(
            Draft,
            r#"SELECT record_id, title, '' AS "form!", saved_at FROM drafts
               WHERE account_id = $1 ORDER BY saved_at DESC LIMIT 20"#,
            actor.id
        );
        Ok(drafts.fetch_all(&self.pool).await?)
    }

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
        );
        Ok(others.fetch_all(&self.pool).await?)
    }
}
