//! The list of records, with its search and filters. The address holds all of its state.

pub mod labels;
mod trail;

use askama::Template;
use axum::http::StatusCode;
use catchword_rules::text::fold;
use catchword_store::desk::SavedSearch;
use catchword_store::search::{Hit, Paging, Query, Results, Sort};
use catchword_store::{Catalog, Error, facet};

use self::labels::Labels;
pub use self::trail::Trail;
use crate::page::{Choice, Link, Page, back, render, with_status};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, show};

const PAGE: usize = 50;
/// A filter shows this many values. The rest are on a page of their own.
const SHOWN_VALUES: usize = 6;
const VIEWS: [(&str, &str); 3] = [("list", "List"), ("grid", "Grid"), ("brief", "Brief")];

pub fn link(query: &Query) -> String {
    format!("/records?{query}")
}

struct FilterValue {
    label: String,
    records: i64,
    is_on: bool,
    /// The search with this value turned the other way.
    toggled: Query,
}

struct Filter {
    kind: &'static str,
    heading: String,
    values: Vec<FilterValue>,
    more: usize,
}

impl Filter {
    fn new(
        kind: &'static str,
        counts: &facet::Counts,
        query: &Query,
        labels: &Labels,
        most: usize,
    ) -> Self {
        let all = counts.get(kind).map_or(&[][..], Vec::as_slice);
        let is_on = |value: &str| query.all(kind).any(|own| own == value);
        let shown =
            all.iter().enumerate().filter(|(rank, (value, _))| *rank < most || is_on(value));
        let value = |(value, records): &(String, i64)| FilterValue {
            label: labels.value(kind, value),
            records: *records,
            is_on: is_on(value),
            toggled: if is_on(value) {
                query.without_value(kind, value)
            } else {
                query.clone().and(kind, value)
            },
        };
        let values: Vec<_> = shown.map(|(_, counted)| value(counted)).collect();
        Self { kind, heading: labels::heading(kind), more: all.len() - values.len(), values }
    }

    fn is_narrowing(&self) -> bool {
        self.values.iter().any(|value| value.is_on)
    }
}

#[derive(Template)]
#[template(path = "dashboard/page.html")]
struct Dashboard<'a> {
    page: &'a Page,
    query: &'a Query,
    view: &'a str,
    results: Results,
    labels: &'a Labels<'a>,
    filters: Vec<Filter>,
    conditions: Vec<Link>,
    fields: Vec<Choice>,
    saved: Vec<SavedSearch>,
}

impl Dashboard<'_> {
    /// Another search, in the view that is being used.
    fn link(&self, query: impl std::fmt::Display) -> String {
        let view =
            if self.view == VIEWS[0].0 { String::new() } else { format!("&view={}", self.view) };
        format!("/records?{query}{view}")
    }

    fn views(&self) -> Vec<Choice> {
        Choice::among(VIEWS, self.view)
    }

    fn orders(&self) -> Vec<Choice> {
        Choice::among(Sort::ALL, self.query.sort().0)
    }

    fn periods(&self, key: &str) -> Vec<Choice> {
        let periods = [
            ("", "Any time"),
            ("1", "In the last day"),
            ("7", "In the last week"),
            ("30", "In the last 30 days"),
            ("365", "In the last year"),
        ];
        Choice::among(periods, self.asked(key))
    }

    fn asked(&self, key: &str) -> &str {
        self.query.get(key).unwrap_or_default()
    }

    /// The parameters that a form must carry along, as it has no control for them.
    fn carried(&self, own: &str) -> Vec<(&str, &str)> {
        let others = self.query.pairs().filter(|(key, _)| own.split(' ').all(|name| name != *key));
        others.chain(Some(("view", self.view)).filter(|_| self.view != VIEWS[0].0)).collect()
    }

    fn open(&self, hit: &Hit, page: &str) -> String {
        Trail::to(self.query, hit).link(hit.id, page)
    }

    fn context(&self, hit: &Hit) -> String {
        let labels = [facet::TYPE, facet::COLLECTION]
            .into_iter()
            .flat_map(|kind| hit.facet(kind).map(move |value| self.labels.value(kind, value)));
        labels.collect::<Vec<_>>().join(" · ")
    }
}

/// Each field name of any profile once, with its label.
pub fn field_choices(
    catalog: &Catalog,
    chosen: &str,
    admits: impl Fn(&catchword_rules::Field) -> bool,
) -> Vec<Choice> {
    let mut fields = indexmap::IndexMap::new();
    for (rank, profile) in catalog.profiles().enumerate() {
        for field in profile.fields.iter().filter(|field| admits(field)) {
            let origin = if rank == 0 { String::new() } else { format!(" ({})", profile.label) };
            fields.entry(&field.name).or_insert_with(|| format!("{}{origin}", field.label));
        }
    }
    Choice::among(fields, chosen)
}

pub async fn show(mut session: Session, asked: Posted) -> Result {
    let (query, mut status) = (asked.search(), StatusCode::OK);
    let paging = Paging { size: PAGE, after: asked.get("after"), before: asked.get("before") };
    let results = match session.store.search(&session.actor, &session.catalog, &query, paging).await
    {
        Err(Error::Invalid(cause)) => {
            (session.page.error, status) = (Some(cause), StatusCode::UNPROCESSABLE_ENTITY);
            Results::default()
        }
        results => results?,
    };
    let labels = Labels::new(&session).await?;
    let filters = facet::KINDS
        .into_iter()
        .map(|kind| Filter::new(kind, &results.counts, &query, &labels, SHOWN_VALUES));
    let dashboard = Dashboard {
        page: &session.page,
        query: &query,
        view: VIEWS.into_iter().find(|(code, _)| *code == asked.text("view")).unwrap_or(VIEWS[0]).0,
        filters: filters.filter(|filter| !filter.values.is_empty()).collect(),
        conditions: labels.conditions(&query),
        fields: field_choices(&session.catalog, asked.text("in"), |field| field.searchable),
        saved: session.store.saved_searches(&session.actor).await?,
        labels: &labels,
        results,
    };
    with_status(status, render(&dashboard))
}

#[derive(Template)]
#[template(path = "dashboard/filter.html")]
struct FilterPage<'a> {
    page: &'a Page,
    query: &'a Query,
    filter: Filter,
    typed: &'a str,
}

/// All of one filter's values. Those beside the ones already chosen can be added.
pub async fn filter(session: Session, Path(kind): Path<String>, asked: Posted) -> Result {
    let kind = facet::KINDS
        .into_iter()
        .find(|own| *own == kind)
        .ok_or_else(|| Problem::not_found("filter"))?;
    let (query, typed) = (asked.search(), asked.text("find"));
    let (_, counts) =
        session.store.count(&session.actor, &session.catalog, &query.without(&[kind])).await?;
    let mut filter = Filter::new(kind, &counts, &query, &Labels::new(&session).await?, usize::MAX);
    filter.values.retain(|value| fold(&value.label).contains(&fold(typed)));
    render(&FilterPage { page: &session.page, query: &query, filter, typed })
}

pub async fn change_saved(session: Session, posted: Posted) -> Result {
    if let Some(name) = posted.get("forget") {
        session.store.forget_search(&session.actor, name).await?;
        return back(&posted, format!("The search “{name}” was deleted."));
    }
    session.store.save_search(&session.actor, posted.text("name"), &posted.selection()).await?;
    back(&posted, "The search was saved. It is on your home page too.")
}
