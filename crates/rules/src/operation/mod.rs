//! The changes that a batch can make to each of many records.

mod edit;
mod growth;
mod place;
mod prepared;
mod validate;

use serde::{Deserialize, Serialize};

use crate::remedy::Remedy;

pub use place::Place;
pub use prepared::PreparedOperation;
pub use validate::InvalidOperation;

/// The name under which [`InvalidOperation`] was released.
pub use InvalidOperation as Unusable;
/// The name under which [`PreparedOperation`] was released.
pub use PreparedOperation as Prepared;

/// A change as the API takes it and a job stores it. [`Operation::prepare`] makes it ready to run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Operation {
    /// Replaces a whole value.
    Replace {
        #[serde(flatten)]
        place: Place,
        from: String,
        to: String,
    },
    /// Replaces each of several whole values with one.
    Merge {
        #[serde(flatten)]
        place: Place,
        values: Vec<String>,
        to: String,
    },
    /// Replaces text within values.
    FindReplace {
        #[serde(flatten)]
        place: Place,
        from: String,
        to: String,
        /// `from` is a regular expression, and `$1` in `to` is its first group.
        #[serde(default)]
        regex: bool,
    },
    /// Makes an entry of each piece of a value, such as `roads; creeks`.
    Split {
        #[serde(flatten)]
        place: Place,
        separator: String,
    },
    /// Adds an entry, unless the record has it already.
    Add {
        #[serde(flatten)]
        place: Place,
        value: String,
    },
    /// Removes the entries with this value, or with none given all in the place.
    Remove {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
    },
    /// With a `value`, changes only the entries that have it. An empty `to` removes the qualifier.
    ChangeQualifier {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
        to: String,
    },
    /// With a `value`, moves only the entries that have it.
    Move {
        #[serde(flatten)]
        place: Place,
        #[serde(default)]
        value: Option<String>,
        to_field: String,
        #[serde(default)]
        to_qualifier: Option<String>,
    },
    /// Applies one rule's fixes, suggestions included, or with no rule every safe fix.
    Fix {
        #[serde(default)]
        rule: Option<String>,
    },
    /// Replaces a vocabulary's code wherever it is used. An empty `to` removes it.
    ReplaceTerm {
        vocabulary: String,
        from: String,
        to: String,
    },
    /// Moves records to another profile.
    Convert { profile: String },
    /// Sets a part, or the value, in the entries that exist.
    Set {
        #[serde(flatten)]
        place: Place,
        value: String,
        /// Fills only gaps: a part that an entry lacks, or a plain field that has no entry.
        #[serde(default)]
        only_empty: bool,
    },
    /// Applies a remedy wherever its problem is found.
    Mend { remedy: Remedy },
}

impl Operation {
    /// `None` for the operations that look at the whole record.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Replace { place, .. }
            | Self::Merge { place, .. }
            | Self::FindReplace { place, .. }
            | Self::Split { place, .. }
            | Self::Add { place, .. }
            | Self::Remove { place, .. }
            | Self::ChangeQualifier { place, .. }
            | Self::Move { place, .. }
            | Self::Set { place, .. } => Some(place),
            Self::Fix { .. }
            | Self::ReplaceTerm { .. }
            | Self::Convert { .. }
            | Self::Mend { .. } => None,
        }
    }
}
