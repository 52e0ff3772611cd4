//! Named starting records.

use std::sync::Arc;

use askama::Template;
use catchword_rules::Meaning;
use catchword_store::desk::{self, TemplateForm, TemplateSave, TemplateVersion};
use catchword_store::job::Task;
use indexmap::IndexSet;
use serde::Deserialize;
use uuid::Uuid;

use super::open_form::OpenForm;
use super::posted::TemplateAt;
use crate::http::{Form, Lines, Page, Path, Result, Session, redirect_saying, render};
use crate::{assets, job, show};

struct ListedTemplate {
    template: desk::Template,
    collections: String,
    may_change: bool,
    latest: Option<TemplateVersion>,
    earlier: Vec<TemplateVersion>,
}

#[derive(Template)]
#[template(path = "editor/templates.html")]
struct TemplatesPage<'a> {
    page: &'a Page,
    templates: Vec<ListedTemplate>,
}

pub async fn list(session: Session) -> Result {
    let templates = session.store.templates(&session.actor).await?;
    let versions = session.store.template_versions(&templates).await?;
    let mut listed = Vec::new();
    for template in templates {
        let mut own = versions
            .iter()
            .filter(|version| version.template_id == template.id)
            .cloned();
        let profile = session.catalog.profile(&template.profile)?;
        let collections = profile.meaning(Meaning::Collection, &template.fields);
        let labels: Vec<&str> = collections
            .map(|value| value.label(&session.catalog.vocabularies))
            .collect();
        listed.push(ListedTemplate {
            collections: labels.join("; "),
            may_change: template.may_be_changed_by(&session.actor),
            latest: own.next(),
            earlier: own.collect(),
            template,
        });
    }
    render(&TemplatesPage {
        page: &session.page,
        templates: listed,
    })
}

/// A template's name is taken, and the user must say what to do.
pub struct TemplateQuestion {
    pub name: String,
    /// Whose work is in the way.
    pub by: String,
    /// What replacing it would replace, if the account may.
    pub replaceable: Option<TemplateAt>,
}

pub(super) enum TemplateAnswer {
    Saved(String),
    Asked(TemplateQuestion),
}

/// Keeps the form as a template. `replacing` is the answer to an earlier [`TemplateQuestion`], or empty.
pub(super) async fn keep(
    session: &Session,
    open_form: &mut OpenForm,
    name: &str,
    replacing: &str,
) -> Result<TemplateAnswer> {
    let agreed = TemplateAt::try_from(replacing.to_owned()).ok();
    let typed = open_form.fields();
    let profile = Arc::clone(&open_form.profile);
    let form = TemplateForm {
        name,
        profile: &profile,
        fields: typed.clone(),
        base: open_form.template.map(|base| (base.id, base.version)),
        replacing: agreed.map(|agreed| (agreed.id, agreed.version)),
    };
    match session.store.keep_template(&session.actor, form).await? {
        TemplateSave::Saved {
            id,
            version,
            fields,
            is_new,
        } => {
            open_form.template = Some(TemplateAt { id, version });
            let outcome = match open_form.take_changes(&typed, &fields).as_slice() {
                _ if is_new => "saved",
                [] => "updated",
                _ => "updated, together with changes that were made to it meanwhile",
            };
            Ok(TemplateAnswer::Saved(format!(
                "The template “{name}” was {outcome}."
            )))
        }
        TemplateSave::Taken {
            id,
            version,
            by,
            may_replace,
        } => {
            let replaceable = may_replace.then_some(TemplateAt { id, version });
            Ok(TemplateAnswer::Asked(TemplateQuestion {
                name: name.to_owned(),
                by,
                replaceable,
            }))
        }
    }
}

#[derive(Deserialize)]
pub struct IdentifiersForm {
    identifiers: Lines,
}

/// As a job, so that it outlives the tab, and its records can be listed and undone together.
pub async fn create_many(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<IdentifiersForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let template = store.template(actor, id).await?;
    let identifiers: IndexSet<String> = form.identifiers.0.into_iter().collect();
    let title = format!(
        "Create {} from “{}”",
        show::counted(identifiers.len(), "record"),
        template.name
    );
    let task = Task::CreateMany {
        profile: template.profile,
        fields: template.fields.0,
        identifiers: identifiers.into_iter().collect(),
    };
    let job = store.start_job(actor, catalog, &title, &task, true).await?;
    job::watch(&session, job).await
}

#[derive(Deserialize)]
pub struct VersionForm {
    version: i32,
}

pub async fn restore(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<VersionForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    store
        .restore_template(actor, catalog, id, form.version)
        .await?;
    redirect_saying(
        "/templates",
        "The template is as it was. The version that this replaced is kept too.",
    )
}

pub async fn delete(session: Session, Path(id): Path<Uuid>) -> Result {
    session.store.delete_template(&session.actor, id).await?;
    redirect_saying("/templates", "The template was deleted.")
}
