//! What the form asks of the server while it is open. Answers hold finished HTML, so that the
//! rules and the templates exist once.

use std::collections::HashMap;

use askama::Template;
use axum::Json;
use catchword_rules::{limits, meta};
use catchword_store::Error;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::mend::{Mended, mend};
use super::open_form::OpenForm;
use super::page::Duplicates;
use super::posted::{DraftIds, PostedForm};
use super::view::CheckedForm;
use crate::http::{Exact, Form, Path, Result, Session, redirect_saying};
use crate::view::field_id;

#[derive(Serialize)]
pub struct LiveCheck {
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
    posted: PostedForm,
) -> Result<Json<LiveCheck>> {
    let mut open_form = OpenForm::posted(&session, id, &posted).await?;
    let mended = match &posted.header.action {
        Some(action) => mend(&mut session, &mut open_form, action).await?,
        None => Mended::default(),
    };
    let fields = open_form.fields_to_check(&session.catalog.settings.default_system);
    limits::check(&fields).map_err(Error::from)?;
    let checked = CheckedForm::with_fields(&session, &open_form, fields).await?;

    let mut notes = HashMap::new();
    for (id, own) in checked.notes() {
        notes.insert(id, own.render()?);
    }
    let mut fields = HashMap::new();
    for name in &mended.changed_fields {
        fields.insert(
            field_id(name),
            checked.field(name, &mut HashMap::new()).render()?,
        );
    }
    let progress = checked.progress().render()?;
    Ok(Json(LiveCheck {
        notes,
        progress,
        fields,
        notice: mended.notice,
    }))
}

#[derive(Serialize)]
pub struct DraftKept {
    duplicates: String,
}

pub async fn keep_draft(
    session: Session,
    Path(id): Path<Uuid>,
    posted: PostedForm,
) -> Result<Json<DraftKept>> {
    let Session { store, actor, .. } = &session;
    let mut open_form = OpenForm::posted(&session, id, &posted).await?;
    open_form.catch_up(&session).await?;
    let fields = open_form.fields();
    let draft = &posted.header.draft;
    if open_form.is_saved() {
        draft.drop_own(&session, id).await?;
    } else {
        let form = posted.controls.without(&["_token"]);
        let title = open_form.profile.title(&fields).unwrap_or_default();
        store
            .keep_form_draft(actor, draft.own_on(id), title, &form.encoded())
            .await?;
        draft.release_adopted(&session, id).await?;
    }
    let found = store
        .duplicates(actor, &open_form.profile, id, &fields)
        .await?;
    Ok(Json(DraftKept {
        duplicates: Duplicates { found }.render()?,
    }))
}

#[derive(Deserialize)]
pub struct DiscardForm {
    /// Without a form's id, all of the record's drafts go.
    draft: DraftIds,
    #[serde(rename = "_back")]
    is_from_home: bool,
}

pub async fn discard_draft(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<DiscardForm>,
) -> Result {
    if form.draft.own.is_some() {
        form.draft.drop_own(&session, id).await?;
    } else {
        session.store.drop_draft(&session.actor, id).await?;
    }
    let exists = !session
        .store
        .records(&session.actor, &[id])
        .await?
        .is_empty();
    let next = if exists && !form.is_from_home {
        format!("/records/{id}/edit")
    } else {
        "/".to_owned()
    };
    redirect_saying(next, "Your unsaved work was discarded.")
}

#[derive(Serialize)]
pub struct Presence {
    others: Vec<String>,
    /// Whether its description has changed since the form's revision.
    is_edited: bool,
}

#[derive(Deserialize)]
pub struct PresenceForm {
    leaving: bool,
    /// The form's revision.
    since: Option<i32>,
}

pub async fn presence(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<PresenceForm>,
) -> Result<Json<Presence>> {
    let record = session.record(id).await?;
    let others = session
        .store
        .presence(&session.actor, &record, !form.leaving)
        .await?;
    let mut is_edited = false;
    if let Some(base) = form.since.filter(|base| *base != record.revision) {
        let base = session.store.revision(&record, base).await?;
        is_edited = !meta::same_description(&base.fields, &record.fields);
    }
    Ok(Json(Presence { others, is_edited }))
}

#[derive(Deserialize)]
pub struct TitleForm {
    text: Exact,
}

pub async fn title_case(session: Session, Form(form): Form<TitleForm>) -> Result<Json<String>> {
    let cased = session
        .store
        .title_case(&session.actor, form.text.text())
        .await?;
    Ok(Json(cased))
}
