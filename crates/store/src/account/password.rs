//! Passwords.

use std::net::IpAddr;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use sqlx::PgConnection;

use super::credential::{self, open_session};
use super::throttle::{self, Guess};
use crate::{Action, Actor, Error, Result, Store, audit};

const SHORTEST: usize = 8;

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
    throttle::forgive(connection, account).await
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

    /// Whose password this is.
    async fn verify_password(
        &self,
        name: &str,
        password: &str,
        from: Option<IpAddr>,
    ) -> Result<Option<Actor>> {
        let name: String =
            name.trim().chars().filter(|letter| !letter.is_control()).take(64).collect();
        let mut counting = self.pool.begin().await?;
        let guess = Guess::count(&mut counting, &name, from).await?;
        counting.commit().await?;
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
                let actor = super::actor(row.id, row.name, &row.role, row.limits);
                guess.prove_right(&mut connection, &actor).await?;
                return Ok(Some(actor));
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
        let actor = self.verify_password(name, password, address).await?;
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
        self.verify_password(&actor.name, current, None)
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
        credential::end_all(&mut transaction, actor.id).await?;
        let session = open_session(&mut transaction, &actor, "with a one-time link").await?;
        transaction.commit().await?;
        Ok(session)
    }

    /// The way back in: sets a password, ends sessions and tokens, and lifts any disabling and wait.
    pub async fn reset_password(&self, by: &Actor, account: &Actor, password: &str) -> Result<()> {
        by.require(Action::Administer)?;
        let (hash, mut transaction) =
            (self.hash_password(password).await?, self.pool.begin().await?);
        store_hash(&mut transaction, account, &hash).await?;
        credential::end_all(&mut transaction, account.id).await?;
        sqlx::query!("UPDATE accounts SET disabled = false WHERE id = $1", account.id)
            .execute(&mut *transaction)
            .await?;
        let event = format!("Reset the password of {}.", account.name);
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        Ok(transaction.commit().await?)
    }
}
