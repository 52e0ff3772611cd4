//! Which pieces of a record's original nobody has edited, and what else the record now says.
//!
//! The original is read again with the record's profile. A piece can go back as it came if the
//! record still has every entry that the piece gives. So a piece that gives a private entry is
//! withheld from the public, whose fields lack that entry.

use std::collections::{BTreeMap, HashMap};

use catchword_rules::{Entry, Fields, Profile, Vocabularies, meta};

use crate::piece_entries::{GivenEntries, NamedEntry, PieceEntries, PieceSource};

/// How a record differs from its original.
pub(crate) struct Edits {
    /// For each piece, whether it goes back as it came.
    pub is_unedited: Vec<bool>,
    /// For each piece, the one that now stands in its place. It differs where entries were moved.
    pub order: Vec<usize>,
    /// The entries that no unedited piece accounts for.
    pub rest: Fields,
    /// By field and index in `rest`, the edited piece that an entry takes the place of.
    replaced: HashMap<(String, usize), usize>,
}

impl Edits {
    pub(crate) fn between(
        source: &dyn PieceSource,
        fields: &Fields,
        profile: &Profile,
        vocabularies: &Vocabularies,
    ) -> Self {
        let whole = source.read_whole();
        let given: Vec<NamedEntry> = whole
            .entries()
            .filter(|(name, _)| *name != meta::FIELD)
            .collect();
        let current: Vec<NamedEntry> = fields.entries().collect();
        let positions = positions_among(&given, &current);
        let mut edits = Self {
            is_unedited: vec![true; source.piece_count()],
            order: (0..source.piece_count()).collect(),
            rest: Fields::default(),
            replaced: HashMap::new(),
        };
        let moved_fields = moved_fields(&given, &positions);
        if moved_fields.is_empty() && positions.iter().all(Option::is_some) {
            edits.rest = all_but(&current, positions.iter().flatten().copied());
        } else {
            let pieces = GivenEntries::new(&given, profile, vocabularies).by_piece(source);
            let mut accounted_for = Vec::new();
            for (piece, is_unedited) in pieces.iter().zip(&mut edits.is_unedited) {
                *is_unedited = piece.needed().all(|index| positions[index].is_some());
                if *is_unedited {
                    accounted_for.extend(piece.said().filter_map(|index| positions[index]));
                }
            }
            edits.rest = all_but(&current, accounted_for.into_iter());
            edits.find_replacements(&pieces, &given);
            for field in moved_fields {
                edits.reorder(field, source, &pieces, &given, &positions);
            }
        }
        edits.drop_derived(&whole, profile);
        edits
    }

    /// The edited piece whose place the entry at this index of `rest` takes.
    pub(crate) fn piece_replaced_by(&self, field: &str, index: usize) -> Option<usize> {
        self.replaced.get(&(field.to_owned(), index)).copied()
    }

    /// An entry takes the place of an equal one, or else of the first of its kind that is gone.
    fn find_replacements(&mut self, pieces: &[PieceEntries], given: &[NamedEntry]) {
        let mut vacancies: Vec<(usize, NamedEntry)> = Vec::new();
        for (number, piece) in pieces.iter().enumerate() {
            if !self.is_unedited[number] {
                vacancies.extend(piece.own.iter().map(|&index| (number, given[index])));
            }
        }
        for is_match in [Entry::eq, has_same_qualifier] {
            for (field, entries) in self.rest.iter() {
                for (index, entry) in entries.iter().enumerate() {
                    let key = (field.to_owned(), index);
                    let found = vacancies
                        .iter()
                        .position(|(_, (name, old))| *name == field && is_match(old, entry));
                    if let Some(found) = found
                        && !self.replaced.contains_key(&key)
                    {
                        self.replaced.insert(key, vacancies.remove(found).0);
                    }
                }
            }
        }
    }

    /// Lets the unedited pieces of one field trade places, as their entries did.
    fn reorder(
        &mut self,
        field: &str,
        source: &dyn PieceSource,
        pieces: &[PieceEntries],
        given: &[NamedEntry],
        positions: &[Option<usize>],
    ) {
        let mut by_parent: BTreeMap<Option<usize>, Vec<(Option<usize>, usize)>> = BTreeMap::new();
        for (number, piece) in pieces.iter().enumerate() {
            if let Some(&first) = piece.own.first()
                && given[first].0 == field
                && self.is_unedited[number]
            {
                let siblings = by_parent.entry(source.parent(number)).or_default();
                siblings.push((positions[first], number));
            }
        }
        for siblings in by_parent.into_values() {
            let mut sorted = siblings.clone();
            sorted.sort_unstable();
            for ((_, place), (_, number)) in siblings.into_iter().zip(sorted) {
                self.order[place] = number;
            }
        }
    }

    /// What a save works out from unedited values, such as searchable years, is no edit.
    fn drop_derived(&mut self, whole: &Fields, profile: &Profile) {
        for field in &profile.fields {
            if field.derived_from.is_none() || self.rest.get(&field.name).is_empty() {
                continue;
            }
            let mut derived = whole.clone();
            profile.derive(None, &mut derived);
            if derived.get(&field.name) == self.rest.get(&field.name) {
                self.rest.take(&field.name);
            }
        }
    }
}

fn has_same_qualifier(one: &Entry, other: &Entry) -> bool {
    one.qualifier == other.qualifier
}

/// Where each given entry is among the current ones. Of two that are equal, each needs its own.
fn positions_among<'a>(given: &[NamedEntry<'a>], current: &[NamedEntry<'a>]) -> Vec<Option<usize>> {
    let mut free: HashMap<NamedEntry, Vec<usize>> = HashMap::with_capacity(current.len());
    for (position, &entry) in current.iter().enumerate().rev() {
        free.entry(entry).or_default().push(position);
    }
    given
        .iter()
        .map(|entry| free.get_mut(entry)?.pop())
        .collect()
}

/// The fields whose entries are no longer in the order in which they were given.
fn moved_fields<'a>(given: &[NamedEntry<'a>], positions: &[Option<usize>]) -> Vec<&'a str> {
    let mut moved = Vec::new();
    let mut previous = None;
    for (&(field, _), position) in given.iter().zip(positions) {
        let Some(position) = *position else {
            continue;
        };
        if previous.is_some_and(|(name, before)| name == field && before > position) {
            moved.push(field);
        }
        previous = Some((field, position));
    }
    moved.dedup();
    moved
}

fn all_but(current: &[NamedEntry], positions: impl Iterator<Item = usize>) -> Fields {
    let mut is_taken = vec![false; current.len()];
    for position in positions {
        is_taken[position] = true;
    }
    let mut rest = Fields::default();
    for (&(name, entry), is_taken) in current.iter().zip(is_taken) {
        if !is_taken {
            rest.push(name, entry.clone());
        }
    }
    rest
}
