//! The words in a field that look like typing slips.

use std::collections::BTreeMap;

use catchword_rules::spelling::{Suspect, WordCounts};
use catchword_rules::text::{capitalized, written_words};
use foldhash::HashMap;

use super::quality::{Survey, ValueCount};
use crate::{Result, Store};

/// How much of a value is shown on each side of the word, in bytes.
const AROUND: usize = 40;

/// A rare word that is one edit from a common one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misspelling {
    /// As it is written. Another use of capitals is another misspelling.
    pub word: String,
    /// With the same capitals.
    pub likely: String,
    pub times: i64,
    /// How often the likely word is written in the same values.
    pub likely_times: u64,
    /// The word among its neighbours.
    pub example: String,
}

impl Store {
    /// The surest first.
    pub async fn misspellings(&self, survey: Survey<'_>, prefix: &str) -> Result<Vec<Misspelling>> {
        let values = self.values(survey, prefix).await?;
        Ok(tokio::task::spawn_blocking(move || misspellings_in(&values)).await?)
    }
}

fn misspellings_in(values: &[ValueCount]) -> Vec<Misspelling> {
    let mut counts = WordCounts::default();
    for value in values {
        counts.add_text(&value.value, value.records.unsigned_abs());
    }
    let suspects = counts.suspects();
    let ranks: HashMap<&str, usize> = suspects
        .iter()
        .enumerate()
        .map(|(rank, suspect)| (suspect.word.as_str(), rank))
        .collect();
    let mut found = BTreeMap::new();
    for value in values {
        for word in written_words(&value.value) {
            let word = word.trim_end_matches("'s").trim_end_matches("’s");
            if let Some(&rank) = ranks.get(word.to_lowercase().as_str()) {
                let misspelling = found
                    .entry((rank, word))
                    .or_insert_with(|| Misspelling::new(word, &suspects[rank], &value.value));
                misspelling.times += value.records;
            }
        }
    }
    found.into_values().collect()
}

impl Misspelling {
    fn new(word: &str, suspect: &Suspect, text: &str) -> Self {
        let likely = if !word.contains(char::is_lowercase) {
            suspect.likely.to_uppercase()
        } else if word.starts_with(char::is_uppercase) {
            capitalized(&suspect.likely)
        } else {
            suspect.likely.clone()
        };
        Self {
            word: word.to_owned(),
            likely,
            times: 0,
            likely_times: suspect.likely_count,
            example: around(word, text),
        }
    }
}

fn around(word: &str, text: &str) -> String {
    let at = text.find(word).unwrap_or(0);
    let start = text.floor_char_boundary(at.saturating_sub(AROUND));
    let end = text.floor_char_boundary(at + word.len() + AROUND);
    let before = if start > 0 { "…" } else { "" };
    let after = if end < text.len() { "…" } else { "" };
    format!("{before}{}{after}", &text[start..end])
}
