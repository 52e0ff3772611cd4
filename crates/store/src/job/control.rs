//! Starting, applying, cancelling and undoing jobs.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{ImportSettings, Job, State, Tallies, Task};
use crate::search::Filter;
use crate::{Action, Actor, Catalog, Error, Result, Store};

/// Queues the chunk that makes all the others.
pub(super) async fn gather(connection: &mut PgConnection, job: Uuid) -> Result<()> {
    sqlx::query!("INSERT INTO job_chunks VALUES ($1, 0, 'gather', '')", job)
        .execute(connection)
        .await?;
    Ok(())
}

/// Moves a job's chunks from one phase to another, and returns how many there were.
pub(super) async fn shift(
    connection: &mut PgConnection,
    job: Uuid,
    from: &str,
    to: &str,
) -> Result<i32> {
    let shifted = sqlx::query!(
        "UPDATE job_chunks SET phase = $3 WHERE job_id = $1 AND phase = $2",
        job,
        from,
        to
    );
    Ok(shifted.execute(connection).await?.rows_affected() as i32)
}

/// Takes a locked job on from a phase that has no chunks left.
pub(super) async fn advance(connection: &mut PgConnection, job: &mut Job) -> Result<()> {
    while job.pending == 0 && job.state.is_busy() {
        job.state = match job.state {
            State::Preparing if job.unattended => {
                job.chunks = shift(connection, job.id, "ready", "apply").await?;
                job.pending = job.chunks;
                State::Running
            }
            State::Preparing => State::Preview,
            State::Undoing => State::Undone,
            _ => State::Done,
        };
    }
    if job.state == State::Done && matches!(*job.task, Task::Recheck { .. }) {
        sqlx::query!("DELETE FROM jobs WHERE id = $1", job.id).execute(connection).await?;
        return Ok(());
    }
    super::save(connection, job).await
}

impl Job {
    pub fn can_apply(&self) -> bool {
        let was_started = self.tally.run.total() > 0 || self.unattended;
        let is_resumable = matches!(self.state, State::Cancelled | State::Failed)
            && self.pending > 0
            && was_started;
        self.state == State::Preview || (is_resumable && self.tally.undo.total() == 0)
    }

    pub fn can_cancel(&self) -> bool {
        let is_ours = !matches!(
            *self.task,
            Task::Import { upload: None, .. } | Task::Recheck { .. } | Task::Export(_)
        );
        is_ours
            && (matches!(self.state, State::Draft | State::Preview | State::Running)
                || (self.state == State::Preparing && self.chunks > 0))
    }

    pub fn can_undo(&self) -> bool {
        let has_changed_terms = matches!(&*self.task, Task::Batch { replaced: Some(_), .. });
        let makes_revisions =
            matches!(*self.task, Task::Batch { .. } | Task::Status { .. } | Task::Import { .. });
        let has_effect = self.tally.run.created + self.tally.run.changed > 0
            || has_changed_terms
            || self.state == State::Done;
        makes_revisions
            && has_effect
            && matches!(self.state, State::Done | State::Cancelled | State::Failed)
    }

    fn refusal(&self, action: &str) -> Error {
        Error::Outdated(format!("This job is “{}”, so it cannot be {action}.", self.state.label()))
    }
}

impl Store {
    /// Starts a job over a search. Unless it is `unattended`, it stops at its preview.
    pub async fn start_job(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        title: &str,
        task: &Task,
        unattended: bool,
    ) -> Result<Uuid> {
        let query = match task {
            Task::Batch { query, operation, .. } => {
                actor.require(Action::Batch)?;
                operation.prepare().map_err(Error::invalid)?;
                super::gather::check_fields(catalog, operation)?;
                query
            }
            Task::Status { query, to, comment } => {
                if *to != catchword_rules::Status::Review {
                    actor.require(Action::Review)?;
                }
                if *to == catchword_rules::Status::Returned && comment.trim().is_empty() {
                    return Err(Error::invalid("Say in a comment what needs mending."));
                }
                query
            }
            Task::Assign { query, to } => {
                actor.require(Action::Review)?;
                if let Some(assignee) = to {
                    crate::account::acting(&mut *self.pool.acquire().await?, *assignee).await?;
                }
                query
            }
            Task::Export(export) => &export.query,
            Task::Import { .. } | Task::Recheck { .. } => {
                return Err(Error::invalid("That kind of job is not started from a search."));
            }
        };
        Filter::new(actor, catalog, query)?;
        if !matches!(task, Task::Export(_)) {
            Filter::require_meant(catalog, query)?;
        }
        let mut transaction = self.pool.begin().await?;
        let id = super::create(&mut transaction, actor, title, task, unattended).await?;
        transaction.commit().await?;
        self.shared.work.notify_waiters();
        Ok(id)
    }

    /// Makes an import of a stored upload, which then waits for [`Self::preview_import`].
    pub async fn draft_import(
        &self,
        actor: &Actor,
        upload: &str,
        name: &str,
        settings: ImportSettings,
    ) -> Result<Uuid> {
        let task =
            Task::Import { upload: Some(upload.to_owned()), name: name.to_owned(), settings };
        super::insert(
            &mut *self.pool.acquire().await?,
            actor,
            &format!("Import {name}"),
            &task,
            State::Draft,
            false,
        )
        .await
    }

