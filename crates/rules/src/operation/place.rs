//! The values that an operation works on.

use serde::{Deserialize, Serialize};

use crate::{Entry, Profile};

/// Which values an operation or a quality tool looks at.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub field: String,
    /// Any qualifier when absent; only entries without one when empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub qualifier: Option<String>,
    /// In a field with parts, the first when absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
}

impl Place {
    /// Looks at the qualifier alone: an entry does not know its field.
    pub fn admits(&self, entry: &Entry) -> bool {
        match &self.qualifier {
            Some(wanted) => wanted == entry.qualifier().unwrap_or_default(),
            None => true,
        }
    }

    /// Whether the entry is in this place and, if a `value` is given, has that text.
    pub(super) fn selects(&self, entry: &Entry, value: Option<&str>, profile: &Profile) -> bool {
        let text = entry
            .content
            .get(self.part_or_first(profile))
            .unwrap_or(entry.text());
        self.admits(entry) && value.is_none_or(|value| value == text)
    }

    pub(super) fn part_or_first<'a>(&'a self, profile: &'a Profile) -> Option<&'a str> {
        match &self.part {
            Some(part) => Some(part),
            None => profile.field(&self.field)?.first_part(),
        }
    }

    /// The part to change in this entry. `None` for an entry of plain text, whatever is named.
    pub(super) fn part_of<'a>(&'a self, entry: &Entry, profile: &'a Profile) -> Option<&'a str> {
        if entry.content.has_parts() {
            self.part_or_first(profile)
        } else {
            None
        }
    }
}
