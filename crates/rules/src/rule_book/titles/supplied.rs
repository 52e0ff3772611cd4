//! Titles that the cataloger makes up.

use super::shape::{resource_type, supplied};
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule, names};
use crate::{Meaning, word_list};

pub(in crate::rule_book) static SUPPLIED_TITLE: Rule = Rule {
    name: "supplied-title",
    title: "Supplied title says too little or too much",
    reason: "An item with no title gets one in square brackets that describes it in about ten \
        words. “Untitled”, the kind of item or a person's name alone does not tell it from others.",
    bad: "title.officialtitle = [Susan R. Theodore]",
    good: "title.officialtitle = [Portrait of Susan R. Theodore]",
    by_default: None,
    check: supplied_title,
};

/// The guidelines ask for roughly ten, and their own examples run to fourteen.
const MOST_WORDS: usize = 18;

#[rustfmt::skip]
const EMPTY_TITLES: &[&str] = &[
    "untitled", "no title", "none", "n/a", "unknown", "unidentified", "title unknown",
    "unknown title", "not titled", "no title given",
];
const BARE_KINDS: &[&str] = &[
    "photograph",
    "photo",
    "picture",
    "image",
    "document",
    "item",
];

fn supplied_title(context: &Context, report: &mut Reporter) {
    for title in context.all(Meaning::MainTitle) {
        let own_words = supplied(title.text);
        let message = match own_words {
            _ if says_nothing(context, title.text) => {
                "This does not describe the item. Say what it is or shows, in [square brackets]."
            }
            Some(words) if is_too_long(words) => {
                "Shorten a supplied title to about ten words. The rest can go in the description."
            }
            Some(words) if is_only_a_name(context, words) => {
                "Give more than the name, as in [Portrait of …] or [Obituary for …]."
            }
            _ => continue,
        };
        if !has_placeholder(title.text) {
            report.value(title, message);
        }
    }
}

fn says_nothing(context: &Context, title: &str) -> bool {
    if title.len() > 24 {
        return false;
    }
    let is_supplied = title.starts_with('[');
    // An artist may call a work "Untitled".
    if !is_supplied && resource_type(context) == Some("image_artwork") {
        return false;
    }
    let lower = title.to_ascii_lowercase();
    let words = lower.trim_matches(|letter: char| !letter.is_alphabetic());
    let kind = words.strip_prefix("untitled ");
    EMPTY_TITLES.contains(&words)
        || kind.is_some_and(|kind| BARE_KINDS.contains(&kind))
        || (is_supplied && BARE_KINDS.contains(&words))
}

/// A standard title is as long as its names or its headline make it.
fn is_too_long(words: &str) -> bool {
    let spaces = words.bytes().filter(|&byte| byte == b' ').count();
    spaces >= MOST_WORDS && !words.starts_with("Clipping: ") && !words.starts_with("Letter from ")
}

fn is_only_a_name(context: &Context, title: &str) -> bool {
    let is_in_capitals = title.len() < 40
        && title
            .split(' ')
            .all(|word| word.starts_with(char::is_uppercase));
    if !is_in_capitals {
        return false;
    }
    let mut persons = context.all(Meaning::NamedPerson);
    persons.any(|person| is_name_of(person.text, title)) || reads_as_person(title)
}

/// Takes a name that is inverted.
fn is_name_of(person: &str, title: &str) -> bool {
    let Some((surname, rest)) = person.split_once(", ") else {
        return false;
    };
    let given = rest.split([',', '(']).next().unwrap_or(rest).trim();
    title == person || title.strip_suffix(surname).map(str::trim_end) == Some(given)
}

/// "Ada Whitfield" does, but not "Anna Depot" or "Rio Grande".
fn reads_as_person(title: &str) -> bool {
    let shape = pattern!(
        r"^(?:(?:Mrs?|Ms|Dr|Rev)\. |Miss )?(?:[A-Z]\. |[A-Z][a-z]+ ){1,3}(?:Mc|O')?[A-Z][a-z]+(?:, [JS]r\.)?$"
    );
    if !shape.is_match(title) {
        return false;
    }
    let lower = title.to_ascii_lowercase();
    let mut words = lower.split([' ', ',']).filter(|word| !word.ends_with('.'));
    let are_names = words.all(|word| word == "miss" || !is_thing(word));
    let has_initial = title
        .split(' ')
        .any(|word| word.len() == 2 && word.ends_with('.'));
    are_names && (has_initial || names::likely_agent_type(title) == "per")
}

/// Names that more often start or end the name of a place.
#[rustfmt::skip]
const PLACE_WORDS: &[&str] = &[
    "bay", "beach", "bridge", "camp", "castle", "church", "creek", "falls", "field", "fort",
    "hall", "hill", "house", "lake", "lane", "mill", "park", "springs", "street", "temple", "tower",
    "del", "el", "la", "las", "los", "mount", "new", "port", "rio", "saint", "san", "santa",
];

fn is_thing(word: &str) -> bool {
    PLACE_WORDS.contains(&word) || word_list::is_only_common(word)
}
