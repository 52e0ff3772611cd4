//! Finding records, with exact counts for every filter.

mod filter;
mod query;
mod text;

use catchword_rules::Status;
use chrono::{DateTime, Utc};
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

pub(crate) use filter::Filter;
pub use query::{Query, Sort};

use crate::{Actor, Catalog, Error, Result, Store, facet, record};

/// Up to this many matches are fetched and sorted. For more, walking a sorted index is quicker.
const FEW: i64 = 8_000;
/// How many records are tried in order, in case the words searched for are common ones.
const TRIED: usize = 400;

/// How the records of a page are found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// Find every match, then sort.
    Gather,
    /// Follow the sort's index until the page is full.
    Walk,
    /// Follow it for a short way only, so the page may come out short.
    Try,
}

impl Way {
    fn for_total(total: i64) -> Self {
        if total <= FEW { Self::Gather } else { Self::Walk }
    }
}

/// A record's line in a list.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct Hit {
    pub id: Uuid,
    pub ark: String,
    pub title: String,
    pub date: String,
    status: String,
    pub completeness: f64,
    pub errors: i32,
    pub warnings: i32,
    pub thumbnail: Option<String>,
    facets: Vec<String>,
    pub changed_at: DateTime<Utc>,
    pub status_at: DateTime<Utc>,
    pub changed_by: String,
    key: String,
}

impl Hit {
    pub fn status(&self) -> Status {
        record::status(&self.status)
    }

    pub fn title(&self) -> &str {
        if self.title.is_empty() { "[Untitled]" } else { &self.title }
    }

    pub fn facet<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a str> {
        self.facets.iter().filter_map(move |facet| facet.strip_prefix(kind)?.strip_prefix(':'))
    }

    pub(crate) fn is_seen_by(&self, actor: &Actor) -> bool {
        actor.sees(&self.facets)
    }

    /// Where this line is in its list, to page on from.
    pub fn cursor(&self) -> String {
        format!("{}{}", self.id.simple(), hex::encode(&self.key))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Paging<'a> {
    pub size: usize,
    pub after: Option<&'a str>,
    pub before: Option<&'a str>,
}

impl Paging<'_> {
    pub fn first(size: usize) -> Self {
        Self { size, after: None, before: None }
    }
}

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
        let ((total, counts), mut hits) = if filter.has_words() {
            tokio::try_join!(
                self.tally(&filter),
                self.page_of_words(&filter, query.sort(), paging)
            )?
        } else {
            let tally = self.tally(&filter).await?;
            let hits = if tally.0 == 0 {
                Vec::new()
            } else {
                self.page(&filter, query.sort(), paging, Way::for_total(tally.0)).await?
            };
            (tally, hits)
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
        let way = match filter.is_only_facets() {
            true => Way::for_total(self.tally(&filter).await?.0),
            false => Way::Gather,
        };
        let mut hits = self.page(&filter, query.sort(), paging, way).await?;
        hits.truncate(paging.size);
        Ok(hits)
    }

    pub(crate) async fn tally(&self, filter: &Filter) -> Result<(i64, facet::Counts)> {
        if filter.is_only_facets() {
            let sets = self.facet_sets().await?;
            return Ok(sets.tally(&sets.matching(filter.facet_groups())));
        }
        let mut sql = QueryBuilder::new("SELECT facet_set, count(*) FROM records WHERE ");
        filter.push(&mut sql);
        let found: Vec<(i64, i64)> = sql
            .push(" GROUP BY 1")
            .build_query_as()
            .persistent(false)
            .fetch_all(&self.pool)
            .await?;
        let sets = self.facet_sets().await?;
        Ok(sets.tally(&sets.found(&found)))
    }

    /// The number of matches is not known yet, as it is being counted at the same time.
    async fn page_of_words(
        &self,
        filter: &Filter,
        sort: Sort,
        paging: Paging<'_>,
    ) -> Result<Vec<Hit>> {
        if sort.orders_every_record() {
            let hits = self.page(filter, sort, paging, Way::Try).await?;
            if hits.len() > paging.size {
                return Ok(hits);
            }
        }
        self.page(filter, sort, paging, Way::Gather).await
    }

    /// A page and one line more, in the direction of travel.
    async fn page(
        &self,
        filter: &Filter,
        sort: Sort,
        paging: Paging<'_>,
        way: Way,
    ) -> Result<Vec<Hit>> {
        let (column, sql_type) = sort.column();
        let is_descending = sort.is_descending() != paging.before.is_some();
        let (direction, beyond) = if is_descending { ("DESC", "<") } else { ("ASC", ">") };

        let cursor = paging.before.or(paging.after);
        let cursor = cursor.map(|text| parse_cursor(text).ok_or_else(stale_cursor)).transpose()?;
        let push_cursor = |sql: &mut QueryBuilder<Postgres>, column: &str| {
            if let Some((id, key)) = &cursor {
                sql.push(format!(" WHERE ({column}, id) {beyond} (")).push_bind(key);
                sql.push(format!("::{sql_type}, ")).push_bind(id).push(")");
            }
        };

        let mut sql = QueryBuilder::new(format!(
            "WITH page AS (SELECT * FROM (SELECT id, {column} AS key FROM "
        ));
        if way == Way::Try {
            push_cursor(sql.push("(SELECT * FROM records"), column);
            sql.push(format!(" ORDER BY {column} {direction}, id {direction} LIMIT {TRIED}) AS "));
        }
        filter.push(sql.push("records WHERE "));
        // OFFSET 0 makes the planner find the matches first, and not walk the sort's index.
        sql.push(if way == Way::Gather { " OFFSET 0) AS matches" } else { ") AS matches" });
        push_cursor(&mut sql, "key");
        sql.push(format!(" ORDER BY key {direction}, id {direction} LIMIT {})", paging.size + 1));
        sql.push(format!(
            " SELECT id, ark, title, date, status, completeness, errors, warnings, thumbnail,
                 facets,
                    changed_at, status_at, key::text,
                    (SELECT name FROM accounts WHERE accounts.id = changed_by) AS changed_by
             FROM page JOIN records USING (id) ORDER BY page.key {direction}, id {direction}"
        ));
        sql.build_query_as().persistent(false).fetch_all(&self.pool).await.map_err(|error| {
            match Error::from(error) {
                // The key is not of the sort's type: the link was made for another order.
                error if error.sql_state().is_some_and(|state| state.starts_with("22")) => {
                    stale_cursor()
                }
                error => error,
            }
        })
    }
}

fn parse_cursor(cursor: &str) -> Option<(Uuid, String)> {
    let (id, key) = cursor.split_at_checked(32)?;
    Some((id.parse().ok()?, String::from_utf8(hex::decode(key).ok()?).ok()?))
}

fn stale_cursor() -> Error {
    Error::invalid("That page does not belong to this list. Start again from its first page.")
}
