//! The figures behind the supervisors' reports, within the account's limits.

use std::collections::BTreeMap;

use chrono::{Datelike, Duration, NaiveDate, Utc};

use crate::search::{Filter, Query};
use crate::{Action, Actor, Catalog, Result, Store, facet, index};

pub const WEEKS: i64 = 12;
/// The ages by which the review queue is grouped, in days: each from its own to the next.
pub const AGES: [i32; 6] = [0, 1, 3, 7, 14, 30];

/// The records that one account saved by hand in one week.
#[derive(Clone, Debug)]
pub struct Work {
    pub monday: NaiveDate,
    pub account_id: i64,
    pub account: String,
    pub records: i64,
}

/// Numbers of records by row and column.
pub type Crossed = BTreeMap<(String, String), i64>;

pub fn first_monday() -> NaiveDate {
    let today = Utc::now().date_naive();
    today
        - Duration::days(today.weekday().num_days_from_monday().into())
        - Duration::weeks(WEEKS - 1)
}

impl Store {
    /// Records by two kinds of facet, such as collection and status.
    pub async fn crossed(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        rows: &str,
        columns: &str,
    ) -> Result<Crossed> {
        actor.require(Action::SeeReports)?;
        let filter = Filter::new(actor, catalog, &Query::default())?;
        let sets = self.facet_sets().await?;
        Ok(sets.crossed(&sets.matching(filter.facet_groups()), rows, columns))
    }

    pub async fn throughput(&self, actor: &Actor) -> Result<Vec<Work>> {
        actor.require(Action::SeeReports)?;
        let admitting = actor.admitting_facets();
        let work = sqlx::query_as!(
            Work,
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
        );
        Ok(work.fetch_all(&self.pool).await?)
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
    pub async fn fullness(&self, actor: &Actor, profile: &str) -> Result<Crossed> {
        actor.require(Action::SeeReports)?;
        self.fold_values().await?;
        let scopes = self.facet_sets().await?.scopes_of(actor);
        let rows = sqlx::query!(
            r#"SELECT scope, split_part(value, '/', 2) AS "field!", records FROM value_counts
               WHERE pool = $1 AND scope = ANY ($2) AND split_part(value, '/', 1) = $3"#,
            index::FILLED_POOL,
            &scopes,
            profile
        );
        let (rows, sets, mut filled) =
            (rows.fetch_all(&self.pool).await?, self.facet_sets().await?, Crossed::new());
        for row in rows {
            let facets = sets.scopes.get(&row.scope).into_iter().flatten();
            for (_, collection) in facets
                .filter_map(|facet| facet.split_once(':'))
                .filter(|(kind, _)| *kind == facet::COLLECTION)
            {
                *filled.entry((collection.to_owned(), row.field.clone())).or_default() +=
                    i64::from(row.records);
            }
        }
        Ok(filled)
    }
}
