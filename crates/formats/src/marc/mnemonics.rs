//! The names in braces by which MARCBreaker's and MarcEdit's text spells characters.

use unicode_normalization::UnicodeNormalization;

use super::marc8;
use crate::remarks::Remarks;

/// Each name with its byte in MARC-8.
#[rustfmt::skip]
const NAMES: &[(&str, u8)] = &[
    ("dollar", b'$'), ("bsol", b'\\'), ("lcub", b'{'), ("rcub", b'}'), ("amp", b'&'), ("lt", b'<'), ("gt", b'>'),
    ("joiner", 0x8D), ("nonjoin", 0x8E),
    ("Lstrok", 0xA1), ("Ostrok", 0xA2), ("Dstrok", 0xA3), ("THORN", 0xA4), ("AElig", 0xA5), ("OElig", 0xA6),
    ("softsign", 0xA7), ("middot", 0xA8), ("flat", 0xA9), ("reg", 0xAA), ("plusmn", 0xAB), ("Ohorn", 0xAC),
    ("Uhorn", 0xAD), ("mlrhring", 0xAE), ("mllhring", 0xB0), ("lstrok", 0xB1), ("ostrok", 0xB2), ("dstrok", 0xB3),
    ("thorn", 0xB4), ("aelig", 0xB5), ("oelig", 0xB6), ("hardsign", 0xB7), ("inodot", 0xB8), ("pound", 0xB9),
    ("eth", 0xBA), ("ohorn", 0xBC), ("uhorn", 0xBD), ("deg", 0xC0), ("scriptl", 0xC1), ("phono", 0xC2),
    ("copy", 0xC3), ("sharp", 0xC4), ("iquest", 0xC5), ("iexcl", 0xC6), ("szlig", 0xC7), ("eszett", 0xC7),
    ("euro", 0xC8), ("hooka", 0xE0), ("grave", 0xE1), ("acute", 0xE2), ("circ", 0xE3), ("tilde", 0xE4),
    ("macr", 0xE5), ("breve", 0xE6), ("dot", 0xE7), ("uml", 0xE8), ("diaer", 0xE8), ("caron", 0xE9), ("ring", 0xEA),
    ("llig", 0xEB), ("rlig", 0xEC), ("rcommaa", 0xED), ("dblac", 0xEE), ("candra", 0xEF), ("cedil", 0xF0),
    ("ogon", 0xF1), ("dotb", 0xF2), ("dbldotb", 0xF3), ("ringb", 0xF4), ("dblunder", 0xF5), ("under", 0xF6),
    ("commab", 0xF7), ("rcedil", 0xF8), ("breveb", 0xF9), ("ldbltil", 0xFA), ("rdbltil", 0xFB), ("commaa", 0xFE),
];
const LONGEST_NAME: usize = 10;
const FIRST_ACCENT: u8 = 0xE0;
const UNKNOWN: &str = "A name in braces that is not known stays as it is written";

/// The text in composed form. As in MARC-8, an accent's name comes before its letter.
pub(super) fn decode(text: &str, remarks: &mut Remarks) -> String {
    if !text.contains(['{', '&']) {
        return text.to_owned();
    }
    let mut decoded = Decoded::default();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if let Some(name) = name_at_start(rest) {
            if decoded.push_named(name) {
                rest = &rest[name.len() + 2..];
                continue;
            }
            remarks.count("mnemonic", UNKNOWN);
        }
        decoded.push_letter(letter);
        rest = &rest[letter.len_utf8()..];
    }
    decoded.text.push_str(&decoded.accents);
    marc8::with_references_resolved(&decoded.text)
        .nfc()
        .collect()
}

fn name_at_start(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('{')?;
    let end = rest
        .bytes()
        .take(LONGEST_NAME + 1)
        .position(|byte| byte == b'}')?;
    Some(&rest[..end])
}

#[derive(Default)]
struct Decoded {
    text: String,
    /// Waiting for their letter.
    accents: String,
}

impl Decoded {
    fn push_letter(&mut self, letter: char) {
        self.text.push(letter);
        self.text.extend(self.accents.drain(..));
    }

    /// Returns whether the name is known. Beside those listed, there are `{E2}` for a byte,
    /// `{U+65E5}` for a character, and `{eacute}` for a letter with its accent.
    fn push_named(&mut self, name: &str) -> bool {
        if let Some(byte) = byte_named(name) {
            return self.push_byte(byte);
        }
        if let Some(digits) = name.strip_prefix("U+") {
            let letter = u32::from_str_radix(digits, 16)
                .ok()
                .and_then(char::from_u32);
            self.text.extend(letter);
            return letter.is_some();
        }
        match (name.bytes().next(), name.get(1..).and_then(byte_named)) {
            (Some(letter), Some(accent))
                if letter.is_ascii_alphabetic() && accent >= FIRST_ACCENT =>
            {
                self.push_byte(accent) && self.push_byte(letter)
            }
            _ => false,
        }
    }

    fn push_byte(&mut self, byte: u8) -> bool {
        let Ok(text) = marc8::decode(&[byte]) else {
            return false;
        };
        if byte >= FIRST_ACCENT {
            self.accents.push_str(&text);
            return true;
        }
        for letter in text.chars() {
            self.push_letter(letter);
        }
        true
    }
}

fn byte_named(name: &str) -> Option<u8> {
    match NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, byte)) => Some(byte),
        None if name.len() == 2 => u8::from_str_radix(name, 16)
            .ok()
            .filter(|byte| !byte.is_ascii()),
        None => None,
    }
}
