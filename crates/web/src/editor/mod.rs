//! The form. Everything in it works by posting it; scripts only spare the round trip.

mod control;
pub mod drafts;
mod examples;
pub mod live;
mod map;
mod mend;
mod open_form;
mod page;
mod posted;
mod rows;
mod save;
pub mod suggest;
pub mod templates;
mod view;

use std::sync::Arc;

use askama::Template;
use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use catchword_rules::Profile;
use catchword_store::Catalog;
use serde::Deserialize;
use uuid::Uuid;

use self::drafts::Unsaved;
pub use self::map::MapSource;
use self::open_form::{OpenForm, StartingPoint};
use self::page::{EditorPage, FormState};
use self::posted::PostedForm;
pub use self::posted::is_form;
use self::rows::FormRows;
use self::templates::TemplateAnswer;
use self::view::{CheckedForm, FieldView};
use crate::App;
use crate::http::{
    Form, Page, Parameters, Path, Problem, Result, Session, Visit, redirect, render, with_status,
};
use crate::show::unescaped;
use crate::view::ListPosition;

/// A new record gets its id before it is saved, so that saving twice makes one record.
pub async fn start(RawQuery(asked): RawQuery) -> Result {
    let asked = asked.map(|asked| format!("&{asked}")).unwrap_or_default();
    redirect(format!("/records/{}/edit?new{asked}", Uuid::now_v7()))
}

#[derive(Deserialize)]
pub struct OpenParameters {
    /// Whether a record that does not exist is to be started.
    new: bool,
    start: StartingPoint,
    /// The form whose draft is wanted.
    draft: Option<Uuid>,
    position: ListPosition,
}

pub async fn open(
    State(app): State<App>,
    session: Session,
    Path(id): Path<Uuid>,
    Form(asked): Form<OpenParameters>,
) -> Result {
    let store = &session.store;
    let actor = &session.actor;
    let record = store.records(actor, &[id]).await?.pop();
    let unsaved = Unsaved::of(&session, id, record.as_ref(), asked.draft).await?;
    let mut state = FormState {
        position: asked.position,
        other_drafts: unsaved.others,
        form: Uuid::now_v7(),
        ..FormState::default()
    };
    let open_form = match (unsaved.restored, record) {
        (Some((open_form, adopted)), _) => {
            state.adopted = Some(adopted);
            state.is_restored = true;
            state.is_unsaved = true;
            open_form
        }
        (None, Some(record)) => OpenForm::on(&session, record)?,
        (None, None) if asked.new => OpenForm::start(&session, id, &asked.start).await?,
        (None, None) => return Err(Problem::not_found("record")),
    };
    page::show(&session, &app.config.map, open_form, state).await
}

pub async fn submit(
    State(app): State<App>,
    session: Session,
    Path(id): Path<Uuid>,
    posted: PostedForm,
) -> Result {
    let outcome = match OpenForm::posted(&session, id, &posted).await {
        Ok(open_form) => act_on(&app, &session, open_form, &posted).await,
        Err(problem) => Err(problem),
    };
    // Whatever went wrong, what was typed goes back.
    outcome
        .or_else(|problem| give_back(&session.page, &session.catalog, &posted.controls, &problem))
}

async fn act_on(
    app: &App,
    session: &Session,
    mut open_form: OpenForm,
    posted: &PostedForm,
) -> Result {
    let header = &posted.header;
    let action = header.action.as_deref().unwrap_or("save");
    let mut session = session.clone();
    let mut state = FormState::posted(header);
    match action.split_once(' ').unwrap_or((action, "")) {
        ("save" | "next" | "review" | "published", _) => {
            return save::save(app, &session, open_form, header).await;
        }
        ("add", field) => {
            let name = unescaped(field.strip_prefix("field-").unwrap_or(field));
            let qualifier = open_form
                .profile
                .field(&name)
                .and_then(|field| field.default_qualifier.as_deref());
            open_form.rows.add(&name, qualifier);
        }
        (verb @ ("remove" | "up" | "down"), row) => open_form.rows.rearrange(verb, row),
        ("template", replacing) => {
            match templates::keep(&session, &mut open_form, &header.template_name, replacing)
                .await?
            {
                TemplateAnswer::Saved(notice) => session.page.notice = Some(notice),
                TemplateAnswer::Asked(question) => state.template_question = Some(question),
            }
        }
        _ => {
            session.page.notice = mend::mend(&mut session, &mut open_form, action)
                .await?
                .notice
        }
    }
    let status = if state.template_question.is_some() {
        StatusCode::CONFLICT
    } else {
        StatusCode::OK
    };
    with_status(
        status,
        page::show(&session, &app.config.map, open_form, state).await,
    )
}

/// Returns a form that could not even be looked at.
pub fn hold(visit: &Visit, posted: &Parameters, problem: &Problem) -> Result {
    give_back(&visit.page, &visit.catalog, posted, problem)
}

/// Draws a posted form again from memory alone, so it works while the database is away.
fn give_back(page: &Page, catalog: &Catalog, posted: &Parameters, problem: &Problem) -> Result {
    if !is_form(posted) {
        return Err(problem.clone());
    }
    let id = drafts::id_of(posted)?.record;
    let posted = PostedForm::read(posted.clone())?;
    let profile = catalog.profile(posted.header.profile.as_deref().unwrap_or_default());
    let profile = profile.unwrap_or(catalog.default_profile());
    let mut open_form = OpenForm::as_posted(id, profile, &posted);
    open_form
        .rows
        .look_up_labels(profile, &catalog.vocabularies);
    let checked = CheckedForm::without_findings(catalog, &open_form);
    let refusal = Some(format!("{} What you typed is still here.", problem.detail));
    let state = FormState {
        refusal,
        ..FormState::posted(&posted.header)
    };
    let map = MapSource::default();
    with_status(
        problem.status,
        render(&EditorPage::new(page, &map, &open_form, &checked, &state)),
    )
}

#[derive(Template)]
#[template(path = "editor/preview.html")]
struct FormPreview {
    fields: Vec<FieldView>,
}

/// The form that a profile would give a new record, for looking at.
pub async fn preview(session: &Session, profile: &Arc<Profile>) -> Result<String> {
    let fields = profile.starting_fields();
    let mut form = FormRows::of(&fields);
    for field in &profile.fields {
        if !field.is_automatic() && fields.get(&field.name).is_empty() {
            form.add(&field.name, field.default_qualifier.as_deref());
        }
    }
    let open_form = OpenForm::new(Uuid::nil(), profile, form);
    let checked = CheckedForm::of(session, &open_form).await?;
    let mut notes = checked.notes();
    let fields = checked
        .field_names()
        .into_iter()
        .map(|name| checked.field(name, &mut notes));
    Ok(FormPreview {
        fields: fields.collect(),
    }
    .render()?)
}
