//! Keeping the roll-ups: writers append their changes, and folding adds them up.

use catchword_rules::Profile;
use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::PgConnection;

use crate::index::{self, Use, ValueKey};
use crate::{Record, Result, Store, facet};

/// What one transaction does to the counts.
#[derive(Default)]
pub(crate) struct Changes<'a> {
    pub facets: HashMap<&'a [String], i32>,
    /// By use and scope.
    values: HashMap<(Use<'a>, i64), i32>,
}

impl<'a> Changes<'a> {
    /// Counts a record in, or with a `step` of -1 out.
    pub fn count(&mut self, record: &'a Record, profile: &'a Profile, step: i32) {
        if record.removed {
            return;
        }
        *self.facets.entry(&record.listing.facets).or_default() += step;
        let own_scope = facet::scope_id(&record.listing.facets);
        for one in index::uses(profile, &record.fields) {
            for scope in one.scopes(own_scope) {
                *self.values.entry((one, scope)).or_default() += step;
            }
        }
    }

    pub fn values(&self) -> impl Iterator<Item = (ValueKey, i32)> {
        let changed = self.values.iter().filter(|(_, records)| **records != 0);
        changed.map(|((one, scope), records)| (one.key(*scope), *records))
    }

    pub async fn append(mut self, connection: &mut PgConnection) -> Result<()> {
        self.facets.retain(|_, records| *records != 0);
        let values: Vec<_> = self.values().collect();
        if self.facets.is_empty() && values.is_empty() {
            return Ok(());
        }
        let ids: Vec<i64> = self.facets.keys().copied().map(facet::set_id).collect();
        let lists: Vec<String> = self.facets.keys().copied().map(index::array_literal).collect();
        let records: Vec<i32> = self.facets.values().copied().collect();
        sqlx::query!(
            "WITH sets AS (
                 INSERT INTO facet_changes
                 SELECT id, list::text[], records
                 FROM unnest($1::bigint[], $2::text[], $3::int[]) AS _ (id, list, records)
             )
             INSERT INTO value_changes (changes) SELECT $4 WHERE $4 <> '[]'",
            &ids,
            &lists,
            &records,
            serde_json::to_string(&values)?
        )
        .execute(connection)
        .await?;
        Ok(())
    }
}

pub(crate) async fn take_turn(connection: &mut PgConnection) -> Result<()> {
    sqlx::query!("SELECT FROM pg_advisory_xact_lock(hashtext('catchword roll-up'))")
        .execute(connection)
        .await?;
    Ok(())
}

impl Store {
    pub(crate) async fn fold(&self) -> Result<()> {
        self.fold_facets().await?;
        self.fold_values().await
    }
    pub(crate) async fn fold_facets(&self) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        take_turn(&mut transaction).await?;
        let folded = sqlx::query!(
            "WITH taken AS (DELETE FROM facet_changes RETURNING *)
             INSERT INTO facet_counts AS counts
             SELECT facet_set, facets, sum(records),
                    (SELECT coalesce(max(generation), 0) + 1 FROM facet_counts)
             FROM taken GROUP BY facet_set, facets
             ON CONFLICT (facet_set) DO UPDATE
             SET records = counts.records + excluded.records, generation = excluded.generation"
        );
        let folded = folded.execute(&mut *transaction).await?.rows_affected();
        transaction.commit().await?;
        if folded > 200 {
            // Every dashboard reads this table whole, so dead rows cannot wait for autovacuum.
            sqlx::raw_sql("VACUUM (SKIP_LOCKED) facet_changes").execute(&self.pool).await?;
        }
        Ok(())
    }

    /// Folds every waiting change, after which `value_counts` alone is exact.
    pub(crate) async fn fold_values(&self) -> Result<()> {
        const AT_ONCE: i64 = 100;
        let newest =
            sqlx::query_scalar!("SELECT max(id) FROM value_changes").fetch_one(&self.pool).await?;
        while let Some(newest) = newest {
            let mut transaction = self.pool.begin().await?;
            take_turn(&mut transaction).await?;
            let (mut taken, mut sums) = (0, HashMap::<ValueKey, i32>::default());
            let mut rows = sqlx::query_scalar!(
                "DELETE FROM value_changes
                 WHERE id IN (SELECT id FROM value_changes WHERE id <= $1 ORDER BY id LIMIT $2)
                 RETURNING changes",
                newest,
                AT_ONCE
            )
            .fetch(&mut *transaction);
            while let Some(changes) = rows.try_next().await? {
                taken += 1;
                for (key, records) in serde_json::from_str::<Vec<(ValueKey, i32)>>(&changes)? {
                    *sums.entry(key).or_default() += records;
                }
            }
            drop(rows);
            add_values(&mut transaction, sums).await?;
            transaction.commit().await?;
            if taken < AT_ONCE {
                break;
            }
        }
        Ok(())
    }
}

async fn add_values(connection: &mut PgConnection, sums: HashMap<ValueKey, i32>) -> Result<()> {
    let mut sums: Vec<_> = sums.into_iter().filter(|(_, records)| *records != 0).collect();
    // In key order, the index is walked once from end to end.
    sums.sort_unstable_by(|(a, _), (b, _)| (&a.0, &a.2, a.1).cmp(&(&b.0, &b.2, b.1)));
    for sums in sums.chunks(20_000) {
        let texts = |pick: fn(&ValueKey) -> &String| {
            sums.iter().map(|(key, _)| pick(key).as_str()).collect::<Vec<_>>()
        };
        let scopes: Vec<i64> = sums.iter().map(|(key, _)| key.1).collect();
        let records: Vec<i32> = sums.iter().map(|(_, records)| *records).collect();
        let words: Vec<Option<String>> = sums
            .iter()
            .map(|((pool, _, value, _), _)| index::suggestion_words(pool, value))
            .collect();
        sqlx::query!(
            "INSERT INTO value_counts AS counts
             SELECT *, floor(ln(greatest(records, 1)::float8 + 1))
             FROM unnest($1::text[], $2::bigint[], $3::text[], $4::text[], $5::int[], $6::text[])
                 AS _ (pool, scope, value, kind, records, words)
             ON CONFLICT (pool, value, kind, scope) DO UPDATE SET
                 records = counts.records + excluded.records,
                 magnitude = floor(ln(greatest(counts.records + excluded.records, 1)::float8 + 1))",
            &texts(|key| &key.0) as _,
            &scopes,
            &texts(|key| &key.2) as _,
            &texts(|key| &key.3) as _,
            &records,
            &words as _
        )
        .execute(&mut *connection)
        .await?;
    }
    Ok(())
}
