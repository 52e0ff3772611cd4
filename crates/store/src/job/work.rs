//! Doing one chunk.

use std::sync::Arc;

use catchword_formats::Incoming;
use catchword_rules::template::fill_identifier;
use sqlx::PgConnection;
use uuid::Uuid;

use super::chunk::{Attempt, ChunkItems, Phase};
use super::forecast::Forecast;
use super::report::{self, ChunkReport};
use super::{Job, Note, NoteKind, Task, authorize, control, notes, table};
use crate::write::{
    AcceptedWrite, Change, Effect, ImportedRecord, Mode, Origin, Provenance, Write,
};
use crate::{Action, Actor, Catalog, Error, Result, Store, search};

impl Store {
    pub(super) async fn work(
        &self,
        connection: &mut PgConnection,
        attempt: &Attempt,
        items: &str,
    ) -> Result<()> {
        let job = table::get(connection, attempt.job_id).await?;
        let actor = authorize::chunk(connection, &job, attempt.phase).await?;
        let items: ChunkItems = serde_json::from_str(items)?;
        if attempt.phase == Phase::Gather {
            return match &*job.task {
                Task::Harvest(request) => {
                    self.harvest_page(connection, &job, &actor, request, items)
                        .await
                }
                _ => self.gather(connection, &job, &actor).await,
            };
        }
        let catalog = self.catalog().await?;
        let writes = writes(&catalog, &job, attempt.phase, &items)?;
        let origin = match *job.task {
            _ if attempt.phase == Phase::Undo => Origin::Undo(job.id),
            Task::Import { .. } | Task::Harvest(_) | Task::CreateMany { .. } => {
                Origin::Import(job.id)
            }
            _ => Origin::Batch(job.id),
        };
        let mode = if attempt.phase == Phase::Preview {
            Mode::Preview
        } else {
            Mode::Commit
        };
        let (outcomes, mut report) = self
            .write_chunk(connection, &actor, origin, mode, &writes)
            .await?;
        if matches!(*job.task, Task::Recheck { .. }) {
            restamp(connection, job.id, &writes).await?;
        }
        let (next, items) = match attempt.phase {
            Phase::Preview => (Phase::Ready, as_previewed(items, &outcomes)),
            Phase::Undo if report.left_to_undo.is_empty() => {
                (Phase::Undone, Some(report.take_made()))
            }
            Phase::Undo => (
                Phase::Applied,
                Some(ChunkItems::Records(report.left_to_undo.clone())),
            ),
            _ => (Phase::Applied, Some(report.take_made())),
        };
        attempt.finish(connection, next, items.as_ref()).await?;

        let mut forecast = None;
        if attempt.phase == Phase::Preview && matches!(*job.task, Task::Import { .. }) {
            forecast = Some(Forecast::of_chunk(&catalog, &actor, &writes, &outcomes)?);
        }
        let mut job = table::lock(connection, job.id).await?;
        if let Some(forecast) = forecast {
            forecast.add_to(connection, job.id).await?;
        }
        match attempt.phase {
            Phase::Preview => {
                report
                    .notes
                    .extend(report::samples(&writes, &outcomes, &job.tally.preview));
                job.tally.preview += report.tally;
            }
            Phase::Undo => {
                job.tally.undo += report.tally;
                job.tally.left_to_undo += report.left_to_undo.len() as i64;
            }
            _ => {
                job.tally.run += report.tally;
                job.tally.ran_as = Some((&actor).into());
            }
        }
        report.add_edit_counts(&mut job.tally);
        job.pending -= 1;
        notes::add(connection, job.id, &report.notes).await?;
        control::advance(connection, &mut job).await
    }

    pub(super) async fn write_chunk(
        &self,
        connection: &mut PgConnection,
        actor: &Actor,
        origin: Origin,
        mode: Mode,
        writes: &[Write],
    ) -> Result<(Vec<Result<AcceptedWrite>>, ChunkReport)> {
        let catalog = self.catalog().await?;
        let is_import = matches!(origin, Origin::Import(_));
        let mut report = ChunkReport::default();
        if let Origin::Import(job) = origin
            && mode == Mode::Commit
            && actor.may(Action::Administer)
        {
            let imports = writes.iter().filter_map(|write| write.change.import());
            let codes = imports
                .flat_map(|import| import.new_terms(&catalog))
                .collect();
            for notice in self.adopt_terms(actor, &catalog, job, codes).await? {
                report.notes.push(Note::new(NoteKind::Notice, "", notice));
            }
        }
        let outcomes = self
            .write_in(connection, actor, origin, mode, writes)
            .await?;
        if is_import && mode == Mode::Preview {
            let written = outcomes.iter().flatten().map(|outcome| &outcome.written);
            let new = written.filter(|written| written.effect == Effect::Created);
            let new: Vec<_> = new.map(|written| &written.record).collect();
            report.tally.alike = search::count_alike(connection, actor, &new).await?;
        }
        let refusal = match (mode, origin) {
            (Mode::Preview, _) => NoteKind::Expected,
            (Mode::Commit, Origin::Undo(_)) => NoteKind::NotUndone,
            (Mode::Commit, _) => NoteKind::Refused,
        };
        for (write, outcome) in writes.iter().zip(&outcomes) {
            report.add(&catalog, write, outcome, refusal);
        }
        notes::name_records(connection, &mut report.notes).await?;
        Ok((outcomes, report))
    }
}

