//! Long work on the pages: batches, imports and exports, from preview to undo.

pub mod batch;
pub mod export;
pub mod import;

use std::time::Duration;

use askama::Template;
use catchword_rules::diff::Run;
use catchword_store::Actor;
use catchword_store::job::{Job, Note, NoteKind, State, Tally, Task};
use catchword_store::write::EditPolicy;
use uuid::Uuid;

use crate::page::{Page, go, render};
use crate::posted::Posted;
use crate::problem::{Path, Result};
use crate::record::description::Describer;
use crate::record::history::{Difference, differences};
use crate::visit::Session;
use crate::{assets, download, show};

const SHOWN_NOTES: i64 = 100;

/// Leads to a job's page. A small job is over by then, so nobody sees a progress bar flash by.
pub async fn watch(session: &Session, id: Uuid) -> Result {
    session.store.settled_job(&session.actor, id, Duration::from_millis(1500)).await?;
    go(format!("/jobs/{id}"))
}

/// What the job's latest phase has come to.
pub fn tally(job: &Job) -> Tally {
    let (tallies, has_run) = (&job.tally, job.tally.run.total() > 0 || job.state == State::Done);
    match job.state {
        State::Undoing | State::Undone => tallies.undo,
        _ if has_run || job.state == State::Running => tallies.run,
        _ => tallies.preview,
    }
}

/// The kinds of note that name what the latest phase left out.
pub fn skips(job: &Job) -> &'static [NoteKind] {
    match job.state {
        State::Undoing | State::Undone => &[NoteKind::NotUndone, NoteKind::LeftToUndo],
        State::Preparing | State::Preview => {
            &[NoteKind::Rejected, NoteKind::Unreadable, NoteKind::Expected]
        }
        _ => &[NoteKind::Rejected, NoteKind::Unreadable, NoteKind::Refused],
    }
}

/// The tally in words, as numbers with their labels.
fn figures(job: &Job) -> Vec<(i64, &'static str)> {
    let tally = tally(job);
    let is_import = matches!(*job.task, Task::Import { .. } | Task::CreateMany { .. });
    let labels = match job.state {
        _ if matches!(*job.task, Task::Export(_)) => return vec![(tally.unchanged, "exported")],
        State::Undoing | State::Undone => {
            return vec![(tally.created + tally.changed, "put back"), (tally.skipped, "skipped")];
        }
        State::Preparing | State::Preview => {
            ["new", "to change", "unchanged", if is_import { "rejected" } else { "to skip" }]
        }
        _ => ["created", "changed", "unchanged", if is_import { "rejected" } else { "skipped" }],
    };
    let numbers = [tally.created, tally.changed, tally.unchanged, tally.skipped];
    let faulty = (tally.faulty > 0).then_some((tally.faulty, "with new errors"));
    let alike = (tally.alike > 0).then_some((tally.alike, "possibly here already"));
    let usual = numbers.into_iter().zip(labels).skip(usize::from(!is_import));
    usual.chain(faulty).chain(alike).collect()
}

#[derive(Template)]
#[template(path = "job/list.html")]
struct JobsPage<'a> {
    page: &'a Page,
    jobs: Vec<Job>,
}

