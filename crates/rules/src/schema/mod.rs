//! What a profile says about its fields.
//!
//! Rules read this much of a profile and no more, so that a profile can in turn list its rules.

mod check;
mod field;
mod level;
mod meaning;
mod pattern;
mod selector;
mod spec;
mod value;

use foldhash::HashMap;

pub(crate) use check::{Check, Circumstance, Demand, Place};
pub use field::{Condition, Field, NOT_APPLICABLE, Obligation, Part, Slot};
pub use level::{Level, Need};
pub use meaning::Meaning;
pub(crate) use meaning::Meanings;
pub(crate) use pattern::Pattern;
pub use selector::Selector;
pub use spec::{Kind, Spec};
pub use value::Value;

use crate::Fields;

/// A profile without its rules and its mappings.
#[derive(Clone, Copy)]
pub(crate) struct Schema<'a> {
    pub label: &'a str,
    pub fields: &'a [Field],
    pub levels: &'a [Level],
    pub checks: &'a [Check],
    /// Each field's index in `fields`, by its name.
    pub positions: &'a HashMap<String, usize>,
}

impl<'a> Schema<'a> {
    pub(crate) fn field(self, name: &str) -> Option<&'a Field> {
        let position = *self.positions.get(name)?;
        Some(&self.fields[position])
    }

    /// In the record's order. Unknown fields and "not applicable" marks are passed over.
    pub(crate) fn values(self, record: &'a Fields) -> impl Iterator<Item = Value<'a>> {
        record
            .iter()
            .filter_map(move |(name, entries)| Some(self.field(name)?.values(entries)))
            .flatten()
    }

    /// The first field, or qualifier of one, that has this meaning.
    pub(crate) fn place_for(self, meaning: Meaning) -> Option<Selector> {
        self.fields
            .iter()
            .find_map(|field| field.place_for(meaning))
    }
}
