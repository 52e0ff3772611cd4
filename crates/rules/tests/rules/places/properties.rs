//! What holds of any text at all.

use catchword_rules::{Fields, place};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{finding, finding_on_site, fix_of};
use crate::setup::checker;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "United States", "USA", "Texas", "Tx.", "Georgia", "WA", "New York", "New York City", "D.C.",
    "Washington", "Wise County", "Wise", "Wise Co.", "Decatur", "Balsora", "Ft. Worth", "Virginia",
    "Richmond", "Europe", "Asia", "France", "Île-de-France", "United Kingdom", "Guam", "Siam",
    "Midwest", "Red River", "Ontario", "Canada", "London", "State", "76234", "東京", "[", "]", "",
];
const JOINERS: &[&str] = &[
    " - ", " - ", " - ", ", ", ", ", "-", "--", " ", "–", "; ", " and ", " (",
];
const SITE: &[&str] = &[
    "United States - Texas - Wise County - Balsora",
    "Georgia - Decatur",
];

fn jumbled_place() -> impl Strategy<Value = String> {
    let more = prop::collection::vec((select(JOINERS), select(NAMES)), 0..4);
    (select(NAMES), more).prop_map(|(first, more)| {
        let rest: String = more
            .iter()
            .flat_map(|(joiner, name)| [*joiner, *name])
            .collect();
        format!("{first}{rest}")
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(18),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mended_place_is_right_and_the_site_never_decides_the_rule(text in jumbled_place()) {
        let alone = finding(&text);
        let on_site = finding_on_site(&text, SITE);
        prop_assert_eq!(alone.as_ref().map(|found| found.rule), on_site.as_ref().map(|found| found.rule));
        for found in alone.iter().chain(&on_site) {
            let stays_a_place_name = found.fix.as_ref().is_some_and(|fix| fix.qualifier.is_none());
            if let Some(mended) = fix_of(found) && stays_a_place_name {
                prop_assert_eq!(finding(mended), None);
            }
        }
        prop_assert!(place::names_to_look_up(&text).iter().all(|name| !name.is_empty()));
    }

    #[test]
    fn a_mended_location_loses_its_finding(text in jumbled_place()) {
        let checker = checker("untl");
        let outline = format!("publisher = | name: Prairie Press | location: {text}");
        let fields = Fields::from_outline(&outline);
        for found in checker.check(&fields) {
            if ["publisher-form", "publisher-place"].contains(&found.rule) && found.fix.is_some() {
                let mut mended = fields.clone();
                found.apply(&mut mended);
                prop_assert!(checker.check(&mended).iter().all(|after| after.rule != found.rule));
            }
        }
    }
}

#[test]
fn a_huge_value_is_one_finding() {
    assert!(finding(&"Texas-".repeat(20_000)).is_some());
}
