//! Telling an acronym from a word or name by its letters alone.

const VOWELS: [char; 6] = ['a', 'e', 'i', 'o', 'u', 'y'];

const VOWELLESS_WORDS: &[&str] = &[
    "mr", "mrs", "ms", "dr", "jr", "sr", "st", "ft", "mt", "ltd", "ng", "sgt", "lt", "blvd", "rd",
];

/// The pairs of consonants with which English words, or names met in English, may start.
#[rustfmt::skip]
const OPENINGS: &[&str] = &[
    "bh", "bj", "bl", "br", "ch", "cl", "cr", "cz", "dh", "dj", "dr", "dv", "dw", "dz", "fj", "fl",
    "fr", "gh", "gl", "gn", "gr", "gw", "hl", "hr", "hs", "hw", "kh", "kj", "kl", "kn", "kr", "kv",
    "kw", "ll", "mc", "ng", "pf", "ph", "pl", "pr", "rh", "sc", "sh", "sj", "sk", "sl", "sm", "sn",
    "sp", "sq", "sr", "st", "sv", "sw", "sz", "th", "tr", "ts", "tw", "tz", "vl", "vr", "wh", "wr",
    "zh", "zw",
];

/// And those with which they may end, besides a doubled letter and any pair that starts with one
/// of `hlnrw` or ends with one of `hstz`.
const ENDINGS: &[&str] = &["ck", "mb", "mp", "pf", "sk", "sp"];

/// Longer words are hardly ever spelled out letter by letter.
const LONGEST: usize = 5;

/// Whether a word in lower case could not be said as a word, as "wpa" and "kxas" cannot.
pub(super) fn is_unpronounceable(lower: &str) -> bool {
    if !lower.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return false;
    }
    if !lower.contains(VOWELS) {
        return !VOWELLESS_WORDS.contains(&lower);
    }
    if !(3..=LONGEST).contains(&lower.len()) {
        return false;
    }
    !may_open(&lower[..2]) || !may_end(&lower[lower.len() - 2..])
}

fn may_open(pair: &str) -> bool {
    pair.contains(VOWELS) || OPENINGS.contains(&pair)
}

fn may_end(pair: &str) -> bool {
    pair.contains(VOWELS)
        || pair[..1] == pair[1..]
        || pair.starts_with(['h', 'l', 'n', 'r', 'w'])
        || pair.ends_with(['h', 's', 't', 'z'])
        || ENDINGS.contains(&pair)
}
