//! Reading the data files, and comparing the names in them with what people type.

use foldhash::HashMap;

use crate::text::{fold, words};

pub(super) const UNITED_STATES: &str = "United States";
pub(super) const CAPITAL: &str = "Washington D.C.";
pub(super) const NEW_YORK_CITY: &str = "New York City";
pub(super) const JOINER: &str = " - ";

/// No real place comes near this many bytes, and longer text is not worth taking apart.
pub(super) const LONGEST_PLACE: usize = 400;

/// A data file's lines, without its comments.
pub(super) fn rows(file: &'static str) -> impl Iterator<Item = &'static str> {
    file.lines().filter(|line| !line.starts_with('#'))
}

/// One column of a row, which may leave off its empty last ones.
pub(super) fn column(row: &'static str, number: usize) -> &'static str {
    row.split('|').nth(number).unwrap_or("")
}

/// The names in a column that holds several.
pub(super) fn list(row: &'static str, number: usize) -> impl Iterator<Item = &'static str> {
    column(row, number)
        .split(';')
        .filter(|name| !name.is_empty())
}

/// A folded word, written out if it is a usual abbreviation.
pub(super) fn full_word(word: &str) -> &str {
    match word {
        "st" | "ste" | "sainte" => "saint",
        "ft" => "fort",
        "mt" => "mount",
        other => other,
    }
}

/// What the spellings of a name share: `St. Clair` and `Saint Clair`, `De Witt` and `DeWitt`.
pub(super) fn key(name: &str) -> String {
    let folded = fold(name);
    let mut key = String::with_capacity(folded.len());
    for word in words(&folded) {
        if word != "the" && word != "and" {
            key.push_str(full_word(word));
        }
    }
    key
}

/// Finds things by name: without allocating when it is spelled as in the data, else by its key.
pub(super) struct Index<T> {
    exact: HashMap<&'static str, T>,
    by_key: HashMap<String, T>,
}

impl<T: Copy> Index<T> {
    pub(super) fn new() -> Self {
        Self {
            exact: HashMap::default(),
            by_key: HashMap::default(),
        }
    }

    /// The first thing to be given a name keeps it.
    pub(super) fn insert(&mut self, name: &'static str, thing: T) {
        self.exact.entry(name).or_insert(thing);
        self.by_key.entry(key(name)).or_insert(thing);
    }

    pub(super) fn exactly(&self, name: &str) -> Option<T> {
        self.exact.get(name).copied()
    }

    pub(super) fn get(&self, name: &str) -> Option<T> {
        self.exactly(name)
            .or_else(|| self.by_key.get(&key(name)).copied())
    }
}

/// Names that are made ready to be compared with a misspelled one.
pub(super) struct Speller(Vec<KnownName>);

struct KnownName {
    name: &'static str,
    key: String,
    letters: u32,
}

/// A bit for each letter that a key has. One slip changes at most two.
fn letters_of(key: &str) -> u32 {
    key.chars()
        .fold(0, |bits, letter| bits | 1 << (u32::from(letter) % 32))
}

impl Speller {
    pub(super) fn new(names: impl Iterator<Item = &'static str>) -> Self {
        let mut known = Vec::new();
        for name in names {
            let key = key(name);
            let letters = letters_of(&key);
            known.push(KnownName { name, key, letters });
        }
        Self(known)
    }

    /// The one name that a slip or two of the fingers would turn into `typed`.
    pub(super) fn nearest(&self, typed: &str) -> Option<&'static str> {
        let typed = key(typed);
        let most_slips = match typed.len() {
            0..4 => return None,
            4..8 => 1,
            _ => 2,
        };
        let letters = letters_of(&typed);
        let mut near = Vec::new();
        for known in &self.0 {
            if known.key.len().abs_diff(typed.len()) <= most_slips
                && (known.letters ^ letters).count_ones() as usize <= 2 * most_slips
            {
                near.push((strsim::osa_distance(&typed, &known.key), known.name));
            }
        }
        near.retain(|(slips, _)| *slips <= most_slips);
        near.sort_unstable();
        near.dedup();
        match near[..] {
            [(best, _), (next, _), ..] if best == next => None,
            [(_, name), ..] => Some(name),
            [] => None,
        }
    }
}

/// As [`Speller::nearest`], for names that are seldom asked about.
pub(super) fn nearest(
    typed: &str,
    names: impl Iterator<Item = &'static str>,
) -> Option<&'static str> {
    Speller::new(names).nearest(typed)
}

/// All in capitals, or without a first one.
pub(super) fn is_miscased(name: &str) -> bool {
    name.starts_with(char::is_lowercase) || !name.contains(char::is_lowercase)
}
