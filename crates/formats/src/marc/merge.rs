//! Putting new fields among those that go back as they came.

use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};
use super::{dates, isbd};

/// Adds a field that was made by a mapping, and punctuates it as its record is.
pub(super) fn add_new(record: &mut MarcRecord, mut field: DataField) {
    let punctuation = Punctuation::of(record);
    if let Some(host) = host_for(&field, record) {
        join(host, field);
        isbd::punctuate(host, punctuation);
        return;
    }
    isbd::punctuate(&mut field, punctuation);
    insert(record, field);
}

/// In the place of a field of its kind that has gone, or else after the last with no higher tag.
pub(super) fn insert(record: &mut MarcRecord, field: DataField) {
    let fields = &mut record.data_fields;
    let mut vacancies = fields.iter_mut().filter(|old| old.subfields.is_empty());
    if let Some(old) = vacancies.find(|old| old.tag == field.tag) {
        *old = field;
        return;
    }
    let before = fields.iter().rposition(|other| other.tag <= field.tag);
    fields.insert(before.map_or(0, |index| index + 1), field);
}

/// The title, imprint or list of languages that lacks just what the new field has.
fn host_for<'a>(field: &DataField, record: &'a mut MarcRecord) -> Option<&'a mut DataField> {
    let is_publication = dates::is_dated(field) && field.indicators[1] != '0';
    if !field.is_imprint() && !matches!(field.tag.as_str(), "041" | "245") {
        return None;
    }
    record.data_fields.iter_mut().find(|host| {
        let is_same_kind = host.tag == field.tag
            && (field.tag == "245" || host.indicators[1] == field.indicators[1]);
        // A publisher that is added to the record is not the one who produced the item.
        let is_date_alone = field.subfields.iter().all(|subfield| subfield.code == 'c');
        let takes_imprint =
            is_publication && dates::is_dated(host) && (host.indicators[1] != '0' || is_date_alone);
        let mut codes = field.subfields.iter().map(|subfield| subfield.code);
        (is_same_kind || takes_imprint) && codes.all(|code| host.first(code).is_none())
    })
}

fn join(host: &mut DataField, field: DataField) {
    let order = match host.tag.as_str() {
        "245" => "68ahb",
        "041" => "68a",
        _ => "683abc",
    };
    for subfield in field.subfields {
        let rank = rank_in(order, &subfield);
        let mut others = host.subfields.iter();
        let next = others.position(|other| rank_in(order, other) > rank);
        host.subfields
            .insert(next.unwrap_or(host.subfields.len()), subfield);
    }
}

fn rank_in(order: &str, subfield: &Subfield) -> usize {
    order.find(subfield.code).unwrap_or(order.len())
}