    /// Reads the upload with these settings, in place of any earlier preview.
    pub async fn preview_import(
        &self,
        actor: &Actor,
        id: Uuid,
        chosen: ImportSettings,
    ) -> Result<()> {
        self.steer(actor, id, async |connection, job| {
            let is_unrun = matches!(job.state, State::Draft | State::Preview | State::Failed)
                && job.tally.run.total() == 0;
            match &mut job.task.0 {
                Task::Import { upload: Some(_), settings, .. } if is_unrun => *settings = chosen,
                _ => return Err(job.refusal("read again")),
            }
            sqlx::query!(
                "WITH notes AS (DELETE FROM job_notes WHERE job_id = $1)
                 DELETE FROM job_chunks WHERE job_id = $1",
                id
            )
            .execute(&mut *connection)
            .await?;
            (job.state, job.chunks, job.pending, job.tally.0, job.error) =
                (State::Preparing, 0, 0, Tallies::default(), None);
            gather(connection, id).await?;
            super::save(connection, job).await
        })
        .await
    }

    /// Runs a previewed job, or carries on with one that was stopped. One that is still being
    /// previewed runs as soon as that is done.
    pub async fn apply_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        self.steer(actor, id, async |connection, job| {
            if job.state == State::Preparing {
                job.unattended = true;
                return super::save(connection, job).await;
            } else if !job.can_apply() {
                return Err(job.refusal("applied"));
            }
            // It runs with its author's rights, so nobody with fewer may set it going.
            if crate::account::acting(connection, job.account_id).await?.role > actor.role {
                return Err(Error::Forbidden(
                    "Only its author, or someone of the same role, may apply this job.".to_owned(),
                ));
            }
            (job.state, job.unattended, job.pending, job.error) = (State::Preparing, true, 0, None);
            advance(connection, job).await
        })
        .await
    }

    /// Stops a job between chunks. What it has done stays done, and can be undone.
    pub async fn cancel_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        let job = self.job(actor, id).await?;
        if !job.can_cancel() {
            return Err(job.refusal("cancelled"));
        }
        self.halt(id, State::Cancelled, None).await
    }

    /// Workers lock a chunk and then its job, so the chunks are taken back first, and only then
    /// the job. A job that moved on to new chunks in between is caught by going round again.
    pub(super) async fn halt(&self, id: Uuid, state: State, error: Option<String>) -> Result<()> {
        loop {
            let mut transaction = self.pool.begin().await?;
            for (from, to) in [
                ("gather", "undone"),
                ("preview", "ready"),
                ("apply", "ready"),
                ("undo", "applied"),
            ] {
                shift(&mut transaction, id, from, to).await?;
            }
            let mut job = super::lock(&mut transaction, id).await?;
            let waiting = sqlx::query_scalar!(
                "SELECT number FROM job_chunks
                 WHERE job_id = $1 AND phase IN ('preview', 'apply', 'undo') LIMIT 1",
                id
            );
            if waiting.fetch_optional(&mut *transaction).await?.is_some() {
                continue;
            }
            if !matches!(job.state, State::Done | State::Undone) {
                (job.state, job.error) = (state, error);
                super::save(&mut transaction, &job).await?;
            }
            return Ok(transaction.commit().await?);
        }
    }

    /// Takes back what a job did, as whoever asks. Edits made since are kept.
    pub async fn undo_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        let replaces_terms =
            matches!(&*self.job(actor, id).await?.task, Task::Batch { replaced: Some(_), .. });
        let mut transaction =
            if replaces_terms { self.change_catalog().await? } else { self.pool.begin().await? };
        let mut job = super::lock(&mut transaction, id).await?;
        if !job.can_undo() {
            return Err(job.refusal("undone"));
        }
        if let Task::Batch { replaced: Some(replaced), .. } = &*job.task {
            replaced.restore(&mut transaction, actor).await?;
        }
        job.chunks = shift(&mut transaction, id, "applied", "undo").await?;
        (job.state, job.pending, job.error, job.tally.undone_by) =
            (State::Undoing, job.chunks, None, Some(actor.id));
        advance(&mut transaction, &mut job).await?;
        if replaces_terms {
            return self.commit_catalog(transaction).await;
        }
        transaction.commit().await?;
        self.shared.work.notify_waiters();
        Ok(())
    }

    async fn steer(
        &self,
        actor: &Actor,
        id: Uuid,
        change: impl AsyncFnOnce(&mut PgConnection, &mut Job) -> Result<()>,
    ) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let mut job = Some(super::lock(&mut transaction, id).await?)
            .filter(|job| job.is_seen_by(actor))
            .ok_or(Error::NotFound("job"))?;
        change(&mut transaction, &mut job).await?;
        transaction.commit().await?;
        self.shared.work.notify_waiters();
        Ok(())
    }
}
