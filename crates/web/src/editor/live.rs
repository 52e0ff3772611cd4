//! What the form asks of the server while it is open. Answers hold finished HTML, so that the
//! rules and the templates exist once.

use std::collections::HashMap;

use askama::Template;
use axum::Json;
use catchword_rules::{limits, meta, text};
use catchword_store::Error;
use serde::Serialize;
use uuid::Uuid;

use super::drafts;
use super::page::Duplicates;
use super::view::{Checked, field_id};
use super::work::Work;
use crate::page::done;
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;

#[derive(Serialize)]
pub struct Findings {
    /// By the id of the row or field that they are beside.
    notes: HashMap<String, String>,
    progress: String,
    /// The fields that an action changed, by id.
    fields: HashMap<String, String>,
    notice: Option<String>,
}

pub async fn check(
    mut session: Session,
    Path(id): Path<Uuid>,
    posted: Posted,
) -> Result<Json<Findings>> {
    let mut work = Work::posted(&session, id, &posted).await?;
    let (changed, notice) = match posted.get("_action") {
        Some(action) => super::mend(&mut session, &mut work, action).await?,
        None => Default::default(),
    };
    limits::check(&work.fields()).map_err(Error::from)?;
    let checked = Checked::of(&session, &work).await?;
    let notes = checked.notes().into_iter().map(|(id, notes)| Ok((id, notes.render()?)));
    let field =
        |name: &String| Ok((field_id(name), checked.field(name, &mut HashMap::new()).render()?));
    Ok(Json(Findings {
        notes: notes.collect::<Result<_>>()?,
        progress: checked.progress().render()?,
        fields: changed.iter().map(field).collect::<Result<_>>()?,
        notice,
    }))
}

#[derive(Serialize)]
pub struct Kept {
    duplicates: String,
}

pub async fn keep_draft(
    session: Session,
    Path(id): Path<Uuid>,
    posted: Posted,
) -> Result<Json<Kept>> {
    let Session { store, actor, .. } = &session;
    let mut work = Work::posted(&session, id, &posted).await?;
    work.catch_up(&session).await?;
    let fields = work.fields();
    if work.is_saved() {
        drafts::drop_own(&session, id, &posted).await?;
    } else {
        let form: Posted = posted
            .pairs()
            .filter(|(name, _)| *name != "_token")
            .map(|(name, text)| (name.to_owned(), text.to_owned()))
            .collect();
        let title = work.profile.title(&fields).unwrap_or_default();
        store.keep_form_draft(actor, drafts::form_id(id, &posted)?, title, &form.encoded()).await?;
        drafts::release_adopted(&session, id, &posted).await?;
    }
    let found = store.duplicates(actor, &work.profile, id, &fields).await?;
    Ok(Json(Kept { duplicates: Duplicates { found }.render()? }))
}

pub async fn discard_draft(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    if posted.has("_form") {
        drafts::drop_own(&session, id, &posted).await?;
    } else {
        session.store.drop_draft(&session.actor, id).await?;
    }
    let exists = !session.store.records(&session.actor, &[id]).await?.is_empty();
    let next =
        if exists && !posted.has("_back") { format!("/records/{id}/edit") } else { "/".to_owned() };
    done(next, "Your unsaved work was discarded.")
}

#[derive(Serialize)]
pub struct Presence {
    others: Vec<String>,
    /// Whether its description has changed since the form's revision.
    is_edited: bool,
}

pub async fn presence(
    session: Session,
    Path(id): Path<Uuid>,
    posted: Posted,
) -> Result<Json<Presence>> {
    let record = session.record(id).await?;
    let others = session.store.presence(&session.actor, &record, !posted.has("leaving")).await?;
    let mut is_edited = false;
    if let Some(base) = posted.parsed("since")?.filter(|base| *base != record.revision) {
        let base = session.store.revision(&record, base).await?;
        is_edited = !meta::same_description(&base.fields, &record.fields);
    }
    Ok(Json(Presence { others, is_edited }))
}

pub async fn title_case(posted: Posted) -> Json<String> {
    Json(text::title_case(posted.raw("text").unwrap_or_default()))
}
