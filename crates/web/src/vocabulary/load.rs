//! Loading a list of terms from a file, with a preview.

use askama::Template;
use catchword_formats::term_list::{self, TermList};
use catchword_rules::Term;
use catchword_rules::vocabulary::About;

use catchword_store::vocabulary::TermChanges;

use super::link;
use crate::page::{Page, done, go, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::upload::Uploads;
use crate::visit::Session;
use crate::{assets, show};

pub async fn upload(Path(name): Path<String>, mut uploads: Uploads) -> Result {
    let limit = uploads.session.store.budgets().term_list_bytes;
    let received = uploads.only(Some(limit)).await?;
    let stored = uploads.session.store.store_file(received.file, false).await?;
    go(format!("{}/load?upload={}", link(&name), stored.sha256))
}

async fn read(session: &Session, name: &str, posted: &Posted) -> Result<TermList> {
    session.catalog.about(name)?;
    let upload =
        posted.get("upload").filter(|sha256| sha256.len() == 64 && hex::decode(sha256).is_ok());
    let file =
        session.store.local_copy(upload.ok_or_else(|| Problem::not_found("upload"))?).await?;
    let name = name.to_owned();
    tokio::task::spawn_blocking(move || term_list::read(file.path(), &name))
        .await?
        .map_err(Problem::invalid)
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
        let details =
            [&term.label, &term.uri, &term.definition].into_iter().chain(&term.former_labels);
        let details: Vec<&str> =
            details.filter(|text| !text.is_empty()).map(String::as_str).collect();
        catchword_rules::text::excerpt(&details.join(" · "), 200)
    }
}

pub async fn preview(session: Session, Path(name): Path<String>, asked: Posted) -> Result {
    let TermList { format, terms, notices } = read(&session, &name, &asked).await?;
    let changes = session.store.preview_terms(&session.actor, &name, terms).await?;
    let about = session.catalog.about(&name)?;
    render(&LoadPage {
        page: &session.page,
        about,
        href: link(&name),
        upload: asked.text("upload"),
        format,
        notices,
        changes,
    })
}

pub async fn apply(session: Session, Path(name): Path<String>, posted: Posted) -> Result {
    let terms = read(&session, &name, &posted).await?.terms;
    let changes =
        session.store.import_terms(&session.actor, &session.catalog, &name, terms).await?;
    done(
        link(&name),
        format!(
            "{} added, and {} changed.",
            show::counted(changes.added, "term"),
            show::number(changes.changed)
        ),
    )
}
