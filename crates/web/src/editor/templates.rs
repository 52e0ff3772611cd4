//! Named starting records.

use std::sync::Arc;

use askama::Template;
use catchword_rules::Meaning;
use catchword_store::desk::{self, Keeping, Kept, TemplateVersion};
use catchword_store::job::Task;
use indexmap::IndexSet;
use uuid::Uuid;

use super::work::{TemplateAt, Work};
use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;
use crate::{assets, job, show};

struct Listed {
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
    templates: Vec<Listed>,
}

pub async fn list(session: Session) -> Result {
    let templates = session.store.templates(&session.actor).await?;
    let versions = session.store.template_versions(&templates).await?;
    let listed = |template: desk::Template| {
        let mut own = versions.iter().filter(|version| version.template_id == template.id).cloned();
        let profile = session.catalog.profile(&template.profile)?;
        let collections = profile.meaning(Meaning::Collection, &template.fields);
        let labels: Vec<&str> =
            collections.map(|value| value.label(&session.catalog.vocabularies)).collect();
        Ok(Listed {
            collections: labels.join("; "),
            may_change: template.may_be_changed_by(&session.actor),
            latest: own.next(),
            earlier: own.collect(),
            template,
        })
    };
    render(&TemplatesPage {
        page: &session.page,
        templates: templates.into_iter().map(listed).collect::<Result<_>>()?,
    })
}

/// A template's name is taken, and the user must say what to do.
pub struct Question {
    pub name: String,
    /// Whose work is in the way.
    pub by: String,
    /// What replacing it would replace, if the account may.
    pub replaceable: Option<TemplateAt>,
}

pub(super) enum Answer {
    Saved(String),
    Asked(Question),
}

/// Keeps the form as a template. `replacing` is the answer to an earlier [`Question`], or empty.
pub(super) async fn keep(
    session: &Session,
    work: &mut Work,
    posted: &Posted,
    replacing: &str,
) -> Result<Answer> {
    let name = posted.text("_template");
    let typed = work.fields();
    let profile = Arc::clone(&work.profile);
    let keeping = Keeping {
        name,
        profile: &profile,
        fields: typed.clone(),
        base: work.template.map(|base| (base.id, base.version)),
        replacing: replacing.parse().ok().map(|agreed: TemplateAt| (agreed.id, agreed.version)),
    };
    match session.store.keep_template(&session.actor, keeping).await? {
        Kept::Saved { id, version, fields, is_new } => {
            work.template = Some(TemplateAt { id, version });
            let outcome = match work.take_changes(&typed, &fields).as_slice() {
                _ if is_new => "saved",
                [] => "updated",
                _ => "updated, together with changes that were made to it meanwhile",
            };
            Ok(Answer::Saved(format!("The template “{name}” was {outcome}.")))
        }
        Kept::Taken { id, version, by, may_replace } => {
            let replaceable = may_replace.then_some(TemplateAt { id, version });
            Ok(Answer::Asked(Question { name: name.to_owned(), by, replaceable }))
        }
    }
}

/// As a job, so that it outlives the tab, and its records can be listed and undone together.
pub async fn create_many(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let template = store.template(actor, id).await?;
    let identifiers: IndexSet<String> = posted.lines("identifiers").into_iter().collect();
    let title =
        format!("Create {} from “{}”", show::counted(identifiers.len(), "record"), template.name);
    let task = Task::CreateMany {
        profile: template.profile,
        fields: template.fields.0,
        identifiers: identifiers.into_iter().collect(),
    };
    job::watch(&session, store.start_job(actor, catalog, &title, &task, true).await?).await
}

pub async fn restore(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    store.restore_template(actor, catalog, id, posted.required("version")?).await?;
    done("/templates", "The template is as it was. The version that this replaced is kept too.")
}

pub async fn delete(session: Session, Path(id): Path<Uuid>) -> Result {
    session.store.delete_template(&session.actor, id).await?;
    done("/templates", "The template was deleted.")
}
