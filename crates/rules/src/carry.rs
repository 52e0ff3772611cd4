//! Carrying the edits made to a lossy copy of a record, such as its Dublin Core, back to it.

use foldhash::HashMap;

use crate::pairing::Pairing;
use crate::{Content, Entry, Fields, meta};

/// Where an entry stands in a record.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position<'a> {
    field: &'a str,
    index: usize,
}

struct PlacedEntry<'a> {
    position: Position<'a>,
    entry: &'a Entry,
}

/// For each of the copy's entries, the record's entry that it was made from.
type Origins<'a> = HashMap<Position<'a>, Position<'a>>;

/// The `record` with the changes that turned its `copy` into `edited`. What the copy left out or
/// could not say stays as it is. Meta is left alone.
pub fn carry_over(record: &Fields, copy: &Fields, edited: &Fields) -> Fields {
    let mut result = record.clone();
    // Found only when needed: most copies come back unchanged.
    let mut origins = None;
    for field in copy.names_with(edited) {
        let old = copy.get(field);
        let new = edited.get(field);
        if field != meta::FIELD && old != new {
            let origins = origins.get_or_insert_with(|| find_origins(record, copy));
            carry_field(&mut result, field, old, new, origins);
        }
    }
    result.tidy();
    result
}

/// How many entries the two do not share, meta aside. A changed entry counts twice.
pub fn distance(one: &Fields, other: &Fields) -> usize {
    let mut balance = HashMap::<_, isize>::default();
    for (fields, step) in [(one, 1), (other, -1)] {
        for (field, entry) in fields.entries() {
            if field != meta::FIELD {
                *balance.entry((field, entry)).or_default() += step;
            }
        }
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}

/// Removed entries are only blanked, so that positions hold for the next field.
fn carry_field(result: &mut Fields, field: &str, old: &[Entry], new: &[Entry], origins: &Origins) {
    let old_origins: Vec<Option<Position>> = (0..old.len())
        .map(|index| origins.get(&Position { field, index }).copied())
        .collect();
    let mut originals: Vec<Option<Entry>> = old_origins
        .iter()
        .map(|&origin| take_entry(result, origin?))
        .collect();
    let mut vacancies = vacancies_in(field, &old_origins).into_iter();

    for (entry, predecessor) in new.iter().zip(predecessors(old, new)) {
        let carried = match predecessor {
            // The copy left it out, and has got it from elsewhere, as from an OAI-PMH set.
            None if result.get(field).contains(entry) => continue,
            None => entry.clone(),
            Some(index) => match originals[index].take() {
                Some(original) => with_changes(original, &old[index], entry),
                // The format made it up, as it does an identifier from the record's ARK.
                None if old[index] == *entry => continue,
                None => entry.clone(),
            },
        };
        // What the format moved goes back. The rest keep the order of the edited copy.
        let home = match predecessor.and_then(|index| old_origins[index]) {
            Some(origin) if origin.field != field => Some(origin),
            _ => vacancies.next(),
        };
        match home.and_then(|home| result.entry_mut(home.field, home.index)) {
            Some(vacant) => *vacant = carried,
            None => result.push(field, carried),
        }
    }
}

/// Leaves a blank entry in its place.
fn take_entry(fields: &mut Fields, position: Position) -> Option<Entry> {
    fields
        .entry_mut(position.field, position.index)
        .map(std::mem::take)
}

/// The origins that lie in this field, first to last.
fn vacancies_in<'a>(field: &str, origins: &[Option<Position<'a>>]) -> Vec<Position<'a>> {
    let mut vacancies: Vec<Position> = origins.iter().flatten().copied().collect();
    vacancies.retain(|origin| origin.field == field);
    vacancies.sort_unstable_by_key(|origin| origin.index);
    vacancies
}

/// For each new entry, the old one that it is, or that it was edited from.
fn predecessors(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let mut pairing = Pairing::new(old, new);
    pairing.by_key(|entry| entry);
    pairing.by_key(Entry::text);
    pairing.by_key(Entry::qualifier);
    pairing.into_partners()
}

/// A format may move an entry to another field, drop its qualifier, or add to its text.
fn find_origins<'a>(record: &'a Fields, copy: &'a Fields) -> Origins<'a> {
    let originals = placed_entries(record);
    let copies = placed_entries(copy);
    let mut pairing = Pairing::new(&originals, &copies);
    pairing.by_key(|placed| (placed.position.field, placed.entry));
    pairing.by_key(|placed| (placed.position.field, placed.entry.text()));
    pairing.by_key(|placed| placed.entry.text());
    pairing.by_test(overlap_in_one_field);
    pairing.by_key(|placed| (placed.position.field, placed.entry.qualifier()));

    let mut origins = Origins::default();
    for (copied, partner) in copies.iter().zip(pairing.into_partners()) {
        if let Some(partner) = partner {
            origins.insert(copied.position, originals[partner].position);
        }
    }
    origins
}

/// Every entry but meta.
fn placed_entries(fields: &Fields) -> Vec<PlacedEntry<'_>> {
    let mut placed = Vec::new();
    for (field, entries) in fields.iter().filter(|(field, _)| *field != meta::FIELD) {
        for (index, entry) in entries.iter().enumerate() {
            placed.push(PlacedEntry {
                position: Position { field, index },
                entry,
            });
        }
    }
    placed
}

fn overlap_in_one_field(one: &PlacedEntry, other: &PlacedEntry) -> bool {
    if one.position.field != other.position.field {
        return false;
    }
    let one = one.entry.text();
    let other = other.entry.text();
    one.contains(other) || other.contains(one)
}

/// The record's own entry, with whatever differs between the old copy of it and the new.
fn with_changes(mut original: Entry, old: &Entry, new: &Entry) -> Entry {
    if original == *old {
        return new.clone();
    }
    if old.qualifier != new.qualifier {
        original.qualifier.clone_from(&new.qualifier);
    }
    if old.lang != new.lang {
        original.lang.clone_from(&new.lang);
    }
    let has_parts = original.content.has_parts();
    if old.content.has_parts() == has_parts && new.content.has_parts() == has_parts {
        carry_parts(&mut original.content, &old.content, &new.content);
    } else if old.text() != new.text() {
        let part = main_part(&original);
        original.content.set(part.as_deref(), new.text());
    }
    original
}

fn carry_parts(original: &mut Content, old: &Content, new: &Content) {
    for (part, _) in old.texts().chain(new.texts()) {
        if old.get(part) != new.get(part) {
            original.set(part, new.get(part).unwrap_or_default());
        }
    }
}

/// The part that has the entry's [`Entry::text`].
fn main_part(entry: &Entry) -> Option<String> {
    let (part, _) = entry
        .content
        .texts()
        .find(|(_, text)| *text == entry.text())?;
    part.map(str::to_owned)
}
