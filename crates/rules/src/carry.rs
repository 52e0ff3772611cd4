//! Carrying the edits made to a lossy copy of a record, such as its Dublin Core, over to the record.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

use crate::{Content, Entry, Fields, meta};

/// Beyond this many pairs, entries are matched only where their text is the same.
const MOST_COMPARISONS: usize = 250_000;

/// An entry's field, and its index there.
type Position<'a> = (&'a str, usize);

/// The `record` with the changes that turned its `copy` into `edited`. What the copy left out or
/// could not say stays as it is. Meta is left alone.
pub fn carry_over(record: &Fields, copy: &Fields, edited: &Fields) -> Fields {
    let mut result = record.clone();
    let mut origins = None;
    for field in copy.names_with(edited).filter(|&field| field != meta::FIELD) {
        if copy.get(field) != edited.get(field) {
            let origins = origins.get_or_insert_with(|| find_origins(record, copy));
            carry_field(&mut result, field, copy.get(field), edited.get(field), origins);
        }
    }
    result.tidy();
    result
}

/// How many entries the two do not share, meta aside.
pub fn distance(one: &Fields, other: &Fields) -> usize {
    let mut balance = HashMap::<_, isize>::default();
    for (fields, step) in [(one, 1), (other, -1)] {
        for entry in fields.entries().filter(|(field, _)| *field != meta::FIELD) {
            *balance.entry(entry).or_default() += step;
        }
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}

/// Removed entries are only blanked, so that positions hold for the next field.
fn carry_field(
    result: &mut Fields,
    field: &str,
    old: &[Entry],
    new: &[Entry],
    origins: &HashMap<Position, Position>,
) {
    // For each of the old entries, the record's entry that it was made from.
    let mut taken = Vec::new();
    let mut vacancies = Vec::new();
    for index in 0..old.len() {
        let origin = origins.get(&(field, index)).copied();
        vacancies.extend(origin.filter(|(own, _)| *own == field).map(|(_, at)| at));
        taken.push(origin.and_then(|(own, at)| Some(std::mem::take(result.entry_mut(own, at)?))));
    }
    vacancies.sort_unstable();

    let mut vacancies = vacancies.into_iter();
    for (entry, predecessor) in new.iter().zip(predecessors(old, new)) {
        let origin = predecessor.and_then(|index| origins.get(&(field, index)).copied());
        let carried = match predecessor.map(|index| (&old[index], taken[index].take())) {
            Some((was, Some(original))) => with_changes(original, was, entry),
            // The format made it up, as it does an identifier from the record's ARK.
            Some((was, None)) if was == entry => continue,
            _ => entry.clone(),
        };
        let home = origin.filter(|(own, _)| *own != field);
        let home = home.or_else(|| Some((field, vacancies.next()?)));
        match home.and_then(|(own, at)| result.entry_mut(own, at)) {
            Some(place) => *place = carried,
            None => result.push(field, carried),
        }
    }
}

/// Pairs the items of two lists, each at most once.
struct Pairing<'a, T> {
    candidates: &'a [T],
    wanting: &'a [T],
    is_taken: Vec<bool>,
    /// For each of `wanting`, an index into `candidates`.
    partners: Vec<Option<usize>>,
}

impl<'a, T> Pairing<'a, T> {
    fn new(candidates: &'a [T], wanting: &'a [T]) -> Self {
        let is_taken = vec![false; candidates.len()];
        Self { candidates, wanting, is_taken, partners: vec![None; wanting.len()] }
    }

    fn free(&self) -> Vec<usize> {
        (0..self.candidates.len()).filter(|&index| !self.is_taken[index]).collect()
    }

    fn unpaired(&self) -> Vec<usize> {
        (0..self.wanting.len()).filter(|&index| self.partners[index].is_none()).collect()
    }

    fn pair(&mut self, wanting: usize, candidate: Option<usize>) {
        if let Some(candidate) = candidate {
            self.is_taken[candidate] = true;
            self.partners[wanting] = Some(candidate);
        }
    }

    /// Pairs, in order, those that are left and have the same key.
    fn by_key<K: Hash + Eq>(&mut self, key: impl Fn(&'a T) -> K) {
        let mut free = HashMap::<K, VecDeque<usize>>::default();
        for index in self.free() {
            free.entry(key(&self.candidates[index])).or_default().push_back(index);
        }
        for index in self.unpaired() {
            let same = free.get_mut(&key(&self.wanting[index]));
            self.pair(index, same.and_then(VecDeque::pop_front));
        }
    }

    fn by_test(&mut self, fits: impl Fn(&T, &T) -> bool) {
        let free = self.free();
        let unpaired = self.unpaired();
        if free.len() * unpaired.len() > MOST_COMPARISONS {
            return;
        }
        for index in unpaired {
            let fitting = free.iter().copied().find(|&candidate| {
                !self.is_taken[candidate] && fits(&self.candidates[candidate], &self.wanting[index])
            });
            self.pair(index, fitting);
        }
    }
}

/// For each new entry, the old one that it is, or that it was edited from.
fn predecessors(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let mut pairing = Pairing::new(old, new);
    pairing.by_key(|entry| entry);
    pairing.by_key(Entry::text);
    pairing.by_key(Entry::qualifier);
    pairing.partners
}

fn positioned(fields: &Fields) -> Vec<(Position<'_>, &Entry)> {
    let mut positioned = Vec::new();
    for (field, entries) in fields.iter().filter(|(field, _)| *field != meta::FIELD) {
        positioned.extend(entries.iter().enumerate().map(|(at, entry)| ((field, at), entry)));
    }
    positioned
}

/// For each of the copy's entries, the record's that it was made from. A format may move an entry
/// to another field, drop its qualifier, or add to its text.
fn find_origins<'a>(record: &'a Fields, copy: &'a Fields) -> HashMap<Position<'a>, Position<'a>> {
    let originals = positioned(record);
    let copies = positioned(copy);
    let mut pairing = Pairing::new(&originals, &copies);
    pairing.by_key(|((field, _), entry)| (field, entry));
    pairing.by_key(|((field, _), entry)| (field, entry.text()));
    pairing.by_key(|(_, entry)| entry.text());
    pairing.by_test(|((field, _), original), ((own, _), copy)| {
        field == own && overlap(original.text(), copy.text())
    });
    pairing.by_key(|((field, _), entry)| (field, entry.qualifier()));
    let pairs = copies.iter().zip(pairing.partners);
    pairs.filter_map(|((position, _), origin)| Some((*position, originals[origin?].0))).collect()
}

fn overlap(one: &str, other: &str) -> bool {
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
    let has_parts = |entry: &Entry| matches!(entry.content, Content::Parts(_));
    if has_parts(&original) == has_parts(old) && has_parts(old) == has_parts(new) {
        for (part, _) in old.content.texts().chain(new.content.texts()) {
            if old.content.get(part) != new.content.get(part) {
                original.content.set(part, new.content.get(part).unwrap_or_default());
            }
        }
    } else if old.text() != new.text() {
        let main = original.content.texts().find(|(_, text)| *text == original.text());
        let main = main.and_then(|(part, _)| part).map(str::to_owned);
        original.content.set(main.as_deref(), new.text());
    }
    original
}
