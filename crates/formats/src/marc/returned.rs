//! What of its original MARC a record gives back: the fields whose values nobody has edited.

use std::cell::RefCell;
use std::sync::Arc;

use catchword_rules::{Fields, Profile, Vocabularies, pattern};

use super::comparison::{Comparison, is_control_tag};
use super::portions::{self, Portion};
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord};
use super::{dates, read, restated};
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
    let is_whole = comparison.has_all()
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
