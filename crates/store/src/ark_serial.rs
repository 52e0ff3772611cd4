//! Keeping the serial numbers of ARKs ahead of every number that the site has ever used.
//!
//! A restore, or a copy of an older data directory, takes the sequence back to before ARKs that may
//! since have been published. Nothing in the database remembers those. So at each start the sequence
//! jumps to a number that the clock gives, and that rises faster than any site makes records.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use crate::{Result, index};

/// The first number with nine places, far above any that release 1 gave.
const FIRST: i64 = 29_i64.pow(8);
/// 1 January 2026.
const EPOCH_MILLISECONDS: i64 = 1_767_225_600_000;
const PER_MILLISECOND: i64 = 50;
/// Sites that share the default NAAN start this far apart at most, so that their ARKs differ.
const SPREAD: i64 = 2_000_000_000_000;

/// `founded` is when the site was made. It is in every backup, and differs from site to site.
fn floor(founded: DateTime<Utc>, now: DateTime<Utc>) -> i64 {
    let founded = founded.timestamp_micros().to_string();
    let offset = index::stable_hash([founded.as_str()]).rem_euclid(SPREAD);
    FIRST + offset + (now.timestamp_millis() - EPOCH_MILLISECONDS).max(0) * PER_MILLISECOND
}

pub(crate) async fn catch_up_with_clock(connection: &mut PgConnection) -> Result<()> {
    let site = sqlx::query!(r#"SELECT created_at, now() AS "now!" FROM accounts WHERE id = 1"#);
    let site = site.fetch_one(&mut *connection).await?;
    sqlx::query!(
        "SELECT setval('ark_serial', $1) FROM ark_serial WHERE last_value < $1",
        floor(site.created_at, site.now)
    )
    .fetch_optional(connection)
    .await?;
    Ok(())
}
