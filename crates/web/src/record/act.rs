//! The one-click changes to a record.

use std::sync::Arc;

use catchword_rules::{Entry, Fields, Finding, Meaning, Profile, Status, ark, text};
use catchword_store::Record;
use catchword_store::write::{Change, Write};
use uuid::Uuid;

use super::notes::Noter;
use crate::page::back;
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;

pub fn status_notice(status: Status) -> &'static str {
    match status {
        Status::Draft => "The record is a draft again.",
        Status::Review => "Submitted for review.",
        Status::Returned => "Returned to its cataloger.",
        Status::Published => "Published.",
        Status::Withdrawn => "Withdrawn. The public no longer sees it.",
    }
}

pub fn status_in(posted: &Posted, name: &str) -> Result<Status> {
    Status::parse(posted.text(name)).ok_or_else(|| Problem::invalid("Choose a status."))
}

pub async fn set_status(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let to = status_in(&posted, "status")?;
    let seen = posted.parsed("revision")?.filter(|_| to == Status::Published);
    session
        .write(Write::new(id, Change::Status { to, seen }).noting(posted.text("comment")))
        .await?;
    back(&posted, status_notice(to))
}

fn find(noter: Noter, findings: Vec<Finding>, id: &str) -> Result<Finding> {
    let gone = "That value has changed since the finding was shown. Look at it again.";
    let found = findings.into_iter().find(|finding| noter.id(finding) == id);
    found.ok_or_else(|| Problem::new(axum::http::StatusCode::CONFLICT, gone))
}

/// Does what a finding's button offers, to fields that may not be saved yet.
pub async fn on_finding(
    session: &Session,
    profile: &Arc<Profile>,
    record: Option<&Record>,
    fields: &mut Fields,
    action: &str,
) -> Result<Option<String>> {
    let Session { store, actor, catalog, .. } = session;
    let checking = store.checking_for(actor, catalog, profile, record, fields).await?;
    if action == "fix-all" {
        let applied = checking.checker().apply_safe_fixes(fields);
        return Ok(Some(format!("Safe fixes applied: {applied}.")));
    }
    let (verb, id) = action.split_once(' ').unwrap_or((action, ""));
    let noter = Noter { catalog, vocabularies: checking.vocabularies(), profile, fields };
    let finding = find(noter, checking.checker().check(fields), id)?;
    match (verb, noter.missing_term(&finding), record) {
        ("propose", Some((vocabulary, term)), _) => {
            store.propose_term(actor, catalog, vocabulary, term).await?;
            let next = match actor.may(catchword_store::Action::Administer) {
                true => "Approve it, and give it a code, under Admin, Proposals.",
                false => "You can carry on.",
            };
            Ok(Some(format!("“{}” was proposed. {next}", text::excerpt(term, 60))))
        }
        ("reciprocate", _, Some(record)) => {
            refer_back(session, noter, record, &finding).await.map(Some)
        }
        _ => {
            finding.apply(fields);
            Ok(None)
        }
    }
}

/// Adds the reciprocal of a relation to the record that it names.
async fn refer_back(
    session: &Session,
    noter: Noter<'_>,
    record: &Record,
    finding: &Finding,
) -> Result<String> {
    let entry = finding.entry(noter.fields).ok_or_else(|| Problem::not_found("relation"))?;
    let (_, target) = ark::find(entry.text()).last().ok_or_else(|| Problem::not_found("record"))?;
    let other = session.store.record_by_ark(Some(&session.actor), &target).await?;
    if !other.is_seen_by(&session.actor) {
        return Err(Problem::invalid(
            "The other record is outside your collections. Ask a supervisor to add the relation \
             there.",
        ));
    }
    let place = session.profile_of(&other)?.place_for(Meaning::Relation);
    let place = place.ok_or_else(|| {
        Problem::invalid("The other record's profile has no field for relations.")
    })?;
    let qualifiers =
        noter.profile.field(&finding.field).and_then(|field| field.qualifiers.as_deref());
    let reciprocal = entry
        .qualifier()
        .and_then(|code| noter.vocabularies.term(qualifiers, code)?.reciprocal.as_deref());

    let (mut fields, title) =
        (other.fields.clone(), noter.profile.title(noter.fields).unwrap_or(record.title()));
    fields.push(&place.field, Entry::new(reciprocal, format!("{title}, {}", record.ark)));
    let write = Write::new(other.id, Change::Edit { base: other.revision, fields });
    session.write(write.noting("Added the reciprocal relation")).await?;
    Ok(format!("“{}” now refers back.", other.title()))
}

pub async fn mend(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let record = session.record(id).await?;
    let mut fields = record.fields.clone();
    let notice = on_finding(
        &session,
        session.profile_of(&record)?,
        Some(&record),
        &mut fields,
        posted.text("_action"),
    )
    .await?;
    session
        .write(
            Write::new(id, Change::Edit { base: record.revision, fields }).noting("Applied a fix"),
        )
        .await?;
    back(&posted, notice.unwrap_or_else(|| "Fixed and saved.".to_owned()))
}

pub async fn change_acceptances(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let record = session.record(id).await?;
    if let Some(acceptance) = posted.parsed("withdraw")? {
        store.withdraw_acceptance(actor, &record, acceptance).await?;
        return back(&posted, "The warning is shown again.");
    }
    let (profile, fields) = (session.profile_of(&record)?, &record.fields);
    let checking = store.checking_for(actor, catalog, profile, Some(&record), fields).await?;
    let noter = Noter { catalog, vocabularies: checking.vocabularies(), profile, fields };
    let warning = find(noter, checking.checker().check(fields), posted.text("finding"))?;
    store.accept_warning(actor, &record, &warning, posted.text("reason")).await?;
    back(&posted, "Accepted. The warning stays quiet until the value changes.")
}

pub async fn comment(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let record = session.record(id).await?;
    session
        .store
        .comment(&session.actor, &record, posted.get("about"), posted.text("text"))
        .await?;
    back(&posted, "Your comment was added.")
}

pub async fn assign(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let record = session.record(id).await?;
    let Some(name) = posted.get("assignee") else {
        session.write(Write::new(id, Change::Assign(None))).await?;
        return back(&posted, "The record is assigned to nobody.");
    };
    let assignee = session.store.account(name).await?.actor;
    if !record.is_seen_by(&assignee) {
        return Err(Problem::invalid(format!("This record is outside the collections of {name}.")));
    }
    session.write(Write::new(id, Change::Assign(Some(assignee.id)))).await?;
    back(&posted, format!("Assigned to {name}."))
}

pub async fn set_systems(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    session.write(Write::new(id, Change::Systems(posted.all("system")))).await?;
    back(&posted, "The record's systems were changed.")
}
