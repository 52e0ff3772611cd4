//! The OAI-PMH providers that the site harvests from.

use askama::Template;
use catchword_formats::oai;
use catchword_store::job::{HarvestRun, HarvestSource};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Choice, Form, Page, Path, Result, Session, redirect, redirect_saying, render};
use crate::{assets, job, show};

const LISTED_RUNS: i64 = 30;
const EDIT_POLICIES: [(&str, &str); 3] = [
    (
        "merge",
        "Keep the edits, and leave the record out if the provider changes an edited field",
    ),
    (
        "keep",
        "Keep the edits, even in a field that the provider changes too",
    ),
    ("overwrite", "Replace the edits with the provider's values"),
];

/// What `admin/harvest_form.html` shows.
struct SourceControls {
    source: HarvestSource,
    profiles: Vec<Choice>,
    edits: Vec<Choice>,
}

impl SourceControls {
    fn of(session: &Session, source: HarvestSource) -> Self {
        Self {
            profiles: Choice::profiles(&session.catalog, &source.profile),
            edits: Choice::among(EDIT_POLICIES, &source.edits),
            source,
        }
    }
}

#[derive(Template)]
#[template(path = "admin/harvests.html")]
struct SourcesPage<'a> {
    page: &'a Page,
    /// Each with its latest harvest.
    sources: Vec<(HarvestSource, Option<HarvestRun>)>,
    form: SourceControls,
}

pub async fn list(session: Session) -> Result {
    let Session { store, actor, .. } = &session;
    let mut sources = Vec::new();
    for source in store.harvest_sources(actor).await? {
        let latest = store.harvest_runs(actor, source.id, 1).await?.pop();
        sources.push((source, latest));
    }
    let mut new = HarvestSource::new(Uuid::now_v7());
    new.profile
        .clone_from(&session.catalog.default_profile().name);
    render(&SourcesPage {
        page: &session.page,
        sources,
        form: SourceControls::of(&session, new),
    })
}

#[derive(Template)]
#[template(path = "admin/harvest.html")]
struct SourcePage<'a> {
    page: &'a Page,
    runs: Vec<HarvestRun>,
    form: SourceControls,
}

pub async fn show(session: Session, Path(id): Path<Uuid>) -> Result {
    let Session { store, actor, .. } = &session;
    let source = store.harvest_source(actor, id).await?;
    render(&SourcePage {
        page: &session.page,
        runs: store.harvest_runs(actor, id, LISTED_RUNS).await?,
        form: SourceControls::of(&session, source),
    })
}

#[derive(Deserialize)]
pub struct SourceForm {
    name: String,
    url: String,
    metadata_prefix: String,
    set_spec: String,
    profile: String,
    edits: String,
    is_nightly: bool,
    version: Option<i32>,
}

/// What was typed for one of the protocol's arguments, or else what a pasted address has for it.
fn typed_or_in(url: &str, argument: &str, typed: String) -> String {
    let (_, query) = url.split_once('?').unwrap_or_default();
    let mut pairs = form_urlencoded::parse(query.as_bytes());
    match pairs.find(|(name, _)| name == argument) {
        Some((_, value)) if typed.is_empty() => value.into_owned(),
        _ => typed,
    }
}

pub async fn save(session: Session, Path(id): Path<Uuid>, Form(form): Form<SourceForm>) -> Result {
    let mut source = HarvestSource::new(id);
    source.name = form.name;
    source.metadata_prefix = typed_or_in(&form.url, "metadataPrefix", form.metadata_prefix);
    source.set_spec = typed_or_in(&form.url, "set", form.set_spec);
    source.url = form.url;
    source.profile = form.profile;
    source.edits = form.edits;
    source.is_nightly = form.is_nightly;
    source.version = form.version.unwrap_or_default();
    session
        .store
        .save_harvest_source(&session.actor, source)
        .await?;
    redirect_saying(format!("/admin/harvests/{id}"), "The source was saved.")
}

#[derive(Deserialize)]
pub struct RunForm {
    everything: bool,
}

pub async fn run(session: Session, Path(id): Path<Uuid>, Form(form): Form<RunForm>) -> Result {
    let job = session
        .store
        .start_harvest(&session.actor, id, form.everything)
        .await?;
    redirect(format!("/jobs/{job}"))
}

pub async fn delete(session: Session, Path(id): Path<Uuid>) -> Result {
    session
        .store
        .delete_harvest_source(&session.actor, id)
        .await?;
    redirect_saying(
        "/admin/harvests",
        "The source was deleted. Its records stay.",
    )
}
