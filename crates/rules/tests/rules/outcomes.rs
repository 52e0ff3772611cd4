//! Comparing what a rule says with what a table expects.

use catchword_rules::{Fields, Finding};

use crate::setup::{checker, record_of};

/// What a rule has to say about a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome<'a> {
    Passes,
    /// A finding without a fix.
    Flagged,
    /// With the new text of the value at fault, which for a removal is empty.
    Suggested(&'a str),
    Safe(&'a str),
}

pub(crate) fn outcome(finding: Option<&Finding>) -> Outcome<'_> {
    let Some(finding) = finding else {
        return Outcome::Passes;
    };
    let Some(fix) = &finding.fix else {
        return Outcome::Flagged;
    };
    let text = match &fix.content {
        Some(content) => content.get(finding.part.as_deref()).unwrap_or(""),
        None => "",
    };
    if fix.safe {
        Outcome::Safe(text)
    } else {
        Outcome::Suggested(text)
    }
}

/// The rule's first finding.
pub(crate) fn finding_of(profile: &str, rule: &str, fields: &Fields) -> Option<Finding> {
    checker(profile)
        .check(fields)
        .into_iter()
        .find(|finding| finding.rule == rule)
}

/// Tries each text of the table by itself, in a `place` such as `date.creation`.
pub(crate) fn assert_outcomes(profile: &str, place: &str, rule: &str, table: &[(&str, Outcome)]) {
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
pub(crate) fn assert_left_alone(profile: &str, place: &str, texts: &[&str]) {
    let mut wrong = Vec::new();
    for text in texts {
        let mut fields = record_of(place, text);
        if checker(profile).apply_safe_fixes(&mut fields) > 0 {
            wrong.push(format!("{text:?} became {fields:?}"));
        }
    }
    assert_none(wrong);
}

/// Fails with every line that is wrong, not just the first.
pub(crate) fn assert_none(wrong: impl IntoIterator<Item = String>) {
    let wrong: Vec<String> = wrong.into_iter().collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
