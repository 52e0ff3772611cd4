//! Records, their status and their history.

use std::collections::BTreeMap;

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use catchword_rules::{Fields, Finding, Status, completeness, limits, meta};
use catchword_store::search::Paging;
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Error, Record};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{Body, shapes};
use crate::http::{Parameters, Path, Problem, Result, Session};

const MOST_RECORDS: usize = 500;

#[derive(Serialize, ToSchema)]
#[schema(as = Record)]
pub struct Document {
    id: Uuid,
    ark: String,
    profile: String,
    #[schema(value_type = String, example = "draft")]
    status: Status,
    revision: i32,
    #[schema(value_type = shapes::Fields)]
    fields: Fields,
    #[serde(flatten)]
    verdict: Verdict,
}

#[derive(Serialize, ToSchema)]
pub struct Verdict {
    completeness: f64,
    /// Only in a profile that has levels.
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<String>,
    #[schema(value_type = Vec<shapes::Finding>)]
    findings: Vec<Finding>,
}

impl Verdict {
    fn new(profile: &catchword_rules::Profile, fields: &Fields, findings: Vec<Finding>) -> Self {
        let level = completeness::reached_level(profile, fields).map(|level| level.name);
        Self {
            completeness: completeness::score(profile, fields),
            level,
            findings,
        }
    }
}

impl Document {
    fn new(session: &Session, record: Record, findings: Vec<Finding>) -> Result<Self> {
        let verdict = Verdict::new(session.profile_of(&record)?, &record.fields, findings);
        let Record {
            id,
            ark,
            profile,
            status,
            revision,
            fields,
            ..
        } = record;
        Ok(Self {
            id,
            ark,
            profile,
            status,
            revision,
            fields,
            verdict,
        })
    }

    async fn all(session: &Session, records: Vec<Record>) -> Result<Vec<Self>> {
        let findings = session
            .store
            .findings_for(&session.actor, &session.catalog, &records)
            .await?;
        records
            .into_iter()
            .zip(findings)
            .map(|(record, findings)| Self::new(session, record, findings))
            .collect()
    }

    async fn written(session: &Session, write: Write) -> Result<Json<Self>> {
        let written = session
            .store
            .write(&session.actor, Origin::Api, write)
            .await?;
        // The record is saved, so a failure to compare it with others must not say otherwise.
        let findings = all_findings(session, &written.record).await;
        let findings = findings.unwrap_or(written.findings);
        Self::new(session, written.record, findings).map(Json)
    }
}

async fn all_findings(session: &Session, record: &Record) -> Result<Vec<Finding>> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    Ok(store.findings_of(actor, catalog, record).await?)
}

#[derive(Serialize, ToSchema)]
pub struct Found {
    total: i64,
    records: Vec<Document>,
    /// For each filter, its values with their exact numbers of records.
    facets: BTreeMap<String, BTreeMap<String, i64>>,
    /// The address of the next page.
    next: Option<String>,
}

#[derive(Deserialize)]
struct PageParameters {
    limit: Option<usize>,
    after: Option<String>,
}

/// Search records. Every parameter of the Records page works here too.
#[utoipa::path(
    get,
    path = "/records",
    responses((status = 200, body = Found)),
    params(
        ("q" = Option<String>, Query, description = "Words, \"phrases\", -exclusions, prefixes* and field:word"),
        ("collection" = Option<String>, Query),
        ("status" = Option<String>, Query),
        ("sort" = Option<String>, Query, description = "title, date, added, changed, ark or \
            completeness; a minus reverses it"),
        ("limit" = Option<usize>, Query, description = "50 by default, 500 at most"),
        ("after" = Option<String>, Query, description = "Set by `next`"),
    ),
)]
pub async fn search(session: Session, asked: Parameters) -> Result<Json<Found>> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let query = asked.search();
    let PageParameters { limit, after } = asked.read()?;
    let size = limit.unwrap_or(50).min(MOST_RECORDS);
    let paging = Paging {
        size,
        after: after.as_deref(),
        before: None,
    };
    let found = store.search(actor, catalog, &query, paging).await?;

    let ids: Vec<Uuid> = found.hits.iter().map(|hit| hit.id).collect();
    let records = Document::all(&session, store.records(actor, &ids).await?).await?;
    let facets = found
        .counts
        .into_iter()
        .map(|(kind, values)| (kind, BTreeMap::from_iter(values)));
    let next = found.next.map(|after| {
        let address = format!("/api/v1/records?limit={size}&after={after}&{query}");
        address.trim_end_matches('&').to_owned()
    });
    Ok(Json(Found {
        total: found.total,
        records,
        facets: facets.collect(),
        next,
    }))
}

#[derive(Deserialize, ToSchema)]
pub struct Description {
    /// `untl` by default.
    profile: Option<String>,
    #[schema(value_type = shapes::Fields)]
    fields: Fields,
}

