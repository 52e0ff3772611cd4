//! MARC-8's Latin repertoire: ASCII, ANSEL, subscripts, superscripts and three Greek symbols.

use std::borrow::Cow;

use catchword_rules::pattern;
use regex::Captures;
use unicode_normalization::UnicodeNormalization;

/// Names what could not be decoded.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Undecodable(pub String);

const ESCAPE: u8 = 0x1B;
/// ANSEL from 0xA1. A space stands for a code that is not assigned.
const LETTERS: &str = "ŁØĐÞÆŒʹ·♭®±ƠƯʼ ʻłøđþæœʺı£ð ơư  °ℓ℗©♯¿¡ß€";
/// ANSEL's accents from 0xE0, which come before their letter. Zero stands for the second half of
/// a double accent, which Unicode does not need.
#[rustfmt::skip]
const ACCENTS: [u16; 31] = [
    0x309, 0x300, 0x301, 0x302, 0x303, 0x304, 0x306, 0x307, 0x308, 0x30C, 0x30A, 0x361, 0, 0x315, 0x30B, 0x310,
    0x327, 0x328, 0x323, 0x324, 0x325, 0x333, 0x332, 0x326, 0x31C, 0x32E, 0x360, 0, 0, 0, 0x313,
];

/// What the bytes of the ASCII range stand for, until an escape sequence changes it.
#[derive(Clone, Copy)]
enum CharacterSet {
    Ascii,
    Subscripts,
    Superscripts,
    GreekSymbols,
}

impl CharacterSet {
    fn letter(self, byte: u8) -> char {
        let letter = char::from(byte);
        let (plain, special) = match self {
            Self::Ascii => return letter,
            Self::Subscripts => ("0123456789+-()", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎"),
            Self::Superscripts => ("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"),
            Self::GreekSymbols => ("abc", "αβγ"),
        };
        plain
            .find(letter)
            .and_then(|index| special.chars().nth(index))
            .unwrap_or(letter)
    }

    /// Follows the escape sequence that `bytes` start with, and returns the bytes after it.
    fn switch<'a>(&mut self, bytes: &'a [u8]) -> Result<&'a [u8], Undecodable> {
        let (set, rest) = match bytes {
            [b's', rest @ ..] | [b'(' | b',', b'B', rest @ ..] => (Self::Ascii, rest),
            [b'b', rest @ ..] => (Self::Subscripts, rest),
            [b'p', rest @ ..] => (Self::Superscripts, rest),
            [b'g', rest @ ..] => (Self::GreekSymbols, rest),
            // These choose ANSEL for the bytes above ASCII, as it already is.
            [b')' | b'-', b'!', b'E', rest @ ..] | [b')' | b'-', b'E', rest @ ..] => (*self, rest),
            _ => return Err(Undecodable(script_chosen_by(bytes).to_owned())),
        };
        *self = set;
        Ok(rest)
    }
}

/// The text in composed form, so that it equals the same text typed.
pub(super) fn decode(mut bytes: &[u8]) -> Result<String, Undecodable> {
    let mut text = String::new();
    let mut accents = String::new();
    let mut set = CharacterSet::Ascii;
    while let Some(&byte) = bytes.split_off_first() {
        match byte {
            ESCAPE => bytes = set.switch(bytes)?,
            0xE0..=0xFE => accents.extend(accent(byte)),
            // The marks around an article that is skipped in sorting.
            0x88 | 0x89 => {}
            _ => {
                text.push(letter(byte, set).ok_or_else(|| unassigned(byte))?);
                text.extend(accents.drain(..));
            }
        }
    }
    text.push_str(&accents);
    Ok(with_references_resolved(&text).nfc().collect())
}

/// Characters outside MARC-8 are written as references, such as `&#x263A;`.
pub(super) fn with_references_resolved(text: &str) -> Cow<'_, str> {
    pattern!("&#x([0-9A-Fa-f]{4,6});").replace_all(text, referenced_character)
}

fn letter(byte: u8, set: CharacterSet) -> Option<char> {
    match byte {
        0x00..=0x7F => Some(set.letter(byte)),
        0x8D => Some('\u{200D}'),
        0x8E => Some('\u{200C}'),
        0xA1..=0xC8 => LETTERS
            .chars()
            .nth(usize::from(byte - 0xA1))
            .filter(|&found| found != ' '),
        _ => None,
    }
}

fn accent(byte: u8) -> Option<char> {
    match ACCENTS[usize::from(byte - 0xE0)] {
        0 => None,
        code => char::from_u32(code.into()),
    }
}

fn unassigned(byte: u8) -> Undecodable {
    Undecodable(format!(
        "the byte 0x{byte:02X}, which is not one of its Latin characters"
    ))
}

fn script_chosen_by(escape_sequence: &[u8]) -> &'static str {
    match escape_sequence {
        [b'$', ..] => "Chinese, Japanese or Korean script",
        [_, b'N' | b'Q', ..] => "Cyrillic script",
        [_, b'S', ..] => "Greek script",
        [_, b'2', ..] => "Hebrew script",
        [_, b'3' | b'4', ..] => "Arabic script",
        _ => "a script other than Latin",
    }
}

/// A reference to no character stays as it is written.
fn referenced_character(reference: &Captures) -> String {
    match u32::from_str_radix(&reference[1], 16)
        .ok()
        .and_then(char::from_u32)
    {
        Some(character) => character.to_string(),
        None => reference[0].to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_follow_their_letter_and_compose() {
        assert_eq!(
            decode(b"\xA1\xE2od\xE2z, Pe\xE4na, Vi\xF2\xE3et").unwrap(),
            "Łódź, Peña, Việt"
        );
        assert_eq!(
            decode(b"H\x1Bb2\x1BsO \xC3\xC7 &#x263A;").unwrap(),
            "H₂O ©ß ☺"
        );
    }

    #[test]
    fn other_scripts_are_named() {
        assert_eq!(
            decode(b"\x1B(NABC"),
            Err(Undecodable("Cyrillic script".to_owned()))
        );
    }
}
