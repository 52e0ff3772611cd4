//! Putting ISBD punctuation between the subfields of a field, and at its end.

use super::punctuation::{Punctuation, ends_in_address, without_final_mark};
use super::record::DataField;

/// For a field that is new, or has lost or gained a subfield. Marks that still fit are left.
pub(super) fn punctuate(field: &mut DataField, punctuation: Punctuation) {
    let tag = field.governing_tag().to_owned();
    if punctuation == Punctuation::Omitted || tag.starts_with('0') || tag == "856" {
        return;
    }
    let is_copyright = tag == "264" && field.indicators[1] == '4';
    let subfields = field.subfields.iter_mut();
    let mut texts = subfields.filter(|subfield| subfield.is_text()).peekable();
    while let Some(subfield) = texts.next() {
        match texts.peek() {
            Some(next) => {
                if let Some(mark) = mark_between(&tag, subfield.code, next.code) {
                    lead_on(&mut subfield.text, mark, &tag);
                }
            }
            None if is_copyright || tag.starts_with('5') => {}
            None => end(&mut subfield.text, &tag, subfield.code),
        }
    }
}

/// None where ISBD has no rule, or the text's own punctuation stands.
fn mark_between(tag: &str, code: char, next: char) -> Option<&'static str> {
    let mark = match (tag.as_bytes(), next) {
        (b"245" | b"246" | b"260" | b"264" | b"300", 'b') => " :",
        (b"245", 'c') => " /",
        (b"245", 'h') => "",
        (b"245", 'p') if code == 'n' => ",",
        (b"245", 'n' | 'p') => ".",
        (b"245", 'f') | (b"260" | b"264", 'c') => ",",
        (b"260" | b"264", 'a') | (b"300", 'c') => " ;",
        (b"300", 'e') => " +",
        ([b'1' | b'6' | b'7', b'0', b'0'], 'c' | 'd' | 'e') => ",",
        ([b'1' | b'6' | b'7', b'1', b'0'], 'b') => ".",
        ([b'1' | b'7', b'1', b'0'] | b"720", 'e') | ([b'1' | b'7', b'1', b'1'], 'j') => ",",
        _ => return None,
    };
    Some(mark)
}

fn lead_on(text: &mut String, mark: &str, tag: &str) {
    let is_other_title = tag == "245" && (text.ends_with(" =") || text.ends_with(" ;"));
    let is_open_date = mark == "," && text.ends_with('-');
    if (mark == " :" && is_other_title) || is_open_date {
        return;
    }
    let bare = without_final_mark(text);
    *text = if bare.ends_with(mark) {
        bare.to_owned()
    } else {
        format!("{bare}{mark}")
    };
}

fn end(text: &mut String, tag: &str, code: char) {
    let bare = without_final_mark(text);
    let is_closed = bare.ends_with(['.', '?', '!', '-', ')', ']']) || ends_in_address(bare);
    let takes_period = match tag.as_bytes() {
        // Even after a question mark or a bracket.
        b"245" => !bare.ends_with('.'),
        b"260" | b"264" => code == 'c' && !is_closed,
        b"653" => false,
        b"250" | [b'1' | b'6', _, _] | [b'7', b'0'..=b'4', _] => !is_closed,
        _ => false,
    };
    *text = if takes_period {
        format!("{bare}.")
    } else {
        bare.to_owned()
    };
}

/// Ends a note in prose with a period. One word, such as a code, is no sentence.
pub(super) fn end_note(text: &mut String, punctuation: Punctuation) {
    let is_open = text.ends_with(char::is_alphanumeric) && !ends_in_address(text);
    if punctuation == Punctuation::Included && is_open && text.contains(' ') {
        text.push('.');
    }
}