/// Create a draft.
#[utoipa::path(
    post,
    path = "/records",
    request_body = Description,
    responses((status = 201, body = Document)),
)]
pub async fn create(session: Session, Body(new): Body<Description>) -> Result {
    let id = Uuid::now_v7();
    let profile = session.profile(new.profile.as_deref())?.name.clone();
    let write = Write::new(
        id,
        Change::Create {
            profile,
            fields: new.fields,
        },
    );
    let record = Document::written(&session, write).await?;
    let location = [(header::LOCATION, format!("/api/v1/records/{id}"))];
    Ok((StatusCode::CREATED, location, record).into_response())
}

/// Read a record.
#[utoipa::path(
    get,
    path = "/records/{id}",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Document)),
)]
pub async fn show(session: Session, Path(id): Path<Uuid>) -> Result<Json<Document>> {
    let record = session.record(id).await?;
    let findings = all_findings(&session, &record).await?;
    Document::new(&session, record, findings).map(Json)
}

#[derive(Deserialize, ToSchema)]
pub struct Edit {
    /// The revision that `fields` was made from.
    revision: i32,
    #[schema(value_type = shapes::Fields)]
    fields: Fields,
    /// Shown in the history.
    note: Option<String>,
}

/// Save a record, merging by field with what others have saved since.
#[utoipa::path(
    put,
    path = "/records/{id}",
    params(("id" = Uuid, Path)),
    request_body = Edit,
    responses((status = 200, body = Document)),
)]
pub async fn update(
    session: Session,
    Path(id): Path<Uuid>,
    Body(edit): Body<Edit>,
) -> Result<Json<Document>> {
    let write = Write::new(
        id,
        Change::Edit {
            base: edit.revision,
            fields: edit.fields,
        },
    );
    Document::written(&session, write.noting(&edit.note.unwrap_or_default())).await
}

#[derive(Deserialize, ToSchema)]
pub struct Step {
    #[schema(value_type = String, example = "review")]
    status: Status,
    /// Needed for `returned`.
    comment: Option<String>,
    /// If given, the step is refused when the record has been edited since this revision.
    revision: Option<i32>,
}

/// Submit, publish, return or withdraw a record.
#[utoipa::path(
    post,
    path = "/records/{id}/status",
    params(("id" = Uuid, Path)),
    request_body = Step,
    responses((status = 200, body = Document)),
)]
pub async fn set_status(
    session: Session,
    Path(id): Path<Uuid>,
    Body(step): Body<Step>,
) -> Result<Json<Document>> {
    let write = Write::new(
        id,
        Change::Status {
            to: step.status,
            seen: step.revision,
        },
    );
    Document::written(&session, write.noting(&step.comment.unwrap_or_default())).await
}

#[derive(Serialize, ToSchema)]
pub struct Revision {
    revision: i32,
    at: DateTime<Utc>,
    editor: String,
    /// `form`, `api`, `import`, `batch`, `undo` or `restore`.
    origin: String,
    batch: Option<Uuid>,
    note: String,
    #[schema(value_type = String)]
    status: Status,
}

/// List a record's revisions, oldest first.
#[utoipa::path(
    get,
    path = "/records/{id}/revisions",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Vec<Revision>)),
)]
pub async fn revisions(session: Session, Path(id): Path<Uuid>) -> Result<Json<Vec<Revision>>> {
    let record = session.record(id).await?;
    let revisions = session.store.revisions(&record).await?;
    let revisions = revisions.into_iter().map(|own| Revision {
        revision: own.number,
        at: own.at,
        editor: own.editor,
        origin: own.origin,
        batch: own.job_id,
        note: own.note,
        status: own.status,
    });
    Ok(Json(revisions.collect()))
}

#[derive(Serialize, ToSchema)]
pub struct Past {
    revision: i32,
    profile: String,
    #[schema(value_type = String)]
    status: Status,
    #[schema(value_type = shapes::Fields)]
    fields: Fields,
}

/// Read a record as it was.
#[utoipa::path(
    get,
    path = "/records/{id}/revisions/{number}",
    params(("id" = Uuid, Path), ("number" = i32, Path)),
    responses((status = 200, body = Past)),
)]
pub async fn revision(
    session: Session,
    Path((id, revision)): Path<(Uuid, i32)>,
) -> Result<Json<Past>> {
    let record = session.record(id).await?;
    let past = session.store.revision(&record, revision).await?;
    Ok(Json(Past {
        revision,
        profile: past.profile,
        status: past.status,
        fields: past.fields,
    }))
}

/// Check fields against the rules and this site's vocabularies, storing nothing.
#[utoipa::path(
    post,
    path = "/check",
    request_body = Description,
    responses((status = 200, body = Verdict)),
)]
pub async fn check(session: Session, Body(new): Body<Description>) -> Result<Json<Verdict>> {
    let profile = session.profile(new.profile.as_deref())?;
    let mut fields = new.fields;
    profile.arrange(&mut fields);
    profile.derive(None, &mut fields);
    limits::check(&fields).map_err(|exceeded| Problem::from(Error::from(exceeded)))?;
    meta::set_if_absent(
        &mut fields,
        meta::SYSTEM,
        &session.catalog.settings.default_system,
    );
    let checking = session
        .store
        .checking_for(&session.actor, &session.catalog, profile, None, &fields)
        .await?;
    Ok(Json(Verdict::new(
        profile,
        &fields,
        checking.findings(&fields),
    )))
}
