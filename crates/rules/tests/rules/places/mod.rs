//! Place names and places of publication.

mod completions;
mod mending;
mod properties;
mod publishers;
mod real;

use catchword_rules::text::Usage;
use catchword_rules::{Checker, Finding, Vocabularies, place};

use crate::setup::{checker, record_of};

/// The one finding about a place name, if any, on a site that has these places.
fn finding_on_site(text: &str, site_places: &[&str]) -> Option<Finding> {
    let mut usage = Usage::default();
    for place in site_places {
        usage.add_place(place);
    }
    let mut vocabularies = Vocabularies::shipped().clone();
    vocabularies.set_usage(usage);
    let checker = Checker {
        vocabularies: &vocabularies,
        ..checker("untl")
    };
    let mut findings = checker.check(&record_of("coverage.placeName", text));
    findings.retain(|finding| place::RULES.contains(&finding.rule));
    assert!(findings.len() <= 1, "{findings:?}");
    findings.pop()
}

fn finding(text: &str) -> Option<Finding> {
    finding_on_site(text, &[])
}

fn fix_of(finding: &Finding) -> Option<&str> {
    finding.fix.as_ref()?.text()
}
