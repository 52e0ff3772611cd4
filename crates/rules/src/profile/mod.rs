//! A profile: the fields of a metadata schema, as data.
//!
//! The form, the rules, search and every export read a [`Profile`]; none of them names a field.

mod field;
mod file;
mod mapping;
mod meaning;
mod selector;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;

pub use field::{Condition, Field, Kind, Obligation, Part, Slot, Spec};
pub use file::Mistake;
pub use mapping::{Direction, Mapping, Scheme};
pub use meaning::Meaning;
pub use selector::Selector;

use crate::date::{SearchSpan, search_span};
use crate::rule::Rule;
use crate::{Content, Entry, Fields, Severity, Vocabularies};

/// What the form stores when a cataloger marks a field as not applying to the item.
pub const NOT_APPLICABLE: &str = "Not applicable";

#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    pub label: String,
    pub description: String,
    pub fields: Vec<Field>,
    /// The rules that are turned on, in the order of [`crate::rule::ALL`].
    pub rules: Vec<(&'static Rule, Severity)>,
    pub completeness: Vec<(Selector, u32)>,
    /// From lowest to highest. Each includes the needs of those before it.
    pub levels: Vec<Level>,
    /// The TOML that this was read from.
    pub source: String,
    mappings: BTreeMap<Scheme, Vec<Mapping>>,
    positions: foldhash::HashMap<String, usize>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Level {
    pub name: String,
    pub label: String,
    pub needs: Vec<Need>,
}

/// Met when any one of the fields has a value.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Need {
    pub any: Vec<Selector>,
    pub label: Option<String>,
}

/// One piece of text in a record, with what the profile says about it.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    pub field: &'a Field,
    pub index: usize,
    pub entry: &'a Entry,
    pub part: Option<&'a str>,
    pub text: &'a str,
    pub spec: &'a Spec,
}

impl<'a> Value<'a> {
    pub fn is(&self, meaning: Meaning) -> bool {
        self.spec.means(meaning)
    }

    /// The part of the same entry that has this meaning, whether or not it is filled.
    pub fn sibling(&self, meaning: Meaning) -> Option<(&'a Part, Option<&'a str>)> {
        let part = self.field.parts.iter().find(|part| part.spec.means(meaning))?;
        Some((part, self.entry.content.get(Some(&part.name))))
    }

    /// The text as people read it: a term's label in place of its code.
    pub fn label(&self, vocabularies: &'a Vocabularies) -> &'a str {
        vocabularies.label(self.spec.vocabulary.as_deref(), self.text)
    }
}

impl Profile {
    /// The profiles built into this release. The first is the default.
    pub fn shipped() -> &'static [Arc<Self>] {
        static SHIPPED: LazyLock<[Arc<Profile>; 3]> = LazyLock::new(|| {
            [
                include_str!("../../../../profiles/untl.toml"),
                include_str!("../../../../profiles/tamu.toml"),
                include_str!("../../../../profiles/hrc.toml"),
            ]
            .map(|source| match Profile::parse(source, Vocabularies::shipped()) {
                Ok(profile) => Arc::new(profile),
                Err(mistakes) => panic!("a shipped profile has mistakes: {mistakes:?}"),
            })
        });
        &*SHIPPED
    }

