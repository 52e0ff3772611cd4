//! Checking that stored files are intact, and that derived data is what the records give.

mod digest;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

use crate::catalog::wait_for_writers;
use crate::file::DamagedFile;
use crate::model::{Listing, derived};
use crate::record::rollup::{self, CountChanges};
use crate::record::{self, CheckContext};
use crate::write::{Change, Origin, Write};
use crate::{Actor, Catalog, Record, Result, Store};
use digest::CountDigest;

/// What [`Store::verify`] has read, and found wrong.
#[derive(Debug, Default)]
pub struct Verification {
    pub records: u64,
    pub files: u64,
    pub damaged: Vec<DamagedFile>,
    /// Each record whose derived data is wrong, with its ARK and what is wrong.
    pub mismatches: Vec<(Uuid, String, &'static str)>,
    /// The roll-ups that do not add up.
    pub wrong_counts: Vec<&'static str>,
}

impl Verification {
    /// Whether nothing at all was found wrong.
    pub fn is_clean(&self) -> bool {
        self.damaged.is_empty() && self.mismatches.is_empty() && self.wrong_counts.is_empty()
    }
}

/// The next records in the order of their ids, with the ids of any that have no latest revision.
async fn next_records(
    connection: &mut PgConnection,
    after: &mut Uuid,
) -> Result<(Vec<Record>, Vec<Uuid>)> {
    let mut ids = sqlx::query_scalar!(
        "SELECT id FROM records WHERE id > $1 ORDER BY id LIMIT 500",
        *after
    )
    .fetch_all(&mut *connection)
    .await?;
    *after = ids.last().copied().unwrap_or(Uuid::max());
    let records = record::load(connection, &ids).await?;
    ids.retain(|id| {
        records
            .binary_search_by_key(id, |record| record.id)
            .is_err()
    });
    Ok((records, ids))
}

fn counts_of<'a>(catalog: &'a Catalog, records: &'a [Record]) -> Result<CountChanges<'a>> {
    let mut changes = CountChanges::default();
    for record in records {
        changes.count(record, catalog.profile_version(record.profile_id)?, 1);
    }
    Ok(changes)
}

async fn compare(
    connection: &mut PgConnection,
    catalog: &Catalog,
    records: &[Record],
    found: &mut Verification,
) -> Result<()> {
    let ids: Vec<Uuid> = records.iter().map(|record| record.id).collect();
    let contents = records
        .iter()
        .map(|record| {
            Ok((
                catalog.profile_version(record.profile_id)?.as_ref(),
                &record.fields,
            ))
        })
        .collect::<Result<Vec<_>>>()?;
    let checks = CheckContext::of(connection, catalog, &Actor::system(), &ids, &contents).await?;
    let stored = sqlx::query!(
        r#"SELECT (SELECT words FROM records WHERE id = wanted) AS "words!",
                  ARRAY(
                      SELECT target FROM record_links WHERE record_id = wanted ORDER BY 1
                  ) AS "links!",
                  wanted IN (SELECT record_id FROM stale_records) OR (
                      EXISTS (SELECT FROM relation_changes) AND EXISTS (
                          SELECT FROM record_links WHERE record_id = wanted AND target LIKE 'ark:%'
                      )
                  ) AS "is_stale!",
                  (SELECT max(number) FROM revisions WHERE record_id = wanted) AS latest
           FROM unnest($1::uuid[]) AS wanted"#,
        &ids
    )
    .fetch_all(&mut *connection)
    .await?;
    let values = sqlx::query!(
        "SELECT * FROM record_values WHERE record_id BETWEEN $1 AND $2",
        ids.first(),
        ids.last()
    )
    .fetch_all(connection)
    .await?;
    let mut shelves = foldhash::HashMap::<_, BTreeMap<_, _>>::default();
    for row in values {
        shelves
            .entry(row.record_id)
            .or_default()
            .insert(row.shelf, row.lines);
    }
    for ((record, (profile, fields)), stored) in records.iter().zip(contents).zip(stored) {
        let is_exempt = record.removed || stored.is_stale;
        let has_right_listing = is_exempt
            || record.listing == Listing::of(record, profile, &checks.findings(profile, record));
        let stored_shelves = shelves.remove(&record.id).unwrap_or_default();
        let comparisons = [
            (
                "its revision number",
                stored.latest == Some(record.revision),
            ),
            ("its listing or findings", has_right_listing),
            (
                "its search words",
                stored.words.trim() == derived::words(profile, fields).trim(),
            ),
            (
                "its values",
                stored_shelves == derived::shelves(profile, record),
            ),
            (
                "its links",
                stored.links.iter().eq(&derived::links(profile, record)),
            ),
        ];
        for (what, is_right) in comparisons {
            if !is_right {
                found.mismatches.push((record.id, record.ark.clone(), what));
            }
        }
    }
    Ok(())
}

impl Store {
    /// Reads every file again, and works out all derived data again from one snapshot.
    pub async fn verify(&self, mut progress: impl FnMut(&Verification)) -> Result<Verification> {
        let mut found = Verification::default();
        // By the database's clock, as the times of checks are.
        let start = sqlx::query_scalar!(r#"SELECT now() AS "now!""#)
            .fetch_one(&self.pool)
            .await?;
        while self.check_next_file(start, start).await? {
            found.files += 1;
            progress(&found);
        }
        found.damaged = self.damaged_files(&Actor::system()).await?;

        let (mut snapshot, catalog) = self.settled_snapshot().await?;
        let mut digest = CountDigest::default();
        let mut after = Uuid::nil();
        while after != Uuid::max() {
            let (records, broken) = next_records(&mut snapshot, &mut after).await?;
            for id in broken {
                found.mismatches.push((
                    id,
                    id.to_string(),
                    "its latest revision, which is missing",
                ));
            }
            compare(&mut snapshot, &catalog, &records, &mut found).await?;
            digest.add(&counts_of(&catalog, &records)?);
            found.records += records.iter().filter(|record| !record.removed).count() as u64;
            progress(&found);
        }
        digest.subtract_stored(&mut snapshot).await?;
        found.wrong_counts = digest.wrong_counts();
        Ok(found)
    }

    /// Findings that are waiting to be brought up to date are not wrong, so this waits for them.
    async fn settled_snapshot(&self) -> Result<(Transaction<'static, Postgres>, Arc<Catalog>)> {
        loop {
            self.catch_up().await?;
            let catalog = self.catalog().await?;
            let mut snapshot = self.begin_snapshot().await?;
            let is_settled = sqlx::query_scalar!(
                r#"SELECT catalog_version = $1 AND NOT EXISTS (
                       SELECT FROM jobs
                       WHERE state IN ('preparing', 'running') AND task ->> 'kind' = 'recheck'
                   ) AS "is_settled!" FROM site"#,
                catalog.version
            )
            .fetch_one(&mut *snapshot)
            .await?;
            if is_settled {
                return Ok((snapshot, catalog));
            }
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    }

    /// Rebuilds what a verification found wrong. Saving waits while the counts are redone.
    pub async fn repair(&self, found: &Verification) -> Result<()> {
        let ids: BTreeSet<Uuid> = found.mismatches.iter().map(|(id, ..)| *id).collect();
        for ids in Vec::from_iter(ids).chunks(250) {
            let writes = ids
                .iter()
                .map(|&id| Write::new(id, Change::Reindex))
                .collect();
            self.write_many(&Actor::system(), Origin::Upkeep, writes)
                .await?;
        }

        let catalog = self.catalog().await?;
        let mut transaction = self.change_catalog().await?;
        wait_for_writers(&mut transaction).await?;
        for table in ["facet_counts", "value_counts"] {
            rollup::take_turn(&mut transaction, table).await?;
        }
        sqlx::query!(
            "WITH facets AS (DELETE FROM facet_changes),
                  changes AS (DELETE FROM value_changes),
                  counts AS (DELETE FROM value_counts)
             UPDATE facet_counts
             SET records = 0, generation = (SELECT max(generation) + 1 FROM facet_counts)"
        )
        .execute(&mut *transaction)
        .await?;
        let mut after = Uuid::nil();
        while after != Uuid::max() {
            let (records, _) = next_records(&mut transaction, &mut after).await?;
            counts_of(&catalog, &records)?
                .append(&mut transaction)
                .await?;
        }
        transaction.commit().await?;
        self.catch_up().await
    }
}
