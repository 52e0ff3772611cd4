//! What a spreadsheet row speaks for, and so what it may change in a record that exists.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use catchword_rules::{Content, Entry, Fields, meta};

use super::Column;
use crate::Incoming;

/// A blank cell removes what its column covers. What no column covers is left untouched.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Coverage {
    pub(super) columns: Arc<BTreeSet<Column>>,
    /// The fields for which the row gives the order of entries.
    pub(super) ordered: Vec<String>,
}

fn column_of(field: &str, entry: &Entry, part: Option<&str>) -> Column {
    Column {
        field: field.to_owned(),
        qualifier: entry.qualifier.clone(),
        lang: entry.lang.clone(),
        part: part.map(str::to_owned),
    }
}

impl Coverage {
    fn covers_part(&self, field: &str, entry: &Entry, part: Option<&str>) -> bool {
        self.columns.contains(&column_of(field, entry, part))
    }

    fn covers(&self, field: &str, entry: &Entry) -> bool {
        let first = column_of(field, entry, None);
        let next = self.columns.range(first.clone()..).next();
        next.is_some_and(|column| Column { part: None, ..column.clone() } == first)
    }

    /// Also covers each kind of entry that the row has. A DSpace column can give several kinds.
    pub fn widened_to(&self, row: &Fields) -> Self {
        let mut widened = self.clone();
        for (field, entry) in row.entries() {
            let columns = entry.content.texts().map(|(part, _)| column_of(field, entry, part));
            Arc::make_mut(&mut widened.columns).extend(columns);
        }
        widened
    }

    /// The record `base` with the row's values in place of those that its columns cover.
    pub fn apply(&self, base: &Fields, row: &Fields) -> Fields {
        let mut result = base.clone();
        for field in base.names_with(row).filter(|&field| field != meta::FIELD) {
            let (old, new) = (base.get(field), row.get(field));
            let is_whole = self.ordered.iter().any(|name| name == field)
                && old.iter().all(|entry| self.covers(field, entry));
            result.set(field, if is_whole { new.to_vec() } else { self.in_place(field, old, new) });
        }
        result
    }

    /// Each covered entry gives its position to the row's next of the same kind.
    fn in_place(&self, field: &str, old: &[Entry], new: &[Entry]) -> Vec<Entry> {
        let is_alike = |a: &Entry, b: &Entry| a.qualifier == b.qualifier && a.lang == b.lang;
        let mut waiting: VecDeque<&Entry> = new.iter().collect();
        let mut entries = Vec::new();
        for entry in old {
            if !self.covers(field, entry) {
                entries.push(entry.clone());
            } else if let Some(next) = waiting
                .iter()
                .position(|next| is_alike(next, entry))
                .and_then(|at| waiting.remove(at))
            {
                // The parts that the sheet lacks stay with the name that they were given for.
                let is_renamed = !new.iter().any(|other| other.text() == entry.text());
                let namesake =
                    old.iter().find(|other| is_alike(other, next) && other.text() == next.text());
                let source = Some(entry)
                    .filter(|entry| entry.text() == next.text())
                    .or(namesake)
                    .or(is_renamed.then_some(entry));
                entries.push(self.with_uncovered_parts(field, next.clone(), source));
            } else if entry.content.get(Some("name")).is_some()
                && !self.covers_part(field, entry, Some("name"))
            {
                entries.push(self.with_uncovered_parts(
                    field,
                    Entry { content: Content::default(), ..entry.clone() },
                    Some(entry),
                ));
            }
        }
        let is_new = |entry: &&Entry| self.covers(field, entry) || !old.contains(entry);
        entries.extend(waiting.into_iter().filter(is_new).cloned());
        entries
    }

    fn with_uncovered_parts(&self, field: &str, mut entry: Entry, source: Option<&Entry>) -> Entry {
        for (part, text) in source.into_iter().flat_map(|source| source.content.texts()) {
            if part.is_some()
                && !self.covers_part(field, &entry, part)
                && entry.content.get(part).is_none()
            {
                entry.content.set(part, text);
            }
        }
        entry
    }
}

/// Gives a record the values set for all rows. Where only one is allowed, it replaces the row's.
pub(crate) fn add_constants(record: &mut Incoming, constants: &Fields) {
    for (name, constant) in constants.entries() {
        let field = record.profile.field(name);
        let is_rival = |entry: &Entry| {
            field.is_some_and(|field| {
                !field.repeatable
                    || (entry.qualifier == constant.qualifier
                        && !field.slot(entry.qualifier()).repeatable)
            })
        };
        record.fields.retain(|own, entry| own != name || entry == constant || !is_rival(entry));
        if !record.fields.get(name).contains(constant) {
            record.fields.push(name, constant.clone());
        }
        if let Some(coverage) = record.coverage.as_mut().filter(|_| is_rival(constant)) {
            Arc::make_mut(&mut coverage.columns).insert(column_of(name, constant, None));
        }
    }
    record.profile.arrange(&mut record.fields);
}
