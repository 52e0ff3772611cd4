//! What of its original MARC a record gives back: the fields whose values nobody has edited.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use catchword_rules::{Fields, Meaning, Profile, Vocabularies, meta, pattern};

use super::portions::{self, Extent, NamedEntry, Portion};
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord};
use super::{dates, isbd, kept, read, restated};
use crate::outgoing::Outgoing;
use crate::read_options::ReadOptions;
use crate::record_builder::RecordBuilder;
use crate::remarks::Remarks;

/// An original, less whatever was edited, removed or withheld since.
pub(super) struct Returned {
    /// A data field that is gone has no subfields, and keeps its place for a successor.
    pub record: MarcRecord,
    /// The entries that `record` does not account for.
    pub rest: Fields,
    /// What the original gives in the record's profile.
    pub as_read: Fields,
    /// Whether `record` has all of the original.
    pub is_whole: bool,
}

impl Returned {
    /// For a record that has no original.
    pub(super) fn nothing(fields: &Fields) -> Self {
        Self {
            record: MarcRecord::default(),
            rest: fields.clone(),
            as_read: Fields::default(),
            is_whole: false,
        }
    }
}

/// A field longer than `most_field_bytes` is not returned, so that its values go out in pieces.
pub(super) fn of(
    original: &MarcRecord,
    source: &Outgoing,
    vocabularies: &Vocabularies,
    most_field_bytes: usize,
) -> Returned {
    let options = ReadOptions {
        vocabularies: vocabularies.clone(),
        ..ReadOptions::new(&shared(source.profile))
    };
    let mut remarks = Remarks::default();
    let mut builder = RecordBuilder::new(&options, &mut remarks);
    let as_read = read::read_record(original, String::new(), &mut builder).fields;
    let mut comparison = Comparison::new(source, &as_read);

    let mut record = original.clone();
    let mut data_fields = original.data_fields.iter();
    let mut control_fields = original.control_fields.iter();
    let is_whole = comparison.survivors.iter().all(Option::is_some)
        && data_fields.all(|field| is_writable(field, most_field_bytes))
        && control_fields.all(|field| is_control_tag(&field.tag));
    if is_whole {
        comparison.account_for(0..comparison.entries.len());
    } else {
        let values = read::read_each_field(original, &mut builder);
        let fields = &original.data_fields;
        let portions = portions::trace(fields, values, &comparison.entries, source.profile);
        comparison.account_for_implied(&portions, &as_read);
        comparison.cut_control_fields(&mut record);
        for portions in portions.chunk_by(|one, other| one.field == other.field) {
            let field = &mut record.data_fields[portions[0].field];
            if !is_writable(field, most_field_bytes) {
                field.subfields.clear();
            }
            comparison.cut(field, portions, Punctuation::of(original));
        }
        cut_dependents(&mut record, original, &portions);
    }
    for field in &mut record.data_fields {
        field.indicators = field.indicators.map(writable_indicator);
    }
    Returned {
        rest: comparison.rest(read::source_id(&record).as_deref()),
        record,
        as_read,
        is_whole,
    }
}

/// A reader shares its profile, and an export only borrows one. A copy is dear, so the last is kept.
fn shared(profile: &Profile) -> Arc<Profile> {
    thread_local! {
        static LAST: RefCell<Option<Arc<Profile>>> = const { RefCell::new(None) };
    }
    let mut shipped = Profile::shipped().iter();
    if let Some(shipped) = shipped.find(|shipped| shipped.source == profile.source) {
        return Arc::clone(shipped);
    }
    LAST.with_borrow_mut(|last| {
        last.take_if(|last| last.source != profile.source);
        Arc::clone(last.get_or_insert_with(|| Arc::new(profile.clone())))
    })
}

/// The entries that the original gives, set against those that the record has now.
struct Comparison<'a> {
    source: &'a Outgoing<'a>,
    entries: Vec<NamedEntry<'a>>,
    /// For each of `entries`, its position among the record's, if it is still there.
    survivors: Vec<Option<usize>>,
    /// For each of the record's entries, whether what is returned says it.
    is_accounted_for: Vec<bool>,
}

impl<'a> Comparison<'a> {
    fn new(source: &'a Outgoing<'a>, as_read: &'a Fields) -> Self {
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

    fn account_for(&mut self, entries: impl IntoIterator<Item = usize>) {
        for entry in entries {
            if let Some(position) = self.survivors[entry] {
                self.is_accounted_for[position] = true;
            }
        }
    }

    /// For the entries that no field gave: the leader or 008 did, or they follow from others.
    fn account_for_implied(&mut self, portions: &[Portion], as_read: &Fields) {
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

    fn cut_control_fields(&mut self, record: &mut MarcRecord) {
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
    fn cut(&mut self, field: &mut DataField, portions: &[Portion], punctuation: Punctuation) {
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
    fn rest(&self, control_number: Option<&str>) -> Fields {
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

/// A field that gave nothing of its own stays only with the one that it adds to: a name's original
/// script with the name, and an exact date with its imprint.
fn cut_dependents(record: &mut MarcRecord, original: &MarcRecord, portions: &[Portion]) {
    let mut cut = Vec::new();
    let exact_dates = dates::exact_dates(record);
    for portions in portions.chunk_by(|one, other| one.field == other.field) {
        let index = portions[0].field;
        let field = &original.data_fields[index];
        if !portions[0].entries.is_empty() || field.is_imprint() {
            continue;
        }
        let partner = restated::partner_of(field, original);
        let mut pairs = original.data_fields.iter().zip(&record.data_fields);
        let has_partner = partner.is_some_and(|partner| {
            pairs.any(|(old, new)| std::ptr::eq(old, partner) && !new.subfields.is_empty())
        });
        let mut dates = exact_dates.iter();
        let has_imprint = dates.any(|date| date.is_from(&record.data_fields[index]));
        if portions[0].is_traced && !has_partner && !has_imprint {
            cut.push(index);
        }
    }
    for index in cut {
        record.data_fields[index].subfields.clear();
    }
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

fn is_control_tag(tag: &str) -> bool {
    pattern!("^00[1-9A-Za-z]$").is_match(tag)
}

/// Readers take tags and codes that no valid record may have.
fn is_writable(field: &DataField, most_bytes: usize) -> bool {
    let mut codes = field.subfields.iter().map(|subfield| subfield.code);
    let lengths = field.subfields.iter().map(|one| one.text.len() + 2);
    pattern!("^([0-9A-Z]{3}|[0-9a-z]{3})$").is_match(&field.tag)
        && !field.tag.starts_with("00")
        && !field.subfields.is_empty()
        && codes.all(|code| code.is_ascii_graphic() && !matches!(code, '@' | '|'))
        && lengths.sum::<usize>() + 3 <= most_bytes
}

fn writable_indicator(sign: char) -> char {
    if sign.is_ascii_digit() || sign.is_ascii_lowercase() {
        sign
    } else {
        ' '
    }
}
