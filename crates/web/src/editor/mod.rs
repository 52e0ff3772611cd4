//! The form. Everything in it works by posting it; scripts only spare the round trip.

mod control;
pub mod drafts;
mod form;
pub mod live;
mod map;
mod page;
pub mod suggest;
pub mod templates;
mod view;
mod work;

use std::sync::Arc;

use askama::Template;
use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use catchword_rules::{Profile, Status};
use catchword_store::write::{Change, Effect, Write, Written};
use catchword_store::{Catalog, Error};
use uuid::Uuid;

use self::drafts::Unsaved;
use self::form::Form;
pub use self::map::MapSource;
use self::page::{EditorPage, Occasion};
use self::templates::Answer;
pub use self::view::field_id;
use self::view::{Checked, FieldView};
use self::work::Work;
use crate::App;
use crate::dashboard::Trail;
use crate::page::{Page, done, go, render, with_status};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::record::act;
use crate::show::unescaped;
use crate::visit::{Session, Visit};

/// A new record gets its id before it is saved, so that saving twice makes one record.
pub async fn start(RawQuery(asked): RawQuery) -> Result {
    let asked = asked.map(|asked| format!("&{asked}")).unwrap_or_default();
    go(format!("/records/{}/edit?new{asked}", Uuid::now_v7()))
}

pub async fn open(
    State(app): State<App>,
    session: Session,
    Path(id): Path<Uuid>,
    asked: Posted,
) -> Result {
    let (store, actor) = (&session.store, &session.actor);
    let record = store.records(actor, &[id]).await?.pop();
    let unsaved = Unsaved::of(&session, id, record.as_ref(), asked.parsed("draft")?).await?;
    let mut occasion = Occasion {
        trail: Trail::of(&asked),
        other_drafts: unsaved.others,
        form: Uuid::now_v7(),
        ..Occasion::default()
    };
    let work = match (unsaved.restored, record) {
        (Some((work, adopted)), _) => {
            occasion.adopted = Some(adopted);
            occasion.is_restored = true;
            occasion.is_unsaved = true;
            work
        }
        (None, Some(record)) => Work::on(&session, record)?,
        (None, None) if asked.has("new") => Work::start(&session, id, &asked).await?,
        (None, None) => return Err(Problem::not_found("record")),
    };
    page::show(&session, &app.config.map, work, occasion).await
}

pub async fn submit(
    State(app): State<App>,
    session: Session,
    Path(id): Path<Uuid>,
    posted: Posted,
) -> Result {
    let outcome = match Work::posted(&session, id, &posted).await {
        Ok(work) => act_on(&app, &session, work, &posted).await,
        Err(problem) => Err(problem),
    };
    // Whatever went wrong, what was typed goes back.
    outcome.or_else(|problem| give_back(&session.page, &session.catalog, &posted, &problem))
}

async fn act_on(app: &App, session: &Session, mut work: Work, posted: &Posted) -> Result {
    let (action, mut session) = (posted.get("_action").unwrap_or("save"), session.clone());
    let mut occasion = Occasion::posted(posted)?;
    match action.split_once(' ').unwrap_or((action, "")) {
        ("save" | "next" | "review" | "published", _) => {
            return save(app, &session, work, posted).await;
        }
        ("add", field) => {
            let name = unescaped(field.strip_prefix("field-").unwrap_or(field));
            let qualifier =
                work.profile.field(&name).and_then(|field| field.default_qualifier.as_deref());
            work.form.add(&name, qualifier);
        }
        (verb @ ("remove" | "up" | "down"), row) => work.form.rearrange(verb, row),
        ("template", replacing) => {
            match templates::keep(&session, &mut work, posted, replacing).await? {
                Answer::Saved(notice) => session.page.notice = Some(notice),
                Answer::Asked(question) => occasion.template_question = Some(question),
            }
        }
        _ => session.page.notice = mend(&mut session, &mut work, action).await?.1,
    }
    let status =
        if occasion.template_question.is_some() { StatusCode::CONFLICT } else { StatusCode::OK };
    with_status(status, page::show(&session, &app.config.map, work, occasion).await)
}

/// Acts on a finding. Returns the fields that changed, and anything that needs saying.
async fn mend(
    session: &mut Session,
    work: &mut Work,
    action: &str,
) -> Result<(Vec<String>, Option<String>)> {
    let before = work.fields_to_check(&session.catalog.settings.default_system);
    let mut after = before.clone();
    let notice =
        act::on_finding(session, &work.profile, work.record.as_ref(), &mut after, action).await?;
    session.catalog = session.store.catalog().await?;
    Ok((work.take_changes(&before, &after), notice))
}

