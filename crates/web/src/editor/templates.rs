//! Named starting records.

use std::collections::HashSet;

use askama::Template;
use catchword_formats::Incoming;
use catchword_rules::Meaning;
use catchword_rules::template::fill_identifier;
use catchword_store::desk;
use uuid::Uuid;

use super::work::Work;
use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, show};

const MOST_AT_ONCE: usize = 5_000;

struct Listed {
    template: desk::Template,
    collections: String,
    may_change: bool,
}

#[derive(Template)]
#[template(path = "editor/templates.html")]
struct TemplatesPage<'a> {
    page: &'a Page,
    templates: Vec<Listed>,
}

pub async fn list(session: Session) -> Result {
    let listed = |template: desk::Template| {
        let profile = session.catalog.profile(&template.profile)?;
        let collections = profile.meaning(Meaning::Collection, &template.fields);
        let labels: Vec<&str> =
            collections.map(|value| value.label(&session.catalog.vocabularies)).collect();
        Ok(Listed {
            collections: labels.join("; "),
            may_change: template.may_be_changed_by(&session.actor),
            template,
        })
    };
    let templates = session.store.templates(&session.actor).await?;
    render(&TemplatesPage {
        page: &session.page,
        templates: templates.into_iter().map(listed).collect::<Result<_>>()?,
    })
}

/// Keeps the form as a template, in place of one of the same name that the account may change.
pub(super) async fn save(session: &Session, work: &Work, posted: &Posted) -> Result<String> {
    let (Session { store, actor, .. }, name) = (session, posted.text("_template"));
    let is_replaced = |known: &desk::Template| {
        known.name == name && known.profile == work.profile.name && known.may_be_changed_by(actor)
    };
    let replaced = store.templates(actor).await?.into_iter().find(is_replaced);
    let id = replaced.as_ref().map_or_else(Uuid::now_v7, |template| template.id);
    store.save_template(actor, id, name, &work.profile, work.fields()).await?;
    Ok(format!(
        "The template “{name}” was {}.",
        if replaced.is_some() { "updated" } else { "saved" }
    ))
}

/// Makes the records as an import, so that they can be listed and undone together.
pub async fn create_many(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let template = store.template(actor, id).await?;
    let profile = catalog.profile(&template.profile)?;
    let (mut identifiers, mut seen) = (posted.lines("identifiers"), HashSet::new());
    identifiers.retain(|identifier| seen.insert(identifier.clone()));
    if identifiers.is_empty() || identifiers.len() > MOST_AT_ONCE {
        return Err(Problem::invalid("Paste from 1 to 5,000 identifiers, one on each line."));
    }
    let record = |identifier: String| {
        let mut fields = template.fields.0.clone();
        fill_identifier(profile, &mut fields, &identifier);
        Incoming::new(identifier, profile, fields)
    };
    let title =
        format!("Create {} from “{}”", show::counted(identifiers.len(), "record"), template.name);
    let job = store.begin_import(actor, &title).await?;
    let outcome =
        store.import_records(actor, job, identifiers.into_iter().map(record).collect(), drop).await;
    store.end_import(job, outcome.err().map(|error| error.to_string())).await?;
    crate::page::go(format!("/jobs/{job}"))
}

pub async fn delete(session: Session, Path(id): Path<Uuid>) -> Result {
    session.store.delete_template(&session.actor, id).await?;
    done("/templates", "The template was deleted.")
}
