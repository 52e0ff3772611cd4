//! Archival Resource Keys: minting ours and finding anyone's in text.

use std::ops::Range;

/// Digits and consonants, so that a name never spells a word. The NOID alphabet.
const ALPHABET: &[u8; 29] = b"0123456789bcdfghjkmnpqrstvwxz";

const FEWEST_DIGITS: usize = 6;

/// The ARK for a serial number: `cw`, at least six characters, and a check character.
pub fn mint(naan: &str, serial: u64) -> String {
    let base = ALPHABET.len() as u64;
    let mut digits = Vec::new();
    let mut rest = serial;
    while rest > 0 || digits.len() < FEWEST_DIGITS {
        digits.push(char::from(ALPHABET[(rest % base) as usize]));
        rest /= base;
    }
    let digits: String = digits.iter().rev().collect();
    let name = format!("{naan}/cw{digits}");
    format!("ark:/{name}{}", check_character(&name))
}

/// NOID's check character, which catches one wrong character or two swapped ones.
fn check_character(name: &str) -> char {
    let sum: usize = name
        .bytes()
        .zip(1..)
        .map(|(byte, place)| ordinal(byte) * place)
        .sum();
    char::from(ALPHABET[sum % ALPHABET.len()])
}

/// Zero for a character outside the alphabet, such as the slash.
fn ordinal(byte: u8) -> usize {
    ALPHABET
        .iter()
        .position(|&known| known == byte)
        .unwrap_or(0)
}

/// Whether this could be a Name Assigning Authority Number, such as `67531`. Only its form is
/// checked, not the registry.
pub fn is_naan(text: &str) -> bool {
    (5..=16).contains(&text.len()) && text.bytes().all(|byte| ALPHABET.contains(&byte))
}

/// The ARKs in a text, each as `ark:/NAAN/name`, with where it stands.
pub fn find(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let ark = pattern!(r"(?i-u:\bark:)/?([0-9a-z]{5,16})/([0-9A-Za-z=~*+@_$-]{1,200})");
    ark.captures_iter(text).map(|found| {
        (
            found.get_match().range(),
            format!("ark:/{}/{}", &found[1], &found[2]),
        )
    })
}

/// `67531` of `ark:/67531/metapth38109`. `None` unless the text starts with `ark:/`.
pub fn naan(ark: &str) -> Option<&str> {
    ark.strip_prefix("ark:/")?.split('/').next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn check_character_matches_the_noid_manual() {
        assert_eq!(check_character("13030/xf93gt2"), 'q');
    }

    #[test]
    fn minted_arks_are_found_again_in_a_sentence() {
        let ark = mint("99999", 30);
        assert!(ark.starts_with("ark:/99999/cw000011"));
        let found: Vec<_> = find(&format!("See Map [#2], {ark}."))
            .map(|(_, ark)| ark)
            .collect();
        assert_eq!(found, [ark]);
    }
}
