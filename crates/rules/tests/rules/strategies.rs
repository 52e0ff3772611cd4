//! Random text and records. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.

use catchword_rules::{Entry, Field, Fields, Profile};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::setup::shipped;

/// Tries the same cases on every run, unless a seed is given.
pub(crate) fn config() -> Config {
    let mut config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// Pieces that the rules look for, so that random text gets past their first test.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", "  ", "\n", "\t", "\u{a0}", "\u{1}", "\u{301}", "İ", "ß", "é", "Ã", "º", "日本", "٣", "’",
    "\"", "-", " - ", "--", "/", "..", ".", ", ", ";", ":", "[", "]", "{", "}", "{{{", "}}}", "(",
    ")", "~", "?", "%", "X", "Y", "E", "S", "T", "#", "0", "1", "02", "12", "29", "31", "1900",
    "1985", "0000", "99999999999999999999", "March", "circa ", "c.", " or ", "s", "between ",
    " and ", "north=", "east=", "N:", "°", "Vol. ", "IV", "Smith", "J.", "Ph.D.", "Thos.", "THE ",
    "English", "eng", "nol", "oth", "per", "ark:/", "&amp;", "<b>", "$a", " cm.", " min.",
    "United States", "Texas", "undated",
];

pub(crate) fn any_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        9 => select(PIECES).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 1..7).prop_map(|pieces| pieces.concat())
}

/// The name of a shipped profile, and a record in its fields.
pub(crate) fn any_profiles_record() -> impl Strategy<Value = (&'static str, Fields)> {
    select(vec!["untl", "untl", "tamu", "hrc", "dc"])
        .prop_flat_map(|name| (Just(name), any_record(shipped(name))))
}

/// Some entries are there twice.
fn any_record(profile: &'static Profile) -> impl Strategy<Value = Fields> {
    let mut places = Vec::new();
    for field in &profile.fields {
        let own = field.by_qualifier.keys().map(|code| Some(code.as_str()));
        for qualifier in own.chain([None, Some("aut")]) {
            places.push((field, qualifier));
        }
    }
    // An agent's second part is its type, so half of the agents are persons.
    let second_text = prop_oneof![Just("per".to_owned()), any_text()];
    let line = (select(places), any_text(), second_text, 1..3_usize);
    prop::collection::vec(line, 0..16).prop_map(move |lines| {
        let mut fields = Fields::default();
        for ((field, qualifier), first, second, copies) in lines {
            let entry = entry_of(field, qualifier, [first, second]);
            for _ in 0..copies {
                fields.push(&field.name, entry.clone());
            }
        }
        profile.arrange(&mut fields);
        fields
    })
}

/// An entry without parts takes only the first text.
fn entry_of(field: &Field, qualifier: Option<&str>, texts: [String; 2]) -> Entry {
    let mut entry = Entry::new(qualifier, &texts[0]);
    for (part, text) in field.parts.iter().zip(texts) {
        entry.content.set(Some(&part.name), text);
    }
    entry
}
