//! Profiles, vocabularies and terms.

use axum::Json;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Body;
use super::batches::{Batch, FOR_RUN};
use crate::http::{Form, Path, Result, Session};

#[derive(Serialize, ToSchema)]
pub struct Profile {
    name: String,
    label: String,
    fields: Vec<Field>,
}

#[derive(Serialize, ToSchema)]
pub struct Field {
    name: String,
    label: String,
    required: bool,
    repeatable: bool,
    /// The vocabulary of its qualifiers.
    qualifiers: Option<String>,
    /// The vocabulary of its values.
    vocabulary: Option<String>,
    parts: Vec<String>,
}

impl From<&catchword_rules::Field> for Field {
    fn from(field: &catchword_rules::Field) -> Self {
        Self {
            name: field.name.clone(),
            label: field.label.clone(),
            required: field.is_required(),
            repeatable: field.repeatable,
            qualifiers: field.qualifiers.clone(),
            vocabulary: field.slot.spec.vocabulary.clone(),
            parts: field.parts.iter().map(|part| part.name.clone()).collect(),
        }
    }
}

/// List the profiles, with their fields.
#[utoipa::path(get, path = "/profiles", responses((status = 200, body = Vec<Profile>)))]
pub async fn profiles(session: Session) -> Json<Vec<Profile>> {
    let profiles = session.catalog.profiles().map(|profile| Profile {
        name: profile.name.clone(),
        label: profile.label.clone(),
        fields: profile.fields.iter().map(Field::from).collect(),
    });
    Json(profiles.collect())
}

#[derive(Serialize, ToSchema)]
pub struct Vocabulary {
    name: String,
    label: String,
    closed: bool,
    terms: i32,
}

/// List the vocabularies.
#[utoipa::path(get, path = "/vocabularies", responses((status = 200, body = Vec<Vocabulary>)))]
pub async fn vocabularies(session: Session) -> Json<Vec<Vocabulary>> {
    let mut all = Vec::new();
    for about in session
        .catalog
        .vocabularies
        .iter()
        .map(|vocabulary| &vocabulary.about)
    {
        all.push(Vocabulary {
            name: about.name.clone(),
            label: about.label.clone(),
            closed: about.closed,
            terms: session.catalog.term_count(&about.name),
        });
    }
    all.sort_by(|a, b| a.name.cmp(&b.name));
    Json(all)
}

#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Term {
    code: String,
    label: String,
    definition: String,
    uri: String,
    former_labels: Vec<String>,
    broader: Option<String>,
    reciprocal: Option<String>,
    retired: bool,
    /// For an authorized name, its agent type.
    kind: Option<String>,
    /// For an authorized name, its addresses in authority files.
    identifiers: Vec<String>,
}

impl From<catchword_rules::Term> for Term {
    fn from(term: catchword_rules::Term) -> Self {
        let catchword_rules::Term {
            code,
            label,
            definition,
            uri,
            former_labels,
            broader,
            reciprocal,
            retired,
            kind,
            identifiers,
            ..
        } = term;
        Self {
            code,
            label,
            definition,
            uri,
            former_labels,
            broader,
            reciprocal,
            retired,
            kind,
            identifiers,
        }
    }
}

impl From<Term> for catchword_rules::Term {
    fn from(term: Term) -> Self {
        let Term {
            code,
            label,
            definition,
            uri,
            former_labels,
            broader,
            reciprocal,
            retired,
            kind,
            identifiers,
        } = term;
        Self {
            code,
            label,
            definition,
            uri,
            former_labels,
            broader,
            reciprocal,
            retired,
            kind,
            identifiers,
            ..Self::default()
        }
    }
}

#[derive(Deserialize)]
pub struct TermsParameters {
    q: String,
    start: Option<u32>,
}

/// List or search a vocabulary's terms, a thousand at a time.
#[utoipa::path(
    get,
    path = "/vocabularies/{name}/terms",
    responses((status = 200, body = Vec<Term>)),
    params(
        ("name" = String, Path),
        ("q" = Option<String>, Query, description = "Part of a label, a code or a former label"),
        ("start" = Option<u32>, Query, description = "How many to skip"),
    ),
)]
pub async fn terms(
    session: Session,
    Path(name): Path<String>,
    Form(asked): Form<TermsParameters>,
) -> Result<Json<Vec<Term>>> {
    let start = asked.start.unwrap_or(0) as usize;
    let terms = session
        .store
        .matching_terms(&session.catalog, &name, &asked.q, start..start + 1000, true)
        .await?;
    Ok(Json(terms.into_iter().map(Term::from).collect()))
}

/// Add a term.
#[utoipa::path(
    post,
    path = "/vocabularies/{name}/terms",
    params(("name" = String, Path)),
    request_body = Term,
    responses((status = 201, body = Term)),
)]
pub async fn add_term(
    session: Session,
    Path(name): Path<String>,
    Body(term): Body<Term>,
) -> Result<(StatusCode, Json<Term>)> {
    let added = session
        .store
        .add_term(&session.actor, &session.catalog, &name, term.into())
        .await?;
    Ok((StatusCode::CREATED, Json(added.into())))
}

#[derive(Deserialize, ToSchema)]
pub struct Merge {
    /// The code of the term that stays.
    into: String,
}

/// Merge a term into another. Records follow in a batch that has already started.
#[utoipa::path(
    post,
    path = "/vocabularies/{name}/terms/{code}/merge",
    params(("name" = String, Path), ("code" = String, Path)),
    request_body = Merge,
    responses((status = 200, body = Batch)),
)]
pub async fn merge_terms(
    session: Session,
    Path((name, code)): Path<(String, String)>,
    Body(merge): Body<Merge>,
) -> Result<Json<Batch>> {
    let id = session
        .store
        .merge_terms(&session.actor, &session.catalog, &name, &code, &merge.into)
        .await?;
    Batch::after(&session, id, FOR_RUN).await
}
