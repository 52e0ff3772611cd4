//! A MARC record as it is stored beside the record that was read from it.
//!
//! The document is JSON: `[leader, [[tag, text]], [[tag, indicators, [code and text]]]]`.

use std::sync::Arc;

use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Original};
use serde_json::json;

use super::record::{MarcRecord, Subfield};

type StoredDataField = (String, String, Vec<String>);
type StoredRecord = (String, Vec<(String, String)>, Vec<StoredDataField>);

/// The record in the form in which it is stored.
pub(super) fn of(record: &MarcRecord) -> Arc<Original> {
    let mut control_fields = Vec::new();
    for field in &record.control_fields {
        control_fields.push([&field.tag, &field.text]);
    }
    let mut data_fields = Vec::new();
    for field in &record.data_fields {
        let subfields = field.subfields.iter();
        let subfields: Vec<String> = subfields
            .map(|subfield| format!("{}{}", subfield.code, subfield.text))
            .collect();
        data_fields.push((&field.tag, String::from_iter(field.indicators), subfields));
    }
    Arc::new(Original {
        scheme: Scheme::Marc,
        document: json!([record.leader, control_fields, data_fields]).to_string(),
    })
}

/// None for fields that were not read from MARC.
pub(super) fn record_of(fields: &Fields) -> Option<MarcRecord> {
    let original = fields.original()?;
    if original.scheme != Scheme::Marc {
        return None;
    }
    let stored: StoredRecord = serde_json::from_str(&original.document).ok()?;
    let (leader, control_fields, data_fields) = stored;
    let mut record = MarcRecord {
        leader,
        ..MarcRecord::default()
    };
    for (tag, text) in control_fields {
        record.add_control(tag, text);
    }
    for (tag, indicators, texts) in data_fields {
        let mut signs = indicators.chars();
        let mut subfields = Vec::new();
        for text in texts {
            let mut letters = text.chars();
            let code = letters.next()?;
            subfields.push(Subfield::new(code, letters.as_str()));
        }
        record.add_field(tag, [signs.next()?, signs.next()?], subfields);
    }
    Some(record)
}
