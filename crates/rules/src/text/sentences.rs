//! Counting sentences.

/// Words whose full stop is seldom the end of a sentence, though a capital follows.
const ABBREVIATIONS: [&str; 44] = [
    "adm", "ave", "bros", "ca", "capt", "cf", "co", "col", "corp", "dept", "dr", "ed", "esq", "ft",
    "gen", "gov", "hon", "inc", "jr", "lt", "ltd", "maj", "messrs", "mlle", "mme", "mr", "mrs",
    "ms", "mss", "mt", "no", "pres", "prof", "rep", "rev", "rt", "sen", "sgt", "sr", "st", "univ",
    "viz", "vol", "vs",
];

const OPENING_MARKS: [char; 6] = ['"', '\'', '“', '‘', '(', '['];
const CLOSING_MARKS: [char; 6] = ['"', '\'', '”', '’', ')', ']'];

/// In doubt it counts too few: a stop after an initial or an abbreviation ends no sentence.
pub(crate) fn sentence_count(text: &str) -> usize {
    let mut words = text.split_whitespace();
    let Some(mut previous) = words.next() else {
        return 0;
    };
    let mut count = 1;
    for word in words {
        if may_end_sentence(previous) && may_start_sentence(word) {
            count += 1;
        }
        previous = word;
    }
    count
}

fn may_start_sentence(word: &str) -> bool {
    word.trim_start_matches(OPENING_MARKS)
        .starts_with(char::is_uppercase)
}

fn may_end_sentence(word: &str) -> bool {
    let word = word.trim_end_matches(CLOSING_MARKS);
    match word.strip_suffix('.') {
        Some(stem) => !is_abbreviation(stem.trim_start_matches(OPENING_MARKS)),
        None => word.ends_with(['!', '?']),
    }
}

/// Takes a word without its last stop: `T`, `U.S` or `Mrs`.
fn is_abbreviation(stem: &str) -> bool {
    stem.chars().count() < 2
        || stem.contains('.')
        || ABBREVIATIONS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(stem))
}
