//! A fix is safe only if no reading of the value changes. Each table has its near misses too.

mod dates;
mod duplicates;
mod generators;
mod lccns;
mod places;
mod property;
mod terms;
mod text;

use catchword_rules::{Checker, Entry, Fields, Finding, Profile, Selector, Vocabularies};

use crate::assert_none;

/// What a rule has to say about a value.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome<'a> {
    Passes,
    /// A finding without a fix.
    Flagged,
    Suggested(&'a str),
    Safe(&'a str),
}

fn checker(profile: &str) -> Checker<'static> {
    let today = chrono::NaiveDate::from_ymd_opt(2026, 1, 1);
    let profile = Profile::shipped_named(profile).unwrap();
    Checker { today, ..Checker::new(profile, Vocabularies::shipped()) }
}

/// A record of one value, which unlike one in an outline may have several lines.
fn record_of(place: &str, text: &str) -> Fields {
    let selector = Selector::parse(place);
    let mut fields = Fields::default();
    fields.push(&selector.field, Entry::new(selector.qualifier(), text));
    fields
}

fn finding_of(profile: &str, rule: &str, fields: &Fields) -> Option<Finding> {
    checker(profile).check(fields).into_iter().find(|finding| finding.rule == rule)
}

/// A removal counts as a fix to no text.
fn outcome(finding: Option<&Finding>) -> Outcome<'_> {
    let Some(finding) = finding else { return Outcome::Passes };
    match &finding.fix {
        None => Outcome::Flagged,
        Some(fix) if fix.safe => Outcome::Safe(fix.text().unwrap_or_default()),
        Some(fix) => Outcome::Suggested(fix.text().unwrap_or_default()),
    }
}

fn assert_outcomes(profile: &str, place: &str, rule: &str, table: &[(&str, Outcome)]) {
    let mut wrong = Vec::new();
    for &(typed, wanted) in table {
        let finding = finding_of(profile, rule, &record_of(place, typed));
        let got = outcome(finding.as_ref());
        if got != wanted {
            wrong.push(format!("{typed:?}: wanted {wanted:?}, got {got:?}"));
        }
    }
    assert_none(wrong);
}

/// No safe fix of any rule touches these values.
fn assert_left_alone(profile: &str, place: &str, texts: &[&str]) {
    let mut wrong = Vec::new();
    for text in texts {
        let mut fields = record_of(place, text);
        if checker(profile).apply_safe_fixes(&mut fields) > 0 {
            wrong.push(format!("{text:?} became {fields:?}"));
        }
    }
    assert_none(wrong);
}
