//! Restoring text that was read in the wrong character encoding.

use encoding_rs::WINDOWS_1252;
use regex::Captures;

/// Tabs and line and page breaks are spacing, not garble.
pub(super) fn is_control(sign: char) -> bool {
    sign.is_control() && !('\t'..='\r').contains(&sign)
}

/// Windows-1252 has quotes, dashes and a few letters where Latin-1 has the C1 controls.
pub(super) fn as_windows_1252(text: &str) -> String {
    let mut decoded = String::with_capacity(text.len());
    for sign in text.chars() {
        match u8::try_from(sign) {
            Ok(byte @ 0x80..=0x9F) => {
                let bytes = [byte];
                let (letter, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
                decoded.push_str(&letter);
            }
            _ => decoded.push(sign),
        }
    }
    decoded
}

/// The text that was meant, if this is UTF-8 that was read as Windows-1252 or Latin-1.
pub(super) fn redecoded(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let sequence = pattern!(r"[\u{C2}-\u{F4}][\u{80}-\u{BF}€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]{1,3}");
    let restored = sequence.replace_all(text, |found: &Captures| as_utf8(&found[0]));
    if restored == text {
        return None;
    }
    // The same slip may have been made more than once.
    Some(redecoded(&restored).unwrap_or_else(|| restored.into_owned()))
}

/// Takes each character for a byte. Whatever is not UTF-8 then stays as it is.
fn as_utf8(sequence: &str) -> String {
    let bytes: Vec<u8> = sequence.chars().map(original_byte).collect();
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    if valid.is_empty() || is_chance(sequence, &bytes) {
        return sequence.to_owned();
    }
    let rest = sequence.chars().skip(valid.len());
    valid.chars().chain(rest).collect()
}

fn original_byte(letter: char) -> u8 {
    if let Ok(byte) = u8::try_from(letter) {
        return byte;
    }
    let mut buffer = [0; 4];
    let (bytes, _, _) = WINDOWS_1252.encode(letter.encode_utf8(&mut buffer));
    bytes[0]
}

/// In “CAFÉ” the last letter and the quote also happen to spell a character.
fn is_chance(sequence: &str, bytes: &[u8]) -> bool {
    const AFTER_WORDS: [char; 9] = ['’', '”', '»', '…', '–', '—', '®', '™', '\u{A0}'];
    // Greek and Cyrillic read as Latin-1 are full of C1 controls that are no chance.
    let is_greek_or_cyrillic = (0xCE..=0xD1).contains(&bytes[0]) && sequence.contains(is_control);
    bytes.len() == 2
        && bytes[0] > 0xC5
        && !is_greek_or_cyrillic
        && as_windows_1252(sequence).ends_with(AFTER_WORDS)
}
