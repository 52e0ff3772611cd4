//! What a spreadsheet row speaks for, and so what it may change in a record that exists.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use catchword_rules::{Content, Entry, Fields, meta};
use serde::{Deserialize, Serialize};

use crate::column_target::ColumnTarget;

/// A blank cell removes what its column covers. What no column covers is left untouched.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Coverage {
    /// Shared among the rows of a sheet.
    pub(crate) columns: Arc<BTreeSet<ColumnTarget>>,
    /// The fields for which the row gives the order of entries.
    pub(crate) ordered: Vec<String>,
    /// What was worked out from other values, such as a format from a type. A new record gets it,
    /// but no column speaks for it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) implied: Vec<ColumnTarget>,
}

impl Coverage {
    /// Also covers each kind of entry that the row has. A DSpace column can give several kinds.
    pub fn widened_to(&self, row: &Fields) -> Self {
        let mut widened = self.clone();
        for (field, entry) in row.entries() {
            if self.is_implied(field, entry) {
                continue;
            }
            for (part, _) in entry.content.texts() {
                widened.add(ColumnTarget::of_entry(field, entry, part));
            }
        }
        widened
    }

    /// The record `base` with the row's values in place of those that its columns cover.
    pub fn apply(&self, base: &Fields, row: &Fields) -> Fields {
        let mut result = base.clone();
        for field in base.names_with(row).filter(|&field| field != meta::FIELD) {
            let old = base.get(field);
            let new = row.get(field);
            if self.replaces_whole(field, old) {
                result.set(field, new.to_vec());
            } else {
                result.set(field, self.replace_in_place(field, old, new));
            }
        }
        result
    }

    pub(crate) fn add(&mut self, column: ColumnTarget) {
        Arc::make_mut(&mut self.columns).insert(column);
    }

    fn is_implied(&self, field: &str, entry: &Entry) -> bool {
        self.implied
            .contains(&ColumnTarget::of_entry(field, entry, None))
    }

    fn covers_part(&self, field: &str, entry: &Entry, part: Option<&str>) -> bool {
        self.columns
            .contains(&ColumnTarget::of_entry(field, entry, part))
    }

    /// Whether there is a column for any part of the entry.
    fn covers(&self, field: &str, entry: &Entry) -> bool {
        let kind = ColumnTarget::of_entry(field, entry, None);
        let next = self.columns.range(&kind..).next();
        next.is_some_and(|column| column.without_part() == kind)
    }

    /// Whether the row speaks for every entry of the field, and for their order too.
    fn replaces_whole(&self, field: &str, old: &[Entry]) -> bool {
        self.ordered.iter().any(|name| name == field)
            && old.iter().all(|entry| self.covers(field, entry))
    }

    /// Each covered entry gives its position to the row's next of the same kind.
    fn replace_in_place(&self, field: &str, old: &[Entry], new: &[Entry]) -> Vec<Entry> {
        let mut waiting: VecDeque<&Entry> = new.iter().collect();
        let mut entries = Vec::new();
        for entry in old {
            if !self.covers(field, entry) {
                entries.push(entry.clone());
            } else if let Some(next) = take_same_kind(&mut waiting, entry) {
                let mut replacement = next.clone();
                if let Some(earlier) = earlier_version(next, entry, old, new) {
                    self.copy_uncovered_parts(field, earlier, &mut replacement);
                }
                entries.push(replacement);
            } else if self.has_uncovered_name(field, entry) {
                let mut remainder = Entry {
                    content: Content::default(),
                    ..entry.clone()
                };
                self.copy_uncovered_parts(field, entry, &mut remainder);
                entries.push(remainder);
            }
        }
        for entry in waiting {
            if self.covers(field, entry) || !(old.contains(entry) || self.is_implied(field, entry))
            {
                entries.push(entry.clone());
            }
        }
        entries
    }

    fn has_uncovered_name(&self, field: &str, entry: &Entry) -> bool {
        entry.content.get(Some("name")).is_some() && !self.covers_part(field, entry, Some("name"))
    }

    fn copy_uncovered_parts(&self, field: &str, from: &Entry, to: &mut Entry) {
        for (part, text) in from.content.texts() {
            if part.is_some()
                && !self.covers_part(field, to, part)
                && to.content.get(part).is_none()
            {
                to.content.set(part, text);
            }
        }
    }
}

fn is_same_kind(one: &Entry, other: &Entry) -> bool {
    one.qualifier == other.qualifier && one.lang == other.lang
}

fn take_same_kind<'a>(waiting: &mut VecDeque<&'a Entry>, entry: &Entry) -> Option<&'a Entry> {
    let index = waiting.iter().position(|next| is_same_kind(next, entry))?;
    waiting.remove(index)
}

/// The old entry that `next` is a version of, given that it takes the position of `replaced`.
///
/// The parts that a sheet lacks stay with the name that they were given for, wherever it moved.
fn earlier_version<'a>(
    next: &Entry,
    replaced: &'a Entry,
    old: &'a [Entry],
    new: &[Entry],
) -> Option<&'a Entry> {
    if replaced.text() == next.text() {
        return Some(replaced);
    }
    let namesake = old
        .iter()
        .find(|other| is_same_kind(other, next) && other.text() == next.text());
    if namesake.is_some() {
        return namesake;
    }
    let was_renamed = new.iter().all(|other| other.text() != replaced.text());
    was_renamed.then_some(replaced)
}
