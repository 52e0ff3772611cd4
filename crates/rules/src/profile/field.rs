//! One field of a profile.

use indexmap::IndexMap;
use serde::Deserialize;

use super::meaning::Meanings;
use super::{Meaning, NOT_APPLICABLE, Value};
use crate::{Entry, Fields, vocabulary};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// One line.
    #[default]
    Text,
    LongText,
    Date,
    /// A code from a vocabulary.
    Term,
    /// A code from a vocabulary so short that the form shows every term.
    Choice,
    Point,
    Box,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Obligation {
    Mandatory,
    /// Prompted for, until it is filled or marked as not applicable.
    IfApplicable,
    Recommended,
    #[default]
    Optional,
}

/// What kind of value goes in a place.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub kind: Kind,
    pub vocabulary: Option<String>,
    /// Values in use are offered from this pool, which several places may share.
    pub suggest: Option<String>,
    /// Shown in the empty control.
    pub example: Option<String>,
    /// A code in another letter case is no fault.
    pub any_case: bool,
    pub(super) meanings: Meanings,
}

impl Spec {
    /// A code from this vocabulary, or without one any text.
    pub fn of_terms(vocabulary: Option<String>) -> Self {
        Self { vocabulary, ..Self::default() }
    }
    pub fn means(&self, meaning: Meaning) -> bool {
        self.meanings.contains(meaning)
    }

    pub fn is_name(&self) -> bool {
        [Meaning::Agent, Meaning::Publisher, Meaning::NamedPerson]
            .iter()
            .any(|&name| self.means(name))
    }

    /// The vocabulary that has a say here: the place's own, or for a name the authority file.
    pub fn source(&self) -> Option<&str> {
        self.vocabulary.as_deref().or(self.is_name().then_some(vocabulary::NAMES))
    }
}

/// What holds for a field's entries with one qualifier, or with any other.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    pub spec: Spec,
    /// How many entries a complete record has.
    pub required: usize,
    pub repeatable: bool,
    pub public: bool,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    pub label: String,
    pub required: bool,
    pub spec: Spec,
}

/// Holds when a field has one of some values, in any letter case.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    pub field: String,
    pub has: Vec<String>,
}

impl Condition {
    pub fn holds(&self, fields: &Fields) -> bool {
        let is_listed =
            |entry: &Entry| self.has.iter().any(|text| text.eq_ignore_ascii_case(entry.text()));
        fields.get(&self.field).iter().any(is_listed)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Field {
    pub name: String,
    pub label: String,
    pub help: String,
    /// Other spreadsheet headings for the field.
    pub aliases: Vec<String>,
    pub obligation: Obligation,
    pub required_when: Option<Condition>,
    pub required_unless: Option<Condition>,
    /// Whether the field may have several entries at all.
    pub repeatable: bool,
    pub searchable: bool,
    /// Kept apart from the description, in a folded section with this heading.
    pub section: Option<String>,
    /// The vocabulary of qualifiers, if the field has them.
    pub qualifiers: Option<String>,
    pub qualifier_label: String,
    pub qualifier_optional: bool,
    pub default_qualifier: Option<String>,
    /// The text that a new record starts with.
    pub default: Option<String>,
    /// The date field whose searchable years this one holds.
    pub derived_from: Option<String>,
    pub parts: Vec<Part>,
    /// An entry needs at least one of these parts.
    pub needs_one_of: Vec<String>,
    pub slot: Slot,
    pub by_qualifier: IndexMap<String, Slot, foldhash::fast::RandomState>,
}

impl Field {
    pub fn slot(&self, qualifier: Option<&str>) -> &Slot {
        qualifier.and_then(|code| self.by_qualifier.get(code)).unwrap_or(&self.slot)
    }

    pub fn part(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.name == name)
    }

    /// What goes in an entry with this qualifier, or in one of its parts.
    pub fn spec(&self, qualifier: Option<&str>, part: Option<&str>) -> Option<&Spec> {
        match part {
            Some(part) => self.part(part).map(|part| &part.spec),
            None => Some(&self.slot(qualifier).spec),
        }
    }

    pub fn specs(&self) -> impl Iterator<Item = &Spec> {
        let slots = std::iter::once(&self.slot).chain(self.by_qualifier.values());
        slots.map(|slot| &slot.spec).chain(self.parts.iter().map(|part| &part.spec))
    }

    pub(super) fn may_mean(&self, meaning: Meaning) -> bool {
        self.specs().any(|spec| spec.means(meaning))
    }

    pub fn is_required(&self) -> bool {
        self.obligation == Obligation::Mandatory
    }

    /// Whether the system writes this field, and the form only shows it.
    pub fn is_automatic(&self) -> bool {
        self.name == crate::meta::FIELD
    }

    /// Whether the entry marks this field as not applying to the item.
    pub fn is_waived_by(&self, entry: &Entry) -> bool {
        let says = |mark: &str| entry.text().trim_matches(['[', ']']).eq_ignore_ascii_case(mark);
        self.obligation == Obligation::IfApplicable && (says(NOT_APPLICABLE) || says("n/a"))
    }

    pub fn values<'a>(&'a self, entries: &'a [Entry]) -> impl Iterator<Item = Value<'a>> {
        let real = entries.iter().enumerate().filter(|(_, entry)| !self.is_waived_by(entry));
        real.flat_map(move |(index, entry)| {
            entry.content.texts().filter_map(move |(part, text)| {
                let spec = self.spec(entry.qualifier(), part)?;
                Some(Value { field: self, index, entry, part, text, spec })
            })
        })
    }

    /// An entry's texts with the profile's parts first, in the profile's order.
    pub fn texts_in_order<'a>(&self, entry: &'a Entry) -> Vec<(Option<&'a str>, &'a str)> {
        let mut texts: Vec<_> = entry.content.texts().collect();
        let rank = |name| self.parts.iter().position(|part| Some(part.name.as_str()) == name);
        texts.sort_by_key(|&(name, _)| rank(name).unwrap_or(usize::MAX));
        texts
    }
}
