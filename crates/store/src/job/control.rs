//! Applying, cancelling and undoing jobs.

use catchword_formats::Recipe;
use catchword_rules::Fields;
use sqlx::PgConnection;
use uuid::Uuid;

use super::authorize::{self, JobStep};
use super::chunk::{self, Phase};
use super::forecast::Forecast;
use super::import::choices;
use super::state::Transition;
use super::{ImportSettings, Job, NoteKind, State, Task, notes, table};
use crate::write::EditPolicy;
use crate::{Actor, Error, Result, Store};

/// Stores a locked job, taking it on from any phase that has no chunks left.
pub(super) async fn advance(connection: &mut PgConnection, job: &mut Job) -> Result<()> {
    while job.pending == 0 && job.state.is_busy() {
        if job.state == State::Preparing && job.unattended {
            run(connection, job).await?;
        } else {
            job.undergo(Transition::Finish)?;
        }
    }
    if job.state == State::Done && matches!(*job.task, Task::Recheck { .. }) {
        sqlx::query!("DELETE FROM jobs WHERE id = $1", job.id)
            .execute(connection)
            .await?;
        return Ok(());
    }
    table::save(connection, job).await
}

async fn run(connection: &mut PgConnection, job: &mut Job) -> Result<()> {
    let chunks = chunk::shift(connection, job.id, Phase::Ready, Phase::Apply).await?;
    job.tally.kept_edits = 0;
    job.tally.clashes = 0;
    job.begin(Transition::Run, chunks)
}

async fn prepare_again(connection: &mut PgConnection, job: &mut Job) -> Result<()> {
    job.start_preparing()?;
    notes::clear(connection, job.id).await?;
    Forecast::default().store(connection, job.id).await?;
    chunk::queue_gathering(connection, job.id).await
}

/// The job, locked, if the account may take this step on it.
async fn lock_for(
    connection: &mut PgConnection,
    step: JobStep,
    actor: &Actor,
    id: Uuid,
) -> Result<Job> {
    let job = table::lock(connection, id).await?;
    authorize::step(connection, &job, step, actor).await?;
    Ok(job)
}

impl Store {
    /// Reads the upload with these settings, in place of any earlier preview.
    pub async fn preview_import(
        &self,
        actor: &Actor,
        id: Uuid,
        chosen: ImportSettings,
    ) -> Result<()> {
        self.preview_import_with(actor, id, chosen, EditPolicy::default())
            .await
    }

