//! Setting a record against its original, and cutting from the original what was edited.

use std::collections::VecDeque;

use catchword_rules::{Fields, Meaning, meta, pattern};

use super::portions::{self, Extent, NamedEntry, Portion};
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord};
use super::{isbd, kept};
use crate::outgoing::Outgoing;

/// The entries that the original gives, set against those that the record has now.
pub(super) struct Comparison<'a> {
    source: &'a Outgoing<'a>,
    pub entries: Vec<NamedEntry<'a>>,
    /// For each of `entries`, its position among the record's, if it is still there.
    survivors: Vec<Option<usize>>,
    /// For each of the record's entries, whether what is returned says it.
    is_accounted_for: Vec<bool>,
}

impl<'a> Comparison<'a> {
    /// `as_read` is what the original gives in the record's profile.
    pub(super) fn new(source: &'a Outgoing<'a>, as_read: &'a Fields) -> Self {
        let mut entries: Vec<NamedEntry> = as_read.entries().collect();
        entries.retain(|(name, _)| *name != meta::FIELD);
        // 008 and 041 name the languages together, so a change to one is a change to all.
        let has_same_languages = is_unchanged(Meaning::Language, source, as_read);
        let mut current = portions::positions(source.fields.entries());
        let mut survivors = Vec::new();
        for entry in &entries {
            let may_survive = has_same_languages || !means(Meaning::Language, *entry, source);
            let position = current.get_mut(entry).and_then(VecDeque::pop_front);
            survivors.push(position.filter(|_| may_survive));
        }
        Self {
            source,
            entries,
            survivors,
            is_accounted_for: vec![false; source.fields.entries().count()],
        }
    }

    /// Whether the record still has every entry of the original.
    pub(super) fn has_all(&self) -> bool {
        self.survivors.iter().all(Option::is_some)
    }

    /// Notes that what is returned says these of the original's entries.
    pub(super) fn account_for(&mut self, entries: impl IntoIterator<Item = usize>) {
        for entry in entries {
            if let Some(position) = self.survivors[entry] {
                self.is_accounted_for[position] = true;
            }
        }
    }

    /// For the entries that no field gave: the leader or 008 did, or they follow from others.
    pub(super) fn account_for_implied(&mut self, portions: &[Portion], as_read: &Fields) {
        let mut is_given = vec![false; self.entries.len()];
        for &entry in portions.iter().flat_map(|portion| &portion.entries) {
            is_given[entry] = true;
        }
        let grounds = [
            (Meaning::Language, Meaning::Language),
            (Meaning::MainDate, Meaning::MainDate),
            (Meaning::ResourceType, Meaning::ResourceType),
            (Meaning::Format, Meaning::ResourceType),
            (Meaning::License, Meaning::RightsStatement),
        ];
        for (implied, ground) in grounds {
            if !is_unchanged(ground, self.source, as_read) {
                continue;
            }
            for (index, is_given) in is_given.iter().enumerate() {
                if !is_given && means(implied, self.entries[index], self.source) {
                    self.account_for([index]);
                }
            }
        }
    }

    /// Keeps those that the record still has as unknown fields.
    pub(super) fn cut_control_fields(&mut self, record: &mut MarcRecord) {
        let mut unclaimed = portions::positions(self.entries.iter().copied());
        let mut kept_fields = Vec::new();
        for field in &record.control_fields {
            let mut given = Fields::default();
            kept::keep_control_field(&mut given, field);
            given.tidy();
            kept_fields.push(given);
        }
        let mut returned = Vec::new();
        for (field, given) in record.control_fields.iter().zip(&kept_fields) {
            let entry = given.entries().next();
            let found = entry.and_then(|entry| unclaimed.get_mut(&entry)?.pop_front());
            if let Some(index) = found
                && self.survivors[index].is_some()
                && is_control_tag(&field.tag)
            {
                self.account_for([index]);
                returned.push(field.clone());
            }
        }
        record.control_fields = returned;
    }

    fn is_unedited(&self, portion: &Portion) -> bool {
        let mut entries = portion.entries.iter();
        portion.is_traced && entries.all(|&entry| self.survivors[entry].is_some())
    }

    /// Takes the edited portions out of a field, and accounts for the others.
    pub(super) fn cut(
        &mut self,
        field: &mut DataField,
        portions: &[Portion],
        punctuation: Punctuation,
    ) {
        let texts_before = count_texts(field);
        for portion in portions.iter().filter(|portion| !self.is_unedited(portion)) {
            match &portion.extent {
                Extent::Main => cut_main(field, portions),
                Extent::Date => field.subfields.retain(|subfield| subfield.code != 'c'),
                Extent::Aside(aside) => match field.subfields.iter().position(|one| one == aside) {
                    Some(index) => drop(field.subfields.remove(index)),
                    // It was read out of another subfield.
                    None => field.subfields.clear(),
                },
            }
        }
        if field.subfields.is_empty() {
            return;
        }
        if field.governing_tag().starts_with('6')
            && field.indicators[1] == '7'
            && field.first('2').is_none()
            && portions.iter().any(|portion| !self.is_unedited(portion))
        {
            field.indicators[1] = '4';
        }
        if count_texts(field) < texts_before {
            isbd::punctuate(field, punctuation);
        }
        for portion in portions {
            if self.is_unedited(portion) {
                self.account_for(portion.entries.iter().copied());
            }
        }
    }

    /// What an import adds by itself is left out: derived fields, and the returned control number.
    pub(super) fn rest(&self, control_number: Option<&str>) -> Fields {
        let mut rest = Fields::default();
        for (position, (name, entry)) in self.source.fields.entries().enumerate() {
            let field = self.source.profile.field(name);
            let is_derived = field.is_some_and(|field| field.derived_from.is_some());
            let is_control_number = control_number == Some(entry.text())
                && means(Meaning::Identifier, (name, entry), self.source);
            if !self.is_accounted_for[position] && !is_derived && !is_control_number {
                rest.push(name, entry.clone());
            }
        }
        rest
    }
}

/// A title, an imprint or a list of languages keeps its other subfields, for the new value to join.
/// In any other field they were about the old value, as the `$0` of a heading is.
fn cut_main(field: &mut DataField, portions: &[Portion]) {
    if !field.is_imprint() && !matches!(field.tag.as_str(), "041" | "245") {
        field.subfields.clear();
        return;
    }
    field.subfields.retain(|subfield| {
        subfield.is_link()
            || portions.iter().any(|portion| match &portion.extent {
                Extent::Main => false,
                Extent::Date => subfield.code == 'c',
                Extent::Aside(aside) => aside == subfield,
            })
    });
}

fn count_texts(field: &DataField) -> usize {
    let subfields = field.subfields.iter();
    subfields.filter(|subfield| subfield.is_text()).count()
}

fn means(meaning: Meaning, (name, entry): NamedEntry, source: &Outgoing) -> bool {
    let field = source.profile.field(name);
    field.is_some_and(|field| field.slot(entry.qualifier()).spec.means(meaning))
}

/// Whether the record has the texts with this meaning that it was read with, in the same order.
pub(super) fn is_unchanged(meaning: Meaning, source: &Outgoing, as_read: &Fields) -> bool {
    let now = source.profile.meaning(meaning, source.fields);
    let before = source.profile.meaning(meaning, as_read);
    now.map(|value| value.text)
        .eq(before.map(|value| value.text))
}

/// Whether a valid record may have a control field with it.
pub(super) fn is_control_tag(tag: &str) -> bool {
    pattern!("^00[1-9A-Za-z]$").is_match(tag)
}
