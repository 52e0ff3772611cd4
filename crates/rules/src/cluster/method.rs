//! The ways of reducing a value to a key that alike values share.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::text::{fold_accents, words};

/// How values are compared. [`Method::ALL`] says what each brings together.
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
        (
            Self::Caseless,
            "caseless",
            "Caseless",
            "Values that differ only in letter case.",
        ),
        (
            Self::Ascii,
            "ascii",
            "ASCII",
            "Values that differ only in accents.",
        ),
        (
            Self::Ngram,
            "ngram",
            "N-gram",
            "The same pairs of letters, however they are spaced.",
        ),
        (
            Self::EditDistance,
            "edit-distance",
            "Edit distance",
            "Values one typing slip apart.",
        ),
        (
            Self::Length,
            "length",
            "Group by length",
            "Shows values that are oddly short or long.",
        ),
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

    /// Values with equal keys form a cluster; by edit distance, so do those with nearly equal ones.
    pub fn key(self, value: &str) -> String {
        match self {
            Self::Fingerprint => sorted_words(value).join(" "),
            Self::FingerprintNoSpaces => without_spaces(value),
            Self::FingerprintNoDates => {
                let mut words = sorted_words(value);
                words.retain(|word| !is_date_word(word));
                words.join(" ")
            }
            Self::Caseless => value.to_lowercase(),
            Self::Ascii => without_accents(value),
            Self::Ngram => letter_pairs(value),
            Self::EditDistance => fold_accents(value),
            Self::Length => value.chars().count().to_string(),
            Self::Tokens => value.split_whitespace().count().to_string(),
            Self::Pattern => value.chars().map(mask).collect(),
        }
    }
}

/// Folded, and each once.
fn sorted_words(value: &str) -> Vec<String> {
    // An apostrophe joins where other punctuation separates: O'Brien is OBrien.
    let joined = fold_accents(value).replace(['\'', '’'], "");
    let mut words: Vec<String> = words(&joined).map(str::to_owned).collect();
    words.sort_unstable();
    words.dedup();
    words
}

fn without_spaces(value: &str) -> String {
    words(&fold_accents(value)).collect()
}

fn is_date_word(word: &str) -> bool {
    let is_year = (3..=4).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_digit());
    is_year || matches!(word, "ca" | "circa" | "approximately")
}

/// Unlike [`fold_accents`], keeps capitals.
fn without_accents(value: &str) -> String {
    if value.is_ascii() {
        return value.to_owned();
    }
    let mut plain = String::new();
    for letter in value.nfc() {
        let folded = fold_accents(letter.encode_utf8(&mut [0; 4]));
        if letter.is_uppercase() {
            plain += &folded.to_uppercase();
        } else {
            plain += &folded;
        }
    }
    plain
}

/// Sorted, and each once. A value of one letter is its own key.
fn letter_pairs(value: &str) -> String {
    let letters: Vec<char> = without_spaces(value).chars().collect();
    let mut pairs: Vec<&[char]> = letters.windows(letters.len().clamp(1, 2)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.concat().into_iter().collect()
}

fn mask(letter: char) -> char {
    if letter.is_numeric() {
        '0'
    } else if letter.is_uppercase() {
        'A'
    } else if letter.is_alphabetic() {
        'a'
    } else {
        letter
    }
}
