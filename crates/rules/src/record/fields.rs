//! All of a record's entries.

use foldhash::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::original::Original;
use super::tidy::without_nul;

/// The entries of a record by field. The order of entries matters; that of fields does not.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Fields {
    by_name: IndexMap<String, Vec<Entry>, foldhash::fast::RandomState>,
    #[serde(skip)]
    original: Option<Arc<Original>>,
}

impl PartialEq for Fields {
    fn eq(&self, other: &Self) -> bool {
        self.by_name == other.by_name
    }
}

impl Eq for Fields {}

impl Fields {
    /// The document that they were read from, if it travels with them from a reader or to a
    /// writer. It is no part of their value: it is neither compared nor serialized.
    pub fn original(&self) -> Option<&Arc<Original>> {
        self.original.as_ref()
    }

    /// It stays through later changes to the entries.
    pub fn set_original(&mut self, original: Option<Arc<Original>>) {
        self.original = original;
    }

    /// Empty for a field that the record does not have.
    pub fn get(&self, field: &str) -> &[Entry] {
        self.by_name.get(field).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn entry_mut(&mut self, field: &str, index: usize) -> Option<&mut Entry> {
        self.by_name.get_mut(field)?.get_mut(index)
    }

    /// Replaces a field's entries; no entries removes the field.
    pub fn set(&mut self, field: &str, entries: Vec<Entry>) {
        if entries.is_empty() {
            self.by_name.shift_remove(field);
        } else {
            self.by_name.insert(field.to_owned(), entries);
        }
    }

    /// Puts back a field's entries, one for one, after some were changed. An entry that its
    /// change made the twin of another is dropped. Twins that were twins before stay, since two
    /// people can share a name.
    pub(crate) fn put_back(&mut self, field: &str, mut after: Vec<Entry>) {
        after.iter_mut().for_each(Entry::tidy);
        let before = self.take(field);
        let mut origins = HashMap::default();
        for (old, new) in before.iter().zip(&after) {
            if old == new {
                origins.insert(new, old);
            }
        }
        let mut kept = Vec::new();
        for (old, new) in before.iter().zip(&after) {
            if *origins.entry(new).or_insert(old) == old {
                kept.push(new.clone());
            }
        }
        self.set(field, kept);
    }

    /// Removes the field. If it is set again, it comes after the others.
    pub fn take(&mut self, field: &str) -> Vec<Entry> {
        self.by_name.shift_remove(field).unwrap_or_default()
    }

    /// Adds at the end of the field, even if the same entry is there already.
    pub fn push(&mut self, field: &str, entry: Entry) {
        match self.by_name.get_mut(field) {
            Some(entries) => entries.push(entry),
            None => self.set(field, vec![entry]),
        }
    }

    /// In the order in which the fields were added, until [`crate::Profile::sort`] changes it.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &[Entry])> {
        self.by_name
            .iter()
            .map(|(name, entries)| (name.as_str(), entries.as_slice()))
    }

    /// A field that is emptied through this stays, until [`Self::tidy`] drops it.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut Vec<Entry>)> {
        self.by_name
            .iter_mut()
            .map(|(name, entries)| (name.as_str(), entries))
    }

    /// Every entry with the name of its field.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.iter()
            .flat_map(|(name, entries)| entries.iter().map(move |entry| (name, entry)))
    }

    /// In the order of [`Self::iter`], unknown fields and meta included.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// The fields that either record has, each once.
    pub fn names_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        self.names().chain(
            other
                .names()
                .filter(|name| !self.by_name.contains_key(*name)),
        )
    }

    /// False for a record that has only meta, or only blank entries.
    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// Keeps the entries for which `keep` holds, and the fields that still have any.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &Entry) -> bool) {
        self.by_name.retain(|name, entries| {
            entries.retain(|entry| keep(name, entry));
            !entries.is_empty()
        });
    }

    /// Tidies every entry and drops those that say nothing.
    pub fn tidy(&mut self) {
        self.by_name.values_mut().flatten().for_each(Entry::tidy);
        self.retain(|_, entry| !entry.content.is_empty());
        let unstorable: Vec<String> = self
            .names()
            .filter(|name| name.contains('\0'))
            .map(str::to_owned)
            .collect();
        for name in unstorable {
            for entry in self.take(&name) {
                self.push(&without_nul(&name), entry);
            }
        }
    }

    pub(crate) fn sort_by_rank(&mut self, rank: impl Fn(&str) -> usize) {
        self.by_name.sort_by_cached_key(|name, _| rank(name));
    }
}
