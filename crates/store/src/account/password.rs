//! Passwords, and slowing down whoever guesses at them.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use sqlx::PgConnection;

use super::credential::{self, open_session};
use crate::{Action, Actor, Error, Result, Store, audit};

const SHORTEST: usize = 8;
/// Wrong passwords before the waiting starts. It then doubles, up to a quarter of an hour.
const FREE_ATTEMPTS: i32 = 5;

/// Four groups of four, without letters that look alike: about 79 bits.
pub fn generate() -> String {
    const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
    let group = || {
        (0..4)
            .map(|_| char::from(ALPHABET[rand::random_range(0..ALPHABET.len())]))
            .collect::<String>()
    };
    [group(), group(), group(), group()].join("-")
}

async fn store_hash(connection: &mut PgConnection, account: &Actor, hash: &str) -> Result<()> {
    sqlx::query!("UPDATE accounts SET password_hash = $2 WHERE id = $1", account.id, hash)
        .execute(&mut *connection)
        .await?;
    sqlx::query!("DELETE FROM credentials WHERE account_id = $1 AND kind <> 'token'", account.id)
        .execute(&mut *connection)
        .await?;
    sqlx::query!("DELETE FROM sign_in_attempts WHERE name = lower($1)", account.name)
        .execute(connection)
        .await?;
    Ok(())
}

impl Store {
    async fn with_argon2<T: Send + 'static>(
        &self,
        work: impl FnOnce(Argon2) -> T + Send + 'static,
    ) -> Result<T> {
        let _turn = self.shared.hashing.acquire().await;
        Ok(tokio::task::spawn_blocking(|| work(Argon2::default())).await?)
    }

    pub(super) async fn hash_password(&self, password: &str) -> Result<String> {
        if password.chars().count() < SHORTEST {
            return Err(Error::Invalid(format!(
                "A password needs at least {SHORTEST} characters."
            )));
        }
        let password = password.to_owned();
        let hash = self.with_argon2(move |argon2| {
            argon2.hash_password(password.as_bytes()).map(|hash| hash.to_string())
        });
        hash.await?.map_err(Error::invalid)
    }

    /// Whose password this is. Attempts are counted by name, whether or not an account has it.
    async fn verify_password(&self, name: &str, password: &str) -> Result<Option<Actor>> {
        let name: String =
            name.trim().chars().filter(|letter| !letter.is_control()).take(64).collect();
        // The attempt is counted before it is judged, so a burst of guesses gains nothing.
        let counted = sqlx::query!(
            "INSERT INTO sign_in_attempts AS attempts VALUES (lower($1), 1, now())
             ON CONFLICT (name) DO UPDATE SET
                 failures = attempts.failures + 1,
                 blocked_until = now() + interval '1 second' * CASE
                     WHEN attempts.failures + 1 < $2 THEN 0
                     ELSE least(900, 15 * 2 ^ least(attempts.failures + 1 - $2, 10))
                 END
             WHERE attempts.blocked_until <= clock_timestamp()",
            name,
            FREE_ATTEMPTS
        );
        if counted.execute(&self.pool).await?.rows_affected() == 0 {
            let wait = sqlx::query_scalar!(
                "SELECT ceil(extract(epoch FROM blocked_until - now()))::bigint
                 FROM sign_in_attempts WHERE name = lower($1)",
                name
            );
            return Err(Error::Throttled(
                wait.fetch_optional(&self.pool).await?.flatten().unwrap_or(1).max(1),
            ));
        }
        let row = sqlx::query!(
            "SELECT id, name, role, limits, password_hash FROM accounts
             WHERE lower(name) = lower($1) AND NOT disabled",
            name
        );
        let row = row.fetch_optional(&self.pool).await?;
        let (password, stored) =
            (password.to_owned(), row.as_ref().and_then(|row| row.password_hash.clone()));
        let is_right = self.with_argon2(move |argon2| {
            match stored.and_then(|stored| PasswordHash::new(&stored).ok()) {
                Some(stored) => argon2.verify_password(password.as_bytes(), &stored).is_ok(),
                None => {
                    // Takes as long as a real check, so that timing does not tell which names
                    // exist.
                    let _ = std::hint::black_box(argon2.hash_password(password.as_bytes()));
                    false
                }
            }
        });
        let is_right = is_right.await?;
        let mut connection = self.pool.acquire().await?;
        match row {
            Some(row) if is_right => {
                sqlx::query!("DELETE FROM sign_in_attempts WHERE name = lower($1)", name)
                    .execute(&mut *connection)
                    .await?;
                return Ok(Some(super::actor(row.id, row.name, &row.role, row.limits)));
            }
            // A name that no account has may be a password typed in the wrong box, so it is not
            // logged.
            Some(row) => {
                audit::log(
                    &mut connection,
                    None,
                    "sign-in",
                    &format!("Wrong password for {}.", row.name),
                )
                .await?
            }
            None => {}
        }
        Ok(None)
    }

    /// A new session's secret.
    pub async fn sign_in(&self, name: &str, password: &str) -> Result<String> {
        let actor = self.verify_password(name, password).await?;
        let actor = actor.ok_or_else(|| {
            Error::Forbidden(
                "That name and password do not match. Check both, or ask an administrator for a \
                 new link."
                    .to_owned(),
            )
        })?;
        open_session(&mut *self.pool.acquire().await?, &actor, "with a password").await
    }

    /// Ends the account's sessions, and returns the secret of a new one.
    pub async fn change_password(&self, actor: &Actor, current: &str, new: &str) -> Result<String> {
        self.verify_password(&actor.name, current)
            .await?
            .ok_or_else(|| Error::invalid("Your current password is not that."))?;
        let (hash, mut transaction) = (self.hash_password(new).await?, self.pool.begin().await?);
        store_hash(&mut transaction, actor, &hash).await?;
        let session = open_session(&mut transaction, actor, "with a new password").await?;
        transaction.commit().await?;
        Ok(session)
    }

    /// Uses up a one-time link to set a password, and returns a new session's secret.
    pub async fn redeem_link(&self, link: &str, password: &str) -> Result<String> {
        let (hash, mut transaction) =
            (self.hash_password(password).await?, self.pool.begin().await?);
        let account = sqlx::query_scalar!(
            "DELETE FROM credentials
             WHERE secret_hash = $1 AND kind = 'link' AND expires_at > now()
             RETURNING account_id",
            credential::hash(link)
        );
        let account = account
            .fetch_optional(&mut *transaction)
            .await?
            .ok_or(Error::NotFound("link, or it has been used or has expired"))?;
        let actor = super::acting(&mut transaction, account).await?;
        store_hash(&mut transaction, &actor, &hash).await?;
        let session = open_session(&mut transaction, &actor, "with a one-time link").await?;
        transaction.commit().await?;
        Ok(session)
    }

    /// The way back in: sets a password, and lifts any disabling and any wait.
    pub async fn reset_password(&self, by: &Actor, account: &Actor, password: &str) -> Result<()> {
        by.require(Action::Administer)?;
        let (hash, mut transaction) =
            (self.hash_password(password).await?, self.pool.begin().await?);
        store_hash(&mut transaction, account, &hash).await?;
        sqlx::query!("UPDATE accounts SET disabled = false WHERE id = $1", account.id)
            .execute(&mut *transaction)
            .await?;
        let event = format!("Reset the password of {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        Ok(transaction.commit().await?)
    }
}
