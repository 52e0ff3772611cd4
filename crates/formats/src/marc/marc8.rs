//! MARC-8's Latin repertoire: ASCII, ANSEL, subscripts, superscripts and three Greek symbols.

use catchword_rules::pattern;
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

pub(super) fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let (mut text, mut accents) = (String::new(), String::new());
    let (mut rest, mut set) = (bytes, b's');
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        let unassigned = || {
            Undecodable(format!("the byte 0x{byte:02X}, which is not one of its Latin characters"))
        };
        let letter = match byte {
            ESCAPE => {
                (set, rest) = switch_set(rest, set)?;
                continue;
            }
            0xE0..=0xFE => {
                accents.extend(
                    char::from_u32(ACCENTS[usize::from(byte - 0xE0)].into())
                        .filter(|&accent| accent != '\0'),
                );
                continue;
            }
            // The marks around an article that is skipped in sorting.
            0x88 | 0x89 => continue,
            0x8D => '\u{200D}',
            0x8E => '\u{200C}',
            0xA1..=0xC8 => LETTERS
                .chars()
                .nth(usize::from(byte - 0xA1))
                .filter(|&letter| letter != ' ')
                .ok_or_else(unassigned)?,
            0x80.. => return Err(unassigned()),
            _ => in_set(char::from(byte), set),
        };
        text.push(letter);
        text.extend(accents.drain(..));
    }
    text.push_str(&accents);
    // Characters outside MARC-8 are written as references.
    let text = pattern!("&#x([0-9A-Fa-f]{4,6});").replace_all(&text, |found: &regex::Captures| {
        let letter = u32::from_str_radix(&found[1], 16).ok().and_then(char::from_u32);
        letter.map_or_else(|| found[0].to_owned(), String::from)
    });
    Ok(text.nfc().collect())
}

fn switch_set(sequence: &[u8], current: u8) -> Result<(u8, &[u8]), Undecodable> {
    let script = match sequence {
        [set @ (b's' | b'b' | b'p' | b'g'), rest @ ..] => return Ok((*set, rest)),
        [b'(' | b',', b'B', rest @ ..] => return Ok((b's', rest)),
        [b')' | b'-', b'!', b'E', rest @ ..] | [b')' | b'-', b'E', rest @ ..] => {
            return Ok((current, rest));
        }
        [b'$', ..] => "Chinese, Japanese or Korean script",
        [_, b'N' | b'Q', ..] => "Cyrillic script",
        [_, b'S', ..] => "Greek script",
        [_, b'2', ..] => "Hebrew script",
        [_, b'3' | b'4', ..] => "Arabic script",
        _ => "a script other than Latin",
    };
    Err(Undecodable(script.to_owned()))
}

fn in_set(letter: char, set: u8) -> char {
    let (plain, special) = match set {
        b'b' => ("0123456789+-()", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎"),
        b'p' => ("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"),
        b'g' => ("abc", "αβγ"),
        _ => return letter,
    };
    plain.find(letter).and_then(|at| special.chars().nth(at)).unwrap_or(letter)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_follow_their_letter_and_compose() {
        assert_eq!(decode(b"\xA1\xE2od\xE2z, Pe\xE4na, Vi\xF2\xE3et").unwrap(), "Łódź, Peña, Việt");
        assert_eq!(decode(b"H\x1Bb2\x1BsO \xC3\xC7 &#x263A;").unwrap(), "H₂O ©ß ☺");
    }

    #[test]
    fn other_scripts_are_named() {
        assert_eq!(decode(b"\x1B(NABC"), Err(Undecodable("Cyrillic script".to_owned())));
    }
}
