//! The reference says what the rules do.

use catchword_rules::rule::{self, Rule};
use catchword_rules::{Checker, Fields, Profile};

use crate::outcomes::assert_none;
use crate::setup::{check_outline, vocabularies_with_twain};

fn flags(profile: &Profile, rule: &Rule, outline: &str) -> bool {
    let vocabularies = vocabularies_with_twain();
    let findings = check_outline(&Checker::new(profile, &vocabularies), outline);
    // An example shows a field or two, and what else a record needs is beside its point.
    let shown = Fields::from_outline(&format!("{}\n{}", rule.bad, rule.good));
    findings
        .iter()
        .any(|finding| finding.rule == rule.name && !shown.get(&finding.field).is_empty())
}

/// An example is written in the fields of one of the profiles that have its rule.
fn examples_hold(rule: &Rule) -> bool {
    rule.uses()
        .any(|(profile, _)| flags(profile, rule, rule.bad) && !flags(profile, rule, rule.good))
}

#[test]
fn every_example_behaves_as_it_says() {
    let wrong = rule::ALL.iter().filter(|rule| !examples_hold(rule));
    assert_none(wrong.map(|rule| rule.name.to_owned()));
}

#[test]
fn the_manual_is_current() {
    let manual = include_str!("../../../../docs/rules.md");
    assert!(
        manual == rule::reference(),
        "Run: cargo run -- rules > docs/rules.md"
    );
}
