//! What a rule looks at.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::NaiveDate;
use foldhash::HashMap;

use crate::neighbours::Neighbours;
use crate::physical::Review;
use crate::place;
use crate::placeholder::has_placeholder;
use crate::schema::{Meanings, Schema};
use crate::{Entry, Field, Fields, Meaning, Value, Vocabularies, Vocabulary};

/// Among a related record's ARKs in [`SiteFacts::related`], says that some of those who can see
/// the record being checked cannot see that one.
pub const RESTRICTED: &str = "restricted";

/// The web address with which a relation ends, as in `Diary, https://example.org/id/4`.
pub fn closing_address(relation: &str) -> Option<&str> {
    let last_word = relation.split_whitespace().next_back()?;
    let is_address = last_word.starts_with("http://") || last_word.starts_with("https://");
    is_address.then_some(last_word)
}

/// What a site knows that a file does not.
#[derive(Clone, Debug, Default)]
pub struct SiteFacts {
    /// The number that this site's ARKs start with.
    pub naan: String,
    /// For each ARK of this site that the record refers to, the ARKs that it refers to in turn.
    /// And for a [`closing_address`] that a record was imported from, that record's ARK.
    pub related: HashMap<String, Vec<String>>,
    /// The terms that are waiting for an administrator, as vocabulary and text.
    pub proposals: Arc<BTreeSet<(String, String)>>,
}

/// One record, with all that is known about it. Every rule gets the same one.
pub(crate) struct Context<'a> {
    pub schema: Schema<'a>,
    pub vocabularies: &'a Vocabularies,
    pub site: Option<&'a SiteFacts>,
    pub today: Option<NaiveDate>,
    /// Only where the record is being compared with others.
    pub neighbours: Option<&'a Neighbours>,
    pub fields: &'a Fields,
    /// Every value that people write, so not meta.
    pub values: Vec<Value<'a>>,
    /// For each meaning, the stretch of `values` that has all those with it. A hundred rules ask.
    stretches: [Stretch; Meanings::ROOM],
    /// The faulty physical descriptions, by position in `values`. Several rules share the work.
    pub physical_reviews: OnceCell<Vec<(usize, Review)>>,
    /// The faulty places, by their index in `values`. Several rules share one reading of them.
    pub(super) place_faults: OnceCell<Vec<(usize, place::Fault)>>,
}

/// Some of a record's values, by their positions.
#[derive(Clone, Copy, Default)]
struct Stretch {
    start: usize,
    end: usize,
}

fn stretches_of(values: &[Value]) -> [Stretch; Meanings::ROOM] {
    let mut stretches = [Stretch::default(); Meanings::ROOM];
    for (position, value) in values.iter().enumerate() {
        for meaning in value.spec.meanings.numbers() {
            let stretch = &mut stretches[meaning];
            if stretch.end == 0 {
                stretch.start = position;
            }
            stretch.end = position + 1;
        }
    }
    stretches
}

/// An entry, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct FieldEntry<'a> {
    pub field: &'a Field,
    pub index: usize,
    pub entry: &'a Entry,
}

impl<'a> From<&Value<'a>> for FieldEntry<'a> {
    fn from(value: &Value<'a>) -> Self {
        Self {
            field: value.field,
            index: value.index,
            entry: value.entry,
        }
    }
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        schema: Schema<'a>,
        vocabularies: &'a Vocabularies,
        site: Option<&'a SiteFacts>,
        today: Option<NaiveDate>,
        fields: &'a Fields,
    ) -> Self {
        let values: Vec<Value> = schema
            .values(fields)
            .filter(|value| !value.field.is_automatic())
            .collect();
        Self {
            schema,
            vocabularies,
            site,
            today,
            neighbours: None,
            fields,
            stretches: stretches_of(&values),
            values,
            physical_reviews: OnceCell::new(),
            place_faults: OnceCell::new(),
        }
    }

    /// The values with a meaning, placeholders too.
    pub(super) fn all(&self, meaning: Meaning) -> impl Iterator<Item = &Value<'a>> {
        let Stretch { start, end } = self.stretches[meaning as usize];
        self.values[start..end]
            .iter()
            .filter(move |value| value.is(meaning))
    }

    pub(super) fn first(&self, meaning: Meaning) -> Option<&Value<'a>> {
        self.all(meaning).next()
    }

    pub(super) fn has(&self, meaning: Meaning) -> bool {
        self.first(meaning).is_some()
    }

    /// The values with a meaning that are no longer placeholders, and so can be judged.
    pub(super) fn written(&self, meaning: Meaning) -> impl Iterator<Item = &Value<'a>> {
        self.all(meaning)
            .filter(|value| !has_placeholder(value.text))
    }

    /// Each field that people fill, whether or not the record has it.
    pub(super) fn editable_fields(&self) -> impl Iterator<Item = &'a Field> {
        self.schema
            .fields
            .iter()
            .filter(|field| !field.is_automatic())
    }

    /// The record's entries in a field, "not applicable" marks too.
    pub(super) fn entries(
        &self,
        field: &'a Field,
    ) -> impl ExactSizeIterator<Item = FieldEntry<'a>> {
        let entries = self.fields.get(&field.name).iter().enumerate();
        entries.map(move |(index, entry)| FieldEntry {
            field,
            index,
            entry,
        })
    }

    pub(super) fn vocabulary(&self, name: Option<&str>) -> Option<&'a Vocabulary> {
        self.vocabularies.get(name?).map(AsRef::as_ref)
    }

    pub(super) fn qualifier_label(&self, field: &Field, code: &'a str) -> &'a str {
        self.vocabularies.label(field.qualifiers.as_deref(), code)
    }

    /// The qualifier that would give a value this meaning without moving it to another field.
    pub(super) fn qualifier_for(&self, meaning: Meaning, value: &Value) -> Option<String> {
        let place = self.schema.place_for(meaning)?;
        if place.field == value.field.name {
            place.qualifier
        } else {
            None
        }
    }
}
