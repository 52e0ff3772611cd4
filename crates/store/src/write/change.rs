//! What can be asked of the write path, and what comes of it.

use std::sync::Arc;

use catchword_rules::operation::{Operation, PreparedOperation};
use catchword_rules::{Fields, Finding, Status};
use uuid::Uuid;

use super::source::{ImportedRecord, Provenance};
use crate::Record;
use crate::file::FileChange;

/// One change to one record.
#[derive(Clone, Debug)]
pub struct Write {
    /// For a new record, the id that it is to have.
    pub id: Uuid,
    pub change: Change,
    /// Shown in the history. For a return, the reviewer's comment.
    pub note: String,
}

impl Write {
    /// Without a note.
    pub fn new(id: Uuid, change: Change) -> Self {
        Self {
            id,
            change,
            note: String::new(),
        }
    }

    /// The same write, with a note for the history.
    pub fn noting(self, note: &str) -> Self {
        Self {
            note: note.trim().replace('\0', ""),
            ..self
        }
    }
}

/// Everything that can be done to a record. `rights.rs` says who may do each, and `propose.rs` what
/// it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// Doing it twice with one id makes one record.
    Create {
        profile: String,
        fields: Fields,
    },
    /// The editor's version of revision `base`, to be merged with whatever has happened since.
    Edit {
        base: i32,
        fields: Fields,
    },
    /// With `seen`, it is refused if the record has been edited, returned or withdrawn since that
    /// revision.
    Status {
        to: Status,
        seen: Option<i32>,
    },
    /// Sets the record's systems, which are the only meta that a person chooses.
    Systems(Vec<String>),
    /// To the account with this id, or to nobody. It makes no revision.
    Assign(Option<i64>),
    Files(FileChange),
    /// The record, or one field, as it was in a revision.
    Restore {
        revision: i32,
        field: Option<String>,
    },
    /// As `Restore`, for someone who was looking at revision `base`. What others have changed since
    /// then stays.
    RestoreOver {
        base: i32,
        revision: i32,
        field: Option<String>,
    },
    /// Takes a record that has never been published out of every list.
    Discard,
    /// Brings back a record that was discarded, or whose import was undone.
    Reinstate,
    Import(Box<ImportedRecord>),
    /// As `Import`, from a job that knows where the record came from.
    ImportFrom(Box<ImportedRecord>, Provenance),
    /// A batch operation, on the revision that was previewed or else on the latest.
    Apply {
        operation: Arc<PreparedOperation>,
        base: Option<i32>,
    },
    /// Takes back what a revision did, keeping what has been done since.
    Revert {
        revision: i32,
    },
    /// Changes nothing, but brings findings and other derived data up to date.
    Recheck,
    /// As `Recheck`, but trusting nothing that was derived before.
    Reindex,
}

impl Change {
    pub(crate) fn import(&self) -> Option<&ImportedRecord> {
        match self {
            Self::Import(import) | Self::ImportFrom(import, _) => Some(import),
            _ => None,
        }
    }

    /// Whether it may take suggestions, which are better for knowing the site's usage.
    pub(super) fn may_take_fixes(&self) -> bool {
        let Self::Apply { operation, .. } = self else {
            return false;
        };
        matches!(
            operation.operation(),
            Operation::Fix { rule: Some(_) } | Operation::Mend { .. }
        )
    }

    pub(super) fn provenance(&self) -> &Provenance {
        match self {
            Self::ImportFrom(_, provenance) => provenance,
            _ => Provenance::UNKNOWN,
        }
    }
}

/// How a change came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    Form,
    Api,
    Restore,
    Import(Uuid),
    Batch(Uuid),
    Undo(Uuid),
    /// Catchword's own rechecking, which makes no revisions.
    Upkeep,
}

impl Origin {
    /// As `revisions` stores it: a code, and any job.
    pub(super) fn parts(self) -> (&'static str, Option<Uuid>) {
        match self {
            Self::Form => ("form", None),
            Self::Api => ("api", None),
            Self::Restore => ("restore", None),
            Self::Import(job) => ("import", Some(job)),
            Self::Batch(job) => ("batch", Some(job)),
            Self::Undo(job) => ("undo", Some(job)),
            Self::Upkeep => ("upkeep", None),
        }
    }
}

/// A discarded record that is brought back counts as created.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Created,
    Changed,
    Unchanged,
}

/// A write that was accepted.
#[derive(Clone, Debug)]
pub struct Written {
    pub effect: Effect,
    pub record: Record,
    pub findings: Vec<Finding>,
    /// The errors among the findings that the record did not have before.
    pub added_errors: Vec<Finding>,
    /// The record as it was.
    pub before: Option<Record>,
}
