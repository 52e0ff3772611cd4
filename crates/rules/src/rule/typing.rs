//! Leftovers from templates, keyboards and conversions.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::context::quoted;
use super::{Context, Report, Rule};
use crate::Meaning;
use crate::profile::Kind;

pub static PLACEHOLDER: Rule = Rule {
    name: "placeholder",
    title: "Placeholder is left",
    reason: "A template's prompt is not a description of the item.",
    bad: "title.officialtitle = [Letter from {{{sender}}}]",
    good: "title.officialtitle = [Letter from Emma Davis]",
    check: placeholder,
};

/// The first `{{{…}}}` or old template phrase in a text.
pub fn find_placeholder(text: &str) -> Option<&str> {
    let placeholder = pattern!(
        r"(?s:\{\{\{.*?\}\}\})|(?i-u:change as necessary|change template values when appropriate)"
    );
    (text.len() > 18 || text.contains('{'))
        .then(|| placeholder.find(text))
        .flatten()
        .map(|found| found.as_str())
}

fn placeholder(context: &Context, report: &mut Report) {
    for value in &context.values {
        if let Some(left) = find_placeholder(value.text) {
            let message =
                format!("Replace {} with what is true of this item, or remove it.", quoted(left));
            report.value(value, message).because(left);
        }
    }
}

pub static TEMPLATE_TEXT: Rule = Rule {
    name: "template-text",
    title: "Text looks left over from a template",
    reason: "Patterns such as YYYY or “# p.” stand where a real value was meant to go.",
    bad: "title.officialtitle = AACOG Region, Volume #, Number 9",
    good: "title.officialtitle = AACOG Region, Volume 5, Number 9",
    check: template_text,
};

