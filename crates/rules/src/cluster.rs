//! Finding values that are probably one value written in several ways.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::text::{fold, words};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    #[default]
    Fingerprint,
    FingerprintNoSpaces,
    FingerprintNoDates,
    Caseless,
    Ascii,
    Ngram,
    EditDistance,
    Length,
    Tokens,
    Pattern,
}

impl Method {
    /// Each method with its code, its label and what it brings together.
    pub const ALL: [(Self, &str, &str, &str); 10] = [
        (
            Self::Fingerprint,
            "fingerprint",
            "Fingerprint",
            "The same words in any order, case or punctuation.",
        ),
        (
            Self::FingerprintNoSpaces,
            "fingerprint-no-spaces",
            "Fingerprint, without spaces",
            "As fingerprint, but “J.K.” also matches “J. K.”",
        ),
        (
            Self::FingerprintNoDates,
            "fingerprint-no-dates",
            "Fingerprint, without dates",
            "As fingerprint, ignoring years such as “1849-1927”.",
        ),
        (Self::Caseless, "caseless", "Caseless", "Values that differ only in letter case."),
        (Self::Ascii, "ascii", "ASCII", "Values that differ only in accents."),
        (Self::Ngram, "ngram", "N-gram", "The same pairs of letters, however they are spaced."),
        (Self::EditDistance, "edit-distance", "Edit distance", "Values one typing slip apart."),
        (Self::Length, "length", "Group by length", "Shows values that are oddly short or long."),
        (
            Self::Tokens,
            "tokens",
            "Group by token count",
            "Shows values with oddly few or many words.",
        ),
        (
            Self::Pattern,
            "pattern",
            "Group by pattern",
            "Shows each shape of value, with letters as a and digits as 0.",
        ),
    ];

    /// Whether values in one group are alike only in shape, so that a group of one matters too.
    pub fn only_groups(self) -> bool {
        matches!(self, Self::Length | Self::Tokens | Self::Pattern)
    }

    pub fn key(self, value: &str) -> String {
        match self {
            Self::Fingerprint => sorted_words(&fold(value), |_| true).join(" "),
            Self::FingerprintNoSpaces => without_spaces(value),
            Self::FingerprintNoDates => {
                sorted_words(&fold(value), |word| !is_date_word(word)).join(" ")
            }
            Self::Caseless => value.to_lowercase(),
            Self::Ascii => ascii(value),
            Self::Ngram => letter_pairs(value),
            Self::EditDistance => fold(value),
            Self::Length => value.chars().count().to_string(),
            Self::Tokens => value.split_whitespace().count().to_string(),
            Self::Pattern => value.chars().map(mask).collect(),
        }
    }
}

fn sorted_words(folded: &str, keep: impl Fn(&str) -> bool) -> Vec<String> {
    // An apostrophe joins where other punctuation separates: O'Brien is OBrien.
    let joined = folded.replace(['\'', '’'], "");
    let mut words: Vec<_> = words(&joined).filter(|word| keep(word)).map(str::to_owned).collect();
    words.sort_unstable();
    words.dedup();
    words
}

fn without_spaces(value: &str) -> String {
    words(&fold(value)).collect()
}

fn is_date_word(word: &str) -> bool {
    let is_year = (3..=4).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_digit());
    is_year || matches!(word, "ca" | "circa" | "approximately")
}

fn ascii(value: &str) -> String {
    let plain = |letter: char| {
        let folded = fold(letter.encode_utf8(&mut [0; 4]));
        if letter.is_uppercase() { folded.to_uppercase() } else { folded }
    };
    if value.is_ascii() { value.to_owned() } else { value.chars().map(plain).collect() }
}

