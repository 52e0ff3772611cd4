//! Checking that stored files are intact, and that derived data is what the records give.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use futures_util::TryStreamExt;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::file::Damage;
use crate::index::{self, Listing, ValueKey};
use crate::record::{self, Surroundings};
use crate::rollup::{self, Changes, ValueChange};
use crate::write::{Change, Origin, Write};
use crate::{Actor, Catalog, Record, Result, Store};

#[derive(Debug, Default)]
pub struct Verification {
    pub records: u64,
    pub files: u64,
    pub damaged: Vec<Damage>,
    /// Each record whose derived data is wrong, with its ARK and what is wrong.
    pub mismatches: Vec<(Uuid, String, &'static str)>,
    /// The roll-ups that do not add up.
    pub wrong_counts: Vec<&'static str>,
}

impl Verification {
    pub fn is_clean(&self) -> bool {
        self.damaged.is_empty() && self.mismatches.is_empty() && self.wrong_counts.is_empty()
    }
}

/// Counts added up under a random hash of their keys: equal sums mean equal counts, and millions
/// of keys take no memory.
#[derive(Default)]
struct Balance {
    hasher: std::hash::RandomState,
    facets: u64,
    values: u64,
}

impl Balance {
    fn weigh(&self, key: impl std::hash::Hash, records: i32) -> u64 {
        self.hasher.hash_one(key).wrapping_mul(i64::from(records).cast_unsigned())
    }

    fn add_facets(&mut self, facets: &[String], records: i32) {
        self.facets = self.facets.wrapping_add(self.weigh(facets, records));
    }

    fn add_value(&mut self, key: &ValueKey, scope: i64, records: i32) {
        self.values = self.values.wrapping_add(self.weigh((key, scope), records));
    }

    fn add_changes(&mut self, changes: &[ValueChange], sign: i32) {
        for (key, scopes) in changes {
            scopes.iter().for_each(|(scope, records)| self.add_value(key, *scope, sign * records));
        }
    }

    async fn subtract_stored(&mut self, connection: &mut PgConnection) -> Result<()> {
        let mut facets = sqlx::query!(
            r#"SELECT facets AS "facets!", records AS "records!" FROM facet_counts
               UNION ALL SELECT facets, records FROM facet_changes"#
        )
        .fetch(&mut *connection);
        while let Some(row) = facets.try_next().await? {
            self.add_facets(&row.facets, -row.records);
        }
        drop(facets);
        let mut values = sqlx::query!("SELECT pool, scope, value, kind, records FROM value_counts")
            .fetch(&mut *connection);
        while let Some(row) = values.try_next().await? {
            self.add_value(&(row.pool, row.value, row.kind), row.scope, -row.records);
        }
        drop(values);
        let mut waiting =
            sqlx::query_scalar!("SELECT changes FROM value_changes").fetch(connection);
        while let Some(changes) = waiting.try_next().await? {
            self.add_changes(&serde_json::from_str::<Vec<ValueChange>>(&changes)?, -1);
        }
        Ok(())
    }
}

/// The next records in the order of their ids, with the ids of any that have no latest revision.
async fn next_records(
    connection: &mut PgConnection,
    after: &mut Uuid,
) -> Result<(Vec<Record>, Vec<Uuid>)> {
    let mut ids =
        sqlx::query_scalar!("SELECT id FROM records WHERE id > $1 ORDER BY id LIMIT 500", *after)
            .fetch_all(&mut *connection)
            .await?;
    *after = ids.last().copied().unwrap_or(Uuid::max());
    let records = record::load(connection, &ids).await?;
    ids.retain(|id| records.binary_search_by_key(id, |record| record.id).is_err());
    Ok((records, ids))
}

fn counts_of<'a>(catalog: &'a Catalog, records: &'a [Record]) -> Result<Changes<'a>> {
    let mut changes = Changes::default();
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
        .map(|record| Ok((catalog.profile_version(record.profile_id)?.as_ref(), &record.fields)))
        .collect::<Result<Vec<_>>>()?;
    let surroundings =
        Surroundings::of(connection, catalog, &Actor::system(), &ids, &contents).await?;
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
    );
    let stored = stored.fetch_all(&mut *connection).await?;
    let values = sqlx::query!(
        "SELECT * FROM record_values WHERE record_id BETWEEN $1 AND $2",
        ids.first(),
        ids.last()
    )
    .fetch_all(connection)
    .await?;
    let mut shelves = foldhash::HashMap::<_, BTreeMap<_, _>>::default();
    for row in values {
        shelves.entry(row.record_id).or_default().insert(row.shelf, row.lines);
    }
    for ((record, (profile, fields)), stored) in records.iter().zip(contents).zip(stored) {
        let checks = [
            ("its revision number", stored.latest == Some(record.revision)),
            (
                "its listing or findings",
                record.removed
                    || stored.is_stale
                    || record.listing
                        == Listing::of(record, profile, &surroundings.findings(profile, record)),
            ),
            ("its search words", stored.words.trim() == index::words(profile, fields).trim()),
            (
                "its values",
                shelves.remove(&record.id).unwrap_or_default() == index::shelves(profile, record),
            ),
            ("its links", stored.links.iter().eq(&index::links(profile, record))),
        ];
        found.mismatches.extend(
            checks
                .into_iter()
                .filter(|(_, holds)| !holds)
                .map(|(what, _)| (record.id, record.ark.clone(), what)),
        );
    }
    Ok(())
}

