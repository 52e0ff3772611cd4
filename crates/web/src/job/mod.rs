//! Long work on the pages: batches, imports and exports, from preview to undo.

pub mod batch;
pub mod columns;
pub mod export;
pub mod import;
mod import_review;
pub mod problems;
pub mod recipes;

use std::time::Duration;

use askama::Template;
use catchword_rules::diff::Run;
use catchword_rules::operation::Operation;
use catchword_store::job::{Job, Note, NoteKind, State, Tally, Task};
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Catalog, facet};
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Form, Page, Path, Result, Session, download, redirect, render};
use crate::view::description::Describer;
use crate::view::problems::RemedyKind;
use crate::view::{Difference, differences};
use crate::{assets, show};
use import_review::ImportReview;

const SHOWN_NOTES: i64 = 100;

/// Leads to a job's page. A small job is over by then, so nobody sees a progress bar flash by.
pub async fn watch(session: &Session, id: Uuid) -> Result {
    session
        .store
        .settled_job(&session.actor, id, Duration::from_millis(1500))
        .await?;
    redirect(format!("/jobs/{id}"))
}

/// What the job's latest phase has come to.
pub fn tally(job: &Job) -> Tally {
    let tallies = &job.tally;
    let has_run = tallies.run.total() > 0 || job.state == State::Done;
    let mut run = tallies.run;
    run.skipped += tallies.rejected_in_reading;
    match job.state {
        State::Undoing | State::Undone => tallies.undo,
        State::Running | State::Cancelled => run,
        _ if has_run => run,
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
    let is_import = job.task.is_import() || matches!(*job.task, Task::CreateMany { .. });
    let labels = match job.state {
        _ if matches!(*job.task, Task::Export(_)) => return vec![(tally.unchanged, "exported")],
        State::Preparing if matches!(*job.task, Task::Harvest(_)) => {
            return vec![(job.tally.fetched, "fetched")];
        }
        State::Undoing | State::Undone => {
            return vec![
                (tally.created + tally.changed, "put back"),
                (tally.skipped, "skipped"),
            ];
        }
        State::Preparing | State::Preview => [
            "new",
            "to change",
            "unchanged",
            if is_import { "rejected" } else { "to skip" },
        ],
        _ => [
            "created",
            "changed",
            "unchanged",
            if is_import { "rejected" } else { "skipped" },
        ],
    };
    let numbers = [tally.created, tally.changed, tally.unchanged, tally.skipped];
    let faulty_label = if tally.changed == 0 {
        "with errors"
    } else {
        "with new errors"
    };
    let faulty = (tally.faulty > 0).then_some((tally.faulty, faulty_label));
    let alike = (tally.alike > 0).then_some((tally.alike, "possibly here already"));
    let usual = numbers
        .into_iter()
        .zip(labels)
        .skip(usize::from(!is_import));
    let deleted = job.tally.deleted_at_source;
    let deleted = (deleted > 0).then_some((deleted, "deleted at the source"));
    usual.chain(faulty).chain(alike).chain(deleted).collect()
}

#[derive(Template)]
#[template(path = "job/list.html")]
struct JobsPage<'a> {
    page: &'a Page,
    jobs: Vec<Job>,
}

/// Those of its figures that are not 0, in a line.
pub fn outcome(job: &Job) -> String {
    let figures = figures(job).into_iter().filter(|(number, _)| *number > 0);
    let words: Vec<String> = figures
        .map(|(number, label)| format!("{} {label}", show::number(number)))
        .collect();
    if words.is_empty() && job.state == State::Done {
        return "no changes".to_owned();
    }
    words.join(", ")
}

