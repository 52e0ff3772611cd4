//! What must hold for any record. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.

use catchword_rules::cluster::Method;
use catchword_rules::date::{Date, read_typed, search_span};
use catchword_rules::diff::{self, Run};
use catchword_rules::merge::merge;
use catchword_rules::{Checker, Entry, Fields, Finding, Profile, Vocabularies, text};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

pub fn config() -> Config {
    let usual = Config { failure_persistence: None, ..Config::default() };
    let rng_seed =
        if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { usual.rng_seed };
    Config { rng_seed, ..usual }
}

/// Pieces that the rules look for, so that random text gets past their first test.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", "  ", "\n", "\t", "\u{a0}", "\u{1}", "\u{301}", "İ", "ß", "é", "Ã", "º", "日本", "٣", "’", "\"", "-", " - ", "--",
    "/", "..", ".", ", ", ";", ":", "[", "]", "{", "}", "{{{", "}}}", "(", ")", "~", "?", "%", "X", "Y", "E", "S", "T", "#",
    "0", "1", "02", "12", "29", "31", "1900", "1985", "0000", "99999999999999999999", "March", "circa ", "c.", " or ", "s",
    "between ", " and ", "north=", "east=", "N:", "°", "Vol. ", "IV", "Smith", "J.", "Ph.D.", "Thos.", "THE ", "English",
    "eng", "nol", "oth", "per", "ark:/", "&amp;", "<b>", "$a", " cm.", " min.", "United States", "Texas", "undated",
];

pub fn any_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        9 => select(PIECES).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 1..7).prop_map(|pieces| pieces.concat())
}

fn any_record(profile: &'static Profile) -> impl Strategy<Value = Fields> {
    let mut places = Vec::new();
    for field in &profile.fields {
        let qualifiers =
            field.by_qualifier.keys().map(|code| Some(code.as_str())).chain([None, Some("aut")]);
        places.extend(qualifiers.map(|qualifier| (field, qualifier)));
    }
    let entry = (select(places), any_text(), any_text(), any::<bool>());
    prop::collection::vec((entry, 1..3_usize), 0..16).prop_map(move |entries| {
        let mut fields = Fields::default();
        for (((field, qualifier), first, second, is_person), copies) in entries {
            let mut entry = Entry::new(qualifier, first.clone());
            let texts = [first, if is_person { "per".to_owned() } else { second }];
            field
                .parts
                .iter()
                .zip(texts)
                .for_each(|(part, text)| entry.content.set(Some(&part.name), text));
            (0..copies).for_each(|_| fields.push(&field.name, entry.clone()));
        }
        profile.arrange(&mut fields);
        fields
    })
}

fn any_profiles_record() -> impl Strategy<Value = (&'static str, Fields)> {
    select(vec!["untl", "untl", "tamu", "hrc"])
        .prop_flat_map(|name| (Just(name), any_record(Profile::shipped_named(name).unwrap())))
}

fn checker(profile: &str) -> Checker<'static> {
    Checker::new(Profile::shipped_named(profile).unwrap(), Vocabularies::shipped())
}

/// From so few fields and texts that two such records often agree.
fn any_small_record() -> impl Strategy<Value = Fields> {
    let line = (select(vec!["a", "b", "c"]), 0..2);
    let line = line.prop_map(|(field, text)| format!("{field} = {text}\n"));
    prop::collection::vec(line, 0..4).prop_map(|lines| Fields::from_outline(&lines.concat()))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_text_gets_findings_that_point_at_entries((profile, fields) in any_profiles_record()) {
        for finding in checker(profile).check(&fields) {
            prop_assert!(!finding.message.is_empty());
            prop_assert!(finding.index.is_none() || finding.entry(&fields).is_some());
            let mut fixed = fields.clone();
            finding.apply(&mut fixed);
            prop_assert_eq!(finding.fix.is_some(), fixed != fields, "{:?}", finding);
        }
    }

    #[test]
    fn safe_fixes_settle_and_add_no_error((profile, mut fields) in any_profiles_record()) {
        let checker = checker(profile);
        let errors = |fields: &Fields| {
            Vec::from_iter(checker.check(fields).into_iter().filter(Finding::is_error))
        };
        let before = errors(&fields);
        checker.apply_safe_fixes(&mut fields);
        prop_assert_eq!(checker.apply_safe_fixes(&mut fields), 0);
        let after = errors(&fields);
        for finding in &after {
            let is_alike = |own: &&Finding| own.rule == finding.rule && own.field == finding.field;
            let alike = |all: &[Finding]| all.iter().filter(is_alike).count();
            prop_assert!(alike(&after) <= alike(&before), "{:?}", finding);
        }
    }

    #[test]
    fn whatever_is_offered_for_a_date_is_a_date(typed in any_text()) {
        search_span(&typed);
        let offered = read_typed(&typed);
        let texts = offered.iter().filter_map(|reading| reading.edtf());
        let dates = texts.map(|edtf| Date::parse(edtf).unwrap()).chain(Date::parse(&typed));
        for date in dates {
            prop_assert!(!date.in_words().is_empty());
            let span = date.earliest().zip(date.latest());
            prop_assert!(span.is_none_or(|(first, last)| first <= last));
        }
    }

    #[test]
    fn a_merge_keeps_every_change_or_names_a_clash(
        [base, mine, theirs] in [(); 3].map(|()| any_small_record())
    ) {
        let merged = merge(&base, &mine, &theirs);
        for field in ["a", "b", "c"] {
            let [base, mine, theirs, result] =
                [&base, &mine, &theirs, &merged.fields].map(|fields| fields.get(field));
            let is_clash = mine != base && theirs != base && mine != theirs;
            prop_assert_eq!(merged.clashes.contains(field), is_clash);
            prop_assert_eq!(result, if mine == base { theirs } else { mine });
        }
    }

    #[test]
    fn a_difference_spells_out_both_texts(before in any_text(), after in any_text()) {
        let (mut old, mut new) = (String::new(), String::new());
        for run in diff::words(&before, &after) {
            match run {
                Run::Same(text) => (old, new) = (old + &text, new + &text),
                Run::Removed(text) => old += &text,
                Run::Added(text) => new += &text,
            }
        }
        prop_assert_eq!((old, new), (before, after));
    }

    #[test]
    fn a_fingerprint_ignores_the_order_of_words(first in any_text(), second in any_text()) {
        Method::ALL.iter().for_each(|(method, ..)| drop(method.key(&first)));
        text::title_case(&first);
        let key = |a: &str, b: &str| Method::Fingerprint.key(&format!("{a} {b}"));
        prop_assert_eq!(key(&first, &second), key(&second, &first));
    }
}
