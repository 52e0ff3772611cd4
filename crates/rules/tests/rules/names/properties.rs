//! What must hold for any name.

use catchword_rules::{Fields, Finding};
use proptest::prelude::*;
use proptest::sample::select;

use super::{HEADING, NAMED_PERSON, ORGANIZATION, PERSON, PUBLISHER, findings_of};
use crate::outcomes::{Outcome, outcome};
use crate::setup::checker;
use crate::strategies::config;

const RULES: [&str; 6] = [
    "personal-name",
    "organization-name",
    "name-acronym",
    "publisher-name",
    "agent-type",
    "unidentified-creator",
];

const PLACES: &[(&str, &str)] = &[
    ("untl", PERSON),
    ("untl", ORGANIZATION),
    ("untl", NAMED_PERSON),
    ("untl", PUBLISHER),
    ("hrc", HEADING),
];

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "Ann", "Tom", "Reed", "Peña", "É.", "J.K.", "C. - H.", "de", "Van", "Jr.", "III", "Dr.", "Mrs.",
    "Ph.D.", "Wm.", "\"Buck\"", "(Polly)", "1901-1980", "editor", "王", "Texas", "U.S.", "UNT", "& Co.",
    "Department of Art", "Senate", "Rice University", "(NYU)", "Austin", "1923", "unknown", "(", "",
];
const JOINTS: &[&str] = &[" ", " ", " ", ", ", ", ", ",", ". ", " - ", " : ", "; "];

fn jumble() -> impl Strategy<Value = String> {
    let pieces = prop::collection::vec((select(JOINTS), select(WORDS)), 0..5);
    (select(WORDS), pieces).prop_map(|(first, pieces)| {
        let mut text = first.to_owned();
        for (joint, word) in pieces {
            text.push_str(joint);
            text.push_str(word);
        }
        text
    })
}

fn record(profile: &str, place: &str, name: &str) -> Fields {
    let (before, after) = place.rsplit_once('_').unwrap();
    let mut fields = Fields::from_outline(&format!("{before}{name}{after}"));
    checker(profile).profile.arrange(&mut fields);
    fields
}

fn is_same(one: &Finding, other: &Finding) -> bool {
    one.rule == other.rule && one.message == other.message
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_fix_is_a_suggestion_that_ends_its_finding(name in jumble()) {
        for &(profile, place) in PLACES {
            let fields = record(profile, place, &name);
            for finding in checker(profile).check(&fields) {
                let Some(fix) = finding.fix.as_ref().filter(|_| RULES.contains(&finding.rule)) else {
                    continue;
                };
                prop_assert!(!fix.safe);
                let mut fixed = fields.clone();
                finding.apply(&mut fixed);
                let after = checker(profile).check(&fixed);
                prop_assert!(!after.iter().any(|left| is_same(left, &finding)), "{:?}", finding);
            }
        }
    }

    #[test]
    fn a_name_in_direct_order_is_written_from_its_parts(
        title in select(&["", "Col. ", "Mrs. "]),
        given in select(&["Tom", "J. K.", "Tom É.", "P.-C.", "Lucius Boyd"]),
        surname in select(&["Reed", "de la Peña", "Tate-Okafor", "O'Neal", "Van Dyke"]),
        suffix in select(&["", ", Jr.", ", III"]),
        nickname in select(&["", " (Skip)"]),
    ) {
        prop_assume!(title != "Mrs. " || nickname.is_empty());
        let direct = format!("{title}{given} {surname}{suffix}{nickname}");
        let inverted = format!("{surname}, {title}{given}{suffix}{nickname}");
        let found = findings_of("untl", NAMED_PERSON, &direct);
        prop_assert_eq!(outcome(found.first()), Outcome::Suggested(&inverted));
        prop_assert_eq!(findings_of("untl", NAMED_PERSON, &inverted), []);
    }
}
