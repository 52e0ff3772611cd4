//! The home page, which shows each role its work, and the help.

use askama::Template;
use catchword_rules::rule::{self, Rule};
use catchword_store::desk::{Draft, FormId, SavedSearch};
use catchword_store::search::{Hit, Paging, Query};
use catchword_store::{Action, Role};

use crate::http::{Page, Result, Session, Visit, render};
use crate::view::{ListPosition, records_link};
use crate::{assets, show};

/// A kind of work that the page lists.
struct WorkKind {
    heading: &'static str,
    search: &'static str,
    /// The page of a record that its line leads to.
    opens: &'static str,
    /// Without this, an empty list is not shown at all.
    when_empty: Option<&'static str>,
}

const FOR_REVIEWERS: [WorkKind; 2] = [
    WorkKind {
        heading: "Waiting for review",
        search: "status=review&sort=waiting",
        opens: "/review",
        when_empty: Some("Nothing is waiting. Submitted records appear here."),
    },
    WorkKind {
        heading: "Edited since approval",
        search: "approval=edited",
        opens: "/review",
        when_empty: Some("No published record has changed since it was approved."),
    },
];

const FOR_EVERYONE: [WorkKind; 4] = [
    WorkKind {
        heading: "Returned to you",
        search: "status=returned&editor=me",
        opens: "/edit",
        when_empty: None,
    },
    WorkKind {
        heading: "Assigned to you",
        search: "assignee=me&status=draft&status=returned",
        opens: "/edit",
        when_empty: Some("Nothing is assigned to you. Find work under Records."),
    },
    WorkKind {
        heading: "Your drafts",
        search: "status=draft&editor=me",
        opens: "/edit",
        when_empty: Some("You have no drafts. Choose New record to start one."),
    },
    WorkKind {
        heading: "Yours, waiting for review",
        search: "status=review&editor=me",
        opens: "",
        when_empty: None,
    },
];

struct WorkList {
    heading: &'static str,
    query: Query,
    opens: &'static str,
    when_empty: &'static str,
    total: i64,
    hits: Vec<Hit>,
}

impl WorkList {
    fn open(&self, hit: &Hit) -> String {
        ListPosition::to(&self.query, hit).link(hit.id, self.opens)
    }
}

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    page: &'a Page,
    lists: Vec<WorkList>,
    drafts: Vec<(FormId, Draft)>,
    saved: Vec<SavedSearch>,
    total: i64,
    proposals: usize,
    damaged: usize,
    has_collections: bool,
}

pub async fn show(session: Session) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let is_reviewer = actor.may(Action::Review);
    let mut lists = Vec::new();
    for kind in FOR_REVIEWERS
        .into_iter()
        .filter(|_| is_reviewer)
        .chain(FOR_EVERYONE)
    {
        let query = Query::parse(kind.search);
        let found = store
            .search(actor, catalog, &query, Paging::first(5))
            .await?;
        if found.total > 0 || kind.when_empty.is_some() {
            lists.push(WorkList {
                heading: kind.heading,
                query,
                opens: kind.opens,
                when_empty: kind.when_empty.unwrap_or_default(),
                total: found.total,
                hits: found.hits,
            });
        }
    }
    let (total, _) = store.count(actor, catalog, &Query::default()).await?;
    render(&HomePage {
        page,
        lists,
        drafts: store.form_drafts(actor, None).await?,
        saved: store.saved_searches(actor).await?,
        total,
        proposals: if actor.role == Role::Admin {
            catalog.proposals.len()
        } else {
            0
        },
        damaged: if is_reviewer {
            store.damaged_files(actor).await?.len()
        } else {
            0
        },
        has_collections: catalog.term_count("collections") > 0,
    })
}

#[derive(Template)]
#[template(path = "rules.html")]
struct RulesPage<'a> {
    page: &'a Page,
    rules: &'static [&'static Rule],
}

impl RulesPage<'_> {
    fn uses(rule: &Rule) -> String {
        let uses = rule
            .uses()
            .map(|(profile, severity)| format!("{} in {}", severity.code(), profile.label));
        catchword_rules::text::capitalized(&uses.collect::<Vec<_>>().join(", "))
    }

    fn example(outline: &str) -> String {
        outline
            .lines()
            .map(str::trim)
            .collect::<Vec<_>>()
            .join("\n")
    }
}

pub async fn rules(visit: Visit) -> Result {
    render(&RulesPage {
        page: &visit.page,
        rules: rule::ALL,
    })
}
