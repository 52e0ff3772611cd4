//! Whether the text that finds a term can mean only that term.

use super::nfc::composed;
use crate::vocabulary::is_no_answer;
use crate::{Term, Vocabulary};

/// Names in the shipped vocabularies that find the nearest term there is, but are wider or
/// narrower than it, or have another use. Imports need them; a fix in bulk must not trust them.
#[rustfmt::skip]
const LOOSE_NAMES: &[(&str, &[&str])] = &[
    ("agent-qualifiers", &["advisor", "comp", "joint author", "organizer"]),
    ("agent-type", &["Conference"]),
    ("dcmi-types", &["cartographic"]),
    ("identifier-qualifiers", &["uri"]),
    ("identifier-schemes", &["hdl"]),
    ("languages", &[
        "Alemannic", "Alsatian", "Bliss", "Edo", "en-GB", "en-US", "en_GB", "en_US", "Flemish",
        "Leonese", "Moldavian", "Moldovan", "Mong", "Oirat", "Valencian",
    ]),
    // Codes that are English words first.
    ("languages", &[
        "ace", "art", "bad", "ban", "bat", "bin", "bug", "car", "day", "den", "din", "fan", "fat",
        "fur", "gay", "gem", "got", "hat", "him", "hit", "inc", "kin", "lad", "mad", "man", "map",
        "mar", "may", "men", "min", "mis", "new", "pal", "pan", "rap", "run", "sad", "sag", "sat",
        "sin", "son", "sun", "ton", "war", "was",
    ]),
    ("resource-types", &[
        "cartographic", "Dissertation", "mixed material", "MovingImage", "Moving Image",
        "software, multimedia", "sound recording-musical", "sound recording-nonmusical", "Thesis",
    ]),
];

/// Most names of two letters are also a word, an abbreviation or another country's code, as `is`,
/// `ms` and `uk` are. These have no second use in their vocabulary's field.
const SURE_SHORT_NAMES: &[(&str, &[&str])] = &[
    (
        "languages",
        &[
            "de", "en", "es", "fr", "ja", "ko", "nl", "pl", "pt", "ru", "zh",
        ],
    ),
    ("true-false", &["No"]),
];

/// Whether `typed`, which finds `term` in `terms`, has no other reading.
pub(super) fn can_only_mean(terms: &Vocabulary, typed: &str, term: &Term) -> bool {
    let typed = composed(typed);
    let mut others = terms
        .terms()
        .iter()
        .filter(|other| !other.retired && other.code != term.code);
    // A term is also found without its accents, but Pena need not be Peña.
    if !answers_to(term, &typed) || others.clone().any(|other| answers_to(other, &typed)) {
        return false;
    }
    if is_same_but_for_case(&term.label, &typed) {
        return true;
    }
    if is_no_answer(&typed) || is_listed(LOOSE_NAMES, terms, &typed) {
        return false;
    }
    if is_same_but_for_case(&term.code, &typed) {
        return !others.any(|other| may_abbreviate(&typed, other, term));
    }
    typed.chars().count() > 2 || !typed.is_ascii() || is_listed(SURE_SHORT_NAMES, terms, &typed)
}

/// `Rom` is the code of Romany with a capital, and also short for Romanian. A label that only
/// narrows the term's own, as "English, Middle" does, is no rival.
fn may_abbreviate(typed: &str, other: &Term, term: &Term) -> bool {
    typed.len() <= 3 && other.label.starts_with(typed) && !other.label.starts_with(&term.label)
}

fn answers_to(term: &Term, typed: &str) -> bool {
    term.names().any(|name| is_same_but_for_case(name, typed))
}

fn is_listed(table: &[(&str, &[&str])], terms: &Vocabulary, typed: &str) -> bool {
    let rows = table
        .iter()
        .filter(|(vocabulary, _)| *vocabulary == terms.about.name);
    rows.flat_map(|(_, names)| names.iter())
        .any(|name| name.eq_ignore_ascii_case(typed))
}

fn is_same_but_for_case(one: &str, other: &str) -> bool {
    in_lower_case(one).eq(in_lower_case(other))
}

fn in_lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .map(|sign| if sign == '’' { '\'' } else { sign })
        .flat_map(char::to_lowercase)
}
