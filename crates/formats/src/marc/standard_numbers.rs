//! Identifiers and addresses, each in the subfield that its form calls for.

use catchword_rules::pattern;
use catchword_rules::rule::{is_isbn, is_issn};

use super::record::{DataField, Subfield};

/// Mends a field whose one value is not what its tag or subfield is defined for.
pub(super) fn conform(field: &mut DataField) {
    let Some(index) = field.subfields.iter().position(Subfield::is_text) else {
        return;
    };
    let Subfield { code, text } = field.subfields[index].clone();
    let is_web_address = pattern!(r"^https?://\S+$").is_match(&text);
    match (field.tag.as_str(), code) {
        ("020", 'a') => field.subfields = isbn(&text),
        ("022", 'a') if !is_issn(&text) => field.subfields[index].code = 'y',
        ("024", 'a')
            if is_web_address && field.indicators[0] == '8' && field.subfields.len() == 1 =>
        {
            *field = DataField::new("856", ['4', '0'], vec![Subfield::new('u', text)]);
        }
        ("024", 'a') if field.indicators[0] == '7' && field.first('2').is_none() => {
            field.indicators[0] = '8';
        }
        // An 856 is nothing without an address.
        ("856", 'q') => *field = DataField::new("347", [' ', ' '], vec![Subfield::new('b', text)]),
        ("856", 'u') if !pattern!(r"^[A-Za-z][A-Za-z0-9+.-]*:\S").is_match(&text) => {
            *field = DataField::new("024", ['8', ' '], vec![Subfield::new('a', text)]);
        }
        ("856", 'u') => {
            field.subfields[index].text = text.replace(' ', "%20");
            if !text.starts_with("http") {
                field.indicators[0] = ' ';
            }
        }
        _ => {}
    }
}

/// Bare digits, with a binding in `$q`. `$z` is for a number that fails its check.
fn isbn(text: &str) -> Vec<Subfield> {
    let (number, binding) = text.split_at(text.find('(').unwrap_or(text.len()));
    let digits = number.replace(['-', ' '], "").to_uppercase();
    if !pattern!("^[0-9]+X?$").is_match(&digits) {
        return vec![Subfield::new('z', text)];
    }
    let code = if is_isbn(&digits) { 'a' } else { 'z' };
    let mut subfields = vec![Subfield::new(code, digits)];
    if !binding.is_empty() {
        subfields.push(Subfield::new('q', binding));
    }
    subfields
}
