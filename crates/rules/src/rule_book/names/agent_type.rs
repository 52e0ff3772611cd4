//! A type that the name contradicts.

use super::acronyms::is_known_acronym;
use super::bearer::{evident_person, is_evident_body, type_of};
use super::body_words::reads_as_organization;
use super::guess::likely_agent_type;
use super::nobody::{employer_of_staff, names_nobody};
use super::person::{Fault, is_plainly_right, is_title};
use super::several::lists_people;
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;
use crate::vocabulary::NAMES;

pub(crate) static AGENT_TYPE: Rule = Rule {
    name: "agent-type",
    title: "Type does not fit the name",
    reason: "The type decides how a name is sorted, and which MARC and MODS element it goes to. \
        An individual is Personal, a body is an Organization, and a conference is an Event.",
    bad: "contributor.prt = | name: Abilene Printing Company | type: per",
    good: "contributor.prt = | name: Abilene Printing Company | type: org",
    by_default: None,
    check: agent_type,
};

fn agent_type(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::Agent) {
        let Some(typed) = type_of(name) else {
            continue;
        };
        let Some(evident) = contradiction(name.text, typed) else {
            continue;
        };
        let authority = context.vocabularies.term(Some(NAMES), name.text);
        let is_authorized = authority.is_some_and(|term| term.kind.as_deref() == Some(typed));
        let is_stand_in = names_nobody(name.text) || employer_of_staff(name.text).is_some();
        if is_authorized || is_stand_in || has_placeholder(name.text) {
            continue;
        }
        let Some((part, _)) = name.sibling(Meaning::AgentType) else {
            continue;
        };
        let vocabulary = part.spec.vocabulary.as_deref();
        if vocabulary.is_some() && context.vocabularies.term(vocabulary, evident).is_none() {
            continue;
        }
        let who = quoted(name.text);
        let label = context.vocabularies.label(vocabulary, typed);
        let message = format!(
            "{who} reads as {}, but its type is {label}.",
            in_words(evident)
        );
        report
            .value(name, message)
            .in_part(Some(&part.name))
            .suggest(evident);
    }
}

/// The type that the name plainly has, if that is not the one it was given.
fn contradiction(name: &str, typed: &str) -> Option<&'static str> {
    match typed {
        "per" => other_than_person(name),
        "org" | "event" | "software" if is_individual(name) => Some("per"),
        "org" if is_meeting(name) => Some("event"),
        "event" | "software" if is_firm(name) => Some("org"),
        _ => None,
    }
}

fn other_than_person(name: &str) -> Option<&'static str> {
    if is_plainly_right(name) && !reads_as_organization(name) {
        None
    } else if likely_agent_type(name) == "event" {
        Some("event")
    } else if pattern!(r"^[^,]+ (?:v|v\. ?|[Vv]ersion )?[0-9]+\.[0-9]").is_match(name) {
        Some("software")
    } else if is_known_acronym(name) || is_evident_body(name) && !lists_people(name) {
        Some("org")
    } else {
        None
    }
}

/// In direct order, without dates or a title, it could be a firm that bears its founder's name.
fn is_individual(name: &str) -> bool {
    if !name.contains(',') && !name.split(' ').next().is_some_and(is_title) {
        return false;
    }
    let Some(person) = evident_person(name) else {
        return false;
    };
    let is_titled =
        person.titles.iter().any(|title| title.ends_with('.')) && !person.given.is_empty();
    !person.faults.contains(&Fault::DirectOrder) || person.dates.is_some() || is_titled
}

/// A "Conference" alone may be a league or a church's district.
fn is_meeting(name: &str) -> bool {
    let meeting =
        pattern!(r"Symposium|Colloquium|(?:Conference|Workshop) on |\([0-9]+(?:st|nd|rd|th) ?:");
    meeting.is_match(name) && !reads_as_organization(name) && likely_agent_type(name) == "event"
}

fn is_firm(name: &str) -> bool {
    pattern!(r" (?:Company|Corporation|Co\.|Inc\.|Ltd\.)$").is_match(name)
}

fn in_words(code: &str) -> &'static str {
    match code {
        "per" => "a person",
        "event" => "an event",
        "software" => "a computer program",
        _ => "an organization",
    }
}
