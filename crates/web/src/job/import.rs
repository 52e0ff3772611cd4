//! Uploading a file to import.

use askama::Template;
use catchword_formats::{Format, sheet};
use catchword_store::job::ImportSettings;
use serde::Deserialize;
use uuid::Uuid;

use crate::assets;
use crate::http::{
    Choice, Form, Page, Problem, Result, Session, Uploads, download, redirect, render,
};

#[derive(Template)]
#[template(path = "job/import.html")]
struct StartPage<'a> {
    page: &'a Page,
    profiles: Vec<Choice>,
    templates: Vec<Choice>,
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
pub struct UploadForm {
    profile: Option<String>,
    encoding: Option<String>,
    template: Option<Uuid>,
}

/// Stores an upload as an import that has not been read yet.
pub async fn receive(uploads: &mut Uploads) -> Result<(Uuid, ImportSettings)> {
    let received = uploads.only(Some(ImportSettings::UPLOAD_BYTES)).await?;
    let form: UploadForm = uploads.form()?;
    let session = &uploads.session;
    let Session { store, actor, .. } = session;
    let mut settings = ImportSettings {
        profile: session.profile(form.profile.as_deref())?.name.clone(),
        encoding: form.encoding,
        ..ImportSettings::default()
    };
    if let Some(id) = form.template {
        let template = store.template(actor, id).await?;
        settings.profile = template.profile;
        settings.template = Some(template.fields.0);
    }
    let stored = store.store_file(received.file, false).await?;
    let id = store
        .draft_import(actor, &stored.sha256, &received.name, settings.clone())
        .await?;
    Ok((id, settings))
}

pub async fn upload(mut uploads: Uploads) -> Result {
    let (id, _) = receive(&mut uploads).await?;
    redirect(format!("/jobs/{id}/columns"))
}
