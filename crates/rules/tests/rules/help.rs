//! The examples in the fields' help.

use catchword_rules::profile::Spec;
use catchword_rules::rule::likely_agent_type;
use catchword_rules::{Entry, Field, Fields, Meaning, Profile};

use crate::outcomes::assert_none;
use crate::setup::checker;

/// These ask for more than one value can give.
const ABOUT_THE_REST: [&str; 4] = [
    "required",
    "if-applicable",
    "qualifier-missing",
    "agent-incomplete",
];

#[test]
fn every_field_has_examples() {
    let mut wrong = Vec::new();
    for profile in Profile::shipped() {
        for field in profile.fields.iter().filter(|field| !field.is_automatic()) {
            if field.specs().all(|spec| spec.examples().is_empty()) {
                wrong.push(format!("{}: {}", profile.name, field.name));
            }
        }
    }
    assert_none(wrong);
}

fn entries_of(
    field: &Field,
    qualifier: Option<&str>,
    part: Option<&str>,
    spec: &Spec,
) -> Vec<Entry> {
    let mut entries = Vec::new();
    for example in spec.examples() {
        let mut entry = Entry::new(qualifier, "");
        entry.content.set(part, example);
        if spec.means(Meaning::Agent) && field.part("type").is_some() {
            entry.content.set(Some("type"), likely_agent_type(example));
        }
        entries.push(entry);
    }
    entries
}

fn example_entries(field: &Field) -> Vec<Entry> {
    let mut entries = entries_of(field, None, None, &field.slot.spec);
    for (code, slot) in &field.by_qualifier {
        entries.extend(entries_of(field, Some(code), None, &slot.spec));
    }
    for part in &field.parts {
        entries.extend(entries_of(field, None, Some(&part.name), &part.spec));
    }
    entries
}

#[test]
fn no_example_is_flagged() {
    let mut wrong = Vec::new();
    for profile in Profile::shipped() {
        for field in &profile.fields {
            for entry in example_entries(field) {
                let mut fields = Fields::default();
                fields.push(&field.name, entry);
                profile.arrange(&mut fields);
                let mut findings = checker(&profile.name).check(&fields);
                findings.retain(|finding| !ABOUT_THE_REST.contains(&finding.rule));
                for finding in findings {
                    wrong.push(format!("{}: {fields:?}: {}", profile.name, finding.message));
                }
            }
        }
    }
    assert_none(wrong);
}