    pub fn shipped_named(name: &str) -> Option<&'static Arc<Self>> {
        Self::shipped().iter().find(|profile| profile.name == name)
    }

    pub fn untl() -> &'static Arc<Self> {
        &Self::shipped()[0]
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.positions.get(name).map(|&at| &self.fields[at])
    }

    /// A field's label, or its name when the profile does not know it.
    pub fn label<'a>(&'a self, field: &'a str) -> &'a str {
        self.field(field).map_or(field, |field| &field.label)
    }

    pub fn mappings(&self, scheme: Scheme) -> &[Mapping] {
        self.mappings.get(&scheme).map_or(&[], Vec::as_slice)
    }

    /// Every value in the fields that this profile knows, "not applicable" marks aside.
    pub fn values<'a>(&'a self, fields: &'a Fields) -> impl Iterator<Item = Value<'a>> {
        let known = fields.iter().filter_map(|(name, entries)| Some((self.field(name)?, entries)));
        known.flat_map(|(field, entries)| field.values(entries))
    }

    /// The values that have a meaning, such as every place name.
    pub fn meaning<'a>(
        &'a self,
        meaning: Meaning,
        fields: &'a Fields,
    ) -> impl Iterator<Item = Value<'a>> {
        let candidates = self.fields.iter().filter(move |field| field.may_mean(meaning));
        let values = candidates.flat_map(|field| field.values(fields.get(&field.name)));
        values.filter(move |value| value.is(meaning))
    }

    pub fn first<'a>(&'a self, meaning: Meaning, fields: &'a Fields) -> Option<&'a str> {
        self.meaning(meaning, fields).next().map(|value| value.text)
    }

    /// Where a new value with this meaning goes.
    pub fn place_for(&self, meaning: Meaning) -> Option<Selector> {
        self.fields.iter().find_map(|field| {
            let whole = field.slot.spec.means(meaning).then(|| field.default_qualifier.clone());
            let mut slots = field.by_qualifier.iter();
            let one = || {
                slots.find(|(_, slot)| slot.spec.means(meaning)).map(|(code, _)| Some(code.clone()))
            };
            Some(Selector { field: field.name.clone(), qualifier: whole.or_else(one)? })
        })
    }

    pub fn title<'a>(&'a self, fields: &'a Fields) -> Option<&'a str> {
        self.first(Meaning::MainTitle, fields).or_else(|| self.first(Meaning::Title, fields))
    }

    /// Puts a record into the form in which it is checked and stored. No text is lost.
    pub fn arrange(&self, fields: &mut Fields) {
        fields.tidy();
        for (name, entries) in fields.iter_mut() {
            let Some(first_part) = self.field(name).and_then(|field| field.parts.first()) else {
                continue;
            };
            for entry in entries {
                if let Content::Text(text) = &mut entry.content {
                    let text = std::mem::take(text);
                    entry.content.set(Some(&first_part.name), text);
                }
            }
        }
        self.sort(fields);
    }

    /// Puts fields in the profile's order, with unknown ones last.
    pub fn sort(&self, fields: &mut Fields) {
        fields.sort_by_rank(|name| self.positions.get(name).copied().unwrap_or(usize::MAX));
    }

    /// Fills derived fields that are empty, or that still hold what `previous` gave them.
    pub fn derive(&self, previous: Option<&Fields>, fields: &mut Fields) {
        for field in &self.fields {
            let Some(source) = &field.derived_from else { continue };
            let derived = |record: &Fields| -> Vec<Entry> {
                let spans = record.get(source).iter().filter_map(|entry| search_span(entry.text()));
                let known = spans.filter_map(|span| match span {
                    SearchSpan::Known(span) => Some(Entry::new(None, span)),
                    _ => None,
                });
                known.collect()
            };
            let current = fields.get(&field.name);
            if current.is_empty() || previous.is_some_and(|previous| derived(previous) == current) {
                let entries = derived(fields);
                fields.set(&field.name, entries);
                self.sort(fields);
            }
        }
    }

    /// The record as the public may see it.
    pub fn public(&self, fields: &Fields) -> Fields {
        let mut public = fields.clone();
        public.retain(|name, entry| {
            let is_public =
                |field: &Field| field.slot(entry.qualifier()).public && !field.is_waived_by(entry);
            self.field(name).is_some_and(is_public)
        });
        for (name, entries) in public.iter_mut() {
            let Some(field) = self.field(name) else { continue };
            for entry in entries {
                if let Content::Parts(parts) = &mut entry.content {
                    parts.retain(|part, _| field.part(part).is_some());
                }
            }
        }
        public.tidy();
        public
    }

    /// What a new record starts with: the profile's set texts.
    pub fn starting_fields(&self) -> Fields {
        let mut fields = Fields::default();
        for field in &self.fields {
            if let Some(text) = &field.default {
                fields.push(&field.name, Entry::new(field.default_qualifier.as_deref(), text));
            }
        }
        fields
    }

    /// Each vocabulary that a record draws on, with the code or text that it has there.
    pub fn term_uses<'a>(&'a self, fields: &'a Fields) -> impl Iterator<Item = (&'a str, &'a str)> {
        let qualifiers = fields.entries().filter_map(|(name, entry)| {
            Some((self.field(name)?.qualifiers.as_deref()?, entry.qualifier()?))
        });
        qualifiers
            .chain(self.values(fields).filter_map(|value| Some((value.spec.source()?, value.text))))
    }
}
