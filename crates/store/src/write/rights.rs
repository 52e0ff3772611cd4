//! The right that each kind of change needs. No match here has a wildcard, so a new kind of change
//! does not compile until it has been given one.

#![deny(clippy::wildcard_enum_match_arm)]

use catchword_rules::{Status, meta};

use super::change::Change;
use crate::model::{Right, is_own_step};
use crate::{Action, Record};

/// For a change to a record that exists. Any account may start a draft.
pub(super) fn for_change(change: &Change, record: &Record) -> Right {
    match change {
        Change::Create { .. }
        | Change::Edit { .. }
        | Change::Files(_)
        | Change::Restore { .. }
        | Change::RestoreOver { .. }
        | Change::Recheck
        | Change::Reindex => Right::Edit,
        // What more these need depends on what they come to. See `for_outcome`.
        Change::Import(_) | Change::ImportFrom(..) | Change::Revert { .. } => Right::Edit,
        Change::Status { to, .. } => for_step(record.status, *to),
        Change::Assign(_) => Right::To(Action::Review),
        Change::Apply { .. } => Right::To(Action::Batch),
        Change::Systems(_) => Right::To(Action::SetMeta),
        Change::Discard | Change::Reinstate => Right::Discard {
            creator: record.created_by,
        },
    }
}

/// For what has become of a record, whichever kind of change did it.
pub(super) fn for_outcome(before: Option<&Record>, next: &Record) -> Right {
    if before.is_some_and(Record::is_public) != next.is_public() {
        return Right::To(Action::Review);
    }
    let Some(before) = before.filter(|before| !before.removed && !next.removed) else {
        return Right::Edit;
    };
    let systems = meta::all(&before.fields, meta::SYSTEM);
    if !systems.eq(meta::all(&next.fields, meta::SYSTEM)) {
        return Right::To(Action::SetMeta);
    }
    // A cataloger may undo a submission, which can put a record back among the returned.
    let is_own_step =
        is_own_step(before.status, next.status) || is_own_step(next.status, before.status);
    if before.status == next.status || is_own_step {
        Right::Edit
    } else {
        Right::To(Action::Review)
    }
}

fn for_step(from: Status, to: Status) -> Right {
    match to {
        Status::Draft | Status::Review if from == to || is_own_step(from, to) => Right::Edit,
        // A step that the workflow lacks is refused for that reason, whoever asks.
        Status::Draft | Status::Review if !from.leads_to(to) => Right::Edit,
        Status::Draft
        | Status::Review
        | Status::Returned
        | Status::Published
        | Status::Withdrawn => Right::To(Action::Review),
    }
}
