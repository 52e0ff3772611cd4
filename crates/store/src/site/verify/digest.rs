//! Comparing the stored counts with the records', without holding either.

use std::hash::BuildHasher;

use futures_util::TryStreamExt;
use sqlx::PgConnection;

use crate::Result;
use crate::model::derived::ValueKey;
use crate::record::rollup::{CountChanges, ValueChange};

/// Counts added up under a random hash of their keys: equal sums mean equal counts, and millions
/// of keys take no memory.
#[derive(Default)]
pub(super) struct CountDigest {
    hasher: std::hash::RandomState,
    facets: u64,
    values: u64,
}

impl CountDigest {
    pub(super) fn add(&mut self, counts: &CountChanges) {
        for (facets, records) in &counts.facets {
            self.add_facets(facets, *records);
        }
        self.add_changes(&counts.values(), 1);
    }

    /// The roll-ups in which something is left over, once all has been added and subtracted.
    pub(super) fn wrong_counts(&self) -> Vec<&'static str> {
        let mut wrong = Vec::new();
        if self.facets != 0 {
            wrong.push("the dashboard's counts");
        }
        if self.values != 0 {
            wrong.push("the counts of terms and suggestions");
        }
        wrong
    }

    fn weigh(&self, key: impl std::hash::Hash, records: i32) -> u64 {
        self.hasher
            .hash_one(key)
            .wrapping_mul(i64::from(records).cast_unsigned())
    }

    fn add_facets(&mut self, facets: &[String], records: i32) {
        self.facets = self.facets.wrapping_add(self.weigh(facets, records));
    }

    fn add_value(&mut self, key: &ValueKey, scope: i64, records: i32) {
        self.values = self.values.wrapping_add(self.weigh((key, scope), records));
    }

    fn add_changes(&mut self, changes: &[ValueChange], sign: i32) {
        for (key, scopes) in changes {
            for (scope, records) in scopes {
                self.add_value(key, *scope, sign * records);
            }
        }
    }

    pub(super) async fn subtract_stored(&mut self, connection: &mut PgConnection) -> Result<()> {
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