pub async fn list(session: Session) -> Result {
    render(&JobsPage {
        page: &session.page,
        jobs: session.store.jobs(&session.actor).await?,
    })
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
    deleted: Vec<Note>,
    skipped: Vec<Note>,
    faulty: Vec<Note>,
    samples: Vec<(Note, Vec<Difference>)>,
    review: Option<ImportReview>,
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

    /// What an import said as it ran no longer holds once it is undone.
    fn is_taken_back(&self) -> bool {
        self.job.state == State::Undone && self.job.task.is_import()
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

    fn has_imported(&self) -> bool {
        self.job.task.is_import() && self.job.state == State::Done && self.has_written()
    }

    /// The search whose problems can be mended next, after an import or a remedy.
    fn problems_search(&self) -> Option<String> {
        match &*self.job.task {
            Task::Batch {
                query,
                operation: Operation::Mend { .. },
                ..
            } => Some(query.without(&[facet::PROFILE]).to_string()),
            _ if self.has_imported() => Some(format!("job={}", self.job.id)),
            _ => None,
        }
    }

    /// An import's errors are shown by cause, and not record by record.
    fn has_cards(&self) -> bool {
        self.review
            .as_ref()
            .is_some_and(|review| review.cards.is_some())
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
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let job = store.job(actor, id).await?;
    if job.state == State::Draft {
        return redirect(format!("/jobs/{id}/columns"));
    }
    // These show records, which the account may since have lost sight of.
    let most_shown = if job.is_within_limits_of(actor) {
        SHOWN_NOTES
    } else {
        0
    };
    let samples = store
        .job_notes(&job, &[NoteKind::Sample], 0, most_shown.min(20))
        .await?;
    render(&JobPage {
        page,
        actor,
        job: &job,
        figures: figures(&job),
        review: ImportReview::of(&session, &job).await?,
        sources: store.job_notes(&job, &[NoteKind::Source], 0, 10).await?,
        notices: store
            .job_notes(&job, &[NoteKind::Notice], 0, SHOWN_NOTES)
            .await?,
        deleted: store
            .job_notes(&job, &[NoteKind::DeletedAtSource], 0, most_shown)
            .await?,
        skipped: left_out(&session, &job, SHOWN_NOTES).await?,
        faulty: store
            .job_notes(&job, &[NoteKind::Faulty], 0, most_shown)
            .await?,
        samples: samples
            .into_iter()
            .filter_map(|note| with_differences(catalog, note))
            .collect(),
    })
}

fn with_differences(catalog: &Catalog, note: Note) -> Option<(Note, Vec<Difference>)> {
    let mut sample = note.sample()?;
    let profile = catalog.profile(&sample.profile).ok()?;
    profile.sort(&mut sample.before);
    profile.sort(&mut sample.after);
    let describer = Describer {
        profile,
        vocabularies: &catalog.vocabularies,
    };
    let mut differences = differences(describer, &sample.before, &sample.after);
    differences.retain(|difference| difference.field.is_some());
    Some((note, differences))
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum JobAction {
    Apply,
    Undo,
    #[serde(other)]
    Cancel,
}

#[derive(Deserialize)]
pub struct JobForm {
    #[serde(rename = "_action")]
    action: JobAction,
    /// Which preview the page showed.
    previews: Option<i32>,
}

pub async fn steer(session: Session, Path(id): Path<Uuid>, Form(form): Form<JobForm>) -> Result {
    let Session { store, actor, .. } = &session;
    match form.action {
        JobAction::Apply => store.apply_job_as_seen(actor, id, form.previews).await?,
        JobAction::Undo => store.undo_job(actor, id).await?,
        JobAction::Cancel => store.cancel_job(actor, id).await?,
    }
    watch(&session, id).await
}

/// What was left out and why. A spreadsheet's rows come whole, so they can be mended and sent
/// again.
pub async fn skipped(session: Session, Path(id): Path<Uuid>) -> Result {
    let job = session.store.job(&session.actor, id).await?;
    let sources = session
        .store
        .job_notes(&job, &[NoteKind::Source], 0, 1)
        .await?;
    let headings = sources.first().map(Note::row).unwrap_or_default();
    let mut rows = vec![skipped_row("Rejected at", "Reason", headings)];
    for note in left_out(&session, &job, 200_000).await? {
        rows.push(skipped_row(&note.place, &note.text, note.row()));
    }
    download::csv("skipped.csv", rows)
}

fn skipped_row(place: &str, reason: &str, cells: Vec<&str>) -> Vec<String> {
    [place, reason]
        .into_iter()
        .chain(cells)
        .map(str::to_owned)
        .collect()
}
