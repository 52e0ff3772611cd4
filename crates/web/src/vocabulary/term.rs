//! One term: adding, editing, retiring, renaming and merging it.

use askama::Template;
use catchword_rules::Term;
use catchword_rules::merge::merge_terms;
use catchword_rules::vocabulary::{About, NAMES};
use catchword_store::search::{Paging, Results};
use catchword_store::vocabulary::users_of;

use super::link;
use crate::page::{Choice, Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, job, show};

#[derive(Template)]
#[template(path = "vocabulary/term.html")]
struct TermPage<'a> {
    page: &'a Page,
    about: &'a About,
    href: String,
    /// Blank, for a new one.
    term: Term,
    records: i64,
    /// For an authorized name, the agent types.
    kinds: Option<Vec<Choice>>,
}

impl TermPage<'_> {
    fn json(&self) -> String {
        serde_json::json!(self.term).to_string()
    }

    /// Whether this is a refused form, and someone else has changed the term since it was opened.
    fn is_overtaken(&self) -> bool {
        self.page.typed.get("base").is_some_and(|base| base != self.json())
    }
}

fn term_in(posted: &Posted, name: &str) -> Result<Option<Term>> {
    posted.get(name).map(serde_json::from_str).transpose().map_err(Problem::invalid)
}

/// The form's edit and the term that it is merged from. Once the form has shown someone else's
/// version as `seen`, saving again replaces what clashes in that.
fn edit_and_base(current: Term, posted: &Posted) -> Result<(Term, Term)> {
    let base = term_in(posted, "base")?.unwrap_or(current);
    let mine = edited(base.clone(), posted);
    Ok(match term_in(posted, "seen")? {
        Some(seen) => (merge_terms(&base, &seen, &mine).term, seen),
        None => (mine, base),
    })
}

pub async fn show(session: Session, Path(name): Path<String>, asked: Posted) -> Result {
    let (about, code) = (session.catalog.about(&name)?, asked.text("code"));
    let term =
        if code.is_empty() { Term::default() } else { session.store.term(&name, code).await? };
    let types = session.catalog.vocabularies.get("agent-type").filter(|_| name == NAMES);
    let kinds = types.map(|types| {
        Choice::among(
            types.offered().map(|kind| (&kind.code, &kind.label)),
            term.kind.as_deref().unwrap_or_default(),
        )
    });
    let records = session.store.term_usage(&name, &[code]).await?.get(code).copied().unwrap_or(0);
    render(&TermPage { page: &session.page, about, href: link(&name), term, records, kinds })
}

fn edited(term: Term, posted: &Posted) -> Term {
    Term {
        label: posted.text("label").to_owned(),
        definition: posted.text("definition").to_owned(),
        uri: posted.text("uri").to_owned(),
        former_labels: posted.lines("former_labels"),
        broader: posted.owned("broader"),
        reciprocal: posted.owned("reciprocal"),
        kind: posted.owned("kind"),
        identifiers: posted.lines("identifiers"),
        ..term
    }
}

pub async fn change(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let (Session { store, actor, catalog, .. }, code) = (&session, posted.text("code"));
    let (term, outcome) = match posted.text("_action") {
        "add" => (
            store.add_term(actor, catalog, &name, edited(Term::new(code, ""), &posted)).await?,
            "added",
        ),
        "delete" => {
            store.delete_term(actor, catalog, &name, code).await?;
            return done(link(&name), format!("“{code}” was deleted."));
        }
        action => {
            let current = store.term(&name, code).await?;
            let ((term, base), outcome) = match action {
                "retire" => ((Term { retired: true, ..current.clone() }, current), "retired"),
                "reinstate" => {
                    let term = Term { retired: false, replaced_by: None, ..current.clone() };
                    ((term, current), "reinstated")
                }
                _ => (edit_and_base(current, &posted)?, "saved"),
            };
            (store.update_term_from(actor, catalog, &name, Some(&base), term).await?, outcome)
        }
    };
    done(link(&name), format!("“{}” was {outcome}.", term.label))
}

#[derive(Template)]
#[template(path = "vocabulary/replace.html")]
struct ReplacePage<'a> {
    page: &'a Page,
    about: &'a About,
    href: String,
    term: Term,
    /// The term to merge into. Without one, `code` is the new code.
    into: Option<Term>,
    code: &'a str,
    affected: Results,
}

pub async fn preview_replacement(
    session: Session,
    Path(name): Path<String>,
    asked: Posted,
) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let term = store.term(&name, asked.text("code")).await?;
    let into = match asked.get("into") {
        Some(typed) => {
            let found = store.matching_terms(catalog, &name, typed, 0..20, false).await?;
            let key = catchword_rules::vocabulary::lookup_key(typed);
            let named = found
                .into_iter()
                .filter(|other| other.code != term.code)
                .find(|other| other.lookup_keys().any(|own| own == key));
            let unknown = format!(
                "No other term has the code or label “{typed}”. Go back and choose one from the \
                 list."
            );
            Some(named.ok_or_else(|| Problem::invalid(unknown))?)
        }
        None => None,
    };
    let affected =
        store.search(actor, catalog, &users_of(&name, &term.code), Paging::first(20)).await?;
    render(&ReplacePage {
        page,
        about: catalog.about(&name)?,
        href: link(&name),
        term,
        into,
        code: asked.text("new_code"),
        affected,
    })
}

pub async fn replace(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let (Session { store, actor, catalog, .. }, code) = (&session, posted.text("code"));
    let batch = match posted.get("into") {
        Some(into) => store.merge_terms(actor, catalog, &name, code, into).await?,
        None => store.rename_term(actor, catalog, &name, code, posted.text("new_code")).await?,
    };
    job::watch(&session, batch).await
}
