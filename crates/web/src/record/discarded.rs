//! Discarding a record, finding it again, and bringing it back.

use askama::Template;
use catchword_store::Catalog;
use catchword_store::record::{Discarded, Removal};
use catchword_store::write::{Change, Write};
use uuid::Uuid;

use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;
use crate::{assets, show};

const PAGE: usize = 50;

/// Its unsaved drafts go too, since no form can open them any more.
pub async fn discard(session: Session, Path(id): Path<Uuid>) -> Result {
    session.write(Write::new(id, Change::Discard).noting("Discarded")).await?;
    session.store.drop_draft(&session.actor, id).await?;
    done("/records", "The record was discarded. You can restore it under Discarded records.")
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
        let label = |code| self.catalog.vocabularies.label(Some("collections"), code);
        let labels: Vec<&str> = record.collections.iter().map(String::as_str).map(label).collect();
        labels.join("; ")
    }
}

pub async fn list(session: Session, asked: Posted) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let shows_undone = asked.get("undone").is_some();
    let removal = if shows_undone { Removal::Undone } else { Removal::Discarded };
    let words = asked.text("find");
    let mut records =
        store.discarded(actor, removal, words, asked.parsed("after")?, PAGE + 1).await?;
    let after = records.get(PAGE).map(|_| records[PAGE - 1].id);
    records.truncate(PAGE);
    render(&DiscardedPage { page, catalog, shows_undone, words, records, after })
}

pub async fn reinstate(session: Session, Path(id): Path<Uuid>) -> Result {
    session
        .write(Write::new(id, Change::Reinstate).noting("Restored from Discarded records"))
        .await?;
    done(format!("/records/{id}"), "The record is back, with its history and its ARK.")
}
