//! A record's searchable words.
//!
//! Each is written `word:field`, so one index answers both "anywhere" (the prefix `word:`) and
//! "in this field". They stay in order, with `|` between values, so phrases are matched exactly.

use catchword_rules::text::{self, fold};
use catchword_rules::{Fields, Profile, meta};

pub(crate) const ARK_FIELD: &str = "ark";
/// Stands in for every field that the profile does not know.
const OTHER_FIELD: &str = "other";
const LONGEST_WORD: usize = 60;
/// PostgreSQL indexes at most 1 MB of distinct words for one row.
const MOST_DISTINCT_BYTES: usize = 1_000_000;

/// Folded words, cut as they are when indexed.
pub(crate) fn search_words(folded: &str) -> impl Iterator<Item = &str> {
    text::words(folded).map(|word| &word[..word.floor_char_boundary(LONGEST_WORD)])
}

pub(crate) fn words(profile: &Profile, fields: &Fields) -> String {
    let mut words = String::from(" |");
    let mut add = |text: &str, field: &str| {
        for word in search_words(&fold(text)) {
            words.extend([" ", word, ":", field]);
        }
        words.push_str(" |");
    };
    // The name alone: "ark" and the NAAN are in every record, and so would only slow a search.
    add(
        meta::get(fields, meta::ARK).and_then(|ark| ark.rsplit('/').next()).unwrap_or_default(),
        ARK_FIELD,
    );
    for (name, entries) in fields.iter() {
        let field = profile.field(name);
        for entry in entries.iter().filter(|_| field.is_none_or(|field| field.searchable)) {
            let is_code = |part| {
                field
                    .and_then(|field| field.part(part?))
                    .is_some_and(|part| part.spec.vocabulary.is_some())
            };
            for (_, text) in entry.content.texts().filter(|&(part, _)| !is_code(part)) {
                add(text, field.map_or(OTHER_FIELD, |field| &field.name));
            }
        }
    }
    words.push(' ');
    if words.len() > MOST_DISTINCT_BYTES { within_limit(&words) } else { words }
}

fn within_limit(words: &str) -> String {
    let (mut seen, mut bytes) = (foldhash::HashSet::default(), 0);
    let kept = words.split_ascii_whitespace().filter(|word| {
        seen.contains(word)
            || (bytes + word.len() <= MOST_DISTINCT_BYTES && seen.insert(*word) && {
                bytes += word.len();
                true
            })
    });
    format!(" {} ", kept.collect::<Vec<_>>().join(" "))
}
