//! A record's own pages: summary, history, review and files.

pub mod act;
pub mod description;
pub mod discarded;
pub mod files;
pub mod history;
pub mod notes;
pub mod review;

use askama::Template;
use catchword_formats::Format;
use catchword_rules::completeness::{self, Standing};
use catchword_rules::{Meaning, Profile, Status, meta};
use catchword_store::desk::Duplicate;
use catchword_store::record::Acceptance;
use catchword_store::review::Comment;
use catchword_store::search::{Paging, Query};
use catchword_store::{Action, Export, Record};
use uuid::Uuid;

use self::description::{Described, Describer};
use self::files::Viewer;
use self::notes::{Note, Noter, Remark};
use crate::dashboard::Trail;
use crate::page::{Choice, Link, Page, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;
use crate::{assets, job, show};

/// The tabs above a record: each page's path and label.
pub fn pages(page: &Page) -> Vec<(&'static str, &'static str)> {
    let review = page.is_supervisor().then_some(("/review", "Review"));
    [("", "Summary"), ("/edit", "Edit"), ("/files", "Files"), ("/history", "History")]
        .into_iter()
        .chain(review)
        .collect()
}

/// What the summary and the review page both show.
pub struct Summary {
    pub record: Record,
    pub trail: Trail,
    pub fields: Vec<Described>,
    pub meta: Described,
    pub findings: Vec<Note>,
    pub errors: usize,
    pub safe_fixes: usize,
    pub profile: String,
    pub standing: Option<Standing>,
    pub comments: Vec<Comment>,
    /// The fields that a comment can be about.
    pub topics: Vec<Choice>,
    pub duplicates: Vec<Duplicate>,
    pub viewer: Option<Viewer>,
}

impl Summary {
    pub async fn of(session: &Session, record: Record, trail: Trail) -> Result<Self> {
        let Session { store, actor, catalog, .. } = session;
        let (profile, fields) = (session.profile_of(&record)?, &record.fields);
        let checking = store.checking_for(actor, catalog, profile, Some(&record), fields).await?;
        let (vocabularies, findings) = (checking.vocabularies(), checking.checker().check(fields));
        let noter = Noter { catalog, vocabularies, profile, fields };
        let editable = profile.fields.iter().filter(|field| !field.is_automatic());
        Ok(Self {
            fields: description::with_findings(noter, &findings),
            meta: Describer { profile, vocabularies }.meta(fields),
            findings: findings.iter().map(|finding| noter.note(finding)).collect(),
            errors: findings.iter().filter(|finding| finding.is_error()).count(),
            safe_fixes: findings.iter().filter(|finding| finding.has_safe_fix()).count(),
            profile: profile.label.clone(),
            standing: completeness::standing(profile, fields),
            comments: store.comments(&record).await?,
            topics: Choice::among(editable.map(|field| (&field.name, &field.label)), ""),
            duplicates: store.duplicates(actor, profile, record.id, fields).await?,
            viewer: Viewer::of(store, &record).await?,
            record,
            trail,
        })
    }

    pub fn topic<'a>(&'a self, field: &'a str) -> &'a str {
        self.topics.iter().find(|topic| topic.value == field).map_or(field, |topic| &topic.label)
    }
}

#[derive(Template)]
#[template(path = "record/summary.html")]
struct SummaryPage<'a> {
    page: &'a Page,
    summary: &'a Summary,
    /// The statuses that the account can give it, with their buttons' labels.
    steps: Vec<(&'static str, &'static str)>,
    acceptances: Vec<Acceptance>,
    assignees: Vec<Choice>,
    systems: Vec<Choice>,
    whole: Vec<Link>,
    items: Vec<Link>,
    may_discard: bool,
}

pub async fn show(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let summary = Summary::of(&session, session.record(id).await?, Trail::of(&asked)).await?;
    let (record, actor) = (&summary.record, &session.actor);
    let profile = session.profile_of(record)?;
    let steps = [
        (Status::Review, "Submit for review"),
        (Status::Published, "Publish"),
        (Status::Draft, "Make it a draft"),
        (Status::Withdrawn, "Withdraw"),
    ];
    let is_open = |to: Status| {
        let is_moot =
            to == record.status || (to == Status::Withdrawn && record.public_at.is_none());
        !is_moot && actor.may_set(record.status, to)
    };
    let accounts = session.store.accounts().await?;
    let assignees = accounts.iter().filter(|account| {
        record.assignee == Some(account.actor.id)
            || (!account.disabled && record.is_seen_by(&account.actor))
    });
    let systems =
        session.catalog.vocabularies.get("systems").into_iter().flat_map(|all| all.offered());
    let has_system = |code: &str| meta::all(&record.fields, meta::SYSTEM).any(|own| own == code);
    render(&SummaryPage {
        page: &session.page,
        steps: steps
            .into_iter()
            .filter(|(to, _)| is_open(*to))
            .map(|(to, label)| (to.code(), label))
            .collect(),
        acceptances: session.store.acceptances(record).await?,
        assignees: assignees
            .map(|account| &account.actor)
            .map(|who| Choice::new(&who.name, &who.name, record.assignee == Some(who.id)))
            .collect(),
        systems: systems
            .map(|term| Choice::new(&term.code, &term.label, has_system(&term.code)))
            .collect(),
        whole: compound(&session, profile, record, Meaning::PartOf, Meaning::CompoundKey).await?,
        items: compound(&session, profile, record, Meaning::CompoundKey, Meaning::PartOf).await?,
        may_discard: record.public_at.is_none()
            && (record.created_by == actor.id || actor.may(Action::Review)),
        summary: &summary,
    })
}

/// The records whose `theirs` is this one's `own`: a compound object's items in order, or an
/// item's whole.
async fn compound(
    session: &Session,
    profile: &Profile,
    record: &Record,
    own: Meaning,
    theirs: Meaning,
) -> Result<Vec<Link>> {
    let Some((key, place)) = profile.first(own, &record.fields).zip(profile.place_for(theirs))
    else {
        return Ok(Vec::new());
    };
    let Session { store, actor, catalog, .. } = session;
    let query = Query::default()
        .and("field", &place.field)
        .and("qualifier", place.qualifier().unwrap_or_default());
    let hits = store.find(actor, catalog, &query.and("value", key), Paging::first(2_000)).await?;
    let mut records =
        store.records(actor, &hits.iter().map(|hit| hit.id).collect::<Vec<_>>()).await?;
    records.sort_by_key(|item| {
        profile.first(Meaning::Position, &item.fields).and_then(|text| text.parse::<u32>().ok())
    });
    Ok(records
        .iter()
        .map(|item| Link::new(format!("/records/{}", item.id), item.title()))
        .collect())
}

pub async fn export(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let name = session.record(id).await?.ark.rsplit('/').next().unwrap_or_default().to_owned();
    let format = asked.get("format").unwrap_or(Format::Untl.code()).to_owned();
    job::export::stream(
        session,
        &name,
        Export { query: Query::default().and("id", id), format, raw: false },
    )
    .await
}
