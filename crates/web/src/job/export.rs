//! Exporting a search.

use askama::Template;
use axum::http::HeaderMap;
use catchword_formats::Format;
use catchword_store::file::Variant;
use catchword_store::job::Task;
use catchword_store::search::{Paging, Query};
use catchword_store::{Export, ExportTurn};
use uuid::Uuid;

use crate::dashboard::{self, labels::Labels};
use crate::download::{self, Stored};
use crate::page::{Choice, Link, Page, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, show, stream};

#[derive(Template)]
#[template(path = "job/export.html")]
struct ExportPage<'a> {
    page: &'a Page,
    query: Query,
    total: i64,
    conditions: Vec<Link>,
    formats: Vec<Choice>,
}

pub async fn form(session: Session, asked: Posted) -> Result {
    let query = asked.selection();
    render(&ExportPage {
        page: &session.page,
        total: session.store.count(&session.actor, &session.catalog, &query).await?.0,
        conditions: Labels::new(&session).await?.conditions(&query),
        formats: Choice::among(
            Format::ALL.map(|format| (format.code(), format.label())),
            Format::Xlsx.code(),
        ),
        query,
    })
}

/// As a job, so that it outlives the tab and can say what its format left out.
pub async fn start(session: Session, posted: Posted) -> Result {
    let export = Export {
        query: posted.selection(),
        format: posted.text("format").to_owned(),
        raw: posted.has("raw"),
    };
    let title = format!("Export as {}", export.format()?.label());
    let id = session
        .store
        .start_job(&session.actor, &session.catalog, &title, &Task::Export(export), true)
        .await?;
    super::watch(&session, id).await
}

pub async fn download(session: Session, Path(id): Path<Uuid>, headers: HeaderMap) -> Result {
    let job = session.store.job(&session.actor, id).await?;
    let (Task::Export(export), Some(sha256)) = (&*job.task, &job.tally.download) else {
        return Err(Problem::not_found("download"));
    };
    let format = export.format()?;
    let name = &format!("records-{}.{}", job.created_at.format("%Y-%m-%d"), format.extension());
    let stored = Stored {
        sha256,
        variant: Variant::Original,
        name,
        media_type: format.media_type(),
        size: None,
    };
    stored.send(&session.store, &headers).await
}

/// Sends the export while it is being made.
pub async fn stream(session: Session, name: &str, export: Export) -> Result {
    let format = export.format()?;
    // A faulty search is refused now, while the status can still say so.
    let Session { store, actor, catalog, .. } = session;
    let first = store.find(&actor, &catalog, &export.query, Paging::first(2)).await?;
    // One record is quick, and should not wait behind exports of the whole site.
    let turn = if first.len() > 1 { Some(store.export_turn().await?) } else { None };
    let body = stream::body(store.budgets().idle, async move |out| {
        let store = turn.as_ref().map_or(&store, ExportTurn::store);
        store.export(&actor, &export, out, drop).await?;
        Ok(())
    });
    Ok(download::attachment(&format!("{name}.{}", format.extension()), format.media_type(), body))
}
