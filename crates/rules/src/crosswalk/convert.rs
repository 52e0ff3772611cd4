//! From one profile to another.

use super::Crosswalk;
use super::incoming::{IncomingValue, dc_closeness};
use crate::profile::Scheme;
use crate::{Entry, Field, Fields, Meaning, Profile, Value, Vocabularies, meta};

/// What Dublin Core cannot say, but two profiles may both have a place for.
const BEYOND_DUBLIN_CORE: [Meaning; 5] = [
    Meaning::StaffNote,
    Meaning::ItemUrl,
    Meaning::ThumbnailUrl,
    Meaning::DigitizedDate,
    Meaning::EmbargoDate,
];

/// Moves a record to another profile through both profiles' Dublin Core mappings.
///
/// A value with no place in `to` stays in a field named for where it came from, and is flagged.
pub fn convert(
    fields: &Fields,
    from: &Profile,
    to: &Profile,
    vocabularies: &Vocabularies,
) -> Fields {
    if from.name == to.name {
        return fields.clone();
    }
    let mut conversion = Conversion {
        from: Crosswalk {
            profile: from,
            vocabularies,
            scheme: Scheme::Dc,
        },
        to: Crosswalk {
            profile: to,
            vocabularies,
            scheme: Scheme::Dc,
        },
        converted: Fields::default(),
    };
    for (name, entry) in fields.entries() {
        conversion.add(name, entry);
    }
    let mut converted = conversion.converted;
    to.arrange(&mut converted);
    converted
}

struct Conversion<'a> {
    from: Crosswalk<'a>,
    to: Crosswalk<'a>,
    converted: Fields,
}

impl Conversion<'_> {
    fn add(&mut self, name: &str, entry: &Entry) {
        let Some(field) = self.from.profile.field(name) else {
            self.converted.push(name, entry.clone());
            return;
        };
        match counterpart(field, entry, self.to.profile) {
            Some(other) => self.converted.push(&other.name, entry.clone()),
            None => self.add_by_mappings(field, entry),
        }
    }

    fn add_by_mappings(&mut self, field: &Field, entry: &Entry) {
        let spec = &field.slot(entry.qualifier()).spec;
        let meaning = BEYOND_DUBLIN_CORE
            .into_iter()
            .find(|&meaning| spec.means(meaning));
        if let Some(place) = meaning.and_then(|meaning| self.to.profile.place_for(meaning)) {
            let moved = Entry {
                qualifier: place.qualifier,
                ..entry.clone()
            };
            self.converted.push(&place.field, moved);
            return;
        }
        let mut rest = entry.clone();
        // What is private here must not land in a field that is public there.
        if field.slot(entry.qualifier()).public {
            for value in field.values(std::slice::from_ref(entry)) {
                if self.place(&value) {
                    rest.content.set(value.part, "");
                }
            }
        }
        rest.tidy();
        if !rest.content.is_empty() {
            self.keep_aside(field, rest);
        }
    }

    /// Returns whether both profiles have a mapping for the value.
    fn place(&mut self, value: &Value) -> bool {
        let Some(mapping) = self.from.way_out(value) else {
            return false;
        };
        let vocabularies = self.from.vocabularies;
        let qualifiers = match value.entry.qualifier() {
            Some(code) => vec![
                code,
                vocabularies.label(value.field.qualifiers.as_deref(), code),
            ],
            None => Vec::new(),
        };
        let incoming = IncomingValue {
            text: value.label(vocabularies),
            lang: value.entry.lang.as_deref(),
            qualifiers,
            ..IncomingValue::default()
        };
        self.to.place(&mut self.converted, &incoming, |target| {
            dc_closeness(target, &mapping.targets[0])
        })
    }

    /// Keeps an entry in a field that the new profile does not know.
    fn keep_aside(&mut self, field: &Field, entry: Entry) {
        // Under its own name it could pass for an entry of a field that means something else.
        if self.to.profile.field(&field.name).is_some() {
            let name = format!("{}:{}", self.from.profile.name, field.name);
            self.converted.push(&name, entry);
        } else {
            self.converted.push(&field.name, entry);
        }
    }
}

/// The field of `to` that takes the entry as it is: the same field, or its collections.
fn counterpart<'a>(field: &Field, entry: &Entry, to: &'a Profile) -> Option<&'a Field> {
    let spec = &field.slot(entry.qualifier()).spec;
    let by_meaning = if spec.means(Meaning::Collection) {
        to.place_for(Meaning::Collection)
    } else if spec.means(Meaning::Institution) {
        to.place_for(Meaning::Institution)
    } else {
        None
    };
    let other = match by_meaning {
        Some(selector) => to.field(&selector.field)?,
        None => to.field(&field.name)?,
    };
    if field.name == meta::FIELD || are_alike(field, other, entry.qualifier()) {
        Some(other)
    } else {
        None
    }
}

/// Whether an entry with this qualifier says the same, to the same people, in both fields.
fn are_alike(one: &Field, other: &Field, qualifier: Option<&str>) -> bool {
    let parts = one.parts.iter().map(|part| &part.name);
    let other_parts = other.parts.iter().map(|part| &part.name);
    one.qualifiers == other.qualifiers
        && one.slot(qualifier).spec.vocabulary == other.slot(qualifier).spec.vocabulary
        && one.slot(qualifier).public == other.slot(qualifier).public
        && parts.eq(other_parts)
}
