//! Loading a list of terms from a file, with a preview.

use askama::Template;
use catchword_formats::term_list::{self, TermList};
use catchword_rules::Term;
use catchword_rules::vocabulary::About;

use catchword_store::vocabulary::TermChanges;
use serde::Deserialize;

use super::link;
use crate::http::{
    Form, Page, Path, Problem, Result, Session, Uploads, redirect, redirect_saying, render,
};
use crate::{assets, show};

pub async fn upload(Path(name): Path<String>, mut uploads: Uploads) -> Result {
    let limit = uploads.session.store.budgets().term_list_bytes;
    let received = uploads.only(Some(limit)).await?;
    let stored = uploads
        .session
        .store
        .store_file(received.file, false)
        .await?;
    redirect(format!("{}/load?upload={}", link(&name), stored.sha256))
}

#[derive(Deserialize)]
pub struct UploadedList {
    /// The stored file's checksum.
    upload: String,
}

async fn read(session: &Session, name: &str, sha256: &str) -> Result<TermList> {
    session.catalog.about(name)?;
    if sha256.len() != 64 || hex::decode(sha256).is_err() {
        return Err(Problem::not_found("upload"));
    }
    let file = session.store.local_copy(sha256).await?;
    let name = name.to_owned();
    let reading = tokio::task::spawn_blocking(move || term_list::read(file.path(), &name));
    reading.await?.map_err(Problem::invalid)
}

#[derive(Template)]
#[template(path = "vocabulary/load.html")]
struct LoadPage<'a> {
    page: &'a Page,
    about: &'a About,
    href: String,
    upload: &'a str,
    format: &'a str,
    notices: Vec<String>,
    changes: TermChanges,
}

impl LoadPage<'_> {
    fn summary(term: &Term) -> String {
        let details = [&term.label, &term.uri, &term.definition]
            .into_iter()
            .chain(&term.former_labels);
        let details: Vec<&str> = details
            .filter(|text| !text.is_empty())
            .map(String::as_str)
            .collect();
        catchword_rules::text::excerpt(&details.join(" · "), 200)
    }
}

pub async fn preview(
    session: Session,
    Path(name): Path<String>,
    Form(list): Form<UploadedList>,
) -> Result {
    let TermList {
        format,
        terms,
        notices,
    } = read(&session, &name, &list.upload).await?;
    let changes = session
        .store
        .preview_terms(&session.actor, &name, terms)
        .await?;
    let about = session.catalog.about(&name)?;
    render(&LoadPage {
        page: &session.page,
        about,
        href: link(&name),
        upload: &list.upload,
        format,
        notices,
        changes,
    })
}

pub async fn apply(
    session: Session,
    Path(name): Path<String>,
    Form(list): Form<UploadedList>,
) -> Result {
    let terms = read(&session, &name, &list.upload).await?.terms;
    let changes = session
        .store
        .import_terms(&session.actor, &session.catalog, &name, terms)
        .await?;
    let added = show::counted(changes.added, "term");
    redirect_saying(
        link(&name),
        format!(
            "{added} added, and {} changed.",
            show::number(changes.changed)
        ),
    )
}
