//! The one-click changes to a record.

use std::sync::Arc;

use axum::http::StatusCode;
use catchword_rules::{Entry, Fields, Finding, Meaning, Profile, Status, ark, text};
use catchword_store::write::{Change, Write};
use catchword_store::{Action, Record};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Back, Form, Path, Problem, Result, Session};
use crate::view::chosen_status;
use crate::view::notes::NoteWriter;

pub fn status_notice(status: Status) -> &'static str {
    match status {
        Status::Draft => "The record is a draft again.",
        Status::Review => "Submitted for review.",
        Status::Returned => "Returned to its cataloger.",
        Status::Published => "Published.",
        Status::Withdrawn => "Withdrawn. The public no longer sees it.",
    }
}

#[derive(Deserialize)]
pub struct StatusForm {
    status: String,
    /// The revision that the page showed.
    revision: Option<i32>,
    comment: String,
    back: Back,
}

pub async fn set_status(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<StatusForm>,
) -> Result {
    let to = chosen_status(&form.status)?;
    let seen = form.revision.filter(|_| to == Status::Published);
    session
        .write(Write::new(id, Change::Status { to, seen }).noting(&form.comment))
        .await?;
    form.back.saying(status_notice(to))
}

fn find(note_writer: NoteWriter, findings: Vec<Finding>, id: &str) -> Result<Finding> {
    let gone = "That value has changed since the finding was shown. Look at it again.";
    let found = findings
        .into_iter()
        .find(|finding| note_writer.id(finding) == id);
    found.ok_or_else(|| Problem::new(StatusCode::CONFLICT, gone))
}

/// Does what a finding's button offers, to fields that may not be saved yet.
pub async fn on_finding(
    session: &Session,
    profile: &Arc<Profile>,
    record: Option<&Record>,
    fields: &mut Fields,
    action: &str,
) -> Result<Option<String>> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let checking = store
        .checking_for(actor, catalog, profile, record, fields)
        .await?;
    if action == "fix-all" {
        let applied = checking.checker().apply_safe_fixes(fields);
        return Ok(Some(format!("Safe fixes applied: {applied}.")));
    }
    let (verb, id) = action.split_once(' ').unwrap_or((action, ""));
    let note_writer = NoteWriter {
        catalog,
        vocabularies: checking.vocabularies(),
        profile,
        fields,
    };
    let finding = find(note_writer, checking.findings(fields), id)?;
    match (verb, note_writer.missing_term(&finding), record) {
        ("propose", Some((vocabulary, term)), _) => {
            store.propose_term(actor, catalog, vocabulary, term).await?;
            let next = if actor.may(Action::Administer) {
                "Approve it, and give it a code, under Admin, Proposals."
            } else {
                "You can carry on."
            };
            Ok(Some(format!(
                "“{}” was proposed. {next}",
                text::excerpt(term, 60)
            )))
        }
        ("reciprocate", _, Some(record)) => refer_back(session, note_writer, record, &finding)
            .await
            .map(Some),
        _ => {
            finding.apply(fields);
            Ok(None)
        }
    }
}

/// Adds the reciprocal of a relation to the record that it names.
async fn refer_back(
    session: &Session,
    note_writer: NoteWriter<'_>,
    record: &Record,
    finding: &Finding,
) -> Result<String> {
    let entry = finding
        .entry(note_writer.fields)
        .ok_or_else(|| Problem::not_found("relation"))?;
    let (_, target) = ark::find(entry.text())
        .last()
        .ok_or_else(|| Problem::not_found("record"))?;
    let other = session
        .store
        .record_by_ark(Some(&session.actor), &target)
        .await?;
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
    let qualifiers = note_writer
        .profile
        .field(&finding.field)
        .and_then(|field| field.qualifiers.as_deref());
    let reciprocal = entry.qualifier().and_then(|code| {
        note_writer
            .vocabularies
            .term(qualifiers, code)?
            .reciprocal
            .as_deref()
    });

    let mut fields = other.fields.clone();
    let title = note_writer
        .profile
        .title(note_writer.fields)
        .unwrap_or(record.title());
    fields.push(
        &place.field,
        Entry::new(reciprocal, format!("{title}, {}", record.ark)),
    );
    let write = Write::new(
        other.id,
        Change::Edit {
            base: other.revision,
            fields,
        },
    );
    session
        .write(write.noting("Added the reciprocal relation"))
        .await?;
    Ok(format!("“{}” now refers back.", other.title()))
}

#[derive(Deserialize)]
pub struct MendForm {
    #[serde(rename = "_action")]
    action: String,
    back: Back,
}

pub async fn mend(session: Session, Path(id): Path<Uuid>, Form(form): Form<MendForm>) -> Result {
    let record = session.record(id).await?;
    let profile = session.profile_of(&record)?;
    let mut fields = record.fields.clone();
    let notice = on_finding(&session, profile, Some(&record), &mut fields, &form.action).await?;
    let edit = Change::Edit {
        base: record.revision,
        fields,
    };
    session
        .write(Write::new(id, edit).noting("Applied a fix"))
        .await?;
    form.back
        .saying(notice.as_deref().unwrap_or("Fixed and saved."))
}

#[derive(Deserialize)]
pub struct AcceptanceForm {
    /// An acceptance to withdraw. Without one, `finding` is accepted.
    withdraw: Option<i64>,
    finding: String,
    reason: String,
    back: Back,
}

pub async fn change_acceptances(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<AcceptanceForm>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let record = session.record(id).await?;
    if let Some(acceptance) = form.withdraw {
        store
            .withdraw_acceptance(actor, &record, acceptance)
            .await?;
        return form.back.saying("The warning is shown again.");
    }
    let profile = session.profile_of(&record)?;
    let fields = &record.fields;
    let checking = store
        .checking_for(actor, catalog, profile, Some(&record), fields)
        .await?;
    let note_writer = NoteWriter {
        catalog,
        vocabularies: checking.vocabularies(),
        profile,
        fields,
    };
    let warning = find(note_writer, checking.findings(fields), &form.finding)?;
    store
        .accept_warning(actor, &record, &warning, &form.reason)
        .await?;
    form.back
        .saying("Accepted. The warning stays quiet until the value changes.")
}

#[derive(Deserialize)]
pub struct CommentForm {
    /// A field's name.
    about: Option<String>,
    text: String,
    back: Back,
}

pub async fn comment(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<CommentForm>,
) -> Result {
    let record = session.record(id).await?;
    session
        .store
        .comment(&session.actor, &record, form.about.as_deref(), &form.text)
        .await?;
    form.back.saying("Your comment was added.")
}

#[derive(Deserialize)]
pub struct AssignmentForm {
    assignee: Option<String>,
    back: Back,
}

pub async fn assign(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<AssignmentForm>,
) -> Result {
    let record = session.record(id).await?;
    let Some(name) = &form.assignee else {
        session.write(Write::new(id, Change::Assign(None))).await?;
        return form.back.saying("The record is assigned to nobody.");
    };
    let assignee = session.store.account(name).await?.actor;
    if !record.is_seen_by(&assignee) {
        return Err(Problem::invalid(format!(
            "This record is outside the collections of {name}."
        )));
    }
    session
        .write(Write::new(id, Change::Assign(Some(assignee.id))))
        .await?;
    form.back.saying(format!("Assigned to {name}."))
}

#[derive(Deserialize)]
pub struct SystemsForm {
    system: Vec<String>,
    back: Back,
}

pub async fn set_systems(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<SystemsForm>,
) -> Result {
    session
        .write(Write::new(id, Change::Systems(form.system)))
        .await?;
    form.back.saying("The record's systems were changed.")
}
