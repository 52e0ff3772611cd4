//! Finding records, with exact counts for every filter, and all else that is drawn from many
//! records at once: suggestions, duplicates, the quality tools, reports and exports.

mod across;
mod compound;
mod condition;
mod duplicates;
mod export;
mod filter;
mod page;
mod problems;
pub mod quality;
mod query;
pub mod report;
mod spelling;
pub mod suggest;
mod text;

use sqlx::{PgConnection, QueryBuilder};

pub use across::AcrossRecords;
pub use compound::Compound;
pub use duplicates::Duplicate;
pub(crate) use duplicates::count_alike;
pub use export::Export;
pub(crate) use filter::Filter;
use page::PageOrder;
pub use page::{Hit, Paging};
pub use problems::ProblemSample;
pub use query::{Query, Sort, users_of};
pub use spelling::Misspelling;
// Release 1's name.
pub use SearchResults as Results;

use crate::{Actor, Catalog, Result, Store, facet};

/// One page of a search, with counts over all of its pages.
#[derive(Debug, Default)]
pub struct SearchResults {
    pub total: i64,
    pub counts: facet::Counts,
    pub hits: Vec<Hit>,
    /// For [`Paging::after`], unless this is the last page.
    pub next: Option<String>,
    /// For [`Paging::before`], unless this is the first.
    pub previous: Option<String>,
}

impl Store {
    /// Records outside the account's limits are in neither the hits nor the counts.
    pub async fn search(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
        paging: Paging<'_>,
    ) -> Result<SearchResults> {
        let filter = Filter::new(actor, catalog, query)?;
        let order = PageOrder::new(query.sort(), paging)?;
        let mut results = self.count_and_fetch(&filter, &order).await?;

        let hits = &mut results.hits;
        let has_more = hits.len() > paging.size;
        hits.truncate(paging.size);
        let is_backward = paging.before.is_some();
        if is_backward {
            hits.reverse();
        }
        let has_next = is_backward || has_more;
        let has_previous = if is_backward {
            has_more
        } else {
            paging.after.is_some()
        };
        results.next = hits.last().filter(|_| has_next).map(Hit::cursor);
        results.previous = hits.first().filter(|_| has_previous).map(Hit::cursor);
        Ok(results)
    }

    /// The hits are a page and one line more, in the direction of travel.
    async fn count_and_fetch(&self, filter: &Filter, order: &PageOrder) -> Result<SearchResults> {
        if !filter.has_words() {
            let (total, counts) = self.tally(filter).await?;
            let hits = self.page(filter, order, Some(total)).await?;
            return Ok(SearchResults {
                total,
                counts,
                hits,
                ..SearchResults::default()
            });
        }
        if let Some(hits) = self.walk(filter, order, None).await? {
            let (total, counts) = self.tally(filter).await?;
            return Ok(SearchResults {
                total,
                counts,
                hits,
                ..SearchResults::default()
            });
        }
        // The words are rare, so counting and gathering are each quickest on one core.
        let counting = async { count_by_set(&mut *self.pool.acquire().await?, filter).await };
        let (found, hits) = tokio::try_join!(counting, self.gather_page(filter, order))?;
        let (total, counts) = self.tally_found(found).await?;
        Ok(SearchResults {
            total,
            counts,
            hits,
            ..SearchResults::default()
        })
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
        let order = PageOrder::new(query.sort(), paging)?;
        let mut total = None;
        if filter.is_only_facets() {
            total = Some(self.total(&filter).await?);
        }
        let mut hits = self.page(&filter, &order, total).await?;
        hits.truncate(paging.size);
        Ok(hits)
    }

    async fn total(&self, filter: &Filter) -> Result<i64> {
        let (total, _) = self.tally(filter).await?;
        Ok(total)
    }

    async fn tally(&self, filter: &Filter) -> Result<(i64, facet::Counts)> {
        if filter.is_only_facets() {
            let sets = self.facet_sets().await?;
            return Ok(sets.tally(&sets.matching(filter.facet_groups())));
        }
        let found = count_by_set(&mut *self.begin_scan().await?, filter).await?;
        self.tally_found(found).await
    }

    async fn tally_found(&self, (ids, records): MatchesBySet) -> Result<(i64, facet::Counts)> {
        let sets = self.facet_sets().await?;
        Ok(sets.tally(&sets.found(ids.into_iter().zip(records))))
    }
}

/// Sets of facets, and how many matches each has. Two arrays travel quicker than as many rows.
type MatchesBySet = (Vec<i64>, Vec<i64>);

async fn count_by_set(connection: &mut PgConnection, filter: &Filter) -> Result<MatchesBySet> {
    let mut sql = QueryBuilder::new(
        "SELECT coalesce(array_agg(facet_set), '{}'), coalesce(array_agg(records), '{}')
         FROM (SELECT facet_set, count(*) AS records FROM records WHERE ",
    );
    filter.push(&mut sql);
    sql.push(" GROUP BY facet_set) AS found");
    Ok(sql
        .build_query_as()
        .persistent(false)
        .fetch_one(connection)
        .await?)
}
