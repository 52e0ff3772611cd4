//! Keeping the roll-ups: writers append their changes, and folding adds them up.

use foldhash::HashMap;
use sqlx::PgConnection;

use crate::index::{self, Use};
use crate::{Result, Store, facet};

/// Pool, scope, value and kind.
pub(crate) type ValueKey = (String, i64, String, String);

/// What one transaction does to the counts.
#[derive(Default)]
pub(crate) struct Changes {
    pub facets: HashMap<Vec<String>, i32>,
    pub values: HashMap<ValueKey, i32>,
}

impl Changes {
    /// Counts a record in, or with a `step` of -1 out.
    pub fn count(&mut self, facets: &[String], uses: &[Use], step: i32) {
        *self.facets.entry(facets.to_vec()).or_default() += step;
        let scope = facet::scope_id(facets);
        for one in uses {
            for scope in one.scopes(scope) {
                *self
                    .values
                    .entry((
                        one.pool.to_string(),
                        scope,
                        one.value.to_string(),
                        one.kind.to_owned(),
                    ))
                    .or_default() += step;
            }
        }
    }

    pub async fn append(mut self, connection: &mut PgConnection) -> Result<()> {
        self.facets.retain(|_, records| *records != 0);
        let values: Vec<_> = self.values.iter().filter(|(_, records)| **records != 0).collect();
        if self.facets.is_empty() && values.is_empty() {
            return Ok(());
        }
        let ids: Vec<i64> = self.facets.keys().map(facet::set_id).collect();
        let lists: Vec<String> = self.facets.keys().map(index::array_literal).collect();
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
    pub(crate) async fn fold_facets(&self) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        take_turn(&mut transaction).await?;
        let folded = sqlx::query!(
            "WITH taken AS (DELETE FROM facet_changes RETURNING *)
             INSERT INTO facet_counts AS counts
             SELECT facet_set, facets, sum(records), (SELECT coalesce(max(generation), 0) + 1
                 FROM facet_counts)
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
        const AT_ONCE: usize = 100;
        let newest =
            sqlx::query_scalar!("SELECT max(id) FROM value_changes").fetch_one(&self.pool).await?;
        while let Some(newest) = newest {
            let mut transaction = self.pool.begin().await?;
            take_turn(&mut transaction).await?;
            let taken = sqlx::query_scalar!(
                "DELETE FROM value_changes
                 WHERE id IN (SELECT id FROM value_changes WHERE id <= $1 ORDER BY id
                     LIMIT $2) RETURNING changes",
                newest,
                AT_ONCE as i64
            );
            let (taken, mut sums) =
                (taken.fetch_all(&mut *transaction).await?, HashMap::<ValueKey, i32>::default());
            for changes in &taken {
                for (key, records) in serde_json::from_str::<Vec<(ValueKey, i32)>>(changes)? {
                    *sums.entry(key).or_default() += records;
                }
            }
            add_values(&mut transaction, sums).await?;
            transaction.commit().await?;
            if taken.len() < AT_ONCE {
                break;
            }
        }
        Ok(())
    }
}

pub(crate) async fn add_values(
    connection: &mut PgConnection,
    sums: HashMap<ValueKey, i32>,
) -> Result<()> {
    let mut sums: Vec<_> = sums.into_iter().filter(|(_, records)| *records != 0).collect();
    // In key order, the index is walked once from end to end.
    sums.sort_unstable();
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
             ON CONFLICT (pool, scope, value, kind) DO UPDATE SET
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