impl JobsPage<'_> {
    fn outcome(job: &Job) -> String {
        let figures = figures(job).into_iter().filter(|(number, _)| *number > 0);
        figures
            .map(|(number, label)| format!("{} {label}", show::number(number)))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

pub async fn list(session: Session) -> Result {
    render(&JobsPage { page: &session.page, jobs: session.store.jobs(&session.actor).await? })
}

#[derive(Template)]
#[template(path = "job/page.html")]
struct JobPage<'a> {
    page: &'a Page,
    actor: &'a Actor,
    job: &'a Job,
    figures: Vec<(i64, &'static str)>,
    sources: Vec<Note>,
    notices: Vec<Note>,
    skipped: Vec<Note>,
    faulty: Vec<Note>,
    samples: Vec<(Note, Vec<Difference>)>,
}

impl JobPage<'_> {
    fn is_preview(&self) -> bool {
        self.job.state == State::Preview
    }

    fn may_steer(&self) -> bool {
        self.job.is_steerable_by(self.actor)
    }

    fn may_configure(&self) -> bool {
        self.job.can_configure() && self.may_steer()
    }

    /// Whether the page is about an import's preview or its run, and not about its undo.
    fn tells_of_edits(&self) -> bool {
        !matches!(self.job.state, State::Undoing | State::Undone)
    }

    fn offers_undo(&self) -> bool {
        self.job.can_undo() && (self.has_written() || self.job.replaces_terms())
    }

    /// Otherwise a clash can only be with an edit that was made after the preview.
    fn rejects_clashes(&self) -> bool {
        self.job.tally.edits == EditPolicy::Merge
    }

    fn is_idle(&self) -> bool {
        self.is_preview() && self.job.tally.preview.created + self.job.tally.preview.changed == 0
    }

    fn has_written(&self) -> bool {
        let run = self.job.tally.run;
        run.created + run.changed > 0 && !matches!(*self.job.task, Task::Assign { .. })
    }
}

/// Without the notes that tell of records, if the account has lost sight of some.
async fn left_out(session: &Session, job: &Job, most: i64) -> Result<Vec<Note>> {
    let mut notes = session.store.job_notes(job, skips(job), 0, most).await?;
    if !job.is_within_limits_of(&session.actor) {
        notes.retain(|note| note.record_id.is_none());
    }
    Ok(notes)
}

pub async fn show(session: Session, Path(id): Path<Uuid>) -> Result {
    let Session { store, actor, catalog, page } = &session;
    let job = store.job(actor, id).await?;
    if job.state == State::Draft {
        return go(format!("/jobs/{id}/columns"));
    }
    let notes = |kinds: &'static [NoteKind], most| store.job_notes(&job, kinds, 0, most);
    let compare = |note: Note| {
        let sample = note.sample()?;
        let describer = Describer {
            profile: catalog.profile(&sample.profile).ok()?,
            vocabularies: &catalog.vocabularies,
        };
        let [mut before, mut after] = [sample.before, sample.after];
        [&mut before, &mut after].into_iter().for_each(|fields| describer.profile.sort(fields));
        let mut differences = differences(describer, &before, &after);
        differences.retain(|difference| difference.field.is_some());
        Some((note, differences))
    };
    // These show records, which the account may since have lost sight of.
    let most_shown = if job.is_within_limits_of(actor) { SHOWN_NOTES } else { 0 };
    render(&JobPage {
        page,
        actor,
        figures: figures(&job),
        sources: notes(&[NoteKind::Source], 10).await?,
        notices: notes(&[NoteKind::Notice], SHOWN_NOTES).await?,
        skipped: left_out(&session, &job, SHOWN_NOTES).await?,
        faulty: notes(&[NoteKind::Faulty], most_shown).await?,
        samples: notes(&[NoteKind::Sample], most_shown.min(20))
            .await?
            .into_iter()
            .filter_map(compare)
            .collect(),
        job: &job,
    })
}

pub async fn steer(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, .. } = &session;
    match posted.text("_action") {
        "apply" => store.apply_job_as_seen(actor, id, posted.parsed("previews")?).await?,
        "undo" => store.undo_job(actor, id).await?,
        _ => store.cancel_job(actor, id).await?,
    }
    watch(&session, id).await
}

/// What was left out and why. A spreadsheet's rows come whole, so they can be mended and sent
/// again.
pub async fn skipped(session: Session, Path(id): Path<Uuid>) -> Result {
    let job = session.store.job(&session.actor, id).await?;
    let sources = session.store.job_notes(&job, &[NoteKind::Source], 0, 1).await?;
    let notes = left_out(&session, &job, 200_000).await?;
    let row = |first: [&str; 2], rest: Vec<&str>| {
        first.into_iter().chain(rest).map(str::to_owned).collect()
    };
    let headings =
        row(["Rejected at", "Reason"], sources.first().map(Note::row).unwrap_or_default());
    let rows = notes.iter().map(|note| row([&note.place, &note.text], note.row()));
    download::csv("skipped.csv", std::iter::once(headings).chain(rows))
}
