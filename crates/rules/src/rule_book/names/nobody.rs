//! Words that stand in for a name that is not known.

use super::person::is_job_word;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::{plain_words, quoted, words};
use crate::{Meaning, Value};

/// Words that say by themselves that there is no name.
#[rustfmt::skip]
const NO_NAME: &[&str] = &[
    "anon", "anonymous", "illegible", "multiple", "none", "null", "staff", "unattributed", "uncredited",
    "unidentified", "unk", "unknown", "unnamed", "unpublished", "unsigned", "various",
];

/// Words that say it together: "publisher not identified", "no name given".
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "applicable", "artists", "authors", "available", "boy", "by", "child", "editors", "girl",
    "given", "identified", "known", "listed", "maker", "man", "member", "name", "named", "no",
    "not", "person", "photo", "photographers", "published", "self", "stated", "the", "woman",
];

/// In bytes. A longer text says more than that the name is unknown.
const LONGEST: usize = 48;

/// "Unknown", "Staff Photographer", "[s.n.]" or "publisher not identified".
pub(super) fn names_nobody(name: &str) -> bool {
    if name.len() > LONGEST {
        return false;
    }
    let Some(first) = words(name).next() else {
        return false;
    };
    if first.len() == 1 || first.eq_ignore_ascii_case("sine") {
        return matches!(
            plain_words(name).as_str(),
            "s n" | "n a" | "n p" | "sine nomine"
        );
    }
    if is_among(first, &["unknown", "unidentified", "unnamed"]) && !name.contains(',') {
        // "Unidentified soldier", but not the band "Unknown Pleasures".
        let mut others = words(name).skip(1);
        if others.all(|word| word.starts_with(char::is_lowercase)) {
            return true;
        }
    }
    // These are newspapers and magazines.
    if matches!(name, "The Reporter" | "The Engineer" | "The Architect") {
        return false;
    }
    let mut count = 0;
    let mut is_telling = false;
    for word in words(name) {
        if is_among(word, NO_NAME) || is_job_word(word) {
            is_telling = true;
        } else if !is_among(word, FILLERS) {
            return false;
        }
        count += 1;
    }
    // "Child" and "No, Man" are somebody.
    is_telling || count > 1 && !name.contains(',')
}

fn is_among(word: &str, listed: &[&str]) -> bool {
    listed.iter().any(|other| other.eq_ignore_ascii_case(word))
}

pub(crate) static UNNAMED_AGENT: Rule = Rule {
    name: "unnamed-agent",
    title: "Name names nobody",
    reason: "Only specific people and organizations are listed. When nobody is known the field \
        stays empty, or names the parent organization with the details in the info.",
    bad: "creator.pht = | name: Staff Photographer | type: per",
    good: "creator.pht = | name: Associated Press | type: org | info: Staff Photographer",
    by_default: None,
    check: unnamed_agent,
};

fn unnamed_agent(context: &Context, report: &mut Reporter) {
    for name in &context.values {
        if !name.is(Meaning::Agent) && !name.is(Meaning::Publisher) {
            continue;
        }
        if names_nobody(name.text) {
            report_nobody(name, report);
        } else if let Some(employer) = employer_of_staff(name.text) {
            let who = quoted(employer);
            let message = format!("Name the organization, {who}, and put the rest in the info.");
            report.value(name, message);
        } else if name.is(Meaning::Agent) && stands_for_others(name.text) {
            let message = "List each author in an entry of their own, in place of “et al.”";
            report.value(name, message);
        }
    }
}

fn report_nobody(name: &Value, report: &mut Reporter) {
    let who = quoted(name.text);
    let message = format!("{who} is not a name. Leave it out, or name the organization.");
    let finding = report.value(name, message);
    // A place of publication is worth keeping without a name.
    if matches!(name.sibling(Meaning::PublisherPlace), Some((_, Some(_)))) {
        finding.suggest("");
    } else {
        finding.remove(Safety::Suggestion);
    }
}

/// "Houston Post" of "Houston Post staff photographer".
pub(super) fn employer_of_staff(name: &str) -> Option<&str> {
    let (before, job) = name.rsplit_once(' ')?;
    let employer = before
        .strip_suffix(" Staff")
        .or(before.strip_suffix(" staff"))?;
    Some(employer.trim_end_matches([',', '.'])).filter(|_| is_job_word(job))
}

/// "et al." or "and others".
pub(super) fn stands_for_others(name: &str) -> bool {
    pattern!(r"(?-u:\b)(?:[Ee]t\.? [Aa]l|and others)(?-u:\b)").is_match(name)
}

pub(crate) static UNIDENTIFIED_CREATOR: Rule = Rule {
    name: "unidentified-creator",
    title: "Unknown creator is not “Unidentified”",
    reason: "One word for every unknown creator keeps their items together. A role may follow it.",
    bad: "creator = Artist unknown",
    good: "creator = Unidentified artist",
    by_default: None,
    check: unidentified_creator,
};

fn unidentified_creator(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::Creator) {
        if name.text.starts_with("Unidentified") || !names_nobody(name.text) {
            continue;
        }
        let wording = match words(name.text).find(|word| is_job_word(word)) {
            Some(role) => format!("Unidentified {}", role.to_lowercase()),
            None => "Unidentified".to_owned(),
        };
        let message = format!("When the creator is not known, write {}.", quoted(&wording));
        report.value(name, message).suggest(wording);
    }
}