fn template_text(context: &Context, report: &mut Report) {
    let leftover = pattern!(
        r"(?x-u)
          \bYYYY\b
        | (?:^|[\ \[])\#\]?\ (?:p|cm|in|min|sec)\.
        | (?i:\b(?:volume|vol\.|number|no\.|issue)\ \#(?:[,.\]]|$|\ [A-Za-z]))
        | (?i:[\[{](?:title|name|date|description|article\ title|full\ name|county|city)[\]}])"
    );
    for value in context.values.iter().filter(|value| value.spec.vocabulary.is_none()) {
        let could_match =
            value.text.contains(['Y', '#', '[', '{']) && find_placeholder(value.text).is_none();
        if let Some(left) = could_match.then(|| leftover.find(value.text)).flatten() {
            let left = quoted(left.as_str().trim());
            report.value(
                value,
                format!("{left} looks like template text. Put the real value in its place."),
            );
        }
    }
}

pub static WHITE_SPACE: Rule = Rule {
    name: "white-space",
    title: "Stray spaces or invisible characters",
    reason: "Values that look the same but differ in spacing, control characters or how an accent \
        is encoded are sorted and counted apart.",
    bad: "subject.KWD = naval  vessels",
    good: "subject.KWD = naval vessels",
    check: white_space,
};

fn white_space(context: &Context, report: &mut Report) {
    for value in &context.values {
        let text = value.text;
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("  ") {
            continue;
        }
        // In garbled text the odd characters are the evidence from which it can be restored.
        if redecoded(text).is_some() {
            continue;
        }
        let is_long = value.spec.kind == Kind::LongText;
        let cleaned = cleaned(text, is_long);
        if cleaned == text {
            continue;
        }
        let message = if !is_long && text.contains('\n') {
            "This has a line break, but the field is one line."
        } else if text.chars().any(is_invisible) {
            "This has an invisible control character."
        } else if !is_nfc(text) {
            "An accent here is stored apart from its letter."
        } else {
            "This has doubled or unusual spaces."
        };
        report.value(value, message).safe(cleaned);
    }
}

fn is_invisible(letter: char) -> bool {
    (letter.is_control() && !letter.is_whitespace())
        || matches!(letter, '\u{200B}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

fn cleaned(text: &str, keeps_lines: bool) -> String {
    let visible: String = text.chars().filter(|&letter| !is_invisible(letter)).nfc().collect();
    let line = |line: &str| {
        // No-break and ideographic spaces are deliberate where they stand alone.
        let is_gap = |letter: char| {
            letter.is_whitespace() && !matches!(letter, '\u{A0}' | '\u{202F}' | '\u{3000}')
        };
        line.split(is_gap)
            .map(str::trim)
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    match keeps_lines {
        true => visible.split('\n').map(line).collect::<Vec<_>>().join("\n").trim().to_owned(),
        false => line(&visible),
    }
}

pub static GARBLED_TEXT: Rule = Rule {
    name: "garbled-text",
    title: "Text is garbled",
    reason: "Text read in the wrong encoding, or pasted with HTML or MARC codes, shows as nonsense \
        and cannot be searched.",
    bad: "subject.named_person = CantÃº, Norma",
    good: "subject.named_person = Cantú, Norma",
    check: garbled_text,
};

fn garbled_text(context: &Context, report: &mut Report) {
    let markup = pattern!(
        r"(?x)(?i-u:</?(?:a|b|br|div|em|font|h[1-6]|i|li|ol|p|span|strong|su[bp]|u|ul))(?:\s+[a-z-]+=[^<>]*)?\s*/?>
        | &(?:[A-Za-z]{2,8}|\#[0-9]{2,7}|\#[xX][0-9A-Fa-f]{2,6});"
    );
    let subfield = pattern!(r"(?:^| )(?:[$|][a-z] |[ǂ‡][a-z0-9] ?)|\x1F[a-z0-9]|\$[a-z]([A-Z0-9])");
    for value in &context.values {
        let text = value.text;
        if text.is_ascii() && !text.contains(['<', '&', '$', '|', '\x1F']) {
            continue;
        }
        if let Some(restored) = redecoded(text) {
            report.value(value, "This was read in the wrong character encoding.").suggest(restored);
        } else if text.contains('\u{FFFD}') {
            report
                .value(value, "A character was lost where � stands. Type it again from the item.");
        } else if markup.find_iter(text).any(|found| unescaped(found.as_str()).is_some()) {
            let plain = markup.replace_all(text, |found: &regex::Captures| {
                unescaped(&found[0]).unwrap_or(found[0].to_owned())
            });
            let plain = cleaned(&plain, value.spec.kind == Kind::LongText);
            report.value(value, "This has HTML in it, which is shown as typed.").suggest(plain);
        } else if subfield.is_match(text)
            && !text.contains("://")
            && text.matches('$').count() != 2 * text.matches("$ ").count().max(1)
        {
            let joiner = if value.is(Meaning::Lcsh) { " -- $1" } else { " $1" };
            let plain = cleaned(&subfield.replace_all(text, joiner), false);
            report
                .value(value, "This has MARC subfield marks in it.")
                .suggest(plain.trim_start_matches("-- "));
        }
    }
}

/// What a tag or entity stands for, unless it is no entity after all, like the `&M;` of "A&M;".
fn unescaped(markup: &str) -> Option<String> {
    if markup.starts_with('<') {
        let breaks_line = pattern!(r"(?i-u)^<(br|/p|/div|/li|/h[1-6])\b").is_match(markup);
        return Some(if breaks_line { "\n" } else { "" }.to_owned());
    }
    let decoded = html_escape::decode_html_entities(markup);
    (decoded != markup).then(|| decoded.into_owned())
}

/// The text that was meant, if this is UTF-8 that was read as Windows-1252 or Latin-1.
fn redecoded(text: &str) -> Option<String> {
    let sequence = pattern!(r"[\u{C2}-\u{F4}][\u{80}-\u{BF}€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]{1,3}");
    if text.is_ascii() {
        return None;
    }
    let restored = sequence.replace_all(text, |found: &regex::Captures| {
        let byte = |letter: char| match u8::try_from(letter) {
            Ok(byte) => byte,
            Err(_) => encoding_rs::WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])).0[0],
        };
        let bytes: Vec<u8> = found[0].chars().map(byte).collect();
        // In “CAFÉ” the last letter and the quote also happen to spell a character.
        let is_chance = bytes.len() == 2
            && bytes[0] > 0xC5
            && found[0].ends_with(['’', '”', '»', '…', '–', '—', '®', '™', '\u{A0}']);
        let start = bytes
            .utf8_chunks()
            .next()
            .map(|chunk| chunk.valid())
            .filter(|valid| !valid.is_empty() && !is_chance);
        match start {
            Some(valid) => valid.chars().chain(found[0].chars().skip(valid.len())).collect(),
            None => found[0].to_owned(),
        }
    });
    (restored != text).then(|| redecoded(&restored).unwrap_or_else(|| restored.into_owned()))
}
