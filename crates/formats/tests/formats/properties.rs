//! Round trips and damaged files. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.

use catchword_formats::Format;
use catchword_formats::sheet::cell;
use catchword_rules::{Entry, Fields, Profile};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::samples::THESIS;
use crate::support::{outline, read, write};

/// The same cases on every run, unless the environment gives a seed.
pub(crate) fn config() -> Config {
    let usual = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let rng_seed = if usual.rng_seed == RngSeed::Random {
        RngSeed::Fixed(1)
    } else {
        usual.rng_seed
    };
    Config { rng_seed, ..usual }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "a", "title", " ", "\n", "\t", ",", ";", "|", "||", "\\", "\"", "'", "=", "-", "<", "&", "]]>", "?>", "é", "日", "007", "_x000D_",
];

/// Short text, made of what some format treats specially.
pub(crate) fn any_text() -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES), 1..5).prop_map(|pieces| pieces.concat())
}

fn any_record() -> impl Strategy<Value = Fields> {
    let field = select(vec![
        "title",
        "subject",
        "creator",
        "publisher",
        "language",
        "shelf mark",
    ]);
    let qualifier = select(vec![
        None,
        Some("officialtitle"),
        Some("KWD"),
        Some("aut"),
        Some("Author"),
        Some("odd.one"),
    ]);
    prop::collection::vec(
        (field, qualifier, any_text(), prop::option::of(any_text())),
        0..8,
    )
    .prop_map(|entries| {
        let mut fields = outline("format = text");
        for (field, qualifier, text, info) in entries {
            let mut entry = Entry::new(qualifier, text.clone());
            if let Some(info) = info.filter(|_| ["creator", "publisher"].contains(&field)) {
                entry.content.set(Some("name"), text);
                entry.content.set(Some("info"), info);
            }
            fields.push(field, entry);
        }
        Profile::untl().arrange(&mut fields);
        fields
    })
}

/// A place, a length that decides how much is cut out there, and what is put in.
pub(crate) fn any_damage() -> impl Strategy<Value = (Index, usize, Vec<u8>)> {
    let byte = prop_oneof![any::<u8>(), select(&b"<>/\"&09\x1b\x1d\x1e\x1f\n"[..])];
    (
        any::<Index>(),
        0..40_usize,
        prop::collection::vec(byte, 0..3),
    )
}

/// Fails if the damaged file gives no record and no word to the user.
pub(crate) fn assert_damage_is_noticed(file: &str, damage: Vec<(Index, usize, Vec<u8>)>) {
    let mut bytes = file.as_bytes().to_vec();
    for (place, length, instead) in damage {
        let start = place.index(bytes.len());
        bytes.splice(start..(start + length / 4).min(bytes.len()), instead);
    }
    let read = read(bytes);
    assert!(read.records.len() + read.problems.len() + read.notices.len() > 0);
}

const READABLE: [Format; 11] = [
    Format::Untl,
    Format::UntlJson,
    Format::Csv,
    Format::Tsv,
    Format::Xlsx,
    Format::Dc,
    Format::Mods,
    Format::Marcxml,
    Format::Marc,
    Format::Dspace,
    Format::Contentdm,
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn lossless_formats_round_trip_exactly(
        format in select(&READABLE[..5]),
        records in prop::collection::vec(any_record(), 1..3),
    ) {
        prop_assert_eq!(read(write(format, &records)).fields(), records);
    }

    #[test]
    fn cells_split_as_they_were_joined(values in prop::collection::vec(any_text(), 1..4)) {
        let values = values.iter().map(|value| value.trim()).filter(|value| !value.is_empty());
        let values: Vec<&str> = values.collect();
        prop_assume!(!values.is_empty());
        prop_assert_eq!(cell::split(cell::unguard(&cell::guard(&cell::join(&values)))), values);
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_but_never_passed_over(
        format in select(&READABLE[..]),
        damage in prop::collection::vec(any_damage(), 1..4),
    ) {
        let mut bytes = write(format, &[outline(THESIS), outline(THESIS)]);
        for (place, length, instead) in damage {
            let start = place.index(bytes.len());
            let removed = if length < 20 { instead.len() } else { length - 20 };
            bytes.splice(start..(start + removed).min(bytes.len()), instead);
        }
        let read = read(bytes);
        prop_assert!(read.records.len() + read.problems.len() + read.notices.len() > 0);
    }
}
