//! From MARC to a record. What no mapping takes is kept as a field named for its tag.

use catchword_rules::{Fields, Meaning};

use super::field_reader::MarcReader;
use super::record::{MarcRecord, Subfield};
use super::refusal::{require_bibliographic, require_marc_21};
use super::{fixed, kept, original};
use crate::incoming::Incoming;
use crate::record_builder::RecordBuilder;

/// The error says why the record describes no item.
pub(super) fn to_incoming(
    record: &MarcRecord,
    place: String,
    builder: &mut RecordBuilder,
) -> Result<Incoming, String> {
    require_marc_21(|tag| record.data_fields.iter().any(|field| field.tag == tag))?;
    require_bibliographic(record)?;
    let mut incoming = read_record(record, place, builder);
    incoming.fields.set_original(Some(original::of(record)));
    incoming.source_id = source_id(record);
    Ok(incoming)
}

/// What a bibliographic record says, in the terms of the builder's profile.
pub(super) fn read_record(
    record: &MarcRecord,
    place: String,
    builder: &mut RecordBuilder,
) -> Incoming {
    let mut reader = MarcReader::new(record, builder);
    for source in &record.data_fields {
        let field = reader.restate(source);
        for subfield in reader.place_main(&field, source) {
            reader.place_aside(&field, source, subfield);
        }
    }
    reader.fill_gap(Meaning::Language, "008/35-37", fixed::language(record));
    reader.fill_gap(
        Meaning::ResourceType,
        "leader/06",
        fixed::resource_type(record),
    );
    for position in ["260 ## $c", "264 #1 $c"] {
        if !reader.builder.has(Meaning::MainDate) {
            reader.fill_gap(Meaning::MainDate, position, fixed::date(record).as_deref());
        }
    }
    for field in &record.control_fields {
        kept::keep_control_field(&mut builder.fields, field);
    }
    builder.finish(place)
}

/// What one data field gives by itself, before terms are settled.
pub(super) struct FieldValues {
    pub main: Fields,
    /// Each subfield that is a note or an unknown field of its own, with what it gives.
    pub asides: Vec<(Subfield, Fields)>,
}

/// One for each data field, in their order.
pub(super) fn read_each_field(
    record: &MarcRecord,
    builder: &mut RecordBuilder,
) -> Vec<FieldValues> {
    let mut reader = MarcReader::new(record, builder);
    let mut all = Vec::new();
    for source in &record.data_fields {
        let field = reader.restate(source);
        let leftovers = reader.place_main(&field, source);
        let main = std::mem::take(&mut reader.builder.fields);
        let mut asides = Vec::new();
        for subfield in leftovers {
            reader.place_aside(&field, source, subfield);
            asides.push((subfield.clone(), std::mem::take(&mut reader.builder.fields)));
        }
        all.push(FieldValues { main, asides });
    }
    all
}

/// A control number is unique only with the agency that gave it, as in `(OCoLC)123`.
pub(super) fn source_id(record: &MarcRecord) -> Option<String> {
    let agency = record.control("003")?.trim();
    let number = record.control("001")?.trim();
    Some(format!("({agency}){number}"))
}
