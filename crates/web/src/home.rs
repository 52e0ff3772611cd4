//! The home page, which shows each role its work, and the help.

use askama::Template;
use catchword_rules::rule::{self, Rule};
use catchword_store::desk::{Draft, FormId, SavedSearch};
use catchword_store::search::{Hit, Paging, Query};
use catchword_store::{Action, Role};

use crate::dashboard::{self, Trail};
use crate::page::{Page, render};
use crate::problem::Result;
use crate::visit::{Session, Visit};
use crate::{assets, show};

/// A list of work: its heading, its search, the page that its records open on, and what to say
/// when it is empty, if it is shown then at all.
type Plan = (&'static str, &'static str, &'static str, Option<&'static str>);

const FOR_REVIEWERS: [Plan; 2] = [
    (
        "Waiting for review",
        "status=review&sort=waiting",
        "/review",
        Some("Nothing is waiting. Submitted records appear here."),
    ),
    (
        "Edited since approval",
        "approval=edited",
        "/review",
        Some("No published record has changed since it was approved."),
    ),
];
const FOR_EVERYONE: [Plan; 4] = [
    ("Returned to you", "status=returned&editor=me", "/edit", None),
    (
        "Assigned to you",
        "assignee=me&status=draft&status=returned",
        "/edit",
        Some("Nothing is assigned to you. Find work under Records."),
    ),
    (
        "Your drafts",
        "status=draft&editor=me",
        "/edit",
        Some("You have no drafts. Choose New record to start one."),
    ),
    ("Yours, waiting for review", "status=review&editor=me", "", None),
];

struct Pile {
    heading: &'static str,
    query: Query,
    opens: &'static str,
    when_empty: &'static str,
    total: i64,
    hits: Vec<Hit>,
}

impl Pile {
    fn open(&self, hit: &Hit) -> String {
        Trail::to(&self.query, hit).link(hit.id, self.opens)
    }
}

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    page: &'a Page,
    piles: Vec<Pile>,
    drafts: Vec<(FormId, Draft)>,
    saved: Vec<SavedSearch>,
    total: i64,
    proposals: usize,
    damaged: usize,
    has_collections: bool,
}

pub async fn show(session: Session) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let is_reviewer = actor.may(Action::Review);
    let mut piles = Vec::new();
    for (heading, query, opens, when_empty) in
        FOR_REVIEWERS.into_iter().filter(|_| is_reviewer).chain(FOR_EVERYONE)
    {
        let query = Query::parse(query);
        let found = store.search(actor, catalog, &query, Paging::first(5)).await?;
        if found.total > 0 || when_empty.is_some() {
            let when_empty = when_empty.unwrap_or_default();
            piles.push(Pile {
                heading,
                query,
                opens,
                when_empty,
                total: found.total,
                hits: found.hits,
            });
        }
    }
    render(&Home {
        page,
        piles,
        drafts: store.form_drafts(actor, None).await?,
        saved: store.saved_searches(actor).await?,
        total: store.count(actor, catalog, &Query::default()).await?.0,
        proposals: if actor.role == Role::Admin { catalog.proposals.len() } else { 0 },
        damaged: if is_reviewer { store.damaged_files(actor).await?.len() } else { 0 },
        has_collections: catalog.term_count("collections") > 0,
    })
}

#[derive(Template)]
#[template(path = "rules.html")]
struct Rules<'a> {
    page: &'a Page,
    rules: &'static [&'static Rule],
}

impl Rules<'_> {
    fn uses(rule: &Rule) -> String {
        let uses = rule
            .uses()
            .map(|(profile, severity)| format!("{} in {}", severity.code(), profile.label));
        catchword_rules::text::capitalized(&uses.collect::<Vec<_>>().join(", "))
    }

    fn example(outline: &str) -> String {
        outline.lines().map(str::trim).collect::<Vec<_>>().join("\n")
    }
}

pub async fn rules(visit: Visit) -> Result {
    render(&Rules { page: &visit.page, rules: rule::ALL })
}
