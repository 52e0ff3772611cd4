//! Which of a record's entries each portion of its original MARC fields gave.

use std::collections::{HashMap, VecDeque};

use catchword_rules::profile::Kind;
use catchword_rules::{Entry, Fields, Meaning, Profile};

use super::read::FieldValues;
use super::record::{DataField, Subfield};

/// An entry with the name of its field.
pub(super) type NamedEntry<'a> = (&'a str, &'a Entry);

/// The subfields of a field that stay or go together.
#[derive(PartialEq)]
pub(super) enum Extent {
    /// All that are in no other portion.
    Main,
    /// The `$c` of an imprint.
    Date,
    /// One that is a note or an unknown field of its own.
    Aside(Subfield),
}

/// Some subfields of one field, with the entries that they gave.
pub(super) struct Portion {
    /// Its field's position among the data fields.
    pub field: usize,
    pub extent: Extent,
    /// Positions among the entries that the whole original gives.
    pub entries: Vec<usize>,
    /// False if one of its values was not found among those, so that an edit could go unnoticed.
    pub is_traced: bool,
}

/// A value as its field gives it by itself, on its way to being found in the whole record.
struct Sought {
    portion: usize,
    name: String,
    entry: Entry,
}

/// The portions of all fields, in their order. `whole` is what the fields give together.
pub(super) fn trace(
    fields: &[DataField],
    values: Vec<FieldValues>,
    whole: &[NamedEntry],
    profile: &Profile,
) -> Vec<Portion> {
    let mut portions = Vec::new();
    let mut sought = Vec::new();
    for (index, values) in values.into_iter().enumerate() {
        for (extent, mut given) in divide(&fields[index], values, profile) {
            profile.arrange(&mut given);
            for (name, entry) in given.entries() {
                sought.push(Sought {
                    portion: portions.len(),
                    name: name.to_owned(),
                    entry: entry.clone(),
                });
            }
            portions.push(Portion {
                field: index,
                extent,
                entries: Vec::new(),
                is_traced: true,
            });
        }
    }

    let mut twins = positions(whole.iter().copied());
    let mut is_claimed = vec![false; whole.len()];
    let mut changed = Vec::new();
    for value in &sought {
        let twin = twins.get_mut(&(value.name.as_str(), &value.entry));
        match twin.and_then(VecDeque::pop_front) {
            Some(position) => {
                is_claimed[position] = true;
                portions[value.portion].entries.push(position);
            }
            None => changed.push(value),
        }
    }
    for value in changed {
        let found = find_changed(value, whole, &mut is_claimed);
        portions[value.portion].is_traced &= !found.is_empty();
        portions[value.portion].entries.extend(found);
    }
    portions
}

/// Where each entry is, in order, since a record may have the same one twice.
pub(super) fn positions<'a>(
    entries: impl Iterator<Item = NamedEntry<'a>>,
) -> HashMap<NamedEntry<'a>, VecDeque<usize>> {
    let mut positions: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (position, entry) in entries.enumerate() {
        positions.entry(entry).or_default().push_back(position);
    }
    positions
}

fn divide(field: &DataField, values: FieldValues, profile: &Profile) -> Vec<(Extent, Fields)> {
    let mut main = values.main;
    let mut date = Fields::default();
    if field.is_imprint() {
        date = main.clone();
        date.retain(|name, entry| is_date(name, entry, profile));
        main.retain(|name, entry| !is_date(name, entry, profile));
    }
    let mut portions = vec![(Extent::Main, main)];
    if !date.is_empty() {
        portions.push((Extent::Date, date));
    }
    for (subfield, given) in values.asides {
        portions.push((Extent::Aside(subfield), given));
    }
    portions
}

fn is_date(name: &str, entry: &Entry, profile: &Profile) -> bool {
    profile.field(name).is_some_and(|field| {
        let spec = &field.slot(entry.qualifier()).spec;
        spec.kind == Kind::Date || spec.means(Meaning::MainDate)
    })
}

/// What became of a value that the rest of its record had a bearing on: it was moved because its
/// place was full, dropped as a repeat, joined to another, or put in other terms.
fn find_changed(value: &Sought, whole: &[NamedEntry], is_claimed: &mut [bool]) -> Vec<usize> {
    let mut moved = (0..whole.len()).filter(|&position| !is_claimed[position]);
    if let Some(position) = moved.find(|&position| has_texts_of(whole[position].1, &value.entry)) {
        is_claimed[position] = true;
        return vec![position];
    }
    let mut neighbours = Vec::new();
    for (position, (name, entry)) in whole.iter().enumerate() {
        if *name != value.name || entry.qualifier != value.entry.qualifier {
            continue;
        }
        if has_texts_of(entry, &value.entry) {
            return vec![position];
        }
        neighbours.push(position);
    }
    neighbours
}

fn has_texts_of(entry: &Entry, other: &Entry) -> bool {
    let mut texts = other.content.texts();
    texts.all(|(part, text)| entry.content.get(part) == Some(text))
}
