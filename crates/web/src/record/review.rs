//! Deciding on records, one after another.

use askama::Template;
use catchword_rules::Status;
use catchword_rules::diff::Run;
use catchword_store::facet;
use catchword_store::search::Query;
use catchword_store::write::{Change, Write};
use serde::Deserialize;
use uuid::Uuid;

use super::{RecordSummary, history};
use crate::http::{Form, Page, Path, Problem, Result, Session, redirect, redirect_saying, render};
use crate::view::notes::Remark;
use crate::view::{Difference, ListPosition, chosen_status};
use crate::{assets, show};

pub fn queue() -> Query {
    Query::default()
        .and(facet::STATUS, Status::Review.code())
        .and("sort", "waiting")
}

#[derive(Deserialize)]
pub struct QueueParameters {
    list: Option<String>,
}

/// Opens the first record of a list, by default the one that has waited longest.
pub async fn first(session: Session, Form(asked): Form<QueueParameters>) -> Result {
    let list = asked.list.as_deref().map_or_else(queue, Query::parse);
    match ListPosition::start(list)
        .next(&session, Uuid::nil())
        .await?
    {
        Some((id, position)) => redirect(position.link(id, "/review")),
        None => redirect_saying("/", "No record is waiting for review."),
    }
}

#[derive(Template)]
#[template(path = "record/review.html")]
struct ReviewPage<'a> {
    page: &'a Page,
    summary: &'a RecordSummary,
    /// Nothing, if it has never been approved.
    since_approval: Option<Vec<Difference>>,
}

impl ReviewPage<'_> {
    fn can_return(&self) -> bool {
        self.summary.record.status.leads_to(Status::Returned)
    }
}

pub async fn show(
    session: Session,
    Path(id): Path<Uuid>,
    Form(position): Form<ListPosition>,
) -> Result {
    let summary = RecordSummary::of(&session, session.record(id).await?, position).await?;
    let record = &summary.record;
    let since_approval = match record.approved_revision {
        Some(approved) => {
            Some(history::between(&session, record, approved, record.revision).await?)
        }
        None => None,
    };
    render(&ReviewPage {
        page: &session.page.under_tab("/review"),
        summary: &summary,
        since_approval,
    })
}

#[derive(Deserialize)]
pub struct DecisionForm {
    /// A status's code, or `skip`.
    decision: String,
    /// The revision that the page showed. Only a skip can do without.
    revision: Option<i32>,
    comment: String,
    position: ListPosition,
}

pub async fn decide(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<DecisionForm>,
) -> Result {
    let record = session.record(id).await?;
    let mut verb = "Skipped";
    if form.decision != "skip" {
        let to = chosen_status(&form.decision)?;
        let seen = form
            .revision
            .ok_or_else(|| Problem::invalid("“revision” is missing."))?;
        let change = Change::Status {
            to,
            seen: Some(seen),
        };
        session
            .write(Write::new(id, change).noting(&form.comment))
            .await?;
        verb = if to == Status::Published {
            "Published"
        } else {
            "Returned"
        };
    }
    let notice = format!("{verb} “{}”.", record.title());
    let position = form.position.or_start(queue());
    match position.next(&session, id).await? {
        Some((next, position)) => redirect_saying(position.link(next, "/review"), notice),
        None => redirect_saying("/", format!("{notice} That was the last one.")),
    }
}
