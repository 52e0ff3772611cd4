//! Profiles, and the rules that they turn on.

use std::sync::Arc;

use catchword_formats::{Format, Incoming};
use catchword_rules::{Checker, Entry, Fields, Finding, Profile, Vocabularies, completeness};
use chrono::NaiveDate;

use crate::{pick, records};

/// The formats that are written by a profile's own mappings.
const MAPPED: [Format; 5] = [
    Format::Dc,
    Format::Mods,
    Format::Marc,
    Format::Dspace,
    Format::Untl,
];

/// A profile is refused with the lines of its mistakes, or else can check and export a record.
pub fn profile(input: &[u8]) -> bool {
    let source = String::from_utf8_lossy(input);
    let profile = match Profile::parse(&source, Vocabularies::shipped()) {
        Ok(profile) => Arc::new(profile),
        Err(mistakes) => {
            assert!(!mistakes.is_empty(), "a refusal gives no reason");
            let lines = 1..=source.split('\n').count();
            for mistake in mistakes {
                assert!(
                    lines.contains(&mistake.line),
                    "there is no such line: {mistake}"
                );
            }
            return false;
        }
    };

    let mut fields = profile.starting_fields();
    for field in &profile.fields {
        fields.push(
            &field.name,
            Entry::new(field.default_qualifier.as_deref(), "1985"),
        );
    }
    profile.arrange(&mut fields);
    profile.derive(None, &mut fields);
    completeness::score(&profile, &fields);
    completeness::reached_level(&profile, &fields);
    Checker::new(&profile, Vocabularies::shipped()).check(&fields);

    let record = Incoming::new("input".to_owned(), &profile, fields);
    let written = records::write(&[record], *pick(&MAPPED, input));
    records::read(&written, &profile);
    true
}

/// For any outline, findings point at entries, and safe fixes settle without adding an error.
pub fn rules(input: &[u8]) -> bool {
    let profile = pick(Profile::shipped(), input);
    let mut checker = Checker::new(profile, Vocabularies::shipped());
    checker.today = NaiveDate::from_ymd_opt(2026, 1, 1);

    let mut fields = Fields::from_outline(&String::from_utf8_lossy(input));
    profile.arrange(&mut fields);
    if fields.is_empty() {
        return false;
    }

    let before = checker.check(&fields);
    for finding in &before {
        check_finding(finding, &fields);
    }
    if !before.iter().any(Finding::has_safe_fix) {
        return true;
    }

    checker.apply_safe_fixes(&mut fields);
    let after = checker.check(&fields);
    for finding in after.iter().filter(|finding| finding.is_error()) {
        let is_added = errors_like(finding, &after) > errors_like(finding, &before);
        assert!(
            !is_added,
            "safe fixes under {} added {finding:?}",
            profile.name
        );
    }
    let further_fixes = checker.apply_safe_fixes(&mut fields);
    assert_eq!(
        further_fixes, 0,
        "safe fixes under {} do not settle: {after:?}",
        profile.name
    );
    true
}

fn check_finding(finding: &Finding, fields: &Fields) {
    assert!(!finding.message.is_empty(), "{finding:?} says nothing");
    if finding.index.is_some() {
        assert!(
            finding.entry(fields).is_some(),
            "{finding:?} points at no entry"
        );
    }
    if finding.fix.is_some() {
        let mut fixed = fields.clone();
        finding.apply(&mut fixed);
        assert_ne!(&fixed, fields, "the fix of {finding:?} changes nothing");
    }
}

fn errors_like(model: &Finding, findings: &[Finding]) -> usize {
    let errors = findings.iter().filter(|finding| finding.is_error());
    errors
        .filter(|error| error.rule == model.rule && error.field == model.field)
        .count()
}
