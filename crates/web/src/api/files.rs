//! A record's files.

use axum::Json;
use axum::http::{HeaderMap, StatusCode};
use catchword_store::file::RecordFile;
use catchword_store::write::Origin;
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::shapes;
use crate::http::{Form, Path, Result, Session, Uploads};
use crate::record::files;

#[derive(Serialize, ToSchema)]
pub struct File {
    id: Uuid,
    name: String,
    label: String,
    size: u64,
    /// Identified from the content.
    media_type: String,
    sha256: String,
}

impl From<RecordFile> for File {
    fn from(file: RecordFile) -> Self {
        let RecordFile {
            id,
            name,
            label,
            size,
            media_type,
            sha256,
        } = file;
        Self {
            id,
            name,
            label,
            size,
            media_type,
            sha256,
        }
    }
}

fn described(files: Vec<RecordFile>) -> Json<Vec<File>> {
    Json(files.into_iter().map(File::from).collect())
}

/// List a record's files, in order.
#[utoipa::path(
    get,
    path = "/records/{id}/files",
    params(("id" = Uuid, Path)),
    responses((status = 200, body = Vec<File>)),
)]
pub async fn list(session: Session, Path(id): Path<Uuid>) -> Result<Json<Vec<File>>> {
    Ok(described(session.record(id).await?.files))
}

/// Add files, each in a part named `file`. The answer lists all of the record's files.
#[utoipa::path(post, path = "/records/{id}/files", params(("id" = Uuid, Path)),
    request_body(content = shapes::Upload, content_type = "multipart/form-data"),
    responses((status = 201, body = Vec<File>)))]
pub async fn upload(
    Path(id): Path<Uuid>,
    mut uploads: Uploads,
) -> Result<(StatusCode, Json<Vec<File>>)> {
    files::receive(&mut uploads, id, Origin::Api).await?;
    Ok((
        StatusCode::CREATED,
        described(uploads.session.record(id).await?.files),
    ))
}

/// Read a file, or with `Range` a part of it.
#[utoipa::path(
    get,
    path = "/records/{id}/files/{file}",
    params(("id" = Uuid, Path), ("file" = Uuid, Path)),
    responses((status = 200, description = "The file's bytes")),
)]
pub async fn content(
    session: Session,
    Path((id, file)): Path<(Uuid, Uuid)>,
    Form(asked): Form<files::ContentParameters>,
    headers: HeaderMap,
) -> Result {
    let record = session.record(id).await?;
    files::send(&session.store, &record, file, &asked, &headers).await
}
