//! MARC that the profile has no place for, kept in a record so that an export can put it back.
//!
//! A whole field is kept as `marc:590`, with its indicators as the qualifier and a text such as
//! `$a Gift $b of Hale`. As in MarcEdit, `{dollar}` is a dollar sign. A blank is `#`.

use catchword_rules::{Entry, Fields, pattern};

use super::record::{ControlField, DataField, MarcRecord, Subfield};

const PREFIX: &str = "marc:";
const DOLLAR: &str = "{dollar}";

pub(super) fn keep_control_field(fields: &mut Fields, field: &ControlField) {
    let text = match field.tag.as_str() {
        // Blanks are data in a fixed field, and would be trimmed away.
        "006" | "007" | "008" => field.text.replace(' ', "#"),
        _ => field.text.clone(),
    };
    fields.push(&format!("{PREFIX}{}", field.tag), Entry::new(None, text));
}

pub(super) fn keep_data_field(fields: &mut Fields, field: &DataField) {
    let mut pieces = Vec::new();
    for Subfield { code, text } in &field.subfields {
        pieces.push(format!("${code} {}", text.trim().replace('$', DOLLAR)));
    }
    let indicators = String::from_iter(field.indicators).replace(' ', "#");
    fields.push(
        &format!("{PREFIX}{}", field.tag),
        Entry::new(Some(&indicators), pieces.join(" ")),
    );
}

/// Keeps what is left of a field that was placed, as `marc:245$h`. An export cannot put it back.
pub(super) fn keep_subfield(fields: &mut Fields, tag: &str, subfield: &Subfield) {
    fields.push(
        &format!("{PREFIX}{tag}${}", subfield.code),
        Entry::new(None, &subfield.text),
    );
}

/// The whole fields that were kept, and the names of those of which nothing is lost.
pub(super) fn restore(fields: &Fields) -> (MarcRecord, Vec<&str>) {
    let mut record = MarcRecord::default();
    let mut whole_names = Vec::new();
    for (name, entries) in fields.iter() {
        let Some(tag) = kept_tag(name) else { continue };
        let mut is_whole = true;
        for entry in entries {
            if tag.starts_with("00") {
                record.add_control(tag, control_text(tag, entry));
                continue;
            }
            let subfields = subfields_in(entry.text());
            is_whole &= entry.text().starts_with('$') && !subfields.is_empty();
            if !subfields.is_empty() {
                record.add_field(tag, indicators_of(entry), subfields);
            }
        }
        if is_whole {
            whole_names.push(name);
        }
    }
    (record, whole_names)
}

fn kept_tag(field_name: &str) -> Option<&str> {
    let tag = field_name.strip_prefix(PREFIX)?;
    let is_tag = tag != "000" && pattern!("^[0-9]{3}$").is_match(tag);
    is_tag.then_some(tag)
}

fn control_text(tag: &str, entry: &Entry) -> String {
    let is_fixed_field = tag > "005";
    if is_fixed_field {
        entry.text().replace('#', " ")
    } else {
        entry.text().to_owned()
    }
}

fn subfields_in(text: &str) -> Vec<Subfield> {
    let mut subfields = Vec::new();
    for found in pattern!(r"\$([a-z0-9]) ([^$]*)").captures_iter(text) {
        if let Some(code) = found[1].chars().next() {
            subfields.push(Subfield::new(code, found[2].trim().replace(DOLLAR, "$")));
        }
    }
    subfields
}

/// Anything but a digit is blank.
fn indicators_of(entry: &Entry) -> [char; 2] {
    let mut signs = entry.qualifier().unwrap_or_default().chars();
    [signs.next(), signs.next()].map(|sign| sign.filter(char::is_ascii_digit).unwrap_or(' '))
}
