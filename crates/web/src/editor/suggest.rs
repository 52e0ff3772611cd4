//! What a combobox offers.

use std::collections::BTreeMap;

use axum::Json;
use catchword_rules::text::plain_words;
use catchword_store::search::{Paging, Query};
use catchword_store::suggest::Suggestion;
use serde::{Deserialize, Serialize};

use crate::http::{Exact, Form, Problem, Result, Session};

const MOST_TERMS: usize = 60;
/// Joins the levels of a term in a tree.
const LEVEL: &str = " - ";

#[derive(Serialize)]
pub struct Offer {
    #[serde(flatten)]
    suggestion: Suggestion,
    /// How many terms are below it in its tree.
    narrower: usize,
}

/// What has been typed, and what kind of thing to offer for it.
#[derive(Deserialize)]
pub struct SuggestParameters {
    q: Exact,
    /// For terms, and with `tree` for them level by level.
    vocabulary: Option<String>,
    tree: bool,
    /// For other records.
    records: bool,
    /// With neither, for the values in use at this place.
    profile: Option<String>,
    field: String,
    qualifier: Option<String>,
    part: Option<String>,
}

pub async fn suggest(
    session: Session,
    Form(asked): Form<SuggestParameters>,
) -> Result<Json<Vec<Offer>>> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let typed = asked.q.text();
    let suggestions = match &asked.vocabulary {
        Some(name) if asked.tree => return Ok(Json(branch(&session, name, typed).await?)),
        Some(name) => {
            store
                .suggest_terms(catalog, name, typed, MOST_TERMS)
                .await?
        }
        None if asked.records => records(&session, typed).await?,
        None => {
            let field = session
                .profile(asked.profile.as_deref())?
                .field(&asked.field);
            let spec = field
                .and_then(|field| field.spec(asked.qualifier.as_deref(), asked.part.as_deref()));
            let spec = spec.ok_or_else(|| Problem::not_found("field"))?;
            store.suggest_values(actor, catalog, spec, typed).await?
        }
    };
    Ok(Json(
        suggestions
            .into_iter()
            .map(|suggestion| Offer {
                suggestion,
                narrower: 0,
            })
            .collect(),
    ))
}

/// With nothing typed the top terms, after `Term - ` the terms below it, and otherwise a search.
async fn branch(session: &Session, name: &str, typed: &str) -> Result<Vec<Offer>> {
    let vocabulary = session
        .catalog
        .vocabularies
        .get(name)
        .ok_or_else(|| Problem::not_found("vocabulary"))?;
    let mut below = BTreeMap::<&str, Vec<Suggestion>>::new();
    for term in vocabulary.offered() {
        let parent = term
            .label
            .rsplit_once(LEVEL)
            .map_or("", |(parent, _)| parent);
        let suggestion = Suggestion {
            value: term.code.clone(),
            label: term.label.clone(),
            ..Suggestion::default()
        };
        below.entry(parent).or_default().push(suggestion);
    }
    let parent = if typed.is_empty() {
        Some("")
    } else {
        typed.strip_suffix(LEVEL)
    };
    let suggestions = match parent.and_then(|parent| below.get(parent)) {
        Some(children) => children.clone(),
        None => {
            session
                .store
                .suggest_terms(&session.catalog, name, typed, MOST_TERMS)
                .await?
        }
    };
    let offers = suggestions.into_iter().map(|suggestion| Offer {
        narrower: below.get(suggestion.label.as_str()).map_or(0, Vec::len),
        suggestion,
    });
    Ok(offers.collect())
}

/// Other records, each written as a relation names it.
async fn records(session: &Session, typed: &str) -> Result<Vec<Suggestion>> {
    let words = plain_words(typed);
    let search = match catchword_rules::ark::find(typed).last() {
        Some((_, ark)) => ark,
        None if words.len() < 3 => return Ok(Vec::new()),
        None => format!("{words}*"),
    };
    let query = Query::default().and("q", search).and("sort", "title");
    let hits = session
        .store
        .find(&session.actor, &session.catalog, &query, Paging::first(10))
        .await?;
    let suggestions = hits.iter().map(|hit| Suggestion {
        value: format!("{}, {}", hit.title(), hit.ark),
        label: hit.title().to_owned(),
        hint: format!("{} {}", hit.date, hit.ark),
        kind: None,
    });
    Ok(suggestions.collect())
}
