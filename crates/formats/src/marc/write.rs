//! From a record to MARC: what is unedited as it came, and the rest by its profile's mappings.

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::profile::Scheme;
use catchword_rules::rule::reads_as_organization;
use catchword_rules::{Fields, Meaning, Vocabularies};

use super::comparison::is_unchanged;
use super::heading::Precedents;
use super::mapped::FieldMaker;
use super::record::{DataField, MarcRecord, Subfield};
use super::returned::{self, Returned};
use super::{coded, kept, links, merge, original, titles};
use crate::outgoing::Outgoing;

/// Fields that a record may have only once, of those that can be kept whole.
const UNREPEATABLE_TAGS: [&str; 6] = ["001", "003", "005", "008", "010", "245"];

/// `most_field_bytes` is the longest field that the syntax has room for.
pub(super) fn to_marc(
    source: &Outgoing,
    vocabularies: &Vocabularies,
    most_field_bytes: usize,
    left_out: &mut LeftOut,
) -> MarcRecord {
    let original = original::record_of(source.fields);
    let original = original.as_ref();
    let Returned {
        mut record,
        rest,
        as_read,
        is_whole,
    } = match original {
        Some(original) => returned::of(original, source, vocabularies, most_field_bytes),
        None => Returned::nothing(source.fields),
    };
    record.leader = match original {
        Some(original) => coded::returned_leader(original, source),
        None => coded::new_leader(source),
    };
    let returned_control_fields = record.control_fields.len();

    let rest = Outgoing {
        fields: &rest,
        ..*source
    };
    // Kept apart, so that restoring a field of this record cannot hide another record's loss.
    let mut own_left_out = LeftOut::new();
    let mapped = rest.mapped_to(Scheme::Marc, vocabularies, &mut own_left_out);
    restore_kept(&mut record, rest.fields, &mut own_left_out);
    let precedents = Precedents {
        original,
        persons: persons(source),
    };
    let mut maker = FieldMaker::new(&record, precedents, &mut own_left_out);
    for statement in &mapped.statements {
        maker.add(statement);
    }
    let needs_title = original.is_none_or(|original| original.has("245", 'a'));
    for field in maker.finish(needs_title) {
        merge::add_new(&mut record, field);
    }
    left_out.append(&mut own_left_out);

    record
        .data_fields
        .retain(|field| !field.subfields.iter().all(Subfield::is_link) || is_whole);
    add_ark(&mut record, source);
    if let Some(original) = original
        && !is_whole
    {
        links::reunite_names(&mut record, original);
    }
    titles::follow_main_entry(&mut record, original);
    titles::set_nonfiling(&mut record, original, &coded::languages(source));
    if !is_whole || !rest.fields.get("marc:880").is_empty() {
        links::mend(&mut record.data_fields);
    }
    match original {
        Some(original) => follow_edits(&mut record, original, source, &as_read),
        None => complete_fixed_field(&mut record, source),
    }
    if record.control_fields.len() > returned_control_fields {
        record
            .control_fields
            .sort_by(|one, other| one.tag.cmp(&other.tag));
    }
    record
}

/// Puts back the whole fields that the record keeps as unknown ones, and takes them off `left_out`.
fn restore_kept(record: &mut MarcRecord, fields: &Fields, left_out: &mut LeftOut) {
    let (kept, whole_names) = kept::restore(fields);
    for name in whole_names {
        left_out.remove(name);
    }
    for field in kept.control_fields {
        if UNREPEATABLE_TAGS.contains(&field.tag.as_str()) && record.control(&field.tag).is_some() {
            left_out.insert(format!("a second field {}", field.tag));
        } else {
            record.control_fields.push(field);
        }
    }
    for field in kept.data_fields {
        let is_second = if field.tag.starts_with('1') {
            record.main_entry().is_some()
        } else {
            UNREPEATABLE_TAGS.contains(&field.tag.as_str()) && record.has(&field.tag, 'a')
        };
        if is_second {
            left_out.insert(format!("a second field {}", field.tag));
        } else {
            merge::insert(record, field);
        }
    }
}

fn persons<'a>(source: &Outgoing<'a>) -> Vec<&'a str> {
    let agents = source.profile.meaning(Meaning::Agent, source.fields);
    let subjects = source.profile.meaning(Meaning::NamedPerson, source.fields);
    let names = agents.chain(subjects).map(|value| value.text);
    names
        .filter(|name| name.contains(", ") && !reads_as_organization(name))
        .collect()
}

/// An import knows the record again by it. It is the control number too, if there is no other.
fn add_ark(record: &mut MarcRecord, source: &Outgoing) {
    let Some(ark) = source.ark() else { return };
    let mut identifiers = record.data_fields.iter().filter(|field| field.tag == "024");
    if !identifiers.any(|field| field.first('a') == Some(ark)) {
        let subfields = vec![Subfield::new('a', ark), Subfield::new('2', "ark")];
        merge::insert(record, DataField::new("024", ['7', ' '], subfields));
    }
    // With 003, it would pass for that agency's number.
    if record.control("001").is_none() && record.control("003").is_none() {
        record.add_control("001", ark);
    }
}

/// The leader and 008 change only where the record has.
fn follow_edits(
    record: &mut MarcRecord,
    original: &MarcRecord,
    source: &Outgoing,
    as_read: &Fields,
) {
    let has_new_date = !is_unchanged(Meaning::MainDate, source, as_read);
    let has_new_language = !is_unchanged(Meaning::Language, source, as_read);
    coded::follow_type(record, source, as_read);
    if record.control("008").is_none() {
        if original.control("008").is_some() || has_new_date || has_new_language {
            record.add_control("008", coded::new_fixed_field(record, source));
        }
        return;
    }
    if has_new_date {
        coded::set_dates(record, source);
    }
    if has_new_language {
        coded::set_language(record, source);
    }
}

/// Without an original nobody can say what was edited, so a kept 008 yields where it disagrees.
fn complete_fixed_field(record: &mut MarcRecord, source: &Outgoing) {
    if record.control("008").is_none() {
        record.add_control("008", coded::new_fixed_field(record, source));
        return;
    }
    if coded::contradicts_date(record, source) {
        coded::set_dates(record, source);
    }
    if coded::contradicts_language(record, source) {
        coded::set_language(record, source);
    }
}