fn letter_pairs(value: &str) -> String {
    let letters: Vec<char> = without_spaces(value).chars().collect();
    let mut pairs: Vec<&[char]> = letters.windows(2.min(letters.len()).max(1)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.concat().into_iter().collect()
}

fn mask(letter: char) -> char {
    match letter {
        _ if letter.is_numeric() => '0',
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_alphabetic() => 'a',
        _ => letter,
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cluster {
    pub key: String,
    /// Positions in the list that was clustered, in its order.
    pub members: Vec<usize>,
}

/// Clusters distinct values. Clusters come in the order of their first member.
pub fn cluster(values: &[&str], method: Method) -> Vec<Cluster> {
    let keys: Vec<String> = values.iter().map(|value| method.key(value)).collect();
    let leaders = if method == Method::EditDistance {
        leaders_by_slip(&keys)
    } else {
        let mut first = HashMap::default();
        keys.iter().enumerate().map(|(at, key)| *first.entry(key).or_insert(at)).collect()
    };
    let mut members = vec![Vec::new(); values.len()];
    for (at, leader) in leaders.into_iter().enumerate() {
        members[leader].push(at);
    }
    let fewest = if method.only_groups() { 1 } else { 2 };
    let clusters = keys.into_iter().zip(members).map(|(key, members)| Cluster { key, members });
    clusters.filter(|cluster| cluster.members.len() >= fewest && !cluster.key.is_empty()).collect()
}

/// For each key, the first earlier key that is one slip away, or itself.
///
/// Two keys one slip apart are equal once a letter is dropped from one or both, so sorting the
/// hashes of those shortened forms finds every pair without comparing all with all.
fn leaders_by_slip(keys: &[String]) -> Vec<usize> {
    /// Shorter words differ by a letter all the time, and longer values are prose.
    const LENGTHS: std::ops::RangeInclusive<usize> = 5..=120;
    let mut forms: Vec<(u64, u32)> = Vec::new();
    for (key, at) in keys.iter().zip(0..).filter(|(key, _)| LENGTHS.contains(&key.len())) {
        forms.extend(shortened_hashes(key).into_iter().map(|hash| (hash, at)));
    }
    forms.sort_unstable();
    forms.dedup();
    let mut pairs = Vec::new();
    for alike in forms.chunk_by(|a, b| a.0 == b.0) {
        for (place, &(_, later)) in alike.iter().enumerate() {
            pairs.extend(
                alike[..place].iter().map(|&(_, earlier)| (later as usize, earlier as usize)),
            );
        }
    }
    pairs.sort_unstable();
    let mut leaders: Vec<usize> = (0..keys.len()).collect();
    for (later, earlier) in pairs {
        // Joining only leaders keeps a chain of small steps from swallowing unlike values.
        let are_free = leaders[later] == later && leaders[earlier] == earlier;
        if are_free && strsim::osa_distance(&keys[later], &keys[earlier]) <= 1 {
            leaders[later] = earlier;
        }
    }
    leaders
}

/// Hashes of the key itself and of the key less each letter. Digits stay: 1901 is not 1902.
fn shortened_hashes(key: &str) -> Vec<u64> {
    const BASE: u64 = 0x0100_0000_01B3;
    let letters: Vec<char> = key.chars().collect();
    let mut prefixes = vec![0_u64];
    for &letter in &letters {
        prefixes.push(prefixes[prefixes.len() - 1].wrapping_mul(BASE).wrapping_add(letter.into()));
    }
    let mut hashes = vec![prefixes[letters.len()]];
    let (mut suffix, mut scale) = (0_u64, 1_u64);
    for (at, &letter) in letters.iter().enumerate().rev() {
        if !letter.is_numeric() {
            hashes.push(prefixes[at].wrapping_mul(scale).wrapping_add(suffix));
        }
        suffix = suffix.wrapping_add(scale.wrapping_mul(letter.into()));
        scale = scale.wrapping_mul(BASE);
    }
    hashes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys() {
        for (method, value, key) in [
            (Method::Fingerprint, "Café cafe", "cafe"),
            (Method::Fingerprint, "Smith, John A.", "a john smith"),
            (Method::FingerprintNoSpaces, "Blackburn, J.K. P", "blackburnjkp"),
            (Method::FingerprintNoDates, "Hill, Robert, 1858-1941", "hill robert"),
            (Method::Caseless, "Café AU lait", "café au lait"),
            (Method::Ascii, "Émile Peña", "Emile Pena"),
            (Method::Ngram, "Pa ris", "arispari"),
            (Method::Length, "Peña", "4"),
            (Method::Tokens, "one  two", "2"),
            (Method::Pattern, "May 1985-03", "Aaa 0000-00"),
        ] {
            assert_eq!(method.key(value), key, "{method:?}");
        }
    }

    #[test]
    fn edit_distance_finds_slips_but_not_other_numbers() {
        let values =
            ["railroads", "Volume 12", "railorads", "Volume 13", "railrods", "cattle", "railroadz"];
        let found: Vec<_> =
            cluster(&values, Method::EditDistance).into_iter().map(|c| c.members).collect();
        assert_eq!(found, [vec![0, 2, 4, 6]]);
    }
}
