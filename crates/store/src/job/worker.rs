//! Doing one chunk.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use futures_util::FutureExt;
use sqlx::PgConnection;
use uuid::Uuid;

use super::{Items, Job, Note, NoteKind, Sample, State, Tally, Task, control, notes};
use crate::error::first_messages;
use crate::write::{Change, Effect, Mode, Origin, Write, Written};
use crate::{Action, Actor, Error, Result, Store, account, desk};

/// A preview shows this many records before and after, and this many that would gain errors.
const MOST_SAMPLES: i64 = 25;

struct Chunk {
    job_id: Uuid,
    number: i32,
    phase: String,
    items: String,
}

/// What came of a chunk's writes.
#[derive(Default)]
pub(super) struct Report {
    pub tally: Tally,
    pub notes: Vec<Note>,
    /// The revisions that were made.
    pub made: Vec<(Uuid, i32)>,
}

impl Store {
    /// Does the next waiting chunk of any job, and returns whether there was one.
    pub async fn work_once(&self) -> Result<bool> {
        self.work_on(false).await
    }

    pub(crate) async fn work_on(&self, only_rechecks: bool) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        // Lowest numbers first, so that a small job is not stuck behind a large one.
        let chunk = sqlx::query_as!(
            Chunk,
            "SELECT job_id, number, phase, items FROM job_chunks
             WHERE phase IN ('gather', 'preview', 'apply', 'undo')
               AND (NOT $1 OR job_id IN (SELECT id FROM jobs WHERE task ->> 'kind' = 'recheck'))
             ORDER BY number, job_id LIMIT 1 FOR UPDATE SKIP LOCKED",
            only_rechecks
        );
        let Some(chunk) = chunk.fetch_optional(&mut *transaction).await? else { return Ok(false) };
        let outcome = AssertUnwindSafe(self.work(&mut transaction, &chunk)).catch_unwind().await;
        match outcome.unwrap_or_else(|_| {
            Err(Error::invalid("Catchword failed on this job. Its log says where."))
        }) {
            Ok(()) => transaction.commit().await?,
            Err(error) if error.is_race() => transaction.rollback().await?,
            Err(error @ Error::Unreachable(_)) => return Err(error),
            Err(error) => {
                transaction.rollback().await?;
                self.halt(chunk.job_id, State::Failed, Some(error.to_string())).await?;
            }
        }
        self.shared.work.notify_waiters();
        Ok(true)
    }

    async fn work(&self, connection: &mut PgConnection, chunk: &Chunk) -> Result<()> {
        let job = super::get(connection, chunk.job_id).await?;
        let acting =
            job.tally.undone_by.filter(|_| chunk.phase == "undo").unwrap_or(job.account_id);
        let actor = account::acting(connection, acting).await?;
        if chunk.phase == "gather" {
            let (chunks, tallies) = self.gather(connection, &job, &actor).await?;
            sqlx::query!("DELETE FROM job_chunks WHERE job_id = $1 AND number = 0", job.id)
                .execute(&mut *connection)
                .await?;
            let pending = if job.unattended { 0 } else { chunks };
            let mut job = Job {
                chunks,
                pending,
                tally: tallies.into(),
                ..super::lock(connection, job.id).await?
            };
            return control::advance(connection, &mut job).await;
        }

        let is_preview = chunk.phase == "preview";
        let writes = writes(&job, &chunk.phase, serde_json::from_str(&chunk.items)?)?;
        let (origin, refusal, next_phase) = match (chunk.phase.as_str(), &*job.task) {
            ("undo", _) => (Origin::Undo(job.id), NoteKind::NotUndone, "undone"),
            (_, task) => (
                if matches!(task, Task::Import { .. }) {
                    Origin::Import(job.id)
                } else {
                    Origin::Batch(job.id)
                },
                if is_preview { NoteKind::Expected } else { NoteKind::Refused },
                if is_preview { "ready" } else { "applied" },
            ),
        };
        let (outcomes, mut report) =
            self.write_chunk(connection, &actor, origin, &writes, refusal).await?;
        let items = match (is_preview, &*job.task) {
            (true, Task::Import { .. }) => None,
            // What a preview leaves unchanged is not part of what the user goes on to approve.
            (true, _) => {
                let Items::Records(records) = serde_json::from_str(&chunk.items)? else {
                    return Ok(());
                };
                let would_change = |(_, outcome): &(_, &Result<Written>)| {
                    !outcome.as_ref().is_ok_and(|written| written.effect == Effect::Unchanged)
                };
                Some(
                    records
                        .into_iter()
                        .zip(&outcomes)
                        .filter(would_change)
                        .map(|(record, _)| record)
                        .collect(),
                )
            }
            (false, _) => Some(std::mem::take(&mut report.made)),
        };
        let items =
            items.map(|records| serde_json::to_string(&Items::Records(records))).transpose()?;
        sqlx::query!(
            "UPDATE job_chunks SET phase = $3, items = coalesce($4, items)
             WHERE job_id = $1 AND number = $2",
            job.id,
            chunk.number,
            next_phase,
            items
        )
        .execute(&mut *connection)
        .await?;

        let mut job = super::lock(connection, job.id).await?;
        if is_preview {
            report.notes.extend(samples(&writes, &outcomes, &job.tally.preview));
        }
        notes::add(connection, job.id, &report.notes).await?;
        *match chunk.phase.as_str() {
            "preview" => &mut job.tally.preview,
            "apply" => &mut job.tally.run,
            _ => &mut job.tally.undo,
        } += report.tally;
        job.pending -= 1;
        control::advance(connection, &mut job).await
    }

    /// Writes a chunk, or with `NoteKind::Expected` only previews it.
    pub(super) async fn write_chunk(
        &self,
        connection: &mut PgConnection,
        actor: &Actor,
        origin: Origin,
        writes: &[Write],
        refusal: NoteKind,
    ) -> Result<(Vec<Result<Written>>, Report)> {
        let mode = if refusal == NoteKind::Expected { Mode::Preview } else { Mode::Commit };
        let mut report = Report::default();
        if matches!(origin, Origin::Import(_))
            && mode == Mode::Commit
            && actor.may(Action::Administer)
        {
            let catalog = self.catalog().await?;
            let imports = writes.iter().filter_map(|write| {
                if let Change::Import(import) = &write.change { Some(import) } else { None }
            });
            let notices = self
                .adopt_terms(
                    actor,
                    &catalog,
                    imports.flat_map(|import| import.new_terms(&catalog)).collect(),
                )
                .await?;
            report
                .notes
                .extend(notices.into_iter().map(|text| Note::new(NoteKind::Notice, "", text)));
        }
        let outcomes = self.write_in(connection, actor, origin, mode, writes).await?;
        if mode == Mode::Preview && matches!(origin, Origin::Import(_)) {
            let new = outcomes.iter().flatten().filter(|written| written.effect == Effect::Created);
            let new: Vec<_> = new.map(|written| &written.record).collect();
            report.tally.alike = desk::count_alike(connection, actor, &new).await?;
        }
        for (write, outcome) in writes.iter().zip(&outcomes) {
            report.tally.count(outcome);
            match (outcome, &write.change) {
                (Ok(Written { record, before, .. }), _)
                    if before.as_ref().is_none_or(|before| before.revision != record.revision) =>
                {
                    report.made.push((record.id, record.revision));
                }
                (Ok(_), _) => {}
                (Err(error), Change::Import(import)) => report
                    .notes
                    .push(Note::new(refusal, &import.place, error).with_row(&import.row)),
                (Err(Error::NotFound(_)), _) => report.notes.push(Note::new(
                    refusal,
                    "",
                    "It is not among the records that you can see.",
                )),
                (Err(error), _) => report
                    .notes
                    .push(Note { record_id: Some(write.id), ..Note::new(refusal, "", error) }),
            }
        }
        Ok((outcomes, report))
    }
}

