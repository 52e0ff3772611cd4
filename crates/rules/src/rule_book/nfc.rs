//! Composing accents with their letters, without the harm that plain NFC does to some scripts.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// NFC, but for the characters that it would harm.
pub(super) fn composed(text: &str) -> String {
    if unicode_normalization::is_nfc(text) {
        return text.to_owned();
    }
    let mut composed = String::with_capacity(text.len());
    let mut copied = 0;
    for (at, kept) in text.match_indices(is_harmed_by_nfc) {
        composed.extend(text[copied..at].nfc());
        composed.push_str(kept);
        copied = at + kept.len();
    }
    composed.extend(text[copied..].nfc());
    composed
}

/// NFC swaps some characters for others outright, such as the variant ideographs of Japanese
/// surnames. It also reorders Hebrew points, whose order says which vowel is read first.
fn is_harmed_by_nfc(sign: char) -> bool {
    if matches!(sign, '\u{591}'..='\u{5C7}' | '\u{FB1D}'..='\u{FB4F}') {
        return true;
    }
    let mut normal = std::iter::once(sign).nfc();
    let is_swapped = normal.next() != Some(sign) && normal.next().is_none();
    is_swapped && !is_combining_mark(sign)
}
