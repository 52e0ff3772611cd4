//! The log of who changed vocabularies, profiles, accounts and settings, and who signed in.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use crate::{Action, Actor, Result, Store};

// Release 1's name.
pub use AuditEvent as Event;

/// How many events [`Store::audit_log`] gives at once.
pub const PAGE: usize = 100;

/// One line of the log.
#[derive(Clone, Debug)]
pub struct AuditEvent {
    pub id: i64,
    pub at: DateTime<Utc>,
    /// `None` if nobody was signed in.
    pub who: Option<String>,
    /// `sign-in`, `account`, `site`, `profile`, `record`, or a [`vocabulary_topic`].
    pub topic: String,
    pub description: String,
}

/// The topic under which a vocabulary's changes are logged.
pub fn vocabulary_topic(vocabulary: &str) -> String {
    format!("vocabulary:{vocabulary}")
}

pub(crate) async fn log(
    connection: &mut PgConnection,
    actor: Option<&Actor>,
    topic: &str,
    description: &str,
) -> Result<()> {
    let account = actor.map(|actor| actor.id);
    sqlx::query!(
        "INSERT INTO audit_log (account_id, topic, description) VALUES ($1, $2, $3)",
        account,
        topic,
        description
    )
    .execute(connection)
    .await?;
    Ok(())
}

impl Store {
    /// A page of events, newest first, on one topic or all.
    pub async fn audit_log(
        &self,
        actor: &Actor,
        topic: Option<&str>,
        before: Option<i64>,
    ) -> Result<Vec<AuditEvent>> {
        actor.require(Action::Administer)?;
        let events = sqlx::query_as!(
            AuditEvent,
            r#"SELECT audit_log.id, at, accounts.name AS "who?", topic, description
               FROM audit_log LEFT JOIN accounts ON accounts.id = account_id
               WHERE ($1::text IS NULL OR topic = $1) AND audit_log.id < $2
               ORDER BY audit_log.id DESC LIMIT $3"#,
            topic,
            before.unwrap_or(i64::MAX),
            PAGE as i64
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(events)
    }
}
