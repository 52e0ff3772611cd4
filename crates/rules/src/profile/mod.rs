//! A profile: the fields of a metadata schema, as data.
//!
//! The form, the rules, search and every export read a [`Profile`]; none of them names a field.

mod declared_check;
mod declared_field;
mod declared_mapping;
mod file;
mod mapping;
mod mistake;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

pub(crate) use mapping::Proviso;
pub use mapping::{Direction, Mapping, Scheme};
pub use mistake::Mistake;

use crate::date::{SearchSpan, search_span};
use crate::rule_book::Rule;
use crate::schema::{Check, Schema};
pub use crate::schema::{
    Condition, Field, Kind, Level, Meaning, NOT_APPLICABLE, Need, Obligation, Part, Selector, Slot,
    Spec, Value,
};
use crate::{Content, Entry, Fields, Severity, Vocabularies};

/// The first is the default.
const SHIPPED_SOURCES: [&str; 4] = [
    include_str!("../../../../profiles/untl.toml"),
    include_str!("../../../../profiles/tamu.toml"),
    include_str!("../../../../profiles/hrc.toml"),
    include_str!("../../../../profiles/dc.toml"),
];

/// Made only by [`Profile::parse`], so every field, rule and vocabulary that it names was found.
#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    pub label: String,
    pub description: String,
    pub fields: Vec<Field>,
    /// The rules that are turned on, in the order of [`crate::rule::ALL`].
    pub rules: Vec<(&'static Rule, Severity)>,
    /// What each field weighs in [`crate::completeness::score`].
    pub completeness: Vec<(Selector, u32)>,
    /// From lowest to highest. Each includes the needs of those before it.
    pub levels: Vec<Level>,
    /// The TOML that this was read from.
    pub source: String,
    checks: Vec<Check>,
    mappings: BTreeMap<Scheme, Vec<Mapping>>,
    /// Each with the scheme of its mapping, and that mapping's position there.
    provisos: Vec<(Scheme, usize, Proviso)>,
    positions: foldhash::HashMap<String, usize>,
}

