//! What kind of value goes in a field, under one of its qualifiers, or in one of its parts.

use serde::Deserialize;

use super::meaning::{Meaning, Meanings};
use crate::vocabulary::NAMES;

/// Chooses the form's control, and which rules on syntax apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// One line.
    #[default]
    Text,
    LongText,
    Date,
    /// A code from a vocabulary.
    Term,
    /// A code from a vocabulary so short that the form shows every term.
    Choice,
    /// Coordinates in DCMI Point notation.
    Point,
    /// Coordinates in DCMI Box notation.
    Box,
}

/// What kind of value goes in a place.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub kind: Kind,
    pub vocabulary: Option<String>,
    /// Values in use are offered from this pool, which several places may share.
    pub suggest: Option<String>,
    /// Shown in the empty control.
    pub example: Option<String>,
    /// A code in another letter case is no fault.
    pub any_case: bool,
    pub(crate) examples: Vec<String>,
    /// Beside a term of the vocabulary, the field may have values from elsewhere.
    pub others_beside: bool,
    /// An entry's qualifier is a label, which stands in place of the field's own.
    pub(crate) is_relabelled: bool,
    pub(crate) meanings: Meanings,
}

impl Spec {
    /// A code from this vocabulary, or without one any text.
    pub fn of_terms(vocabulary: Option<String>) -> Self {
        Self {
            vocabulary,
            ..Self::default()
        }
    }

    /// Right values, for the help. A qualifier has only those that were written for it.
    pub fn examples(&self) -> &[String] {
        &self.examples
    }

    /// A place may have several meanings: a keyword is also a subject.
    pub fn means(&self, meaning: Meaning) -> bool {
        self.meanings.contains(meaning)
    }

    /// True for creators, contributors, publishers and persons as subjects, but not for places.
    pub fn is_name(&self) -> bool {
        self.means(Meaning::Agent)
            || self.means(Meaning::Publisher)
            || self.means(Meaning::NamedPerson)
    }

    /// The vocabulary that has a say here: the place's own, or for a name the authority file.
    pub fn source(&self) -> Option<&str> {
        match &self.vocabulary {
            Some(vocabulary) => Some(vocabulary),
            None if self.is_name() => Some(NAMES),
            None => None,
        }
    }
}