fn writes(job: &Job, phase: &str, items: Items) -> Result<Vec<Write>> {
    let records = match items {
        Items::Imports(imports) => {
            return Ok(imports
                .into_iter()
                .map(|(id, import)| {
                    Write::new(id, Change::Import(Box::new(import))).noting(&job.title)
                })
                .collect());
        }
        Items::Records(records) => records,
    };
    let operation = match &*job.task {
        Task::Batch { operation, .. } => {
            Some(Arc::new(operation.prepare().map_err(Error::invalid)?))
        }
        _ => None,
    };
    let write = |(id, revision)| match (&*job.task, &operation) {
        _ if phase == "undo" => Write::new(id, Change::Revert { revision }).noting(&job.title),
        (Task::Batch { replaced, .. }, Some(operation)) => {
            // A term is replaced wherever it stands now. Anything else is as the user previewed it.
            let base = replaced.is_none().then_some(revision);
            Write::new(id, Change::Apply { operation: Arc::clone(operation), base })
                .noting(&job.title)
        }
        (Task::Status { to, comment, .. }, _) => {
            Write::new(id, Change::Status { to: *to, seen: Some(revision) }).noting(comment)
        }
        (Task::Assign { to, .. }, _) => Write::new(id, Change::Assign(*to)),
        _ => Write::new(id, Change::Recheck),
    };
    Ok(records.into_iter().map(write).collect())
}

fn samples(writes: &[Write], outcomes: &[Result<Written>], so_far: &Tally) -> Vec<Note> {
    let changed = writes.iter().zip(outcomes).filter_map(|(write, outcome)| {
        Some((write, outcome.as_ref().ok().filter(|written| written.effect != Effect::Unchanged)?))
    });
    let note = |kind, (write, written): (&Write, &Written), text: String| {
        let place = if let Change::Import(import) = &write.change {
            format!("{}: {}", import.place, written.record.title())
        } else {
            written.record.title().to_owned()
        };
        Note {
            record_id: written.before.as_ref().map(|before| before.id),
            ..Note::new(kind, &place, text)
        }
    };
    let room = |used: i64| usize::try_from(MOST_SAMPLES - used).unwrap_or(0);
    let sample = |pair @ (_, written): (&Write, &Written)| {
        let before =
            written.before.as_ref().map(|before| before.fields.clone()).unwrap_or_default();
        note(NoteKind::Sample, pair, String::new()).with_sample(&Sample {
            profile: written.record.profile.clone(),
            before,
            after: written.record.fields.clone(),
        })
    };
    let fault = |pair @ (_, written): (&Write, &Written)| {
        note(NoteKind::Faulty, pair, first_messages(&written.added_errors))
    };
    // Changes to existing records matter most, so new ones do not crowd them out.
    let updates = changed
        .clone()
        .filter(|(_, written)| written.effect == Effect::Changed)
        .take(room(so_far.changed));
    let new = changed
        .clone()
        .filter(|(_, written)| written.effect == Effect::Created)
        .take(room(so_far.created + MOST_SAMPLES - 3));
    let faulty =
        changed.filter(|(_, written)| !written.added_errors.is_empty()).take(room(so_far.faulty));
    updates.chain(new).map(sample).chain(faulty.map(fault)).collect()
}
