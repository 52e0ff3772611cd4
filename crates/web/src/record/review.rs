//! Deciding on records, one after another.

use askama::Template;
use catchword_rules::Status;
use catchword_rules::diff::Run;
use catchword_store::facet;
use catchword_store::search::Query;
use catchword_store::write::{Change, Write};
use uuid::Uuid;

use super::history::{self, Difference};
use super::notes::Remark;
use super::{Summary, act};
use crate::dashboard::Trail;
use crate::page::{Page, done, go, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;
use crate::{assets, show};

pub fn queue() -> Query {
    Query::default().and(facet::STATUS, Status::Review.code()).and("sort", "waiting")
}

/// Opens the first record of a list, by default the one that has waited longest.
pub async fn first(session: Session, asked: Posted) -> Result {
    let list = asked.get("list").map_or_else(queue, Query::parse);
    match Trail::start(list).next(&session, Uuid::nil()).await? {
        Some((id, trail)) => go(trail.link(id, "/review")),
        None => done("/", "No record is waiting for review."),
    }
}

#[derive(Template)]
#[template(path = "record/review.html")]
struct ReviewPage<'a> {
    page: &'a Page,
    summary: &'a Summary,
    /// Nothing, if it has never been approved.
    since_approval: Option<Vec<Difference>>,
}

impl ReviewPage<'_> {
    fn can_return(&self) -> bool {
        self.summary.record.status.leads_to(Status::Returned)
    }
}

pub async fn show(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let summary = Summary::of(&session, session.record(id).await?, Trail::of(&asked)).await?;
    let record = &summary.record;
    let since_approval = match record.approved_revision {
        Some(approved) => {
            Some(history::between(&session, record, approved, record.revision).await?)
        }
        None => None,
    };
    render(&ReviewPage { page: &session.page, summary: &summary, since_approval })
}

pub async fn decide(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let record = session.record(id).await?;
    let notice = if posted.text("decision") == "skip" {
        format!("Skipped “{}”.", record.title())
    } else {
        let (to, seen) = (act::status_in(&posted, "decision")?, Some(posted.required("revision")?));
        session
            .write(Write::new(id, Change::Status { to, seen }).noting(posted.text("comment")))
            .await?;
        format!(
            "{} “{}”.",
            if to == Status::Published { "Published" } else { "Returned" },
            record.title()
        )
    };
    let trail = Trail::of(&posted).or_start(queue());
    match trail.next(&session, id).await? {
        Some((next, trail)) => done(trail.link(next, "/review"), notice),
        None => done("/", format!("{notice} That was the last one.")),
    }
}
