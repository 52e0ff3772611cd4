//! A record's files: showing, sending, adding and arranging them.

use askama::Template;
use axum::Json;
use axum::http::HeaderMap;
use axum::response::IntoResponse;
use catchword_store::file::{FileChange, RecordFile, Rendition};
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Record, Store};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::download::Download;
use crate::http::{
    Form, Page, Path, Problem, Result, Session, Uploads, Visit, is_from_script, no_file, redirect,
    redirect_saying, render,
};
use crate::view::{ListPosition, ShownFile, Viewer};
use crate::{assets, show};

/// The viewer alone, for a page that is already open when files arrive or previews are done.
pub async fn viewer(session: Session, Path(id): Path<Uuid>) -> Result<Json<String>> {
    let viewer = Viewer::of(&session.store, &session.record(id).await?).await?;
    Ok(Json(
        viewer
            .map(|viewer| viewer.render())
            .transpose()?
            .unwrap_or_default(),
    ))
}

#[derive(Template)]
#[template(path = "record/files.html")]
struct FilesPage<'a> {
    page: &'a Page,
    record: &'a Record,
    position: ListPosition,
    files: Vec<ShownFile>,
    are_public: bool,
}

impl FilesPage<'_> {
    fn structure(&self) -> String {
        let bytes: u64 = self.files.iter().map(|shown| shown.file.size).sum();
        let order = if self.files.len() > 1 {
            ", in this order"
        } else {
            ""
        };
        format!(
            "{} of {}{order}",
            show::counted(self.files.len(), "file"),
            show::size(bytes)
        )
    }
}

pub async fn show(
    session: Session,
    Path(id): Path<Uuid>,
    Form(position): Form<ListPosition>,
) -> Result {
    let record = session.record(id).await?;
    let files = Viewer::of(&session.store, &record)
        .await?
        .map(|viewer| viewer.files)
        .unwrap_or_default();
    let are_public = record.has_public_files(session.profile_of(&record)?);
    render(&FilesPage {
        page: &session.page,
        record: &record,
        position,
        files,
        are_public,
    })
}

#[derive(Deserialize)]
pub struct FilesForm {
    /// The file whose place a single new one is to take.
    replaces: Option<Uuid>,
}

/// Stores every file of an upload, and then attaches them all in one revision.
pub async fn receive(uploads: &mut Uploads, id: Uuid, origin: Origin) -> Result<Vec<RecordFile>> {
    let session = uploads.session.clone();
    session.record(id).await?;
    let mut files = Vec::new();
    while let Some(received) = uploads.next(None).await? {
        let stored = session.store.store_file(received.file, false).await?;
        files.push(RecordFile::new(&received.name, &stored));
    }
    let FilesForm { replaces } = uploads.form()?;
    let change = match (replaces, files.as_slice()) {
        (_, []) => return Err(no_file()),
        (Some(old), [new]) => FileChange::Replace(old, new.clone()),
        _ => FileChange::Add(files.clone()),
    };
    session
        .store
        .write(
            &session.actor,
            origin,
            Write::new(id, Change::Files(change)),
        )
        .await?;
    Ok(files)
}

pub async fn upload(Path(id): Path<Uuid>, headers: HeaderMap, mut uploads: Uploads) -> Result {
    let files = receive(&mut uploads, id, Origin::Form).await?;
    if is_from_script(&headers) {
        return Ok(Json(files).into_response());
    }
    redirect_saying(
        format!("/records/{id}/files"),
        format!("{} stored.", show::counted(files.len(), "file")),
    )
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum FileAction {
    Up,
    Down,
    Remove,
    #[serde(other)]
    Label,
}

#[derive(Deserialize)]
pub struct FileForm {
    #[serde(rename = "_action")]
    action: FileAction,
    label: String,
}

pub async fn change(
    session: Session,
    Path((id, file)): Path<(Uuid, Uuid)>,
    Form(form): Form<FileForm>,
) -> Result {
    let (change, notice) = match form.action {
        FileAction::Up => (FileChange::Move(file, true), "The file was moved up."),
        FileAction::Down => (FileChange::Move(file, false), "The file was moved down."),
        FileAction::Remove => (
            FileChange::Remove(file),
            "The file was removed. The history still has it.",
        ),
        FileAction::Label => (FileChange::Label(file, form.label), "The label was saved."),
    };
    session.write(Write::new(id, Change::Files(change))).await?;
    redirect_saying(format!("/records/{id}/files"), notice)
}

#[derive(Deserialize)]
pub struct ContentParameters {
    /// `preview` or `thumbnail`. Anything else is the file itself.
    #[serde(rename = "as")]
    rendition: String,
}

pub async fn send(
    store: &Store,
    record: &Record,
    file: Uuid,
    asked: &ContentParameters,
    headers: &HeaderMap,
) -> Result {
    let file = record
        .files
        .iter()
        .find(|own| own.id == file)
        .ok_or_else(|| Problem::not_found("file"))?;
    let stored = match asked.rendition.as_str() {
        "preview" => Download::image(&file.sha256, Rendition::Preview),
        "thumbnail" => Download::image(&file.sha256, Rendition::Thumbnail),
        _ => Download {
            sha256: &file.sha256,
            rendition: Rendition::Original,
            name: &file.name,
            media_type: &file.media_type,
            size: Some(file.size),
        },
    };
    stored.send(store, headers).await
}

/// For those who can see the record, and for anyone once its files are public.
pub async fn content(
    visit: Visit,
    Path((id, file)): Path<(Uuid, Uuid)>,
    Form(asked): Form<ContentParameters>,
    headers: HeaderMap,
) -> Result {
    let record = visit
        .store
        .record_with_open_files(visit.page.actor.as_ref(), &visit.catalog, id)
        .await?;
    send(&visit.store, &record, file, &asked, &headers).await
}

pub async fn thumbnail(session: Session, Path(id): Path<Uuid>, headers: HeaderMap) -> Result {
    send_thumbnail(&session.store, &session.record(id).await?, &headers).await
}

/// The first of the record's files that has one.
pub async fn send_thumbnail(store: &Store, record: &Record, headers: &HeaderMap) -> Result {
    let viewer = Viewer::of(store, record).await?;
    let Some(first) = viewer
        .iter()
        .flat_map(|viewer| &viewer.files)
        .find(|shown| shown.manner() == "image")
    else {
        return redirect(assets::url("no-preview.svg"));
    };
    let stored = Download::image(&first.file.sha256, Rendition::Thumbnail);
    stored.send(store, headers).await
}
