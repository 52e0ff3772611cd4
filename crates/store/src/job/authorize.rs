//! Who may take each step of a job. Accounts are read afresh every time, for every chunk too, since
//! a job outlives the role and the limits that it was started under.

use catchword_rules::Status;
use sqlx::PgConnection;

use super::chunk::Phase;
use super::{Job, Task};
use crate::model::Right;
use crate::{Action, Actor, Error, Result, Role, account};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum JobStep {
    Configure,
    Apply,
    Cancel,
    Undo,
}

/// For starting, applying and undoing a job, and for each of its chunks.
#[deny(
    clippy::wildcard_enum_match_arm,
    reason = "a new kind of job must be given a right"
)]
pub(super) fn right_for(task: &Task) -> Right {
    match task {
        Task::Import { .. } | Task::CreateMany { .. } | Task::Export(_) => Right::Edit,
        Task::Status {
            to: Status::Review, ..
        } => Right::Edit,
        Task::Status { .. } | Task::Assign { .. } => Right::To(Action::Review),
        Task::Batch { replaced: None, .. } => Right::To(Action::Batch),
        Task::Batch {
            replaced: Some(_), ..
        }
        | Task::Harvest(_)
        | Task::Recheck { .. } => Right::To(Action::Administer),
    }
}

impl Job {
    /// A job is its author's, and is seen too by those supervisors who see every record.
    pub(super) fn is_seen_by(&self, actor: &Actor) -> bool {
        self.account_id == actor.id || (actor.may(Action::Batch) && actor.limits.is_none())
    }

    /// Whether the account can still see all that the job's author could, in its preview and its run.
    pub fn is_within_limits_of(&self, actor: &Actor) -> bool {
        let mut authors = self.tally.previewed_as.iter().chain(&self.tally.ran_as);
        authors.all(|author| actor.reaches(author.limits.as_deref()))
    }

    /// Whether the account may apply it or change its settings, as far as the job itself can tell.
    pub fn is_steerable_by(&self, actor: &Actor) -> bool {
        let ran_as = self
            .tally
            .ran_as
            .as_ref()
            .filter(|_| actor.id != self.account_id);
        let covers_author =
            ran_as.is_none_or(|ran| actor.role >= ran.role && self.is_within_limits_of(actor));
        covers_author && self.require_right(JobStep::Apply, actor, actor).is_ok()
    }

    /// Whether the account has the right. [`Self::can_undo`] says whether the job is in a state for
    /// it.
    pub fn is_undoable_by(&self, actor: &Actor) -> bool {
        self.require_right(JobStep::Undo, actor, actor).is_ok()
    }

    fn require_right(&self, step: JobStep, actor: &Actor, author: &Actor) -> Result<()> {
        if !self.is_seen_by(actor) {
            return Err(Error::NotFound("job"));
        }
        if step == JobStep::Cancel && actor.id == self.account_id {
            return Ok(());
        }
        right_for(&self.task).require_of(actor)?;
        match step {
            // It runs with its author's rights, so nobody with fewer may say what it does.
            JobStep::Configure | JobStep::Apply if !actor.covers(author) => {
                Err(Error::Forbidden(format!(
                    "This job runs with the rights of {}, who may do more than you. Ask them, or \
                     start one of your own.",
                    author.name
                )))
            }
            JobStep::Undo if self.may_have_published() => actor.require(Action::Review),
            _ => Ok(()),
        }
    }

    fn may_have_published(&self) -> bool {
        let was_admins = self
            .tally
            .ran_as
            .as_ref()
            .is_some_and(|ran| ran.role == Role::Admin);
        was_admins && self.task.is_import()
    }
}

/// Refuses a step that the account may not take.
pub(super) async fn step(
    connection: &mut PgConnection,
    job: &Job,
    step: JobStep,
    actor: &Actor,
) -> Result<()> {
    let now = account::acting(connection, actor.id).await?;
    let actor = if now.covers(actor) { actor } else { &now };
    if matches!(step, JobStep::Cancel | JobStep::Undo) || !job.is_seen_by(actor) {
        return job.require_right(step, actor, actor);
    }
    let author = author(connection, job).await?;
    job.require_right(step, actor, &author)
}

/// The account whose rights a chunk runs with, provided that whoever set it going still may.
pub(super) async fn chunk(connection: &mut PgConnection, job: &Job, phase: Phase) -> Result<Actor> {
    if phase == Phase::Undo {
        let undoer = job.tally.undone_by.unwrap_or(job.account_id);
        let undoer = account::acting(connection, undoer).await?;
        job.require_right(JobStep::Undo, &undoer, &undoer)
            .map_err(|_| no_longer(&undoer))?;
        return Ok(undoer);
    }
    let author = author(connection, job).await?;
    if let Some(applier) = job.tally.applied_by.filter(|id| *id != author.id) {
        let applier = account::acting(connection, applier).await?;
        job.require_right(JobStep::Apply, &applier, &author)
            .map_err(|_| no_longer(&applier))?;
    }
    Ok(author)
}

async fn author(connection: &mut PgConnection, job: &Job) -> Result<Actor> {
    let author = account::acting(connection, job.account_id).await?;
    right_for(&job.task)
        .require_of(&author)
        .map_err(|_| no_longer(&author))?;
    Ok(author)
}

pub(super) fn no_longer(actor: &Actor) -> Error {
    Error::Forbidden(format!(
        "The role or the limits of {} have changed, and no longer allow this job.",
        actor.name
    ))
}
