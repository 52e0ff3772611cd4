//! The figures behind the supervisors' reports, within the account's limits.

use std::collections::BTreeMap;

use chrono::{Datelike, Duration, NaiveDate, Utc};

use super::{Filter, Query};
use crate::model::derived::FILLED_POOL;
use crate::{Action, Actor, Catalog, Result, Store, facet};

// Release 1's names.
pub use {CrossTable as Crossed, WeeklyWork as Work};

/// How far back [`Store::throughput`] goes, this week included.
pub const WEEKS: i64 = 12;
/// The ages by which the review queue is grouped, in days: each from its own to the next.
pub const AGES: [i32; 6] = [0, 1, 3, 7, 14, 30];

/// The records that one account saved by hand in one week.
#[derive(Clone, Debug)]
pub struct WeeklyWork {
    pub monday: NaiveDate,
    pub account_id: i64,
    pub account: String,
    pub records: i64,
}

/// Numbers of records by row and column.
pub type CrossTable = BTreeMap<(String, String), i64>;

/// Where the oldest of the [`WEEKS`] begins, in UTC.
pub fn first_monday() -> NaiveDate {
    let today = Utc::now().date_naive();
    let this_monday = today - Duration::days(today.weekday().num_days_from_monday().into());
    this_monday - Duration::weeks(WEEKS - 1)
}

impl Store {
    /// Records by two kinds of facet, such as collection and status.
    pub async fn crossed(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        rows: &str,
        columns: &str,
    ) -> Result<CrossTable> {
        actor.require(Action::SeeReports)?;
        let filter = Filter::new(actor, catalog, &Query::default())?;
        let sets = self.facet_sets().await?;
        Ok(sets.crossed(&sets.matching(filter.facet_groups()), rows, columns))
    }

    /// Each account's saves in the form and the API, week by week. Imports and batches do not
    /// count.
    pub async fn throughput(&self, actor: &Actor) -> Result<Vec<WeeklyWork>> {
        actor.require(Action::SeeReports)?;
        let admitting = actor.admitting_facets();
        let work = sqlx::query_as!(
            WeeklyWork,
            r#"SELECT date_trunc('week', at AT TIME ZONE 'UTC')::date AS "monday!", account_id,
                      accounts.name AS account, count(DISTINCT record_id) AS "records!"
               FROM revisions
               JOIN records ON records.id = record_id
               JOIN accounts ON accounts.id = account_id
               WHERE origin IN ('form', 'api') AND at >= $1::date::timestamp AT TIME ZONE 'UTC'
                 AND NOT removed AND ($2::text[] IS NULL OR facets && $2)
               GROUP BY 1, 2, 3 ORDER BY 1, 3"#,
            first_monday(),
            admitting.as_deref()
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(work)
    }

    /// How many records have waited for review for each of [`AGES`].
    pub async fn queue_ages(&self, actor: &Actor) -> Result<[i64; AGES.len()]> {
        actor.require(Action::SeeReports)?;
        let admitting = actor.admitting_facets();
        let rows = sqlx::query!(
            r#"SELECT width_bucket(
                          floor(extract(epoch FROM now() - status_at) / 86400)::int, $1::int[]
                      ) AS "bucket!",
                      count(*) AS "records!"
               FROM records WHERE status = 'review' AND ($2::text[] IS NULL OR facets && $2)
               GROUP BY 1"#,
            &AGES,
            admitting.as_deref()
        );
        let mut ages = [0; AGES.len()];
        for row in rows.fetch_all(&self.pool).await? {
            ages[(row.bucket.max(1) - 1) as usize] += row.records;
        }
        Ok(ages)
    }

    /// For one profile, the records of each collection that fill each field.
    pub async fn fullness(&self, actor: &Actor, profile: &str) -> Result<CrossTable> {
        actor.require(Action::SeeReports)?;
        self.fold_values().await?;
        let scopes = self.facet_sets().await?.scopes_of(actor);
        let rows = sqlx::query!(
            r#"SELECT scope, split_part(value, '/', 2) AS "field!", records FROM value_counts
               WHERE pool = $1 AND scope = ANY ($2) AND split_part(value, '/', 1) = $3"#,
            FILLED_POOL,
            &scopes,
            profile
        )
        .fetch_all(&self.pool)
        .await?;
        let sets = self.facet_sets().await?;
        let mut filled = CrossTable::new();
        for row in rows {
            let facets = sets.scopes.get(&row.scope).into_iter().flatten();
            for facet in facets {
                if let Some((facet::COLLECTION, collection)) = facet.split_once(':') {
                    let cell = (collection.to_owned(), row.field.clone());
                    *filled.entry(cell).or_default() += i64::from(row.records);
                }
            }
        }
        Ok(filled)
    }
}
