//! Finding rare words that are one typing slip from a common one.
//!
//! ```
//! use catchword_rules::spelling::WordCounts;
//!
//! let mut counts = WordCounts::default();
//! counts.add_text("Photograph of a brick building", 40);
//! counts.add_text("Photograph of a stone buidling", 1);
//! assert_eq!(counts.suspects()[0].likely, "building");
//! ```

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use foldhash::HashMap;

use crate::cluster::SlipIndex;
use crate::text::written_words;
use crate::word_list::{self, CommonWord};

/// In letters. Nearly every shorter word is one slip from another.
const LENGTHS: RangeInclusive<usize> = 5..=30;
/// How many times as often as a slip the right word is written, at least.
const RATIO: u64 = 5;
/// A word that is written more often is taken to be meant, unless the right one is far more common.
const RARE: u64 = 3;
const FAR_MORE_COMMON: u64 = 50;
/// Shorter names are often one letter from another name or a word.
const LONG_NAME: usize = 8;

/// Words that English has and its neighbors lack, and the other way round.
const ENGLISH: &[&str] = &["the", "of", "and", "with", "for", "from", "to", "at", "by"];
#[rustfmt::skip]
const FOREIGN: &[&str] = &[
    "con", "da", "das", "de", "del", "della", "der", "des", "di", "du", "een", "el", "en", "et",
    "het", "la", "las", "le", "les", "los", "para", "por", "que", "una", "und", "une", "y", "zur",
];

/// What may be added to a word of the list to make another right word.
const ENDINGS: &[&str] = &["s", "es", "ly", "er", "ers", "al", "ness"];

/// A word that is probably a slip for another. Both are in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suspect {
    pub word: String,
    /// How often it is written.
    pub count: u64,
    /// The word that was probably meant.
    pub likely: String,
    /// Zero for a very common English word that none of the texts has.
    pub likely_count: u64,
}

/// How often each word is written in some texts.
#[derive(Clone, Debug, Default)]
pub struct WordCounts {
    /// By the word in lower case.
    tallies: HashMap<String, Tally>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    count: u64,
    /// If not, it may be a name.
    is_seen_in_lower_case: bool,
    is_seen_in_foreign_text: bool,
}

/// How sure a suspicion is, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Certainty {
    Sure,
    Likely,
    /// It may be another name, or a word that the list lacks.
    Doubtful,
}

impl WordCounts {
    /// Counts the words of a text that occurs `times` times.
    pub fn add_text(&mut self, text: &str, times: u64) {
        if times == 0 {
            return;
        }
        let words: Vec<&str> = text
            .split_whitespace()
            .filter(|chunk| !is_address(chunk))
            .flat_map(written_words)
            .collect();
        let is_foreign = count_of(&words, FOREIGN) > count_of(&words, ENGLISH);
        for word in words.into_iter().map(without_possessive) {
            if !LENGTHS.contains(&word.chars().count()) || !word.chars().all(char::is_alphabetic) {
                continue;
            }
            let tally = self.tallies.entry(word.to_lowercase()).or_default();
            tally.count = tally.count.saturating_add(times);
            tally.is_seen_in_lower_case |= word.starts_with(char::is_lowercase);
            tally.is_seen_in_foreign_text |= is_foreign;
        }
    }

    /// The likely slips, the surest first.
    pub fn suspects(&self) -> Vec<Suspect> {
        let index = SlipIndex::new(self.right_words());
        let mut ranked = Vec::new();
        for (word, &tally) in &self.tallies {
            // The list is English, and has no accents.
            if tally.is_seen_in_foreign_text || !word.is_ascii() || is_listed(word) {
                continue;
            }
            ranked.extend(self.suspect(word, tally, &index));
        }
        ranked.sort_by_cached_key(|(certainty, suspect)| {
            let odds = suspect.likely_count / suspect.count;
            (*certainty, Reverse(odds), suspect.word.clone())
        });
        ranked.into_iter().map(|(_, suspect)| suspect).collect()
    }

