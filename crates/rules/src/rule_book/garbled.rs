//! Leftovers from wrong encodings, web pages and MARC.

use std::ops::Range;

use regex::Captures;

use super::encoding::{as_windows_1252, redecoded};
use super::marc_marks::{has_marc_marks, without_marc_marks};
use super::spacing::{cleaned, is_zero_width};
use super::{Context, Reporter, Rule};
use crate::Value;

pub(super) static GARBLED_TEXT: Rule = Rule {
    name: "garbled-text",
    title: "Text is garbled",
    reason: "Text read in the wrong encoding, or pasted with control characters, HTML or MARC \
        codes, shows as nonsense and cannot be searched. What was meant is a guess, so every fix \
        is a suggestion.",
    bad: "subject.named_person = CantÃº, Norma",
    good: "subject.named_person = Cantú, Norma",
    by_default: None,
    check: garbled_text,
};

fn garbled_text(context: &Context, report: &mut Reporter) {
    for value in &context.values {
        if may_be_garbled(value.text) {
            check_value(value, report);
        }
    }
}

/// A quick test that most values fail, and which spares them the slow ones.
fn may_be_garbled(text: &str) -> bool {
    // With no early exit, the compiler tests many bytes at once.
    text.bytes().fold(false, |is_suspect, byte| {
        is_suspect | matches!(byte, ..b'\t' | 0x0E..b' ' | b'<' | b'&' | b'$' | b'|' | 0x7F..)
    })
}

/// Only the first fault found is named.
fn check_value(value: &Value, report: &mut Reporter) {
    let text = value.text;
    let decoded = as_windows_1252(redecoded(text).as_deref().unwrap_or(text));
    if decoded != text {
        let message = "This was read in the wrong character encoding. Type it as it should read.";
        report
            .value(value, message)
            .suggest(mended(&decoded, value));
    } else if text.contains('\u{FFFD}') {
        report.value(
            value,
            "A character was lost where � stands. Type it again from the item.",
        );
    } else if let Some(plain) = without_markup(text) {
        let message = "This has HTML in it, which is shown as typed. Type plain text.";
        report.value(value, message).suggest(mended(&plain, value));
    } else if has_marc_marks(text) {
        let message = "This has MARC subfield marks in it. Type the words without them.";
        report.value(value, message).suggest(mended(text, value));
    } else if without_invisibles(text) != text {
        let message = "This has an invisible character. Remove it, or type a space in its place.";
        report.value(value, message).suggest(mended(text, value));
    }
}

/// Whatever the fault named, the suggestion is rid of marks, invisibles and stray spaces too.
fn mended(text: &str, value: &Value) -> String {
    let text = without_marc_marks(text, value);
    let text = without_invisibles(&text);
    cleaned(&text, value.spec.kind)
}

/// Takes out the characters that show nothing, and leaves a space where they parted two words.
fn without_invisibles(text: &str) -> String {
    let invisible = pattern!(r"[[\p{Cc}--[\t-\r]]\u{200B}\u{FEFF}\u{FFFE}\u{FFFF}]+");
    let visible = invisible.replace_all(text, |found: &Captures| {
        in_place_of_invisibles(text, found.get_match().range())
    });
    visible.into_owned()
}

fn in_place_of_invisibles(text: &str, range: Range<usize>) -> &str {
    let before = text[..range.start].chars().next_back();
    let after = text[range.end..].chars().next();
    let run = &text[range];
    let (Some(before), Some(after)) = (before, after) else {
        // The rule on spacing takes these off the ends of a value, safely.
        return if run.chars().all(is_zero_width) {
            run
        } else {
            ""
        };
    };
    if run == "\u{200B}" && marks_word_breaks_invisibly(text) {
        run
    } else if before.is_whitespace() || after.is_whitespace() || ".,;:!?)]".contains(after) {
        ""
    } else {
        " "
    }
}

/// Thai, Khmer, Burmese and many more part their words with a zero-width space.
fn marks_word_breaks_invisibly(text: &str) -> bool {
    pattern!(r"[\p{L}--[\p{Latin}\p{Greek}\p{Cyrillic}\p{Common}]]").is_match(text)
}

/// The plain text, if there are HTML tags or entities to take out.
fn without_markup(text: &str) -> Option<String> {
    let markup = pattern!(
        r"(?x)(?i-u:</?(?:a|b|br|div|em|font|h[1-6]|i|li|ol|p|span|strong|su[bp]|u|ul))(?:\s+[a-z-]+=[^<>]*)?\s*/?>
        | &(?:[A-Za-z]{2,8}|\#[0-9]{2,7}|\#[xX][0-9A-Fa-f]{2,6});"
    );
    let plain = markup.replace_all(text, |found: &Captures| unescaped(&found[0]));
    if plain == text {
        return None;
    }
    Some(as_windows_1252(&plain))
}

/// What a tag or entity stands for. What is no entity after all, like the `&M;` of "A&M;", stays.
fn unescaped(markup: &str) -> String {
    if !markup.starts_with('<') {
        html_escape::decode_html_entities(markup).into_owned()
    } else if pattern!(r"(?i-u)^<(br|/p|/div|/li|/h[1-6])\b").is_match(markup) {
        "\n".to_owned()
    } else {
        String::new()
    }
}
