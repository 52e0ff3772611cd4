//! Fetching one page of a search, in any order, from any place in the list.

use catchword_rules::Status;
use chrono::{DateTime, Utc};
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

use super::{Filter, Sort};
use crate::model::{shown_title, stored_status};
use crate::{Error, Result, Store};

/// Up to this many matches are simply fetched and sorted.
const FEW: i64 = 8_000;
/// How far a list is followed when the number of matches is not known. Only common words fill a
/// page by then.
const BLIND_WALK: i64 = 250;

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
    /// As it is now.
    pub fn status(&self) -> Status {
        stored_status(&self.status)
    }

    /// `[Untitled]` if it has none.
    pub fn title(&self) -> &str {
        shown_title(&self.title)
    }

    /// The record's values for one kind of [`crate::facet`].
    pub fn facet<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a str> {
        self.facets
            .iter()
            .filter_map(move |facet| facet.strip_prefix(kind)?.strip_prefix(':'))
    }

    /// Where this line is in its list, to page on from.
    pub fn cursor(&self) -> String {
        format!("{}{}", self.id.simple(), hex::encode(&self.key))
    }
}

/// Which page is wanted. `after` and `before` take a [`Hit::cursor`], and `before` wins.
#[derive(Clone, Copy, Debug)]
pub struct Paging<'a> {
    pub size: usize,
    pub after: Option<&'a str>,
    pub before: Option<&'a str>,
}

impl Paging<'_> {
    /// The start of a list.
    pub fn first(size: usize) -> Self {
        Self {
            size,
            after: None,
            before: None,
        }
    }
}

/// An order of records, from a place in it, in the direction of travel.
pub(super) struct PageOrder {
    sort: Sort,
    size: usize,
    column: &'static str,
    sql_type: &'static str,
    is_descending: bool,
    start: Option<(Uuid, String)>,
}

impl PageOrder {
    pub(super) fn new(sort: Sort, paging: Paging<'_>) -> Result<Self> {
        let (column, sql_type) = sort.column();
        let cursor = paging.before.or(paging.after);
        Ok(Self {
            sort,
            size: paging.size,
            column,
            sql_type,
            is_descending: sort.is_descending() != paging.before.is_some(),
            start: cursor
                .map(|text| parse_cursor(text).ok_or_else(stale_cursor))
                .transpose()?,
        })
    }

    fn order_by(&self, key: &str) -> String {
        let direction = if self.is_descending { "DESC" } else { "ASC" };
        format!(" ORDER BY {key} {direction}, id {direction}")
    }

    /// The clauses that take rows from the start on, given the name of their sort key.
    fn push(&self, sql: &mut QueryBuilder<Postgres>, key: &str) {
        if let Some((id, start)) = &self.start {
            let beyond = if self.is_descending { "<" } else { ">" };
            sql.push(format!(" WHERE ({key}, id) {beyond} ("))
                .push_bind(start);
            sql.push(format!("::{}, ", self.sql_type))
                .push_bind(id)
                .push(")");
        }
        sql.push(self.order_by(key));
    }
}

/// Each of these gives a page and one line more, in the direction of travel.
impl Store {
    /// Where matches are many, following the sort's index finds a page of them soonest. But they
    /// may all lie at its far end, as a collection loaded long ago does. So the walk is given up
    /// once it has cost a part of what gathering them all would.
    pub(super) async fn page(
        &self,
        filter: &Filter,
        order: &PageOrder,
        total: Option<i64>,
    ) -> Result<Vec<Hit>> {
        match self.walk(filter, order, total).await? {
            Some(hits) => Ok(hits),
            None => self.gather_page(filter, order).await,
        }
    }

    /// The page, if it is near enough along the sort's index.
    pub(super) async fn walk(
        &self,
        filter: &Filter,
        order: &PageOrder,
        total: Option<i64>,
    ) -> Result<Option<Vec<Hit>>> {
        let length = match total {
            Some(0) => return Ok(Some(Vec::new())),
            _ if !order.sort.orders_every_record() => return Ok(None),
            Some(..=FEW) => return Ok(None),
            Some(total) => FEW.max(total / 4),
            None => BLIND_WALK,
        };
        let hits = self.hits(filter, order, Some(length)).await?;
        let is_whole = hits.len() > order.size || self.ends_within(order, length).await?;
        Ok(is_whole.then_some(hits))
    }

    /// The page, by finding every match and sorting them.
    pub(super) async fn gather_page(&self, filter: &Filter, order: &PageOrder) -> Result<Vec<Hit>> {
        self.hits(filter, order, None).await
    }

    /// From among the next `walk` records, or else from among all.
    async fn hits(
        &self,
        filter: &Filter,
        order: &PageOrder,
        walk: Option<i64>,
    ) -> Result<Vec<Hit>> {
        let mut sql = QueryBuilder::new("WITH page AS (SELECT * FROM (");
        sql.push(format!("SELECT id, {} AS key FROM ", order.column));
        if let Some(walk) = walk {
            sql.push("(SELECT * FROM records");
            order.push(&mut sql, order.column);
            sql.push(format!(" LIMIT {walk}) AS records WHERE "));
            filter.push(&mut sql);
        } else {
            sql.push("records WHERE ");
            filter.push(&mut sql);
            // This makes the planner find the matches first, and not walk the sort's index.
            sql.push(" OFFSET 0");
        }
        sql.push(") AS matches");
        order.push(&mut sql, "key");
        sql.push(format!(" LIMIT {})", order.size + 1));
        sql.push(
            " SELECT id, ark, title, date, status, completeness, errors, warnings, thumbnail,
                     facets, changed_at, status_at, key::text,
                     (SELECT name FROM accounts WHERE accounts.id = changed_by) AS changed_by
              FROM page JOIN records USING (id)",
        );
        sql.push(order.order_by("page.key"));
        let hits = sql
            .build_query_as()
            .persistent(false)
            .fetch_all(&self.pool)
            .await;
        hits.map_err(|error| match Error::from(error) {
            // The key is not of the sort's type: the link was made for another order.
            error if error.is_bad_value() && order.start.is_some() => stale_cursor(),
            error => error,
        })
    }

    /// Whether no more than `walk` records are left, so that a short page is the last one.
    async fn ends_within(&self, order: &PageOrder, walk: i64) -> Result<bool> {
        let mut sql = QueryBuilder::new("SELECT FROM records");
        order.push(&mut sql, order.column);
        sql.push(format!(" OFFSET {walk} LIMIT 1"));
        Ok(sql
            .build()
            .persistent(false)
            .fetch_optional(&self.pool)
            .await?
            .is_none())
    }
}

fn parse_cursor(cursor: &str) -> Option<(Uuid, String)> {
    let (id, key) = cursor.split_at_checked(32)?;
    let id = id.parse().ok()?;
    let key = String::from_utf8(hex::decode(key).ok()?).ok()?;
    Some((id, key))
}

fn stale_cursor() -> Error {
    Error::invalid("That page does not belong to this list. Start again from its first page.")
}
