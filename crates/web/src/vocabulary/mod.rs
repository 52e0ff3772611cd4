//! Vocabularies: pages that anyone may read, and that administrators change.

pub mod download;
pub mod load;
pub mod proposal;
pub mod term;

use askama::Template;
use catchword_rules::Term;
use catchword_rules::vocabulary::{About, NAMES};
use catchword_store::vocabulary::{topic, users_of};
use serde::Deserialize;

use crate::http::{
    Back, Form, Page, Path, Problem, Result, Session, Visit, redirect_saying, render,
};
use crate::view::records_link;
use crate::{assets, show};

const PAGE: usize = 100;

pub fn link(name: &str) -> String {
    format!("/vocabularies/{}", show::escaped(name))
}

/// The list of the records that use a term.
pub fn users_link(vocabulary: &str, code: &str) -> String {
    records_link(&users_of(vocabulary, code))
}

/// The name authority file can say whom a library describes before anything is published.
fn is_for_staff(about: &About) -> bool {
    about.name == NAMES
}

impl Visit {
    fn vocabularies(&self) -> impl Iterator<Item = &About> {
        let all = self
            .catalog
            .vocabularies
            .iter()
            .map(|vocabulary| &vocabulary.about);
        all.filter(|about| self.page.actor.is_some() || !is_for_staff(about))
    }

    fn vocabulary(&self, name: &str) -> Result<&About> {
        self.vocabularies()
            .find(|about| about.name == name)
            .ok_or_else(|| Problem::not_found("vocabulary"))
    }
}

#[derive(Template)]
#[template(path = "vocabulary/list.html")]
struct VocabulariesPage<'a> {
    page: &'a Page,
    vocabularies: Vec<(&'a About, i32)>,
}

pub async fn list(visit: Visit) -> Result {
    let mut vocabularies: Vec<_> = visit
        .vocabularies()
        .map(|about| (about, visit.catalog.term_count(&about.name)))
        .collect();
    vocabularies.sort_by_key(|(about, _)| (!about.per_site, about.label.to_lowercase()));
    render(&VocabulariesPage {
        page: &visit.page,
        vocabularies,
    })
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

#[derive(Deserialize)]
pub struct TermParameters {
    q: String,
    start: Option<u32>,
}

pub async fn show(
    visit: Visit,
    Path(name): Path<String>,
    Form(asked): Form<TermParameters>,
) -> Result {
    if let Some(name) = name.strip_suffix(".json") {
        return download::one(visit, Path((name.to_owned(), "terms.json".to_owned()))).await;
    }
    let Visit {
        store,
        catalog,
        page,
        ..
    } = &visit;
    let about = visit.vocabulary(&name)?;
    let start = asked.start.unwrap_or(0) as usize;
    let wanted = start..start + PAGE + 1;
    let mut terms = store
        .matching_terms(catalog, &name, &asked.q, wanted, true)
        .await?;
    let has_more = terms.len() > PAGE;
    terms.truncate(PAGE);

    // The counts are of the whole site, so an account that sees only part of it gets none.
    let mut usage = None;
    if page
        .actor
        .as_ref()
        .is_some_and(|actor| actor.limits.is_none())
    {
        let codes: Vec<&str> = terms.iter().map(|term| term.code.as_str()).collect();
        usage = Some(store.term_usage(&name, &codes).await?);
    }
    let counted = terms.into_iter().map(|term| {
        let records = usage
            .as_ref()
            .map(|usage| usage.get(&term.code).copied().unwrap_or(0));
        (term, records)
    });
    render(&VocabularyPage {
        page,
        about,
        href: link(&name),
        total: catalog.term_count(&name),
        typed: &asked.q,
        terms: counted.collect(),
        start,
        has_more,
    })
}

#[derive(Deserialize)]
pub struct AboutForm {
    title: String,
    description: String,
    closed: bool,
}

impl AboutForm {
    fn over(self, about: About) -> About {
        About {
            label: self.title,
            description: self.description,
            closed: self.closed,
            ..about
        }
    }
}

#[derive(Deserialize)]
pub struct NewVocabularyForm {
    name: String,
    about: AboutForm,
}

pub async fn create(session: Session, Form(form): Form<NewVocabularyForm>) -> Result {
    let about = form.about.over(About {
        name: form.name,
        ..About::default()
    });
    session
        .store
        .create_vocabulary(&session.actor, &about)
        .await?;
    redirect_saying(
        link(&about.name),
        "The vocabulary was created. Add terms, or load a list.",
    )
}

#[derive(Deserialize)]
pub struct VocabularyForm {
    /// The code of a term to move.
    up: Option<String>,
    down: Option<String>,
    sort: bool,
    about: AboutForm,
    back: Back,
}

pub async fn change(
    session: Session,
    Path(name): Path<String>,
    Form(form): Form<VocabularyForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let about = catalog.about(&name)?;
    if let Some(code) = form.up.as_ref().or(form.down.as_ref()) {
        store
            .move_term(actor, &name, code, form.up.is_some())
            .await?;
        return form.back.saying("The term was moved.");
    }
    if form.sort {
        store.sort_terms(actor, &name).await?;
        return form.back.saying("The terms are now in alphabetical order.");
    }
    store
        .describe_vocabulary(actor, catalog, &form.about.over(about.clone()))
        .await?;
    form.back.saying("The vocabulary was changed.")
}