    /// The words that a slip may be for.
    fn right_words(&self) -> Vec<&str> {
        let mut words: Vec<&str> = word_list::frequent_words().collect();
        for (word, tally) in &self.tallies {
            if word.is_ascii() && (tally.count >= RATIO || word_list::has(word)) {
                words.push(word);
            }
        }
        words
    }

    fn suspect(&self, word: &str, tally: Tally, index: &SlipIndex) -> Option<(Certainty, Suspect)> {
        let mut readings = Vec::new();
        for likely in index.near(word) {
            let likely_count = self.tallies.get(likely).map_or(0, |other| other.count);
            if is_outnumbered(tally.count, likely, likely_count)
                && let Some(mut certainty) = certainty(word, tally, likely)
            {
                // Without the site's own evidence, a short word is too easily near a common one.
                if likely_count < RATIO && word.len() < LONG_NAME {
                    certainty = Certainty::Doubtful;
                }
                readings.push((certainty, Reverse(likely_count), likely));
            }
        }
        let (certainty, Reverse(likely_count), likely) = readings.into_iter().min()?;
        let suspect = Suspect {
            word: word.to_owned(),
            count: tally.count,
            likely: likely.to_owned(),
            likely_count,
        };
        Some((certainty, suspect))
    }
}

fn is_address(chunk: &str) -> bool {
    chunk.contains(['@', '_']) || chunk.contains(":/")
}

fn count_of(words: &[&str], listed: &[&str]) -> usize {
    let is_among = words
        .iter()
        .filter(|word| listed.iter().any(|other| other.eq_ignore_ascii_case(word)));
    is_among.count()
}

fn without_possessive(word: &str) -> &str {
    let owner = word.strip_suffix("'s").or_else(|| word.strip_suffix("’s"));
    owner.unwrap_or(word)
}

/// In the list, or made regularly from a word that is.
fn is_listed(word: &str) -> bool {
    let mut stems = ENDINGS
        .iter()
        .filter_map(|ending| word.strip_suffix(ending));
    word_list::has(word) || stems.any(word_list::has)
}

fn is_outnumbered(count: u64, likely: &str, likely_count: u64) -> bool {
    if count > RARE {
        let is_a_long_word = likely.len() >= LONG_NAME && word_list::is_only_common(likely);
        let ratio = if is_a_long_word {
            RATIO
        } else {
            FAR_MORE_COMMON
        };
        return likely_count / count >= ratio;
    }
    likely_count / count >= RATIO || word_list::common(likely).is_some_and(CommonWord::is_frequent)
}

/// Spanish or Latin beside English: "accion" and "action", "americanos" and "americans".
fn is_cognate(word: &str, likely: &str) -> bool {
    let endings = [
        ("cion", "tion"),
        ("nos", "ns"),
        ("nas", "ns"),
        ("nus", "ns"),
    ];
    endings
        .iter()
        .any(|(foreign, english)| word.ends_with(foreign) && likely.ends_with(english))
}

/// `None` where the difference is more likely meant. Both words are ASCII, and one slip apart.
fn certainty(word: &str, tally: Tally, likely: &str) -> Option<Certainty> {
    let pairs = word.bytes().zip(likely.bytes());
    let shared = pairs.take_while(|(one, other)| one == other).count();
    let is_swap = word.len() == likely.len() && word[shared + 1..] != likely[shared + 1..];
    // Another first or last letter mostly makes another word: "historia", "senora", "ebook".
    let is_at_an_end = shared == 0 || shared + 1 >= word.len();
    if (is_at_an_end && !is_swap) || is_cognate(word, likely) {
        return None;
    }
    let is_long = word.len() >= LONG_NAME;
    let is_for_a_word = word_list::common(likely).is_some_and(|known| !known.is_rare());
    if tally.is_seen_in_lower_case {
        return match (is_for_a_word, is_swap || is_long) {
            (true, true) => Some(Certainty::Sure),
            (true, false) | (false, true) => Some(Certainty::Likely),
            (false, false) => None,
        };
    }
    if word_list::is_only_common(likely) {
        return (is_swap || is_long).then_some(Certainty::Likely);
    }
    (is_swap && word.len() > 5 || is_long).then_some(Certainty::Doubtful)
}
