//! The administrators' pages, apart from vocabularies.

pub mod accounts;
pub mod profiles;

use askama::Template;
use catchword_store::audit::{self, Event};
use catchword_store::{Catalog, Settings};

use crate::page::{Choice, Page, done, render};
use crate::posted::Posted;
use crate::problem::Result;
use crate::visit::Session;
use crate::{assets, show};

/// A vocabulary's terms, to choose among.
fn term_choices(
    catalog: &Catalog,
    vocabulary: &str,
    is_chosen: impl Fn(&str) -> bool,
) -> Vec<Choice> {
    let terms = catalog.vocabularies.get(vocabulary).into_iter().flat_map(|all| all.terms());
    let shown = terms.filter(|term| !term.retired || is_chosen(&term.code));
    shown.map(|term| Choice::new(&term.code, &term.label, is_chosen(&term.code))).collect()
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
    let systems = term_choices(&session.catalog, "systems", |code| code == settings.default_system);
    render(&SettingsPage { page: &session.page, settings, systems })
}

pub async fn save_settings(session: Session, posted: Posted) -> Result {
    let [name, base_url, contact_email, naan, default_system] =
        ["name", "base_url", "contact_email", "naan", "default_system"]
            .map(|name| posted.text(name).to_owned());
    session
        .store
        .save_settings(
            &session.actor,
            &Settings { name, base_url, contact_email, naan, default_system },
        )
        .await?;
    done("/admin/settings", "The settings were saved.")
}

#[derive(Template)]
#[template(path = "admin/log.html")]
struct LogPage<'a> {
    page: &'a Page,
    topic: &'a str,
    events: Vec<Event>,
    older: Option<i64>,
}

pub async fn log(session: Session, asked: Posted) -> Result {
    let events = session
        .store
        .audit_log(&session.actor, asked.get("topic"), asked.parsed("before")?)
        .await?;
    let older = events.get(audit::PAGE - 1).map(|event| event.id);
    render(&LogPage { page: &session.page, topic: asked.text("topic"), events, older })
}
