//! Exporting a search.

use askama::Template;
use axum::http::HeaderMap;
use catchword_formats::Format;
use catchword_store::file::Rendition;
use catchword_store::job::Task;
use catchword_store::search::{Paging, Query};
use catchword_store::{Export, ExportTurn};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::download::{self, Download};
use crate::http::{Choice, Form, Link, Page, Path, Problem, Result, Session, render, stream};
use crate::view::{Labels, Selection, records_link};
use crate::{assets, show};

#[derive(Template)]
#[template(path = "job/export.html")]
struct ExportPage<'a> {
    page: &'a Page,
    query: Query,
    total: i64,
    conditions: Vec<Link>,
    formats: Vec<Choice>,
}

pub async fn form(session: Session, selection: Selection) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let query = selection.query();
    let (total, _) = store.count(actor, catalog, &query).await?;
    let conditions = Labels::new(&session).await?.conditions(&query);
    let formats = Format::offered().into_iter();
    let formats = formats.map(|format| (format.code(), format.label()));
    let formats = Choice::among(formats, Format::Xlsx.code());
    render(&ExportPage {
        page,
        query,
        total,
        conditions,
        formats,
    })
}

#[derive(Deserialize)]
pub struct ExportForm {
    format: String,
    raw: bool,
}

/// As a job, so that it outlives the tab and can say what its format left out.
pub async fn start(session: Session, selection: Selection, Form(form): Form<ExportForm>) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let export = Export {
        query: selection.query(),
        format: form.format,
        raw: form.raw,
    };
    let title = format!("Export as {}", export.format()?.label());
    let id = store
        .start_job(actor, catalog, &title, &Task::Export(export), true)
        .await?;
    super::watch(&session, id).await
}

pub async fn download(session: Session, Path(id): Path<Uuid>, headers: HeaderMap) -> Result {
    let job = session.store.job(&session.actor, id).await?;
    let (Task::Export(export), Some(sha256)) = (&*job.task, &job.tally.download) else {
        return Err(Problem::not_found("download"));
    };
    let format = export.format()?;
    let name = &format!(
        "records-{}.{}",
        job.created_at.format("%Y-%m-%d"),
        format.extension()
    );
    let stored = Download {
        sha256,
        rendition: Rendition::Original,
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
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let first = store
        .find(&actor, &catalog, &export.query, Paging::first(2))
        .await?;
    // One record is quick, and should not wait behind exports of the whole site.
    let turn = if first.len() > 1 {
        Some(store.export_turn().await?)
    } else {
        None
    };
    let body = stream::body(store.budgets().idle, async move |out| {
        let store = turn.as_ref().map_or(&store, ExportTurn::store);
        store.export(&actor, &export, out, drop).await?;
        Ok(())
    });
    Ok(download::attachment(
        &format!("{name}.{}", format.extension()),
        format.media_type(),
        body,
    ))
}
