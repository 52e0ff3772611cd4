//! The `entry order` column.
//!
//! A sheet groups a field's entries by kind, one kind to a column. Where that loses their order,
//! this cell gives it as JSON: `{"subject": ["KWD", "LCSH", "KWD"]}`.

use std::collections::{BTreeMap, HashMap, VecDeque};

use catchword_rules::{Entry, Fields};

/// For each field, the [`EntryKind::key`] of each entry in turn.
pub(super) type EntryOrder = BTreeMap<String, Vec<String>>;

/// What the entries of a field that share a column have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct EntryKind<'a> {
    pub qualifier: Option<&'a str>,
    pub lang: Option<&'a str>,
}

impl<'a> EntryKind<'a> {
    pub(super) fn of(entry: &'a Entry) -> Self {
        Self {
            qualifier: entry.qualifier(),
            lang: entry.lang.as_deref(),
        }
    }

    /// Such as `KWD` or `KWD[es]`. Empty for an entry with neither qualifier nor language.
    pub(super) fn key(self) -> String {
        let qualifier = self.qualifier.unwrap_or_default();
        match self.lang {
            Some(lang) => format!("{qualifier}[{lang}]"),
            None => qualifier.to_owned(),
        }
    }
}

/// Deals a field's entries out in the order of `keys`. Any that were added in the sheet come last.
pub(super) fn reorder(fields: &mut Fields, field: &str, keys: &[String]) {
    let mut free_positions: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (position, key) in keys.iter().enumerate() {
        free_positions.entry(key).or_default().push_back(position);
    }
    let mut placed = Vec::new();
    for entry in fields
        .take(field)
        .into_iter()
        .filter(|entry| !entry.content.is_empty())
    {
        let free = free_positions.get_mut(EntryKind::of(&entry).key().as_str());
        let position = free.and_then(VecDeque::pop_front).unwrap_or(usize::MAX);
        placed.push((position, entry));
    }
    placed.sort_by_key(|(position, _)| *position);
    fields.set(field, placed.into_iter().map(|(_, entry)| entry).collect());
}
