//! Several names in one entry.

use super::bearer::{evident_person, personal_style};
use super::body_words::{is_body_word, reads_as_organization};
use super::given_names::is_given_name;
use super::guess::folded_words;
use super::nobody::stands_for_others;
use super::person::{Style, is_initials, is_plainly_right, is_title, opens_a_name};
use crate::Value;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};

pub(crate) static SEVERAL_NAMES: Rule = Rule {
    name: "several-names",
    title: "Entry has several names",
    reason: "A name is sorted, linked and counted only when it has an entry to itself.",
    bad: "creator.aut = | name: Mays, Sharon and Wyss, Margaret | type: per",
    good: "creator.aut = | name: Mays, Sharon | type: per\ncreator.aut = | name: Wyss, Margaret \
        | type: per",
    by_default: None,
    check: several_names,
};

fn several_names(context: &Context, report: &mut Reporter) {
    for name in context.values.iter().filter(|value| value.spec.is_name()) {
        if has_several(name) && !has_placeholder(name.text) && !stands_for_others(name.text) {
            let message = "This looks like more than one name. Give each an entry of its own.";
            report.value(name, message);
        }
    }
}

fn has_several(name: &Value) -> bool {
    if is_plainly_right(name.text) {
        return false;
    }
    let style = personal_style(name);
    // Where names are plain text, a guideline may itself ask for semicolons between them.
    if name.text.contains(';') {
        let takes_one_name = name.part.is_some() || style == Some(Style::Subject);
        return takes_one_name && has_semicolon_between_names(name.text);
    }
    style.is_some() && lists_people(name.text)
}

/// Not one in parentheses, nor one that ends an HTML entity.
fn has_semicolon_between_names(text: &str) -> bool {
    let between = pattern!(r"^(?:[^(&;]|& |&[A-Z] |\([^()]*\))+; *\p{L}");
    between.is_match(text)
}

/// "Ann Reed and Bo Cole", "Reed, Ann & Tom", "Ann Reed, Tom Cole" or "Reed, Ann, Cole, Tom".
pub(super) fn lists_people(text: &str) -> bool {
    if text.contains("(Firm)") {
        return false;
    }
    match pattern!(r",? (?:and|&|with) | ?/ ?")
        .splitn(text, 3)
        .collect::<Vec<_>>()[..]
    {
        [first, second, ..] => are_people(first, second) && !has_firms_word(text),
        _ => is_list_with_commas(text),
    }
}

fn has_firms_word(text: &str) -> bool {
    let words = folded_words(text);
    let has_partners = words
        .iter()
        .any(|word| matches!(word.as_str(), "co" | "sons" | "son"));
    has_partners
        || words.iter().any(|word| is_body_word(word))
        || reads_as_organization(&text.replace(" & ", " "))
}

fn are_people(first: &str, second: &str) -> bool {
    let starts_second = second.split([' ', ',']).next().is_some_and(opens_a_name);
    if evident_person(first).is_some() || is_list_with_commas(first) {
        return evident_person(second).is_some() || first.contains(',') && starts_second;
    }
    // "Ann and Tom Reed", "Mr. and Mrs. Reed".
    (is_title(first) || is_given_name(first)) && evident_person(second).is_some()
}

fn is_list_with_commas(text: &str) -> bool {
    let segments: Vec<&str> = text.splitn(5, ", ").collect();
    match segments[..] {
        [first, first_given, second, second_given, ..]
            if is_inverted_person(first, first_given)
                && is_inverted_person(second, second_given) =>
        {
            true
        }
        [first, second, ..] => is_whole_name(first) && is_whole_name(second),
        _ => false,
    }
}

/// "Jr., M.D." has the shape too.
fn is_inverted_person(surname: &str, given: &str) -> bool {
    let name = format!("{surname}, {given}");
    surname.len() > 2
        && is_plainly_right(&name)
        && !is_title(surname)
        && evident_person(&name).is_some()
}

/// Given names and then a surname, unlike either half of "Lloyd George, Mary Ann".
fn is_whole_name(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or(text);
    let Some(person) = evident_person(text) else {
        return false;
    };
    person.surname == last && !person.given.is_empty() && !is_given_name(last) && !is_initials(last)
}
