//! Keeping the roll-ups: writers append their changes, and folding adds them up.

use catchword_rules::Profile;
use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::PgConnection;

use crate::database::array_literal;
use crate::model::derived::{self, Usage, ValueKey};
use crate::{Record, Result, Store, facet};

/// The more transactions' changes are folded together, the fewer times a count is rewritten.
pub(crate) const FOLDED_AT_ONCE: usize = 400;

/// What happens to a value's count in some scopes.
pub(crate) type ValueChange = (ValueKey, Vec<(i64, i32)>);

/// What one transaction does to the counts.
#[derive(Default)]
pub(crate) struct CountChanges<'a> {
    pub facets: HashMap<&'a [String], i32>,
    values: HashMap<Usage<'a>, Vec<(i64, i32)>>,
}

impl<'a> CountChanges<'a> {
    /// Counts a record in, or with a `step` of -1 out.
    pub(crate) fn count(&mut self, record: &'a Record, profile: &'a Profile, step: i32) {
        if record.removed {
            return;
        }
        *self.facets.entry(&record.listing.facets).or_default() += step;
        let own_scope = facet::scope_id(&record.listing.facets);
        for usage in derived::uses(profile, &record.fields) {
            let steps = usage.scopes(own_scope).map(|scope| (scope, step));
            self.values.entry(usage).or_default().extend(steps);
        }
    }

    pub(crate) fn values(&self) -> Vec<ValueChange> {
        let mut changes = Vec::new();
        for (usage, steps) in &self.values {
            let sums = summed(steps.clone());
            if !sums.is_empty() {
                changes.push((usage.key(), sums));
            }
        }
        changes
    }

    pub(crate) async fn append(mut self, connection: &mut PgConnection) -> Result<()> {
        self.facets.retain(|_, records| *records != 0);
        let values = self.values();
        if self.facets.is_empty() && values.is_empty() {
            return Ok(());
        }
        let ids: Vec<i64> = self.facets.keys().copied().map(facet::set_id).collect();
        let lists: Vec<String> = self.facets.keys().copied().map(array_literal).collect();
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

/// Each scope once, in order, leaving out those whose steps cancel.
fn summed(mut steps: Vec<(i64, i32)>) -> Vec<(i64, i32)> {
    steps.sort_unstable();
    let mut sums = Vec::new();
    for same_scope in steps.chunk_by(|(a, _), (b, _)| a == b) {
        let (scope, _) = same_scope[0];
        let sum = same_scope.iter().map(|(_, step)| step).sum();
        if sum != 0 {
            sums.push((scope, sum));
        }
    }
    sums
}

/// Waits until nobody else is adding to that table of counts.
pub(crate) async fn take_turn(connection: &mut PgConnection, table: &str) -> Result<()> {
    sqlx::query!(
        "SELECT FROM pg_advisory_xact_lock(hashtext('catchword ' || $1))",
        table
    )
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
        take_turn(&mut transaction, "facet_counts").await?;
        let folded = sqlx::query!(
            "WITH taken AS (DELETE FROM facet_changes RETURNING *)
             INSERT INTO facet_counts AS counts
             SELECT facet_set, facets, sum(records),
                    (SELECT coalesce(max(generation), 0) + 1 FROM facet_counts)
             FROM taken GROUP BY facet_set, facets
             ON CONFLICT (facet_set) DO UPDATE
             SET records = counts.records + excluded.records, generation = excluded.generation"
        )
        .execute(&mut *transaction)
        .await?;
        let folded = folded.rows_affected();
        transaction.commit().await?;
        if folded > 200 {
            // Every dashboard reads this table whole, so dead rows cannot wait for autovacuum.
            sqlx::raw_sql("VACUUM (SKIP_LOCKED) facet_changes")
                .execute(&self.pool)
                .await?;
        }
        Ok(())
    }

    /// Folds every waiting change, after which `value_counts` alone is exact.
    pub(crate) async fn fold_values(&self) -> Result<()> {
        let newest = sqlx::query_scalar!("SELECT max(id) FROM value_changes")
            .fetch_one(&self.pool)
            .await?;
        while let Some(newest) = newest {
            let mut transaction = self.pool.begin().await?;
            take_turn(&mut transaction, "value_counts").await?;
            let mut taken = 0;
            let mut steps = HashMap::<ValueKey, Vec<_>>::default();
            let mut rows = sqlx::query_scalar!(
                "DELETE FROM value_changes
                 WHERE id IN (SELECT id FROM value_changes WHERE id <= $1 ORDER BY id LIMIT $2)
                 RETURNING changes",
                newest,
                FOLDED_AT_ONCE as i64
            )
            .fetch(&mut *transaction);
            while let Some(changes) = rows.try_next().await? {
                taken += 1;
                for (key, scopes) in serde_json::from_str::<Vec<ValueChange>>(&changes)? {
                    steps.entry(key).or_default().extend(scopes);
                }
            }
            drop(rows);
            add_values(&mut transaction, steps.into_iter().collect()).await?;
            transaction.commit().await?;
            if taken < FOLDED_AT_ONCE {
                break;
            }
        }
        Ok(())
    }
}

async fn add_values(connection: &mut PgConnection, mut changes: Vec<ValueChange>) -> Result<()> {
    // In key order, the index is walked once from end to end.
    changes.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
    for changes in changes.chunks_mut(500) {
        let mut pools = Vec::new();
        let mut scopes = Vec::new();
        let mut values = Vec::new();
        let mut kinds = Vec::new();
        let mut records = Vec::new();
        let mut words = Vec::new();
        for ((pool, value, kind), steps) in changes {
            let own_words = derived::suggestion_words(pool, value);
            for (scope, sum) in summed(std::mem::take(steps)) {
                pools.push(pool.as_str());
                scopes.push(scope);
                values.push(value.as_str());
                kinds.push(kind.as_str());
                records.push(sum);
                words.push(own_words.clone());
            }
        }
        sqlx::query!(
            "INSERT INTO value_counts AS counts
             SELECT *, magnitude_of(records)
             FROM unnest($1::text[], $2::bigint[], $3::text[], $4::text[], $5::int[], $6::text[])
                  AS _ (pool, scope, value, kind, records, words)
             ON CONFLICT (pool, value, kind, scope) DO UPDATE SET
                 records = counts.records + excluded.records,
                 magnitude = magnitude_of(counts.records + excluded.records)",
            &pools as _,
            &scopes,
            &values as _,
            &kinds as _,
            &records,
            &words as _
        )
        .execute(&mut *connection)
        .await?;
    }
    Ok(())
}
