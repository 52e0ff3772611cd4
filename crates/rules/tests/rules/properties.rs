//! What must hold for any record or text.

use catchword_rules::cluster::Method;
use catchword_rules::date::{Date, TypedDate, read_typed, search_span};
use catchword_rules::diff::{self, Run};
use catchword_rules::{Finding, text};
use proptest::prelude::*;

use crate::setup::checker;
use crate::strategies::{any_profiles_record, any_text, config};

/// How many of the findings are errors of the same rule, in the same field, as `like`.
fn count_errors(findings: &[Finding], like: &Finding) -> usize {
    let errors = findings.iter().filter(|finding| finding.is_error());
    errors
        .filter(|error| error.rule == like.rule && error.field == like.field)
        .count()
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
        let before = checker.check(&fields);
        checker.apply_safe_fixes(&mut fields);
        prop_assert_eq!(checker.apply_safe_fixes(&mut fields), 0);
        let after = checker.check(&fields);
        for finding in &after {
            let is_added = count_errors(&after, finding) > count_errors(&before, finding);
            prop_assert!(!is_added, "{:?}", finding);
        }
    }

    #[test]
    fn whatever_is_offered_for_a_date_is_a_date(typed in any_text()) {
        search_span(&typed);
        let offered = read_typed(&typed);
        let texts = offered.iter().filter_map(TypedDate::edtf);
        let dates = texts.map(|edtf| Date::parse(edtf).unwrap()).chain(Date::parse(&typed));
        for date in dates {
            prop_assert!(!date.in_words().is_empty());
            let span = date.earliest().zip(date.latest());
            prop_assert!(span.is_none_or(|(first, last)| first <= last));
        }
    }

    #[test]
    fn a_difference_spells_out_both_texts(before in any_text(), after in any_text()) {
        let mut old = String::new();
        let mut new = String::new();
        for run in diff::words(&before, &after) {
            match run {
                Run::Same(text) => {
                    old += &text;
                    new += &text;
                }
                Run::Removed(text) => old += &text,
                Run::Added(text) => new += &text,
            }
        }
        prop_assert_eq!(old, before);
        prop_assert_eq!(new, after);
    }

    #[test]
    fn no_text_makes_a_key_or_title_case_panic(typed in any_text()) {
        for (method, ..) in Method::ALL {
            method.key(&typed);
        }
        text::title_case(&typed);
    }

    #[test]
    fn a_fingerprint_ignores_the_order_of_words(first in any_text(), second in any_text()) {
        let forward = Method::Fingerprint.key(&format!("{first} {second}"));
        let backward = Method::Fingerprint.key(&format!("{second} {first}"));
        prop_assert_eq!(forward, backward);
    }
}
