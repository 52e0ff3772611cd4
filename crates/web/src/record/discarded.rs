//! Discarding a record, finding it again, and bringing it back.

use askama::Template;
use catchword_store::Catalog;
use catchword_store::record::{Discarded, Removal};
use catchword_store::write::{Change, Write};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Form, Page, Path, Result, Session, redirect_saying, render};
use crate::{assets, show};

const PAGE: usize = 50;

/// Its unsaved drafts go too, since no form can open them any more.
pub async fn discard(session: Session, Path(id): Path<Uuid>) -> Result {
    session
        .write(Write::new(id, Change::Discard).noting("Discarded"))
        .await?;
    session.store.drop_draft(&session.actor, id).await?;
    redirect_saying(
        "/records",
        "The record was discarded. You can restore it under Discarded records.",
    )
}

#[derive(Template)]
#[template(path = "record/discarded.html")]
struct DiscardedPage<'a> {
    page: &'a Page,
    catalog: &'a Catalog,
    shows_undone: bool,
    words: &'a str,
    records: Vec<Discarded>,
    /// The last record shown, if there are more.
    after: Option<Uuid>,
}

impl DiscardedPage<'_> {
    fn collections(&self, record: &Discarded) -> String {
        let vocabularies = &self.catalog.vocabularies;
        let labels = record
            .collections
            .iter()
            .map(|code| vocabularies.label(Some("collections"), code));
        labels.collect::<Vec<_>>().join("; ")
    }
}

#[derive(Deserialize)]
pub struct DiscardedParameters {
    undone: Option<String>,
    find: String,
    after: Option<Uuid>,
}

pub async fn list(session: Session, Form(asked): Form<DiscardedParameters>) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let shows_undone = asked.undone.is_some();
    let removal = if shows_undone {
        Removal::Undone
    } else {
        Removal::Discarded
    };
    let words = &asked.find;
    let mut records = store
        .discarded(actor, removal, words, asked.after, PAGE + 1)
        .await?;
    let after = records.get(PAGE).map(|_| records[PAGE - 1].id);
    records.truncate(PAGE);
    let page = &page.under_tab("/records");
    render(&DiscardedPage {
        page,
        catalog,
        shows_undone,
        words,
        records,
        after,
    })
}

pub async fn reinstate(session: Session, Path(id): Path<Uuid>) -> Result {
    session
        .write(Write::new(id, Change::Reinstate).noting("Restored from Discarded records"))
        .await?;
    redirect_saying(
        format!("/records/{id}"),
        "The record is back, with its history and its ARK.",
    )
}