async fn save(app: &App, session: &Session, work: Work, posted: &Posted) -> Result {
    let (id, trail, action) = (work.id, Trail::of(posted), posted.text("_action"));
    let change = match work.base {
        0 => Change::Create { profile: work.profile.name.clone(), fields: work.fields() },
        base => Change::Edit { base, fields: work.fields() },
    };
    let written = match session.write(Write::new(id, change).noting(&work.note)).await {
        Ok(written) => written,
        Err(error) => return refuse(app, session, work, posted, "Nothing was saved", error).await,
    };
    drafts::drop_own(session, id, posted).await?;
    let has_merged =
        written.before.as_ref().is_some_and(|before| work.base > 0 && before.revision != work.base);

    if let Some(to) = Status::parse(action) {
        // Nobody approves another editor's change without having seen it.
        let seen = (to == Status::Published).then_some(if has_merged {
            work.base
        } else {
            written.record.revision
        });
        return match session.write(Write::new(id, Change::Status { to, seen })).await {
            Ok(_) => done(trail.link(id, ""), act::status_notice(to)),
            Err(error) => {
                let outcome = if to == Status::Review {
                    "Saved, but not submitted"
                } else {
                    "Saved, but not published"
                };
                refuse(app, session, Work::on(session, written.record)?, posted, outcome, error)
                    .await
            }
        };
    }
    let notice = save_notice(&written, has_merged);
    if action != "next" {
        return done(trail.link(id, "/edit"), notice);
    }
    match trail.next(session, id).await? {
        Some((next, trail)) => {
            done(trail.link(next, "/edit"), format!("{notice} This is the next record."))
        }
        None => done(trail.list(), format!("{notice} That was the last record of the list.")),
    }
}

fn save_notice(written: &Written, has_merged: bool) -> String {
    let errors = written.findings.iter().filter(|finding| finding.is_error()).count();
    let saved = match written.effect {
        Effect::Unchanged => "Saved. Nothing had changed.",
        _ if has_merged => "Saved, together with another editor's changes.",
        _ => "Saved.",
    };
    match errors {
        0 => saved.to_owned(),
        _ => format!("{saved} It has {}.", crate::show::counted(errors, "error")),
    }
}

async fn refuse(
    app: &App,
    session: &Session,
    mut work: Work,
    posted: &Posted,
    outcome: &str,
    error: Error,
) -> Result {
    let mut occasion = Occasion { is_unsaved: !work.is_saved(), ..Occasion::posted(posted)? };
    let (status, cause) = match error {
        Error::Errors(findings) => {
            let cause =
                format!("{} must be mended first.", crate::show::counted(findings.len(), "error"));
            occasion.blockers = findings;
            (StatusCode::UNPROCESSABLE_ENTITY, cause)
        }
        Error::Clash(clash) => {
            work.form = Form::of(&work::description(&clash.merged));
            occasion.clash = Some(clash);
            let cause = "someone else has changed the same thing. Choose the version to keep, \
                         then save again.";
            (StatusCode::CONFLICT, cause.to_owned())
        }
        other => return Err(other.into()),
    };
    occasion.refusal = Some(format!("{outcome}: {cause}"));
    with_status(status, page::show(session, &app.config.map, work, occasion).await)
}

/// Whether this is the editor's form, whose content must not be lost.
pub fn is_form(posted: &Posted) -> bool {
    posted.has("_revision") && posted.has("_record")
}

/// Returns a form that could not even be looked at.
pub fn hold(visit: &Visit, posted: &Posted, problem: &Problem) -> Result {
    give_back(&visit.page, &visit.catalog, posted, problem)
}

/// Draws a posted form again from memory alone, so it works while the database is away.
fn give_back(page: &Page, catalog: &Catalog, posted: &Posted, problem: &Problem) -> Result {
    if !is_form(posted) {
        return Err(problem.clone());
    }
    let profile = catalog.profile(posted.text("_profile")).unwrap_or(Profile::untl());
    let mut work = Work::as_posted(posted.required("_record")?, profile, posted)?;
    work.form.look_up_labels(profile, &catalog.vocabularies);
    let checked = Checked::without_findings(catalog, &work);
    let refusal = Some(format!("{} What you typed is still here.", problem.detail));
    let occasion = Occasion { refusal, ..Occasion::posted(posted)? };
    let map = MapSource::default();
    with_status(problem.status, render(&EditorPage::new(page, &map, &work, &checked, &occasion)))
}

#[derive(Template)]
#[template(path = "editor/preview.html")]
struct Preview {
    fields: Vec<FieldView>,
}

/// The form that a profile would give a new record, for looking at.
pub async fn preview(session: &Session, profile: &Arc<Profile>) -> Result<String> {
    let fields = profile.starting_fields();
    let mut form = Form::of(&fields);
    for field in profile
        .fields
        .iter()
        .filter(|field| !field.is_automatic() && fields.get(&field.name).is_empty())
    {
        form.add(&field.name, field.default_qualifier.as_deref());
    }
    let work = Work::new(Uuid::nil(), profile, form);
    let checked = Checked::of(session, &work).await?;
    let mut notes = checked.notes();
    let fields = checked.field_names().into_iter().map(|name| checked.field(name, &mut notes));
    Ok(Preview { fields: fields.collect() }.render()?)
}
