//! The right that each kind of change needs. No match here has a wildcard, so a new kind of change
//! or job does not compile until it has been given one.

#![deny(clippy::wildcard_enum_match_arm)]

use catchword_rules::{Status, meta};

use crate::job::Task;
use crate::write::Change;
use crate::{Action, Actor, Error, Record, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Right {
    /// Any account's, within its limits.
    Edit,
    To(Action),
    /// That of the account that started the record, and of supervisors.
    Discard {
        creator: i64,
    },
}

impl Right {
    /// For a change to a record that exists. Any account may start a draft.
    pub fn for_change(change: &Change, record: &Record) -> Self {
        match change {
            Change::Create { .. }
            | Change::Edit { .. }
            | Change::Files(_)
            | Change::Restore { .. }
            | Change::RestoreOver { .. }
            | Change::Recheck
            | Change::Reindex => Self::Edit,
            // What more these need depends on what they come to. See `for_outcome`.
            Change::Import(_) | Change::ImportFrom(..) | Change::Revert { .. } => Self::Edit,
            Change::Status { to, .. } => Self::for_step(record.status, *to),
            Change::Assign(_) => Self::To(Action::Review),
            Change::Apply { .. } => Self::To(Action::Batch),
            Change::Systems(_) => Self::To(Action::SetMeta),
            Change::Discard | Change::Reinstate => Self::Discard { creator: record.created_by },
        }
    }

    /// For starting, applying and undoing a job, and for each of its chunks.
    pub fn for_task(task: &Task) -> Self {
        match task {
            Task::Import { .. } | Task::CreateMany { .. } | Task::Export(_) => Self::Edit,
            Task::Status { to: Status::Review, .. } => Self::Edit,
            Task::Status { .. } | Task::Assign { .. } => Self::To(Action::Review),
            Task::Batch { replaced: None, .. } => Self::To(Action::Batch),
            Task::Batch { replaced: Some(_), .. } | Task::Recheck { .. } => {
                Self::To(Action::Administer)
            }
        }
    }

    /// For what has become of a record, whichever kind of change did it.
    pub fn for_outcome(before: Option<&Record>, next: &Record) -> Self {
        if before.is_some_and(Record::is_public) != next.is_public() {
            return Self::To(Action::Review);
        }
        let Some(before) = before.filter(|before| !before.removed && !next.removed) else {
            return Self::Edit;
        };
        let systems = meta::all(&before.fields, meta::SYSTEM);
        if !systems.eq(meta::all(&next.fields, meta::SYSTEM)) {
            return Self::To(Action::SetMeta);
        }
        // A cataloger may undo a submission, which can put a record back among the returned.
        let is_own_step =
            is_own_step(before.status, next.status) || is_own_step(next.status, before.status);
        if before.status == next.status || is_own_step {
            Self::Edit
        } else {
            Self::To(Action::Review)
        }
    }

    fn for_step(from: Status, to: Status) -> Self {
        match to {
            Status::Draft | Status::Review if from == to || is_own_step(from, to) => Self::Edit,
            // A step that the workflow lacks is refused for that reason, whoever asks.
            Status::Draft | Status::Review if !from.leads_to(to) => Self::Edit,
            Status::Draft
            | Status::Review
            | Status::Returned
            | Status::Published
            | Status::Withdrawn => Self::To(Action::Review),
        }
    }

    pub fn require_of(self, actor: &Actor) -> Result<()> {
        match self {
            Self::Edit => Ok(()),
            Self::To(action) => actor.require(action),
            Self::Discard { creator } if creator == actor.id || actor.may(Action::Review) => Ok(()),
            Self::Discard { .. } => Err(Error::Forbidden(
                "Only a supervisor, or whoever started a record, may discard or restore it."
                    .to_owned(),
            )),
        }
    }
}

/// The steps of the workflow that a cataloger may take: submitting, and taking that back.
pub(crate) fn is_own_step(from: Status, to: Status) -> bool {
    matches!(
        (from, to),
        (Status::Draft | Status::Returned, Status::Review) | (Status::Review, Status::Draft)
    )
}
