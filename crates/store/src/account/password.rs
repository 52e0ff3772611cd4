//! Passwords.

use std::net::IpAddr;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use sqlx::PgConnection;

use super::credential::{self, open_session};
use super::throttle::{self, SignInAttempt};
use crate::{Action, Actor, Error, Result, Store, audit};

const SHORTEST: usize = 8;

/// Four groups of four, without letters that look alike: about 79 bits.
pub fn generate_password() -> String {
    [
        random_group(),
        random_group(),
        random_group(),
        random_group(),
    ]
    .join("-")
}

fn random_group() -> String {
    const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
    (0..4)
        .map(|_| char::from(ALPHABET[rand::random_range(0..ALPHABET.len())]))
        .collect()
}

fn hash_of(password: &str) -> Result<String> {
    let hash = Argon2::default()
        .hash_password(password.as_bytes())
        .map_err(Error::invalid)?;
    Ok(hash.to_string())
}

fn is_right(password: &str, stored_hash: Option<&str>) -> bool {
    let Some(stored) = stored_hash.and_then(|stored| PasswordHash::new(stored).ok()) else {
        // Takes as long as a real check, so that timing does not tell which names exist.
        let _ = std::hint::black_box(hash_of(password));
        return false;
    };
    Argon2::default()
        .verify_password(password.as_bytes(), &stored)
        .is_ok()
}

async fn store_hash(connection: &mut PgConnection, account: &Actor, hash: &str) -> Result<()> {
    sqlx::query!(
        "UPDATE accounts SET password_hash = $2 WHERE id = $1",
        account.id,
        hash
    )
    .execute(&mut *connection)
    .await?;
    sqlx::query!(
        "DELETE FROM credentials WHERE account_id = $1 AND kind <> 'token'",
        account.id
    )
    .execute(&mut *connection)
    .await?;
    throttle::forgive(connection, account).await
}

impl Store {
    /// Runs a hash off the runtime's threads, once it is its turn.
    async fn run_hashing<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let _turn = self.shared.hashing.acquire().await;
        Ok(tokio::task::spawn_blocking(work).await?)
    }

    pub(super) async fn hash_password(&self, password: &str) -> Result<String> {
        if password.chars().count() < SHORTEST {
            return Err(Error::Invalid(format!(
                "A password needs at least {SHORTEST} characters."
            )));
        }
        let password = password.to_owned();
        self.run_hashing(move || hash_of(&password)).await?
    }

    /// Whose password this is.
    async fn verify_password(
        &self,
        name: &str,
        password: &str,
        from: Option<IpAddr>,
    ) -> Result<Option<Actor>> {
        let name: String = name
            .trim()
            .chars()
            .filter(|letter| !letter.is_control())
            .take(64)
            .collect();
        let mut counting = self.pool.begin().await?;
        let attempt = SignInAttempt::count(&mut counting, &name, from).await?;
        counting.commit().await?;
        let row = sqlx::query!(
            "SELECT id, name, role, limits, password_hash FROM accounts
             WHERE lower(name) = lower($1) AND NOT disabled",
            name
        )
        .fetch_optional(&self.pool)
        .await?;
        let password = password.to_owned();
        let stored = row.as_ref().and_then(|row| row.password_hash.clone());
        let is_right = self
            .run_hashing(move || is_right(&password, stored.as_deref()))
            .await?;

        // A name that no account has may be a password typed in the wrong box, so it is not logged.
        let Some(row) = row else { return Ok(None) };
        let mut connection = self.pool.acquire().await?;
        if !is_right {
            let event = format!("Wrong password for {}.", row.name);
            audit::log(&mut connection, None, "sign-in", &event).await?;
            return Ok(None);
        }
        let actor = super::actor(row.id, row.name, &row.role, row.limits);
        attempt.prove_right(&mut connection, &actor).await?;
        Ok(Some(actor))
    }

    /// As [`Self::sign_in_from`] an unknown address.
    pub async fn sign_in(&self, name: &str, password: &str) -> Result<String> {
        self.sign_in_from(name, password, None).await
    }

    /// A new session's secret. Wrong passwords from one address do not slow another's sign-in.
    pub async fn sign_in_from(
        &self,
        name: &str,
        password: &str,
        address: Option<IpAddr>,
    ) -> Result<String> {
        let Some(actor) = self.verify_password(name, password, address).await? else {
            return Err(Error::forbidden(
                "That name and password do not match. Check both, or ask an administrator for a \
                 new link.",
            ));
        };
        let mut connection = self.pool.acquire().await?;
        open_session(&mut connection, &actor, "with a password").await
    }

    /// Ends the account's sessions, and returns the secret of a new one.
    pub async fn change_password(&self, actor: &Actor, current: &str, new: &str) -> Result<String> {
        self.verify_password(&actor.name, current, None)
            .await?
            .ok_or_else(|| Error::invalid("Your current password is not that."))?;
        let hash = self.hash_password(new).await?;
        let mut transaction = self.pool.begin().await?;
        store_hash(&mut transaction, actor, &hash).await?;
        let session = open_session(&mut transaction, actor, "with a new password").await?;
        transaction.commit().await?;
        Ok(session)
    }

    /// Uses up a one-time link to set a password, and returns a new session's secret.
    pub async fn redeem_link(&self, link: &str, password: &str) -> Result<String> {
        let hash = self.hash_password(password).await?;
        let mut transaction = self.pool.begin().await?;
        let account = sqlx::query_scalar!(
            "DELETE FROM credentials
             WHERE secret_hash = $1 AND kind = 'link' AND expires_at > now()
             RETURNING account_id",
            credential::hash(link)
        )
        .fetch_optional(&mut *transaction)
        .await?;
        let account = account.ok_or(Error::NotFound("link, or it has been used or has expired"))?;
        let actor = super::acting(&mut transaction, account).await?;
        store_hash(&mut transaction, &actor, &hash).await?;
        credential::end_all(&mut transaction, actor.id).await?;
        let session = open_session(&mut transaction, &actor, "with a one-time link").await?;
        transaction.commit().await?;
        Ok(session)
    }

    /// The way back in: sets a password, ends sessions and tokens, and lifts any disabling and wait.
    pub async fn reset_password(&self, by: &Actor, account: &Actor, password: &str) -> Result<()> {
        by.require(Action::Administer)?;
        let hash = self.hash_password(password).await?;
        let mut transaction = self.pool.begin().await?;
        store_hash(&mut transaction, account, &hash).await?;
        credential::end_all(&mut transaction, account.id).await?;
        sqlx::query!(
            "UPDATE accounts SET disabled = false WHERE id = $1",
            account.id
        )
        .execute(&mut *transaction)
        .await?;
        let event = format!("Reset the password of {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(())
    }
}