    /// As [`Self::preview_import`], with a choice of what becomes of edits that were made here.
    pub async fn preview_import_with(
        &self,
        actor: &Actor,
        id: Uuid,
        chosen: ImportSettings,
        edits: EditPolicy,
    ) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let mut job = lock_for(&mut transaction, JobStep::Configure, actor, id).await?;
        if !job.can_configure() {
            return Err(job.refusal(Transition::Prepare));
        }
        if let Task::Import { settings, .. } = &mut job.task.0 {
            *settings = chosen;
        }
        job.tally.edits = edits;
        prepare_again(&mut transaction, &mut job).await?;
        table::save(&mut transaction, &job).await?;
        self.commit_job(transaction).await
    }

    /// All the choices that an upload has been given so far.
    pub async fn import_recipe(&self, job: &Job) -> Result<Recipe> {
        let mut connection = self.pool.acquire().await?;
        choices::recipe_of(&mut connection, job).await
    }

    /// Reads the upload by a recipe, in place of any earlier preview.
    ///
    /// `job` is as it was when the recipe was made from it. If it has been previewed again since,
    /// this is refused, so that nobody's remedy is lost. A `template` makes each scan a record.
    pub async fn preview_import_by(
        &self,
        actor: &Actor,
        job: &Job,
        recipe: Recipe,
        template: Option<Fields>,
        edits: EditPolicy,
    ) -> Result<()> {
        self.catalog().await?.profile(&recipe.profile)?;
        let seen = job.tally.previews;
        let mut transaction = self.pool.begin().await?;
        let mut job = lock_for(&mut transaction, JobStep::Configure, actor, job.id).await?;
        if !job.can_configure() {
            return Err(job.refusal(Transition::Prepare));
        }
        if job.tally.previews != seen {
            return Err(Error::outdated(
                "Its settings have just been changed. Try again.",
            ));
        }
        let id = job.id;
        if let Task::Import { settings, .. } = &mut job.task.0 {
            choices::follow(&mut transaction, id, settings, recipe).await?;
            settings.template = template.or(settings.template.take());
        }
        job.tally.edits = edits;
        prepare_again(&mut transaction, &mut job).await?;
        table::save(&mut transaction, &job).await?;
        self.commit_job(transaction).await
    }

    /// Runs a previewed job, or carries on with one that was stopped. One that is still being
    /// previewed runs as soon as that is done.
    pub async fn apply_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        self.apply_job_as_seen(actor, id, None).await
    }

    /// As [`Self::apply_job`], unless [`super::Tallies::previews`] is no longer as it was `seen`.
    pub async fn apply_job_as_seen(
        &self,
        actor: &Actor,
        id: Uuid,
        seen: Option<i32>,
    ) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let mut job = lock_for(&mut transaction, JobStep::Apply, actor, id).await?;
        if seen.is_some_and(|seen| seen != job.tally.previews) {
            return Err(Error::outdated(
                "Its settings have been changed since you saw the preview, so nothing was applied. \
                 Look at the new preview.",
            ));
        }
        if job.state != State::Preparing && !job.can_apply() {
            return Err(job.refusal(Transition::Run));
        }
        if job.failed_to_gather() {
            prepare_again(&mut transaction, &mut job).await?;
        }
        job.unattended = true;
        job.tally.applied_by = Some(actor.id);
        if job.state == State::Preparing {
            table::save(&mut transaction, &job).await?;
        } else {
            run(&mut transaction, &mut job).await?;
            advance(&mut transaction, &mut job).await?;
        }
        self.commit_job(transaction).await
    }

    /// Stops a job between chunks. What it has done stays done, and can be undone.
    pub async fn cancel_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        let job = self.job(actor, id).await?;
        let mut connection = self.pool.acquire().await?;
        authorize::step(&mut connection, &job, JobStep::Cancel, actor).await?;
        drop(connection);
        if !job.can_cancel() {
            return Err(job.refusal(Transition::Cancel));
        }
        self.halt(id, None).await
    }

    /// Cancels a job or, given the cause, fails it. One that has ended meanwhile stays as it is.
    ///
    /// Workers lock a chunk and then its job, so the chunks are taken back first, and only then
    /// the job. A job that moved on to new chunks in between is caught by going round again.
    pub(super) async fn halt(&self, id: Uuid, failure: Option<String>) -> Result<()> {
        loop {
            let mut transaction = self.pool.begin().await?;
            for (waiting, stopped) in Phase::WAITING {
                chunk::shift(&mut transaction, id, waiting, stopped).await?;
            }
            let mut job = table::lock(&mut transaction, id).await?;
            if chunk::any_waiting(&mut transaction, id).await? {
                continue;
            }
            let halted = match failure {
                Some(cause) => job.fail(cause),
                None => job.undergo(Transition::Cancel),
            };
            if halted.is_ok() {
                table::save(&mut transaction, &job).await?;
                transaction.commit().await?;
            }
            return Ok(());
        }
    }

    /// Takes back what a job did, as whoever asks. Edits made since are kept.
    pub async fn undo_job(&self, actor: &Actor, id: Uuid) -> Result<()> {
        let replaces_terms = self.job(actor, id).await?.replaces_terms();
        let mut transaction = if replaces_terms {
            self.change_catalog().await?
        } else {
            self.pool.begin().await?
        };
        let mut job = lock_for(&mut transaction, JobStep::Undo, actor, id).await?;
        if !job.can_undo() {
            return Err(job.refusal(Transition::Undo));
        }
        // An undo that got only part of the way has put the terms back already.
        if let Task::Batch {
            replaced: Some(replaced),
            operation,
            ..
        } = &*job.task
            && job.tally.undone_by.is_none()
        {
            let catalog = self.catalog().await?;
            replaced
                .restore(&mut transaction, actor, &catalog, operation, id)
                .await?;
        }
        let chunks = chunk::shift(&mut transaction, id, Phase::Applied, Phase::Undo).await?;
        job.begin(Transition::Undo, chunks)?;
        job.tally.undone_by = Some(actor.id);
        job.tally.undo.skipped -= std::mem::take(&mut job.tally.left_to_undo);
        notes::clear_kind(&mut transaction, id, NoteKind::LeftToUndo).await?;
        advance(&mut transaction, &mut job).await?;
        if replaces_terms {
            return self.commit_catalog(transaction).await;
        }
        self.commit_job(transaction).await
    }
}
