//! Leftovers from wrong encodings, web pages and MARC.

use regex::{Captures, Regex};

use super::spacing::cleaned;
use super::{Context, Report, Rule};
use crate::{Meaning, Value};

pub static GARBLED_TEXT: Rule = Rule {
    name: "garbled-text",
    title: "Text is garbled",
    reason: "Text read in the wrong encoding, or pasted with control characters, HTML or MARC \
        codes, shows as nonsense and cannot be searched. What was meant is a guess, so every fix \
        is a suggestion.",
    bad: "subject.named_person = CantÃº, Norma",
    good: "subject.named_person = Cantú, Norma",
    check: garbled_text,
};

fn garbled_text(context: &Context, report: &mut Report) {
    for value in &context.values {
        let text = value.text;
        if text.is_ascii() && !text.contains(['<', '&', '$', '|']) && !text.contains(is_control) {
            continue;
        }
        let restored = redecoded(text).unwrap_or_else(|| text.to_owned());
        let decoded = as_windows_1252(&restored);
        let (message, mended) = if decoded != text {
            ("This was read in the wrong character encoding. Type it as it should read.", decoded)
        } else if text.contains('\u{FFFD}') {
            report
                .value(value, "A character was lost where � stands. Type it again from the item.");
            continue;
        } else if let Some(plain) = without_markup(text) {
            ("This has HTML in it, which is shown as typed. Type plain text.", plain)
        } else if has_marc_marks(text) {
            ("This has MARC subfield marks in it. Type the words without them.", decoded)
        } else if without_controls(text) != text {
            ("This has an invisible character. Remove it, or type a space in its place.", decoded)
        } else {
            continue;
        };
        let mended = without_controls(&without_subfield_marks(&mended, value));
        report.value(value, message).suggest(cleaned(&mended, value.spec.kind));
    }
}

/// Tabs and line and page breaks are spacing, not garble.
fn is_control(sign: char) -> bool {
    sign.is_control() && !('\t'..='\r').contains(&sign)
}

/// Windows-1252 has quotes, dashes and a few letters where Latin-1 has the C1 controls.
fn as_windows_1252(text: &str) -> String {
    let mut decoded = String::with_capacity(text.len());
    for sign in text.chars() {
        match u8::try_from(sign) {
            Ok(byte @ 0x80..=0x9F) => {
                decoded.push_str(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[byte]).0);
            }
            _ => decoded.push(sign),
        }
    }
    decoded
}

/// Takes out the characters that show nothing, and leaves a space where they parted two words.
fn without_controls(text: &str) -> String {
    let invisible = pattern!(r"[[\p{Cc}--[\t-\r]]\u{200B}\u{FEFF}\u{FFFE}\u{FFFF}]+");
    let replaced = invisible.replace_all(text, |found: &Captures| {
        let run = found.get_match();
        let before = text[..run.start()].chars().next_back();
        let after = text[run.end()..].chars().next();
        let is_zero_width =
            run.as_str().chars().all(|sign| matches!(sign, '\u{200B}' | '\u{FEFF}'));
        let (Some(before), Some(after)) = (before, after) else {
            // The rule on spacing takes these off the ends of a value, safely.
            return if is_zero_width { run.as_str().to_owned() } else { String::new() };
        };
        if run.as_str() == "\u{200B}" && marks_word_breaks_invisibly(text) {
            run.as_str().to_owned()
        } else if before.is_whitespace() || after.is_whitespace() || ".,;:!?)]".contains(after) {
            String::new()
        } else {
            " ".to_owned()
        }
    });
    replaced.into_owned()
}

/// Thai, Khmer, Burmese and many more part their words with a zero-width space.
fn marks_word_breaks_invisibly(text: &str) -> bool {
    pattern!(r"[\p{L}--[\p{Latin}\p{Greek}\p{Cyrillic}\p{Common}]]").is_match(text)
}

/// MARC's own delimiter, and the signs that stand for it in print. `ǂ` is a letter too, and `$`
/// and `|` have other uses, so a sign counts only beside a space or before a capital or digit.
fn subfield_mark() -> &'static Regex {
    pattern!(
        r"(?x)
          \ *\x1F([a-z0-9])\ *
        | (?:^|\ +) (?: (?:\$\$?|\|)([a-z])\ + | ‡([a-z0-9])\ * | ǂ([a-z0-9])\ + )
        | \ *(?:\$\$?|[|ǂ‡])([a-z])(?<opening>[\p{Lu}0-9])"
    )
}

fn has_marc_marks(text: &str) -> bool {
    // An address or a formula has such signs for reasons of its own.
    let is_formula = text.matches('$').count() == 2 * text.matches("$ ").count().max(1)
        && !pattern!(r"\$[vxyz][A-Z0-9]").is_match(text);
    text.contains(['\x1D', '\x1E', '\x1F'])
        || (subfield_mark().is_match(text) && !text.contains("://") && !is_formula)
}

/// Subdivisions of a heading are set off by ` -- `, and other subfields by a space.
fn without_subfield_marks(text: &str, value: &Value) -> String {
    if !has_marc_marks(text) {
        return text.to_owned();
    }
    let replaced = subfield_mark().replace_all(text, |found: &Captures| {
        let code = found.iter().skip(1).flatten().next().map_or("", |code| code.as_str());
        let is_subdivision =
            matches!(code, "x" | "y" | "z") || (code == "v" && value.is(Meaning::Subject));
        let joiner = if is_subdivision && found.get_match().start() > 0 { " -- " } else { " " };
        let opening = found.name("opening").map_or("", |opening| opening.as_str());
        format!("{joiner}{opening}")
    });
    replaced.into_owned()
}

/// The plain text, if there are HTML tags or entities to take out.
fn without_markup(text: &str) -> Option<String> {
    let markup = pattern!(
        r"(?x)(?i-u:</?(?:a|b|br|div|em|font|h[1-6]|i|li|ol|p|span|strong|su[bp]|u|ul))(?:\s+[a-z-]+=[^<>]*)?\s*/?>
        | &(?:[A-Za-z]{2,8}|\#[0-9]{2,7}|\#[xX][0-9A-Fa-f]{2,6});"
    );
    let plain = markup.replace_all(text, |found: &Captures| {
        unescaped(&found[0]).unwrap_or_else(|| found[0].to_owned())
    });
    (plain != text).then(|| as_windows_1252(&plain))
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
pub(super) fn redecoded(text: &str) -> Option<String> {
    let sequence = pattern!(r"[\u{C2}-\u{F4}][\u{80}-\u{BF}€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]{1,3}");
    if text.is_ascii() {
        return None;
    }
    let restored = sequence.replace_all(text, |found: &Captures| {
        let byte = |letter: char| match u8::try_from(letter) {
            Ok(byte) => byte,
            Err(_) => encoding_rs::WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])).0[0],
        };
        let bytes: Vec<u8> = found[0].chars().map(byte).collect();
        // Greek and Cyrillic read as Latin-1 are full of C1 controls that are no chance.
        let is_greek_or_cyrillic =
            (0xCE..=0xD1).contains(&bytes[0]) && found[0].contains(is_control);
        // In “CAFÉ” the last letter and the quote also happen to spell a character.
        let is_chance = bytes.len() == 2
            && bytes[0] > 0xC5
            && !is_greek_or_cyrillic
            && as_windows_1252(&found[0])
                .ends_with(['’', '”', '»', '…', '–', '—', '®', '™', '\u{A0}']);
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
