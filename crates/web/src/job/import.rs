//! Uploading a file to import.

use askama::Template;
use catchword_formats::{Format, Recipe, sheet};
use catchword_store::Actor;
use catchword_store::desk::SavedRecipe;
use catchword_store::job::{ImportSettings, State};
use catchword_store::write::EditPolicy;
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{
    Choice, Form, Page, Problem, Result, Session, Uploads, download, redirect, render,
};
use crate::{assets, show};

#[derive(Template)]
#[template(path = "job/import.html")]
struct StartPage<'a> {
    page: &'a Page,
    profiles: Vec<Choice>,
    templates: Vec<Choice>,
    recipes: Vec<SavedRecipe>,
    actor: &'a Actor,
}

pub async fn start_page(session: Session) -> Result {
    let templates = session.store.templates(&session.actor).await?;
    let templates = Choice::among(
        templates
            .iter()
            .map(|template| (template.id, &template.name)),
        "",
    );
    render(&StartPage {
        page: &session.page,
        profiles: Choice::profiles(&session.catalog, ""),
        templates,
        recipes: session.store.recipes().await?,
        actor: &session.actor,
    })
}

#[derive(Deserialize)]
pub struct BlankParameters {
    profile: Option<String>,
}

pub async fn blank_workbook(session: Session, Form(asked): Form<BlankParameters>) -> Result {
    let profile = session.profile(asked.profile.as_deref())?;
    let bytes =
        sheet::blank_workbook(profile, &session.catalog.vocabularies).map_err(Problem::internal)?;
    Ok(download::attachment(
        &format!("{}.xlsx", profile.name),
        Format::Xlsx.media_type(),
        bytes,
    ))
}

#[derive(Deserialize)]
struct UploadForm {
    profile: Option<String>,
    encoding: Option<String>,
    sheet: Option<String>,
    template: Option<Uuid>,
    recipe: Option<String>,
    edits: Option<EditPolicy>,
}

/// When an upload is first read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    AtOnce,
    /// Once its columns have been looked over, unless a recipe settles them.
    WhenSettled,
}

/// Stores an upload as an import.
pub async fn receive(uploads: &mut Uploads, reading: Reading) -> Result<Uuid> {
    let received = uploads.only(Some(ImportSettings::UPLOAD_BYTES)).await?;
    let form: UploadForm = uploads.form()?;
    let session = &uploads.session;
    let Session { store, actor, .. } = session;
    let mut recipe = match &form.recipe {
        Some(name) => store.recipe(name).await?,
        None => Recipe::for_profile(&session.profile(form.profile.as_deref())?.name),
    };
    recipe.encoding = form.encoding.or(recipe.encoding);
    recipe.sheet = form.sheet.or(recipe.sheet);
    let mut settings = ImportSettings::default();
    if let Some(id) = form.template {
        let template = store.template(actor, id).await?;
        recipe.profile = template.profile;
        settings.template = Some(template.fields.0);
    }
    settings.profile.clone_from(&recipe.profile);
    settings.encoding.clone_from(&recipe.encoding);

    let stored = store.store_file(received.file, false).await?;
    let id = store
        .draft_import(actor, &stored.sha256, &received.name, settings)
        .await?;
    if reading == Reading::AtOnce || form.recipe.is_some() {
        let job = store.job(actor, id).await?;
        let edits = form.edits.unwrap_or_default();
        store
            .preview_import_by(actor, &job, recipe, None, edits)
            .await?;
    }
    Ok(id)
}

pub async fn upload(mut uploads: Uploads) -> Result {
    let id = receive(&mut uploads, Reading::WhenSettled).await?;
    let Session { store, actor, .. } = &uploads.session;
    if store.job(actor, id).await?.state != State::Draft {
        return super::watch(&uploads.session, id).await;
    }
    redirect(format!("/jobs/{id}/columns"))
}
