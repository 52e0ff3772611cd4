//! Spaces, line breaks and the encoding of accents.

use super::encoding::redecoded;
use super::nfc::composed;
use super::{Context, Reporter, Rule, Safety};
use crate::schema::Kind;
use crate::{Meaning, Value};

pub(super) static WHITE_SPACE: Rule = Rule {
    name: "white-space",
    title: "Stray spaces or invisible characters",
    reason: "Values that look the same but differ in spacing or in how an accent is encoded are \
        sorted and counted apart. The fix keeps every letter and every break between words. It \
        leaves the layout of long text, the marks that a script needs and the variant forms of \
        characters alone, and for a file name, key or address it is only a suggestion.",
    bad: "subject.KWD = naval  vessels",
    good: "subject.KWD = naval vessels",
    by_default: None,
    check: white_space,
};

fn white_space(context: &Context, report: &mut Reporter) {
    for value in &context.values {
        let text = value.text;
        if is_single_spaced_ascii(text) {
            continue;
        }
        // In garbled text the odd characters are the evidence from which it can be restored.
        if redecoded(text).is_some() {
            continue;
        }
        let cleaned = cleaned(text, value.spec.kind);
        if cleaned != text {
            let safety = Safety::safe_if(!must_match_exactly(value));
            report.value(value, advice_for(value)).fix(safety, cleaned);
        }
    }
}

/// A quick test that most values pass, and which spares them the slow ones.
fn is_single_spaced_ascii(text: &str) -> bool {
    text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("  ")
}

fn advice_for(value: &Value) -> &'static str {
    let text = value.text;
    if value.spec.kind != Kind::LongText && text.contains('\n') {
        "This has a line break, but the field is one line. Type a space in its place."
    } else if text.starts_with(is_zero_width) || text.ends_with(is_zero_width) {
        "This starts or ends with an invisible character. Remove it."
    } else if composed(text) != text {
        "An accent here is stored apart from its letter. Type the two as one character."
    } else {
        "This has doubled or unusual spaces. Type one plain space between words."
    }
}

/// Whether the value points to something that would not be found under another spelling.
fn must_match_exactly(value: &Value) -> bool {
    let pointers = [
        Meaning::FileName,
        Meaning::Url,
        Meaning::Doi,
        Meaning::CompoundKey,
        Meaning::PartOf,
    ];
    let mut addresses = value
        .text
        .split_whitespace()
        .filter(|word| word.contains("://"));
    pointers.into_iter().any(|meaning| value.is(meaning))
        || addresses.any(|address| composed(address) != address)
}

/// The text with its accents composed and, unless it is long text, single spaces between words.
pub(super) fn cleaned(text: &str, kind: Kind) -> String {
    let text = composed(text.trim_matches(|sign| is_space(sign) || is_zero_width(sign)));
    if kind == Kind::LongText {
        return text;
    }
    let words = text.split(is_gap).map(|word| word.trim_matches(is_space));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The zero-width space and the byte-order mark, which do nothing at either end of a value.
pub(super) fn is_zero_width(sign: char) -> bool {
    matches!(sign, '\u{200B}' | '\u{FEFF}')
}

/// Unicode counts U+0085 as white space, but in a record it is Windows-1252's ellipsis.
fn is_space(sign: char) -> bool {
    sign.is_whitespace() && sign != '\u{85}'
}

/// No-break, Ogham and ideographic spaces are deliberate where they stand alone.
fn is_gap(sign: char) -> bool {
    is_space(sign)
        && !matches!(
            sign,
            '\u{A0}' | '\u{1680}' | '\u{2007}' | '\u{202F}' | '\u{3000}'
        )
}
