//! The rule book, against the guidelines and against any text at all.

#![allow(clippy::unwrap_used, reason = "tests")]

mod dates;
mod guidelines;
mod merges;
mod profiles;
mod properties;
mod reference;
mod safe_fixes;

use catchword_rules::{Checker, Fields, Finding, Profile, Vocabularies};

/// The findings about an outline's entries, without those about what it lacks.
fn findings_in(profile: &Profile, outline: &str) -> (Fields, Vec<Finding>) {
    let mut fields = Fields::from_outline(outline);
    profile.arrange(&mut fields);
    let today = chrono::NaiveDate::from_ymd_opt(2026, 1, 1);
    let checker = Checker { today, ..Checker::new(profile, Vocabularies::shipped()) };
    let mut findings = checker.check(&fields);
    findings.retain(|finding| !["required", "if-applicable"].contains(&finding.rule));
    (fields, findings)
}

fn findings(outline: &str) -> Vec<Finding> {
    findings_in(Profile::untl(), outline).1
}

/// Fails with every line that is wrong, not just the first.
fn assert_none(wrong: impl IntoIterator<Item = String>) {
    let wrong: Vec<String> = wrong.into_iter().collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
