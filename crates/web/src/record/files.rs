//! A record's files: showing, sending, adding and arranging them.

use askama::Template;
use axum::http::HeaderMap;
use catchword_store::file::{Content, FileChange, RecordFile, Variant};
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Record, Store};
use uuid::Uuid;

use crate::dashboard::Trail;
use crate::download::Stored;
use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::upload::{self, Uploads};
use crate::visit::{Session, Visit};
use crate::{assets, show};

pub struct Shown {
    pub file: RecordFile,
    pub content: Content,
    pub href: String,
}

impl Shown {
    pub fn title(&self) -> &str {
        if self.file.label.is_empty() { &self.file.name } else { &self.file.label }
    }

    /// How the viewer presents it.
    pub fn manner(&self) -> &'static str {
        match (self.content.preview.as_str(), self.file.media_type.split('/').next()) {
            ("ready", _) => "image",
            ("waiting", _) => "waiting",
            _ if self.file.media_type == "application/pdf" => "pdf",
            (_, Some("audio")) => "audio",
            (_, Some("video")) => "video",
            _ => "none",
        }
    }

    pub fn damage(&self) -> Option<&'static str> {
        match self.content.fixity.as_str() {
            "changed" => Some("has changed in storage: it no longer matches its checksum"),
            "missing" => Some("is missing from storage"),
            "unreadable" => Some("could not be read from storage, and is tried again every hour"),
            _ => None,
        }
    }
}

#[derive(Template)]
#[template(path = "record/viewer.html")]
pub struct Viewer {
    pub record: Uuid,
    pub files: Vec<Shown>,
}

impl Viewer {
    /// Nothing, for a record without files.
    pub async fn of(store: &Store, record: &Record) -> Result<Option<Self>> {
        if record.files.is_empty() {
            return Ok(None);
        }
        let contents = store.contents(&record.files).await?;
        let shown = |(file, content): (&RecordFile, Content)| Shown {
            href: format!("/records/{}/files/{}", record.id, file.id),
            file: file.clone(),
            content,
        };
        Ok(Some(Self {
            record: record.id,
            files: record.files.iter().zip(contents).map(shown).collect(),
        }))
    }

    fn is_waiting(&self) -> bool {
        self.files.iter().any(|file| file.manner() == "waiting")
    }
}

/// The viewer alone, for a page that is already open when files arrive or previews are done.
pub async fn viewer(session: Session, Path(id): Path<Uuid>) -> Result<axum::Json<String>> {
    let viewer = Viewer::of(&session.store, &session.record(id).await?).await?;
    Ok(axum::Json(viewer.map(|viewer| viewer.render()).transpose()?.unwrap_or_default()))
}

#[derive(Template)]
#[template(path = "record/files.html")]
struct FilesPage<'a> {
    page: &'a Page,
    record: &'a Record,
    trail: Trail,
    files: Vec<Shown>,
    are_public: bool,
}

impl FilesPage<'_> {
    fn structure(&self) -> String {
        let bytes: u64 = self.files.iter().map(|shown| shown.file.size).sum();
        let order = if self.files.len() > 1 { ", in this order" } else { "" };
        format!("{} of {}{order}", show::counted(self.files.len(), "file"), show::size(bytes))
    }
}

pub async fn show(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let record = session.record(id).await?;
    let files =
        Viewer::of(&session.store, &record).await?.map(|viewer| viewer.files).unwrap_or_default();
    let are_public = record.has_public_files(session.profile_of(&record)?);
    render(&FilesPage {
        page: &session.page,
        record: &record,
        trail: Trail::of(&asked),
        files,
        are_public,
    })
}

/// Stores every file of an upload, and then attaches them all in one revision.
pub async fn receive(uploads: &mut Uploads, id: Uuid, origin: Origin) -> Result<Vec<RecordFile>> {
    let session = uploads.session.clone();
    session.record(id).await?;
    let mut files = Vec::new();
    while let Some(received) = uploads.next(None).await? {
        files.push(RecordFile::new(
            &received.name,
            &session.store.store_file(received.file, false).await?,
        ));
    }
    let change = match (uploads.posted().parsed("replaces")?, files.as_slice()) {
        (_, []) => return Err(upload::no_file()),
        (Some(old), [new]) => FileChange::Replace(old, new.clone()),
        _ => FileChange::Add(files.clone()),
    };
    session.store.write(&session.actor, origin, Write::new(id, Change::Files(change))).await?;
    Ok(files)
}

pub async fn upload(Path(id): Path<Uuid>, headers: HeaderMap, mut uploads: Uploads) -> Result {
    let files = receive(&mut uploads, id, Origin::Form).await?;
    if crate::gate::is_from_script(&headers) {
        return Ok(axum::response::IntoResponse::into_response(axum::Json(files)));
    }
    done(format!("/records/{id}/files"), format!("{} stored.", show::counted(files.len(), "file")))
}

pub async fn change(
    session: Session,
    Path((id, file)): Path<(Uuid, Uuid)>,
    posted: Posted,
) -> Result {
    let (change, notice) = match posted.text("_action") {
        "up" => (FileChange::Move(file, true), "The file was moved up."),
        "down" => (FileChange::Move(file, false), "The file was moved down."),
        "remove" => (FileChange::Remove(file), "The file was removed. The history still has it."),
        _ => (FileChange::Label(file, posted.text("label").to_owned()), "The label was saved."),
    };
    session.write(Write::new(id, Change::Files(change))).await?;
    done(format!("/records/{id}/files"), notice)
}

pub async fn send(
    store: &Store,
    record: &Record,
    file: Uuid,
    asked: &Posted,
    headers: &HeaderMap,
) -> Result {
    let file =
        record.files.iter().find(|own| own.id == file).ok_or_else(|| Problem::not_found("file"))?;
    let original = Stored {
        sha256: &file.sha256,
        variant: Variant::Original,
        name: &file.name,
        media_type: &file.media_type,
        size: Some(file.size),
    };
    let image = |variant| Stored {
        variant,
        name: "preview.jpg",
        media_type: "image/jpeg",
        size: None,
        ..original
    };
    let stored = match asked.text("as") {
        "preview" => image(Variant::Preview),
        "thumbnail" => image(Variant::Thumbnail),
        _ => original,
    };
    stored.send(store, headers).await
}

/// For those who can see the record, and for anyone once its files are public.
pub async fn content(
    visit: Visit,
    Path((id, file)): Path<(Uuid, Uuid)>,
    asked: Posted,
    headers: HeaderMap,
) -> Result {
    let record =
        visit.store.record_with_open_files(visit.page.actor.as_ref(), &visit.catalog, id).await?;
    send(&visit.store, &record, file, &asked, &headers).await
}

/// The first of the record's files that has one.
pub async fn thumbnail(session: Session, Path(id): Path<Uuid>, headers: HeaderMap) -> Result {
    let viewer = Viewer::of(&session.store, &session.record(id).await?).await?;
    let Some(first) =
        viewer.iter().flat_map(|viewer| &viewer.files).find(|shown| shown.manner() == "image")
    else {
        return crate::page::go(assets::url("no-preview.svg"));
    };
    let stored = Stored {
        sha256: &first.file.sha256,
        variant: Variant::Thumbnail,
        name: "thumbnail.jpg",
        media_type: "image/jpeg",
        size: None,
    };
    stored.send(&session.store, &headers).await
}
