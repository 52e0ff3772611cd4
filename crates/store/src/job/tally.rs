//! What a job has come to so far. It is stored as JSON, so its shape is a stored format.

use serde::{Deserialize, Serialize};

use crate::write::{AcceptedWrite, EditPolicy, Effect};
use crate::{Actor, Result, Role};

/// Numbers of records, by what became of them in one phase of a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    pub created: i64,
    pub changed: i64,
    pub unchanged: i64,
    /// Refused, rejected or left alone because of a later edit.
    pub skipped: i64,
    /// Written, but with errors that it did not have before.
    pub faulty: i64,
    /// In an import's preview, new records that may be duplicates of ones in the site.
    pub alike: i64,
}

impl Tally {
    /// Each record once. The faulty and the alike are among the others.
    pub fn total(&self) -> i64 {
        self.created + self.changed + self.unchanged + self.skipped
    }

    pub(super) fn count(&mut self, outcome: &Result<AcceptedWrite>) {
        let Ok(AcceptedWrite { written, .. }) = outcome else {
            self.skipped += 1;
            return;
        };
        match written.effect {
            Effect::Created => self.created += 1,
            Effect::Changed => self.changed += 1,
            Effect::Unchanged => self.unchanged += 1,
        }
        self.faulty += i64::from(!written.added_errors.is_empty());
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.created += other.created;
        self.changed += other.changed;
        self.unchanged += other.unchanged;
        self.skipped += other.skipped;
        self.faulty += other.faulty;
        self.alike += other.alike;
    }
}

/// The role and the limits that a job's author had.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RanAs {
    pub role: Role,
    pub limits: Option<Vec<String>>,
}

impl From<&Actor> for RanAs {
    fn from(author: &Actor) -> Self {
        Self {
            role: author.role,
            limits: author.limits.clone(),
        }
    }
}

/// What each phase of a job has come to, and who asked for it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tallies {
    pub preview: Tally,
    pub run: Tally,
    pub undo: Tally,
    /// Records of an upload that could not be read, and so never got as far as a chunk.
    pub rejected_in_reading: i64,
    /// For an import, what is to become of edits that were made here.
    pub edits: EditPolicy,
    /// In an import's preview or else its run, the records that keep edits which the file lacks.
    pub kept_edits: i64,
    /// In the same, the records that were rejected for a field that both sides changed.
    pub clashes: i64,
    /// How often it has been previewed again, with other settings.
    pub previews: i32,
    /// Among the records that an undo skipped, those that someone with more rights can put back.
    pub left_to_undo: i64,
    /// For a harvest, the records that have come so far.
    pub fetched: i64,
    /// For a harvest, the records here that their provider has deleted.
    pub deleted_at_source: i64,
    pub(crate) previewed_as: Option<RanAs>,
    pub(crate) ran_as: Option<RanAs>,
    pub(crate) applied_by: Option<i64>,
    pub(crate) undone_by: Option<i64>,
    /// For an export, the checksum of the file that it made.
    pub download: Option<String>,
}
