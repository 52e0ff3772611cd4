//! A write on its way through: as it is proposed, and as it is accepted.

use super::change::Written;
use super::source::ImportBase;
use crate::Record;

pub(super) struct Proposal {
    pub before: Option<Record>,
    /// The record with its new content and status, not yet stamped.
    pub next: Record,
    /// Someone is submitting or publishing it, so it must have no errors at all.
    pub needs_no_errors: bool,
    /// It is a state that was, or is elsewhere, accepted, so its errors are only flagged.
    pub tolerates_errors: bool,
    /// An import has said who last changed it and when.
    pub has_own_stamp: bool,
    /// What is published by this change counts as approved.
    pub approves: bool,
    /// Nobody has been shown what it would change.
    pub must_change_nothing: bool,
    pub import: Option<ImportTrace>,
}

impl Proposal {
    pub(super) fn new(before: Option<Record>, next: Record) -> Self {
        Self {
            before,
            next,
            needs_no_errors: false,
            tolerates_errors: false,
            has_own_stamp: false,
            approves: false,
            must_change_nothing: false,
            import: None,
        }
    }
}

/// What is remembered of an import, for the next one from the same source.
pub(super) struct ImportTrace {
    pub source: String,
    /// What the source gave, if that is news.
    pub given: Option<ImportBase>,
    /// The record keeps edits that the file lacks.
    pub keeps_edits: bool,
}

/// An accepted write, with what only the store needs to know of it.
pub(crate) struct AcceptedWrite {
    pub written: Written,
    pub(super) import: Option<ImportTrace>,
}

impl AcceptedWrite {
    /// Whether an import has left edits standing that its file lacks.
    pub(crate) fn keeps_edits(&self) -> bool {
        self.import
            .as_ref()
            .is_some_and(|import| import.keeps_edits)
    }
}
