//! A record's own pages: summary, history, review and files.

pub mod act;
pub mod discarded;
pub mod files;
pub mod history;
pub mod review;

use askama::Template;
use catchword_formats::Format;
use catchword_rules::completeness::{self, ReachedLevel};
use catchword_rules::{Meaning, Status, meta};
use catchword_store::desk::Duplicate;
use catchword_store::record::Acceptance;
use catchword_store::review::Comment;
use catchword_store::search::Query;
use catchword_store::{Action, Actor, Export, Record};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Choice, Form, Page, Path, Result, Session, render};
use crate::view::description::{self, DescribedField, Describer};
use crate::view::notes::{FindingNote, NoteWriter, Remark};
use crate::view::{CompoundLinks, ListPosition, Viewer};
use crate::{assets, job, show};

/// The tabs above a record: each page's path and label.
pub fn pages(page: &Page) -> Vec<(&'static str, &'static str)> {
    let review = page.is_supervisor().then_some(("/review", "Review"));
    [
        ("", "Summary"),
        ("/edit", "Edit"),
        ("/files", "Files"),
        ("/history", "History"),
    ]
    .into_iter()
    .chain(review)
    .collect()
}

/// What the summary and the review page both show.
pub struct RecordSummary {
    pub record: Record,
    pub position: ListPosition,
    pub fields: Vec<DescribedField>,
    pub meta: DescribedField,
    pub findings: Vec<FindingNote>,
    pub errors: usize,
    pub safe_fixes: usize,
    pub profile: String,
    pub level: Option<ReachedLevel>,
    pub comments: Vec<Comment>,
    /// The fields that a comment can be about.
    pub topics: Vec<Choice>,
    pub duplicates: Vec<Duplicate>,
    /// The first of its collections whose warnings the account may turn off.
    pub own_collection: Option<String>,
    pub viewer: Option<Viewer>,
}

impl RecordSummary {
    pub async fn of(session: &Session, record: Record, position: ListPosition) -> Result<Self> {
        let Session {
            store,
            actor,
            catalog,
            ..
        } = session;
        let profile = session.profile_of(&record)?;
        let fields = &record.fields;
        let checking = store
            .checking_for(actor, catalog, profile, Some(&record), fields)
            .await?;
        let vocabularies = checking.vocabularies();
        let findings = checking.findings(fields);
        let note_writer = NoteWriter {
            catalog,
            vocabularies,
            profile,
            fields,
        };
        let own_collection = profile
            .meaning(Meaning::Collection, fields)
            .find(|collection| actor.may_quiet_warnings_of(collection.text))
            .map(|collection| collection.text.to_owned());
        let mut duplicates = store.duplicates(actor, profile, record.id, fields).await?;
        // The hint links to the other record, but must not outlive a warning that was silenced.
        if findings
            .iter()
            .all(|finding| finding.rule != "shared-identifier")
        {
            duplicates.retain(|duplicate| !duplicate.is_by_identifier());
        }
        let editable = profile.fields.iter().filter(|field| !field.is_automatic());
        Ok(Self {
            fields: description::with_findings(note_writer, &findings),
            meta: Describer {
                profile,
                vocabularies,
            }
            .meta(fields),
            findings: findings
                .iter()
                .map(|finding| note_writer.note(finding))
                .collect(),
            errors: findings.iter().filter(|finding| finding.is_error()).count(),
            safe_fixes: findings
                .iter()
                .filter(|finding| finding.has_safe_fix())
                .count(),
            profile: profile.label.clone(),
            level: completeness::reached_level(profile, fields),
            comments: store.comments(&record).await?,
            topics: Choice::among(editable.map(|field| (&field.name, &field.label)), ""),
            duplicates,
            own_collection,
            viewer: Viewer::of(store, &record).await?,
            record,
            position,
        })
    }

    pub fn topic<'a>(&'a self, field: &'a str) -> &'a str {
        self.topics
            .iter()
            .find(|topic| topic.value == field)
            .map_or(field, |topic| &topic.label)
    }
}

#[derive(Template)]
#[template(path = "record/summary.html")]
struct SummaryPage<'a> {
    page: &'a Page,
    summary: &'a RecordSummary,
    /// The statuses that the account can give it, with their buttons' labels.
    steps: Vec<(&'static str, &'static str)>,
    acceptances: Vec<Acceptance>,
    assignees: Vec<Choice>,
    systems: Vec<Choice>,
    compound: CompoundLinks,
    may_discard: bool,
}

pub async fn show(
    session: Session,
    Path(id): Path<Uuid>,
    Form(position): Form<ListPosition>,
) -> Result {
    let summary = RecordSummary::of(&session, session.record(id).await?, position).await?;
    let record = &summary.record;
    let actor = &session.actor;
    let compound = session
        .store
        .compound(Some(actor), &session.catalog, record)
        .await?;
    let is_own = record.created_by == actor.id || actor.may(Action::Review);
    render(&SummaryPage {
        page: &session.page,
        summary: &summary,
        steps: open_steps(actor, record),
        acceptances: session.store.acceptances(record).await?,
        assignees: assignee_choices(&session, record).await?,
        systems: system_choices(&session, record),
        compound: CompoundLinks::of(&compound, |other| format!("/records/{}", other.id)),
        may_discard: is_own && record.public_at.is_none(),
    })
}

fn open_steps(actor: &Actor, record: &Record) -> Vec<(&'static str, &'static str)> {
    let steps = [
        (Status::Review, "Submit for review"),
        (Status::Published, "Publish"),
        (Status::Draft, "Make it a draft"),
        (Status::Withdrawn, "Withdraw"),
    ];
    let mut open = Vec::new();
    for (to, label) in steps {
        let is_moot =
            to == record.status || (to == Status::Withdrawn && record.public_at.is_none());
        if !is_moot && actor.may_set(record.status, to) {
            open.push((to.code(), label));
        }
    }
    open
}

/// Whoever can work on the record, and whoever it is assigned to in any case.
async fn assignee_choices(session: &Session, record: &Record) -> Result<Vec<Choice>> {
    let mut choices = Vec::new();
    for account in session.store.accounts().await? {
        let Actor { id, name, .. } = &account.actor;
        let is_assignee = record.assignee == Some(*id);
        if is_assignee || (!account.disabled && record.is_seen_by(&account.actor)) {
            choices.push(Choice::new(name, name, is_assignee));
        }
    }
    Ok(choices)
}

fn system_choices(session: &Session, record: &Record) -> Vec<Choice> {
    let own: Vec<&str> = meta::all(&record.fields, meta::SYSTEM).collect();
    let systems = session.catalog.vocabularies.get("systems");
    let terms = systems.into_iter().flat_map(|systems| systems.offered());
    terms
        .map(|term| Choice::new(&term.code, &term.label, own.contains(&term.code.as_str())))
        .collect()
}

#[derive(Deserialize)]
pub struct DownloadParameters {
    format: Option<String>,
}

pub async fn export(
    session: Session,
    Path(id): Path<Uuid>,
    Form(asked): Form<DownloadParameters>,
) -> Result {
    let record = session.record(id).await?;
    let name = record.ark.rsplit('/').next().unwrap_or_default();
    let format = asked
        .format
        .unwrap_or_else(|| Format::Untl.code().to_owned());
    let export = Export {
        query: Query::default().and("id", id),
        format,
        raw: false,
    };
    job::export::stream(session, name, export).await
}