impl Profile {
    /// The profiles built into this release. The first is the default.
    pub fn shipped() -> &'static [Arc<Self>] {
        static SHIPPED: LazyLock<[Arc<Profile>; 4]> =
            LazyLock::new(|| SHIPPED_SOURCES.map(parse_shipped));
        &*SHIPPED
    }

    /// `untl`, `tamu`, `hrc` or `dc`. A site's own profiles are not among these.
    pub fn shipped_named(name: &str) -> Option<&'static Arc<Self>> {
        Self::shipped().iter().find(|profile| profile.name == name)
    }

    /// The default profile, after the University of North Texas Libraries' guidelines.
    pub fn untl() -> &'static Arc<Self> {
        &Self::shipped()[0]
    }

    /// Takes the field's name, not its label. The common fields, such as `meta`, are found too.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.schema().field(name)
    }

    pub(crate) fn schema(&self) -> Schema<'_> {
        Schema {
            label: &self.label,
            fields: &self.fields,
            levels: &self.levels,
            checks: &self.checks,
            positions: &self.positions,
        }
    }

    /// A field's label, or its name when the profile does not know it.
    pub fn label<'a>(&'a self, field: &'a str) -> &'a str {
        self.field(field).map_or(field, |field| &field.label)
    }

    /// In the order written. For a scheme that the profile does not map, they are derived from its
    /// Dublin Core.
    pub fn mappings(&self, scheme: Scheme) -> &[Mapping] {
        self.mappings.get(&scheme).map_or(&[], Vec::as_slice)
    }

    fn add_mapping(&mut self, scheme: Scheme, mapping: Mapping, proviso: Proviso) {
        let mappings = self.mappings.entry(scheme).or_default();
        if !proviso.is_empty() {
            self.provisos.push((scheme, mappings.len(), proviso));
        }
        mappings.push(mapping);
    }

    /// Takes one of this profile's own mappings, and not a copy.
    pub(crate) fn proviso(&self, mapping: &Mapping) -> Option<&Proviso> {
        let (_, _, proviso) = self.provisos.iter().find(|(scheme, position, _)| {
            std::ptr::eq(&self.mappings(*scheme)[*position], mapping)
        })?;
        Some(proviso)
    }

    /// Every value in the fields that this profile knows, "not applicable" marks aside.
    pub fn values<'a>(&'a self, fields: &'a Fields) -> impl Iterator<Item = Value<'a>> {
        self.schema().values(fields)
    }

    /// The values that have a meaning, such as every place name.
    pub fn meaning<'a>(
        &'a self,
        meaning: Meaning,
        fields: &'a Fields,
    ) -> impl Iterator<Item = Value<'a>> {
        let candidates = self
            .fields
            .iter()
            .filter(move |field| field.may_mean(meaning));
        let values = candidates.flat_map(|field| field.values(fields.get(&field.name)));
        values.filter(move |value| value.is(meaning))
    }

    /// The text of the first value with this meaning, in the order of the profile's fields.
    pub fn first<'a>(&'a self, meaning: Meaning, fields: &'a Fields) -> Option<&'a str> {
        self.meaning(meaning, fields).next().map(|value| value.text)
    }

    /// Where a new value with this meaning goes. `None` if the profile has no place for one.
    pub fn place_for(&self, meaning: Meaning) -> Option<Selector> {
        self.schema().place_for(meaning)
    }

    /// The main title, or failing that any title.
    pub fn title<'a>(&'a self, fields: &'a Fields) -> Option<&'a str> {
        self.first(Meaning::MainTitle, fields)
            .or_else(|| self.first(Meaning::Title, fields))
    }

    /// Puts a record into the form in which it is checked and stored. No text is lost.
    pub fn arrange(&self, fields: &mut Fields) {
        fields.tidy();
        for (name, entries) in fields.iter_mut() {
            let Some(first_part) = self.field(name).and_then(Field::first_part) else {
                continue;
            };
            for entry in entries {
                if let Content::Text(text) = &mut entry.content {
                    let text = std::mem::take(text);
                    entry.content.set(Some(first_part), text);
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
            let Some(source) = &field.derived_from else {
                continue;
            };
            let current = fields.get(&field.name);
            let is_overridden = !current.is_empty()
                && previous.is_none_or(|previous| search_dates(previous.get(source)) != current);
            if !is_overridden {
                fields.set(&field.name, search_dates(fields.get(source)));
                self.sort(fields);
            }
        }
    }

    /// The record as the public may see it.
    pub fn public(&self, fields: &Fields) -> Fields {
        let mut public = fields.clone();
        public.retain(|name, entry| self.is_public(name, entry));
        for (name, entries) in public.iter_mut() {
            let Some(field) = self.field(name) else {
                continue;
            };
            for entry in entries {
                if let Content::Parts(parts) = &mut entry.content {
                    parts.retain(|part, _| field.part(part).is_some());
                }
            }
        }
        public.tidy();
        public
    }

    fn is_public(&self, field: &str, entry: &Entry) -> bool {
        let Some(field) = self.field(field) else {
            return false;
        };
        field.slot(entry.qualifier()).public && !field.is_waived_by(entry)
    }

    /// What a new record starts with: the profile's set texts.
    pub fn starting_fields(&self) -> Fields {
        let mut fields = Fields::default();
        for field in &self.fields {
            if let Some(text) = &field.default {
                fields.push(
                    &field.name,
                    Entry::new(field.default_qualifier.as_deref(), text),
                );
            }
        }
        fields
    }

    /// Each vocabulary that a record draws on, with the code or text that it has there.
    pub fn term_uses<'a>(&'a self, fields: &'a Fields) -> impl Iterator<Item = (&'a str, &'a str)> {
        let qualifiers = fields.entries().filter_map(|(name, entry)| {
            Some((self.field(name)?.qualifiers.as_deref()?, entry.qualifier()?))
        });
        let values = self
            .values(fields)
            .filter_map(|value| Some((value.spec.source()?, value.text)));
        qualifiers.chain(values)
    }
}

fn parse_shipped(source: &str) -> Arc<Profile> {
    match Profile::parse(source, Vocabularies::shipped()) {
        Ok(profile) => Arc::new(profile),
        Err(mistakes) => panic!("a shipped profile has mistakes: {mistakes:?}"),
    }
}

/// The searchable years of each written date that has them.
fn search_dates(written: &[Entry]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for date in written {
        if let Some(SearchSpan::Known(span)) = search_span(date.text()) {
            entries.push(Entry::new(None, span));
        }
    }
    entries
}
