//! The reference says what the rules do.

use catchword_rules::rule::{self, Rule};
use catchword_rules::vocabulary::{About, NAMES};
use catchword_rules::{Checker, Fields, Profile, Term, Vocabularies, Vocabulary};

use crate::assert_none;

fn flags(profile: &Profile, rule: &Rule, outline: &str) -> bool {
    let mut vocabularies = Vocabularies::shipped().clone();
    let twain = Term {
        former_labels: vec!["Clemens, Samuel".to_owned()],
        ..Term::new("Twain, Mark, 1835-1910", "Twain, Mark, 1835-1910")
    };
    vocabularies
        .insert(Vocabulary::new(About { name: NAMES.to_owned(), ..About::default() }, vec![twain]));

    let mut fields = Fields::from_outline(outline);
    profile.arrange(&mut fields);
    // An example shows a field or two, and what else a record needs is beside its point.
    let shown: Vec<Fields> = [rule.bad, rule.good].map(Fields::from_outline).into();
    let is_shown = |field: &str| shown.iter().any(|fields| !fields.get(field).is_empty());
    let findings = Checker::new(profile, &vocabularies).check(&fields);
    findings.iter().any(|finding| finding.rule == rule.name && is_shown(&finding.field))
}

#[test]
fn every_example_behaves_as_it_says() {
    // An example is written in the fields of one of the profiles that have its rule.
    let behaves = |rule: &Rule| {
        rule.uses()
            .any(|(profile, _)| flags(profile, rule, rule.bad) && !flags(profile, rule, rule.good))
    };
    assert_none(rule::ALL.iter().filter(|rule| !behaves(rule)).map(|rule| rule.name.to_owned()));
}

#[test]
fn the_manual_is_current() {
    let manual = include_str!("../../../../docs/rules.md");
    assert!(manual == rule::reference(), "Run: cargo run -- rules > docs/rules.md");
}
