//! Dates as a cataloger writes them in an imprint, and as EDTF in field 046.

use catchword_rules::date::Date;
use catchword_rules::pattern;

use super::record::{DataField, MarcRecord, Subfield};

/// Keeps a huge record from being gone over for each of its dates.
const MOST_EXACT_DATES: usize = 50;

/// Such as `March 1985`, `1911-1912` or `[between 1920 and 1929]`. None for text that is not EDTF.
pub(super) fn in_words(edtf: &str) -> Option<String> {
    let date = Date::parse(edtf).ok()?;
    if pattern!(r"^[0-9]{4}/([0-9]{4}|\.\.)?$").is_match(edtf) {
        return Some(edtf.replace('/', "-").replace("..", ""));
    }
    if pattern!(r"^[0-9]{4}\?$").is_match(edtf) {
        return Some(format!("[{edtf}]"));
    }
    if pattern!("^[0-9]{2}[0-9X]X$").is_match(edtf) {
        let first = edtf.replace('X', "0");
        let last = edtf.replace('X', "9");
        return Some(format!("[between {first} and {last}]"));
    }
    let words = date.in_words().replace("about ", "approximately ");
    // Brackets say that the cataloger supplied it.
    if edtf.contains(['~', '?', '%', 'X', '[']) {
        Some(format!("[{words}]"))
    } else {
        Some(words)
    }
}

/// The 046 that says exactly what an imprint puts in words. A plain year needs none.
pub(super) fn coded_field(edtf: &str) -> Option<DataField> {
    if in_words(edtf)? == edtf {
        return None;
    }
    let mut subfields = match edtf.split_once('/') {
        Some((first, last)) if Date::parse(first).is_ok() && Date::parse(last).is_ok() => {
            vec![Subfield::new('k', first), Subfield::new('l', last)]
        }
        _ => vec![Subfield::new('k', edtf)],
    };
    subfields.push(Subfield::new('2', "edtf"));
    Some(DataField::new("046", [' ', ' '], subfields))
}

/// A 046 that has the same date as one of its record's imprints.
pub(super) struct ExactDate<'a> {
    field: &'a DataField,
    edtf: String,
    words: String,
}

impl ExactDate<'_> {
    /// Whether this is the very field that gave it.
    pub(super) fn is_from(&self, field: &DataField) -> bool {
        std::ptr::eq(self.field, field)
    }

    fn is_said_by(&self, subfield: &Subfield) -> bool {
        subfield.code == 'c' && subfield.text.trim().trim_end_matches('.') == self.words
    }
}

/// Any other 046 is about another event, such as the writing of a work that was printed later.
pub(super) fn exact_dates(record: &MarcRecord) -> Vec<ExactDate<'_>> {
    let coded = record.data_fields.iter().filter(|field| field.tag == "046");
    let coded = coded.take(MOST_EXACT_DATES);
    let mut dates: Vec<ExactDate> = coded.filter_map(exact_date).collect();
    dates.retain(|date| {
        let imprints = record.data_fields.iter().filter(|field| is_dated(field));
        let mut subfields = imprints.flat_map(|field| &field.subfields);
        subfields.any(|subfield| date.is_said_by(subfield))
    });
    dates
}

/// The dates of distribution, manufacture and copyright are not the item's own.
pub(super) fn is_dated(field: &DataField) -> bool {
    field.tag == "260" || (field.tag == "264" && matches!(field.indicators[1], '0' | '1'))
}

fn exact_date(field: &DataField) -> Option<ExactDate<'_>> {
    let codes: String = field.subfields.iter().map(|one| one.code).collect();
    if !matches!(codes.as_str(), "k2" | "kl2") || field.first('2') != Some("edtf") {
        return None;
    }
    let ends: Vec<&str> = field.all('k').chain(field.all('l')).collect();
    let edtf = ends.join("/");
    let words = in_words(&edtf)?;
    Some(ExactDate { field, edtf, words })
}

/// An imprint with EDTF in place of words. None if there is nothing to replace.
pub(super) fn with_exact_date(field: &DataField, dates: &[ExactDate]) -> Option<DataField> {
    if dates.is_empty() || !is_dated(field) {
        return None;
    }
    let mut restated = field.clone();
    for subfield in &mut restated.subfields {
        if let Some(date) = dates.iter().find(|date| date.is_said_by(subfield)) {
            subfield.text.clone_from(&date.edtf);
        }
    }
    Some(restated)
}
