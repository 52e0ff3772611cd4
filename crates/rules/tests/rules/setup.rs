//! The records, vocabularies and checkers that tests start from.

use catchword_rules::neighbours::{Issue, Membership, Neighbours, Sharer, item_identifiers};
use catchword_rules::vocabulary::{About, NAMES};
use catchword_rules::{
    Checker, Entry, Fields, Finding, Profile, Selector, Term, Value, Vocabularies, Vocabulary, meta,
};
use chrono::NaiveDate;

pub(crate) fn shipped(profile: &str) -> &'static Profile {
    Profile::shipped_named(profile).unwrap()
}

/// Has no site, and takes today for the first day of 2026.
pub(crate) fn checker(profile: &str) -> Checker<'static> {
    let today = NaiveDate::from_ymd_opt(2026, 1, 1);
    Checker {
        today,
        ..Checker::new(shipped(profile), Vocabularies::shipped())
    }
}

/// The shipped vocabularies, and one authorized name: Mark Twain, also known as Samuel Clemens.
pub(crate) fn vocabularies_with_twain() -> Vocabularies {
    let twain = Term {
        former_labels: vec!["Clemens, Samuel".to_owned()],
        ..Term::new("Twain, Mark, 1835-1910", "Twain, Mark, 1835-1910")
    };
    let about = About {
        name: NAMES.to_owned(),
        ..About::default()
    };
    let mut vocabularies = Vocabularies::shipped().clone();
    vocabularies.insert(Vocabulary::new(about, vec![twain]));
    vocabularies
}

/// A record of one value, which unlike one in an outline may have several lines.
pub(crate) fn record_of(place: &str, text: &str) -> Fields {
    let selector = Selector::parse(place);
    let mut fields = Fields::default();
    fields.push(&selector.field, Entry::new(selector.qualifier(), text));
    fields
}

/// Checks an outline as it would be stored. After each line `---` comes another record of the site.
pub(crate) fn check_outline(checker: &Checker, outline: &str) -> Vec<Finding> {
    let mut records = Vec::new();
    for record in outline.split("\n---\n") {
        let mut fields = Fields::from_outline(record);
        checker.profile.arrange(&mut fields);
        records.push(fields);
    }
    let own = records.remove(0);
    checker.check_among(&own, &neighbours(checker.profile, &own, &records))
}

fn neighbours(profile: &Profile, own: &Fields, others: &[Fields]) -> Neighbours {
    let own: Vec<Value> = profile.values(own).collect();
    let series = Membership::of(&own).map(|membership| membership.series);
    let mut neighbours = Neighbours::default();
    for other in others {
        let values: Vec<Value> = profile.values(other).collect();
        for identifier in item_identifiers(&values) {
            neighbours.sharers.push(Sharer {
                key: identifier.key,
                title: String::new(),
                ark: meta::get(other, meta::ARK).unwrap_or_default().to_owned(),
            });
        }
        let member = Membership::of(&values).filter(|other| Some(&other.series) == series.as_ref());
        let Some(member) = member else { continue };
        neighbours.years.extend(member.year);
        neighbours
            .issues
            .extend(member.numbering.map(|numbering| Issue {
                numbering,
                year: member.year,
                ..Issue::default()
            }));
    }
    neighbours
}

/// The findings about an outline's entries, without those about what it lacks.
pub(crate) fn findings(profile: &str, outline: &str) -> Vec<Finding> {
    let mut findings = check_outline(&checker(profile), outline);
    findings.retain(|finding| !["required", "if-applicable"].contains(&finding.rule));
    findings
}
