//! The thesaurus that a subject heading is from.

use super::record::DataField;

/// Its code in MARC's list of sources. None for a field that is no heading, or does not say.
pub(super) fn thesaurus_of(field: &DataField) -> Option<&str> {
    if !field.tag.starts_with('6') || field.tag == "653" {
        return None;
    }
    match field.indicators[1] {
        '0' => Some("lcsh"),
        '1' => Some("lcshac"),
        '2' => Some("mesh"),
        '3' => Some("nal"),
        '5' => Some("cash"),
        '6' => Some("rvm"),
        _ => Some(field.first('2')?.trim().trim_end_matches('.')),
    }
}