/// Only for a job that restamps. The write path has locked the records already.
async fn restamp(connection: &mut PgConnection, job: Uuid, writes: &[Write]) -> Result<()> {
    let ids: Vec<Uuid> = writes.iter().map(|write| write.id).collect();
    sqlx::query!(
        "UPDATE records SET public_at = clock_timestamp()
         WHERE id = ANY ($1) AND status = 'published'
           AND (SELECT restamps FROM jobs WHERE id = $2)",
        &ids,
        job
    )
    .execute(connection)
    .await?;
    Ok(())
}

/// The items as the user goes on to approve them, unless that is as they were.
fn as_previewed(items: ChunkItems, outcomes: &[Result<AcceptedWrite>]) -> Option<ChunkItems> {
    match items {
        ChunkItems::Records(records) => {
            let previewed = records.into_iter().zip(outcomes);
            let changing = previewed.filter(|(_, outcome)| !is_unchanged(outcome));
            Some(ChunkItems::Records(
                changing.map(|(record, _)| record).collect(),
            ))
        }
        ChunkItems::ImportsFrom(mut imports) => {
            for ((_, _, provenance), outcome) in imports.iter_mut().zip(outcomes) {
                provenance.previewed = revision_before(outcome);
            }
            let has_known = imports
                .iter()
                .any(|(.., provenance)| provenance.previewed.is_some());
            has_known.then_some(ChunkItems::ImportsFrom(imports))
        }
        ChunkItems::Imports(_) | ChunkItems::Identifiers(_) | ChunkItems::Harvest(_) => None,
    }
}

fn is_unchanged(outcome: &Result<AcceptedWrite>) -> bool {
    outcome
        .as_ref()
        .is_ok_and(|outcome| outcome.written.effect == Effect::Unchanged)
}

/// The revision that a write found, if it found a record.
fn revision_before(outcome: &Result<AcceptedWrite>) -> Option<i32> {
    Some(outcome.as_ref().ok()?.written.before.as_ref()?.revision)
}

fn writes(catalog: &Catalog, job: &Job, phase: Phase, items: &ChunkItems) -> Result<Vec<Write>> {
    let mut changes = Vec::new();
    match items {
        ChunkItems::Records(records) if phase != Phase::Undo => return batch_writes(job, records),
        ChunkItems::Records(made) => {
            changes.extend(
                made.iter()
                    .map(|&(id, revision)| (id, Change::Revert { revision })),
            );
        }
        ChunkItems::ImportsFrom(imports) => {
            for (id, import, provenance) in imports {
                let is_unforeseen = phase == Phase::Apply && provenance.previewed.is_none();
                let provenance = Provenance {
                    is_unforeseen,
                    ..provenance.clone()
                };
                changes.push((
                    *id,
                    Change::ImportFrom(Box::new(import.clone()), provenance),
                ));
            }
        }
        ChunkItems::Imports(imports) => {
            for (id, import) in imports {
                changes.push((*id, Change::Import(Box::new(import.clone()))));
            }
        }
        ChunkItems::Harvest(_) => {}
        ChunkItems::Identifiers(identifiers) => {
            for (id, identifier) in identifiers {
                changes.push((*id, from_template(catalog, job, identifier)?));
            }
        }
    }
    Ok(changes
        .into_iter()
        .map(|(id, change)| Write::new(id, change).noting(&job.title))
        .collect())
}

/// As an import, so that a refusal is listed under its identifier.
fn from_template(catalog: &Catalog, job: &Job, identifier: &str) -> Result<Change> {
    let Task::CreateMany {
        profile, fields, ..
    } = &*job.task
    else {
        return Err(Error::invalid("The job has identifiers, but no template."));
    };
    let profile = catalog.profile(profile)?;
    let mut fields = fields.clone();
    fill_identifier(profile, &mut fields, identifier);
    let record = Incoming::new(identifier.to_owned(), profile, fields);
    Ok(Change::Import(Box::new(ImportedRecord::new(
        record,
        Vec::new(),
    ))))
}

fn batch_writes(job: &Job, records: &[(Uuid, i32)]) -> Result<Vec<Write>> {
    let operation = match &*job.task {
        Task::Batch { operation, .. } => {
            Some(Arc::new(operation.prepare().map_err(Error::invalid)?))
        }
        _ => None,
    };
    let mut writes = Vec::new();
    for &(id, previewed) in records {
        writes.push(match (&*job.task, &operation) {
            (_, Some(operation)) => {
                // A term is replaced wherever it stands now. All else is as the user previewed it.
                let base = if job.replaces_terms() {
                    None
                } else {
                    Some(previewed)
                };
                let operation = Arc::clone(operation);
                Write::new(id, Change::Apply { operation, base }).noting(&job.title)
            }
            (Task::Status { to, comment, .. }, _) => Write::new(
                id,
                Change::Status {
                    to: *to,
                    seen: Some(previewed),
                },
            )
            .noting(comment),
            (Task::Assign { to, .. }, _) => Write::new(id, Change::Assign(*to)),
            _ => Write::new(id, Change::Recheck),
        });
    }
    Ok(writes)
}
