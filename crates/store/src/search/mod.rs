//! Finding records, with exact counts for every filter.

mod condition;
mod filter;
mod page;
mod query;
mod text;

use sqlx::{PgConnection, QueryBuilder};

pub(crate) use filter::Filter;
use page::Course;
pub use page::{Hit, Paging};
pub use query::{Query, Sort};

use crate::{Actor, Catalog, Result, Store, facet};

#[derive(Debug, Default)]
pub struct Results {
    pub total: i64,
    pub counts: facet::Counts,
    pub hits: Vec<Hit>,
    pub next: Option<String>,
    pub previous: Option<String>,
}

impl Store {
    pub async fn search(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
        paging: Paging<'_>,
    ) -> Result<Results> {
        let filter = Filter::new(actor, catalog, query)?;
        let course = Course::new(query.sort(), paging)?;
        let ((total, counts), mut hits) = if !filter.has_words() {
            let (total, counts) = self.tally(&filter).await?;
            ((total, counts), self.page(&filter, &course, Some(total)).await?)
        } else if let Some(hits) = self.walk(&filter, &course, None).await? {
            (self.tally(&filter).await?, hits)
        } else {
            // The words are rare, so counting and gathering are each quickest on one core.
            let counting = async { count_by_set(&mut *self.pool.acquire().await?, &filter).await };
            let (found, hits) = tokio::try_join!(counting, self.gather_page(&filter, &course))?;
            (self.tally_found(found).await?, hits)
        };
        let has_more = hits.len() > paging.size;
        hits.truncate(paging.size);
        let is_backward = paging.before.is_some();
        if is_backward {
            hits.reverse();
        }
        let next = hits.last().filter(|_| has_more || is_backward).map(Hit::cursor);
        let previous = hits
            .first()
            .filter(|_| if is_backward { has_more } else { paging.after.is_some() })
            .map(Hit::cursor);
        Ok(Results { total, counts, hits, next, previous })
    }

    /// How many records match, and how many of them have each facet.
    pub async fn count(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
    ) -> Result<(i64, facet::Counts)> {
        self.tally(&Filter::new(actor, catalog, query)?).await
    }

    /// The first matches, without counting the rest.
    pub async fn find(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
        paging: Paging<'_>,
    ) -> Result<Vec<Hit>> {
        let filter = Filter::new(actor, catalog, query)?;
        let total = if filter.is_only_facets() { Some(self.tally(&filter).await?.0) } else { None };
        let mut hits = self.page(&filter, &Course::new(query.sort(), paging)?, total).await?;
        hits.truncate(paging.size);
        Ok(hits)
    }

    pub(crate) async fn tally(&self, filter: &Filter) -> Result<(i64, facet::Counts)> {
        if filter.is_only_facets() {
            let sets = self.facet_sets().await?;
            return Ok(sets.tally(&sets.matching(filter.facet_groups())));
        }
        let found = count_by_set(&mut *self.begin_scan().await?, filter).await?;
        self.tally_found(found).await
    }

    async fn tally_found(&self, (ids, records): Found) -> Result<(i64, facet::Counts)> {
        let sets = self.facet_sets().await?;
        Ok(sets.tally(&sets.found(ids.into_iter().zip(records))))
    }
}

/// Sets of facets, and how many matches each has. Two arrays travel quicker than as many rows.
type Found = (Vec<i64>, Vec<i64>);

async fn count_by_set(connection: &mut PgConnection, filter: &Filter) -> Result<Found> {
    let mut sql = QueryBuilder::new(
        "SELECT coalesce(array_agg(facet_set), '{}'), coalesce(array_agg(records), '{}')
         FROM (SELECT facet_set, count(*) AS records FROM records WHERE ",
    );
    filter.push(&mut sql);
    sql.push(" GROUP BY facet_set) AS found");
    Ok(sql.build_query_as().persistent(false).fetch_one(connection).await?)
}
