//! One agent listed twice, in the same form or in two.

use foldhash::HashMap;

use super::person::{PersonalName, is_initials, parse};
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{fold, plain_words, quoted};
use crate::{Meaning, Value};

pub(crate) static AGENT_REPEATED: Rule = Rule {
    name: "agent-repeated",
    title: "Name is listed twice",
    reason: "An agent is listed once among creators and contributors, in the main role. Further \
        roles go in the info. The same name may also be the publisher.",
    bad: "creator.edt = | name: Harden, Leland | type: per\ncontributor.spn = | name: Harden, \
          Leland | type: per",
    good: "creator.edt = | name: Harden, Leland | type: per | info: Editor; Sponsor",
    by_default: None,
    check: agent_repeated,
};

/// How many names are compared each with each. It keeps a very long list linear.
const FEW: usize = 16;

fn agent_repeated(context: &Context, report: &mut Reporter) {
    let mut names: Vec<&Value> = context.all(Meaning::Agent).collect();
    if !may_repeat(&names) {
        return;
    }
    names.retain(|name| !has_placeholder(name.text));
    let mut seen = HashMap::default();
    let mut creators = Creators::default();
    for name in names {
        let first: &Value = seen.entry(plain_words(name.text)).or_insert(name);
        let who = quoted(name.text);
        let advice = "Keep the main role and put the other in the info.";
        if !std::ptr::eq(first, name) {
            let field = first.field.label.to_lowercase();
            report.value(name, format!("{who} is already a {field}. {advice}"));
        } else if name.is(Meaning::Creator) {
            creators.add(name.text);
        } else if let Some(creator) = creators.find(name.text) {
            let creator = quoted(creator);
            report.value(
                name,
                format!("{who} seems to be the creator {creator}. {advice}"),
            );
        }
    }
}

/// A cheap test that nearly every record fails.
fn may_repeat(names: &[&Value]) -> bool {
    if names.len() < 2 || names.len() > FEW {
        return names.len() > FEW;
    }
    let mut sums = [0; FEW];
    for (at, name) in names.iter().enumerate() {
        sums[at] = letter_sum(name.text);
        if sums[..at].contains(&sums[at]) {
            return true;
        }
        let is_contributor = !name.is(Meaning::Creator);
        let mut creators = names[..at]
            .iter()
            .filter(|other| other.is(Meaning::Creator));
        if is_contributor && creators.any(|creator| last_name(creator.text) == last_name(name.text))
        {
            return true;
        }
    }
    false
}

/// The same for names that differ only in order, capitals, accents and punctuation.
fn letter_sum(name: &str) -> u64 {
    if !name.is_ascii() {
        let mut folded = fold(name);
        folded.retain(|letter| letter.is_ascii());
        return letter_sum(&folded);
    }
    let letters = name.bytes().filter(u8::is_ascii_alphanumeric);
    letters
        .map(|letter| u64::from(letter.to_ascii_lowercase()).pow(3))
        .sum()
}

/// The last word before any comma.
fn last_name(name: &str) -> &str {
    let head = name.split(',').next().unwrap_or(name);
    head.rsplit(' ').next().unwrap_or(head)
}

/// The creators by surname. Two creators with like names are often two people, so only
/// contributors are looked up.
#[derive(Default)]
struct Creators<'a>(HashMap<String, Vec<(&'a str, PersonalName)>>);

impl<'a> Creators<'a> {
    fn add(&mut self, text: &'a str) {
        if let Some(person) = parse(text) {
            let namesakes = self.0.entry(fold(&person.surname)).or_default();
            if namesakes.len() < FEW {
                namesakes.push((text, person));
            }
        }
    }

    fn find(&self, text: &str) -> Option<&'a str> {
        let person = parse(text)?;
        let namesakes = self.0.get(&fold(&person.surname))?;
        let (creator, _) = namesakes
            .iter()
            .find(|(_, other)| are_one_person(&person, other))?;
        Some(creator)
    }
}

/// A suffix, a title or other dates tell father from son and husband from wife.
fn are_one_person(one: &PersonalName, other: &PersonalName) -> bool {
    let dates_agree = one.dates.is_none() || other.dates.is_none() || one.dates == other.dates;
    let mut pairs = one.given.iter().zip(&other.given);
    dates_agree
        && one.suffix == other.suffix
        && one.titles == other.titles
        && one.late_titles == other.late_titles
        && !one.given.is_empty()
        && !other.given.is_empty()
        && pairs.all(|(first, second)| given_names_agree(first, second))
}

fn given_names_agree(one: &str, other: &str) -> bool {
    if is_initials(one) || is_initials(other) {
        one.chars().next() == other.chars().next()
    } else {
        fold(one) == fold(other)
    }
}
