//! One term: adding, editing, retiring, renaming and merging it.

use askama::Template;
use catchword_rules::Term;
use catchword_rules::merge::merge_terms;
use catchword_rules::vocabulary::{About, NAMES, lookup_key};
use catchword_store::search::{Paging, SearchResults};
use catchword_store::vocabulary::users_of;
use serde::Deserialize;

use super::link;
use crate::http::{
    Choice, Form, Lines, Page, Path, Problem, Result, Session, redirect_saying, render,
};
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
        self.page
            .typed
            .raw("base")
            .is_some_and(|base| base != self.json())
    }
}

#[derive(Deserialize)]
pub struct TermCode {
    /// Empty for a new term.
    code: String,
}

pub async fn show(
    session: Session,
    Path(name): Path<String>,
    Form(asked): Form<TermCode>,
) -> Result {
    let about = session.catalog.about(&name)?;
    let code = asked.code.as_str();
    let term = if code.is_empty() {
        Term::default()
    } else {
        session.store.term(&name, code).await?
    };
    let types = session
        .catalog
        .vocabularies
        .get("agent-type")
        .filter(|_| name == NAMES);
    let kinds = types.map(|types| {
        Choice::among(
            types.offered().map(|kind| (&kind.code, &kind.label)),
            term.kind.as_deref().unwrap_or_default(),
        )
    });
    let records = session
        .store
        .term_usage(&name, &[code])
        .await?
        .get(code)
        .copied()
        .unwrap_or(0);
    render(&TermPage {
        page: &session.page,
        about,
        href: link(&name),
        term,
        records,
        kinds,
    })
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum TermAction {
    Add,
    Delete,
    Retire,
    Reinstate,
    #[serde(other)]
    Save,
}

#[derive(Deserialize)]
pub struct TermForm {
    #[serde(rename = "_action")]
    action: TermAction,
    code: String,
    label: String,
    definition: String,
    uri: String,
    former_labels: Lines,
    broader: Option<String>,
    reciprocal: Option<String>,
    kind: Option<String>,
    identifiers: Lines,
    /// As JSON, the term as the form was opened.
    base: Option<String>,
    /// And someone else's version, once a refusal has shown it.
    seen: Option<String>,
}

impl TermForm {
    fn over(self, term: Term) -> Term {
        Term {
            label: self.label,
            definition: self.definition,
            uri: self.uri,
            former_labels: self.former_labels.0,
            broader: self.broader,
            reciprocal: self.reciprocal,
            kind: self.kind,
            identifiers: self.identifiers.0,
            ..term
        }
    }

    /// The edit, and the term that it is merged from. Saving again replaces what clashes in `seen`.
    fn edit_and_base(self, current: Term) -> Result<(Term, Term)> {
        let base = term_from(self.base.as_deref())?.unwrap_or(current);
        let seen = term_from(self.seen.as_deref())?;
        let mine = self.over(base.clone());
        Ok(match seen {
            Some(seen) => (merge_terms(&base, &seen, &mine).term, seen),
            None => (mine, base),
        })
    }
}

fn term_from(json: Option<&str>) -> Result<Option<Term>> {
    json.map(serde_json::from_str)
        .transpose()
        .map_err(Problem::invalid)
}

pub async fn change(
    session: Session,
    Path(name): Path<String>,
    Form(form): Form<TermForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let code = form.code.clone();
    let (term, outcome) = match form.action {
        TermAction::Add => {
            let term = form.over(Term::new(code, ""));
            (store.add_term(actor, catalog, &name, term).await?, "added")
        }
        TermAction::Delete => {
            store.delete_term(actor, catalog, &name, &code).await?;
            return redirect_saying(link(&name), format!("“{code}” was deleted."));
        }
        TermAction::Retire => {
            let base = store.term(&name, &code).await?;
            let term = Term {
                retired: true,
                ..base.clone()
            };
            (
                store
                    .update_term_from(actor, catalog, &name, Some(&base), term)
                    .await?,
                "retired",
            )
        }
        TermAction::Reinstate => {
            let base = store.term(&name, &code).await?;
            let term = Term {
                retired: false,
                replaced_by: None,
                ..base.clone()
            };
            (
                store
                    .update_term_from(actor, catalog, &name, Some(&base), term)
                    .await?,
                "reinstated",
            )
        }
        TermAction::Save => {
            let (term, base) = form.edit_and_base(store.term(&name, &code).await?)?;
            (
                store
                    .update_term_from(actor, catalog, &name, Some(&base), term)
                    .await?,
                "saved",
            )
        }
    };
    redirect_saying(link(&name), format!("“{}” was {outcome}.", term.label))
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
    affected: SearchResults,
}

#[derive(Deserialize)]
pub struct ReplacementForm {
    code: String,
    /// The term to merge into. Without one, the term is renamed.
    into: Option<String>,
    new_code: String,
}

/// The term, other than this one, that has what was typed as its code or a label.
async fn other_term(session: &Session, vocabulary: &str, term: &Term, typed: &str) -> Result<Term> {
    let found = session
        .store
        .matching_terms(&session.catalog, vocabulary, typed, 0..20, false)
        .await?;
    let key = lookup_key(typed);
    let mut others = found.into_iter().filter(|other| other.code != term.code);
    others.find(|other| other.lookup_keys().any(|own| own == key)).ok_or_else(|| {
        Problem::invalid(format!(
            "No other term has the code or label “{typed}”. Go back and choose one from the list."
        ))
    })
}

pub async fn preview_replacement(
    session: Session,
    Path(name): Path<String>,
    Form(asked): Form<ReplacementForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let term = store.term(&name, &asked.code).await?;
    let into = match &asked.into {
        Some(typed) => Some(other_term(&session, &name, &term, typed).await?),
        None => None,
    };
    let affected = store
        .search(
            actor,
            catalog,
            &users_of(&name, &term.code),
            Paging::first(20),
        )
        .await?;
    render(&ReplacePage {
        page,
        about: catalog.about(&name)?,
        href: link(&name),
        term,
        into,
        code: &asked.new_code,
        affected,
    })
}

pub async fn replace(
    session: Session,
    Path(name): Path<String>,
    Form(form): Form<ReplacementForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let batch = match &form.into {
        Some(into) => {
            store
                .merge_terms(actor, catalog, &name, &form.code, into)
                .await?
        }
        None => {
            store
                .rename_term(actor, catalog, &name, &form.code, &form.new_code)
                .await?
        }
    };
    job::watch(&session, batch).await
}
