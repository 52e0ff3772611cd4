//! A record's revisions, the differences between them, and restoring them.

use askama::Template;
use catchword_rules::diff::{self, Run};
use catchword_rules::{Entry, Fields, meta};
use catchword_store::Record;
use catchword_store::file::RecordFile;
use catchword_store::record::{Revision, RevisionContent};
use catchword_store::write::{Change, Effect, Origin, Write};
use uuid::Uuid;

use super::description::Describer;
use crate::dashboard::Trail;
use crate::page::{Page, done, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::visit::Session;
use crate::{assets, show};

pub struct Difference {
    /// Nothing for what is not a field, and so cannot be restored alone.
    pub field: Option<String>,
    pub label: String,
    pub lines: Vec<Vec<Run>>,
}

pub fn differences(describer: Describer, before: &Fields, after: &Fields) -> Vec<Difference> {
    let difference = |changed: diff::FieldDiff| {
        let text = |entry: Option<&Entry>| {
            entry.map(|entry| describer.line(changed.field, entry).text()).unwrap_or_default()
        };
        Difference {
            field: Some(changed.field.to_owned()).filter(|name| name != meta::FIELD),
            label: describer.profile.label(changed.field).to_owned(),
            lines: changed
                .rows
                .iter()
                .map(|&(old, new)| diff::words(&text(old), &text(new)))
                .collect(),
        }
    };
    diff::fields(before, after).into_iter().map(difference).collect()
}

/// Everything that differs between two revisions. Revision 0 is the record before it existed.
pub async fn between(
    session: &Session,
    record: &Record,
    from: i32,
    to: i32,
) -> Result<Vec<Difference>> {
    let after = session.store.revision(record, to).await?;
    let before = match from {
        0 => RevisionContent { fields: Fields::default(), files: Vec::new(), ..after.clone() },
        _ => session.store.revision(record, from).await?,
    };
    let describer = Describer {
        profile: session.catalog.profile(&after.profile)?,
        vocabularies: &session.catalog.vocabularies,
    };
    let file = |file: &RecordFile| format!("{} {} ({})", file.label, file.name, &file.sha256[..8]);
    let others = |content: &RevisionContent| {
        let files: Vec<String> = content.files.iter().map(file).collect();
        [
            ("Files", files.join("\n")),
            ("Status", content.status.label().to_owned()),
            ("Profile", content.profile.clone()),
        ]
    };
    let changed = others(&before).into_iter().zip(others(&after)).filter(|(old, new)| old != new);
    let others = changed.map(|((label, old), (_, new))| Difference {
        field: None,
        label: label.to_owned(),
        lines: vec![diff::words(&old, &new)],
    });
    Ok(differences(describer, &before.fields, &after.fields).into_iter().chain(others).collect())
}

#[derive(Template)]
#[template(path = "record/history.html")]
struct HistoryPage<'a> {
    page: &'a Page,
    record: &'a Record,
    trail: Trail,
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

pub async fn show(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let record = session.record(id).await?;
    let to = asked.parsed("to")?.unwrap_or(record.revision);
    let from = asked.parsed("from")?.unwrap_or(to.saturating_sub(1));
    let (from, to) = (from.min(to), from.max(to));
    render(&HistoryPage {
        page: &session.page,
        trail: Trail::of(&asked),
        revisions: session.store.revisions(&record).await?,
        differences: between(&session, &record, from, to).await?,
        record: &record,
        from,
        to,
    })
}

pub async fn restore(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let (record, revision) = (session.record(id).await?, posted.required("revision")?);
    let field = posted.raw("field").map(str::to_owned);
    let profile = session.profile_of(&record)?;
    let what = field.as_deref().map_or("the record", |name| profile.label(name));
    let note = format!("Restored {what} from revision {revision}");
    let base = posted.parsed("base")?.unwrap_or(record.revision);
    let write = Write::new(id, Change::RestoreOver { base, revision, field }).noting(&note);
    let notice = match session.store.write(&session.actor, Origin::Restore, write).await?.effect {
        Effect::Unchanged => "The record already says that, so nothing changed.".to_owned(),
        _ => format!("{note}, as a new revision."),
    };
    done(format!("/records/{id}/history"), notice)
}
