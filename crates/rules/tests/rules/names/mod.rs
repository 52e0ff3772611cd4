//! The names of people and organizations.

mod organizations;
mod people;
mod properties;

use catchword_rules::Finding;

use crate::outcomes::{Outcome, assert_none, outcome};
use crate::setup::findings;

const PERSON: &str = "creator.aut = | name: _ | type: per";
const ORGANIZATION: &str = "creator.aut = | name: _ | type: org";
const NAMED_PERSON: &str = "subject.named_person = _";
const PUBLISHER: &str = "publisher = | name: _";
const HEADING: &str = "creator = _";

/// `place` is an outline with `_` for the name.
fn findings_of(profile: &str, place: &str, name: &str) -> Vec<Finding> {
    let (before, after) = place.rsplit_once('_').unwrap();
    findings(profile, &format!("{before}{name}{after}"))
}

/// Each name gets this rule's finding, and no other.
fn assert_only(profile: &str, place: &str, rule: &str, table: &[(&str, Outcome)]) {
    let mut wrong = Vec::new();
    for &(name, wanted) in table {
        let found = findings_of(profile, place, name);
        let rules: Vec<&str> = found.iter().map(|finding| finding.rule).collect();
        let got = outcome(found.first());
        if rules != [rule] || got != wanted {
            wrong.push(format!(
                "{name:?}: wanted {wanted:?}, got {got:?} of {rules:?}"
            ));
        }
    }
    assert_none(wrong);
}

fn assert_pass(profile: &str, place: &str, names: &[&str]) {
    let mut wrong = Vec::new();
    for name in names {
        for finding in findings_of(profile, place, name) {
            wrong.push(format!("{name:?}: {}: {}", finding.rule, finding.message));
        }
    }
    assert_none(wrong);
}
