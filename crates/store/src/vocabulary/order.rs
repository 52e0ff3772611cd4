//! The order of a vocabulary's terms in pick lists.

use super::topic;
use crate::catalog::terms::touch;
use crate::{Action, Actor, Result, Store, audit};

impl Store {
    /// Swaps a term with the one before or after it in pick lists.
    pub async fn move_term(
        &self,
        actor: &Actor,
        vocabulary: &str,
        code: &str,
        is_upward: bool,
    ) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "WITH own AS (SELECT position FROM terms WHERE vocabulary = $1 AND code = $2),
             other AS (
                 SELECT CASE WHEN $3
                     THEN (SELECT max(terms.position) FROM terms
                           WHERE vocabulary = $1 AND terms.position < own.position)
                     ELSE (SELECT min(terms.position) FROM terms
                           WHERE vocabulary = $1 AND terms.position > own.position)
                 END AS position FROM own
             )
             UPDATE terms SET position = own.position + other.position - terms.position
             FROM own, other
             WHERE vocabulary = $1 AND other.position IS NOT NULL
               AND terms.position IN (own.position, other.position)",
            vocabulary,
            code,
            is_upward
        )
        .execute(&mut *change)
        .await?;
        touch(&mut change, vocabulary, 0).await?;
        let event = format!("Moved {code} {}.", if is_upward { "up" } else { "down" });
        audit::log(&mut change, Some(actor), &topic(vocabulary), &event).await?;
        self.commit_catalog(change).await
    }

    /// By label, blind to case and accents. The order that they had is not kept.
    pub async fn sort_terms(&self, actor: &Actor, vocabulary: &str) -> Result<()> {
        actor.require(Action::Administer)?;
        let mut change = self.change_catalog().await?;
        sqlx::query!(
            "UPDATE terms SET position = sorted.place
             FROM (
                 SELECT code, row_number() OVER (ORDER BY sort_key, code) AS place
                 FROM terms WHERE vocabulary = $1
             ) AS sorted
             WHERE vocabulary = $1 AND terms.code = sorted.code AND position <> sorted.place",
            vocabulary
        )
        .execute(&mut *change)
        .await?;
        touch(&mut change, vocabulary, 0).await?;
        audit::log(
            &mut change,
            Some(actor),
            &topic(vocabulary),
            "Sorted the terms by label.",
        )
        .await?;
        self.commit_catalog(change).await
    }
}
