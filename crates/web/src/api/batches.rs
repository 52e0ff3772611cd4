//! Batches, and imports, which are previewed, applied and undone in the same way.

use std::time::Duration;

use axum::Json;
use axum::http::StatusCode;
use catchword_rules::operation::Operation;
use catchword_store::Export;
use catchword_store::job::{State, Task};
use catchword_store::search::Query;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{Body, shapes};
use crate::http::{Parameters, Path, Problem, Result, Session, Uploads};
use crate::job;

/// How long an answer waits for work, so that a small batch needs no polling.
const FOR_PREVIEW: Duration = Duration::from_secs(20);
pub const FOR_RUN: Duration = Duration::from_secs(1);

#[derive(Serialize, ToSchema)]
pub struct Batch {
    id: Uuid,
    /// `preview`, `running`, `done`, `undone` or `failed`. A cancelled batch has failed.
    state: &'static str,
    /// Whether the counts are still growing.
    busy: bool,
    created: i64,
    changed: i64,
    unchanged: i64,
    skipped: i64,
    /// Records that gain errors.
    faulty: i64,
    /// The first hundred that were skipped.
    reasons: Vec<Reason>,
    error: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Reason {
    record: Option<Uuid>,
    place: String,
    cause: String,
}

impl Batch {
    pub async fn after(session: &Session, id: Uuid, patience: Duration) -> Result<Json<Self>> {
        let job = session
            .store
            .settled_job(&session.actor, id, patience)
            .await?;
        let state = match job.state {
            State::Preparing if job.unattended => "running",
            State::Draft | State::Preparing | State::Preview => "preview",
            State::Running | State::Undoing => "running",
            State::Done => "done",
            State::Undone => "undone",
            State::Cancelled | State::Failed => "failed",
        };
        let tally = job::tally(&job);
        let notes = session
            .store
            .job_notes(&job, job::skips(&job), 0, 100)
            .await?;
        let error = match job.state {
            State::Cancelled => Some("It was cancelled.".to_owned()),
            _ => job.error,
        };
        Ok(Json(Self {
            id,
            state,
            busy: job.state.is_busy(),
            created: tally.created,
            changed: tally.changed,
            unchanged: tally.unchanged,
            skipped: tally.skipped,
            faulty: tally.faulty,
            reasons: notes
                .into_iter()
                .map(|note| Reason {
                    record: note.record_id,
                    place: note.place,
                    cause: note.text,
                })
                .collect(),
            error,
        }))
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewBatch {
    /// The parameters of a search. A value may be a list.
    #[schema(value_type = Object, example = json!({"collection": "MAPS"}))]
    query: Map<String, Value>,
    /// `kind` is `replace`, `merge`, `find_replace`, `split`, `add`, `remove`,
    /// `change_qualifier`, `move`, `fix`, `replace_term`, `convert`, `set` or `mend`.
    #[schema(
        value_type = Object,
        example = json!({"kind": "replace", "field": "subject", "from": "cows", "to": "cattle"}),
    )]
    operation: Operation,
}

fn query_of(parameters: &Map<String, Value>) -> Result<Query> {
    let mut pairs = Vec::new();
    for (key, given) in parameters {
        let values = given
            .as_array()
            .map_or(std::slice::from_ref(given), Vec::as_slice);
        if values.is_empty() {
            return Err(Problem::invalid(format!("The list for “{key}” is empty.")));
        }
        for value in values {
            let text = match value {
                Value::Null => String::new(),
                Value::String(text) => text.clone(),
                other => other.to_string(),
            };
            pairs.push((key.clone(), text));
        }
    }
    Ok(Query::strictly(&pairs)?)
}

/// Preview a change to every record of a search.
#[utoipa::path(
    post,
    path = "/batches",
    request_body = NewBatch,
    responses((status = 201, body = Batch)),
)]
pub async fn create(
    session: Session,
    Body(new): Body<NewBatch>,
) -> Result<(StatusCode, Json<Batch>)> {
    let title = job::batch::title(&session.catalog, &new.operation);
    let task = Task::Batch {
        query: query_of(&new.query)?,
        operation: new.operation,
        replaced: None,
    };
    let id = session
        .store
        .start_job(&session.actor, &session.catalog, &title, &task, false)
        .await?;
    Ok((
        StatusCode::CREATED,
        Batch::after(&session, id, FOR_PREVIEW).await?,
    ))
}

/// Read a batch. The counts are those of its latest step: preview, run or undo.
#[utoipa::path(
    get,
    path = "/batches/{id}",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Batch)),
)]
pub async fn show(session: Session, Path(id): Path<Uuid>) -> Result<Json<Batch>> {
    Batch::after(&session, id, Duration::ZERO).await
}

/// Run a previewed batch.
#[utoipa::path(
    post,
    path = "/batches/{id}/apply",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Batch)),
)]
pub async fn apply(session: Session, Path(id): Path<Uuid>) -> Result<Json<Batch>> {
    session.store.apply_job(&session.actor, id).await?;
    Batch::after(&session, id, FOR_RUN).await
}

/// Stop a batch. What it has done can be undone.
#[utoipa::path(
    post,
    path = "/batches/{id}/cancel",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Batch)),
)]
pub async fn cancel(session: Session, Path(id): Path<Uuid>) -> Result<Json<Batch>> {
    session.store.cancel_job(&session.actor, id).await?;
    Batch::after(&session, id, Duration::ZERO).await
}

/// Take a batch back, keeping later edits.
#[utoipa::path(
    post,
    path = "/batches/{id}/undo",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Batch)),
)]
pub async fn undo(session: Session, Path(id): Path<Uuid>) -> Result<Json<Batch>> {
    session.store.undo_job(&session.actor, id).await?;
    Batch::after(&session, id, FOR_RUN).await
}

/// Preview an import of the part `file`. The parts `profile`, `encoding`, `sheet`, `template`,
/// `recipe` (a name) and `edits` (`merge`, `keep` or `overwrite`) are optional.
#[utoipa::path(
    post,
    path = "/imports",
    request_body(content = shapes::Upload, content_type = "multipart/form-data"),
    responses((status = 201, body = Batch)),
)]
pub async fn import(mut uploads: Uploads) -> Result<(StatusCode, Json<Batch>)> {
    let id = job::import::receive(&mut uploads, job::import::Reading::AtOnce).await?;
    Ok((
        StatusCode::CREATED,
        Batch::after(&uploads.session, id, FOR_PREVIEW).await?,
    ))
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Flag {
    True,
    False,
}

#[derive(Deserialize)]
struct ExportParameters {
    format: Option<String>,
    raw: Option<Flag>,
}

/// Export the records of a search, whose parameters are those of `GET /records`.
#[utoipa::path(get, path = "/export", responses((status = 200, description = "The file")), params(
    ("format" = String, Query, description = "As for `catchword export --to`"),
    ("raw" = Option<bool>, Query, description = "Leaves cells that look like formulas unguarded"),
))]
pub async fn export(session: Session, asked: Parameters) -> Result {
    let ExportParameters { format, raw } = asked.read()?;
    let format = format.ok_or_else(|| Problem::invalid("“format” is missing."))?;
    let export = Export {
        query: asked.search(),
        format,
        raw: matches!(raw, Some(Flag::True)),
    };
    job::export::stream(session, "records", export).await
}
