//! Whose name a value is, by its entry's type or, where a field has no type, by its words.

use super::body_words::{before_parenthesis, hints_at_body, is_body_word, reads_as_organization};
use super::guess::{folded_words, has_body_word};
use super::person::{Fault, PersonalName, Style, opens_a_name, parse};
use crate::place::is_state;
use crate::{Meaning, Value};

/// The code in the entry's type.
pub(super) fn type_of<'a>(name: &Value<'a>) -> Option<&'a str> {
    let (_, code) = name.sibling(Meaning::AgentType)?;
    code
}

/// The style of a value that is, or in a field without types may be, a person's name.
pub(super) fn personal_style(name: &Value) -> Option<Style> {
    if name.is(Meaning::NamedPerson) {
        return Some(Style::Subject);
    }
    if !name.is(Meaning::Agent) {
        return None;
    }
    match name.sibling(Meaning::AgentType) {
        None => Some(Style::Heading),
        Some((_, Some("per"))) => Some(Style::Agent),
        Some(_) => None,
    }
}

/// A publisher, or an agent of the type Organization.
pub(super) fn is_organization(name: &Value) -> bool {
    name.is(Meaning::Publisher) || name.is(Meaning::Agent) && type_of(name) == Some("org")
}

/// Whether the words leave no doubt of a body. After a comma they may be a person's job.
pub(super) fn is_evident_body(name: &str) -> bool {
    if reads_as_organization(name) {
        return true;
    }
    let head = before_parenthesis(name).split(',').next().unwrap_or(name);
    let words = folded_words(head);
    let [first, .., last] = &words[..] else {
        return false;
    };
    if first == "the" || words.iter().any(|word| is_body_word(word)) {
        return true;
    }
    // "First Baptist Church", but not "Frank Church" or "Erasmus of Rotterdam".
    let mut nouns = words
        .iter()
        .filter(|word| !matches!(word.as_str(), "and" | "of" | "the"));
    let has_hint = last == "post" || nouns.any(|word| hints_at_body(word));
    has_hint && !name.contains(',') && !name.split(' ').any(opens_a_name)
}

/// The parsed name, if its words leave no doubt of a person.
pub(super) fn evident_person(text: &str) -> Option<PersonalName> {
    if reads_as_organization(text) || text.contains("(Firm)") {
        return None;
    }
    let name = parse(text)?;
    let is_place = is_state(&name.given.join(" "));
    // "Anna Maria (Ship)", "Hugo (Okla.)" and the like.
    let is_qualified = !before_parenthesis(text).contains(',') && name.qualifier.is_some();
    if name.is_evident() && !is_place && !is_qualified && !may_be_body(&name) {
        Some(name)
    } else {
        None
    }
}

/// "Church, Frank" is a person, but "Frank Church" and "George Eastman House" need not be.
fn may_be_body(name: &PersonalName) -> bool {
    let is_direct = name.faults.contains(&Fault::DirectOrder);
    let is_building = matches!(
        name.surname.as_str(),
        "Hall" | "House" | "Park" | "Post" | "Temple"
    );
    let bears_a_name = matches!(&name.given[..], [_, .., last] if !opens_a_name(last));
    if is_direct && is_building && bears_a_name {
        return true;
    }
    let mut words = folded_words(&name.given.join(" "));
    if is_direct || name.surname.contains(' ') {
        words.extend(folded_words(&name.surname));
    }
    has_body_word(&words)
}
