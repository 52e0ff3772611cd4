//! Cutting a value into its subfields, and adding those that its mapping sets.

use catchword_rules::crosswalk::OutgoingValue;

use super::punctuation::joiner;
use super::record::{DataField, Subfield};
use super::target::{ConstantSubfield, MarcTarget, QUALIFIER};

/// Those that introduce the value go before it.
pub(super) fn add_constants(field: &mut DataField, statement: &OutgoingValue, target: &MarcTarget) {
    for constant in &target.constants {
        let Some(subfield) = constant_subfield(constant, statement) else {
            continue;
        };
        if matches!(subfield.code, 'a' | 'i' | '3' | '7') {
            field.subfields.insert(0, subfield);
        } else {
            field.subfields.push(subfield);
        }
    }
}

/// None where it stands for a qualifier that the entry does not have.
fn constant_subfield(constant: &ConstantSubfield, statement: &OutgoingValue) -> Option<Subfield> {
    if constant.text != QUALIFIER {
        return Some(Subfield::new(constant.code, constant.text));
    }
    let qualifier = statement.value.entry.qualifier()?;
    // $2 takes a code. Any other subfield is for people to read.
    let text = match statement.qualifier {
        _ if constant.code == '2' => qualifier.to_lowercase(),
        Some(term) => term.label.clone(),
        None => qualifier.to_owned(),
    };
    Some(Subfield::new(constant.code, text))
}

/// A colon in brackets is part of a supplied title, and starts no subtitle.
pub(super) fn split_title(text: &str) -> Vec<Subfield> {
    match text.split_once(": ") {
        Some((title, subtitle))
            if !title.trim().is_empty() && title.rfind(['[', '(']) <= title.rfind([']', ')']) =>
        {
            vec![
                Subfield::new('a', title.trim_end()),
                Subfield::new('b', subtitle.trim_start()),
            ]
        }
        _ => vec![Subfield::new('a', text)],
    }
}

/// Cuts `extent : details ; dimensions + accompanying material` at its marks, from the end.
pub(super) fn split_physical_description(first_code: char, text: &str) -> Vec<Subfield> {
    let mut subfields = Vec::new();
    let mut rest = text;
    for code in ['e', 'c', 'b'] {
        if let Some((before, after)) = rest.split_once(joiner("300", code)) {
            subfields.push(Subfield::new(code, after));
            rest = before;
        }
    }
    subfields.push(Subfield::new(first_code, rest));
    subfields.reverse();
    subfields
}