impl Store {
    /// Reads every file again, and works out all derived data again from one snapshot.
    pub async fn verify(&self, mut progress: impl FnMut(&Verification)) -> Result<Verification> {
        let mut found = Verification::default();
        // By the database's clock, as the times of checks are.
        let start = sqlx::query_scalar!(r#"SELECT now() AS "now!""#).fetch_one(&self.pool).await?;
        while self.check_next_file(start, start).await? {
            found.files += 1;
            progress(&found);
        }
        found.damaged = self.damaged_files(&Actor::system()).await?;

        // Findings that are waiting to be brought up to date are not wrong, so wait for them.
        let (mut snapshot, catalog) = loop {
            self.catch_up().await?;
            let catalog = self.catalog().await?;
            let mut snapshot =
                self.pool.begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?;
            let is_settled = sqlx::query_scalar!(
                r#"SELECT catalog_version = $1 AND NOT EXISTS (
                       SELECT FROM jobs WHERE state IN ('preparing', 'running')
                         AND task ->> 'kind' = 'recheck'
                   ) AS "is_settled!" FROM site"#,
                catalog.version
            );
            if is_settled.fetch_one(&mut *snapshot).await? {
                break (snapshot, catalog);
            }
            tokio::time::sleep(std::time::Duration::from_millis(100)).await;
        };
        let (mut balance, mut after) = (Balance::default(), Uuid::nil());
        while after != Uuid::max() {
            let (records, broken) = next_records(&mut snapshot, &mut after).await?;
            found.mismatches.extend(
                broken
                    .into_iter()
                    .map(|id| (id, id.to_string(), "its latest revision, which is missing")),
            );
            compare(&mut snapshot, &catalog, &records, &mut found).await?;
            let counts = counts_of(&catalog, &records)?;
            counts.facets.iter().for_each(|(facets, records)| balance.add_facets(facets, *records));
            balance.add_changes(&counts.values(), 1);
            found.records += records.iter().filter(|record| !record.removed).count() as u64;
            progress(&found);
        }
        balance.subtract_stored(&mut snapshot).await?;
        let sums = [
            ("the dashboard's counts", balance.facets),
            ("the counts of terms and suggestions", balance.values),
        ];
        found
            .wrong_counts
            .extend(sums.into_iter().filter(|(_, sum)| *sum != 0).map(|(what, _)| what));
        Ok(found)
    }

    /// Rebuilds what a verification found wrong. Saving waits while the counts are redone.
    pub async fn repair(&self, found: &Verification) -> Result<()> {
        let ids: Vec<Uuid> = found
            .mismatches
            .iter()
            .map(|(id, ..)| *id)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        for ids in ids.chunks(250) {
            self.write_many(
                &Actor::system(),
                Origin::Upkeep,
                ids.iter().map(|&id| Write::new(id, Change::Reindex)).collect(),
            )
            .await?;
        }
        let (catalog, mut transaction) = (self.catalog().await?, self.change_catalog().await?);
        sqlx::query!("SELECT FROM pg_advisory_xact_lock(hashtext('catchword catalog'))")
            .execute(&mut *transaction)
            .await?;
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
            counts_of(&catalog, &next_records(&mut transaction, &mut after).await?.0)?
                .append(&mut transaction)
                .await?;
        }
        transaction.commit().await?;
        self.catch_up().await
    }
}
