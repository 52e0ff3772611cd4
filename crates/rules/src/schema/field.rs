//! One field of a profile.

use indexmap::IndexMap;
use serde::Deserialize;

use super::meaning::Meaning;
use super::selector::Selector;
use super::spec::Spec;
use crate::{Entry, Fields, meta};

/// What the form stores when a cataloger marks a field as not applying to the item.
pub const NOT_APPLICABLE: &str = "Not applicable";

/// How strongly a profile asks for a field. `required_when` and `required_unless` override it.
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

/// What holds for a field's entries with one qualifier, or with any other.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    pub spec: Spec,
    /// How many entries a complete record has.
    pub required: usize,
    /// Whether two entries may have the same qualifier.
    pub repeatable: bool,
    pub public: bool,
}

/// One named text of an entry that has several, such as a creator's name or type.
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
    /// One matching entry is enough. A field with no entries never matches.
    pub fn holds(&self, fields: &Fields) -> bool {
        fields
            .get(&self.field)
            .iter()
            .any(|entry| self.lists(entry.text()))
    }

    fn lists(&self, text: &str) -> bool {
        self.has
            .iter()
            .any(|listed| listed.eq_ignore_ascii_case(text))
    }
}

/// A field as its profile describes it. A record's entries are in [`Fields`], under `name`.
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
    /// What holds for an entry whose qualifier is not in `by_qualifier`.
    pub slot: Slot,
    pub by_qualifier: IndexMap<String, Slot, foldhash::fast::RandomState>,
}

impl Field {
    /// The field's general slot, unless this qualifier has one of its own.
    pub fn slot(&self, qualifier: Option<&str>) -> &Slot {
        qualifier
            .and_then(|code| self.by_qualifier.get(code))
            .unwrap_or(&self.slot)
    }

    /// `None` for a part that a record may have but the profile does not know.
    pub fn part(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.name == name)
    }

    /// What goes in an entry with this qualifier, or in one of its parts. `None` for a part that
    /// the field does not have.
    pub fn spec(&self, qualifier: Option<&str>, part: Option<&str>) -> Option<&Spec> {
        match part {
            Some(part) => self.part(part).map(|part| &part.spec),
            None => Some(&self.slot(qualifier).spec),
        }
    }

    /// The field's own, then each qualifier's, then each part's.
    pub fn specs(&self) -> impl Iterator<Item = &Spec> {
        let slots = std::iter::once(&self.slot).chain(self.by_qualifier.values());
        slots
            .map(|slot| &slot.spec)
            .chain(self.parts.iter().map(|part| &part.spec))
    }

    pub(crate) fn may_mean(&self, meaning: Meaning) -> bool {
        self.specs().any(|spec| spec.means(meaning))
    }

    pub(crate) fn part_meaning(&self, meaning: Meaning) -> Option<&Part> {
        self.parts.iter().find(|part| part.spec.means(meaning))
    }

    /// The part that plain text goes in, and that stands for the entry. `None` without parts.
    pub(crate) fn first_part(&self) -> Option<&str> {
        self.parts.first().map(|part| part.name.as_str())
    }

    /// Where in this field a new value with this meaning goes.
    pub(super) fn place_for(&self, meaning: Meaning) -> Option<Selector> {
        let qualifier = if self.slot.spec.means(meaning) {
            self.default_qualifier.clone()
        } else {
            let (code, _) = self
                .by_qualifier
                .iter()
                .find(|(_, slot)| slot.spec.means(meaning))?;
            Some(code.clone())
        };
        Some(Selector {
            field: self.name.clone(),
            qualifier,
        })
    }

    /// Whether its qualifiers are labels that stand in place of its own, as "Duration" for "Extent".
    pub fn has_labels(&self) -> bool {
        self.slot.spec.is_relabelled
    }

    pub(crate) fn needs_qualifier(&self) -> bool {
        self.qualifiers.is_some() && !self.qualifier_optional
    }

    /// True also when only one of its qualifiers is required. Conditions are not looked at.
    pub fn is_required(&self) -> bool {
        self.obligation == Obligation::Mandatory
    }

    /// Whether the system writes this field, and the form only shows it.
    pub fn is_automatic(&self) -> bool {
        self.name == meta::FIELD
    }

    /// Whether the entry marks this field as not applying to the item.
    pub fn is_waived_by(&self, entry: &Entry) -> bool {
        if self.obligation != Obligation::IfApplicable {
            return false;
        }
        let text = entry.text().trim_matches(['[', ']']);
        text.eq_ignore_ascii_case(NOT_APPLICABLE) || text.eq_ignore_ascii_case("n/a")
    }

    /// An entry's texts with the profile's parts first, in the profile's order.
    pub fn texts_in_order<'a>(&self, entry: &'a Entry) -> Vec<(Option<&'a str>, &'a str)> {
        let mut texts: Vec<_> = entry.content.texts().collect();
        texts.sort_by_key(|&(part, _)| self.position_of(part).unwrap_or(usize::MAX));
        texts
    }

    fn position_of(&self, part: Option<&str>) -> Option<usize> {
        let name = part?;
        self.parts.iter().position(|part| part.name == name)
    }
}
