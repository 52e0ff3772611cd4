//! A site's own profiles: copying, uploading, previewing, saving and assigning them.

use std::io::{Read, Seek};
use std::sync::Arc;

use askama::Template;
use axum::http::StatusCode;
use catchword_rules::Profile;
use catchword_rules::profile::Mistake;
use catchword_store::facet;
use catchword_store::profile::ProfileEffect;
use catchword_store::search::Query;
use serde::Deserialize;

use super::term_choices;
use crate::http::{
    Back, Choice, Exact, Form, Page, Path, Problem, Result, Session, Uploads, download,
    redirect_saying, render, with_status,
};
use crate::{assets, editor, show};

const MOST_BYTES: u64 = 1 << 20;

fn is_shipped(profile: &Profile) -> bool {
    Profile::shipped_named(&profile.name).is_some()
}

struct ListedProfile<'a> {
    profile: &'a Arc<Profile>,
    is_shipped: bool,
    records: i64,
    collections: Vec<Choice>,
}

#[derive(Template)]
#[template(path = "admin/profiles.html")]
struct ProfilesPage<'a> {
    page: &'a Page,
    profiles: Vec<ListedProfile<'a>>,
    in_use: Vec<Choice>,
    defaults: Vec<Choice>,
}

pub async fn list(session: Session) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let (_, mut counts) = store.count(actor, catalog, &Query::default()).await?;
    let counts = counts.remove(facet::PROFILE).unwrap_or_default();
    let profiles = catalog.profiles().map(|profile| ListedProfile {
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
    let mut in_use = Vec::new();
    for Profile { name, label, .. } in catalog.profiles().map(AsRef::as_ref) {
        in_use.push(Choice::new(name, label, catalog.uses_profile(name)));
    }
    let all = catalog
        .profiles()
        .map(|profile| (&profile.name, &profile.label));
    render(&ProfilesPage {
        page,
        profiles: profiles.collect(),
        in_use,
        defaults: Choice::among(all, &catalog.default_profile().name),
    })
}

#[derive(Deserialize)]
pub struct InUseForm {
    default: String,
    in_use: Vec<String>,
}

pub async fn choose(session: Session, Form(form): Form<InUseForm>) -> Result {
    session
        .store
        .use_profiles(&session.actor, &form.default, &form.in_use)
        .await?;
    redirect_saying("/admin/profiles", "The profiles in use were saved.")
}

pub async fn source(session: Session, Path(name): Path<String>) -> Result {
    let profile = session
        .catalog
        .profile(&name)
        .map_err(|_| Problem::not_found("profile"))?;
    Ok(download::attachment(
        &format!("{name}.toml"),
        "application/toml",
        profile.source.clone(),
    ))
}

struct ProfilePreview {
    name: String,
    form: String,
    effect: ProfileEffect,
}

#[derive(Template)]
#[template(path = "admin/profile.html")]
struct ProfilePage<'a> {
    page: &'a Page,
    source: &'a str,
    mistakes: Vec<Mistake>,
    preview: Option<ProfilePreview>,
}

impl ProfilePage<'_> {
    fn line(&self, mistake: &Mistake) -> &str {
        self.source
            .lines()
            .nth(mistake.line.saturating_sub(1))
            .unwrap_or_default()
    }
}

#[derive(Deserialize)]
pub struct EditParameters {
    copy: bool,
}

/// A shipped profile opens as a copy, under another name.
pub async fn edit(
    session: Session,
    Path(name): Path<String>,
    Form(asked): Form<EditParameters>,
) -> Result {
    let profile = session
        .catalog
        .profile(&name)
        .map_err(|_| Problem::not_found("profile"))?;
    let source = if is_shipped(profile) || asked.copy {
        copy_of(profile)
    } else {
        profile.source.clone()
    };
    render(&ProfilePage {
        page: &session.page,
        source: &source,
        mistakes: Vec::new(),
        preview: None,
    })
}

fn copy_of(profile: &Profile) -> String {
    let Profile {
        name,
        label,
        source,
        ..
    } = profile;
    source
        .replacen(
            &format!("name = \"{name}\""),
            &format!("name = \"{name}-copy\""),
            1,
        )
        .replacen(
            &format!("label = \"{label}\""),
            &format!("label = \"{label} (copy)\""),
            1,
        )
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ProfileAction {
    Save,
    #[serde(other)]
    Preview,
}

async fn try_out(session: &Session, source: &str, action: ProfileAction) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = session;
    let source = &source.replace("\r\n", "\n");
    let mut page = page.at("/admin/profiles");
    let profile = match Profile::parse(source, &catalog.vocabularies) {
        Ok(profile) => Arc::new(profile),
        Err(mistakes) => {
            let shown = ProfilePage {
                page: &page,
                source,
                mistakes,
                preview: None,
            };
            return with_status(StatusCode::UNPROCESSABLE_ENTITY, render(&shown));
        }
    };

    let mut status = StatusCode::OK;
    if let ProfileAction::Save = action {
        let Err(problem) = store
            .save_profile(actor, &profile)
            .await
            .map_err(Problem::from)
        else {
            return redirect_saying(
                "/admin/profiles",
                format!("The profile “{}” was saved.", profile.label),
            );
        };
        status = problem.status;
        page.error = Some(problem.detail);
    }
    let preview = ProfilePreview {
        name: profile.name.clone(),
        effect: store.profile_effect(actor, catalog, &profile).await?,
        form: editor::preview(session, &profile).await?,
    };
    let shown = ProfilePage {
        page: &page,
        source,
        mistakes: Vec::new(),
        preview: Some(preview),
    };
    with_status(status, render(&shown))
}

#[derive(Deserialize)]
pub struct ProfileForm {
    #[serde(rename = "_action")]
    action: ProfileAction,
    source: Exact,
}

pub async fn submit(session: Session, Form(form): Form<ProfileForm>) -> Result {
    try_out(&session, form.source.text(), form.action).await
}

pub async fn upload(mut uploads: Uploads) -> Result {
    let mut file = uploads.only(Some(MOST_BYTES)).await?.file;
    file.rewind()?;
    let mut source = String::new();
    file.read_to_string(&mut source)
        .map_err(|_| Problem::invalid("A profile is a TOML file in UTF-8. This file is not."))?;
    try_out(
        &uploads.session,
        source.trim_start_matches('\u{feff}'),
        ProfileAction::Preview,
    )
    .await
}

#[derive(Deserialize)]
pub struct CollectionsForm {
    collection: Vec<String>,
    back: Back,
}

pub async fn assign(
    session: Session,
    Path(name): Path<String>,
    Form(form): Form<CollectionsForm>,
) -> Result {
    let profile = session.catalog.profile(&name)?;
    session
        .store
        .assign_profile(&session.actor, profile, &form.collection)
        .await?;
    form.back.saying(format!(
        "New records in those collections will use “{}”.",
        profile.label
    ))
}
