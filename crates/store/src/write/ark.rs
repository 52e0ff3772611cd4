//! Minting ARKs, from serial numbers that stay ahead of every one that the site has ever used.
//!
//! A restore, or a copy of an older data directory, takes the sequence back to before ARKs that may
//! since have been published. Nothing in the database remembers those. So at each start the sequence
//! jumps to a number that the clock gives, and that rises faster than any site makes records.

use catchword_rules::ark;
use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::Mode;
use super::proposal::Proposal;
use crate::model::stable_hash;
use crate::{Catalog, Result};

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
    let offset = stable_hash([founded.as_str()]).rem_euclid(SPREAD);
    FIRST + offset + (now.timestamp_millis() - EPOCH_MILLISECONDS).max(0) * PER_MILLISECOND
}

pub(crate) async fn catch_up_with_clock(connection: &mut PgConnection) -> Result<()> {
    let site = sqlx::query!(r#"SELECT created_at, now() AS "now!" FROM accounts WHERE id = 1"#)
        .fetch_one(&mut *connection)
        .await?;
    sqlx::query!(
        "SELECT setval('ark_serial', $1) FROM ark_serial WHERE last_value < $1",
        floor(site.created_at, site.now)
    )
    .fetch_optional(connection)
    .await?;
    Ok(())
}

/// Gives each new record without an ARK the next one that no import has brought in already.
pub(super) async fn mint(
    connection: &mut PgConnection,
    catalog: &Catalog,
    mode: Mode,
    proposals: &mut [Result<Proposal>],
) -> Result<()> {
    let records = proposals
        .iter_mut()
        .flatten()
        .map(|proposal| &mut proposal.next);
    let (mut lacking, given): (Vec<_>, Vec<_>) = records.partition(|record| record.ark.is_empty());
    let naan = &catalog.settings.naan;
    if mode == Mode::Preview {
        for record in lacking {
            record.ark = ark::mint(naan, 0);
        }
        return Ok(());
    }
    while !lacking.is_empty() {
        let mut free = next_arks(connection, naan, lacking.len()).await?;
        free.retain(|ark| given.iter().all(|record| record.ark != *ark));
        for (record, ark) in lacking.drain(..free.len()).zip(free) {
            record.ark = ark;
        }
    }
    Ok(())
}

/// Uses up `count` serial numbers, and returns those of their ARKs that no stored record has.
async fn next_arks(connection: &mut PgConnection, naan: &str, count: usize) -> Result<Vec<String>> {
    let serials = sqlx::query_scalar!(
        r#"SELECT nextval('ark_serial') AS "serial!" FROM generate_series(1, $1::int)"#,
        count as i32
    )
    .fetch_all(&mut *connection)
    .await?;
    let arks: Vec<String> = serials
        .into_iter()
        .map(|serial| ark::mint(naan, serial.unsigned_abs()))
        .collect();
    let free = sqlx::query_scalar!(
        r#"SELECT minted AS "ark!" FROM unnest($1::text[]) AS minted
           WHERE (SELECT true FROM records WHERE ark = minted) IS NULL"#,
        &arks
    )
    .fetch_all(connection)
    .await?;
    Ok(free)
}
