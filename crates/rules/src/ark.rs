//! Archival Resource Keys: minting ours and finding anyone's in text.

use std::ops::Range;

/// Digits and consonants, so that a name never spells a word. The NOID alphabet.
const ALPHABET: &[u8; 29] = b"0123456789bcdfghjkmnpqrstvwxz";

const FEWEST_DIGITS: usize = 6;
/// What comes before a part and before a variant.
const STRUCTURE: [char; 2] = ['/', '.'];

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

/// As [`find`], with the qualifiers after each name too: `ark:/12345/b3/p1` names a part of `b3`,
/// and may be a record of its own.
pub fn find_qualified(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    find(text).map(|(range, ark)| {
        let qualifiers = pattern!(r"^(?:[/.%][0-9A-Za-z=~*+@_$-]{1,50}){1,10}");
        let rest = qualifiers.find(&text[range.end..]);
        let rest = rest.map_or("", |found| found.as_str());
        (range.start..range.end + rest.len(), format!("{ark}{rest}"))
    })
}

/// What all the spellings of one ARK have in common. `None` unless the text starts with `ark:`.
///
/// The specification ignores hyphens, a slash after the label, the letter case of label and NAAN,
/// and a slash or full stop that is doubled or comes last.
pub fn key(text: &str) -> Option<String> {
    let label = text
        .get(..4)
        .filter(|label| label.eq_ignore_ascii_case("ark:"))?;
    let is_hyphen = |sign| matches!(sign, '-' | '\u{2010}'..='\u{2015}');
    let rest = text[label.len()..].replace(is_hyphen, "");
    let (naan, name) = rest.trim_start_matches('/').split_once('/')?;
    let mut key = format!("ark:/{}/", naan.to_ascii_lowercase());
    for sign in name.trim_end_matches(STRUCTURE).chars() {
        if !(STRUCTURE.contains(&sign) && key.ends_with(STRUCTURE)) {
            key.push(sign);
        }
    }
    Some(key)
}

/// A [`key`] without its last qualifier, which names the whole that it is a part or a variant of.
pub fn parent(key: &str) -> Option<&str> {
    let (parent, _) = key.rsplit_once(STRUCTURE)?;
    (parent.matches('/').count() > 1).then_some(parent)
}

/// `67531` of `ark:/67531/metapth38109`. `None` unless the text starts with `ark:`.
pub fn naan(ark: &str) -> Option<&str> {
    ark.strip_prefix("ark:")?
        .trim_start_matches('/')
        .split('/')
        .next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn check_character_matches_the_noid_manual() {
        assert_eq!(check_character("13030/xf93gt2"), 'q');
    }

    #[test]
    fn spellings_of_one_ark_have_one_key() {
        for spelling in [
            "ark:b2345/X54/p1",
            "ARK:/B2345/X5-4//p\u{2013}1/",
            "ark:/b23-45/X54/.p1.",
        ] {
            assert_eq!(key(spelling).as_deref(), Some("ark:/b2345/X54/p1"));
        }
        assert_eq!(key("ark:12345"), None);
        assert_eq!(parent("ark:/12345/x/p1.jpg"), Some("ark:/12345/x/p1"));
        assert_eq!(parent("ark:/12345/x"), None);
    }

    #[test]
    fn qualifiers_are_found_without_the_sentences_end() {
        let text = "See ark:/12345/b3/p1.v2. Or ark:12345/b4/";
        let found: Vec<_> = find_qualified(text).map(|(_, ark)| ark).collect();
        assert_eq!(found, ["ark:/12345/b3/p1.v2", "ark:/12345/b4"]);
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
