//! Slowing down whoever guesses at passwords, without locking the owner out.
//!
//! Guesses at one name from one address are slowed soonest. Those from one address at many names,
//! and from many addresses at one name, are slowed too, but never where the owner has signed in.

use std::net::IpAddr;

use sqlx::PgConnection;

use crate::{Actor, Error, Result};

/// Wrong passwords before the waiting starts. It then doubles, up to a quarter of an hour.
const FREE_FOR_ONE_PAIR: i32 = 5;
const FREE_FOR_MANY: i32 = 20;

/// An attempt to sign in, which has been counted as a failure until it proves right.
pub(super) struct SignInAttempt {
    /// The keys of its counters in `sign_in_attempts`.
    pair: String,
    shared: Vec<String>,
    address: String,
}

/// One machine may have a whole /64 to itself.
fn network(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{:016x}", address.to_bits() >> 64),
    }
}

/// No name has a control character in it, so no key can pass for another.
fn key(name: &str, address: &str) -> String {
    format!("{}\t{address}", name.to_lowercase())
}

/// Counts a failure, and returns how many that makes. Fails if it is too soon after the last.
async fn count(connection: &mut PgConnection, key: &str, free: i32) -> Result<i32> {
    let failures = sqlx::query_scalar!(
        "INSERT INTO sign_in_attempts AS attempts VALUES ($1, 1, now())
         ON CONFLICT (name) DO UPDATE SET
             failures = attempts.failures + 1,
             blocked_until = now() + interval '1 second' * CASE
                 WHEN attempts.failures + 1 < $2 THEN 0
                 ELSE least(900, 15 * 2 ^ least(attempts.failures + 1 - $2, 10))
             END
         WHERE attempts.blocked_until <= clock_timestamp()
         RETURNING failures",
        key,
        free
    )
    .fetch_optional(&mut *connection)
    .await?;
    if let Some(failures) = failures {
        return Ok(failures);
    }
    let wait = sqlx::query_scalar!(
        "SELECT ceil(extract(epoch FROM blocked_until - now()))::bigint
         FROM sign_in_attempts WHERE name = $1",
        key
    )
    .fetch_optional(connection)
    .await?;
    Err(Error::Throttled(wait.flatten().unwrap_or(1).max(1)))
}

async fn has_signed_in_from(
    connection: &mut PgConnection,
    name: &str,
    address: &str,
) -> Result<bool> {
    let known = sqlx::query_scalar!(
        "SELECT true FROM known_addresses JOIN accounts ON accounts.id = account_id
         WHERE lower(name) = lower($1) AND address = $2",
        name,
        address
    )
    .fetch_optional(connection)
    .await?;
    Ok(known.is_some())
}

impl SignInAttempt {
    /// It is counted before it is judged, so a burst of guesses gains nothing, and whether or not
    /// an account has the name. If it is refused, the transaction must be rolled back.
    pub(super) async fn count(
        transaction: &mut PgConnection,
        name: &str,
        address: Option<IpAddr>,
    ) -> Result<Self> {
        let address = address.map_or("unknown".to_owned(), network);
        let pair = key(name, &address);
        let failures = count(transaction, &pair, FREE_FOR_ONE_PAIR).await?;
        let mut shared = Vec::new();
        // One pair's later guesses are slowed already, and must not use up everyone's share.
        if failures <= FREE_FOR_ONE_PAIR && !has_signed_in_from(transaction, name, &address).await?
        {
            shared.push(key("", &format!("from {address}")));
            shared.push(key(name, "anywhere"));
        }
        for key in &shared {
            count(transaction, key, FREE_FOR_MANY).await?;
        }
        Ok(Self {
            pair,
            shared,
            address,
        })
    }

    pub(super) async fn prove_right(
        self,
        connection: &mut PgConnection,
        account: &Actor,
    ) -> Result<()> {
        sqlx::query!("DELETE FROM sign_in_attempts WHERE name = $1", self.pair)
            .execute(&mut *connection)
            .await?;
        for key in &self.shared {
            sqlx::query!(
                "UPDATE sign_in_attempts SET failures = failures - 1, blocked_until = now()
                 WHERE name = $1",
                key
            )
            .execute(&mut *connection)
            .await?;
        }
        sqlx::query!(
            "INSERT INTO known_addresses (account_id, address) VALUES ($1, $2)
             ON CONFLICT (account_id, address) DO UPDATE SET signed_in_at = now()",
            account.id,
            self.address
        )
        .execute(connection)
        .await?;
        Ok(())
    }
}

/// Lifts the waits that guesses at the account's name have earned.
pub(super) async fn forgive(connection: &mut PgConnection, account: &Actor) -> Result<()> {
    sqlx::query!(
        "DELETE FROM sign_in_attempts WHERE starts_with(name, $1)",
        key(&account.name, "")
    )
    .execute(connection)
    .await?;
    Ok(())
}
