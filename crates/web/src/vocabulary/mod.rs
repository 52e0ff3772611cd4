//! Vocabularies: pages that anyone may read, and that administrators change.

pub mod download;
pub mod load;
pub mod proposal;
pub mod term;

use askama::Template;
use catchword_rules::Term;
use catchword_rules::vocabulary::{About, NAMES};
use catchword_store::vocabulary::{topic, users_of};

use crate::page::{Page, back, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::{Session, Visit};
use crate::{assets, dashboard, show};

const PAGE: usize = 100;

pub fn link(name: &str) -> String {
    format!("/vocabularies/{}", show::escaped(name))
}

/// The list of the records that use a term.
pub fn users_link(vocabulary: &str, code: &str) -> String {
    dashboard::link(&users_of(vocabulary, code))
}

/// The name authority file can say whom a library describes before anything is published.
fn is_for_staff(about: &About) -> bool {
    about.name == NAMES
}

impl Visit {
    fn vocabularies(&self) -> impl Iterator<Item = &About> {
        let all = self.catalog.vocabularies.iter().map(|vocabulary| &vocabulary.about);
        all.filter(|about| self.page.actor.is_some() || !is_for_staff(about))
    }

    fn vocabulary(&self, name: &str) -> Result<&About> {
        self.vocabularies()
            .find(|about| about.name == name)
            .ok_or_else(|| crate::problem::Problem::not_found("vocabulary"))
    }
}

#[derive(Template)]
#[template(path = "vocabulary/list.html")]
struct ListPage<'a> {
    page: &'a Page,
    vocabularies: Vec<(&'a About, i32)>,
}

pub async fn list(visit: Visit) -> Result {
    let mut vocabularies: Vec<_> =
        visit.vocabularies().map(|about| (about, visit.catalog.term_count(&about.name))).collect();
    vocabularies.sort_by_key(|(about, _)| (!about.per_site, about.label.to_lowercase()));
    render(&ListPage { page: &visit.page, vocabularies })
}

#[derive(Template)]
#[template(path = "vocabulary/page.html")]
struct VocabularyPage<'a> {
    page: &'a Page,
    about: &'a About,
    href: String,
    total: i32,
    typed: &'a str,
    /// Each with its number of records, for those who may know it.
    terms: Vec<(Term, Option<i64>)>,
    start: usize,
    has_more: bool,
}

impl VocabularyPage<'_> {
    fn previous(&self) -> usize {
        self.start.saturating_sub(PAGE)
    }
}

pub async fn show(visit: Visit, Path(name): Path<String>, asked: Posted) -> Result {
    if let Some(name) = name.strip_suffix(".json") {
        return download::one(visit, Path((name.to_owned(), "terms.json".to_owned()))).await;
    }
    let (about, typed) = (visit.vocabulary(&name)?, asked.text("q"));
    let start = asked.parsed::<u32>("start")?.unwrap_or(0) as usize;
    let mut terms = visit
        .store
        .matching_terms(&visit.catalog, &name, typed, start..start + PAGE + 1, true)
        .await?;
    let has_more = terms.len() > PAGE;
    terms.truncate(PAGE);
    // The counts are of the whole site, so an account that sees only part of it gets none.
    let usage = match &visit.page.actor {
        Some(actor) if actor.limits.is_none() => Some(
            visit
                .store
                .term_usage(&name, &terms.iter().map(|term| term.code.as_str()).collect::<Vec<_>>())
                .await?,
        ),
        _ => None,
    };
    let counted = |term: Term| {
        let records = usage.as_ref().map(|usage| usage.get(&term.code).copied().unwrap_or(0));
        (term, records)
    };
    let (terms, total) =
        (terms.into_iter().map(counted).collect(), visit.catalog.term_count(&name));
    render(&VocabularyPage {
        page: &visit.page,
        about,
        href: link(&name),
        total,
        typed,
        terms,
        start,
        has_more,
    })
}

fn described(about: About, posted: &Posted) -> About {
    let (label, description) =
        (posted.text("title").to_owned(), posted.text("description").to_owned());
    About { label, description, closed: posted.has("closed"), ..about }
}

pub async fn create(session: Session, posted: Posted) -> Result {
    let about =
        described(About { name: posted.text("name").to_owned(), ..About::default() }, &posted);
    session.store.create_vocabulary(&session.actor, &about).await?;
    done(link(&about.name), "The vocabulary was created. Add terms, or load a list.")
}

pub async fn change(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let about = catalog.about(&name)?;
    if let Some((code, is_upward)) =
        posted.get("up").map(|code| (code, true)).or(posted.get("down").map(|code| (code, false)))
    {
        store.move_term(actor, &name, code, is_upward).await?;
        return back(&posted, "The term was moved.");
    } else if posted.has("sort") {
        store.sort_terms(actor, &name).await?;
        return back(&posted, "The terms are now in alphabetical order.");
    }
    store.describe_vocabulary(actor, catalog, &described(about.clone(), &posted)).await?;
    back(&posted, "The vocabulary was changed.")
}
