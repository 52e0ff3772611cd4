//! A record's revisions, the differences between them, and restoring them.

use askama::Template;
use catchword_rules::Fields;
use catchword_rules::diff::{self, Run};
use catchword_store::Record;
use catchword_store::record::{Revision, RevisionContent};
use catchword_store::write::{Change, Effect, Origin, Write};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Exact, Form, Page, Path, Result, Session, redirect_saying, render};
use crate::view::description::Describer;
use crate::view::{Difference, ListPosition, differences};
use crate::{assets, show};

/// Everything that differs between two revisions. Revision 0 is the record before it existed.
pub async fn between(
    session: &Session,
    record: &Record,
    from: i32,
    to: i32,
) -> Result<Vec<Difference>> {
    let after = session.store.revision(record, to).await?;
    let before = match from {
        0 => RevisionContent {
            fields: Fields::default(),
            files: Vec::new(),
            ..after.clone()
        },
        _ => session.store.revision(record, from).await?,
    };
    let describer = Describer {
        profile: session.catalog.profile(&after.profile)?,
        vocabularies: &session.catalog.vocabularies,
    };
    let mut found = differences(describer, &before.fields, &after.fields);
    let others = [
        ("Files", file_lines(&before), file_lines(&after)),
        (
            "Status",
            before.status.label().to_owned(),
            after.status.label().to_owned(),
        ),
        ("Profile", before.profile, after.profile),
    ];
    for (label, old, new) in others {
        if old != new {
            let lines = vec![diff::words(&old, &new)];
            found.push(Difference {
                field: None,
                label: label.to_owned(),
                lines,
            });
        }
    }
    Ok(found)
}

fn file_lines(content: &RevisionContent) -> String {
    let files = content.files.iter();
    let lines = files.map(|file| format!("{} {} ({})", file.label, file.name, &file.sha256[..8]));
    lines.collect::<Vec<_>>().join("\n")
}

#[derive(Template)]
#[template(path = "record/history.html")]
struct HistoryPage<'a> {
    page: &'a Page,
    record: &'a Record,
    position: ListPosition,
    revisions: Vec<Revision>,
    from: i32,
    to: i32,
    differences: Vec<Difference>,
}

impl HistoryPage<'_> {
    fn how(revision: &Revision) -> &str {
        match revision.origin.as_str() {
            "api" => "API",
            other => other,
        }
    }
}

#[derive(Deserialize)]
pub struct HistoryParameters {
    from: Option<i32>,
    to: Option<i32>,
    position: ListPosition,
}

pub async fn show(
    session: Session,
    Path(id): Path<Uuid>,
    Form(asked): Form<HistoryParameters>,
) -> Result {
    let record = session.record(id).await?;
    let one = asked.to.unwrap_or(record.revision);
    let other = asked.from.unwrap_or(one.saturating_sub(1));
    let from = one.min(other);
    let to = one.max(other);
    render(&HistoryPage {
        page: &session.page,
        position: asked.position,
        revisions: session.store.revisions(&record).await?,
        differences: between(&session, &record, from, to).await?,
        record: &record,
        from,
        to,
    })
}

#[derive(Deserialize)]
pub struct RestoreForm {
    revision: i32,
    /// Without one, the whole record.
    field: Exact,
    /// The latest revision when the page was opened.
    base: Option<i32>,
}

pub async fn restore(
    session: Session,
    Path(id): Path<Uuid>,
    Form(form): Form<RestoreForm>,
) -> Result {
    let RestoreForm {
        revision,
        field: Exact(field),
        base,
    } = form;
    let record = session.record(id).await?;
    let profile = session.profile_of(&record)?;
    let what = field
        .as_deref()
        .map_or("the record", |name| profile.label(name));
    let note = format!("Restored {what} from revision {revision}");
    let base = base.unwrap_or(record.revision);
    let write = Write::new(
        id,
        Change::RestoreOver {
            base,
            revision,
            field,
        },
    )
    .noting(&note);
    let notice = match session
        .store
        .write(&session.actor, Origin::Restore, write)
        .await?
        .effect
    {
        Effect::Unchanged => "The record already says that, so nothing changed.".to_owned(),
        _ => format!("{note}, as a new revision."),
    };
    redirect_saying(format!("/records/{id}/history"), notice)
}
