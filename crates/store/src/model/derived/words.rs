//! A record's searchable words.
//!
//! Each is written `word:field`, so one index answers both "anywhere" (the prefix `word:`) and
//! "in this field". They stay in order, with `|` between values, so phrases are matched exactly.

use catchword_rules::text::{self, fold};
use catchword_rules::{Field, Fields, Profile, meta};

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
    // The name alone: "ark" and the NAAN are in every record, and so would only slow a search.
    let ark = meta::get(fields, meta::ARK).unwrap_or_default();
    add_value(
        &mut words,
        ark.rsplit('/').next().unwrap_or_default(),
        ARK_FIELD,
    );

    for (name, entries) in fields.iter() {
        let field = profile.field(name);
        if field.is_some_and(|field| !field.searchable) {
            continue;
        }
        let name = field.map_or(OTHER_FIELD, |field| &field.name);
        for (part, text) in entries.iter().flat_map(|entry| entry.content.texts()) {
            if !is_code(field, part) {
                add_value(&mut words, text, name);
            }
        }
    }
    words.push(' ');
    if words.len() > MOST_DISTINCT_BYTES {
        within_limit(&words)
    } else {
        words
    }
}

fn add_value(words: &mut String, text: &str, field: &str) {
    for word in search_words(&fold(text)) {
        words.extend([" ", word, ":", field]);
    }
    words.push_str(" |");
}

/// Whether the part holds a vocabulary's code, such as a name's type.
fn is_code(field: Option<&Field>, part: Option<&str>) -> bool {
    let part = field.and_then(|field| field.part(part?));
    part.is_some_and(|part| part.spec.vocabulary.is_some())
}

/// Leaves out each new word for which there is no more room.
fn within_limit(words: &str) -> String {
    let mut distinct = foldhash::HashSet::default();
    let mut distinct_bytes = 0;
    let mut kept = String::from(" ");
    for word in words.split_ascii_whitespace() {
        if !distinct.contains(word) {
            if distinct_bytes + word.len() > MOST_DISTINCT_BYTES {
                continue;
            }
            distinct.insert(word);
            distinct_bytes += word.len();
        }
        kept.extend([word, " "]);
    }
    kept
}
