//! Sessions, API tokens and one-time links: random secrets, of which only a hash is kept.

use std::sync::Arc;

use chrono::{DateTime, Duration, Utc};
use sha2::{Digest, Sha256};
use sqlx::PgConnection;

use crate::{Action, Actor, Catalog, Error, Result, Store, audit};

/// Only a sign-in tells whether someone is still in their campus group, so the tokens of a campus
/// account work for this long after one.
pub const CAMPUS_TOKEN_DAYS: i32 = 30;

/// The kinds of secret. One of a kind is never taken for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Credential {
    Session,
    Token,
    /// Lets its holder set the account's password, once.
    Link,
}

impl Credential {
    fn code(self) -> &'static str {
        match self {
            Self::Session => "session",
            Self::Token => "token",
            Self::Link => "link",
        }
    }

    fn lifetime(self) -> Option<Duration> {
        match self {
            Self::Session => Some(Duration::days(14)),
            Self::Token => None,
            Self::Link => Some(Duration::days(3)),
        }
    }
}

/// What can be shown of a token. Its secret is not kept.
#[derive(Clone, Debug)]
pub struct ApiToken {
    pub id: i64,
    pub label: String,
    pub created_at: DateTime<Utc>,
}

/// 256 random bits, in hexadecimal.
pub fn new_secret() -> String {
    hex::encode(rand::random::<[u8; 32]>())
}

pub(super) fn hash(secret: &str) -> Vec<u8> {
    Sha256::digest(secret).to_vec()
}

pub(super) async fn issue(
    connection: &mut PgConnection,
    account: i64,
    kind: Credential,
    label: &str,
) -> Result<String> {
    let prefix = if kind == Credential::Token { "cw_" } else { "" };
    let secret = format!("{prefix}{}", new_secret());
    let expiry = kind.lifetime().map(|lifetime| Utc::now() + lifetime);
    sqlx::query!(
        "INSERT INTO credentials (secret_hash, account_id, kind, label, expires_at)
         VALUES ($1, $2, $3, $4, $5)",
        hash(&secret),
        account,
        kind.code(),
        label,
        expiry
    )
    .execute(connection)
    .await?;
    Ok(secret)
}

/// Opens a session for someone who has proved who they are.
pub(crate) async fn open_session(
    connection: &mut PgConnection,
    actor: &Actor,
    how: &str,
) -> Result<String> {
    sqlx::query!(
        "UPDATE accounts SET signed_in_at = now() WHERE id = $1",
        actor.id
    )
    .execute(&mut *connection)
    .await?;
    audit::log(
        connection,
        Some(actor),
        "sign-in",
        &format!("Signed in {how}."),
    )
    .await?;
    issue(connection, actor.id, Credential::Session, "").await
}

/// Ends an account's sessions, tokens and links, for good.
pub(super) async fn end_all(connection: &mut PgConnection, account: i64) -> Result<()> {
    sqlx::query!("DELETE FROM credentials WHERE account_id = $1", account)
        .execute(connection)
        .await?;
    Ok(())
}

fn require_own_or_admin(by: &Actor, account: &Actor) -> Result<()> {
    if by.id == account.id {
        Ok(())
    } else {
        by.require(Action::Administer)
    }
}

impl Store {
    /// Whose secret this is, if it is still good. The catalog comes along, to save a round trip.
    pub async fn authenticate(
        &self,
        kind: Credential,
        secret: &str,
    ) -> Result<Option<(Actor, Arc<Catalog>)>> {
        let row = sqlx::query!(
            "SELECT accounts.id, accounts.name, role, limits, catalog_version
             FROM credentials JOIN accounts ON accounts.id = account_id, site
             WHERE secret_hash = $1 AND kind = $2 AND NOT disabled
               AND (expires_at IS NULL OR expires_at > now())
               AND (kind <> 'token' OR campus_id IS NULL
                    OR signed_in_at > now() - make_interval(days => $3))",
            hash(secret),
            kind.code(),
            CAMPUS_TOKEN_DAYS
        )
        .fetch_optional(&self.pool)
        .await?;
        let Some(row) = row else { return Ok(None) };
        let actor = super::actor(row.id, row.name, &row.role, row.limits);
        let catalog = self.catalog_at(row.catalog_version).await?;
        Ok(Some((actor, catalog)))
    }

    /// Ends the session that has this secret. An unknown one is no error.
    pub async fn sign_out(&self, secret: &str) -> Result<()> {
        sqlx::query!(
            "DELETE FROM credentials WHERE secret_hash = $1",
            hash(secret)
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Returns its secret, which cannot be had again. Only an administrator may make one for
    /// another's account.
    pub async fn create_token(&self, by: &Actor, account: &Actor, label: &str) -> Result<String> {
        require_own_or_admin(by, account)?;
        let mut transaction = self.pool.begin().await?;
        super::acting(&mut transaction, account.id).await?;
        let secret = issue(
            &mut transaction,
            account.id,
            Credential::Token,
            label.trim(),
        )
        .await?;
        let event = format!("Made an API token for {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(secret)
    }

    /// Oldest first. Only an administrator may list another's.
    pub async fn tokens(&self, by: &Actor, account: &Actor) -> Result<Vec<ApiToken>> {
        require_own_or_admin(by, account)?;
        let tokens = sqlx::query_as!(
            ApiToken,
            "SELECT id, label, created_at FROM credentials
             WHERE account_id = $1 AND kind = 'token' ORDER BY id",
            account.id
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(tokens)
    }

    /// It stops working at once. Only an administrator may revoke another's.
    pub async fn revoke_token(&self, by: &Actor, account: &Actor, id: i64) -> Result<()> {
        require_own_or_admin(by, account)?;
        let mut transaction = self.pool.begin().await?;
        let deleted = sqlx::query!(
            "DELETE FROM credentials WHERE id = $1 AND account_id = $2 AND kind = 'token'",
            id,
            account.id
        )
        .execute(&mut *transaction)
        .await?;
        if deleted.rows_affected() == 0 {
            return Err(Error::NotFound("token"));
        }
        let event = format!("Revoked an API token of {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(())
    }

    /// A link for an invitation or a reset. The old password, sessions, tokens and links stop working.
    pub async fn create_link(&self, by: &Actor, account: &Actor) -> Result<String> {
        by.require(Action::Administer)?;
        let mut transaction = self.pool.begin().await?;
        if by.id != account.id {
            sqlx::query!(
                "UPDATE accounts SET password_hash = NULL WHERE id = $1",
                account.id
            )
            .execute(&mut *transaction)
            .await?;
            end_all(&mut transaction, account.id).await?;
        }
        let secret = issue(&mut transaction, account.id, Credential::Link, "").await?;
        let event = format!("Made a one-time link for {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(secret)
    }
}
