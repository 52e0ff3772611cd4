//! The list of records, with its search and filters. The address holds all of its state.

use askama::Template;
use axum::http::StatusCode;
use catchword_rules::text::fold;
use catchword_store::desk::SavedSearch;
use catchword_store::search::{Hit, Paging, Query, SearchResults, Sort};
use catchword_store::{Error, facet};
use serde::Deserialize;

use crate::http::{
    Back, Choice, Form, Link, Page, Parameters, Path, Problem, Result, Session, render, with_status,
};
use crate::view::labels;
use crate::view::{Labels, ListPosition, Selection, field_choices, records_link};
use crate::{assets, show};

const PAGE: usize = 50;
/// A filter shows this many values. The rest are on a page of their own.
const SHOWN_VALUES: usize = 6;
const USUAL_VIEW: &str = "list";
const VIEWS: [(&str, &str); 3] = [("list", "List"), ("grid", "Grid"), ("brief", "Brief")];

struct FilterValue {
    label: String,
    records: i64,
    is_on: bool,
    /// The search with this value turned the other way.
    toggled: Query,
}

struct FacetFilter {
    kind: &'static str,
    heading: String,
    values: Vec<FilterValue>,
    more: usize,
}

impl FacetFilter {
    fn new(
        kind: &'static str,
        counts: &facet::Counts,
        query: &Query,
        labels: &Labels,
        most: usize,
    ) -> Self {
        let all = counts.get(kind).map_or(&[][..], Vec::as_slice);
        let mut values = Vec::new();
        for (rank, (value, records)) in all.iter().enumerate() {
            let is_on = query.all(kind).any(|own| own == value);
            if rank >= most && !is_on {
                continue;
            }
            let toggled = if is_on {
                query.without_value(kind, value)
            } else {
                query.clone().and(kind, value)
            };
            let label = labels.value(kind, value);
            values.push(FilterValue {
                label,
                records: *records,
                is_on,
                toggled,
            });
        }
        Self {
            kind,
            heading: labels::heading(kind),
            more: all.len() - values.len(),
            values,
        }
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
    results: SearchResults,
    labels: &'a Labels<'a>,
    filters: Vec<FacetFilter>,
    conditions: Vec<Link>,
    fields: Vec<Choice>,
    saved: Vec<SavedSearch>,
}

impl Dashboard<'_> {
    /// Another search, in the view that is being used.
    fn link(&self, query: impl std::fmt::Display) -> String {
        let view = if self.view == USUAL_VIEW {
            String::new()
        } else {
            format!("&view={}", self.view)
        };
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
        let others = self
            .query
            .pairs()
            .filter(|(key, _)| own.split(' ').all(|name| name != *key));
        others
            .chain(Some(("view", self.view)).filter(|_| self.view != USUAL_VIEW))
            .collect()
    }

    fn open(&self, hit: &Hit, page: &str) -> String {
        ListPosition::to(self.query, hit).link(hit.id, page)
    }

    fn context(&self, hit: &Hit) -> String {
        let labels = [facet::TYPE, facet::COLLECTION]
            .into_iter()
            .flat_map(|kind| {
                hit.facet(kind)
                    .map(move |value| self.labels.value(kind, value))
            });
        labels.collect::<Vec<_>>().join(" · ")
    }
}

/// What the address says besides the search.
#[derive(Deserialize)]
struct ListParameters {
    after: Option<String>,
    before: Option<String>,
    view: String,
}

pub async fn show(mut session: Session, parameters: Parameters) -> Result {
    let query = parameters.search();
    let asked: ListParameters = parameters.read()?;
    let paging = Paging {
        size: PAGE,
        after: asked.after.as_deref(),
        before: asked.before.as_deref(),
    };
    let searched = session
        .store
        .search(&session.actor, &session.catalog, &query, paging)
        .await;
    let (status, results) = match searched {
        Ok(results) => (StatusCode::OK, results),
        Err(Error::Invalid(cause)) => {
            session.page.error = Some(cause);
            (StatusCode::UNPROCESSABLE_ENTITY, SearchResults::default())
        }
        Err(error) => return Err(error.into()),
    };

    let labels = Labels::new(&session).await?;
    let filters = facet::KINDS
        .into_iter()
        .map(|kind| FacetFilter::new(kind, &results.counts, &query, &labels, SHOWN_VALUES));
    let is_known_view = VIEWS.iter().any(|(code, _)| *code == asked.view);
    let searched_field = query.get("in").unwrap_or_default().trim();
    let dashboard = Dashboard {
        page: &session.page,
        query: &query,
        view: if is_known_view {
            &asked.view
        } else {
            USUAL_VIEW
        },
        filters: filters.filter(|filter| !filter.values.is_empty()).collect(),
        conditions: labels.conditions(&query),
        fields: field_choices(&session.catalog, searched_field, |field| field.searchable),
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
    filter: FacetFilter,
    typed: &'a str,
}

#[derive(Deserialize)]
struct FilterParameters {
    find: String,
}

/// All of one filter's values. Those beside the ones already chosen can be added.
pub async fn filter(session: Session, Path(kind): Path<String>, parameters: Parameters) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let kind = facet::KINDS.into_iter().find(|own| *own == kind);
    let kind = kind.ok_or_else(|| Problem::not_found("filter"))?;
    let query = parameters.search();
    let FilterParameters { find } = parameters.read()?;

    let (_, counts) = store.count(actor, catalog, &query.without(&[kind])).await?;
    let labels = Labels::new(&session).await?;
    let mut filter = FacetFilter::new(kind, &counts, &query, &labels, usize::MAX);
    filter
        .values
        .retain(|value| fold(&value.label).contains(&fold(&find)));
    render(&FilterPage {
        page,
        query: &query,
        filter,
        typed: &find,
    })
}

#[derive(Deserialize)]
pub struct SavedSearchForm {
    /// A search to delete. Without one, the selection is saved under `name`.
    forget: Option<String>,
    name: String,
    back: Back,
}

pub async fn change_saved(
    session: Session,
    selection: Selection,
    Form(form): Form<SavedSearchForm>,
) -> Result {
    if let Some(name) = &form.forget {
        session.store.forget_search(&session.actor, name).await?;
        return form
            .back
            .saying(format!("The search “{name}” was deleted."));
    }
    session
        .store
        .save_search(&session.actor, &form.name, &selection.query())
        .await?;
    form.back
        .saying("The search was saved. It is on your home page too.")
}
