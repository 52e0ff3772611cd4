//! The administrators' pages, apart from vocabularies.

pub mod accounts;
pub mod harvests;
pub mod profiles;

use askama::Template;
use catchword_store::audit::{self, AuditEvent};
use catchword_store::{Catalog, Settings};
use serde::Deserialize;

use crate::http::{Choice, Form, Page, Result, Session, redirect_saying, render};
use crate::{assets, show};

/// A vocabulary's terms, to choose among.
fn term_choices(
    catalog: &Catalog,
    vocabulary: &str,
    is_chosen: impl Fn(&str) -> bool,
) -> Vec<Choice> {
    let terms = catalog
        .vocabularies
        .get(vocabulary)
        .into_iter()
        .flat_map(|all| all.terms());
    let shown = terms.filter(|term| !term.retired || is_chosen(&term.code));
    shown
        .map(|term| Choice::new(&term.code, &term.label, is_chosen(&term.code)))
        .collect()
}

#[derive(Template)]
#[template(path = "admin/settings.html")]
struct SettingsPage<'a> {
    page: &'a Page,
    settings: &'a Settings,
    systems: Vec<Choice>,
}

pub async fn settings(session: Session) -> Result {
    let settings = &session.catalog.settings;
    let systems = term_choices(&session.catalog, "systems", |code| {
        code == settings.default_system
    });
    render(&SettingsPage {
        page: &session.page,
        settings,
        systems,
    })
}

pub async fn save_settings(session: Session, Form(settings): Form<Settings>) -> Result {
    session
        .store
        .save_settings(&session.actor, &settings)
        .await?;
    redirect_saying("/admin/settings", "The settings were saved.")
}

#[derive(Template)]
#[template(path = "admin/log.html")]
struct LogPage<'a> {
    page: &'a Page,
    topic: &'a str,
    events: Vec<AuditEvent>,
    older: Option<i64>,
}

#[derive(Deserialize)]
pub struct LogParameters {
    topic: Option<String>,
    before: Option<i64>,
}

pub async fn log(session: Session, Form(asked): Form<LogParameters>) -> Result {
    let topic = asked.topic.as_deref();
    let events = session
        .store
        .audit_log(&session.actor, topic, asked.before)
        .await?;
    let older = events.get(audit::PAGE - 1).map(|event| event.id);
    render(&LogPage {
        page: &session.page,
        topic: topic.unwrap_or_default(),
        events,
        older,
    })
}
