//! A site's own profiles: copying, uploading, previewing, saving and assigning them.

use std::io::Read;
use std::sync::Arc;

use askama::Template;
use axum::http::StatusCode;
use catchword_rules::Profile;
use catchword_rules::profile::Mistake;
use catchword_store::facet;
use catchword_store::profile::Effect;
use catchword_store::search::Query;

use super::term_choices;
use crate::page::{Choice, Page, back, done, render, with_status};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::upload::Uploads;
use crate::visit::Session;
use crate::{assets, download, editor, show};

const MOST_BYTES: u64 = 1 << 20;

fn is_shipped(profile: &Profile) -> bool {
    Profile::shipped_named(&profile.name).is_some()
}

struct Listed<'a> {
    profile: &'a Arc<Profile>,
    is_shipped: bool,
    records: i64,
    collections: Vec<Choice>,
}

#[derive(Template)]
#[template(path = "admin/profiles.html")]
struct ProfilesPage<'a> {
    page: &'a Page,
    profiles: Vec<Listed<'a>>,
}

pub async fn list(session: Session) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let counts = store
        .count(actor, catalog, &Query::default())
        .await?
        .1
        .remove(facet::PROFILE)
        .unwrap_or_default();
    let profiles = catalog.profiles().map(|profile| Listed {
        profile,
        is_shipped: is_shipped(profile),
        records: counts
            .iter()
            .find(|(name, _)| *name == profile.name)
            .map_or(0, |(_, records)| *records),
        collections: term_choices(catalog, "collections", |code| {
            catalog.collection_profiles.get(code) == Some(&profile.name)
        }),
    });
    render(&ProfilesPage { page, profiles: profiles.collect() })
}

pub async fn source(session: Session, Path(name): Path<String>) -> Result {
    let profile = session.catalog.profile(&name).map_err(|_| Problem::not_found("profile"))?;
    Ok(download::attachment(&format!("{name}.toml"), "application/toml", profile.source.clone()))
}

struct Preview {
    name: String,
    form: String,
    effect: Effect,
}

#[derive(Template)]
#[template(path = "admin/profile.html")]
struct ProfilePage<'a> {
    page: &'a Page,
    source: &'a str,
    mistakes: Vec<Mistake>,
    preview: Option<Preview>,
}

impl ProfilePage<'_> {
    fn line(&self, mistake: &Mistake) -> &str {
        self.source.lines().nth(mistake.line.saturating_sub(1)).unwrap_or_default()
    }
}

/// A shipped profile opens as a copy, under another name.
pub async fn edit(session: Session, Path(name): Path<String>, asked: Posted) -> Result {
    let profile = session.catalog.profile(&name).map_err(|_| Problem::not_found("profile"))?;
    let mut source = profile.source.clone();
    if is_shipped(profile) || asked.has("copy") {
        source =
            source.replacen(&format!("name = \"{name}\""), &format!("name = \"{name}-copy\""), 1);
        source = source.replacen(
            &format!("label = \"{}\"", profile.label),
            &format!("label = \"{} (copy)\"", profile.label),
            1,
        );
    }
    render(&ProfilePage {
        page: &session.page,
        source: &source,
        mistakes: Vec::new(),
        preview: None,
    })
}

async fn try_out(session: &Session, source: &str, should_save: bool) -> Result {
    let Session { store, actor, catalog, page } = session;
    let mut page = Page { here: "/admin/profiles".to_owned(), ..page.clone() };
    let profile = match Profile::parse(source, &catalog.vocabularies) {
        Ok(profile) => profile,
        Err(mistakes) => {
            return with_status(
                StatusCode::UNPROCESSABLE_ENTITY,
                render(&ProfilePage { page: &page, source, mistakes, preview: None }),
            );
        }
    };
    let mut status = StatusCode::OK;
    if should_save {
        match store.save_profile(actor, &profile).await.map_err(Problem::from) {
            Ok(()) => {
                return done(
                    "/admin/profiles",
                    format!("The profile “{}” was saved.", profile.label),
                );
            }
            Err(problem) => (status, page.error) = (problem.status, Some(problem.detail)),
        }
    }
    let effect = store.profile_effect(actor, catalog, &profile).await?;
    let name = profile.name.clone();
    let preview =
        Some(Preview { name, form: editor::preview(session, &profile.into()).await?, effect });
    with_status(status, render(&ProfilePage { page: &page, source, mistakes: Vec::new(), preview }))
}

pub async fn submit(session: Session, posted: Posted) -> Result {
    let source = posted.raw("source").unwrap_or_default().replace("\r\n", "\n");
    try_out(&session, &source, posted.text("_action") == "save").await
}

pub async fn upload(mut uploads: Uploads) -> Result {
    let (mut file, mut source) = (uploads.only(Some(MOST_BYTES)).await?.file, String::new());
    std::io::Seek::rewind(&mut file)?;
    file.read_to_string(&mut source)
        .map_err(|_| Problem::invalid("A profile is a TOML file in UTF-8. This file is not."))?;
    try_out(&uploads.session, &source.trim_start_matches('\u{feff}').replace("\r\n", "\n"), false)
        .await
}

pub async fn assign(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let profile = session.catalog.profile(&name)?;
    session.store.assign_profile(&session.actor, profile, &posted.all("collection")).await?;
    back(&posted, format!("New records in those collections will use “{}”.", profile.label))
}
