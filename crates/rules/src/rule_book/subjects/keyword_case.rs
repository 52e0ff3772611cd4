//! Capitals in keywords.

use super::keyword_form::{AlreadySaid, is_at_fault};
use super::types::true_type;
use crate::place;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::capitalized;
use crate::{Meaning, word_list};

pub(in crate::rule_book) static KEYWORD_CASE: Rule = Rule {
    name: "keyword-case",
    title: "Keyword has the wrong capitals",
    reason: "Keywords are in lower case, but for proper nouns, so that one term is listed once. A \
        word that may be a name, such as “Turkey”, is left alone.",
    bad: "subject.KWD = Windmills",
    good: "subject.KWD = windmills",
    by_default: None,
    check: keyword_case,
};

/// Words that end many a topic and hardly any name. "Scouts", "Plains" and "Wells" do both.
#[rustfmt::skip]
const TOPIC_ENDINGS: &[&str] = &[
    "animals", "automobiles", "barns", "buildings", "cards", "cars", "ceremonies", "churches",
    "dresses", "drives", "engines", "events", "fences", "festivals", "gins", "hats", "machines",
    "maps", "parades", "photographs", "players", "portraits", "ranches", "rigs", "stations",
    "students", "teams", "tools", "trucks", "uniforms", "vehicles", "wagons", "windmills",
    "equipment", "farming", "machinery", "ranching", "riding", "wire",
];

/// Words that are a name when they stand alone with a capital, though the list has them as none.
#[rustfmt::skip]
const ALSO_NAMES: &[&str] = &[
    "allies", "confederates", "congressional", "constitution", "democrats", "depression", "earth",
    "gothic", "independents", "internet", "marines", "navy", "army", "prohibition", "reconstruction",
    "republicans", "senate", "shakers", "union",
];

/// No keyword is this long, and other rules say so.
const LONGEST: usize = 80;

fn keyword_case(context: &Context, report: &mut Reporter) {
    let summary = context
        .first(Meaning::Summary)
        .map_or("", |summary| summary.text);
    let mut said = None;
    for keyword in context.all(Meaning::Keyword) {
        let text = keyword.text;
        if text.len() > LONGEST {
            continue;
        }
        let has_capital = text.bytes().any(|byte| byte.is_ascii_uppercase());
        let mended = if has_capital {
            in_lower_case(text, summary)
        } else {
            with_names(text)
        };
        let Some(mended) = mended else { continue };
        let said = said.get_or_insert_with(|| AlreadySaid::new(context));
        if is_at_fault(text, said) || true_type(context, keyword).is_some() {
            continue;
        }
        let message = if has_capital {
            "Write a keyword in lower case, unless it is a proper noun. If the term is from a \
             controlled vocabulary, choose that type."
        } else {
            "Capitalize a proper noun, even in a keyword."
        };
        report.value(keyword, message).suggest(mended);
    }
}

/// `None` unless the capitals are surely not a name's.
fn in_lower_case(text: &str, summary: &str) -> Option<String> {
    let text = text.strip_suffix('.').unwrap_or(text);
    if !text
        .bytes()
        .all(|byte| byte.is_ascii_alphabetic() || matches!(byte, b' ' | b'-'))
    {
        return None;
    }
    let lower = text.to_ascii_lowercase();
    let first = lower.split([' ', '-']).next()?;
    let last = lower.rsplit([' ', '-']).next()?;
    let is_shouted = !text.contains(char::is_lowercase);
    let has_one_capital = !text[1..].contains(char::is_uppercase);
    let is_topic = if is_shouted {
        // A short word in capitals may be an acronym.
        lower.len() > 5 && lower.split([' ', '-']).all(word_list::is_only_common)
    } else if has_one_capital {
        let is_no_name = word_list::is_only_common(first)
            && !ALSO_NAMES.contains(&first)
            && (text.ends_with('s') || !place::is_city(text));
        first.len() > 2 && (is_no_name || is_described_so(&lower, summary))
    } else {
        let is_in_title_case = text.split(' ').all(is_capitalized_at_most);
        is_in_title_case
            && ((TOPIC_ENDINGS.contains(&last) && lower.split(' ').all(word_list::is_only_common))
                || is_described_so(&lower, summary))
    };
    (is_topic && with_names(&lower).is_none()).then_some(lower)
}

fn is_capitalized_at_most(word: &str) -> bool {
    !word.bytes().skip(1).any(|byte| byte.is_ascii_uppercase())
}

/// Only so much of a description is searched for each keyword.
const LONGEST_DESCRIPTION: usize = 2000;

/// Whether the record's own description has a plural in lower case.
fn is_described_so(lower: &str, summary: &str) -> bool {
    if !lower.ends_with('s') || summary.len() > LONGEST_DESCRIPTION {
        return false;
    }
    let Some((before, after)) = summary.split_once(lower) else {
        return false;
    };
    before.ends_with(' ') && !after.starts_with(char::is_alphabetic)
}

/// A keyword in lower case with its proper nouns capitalized. `None` if it has none for certain.
fn with_names(lower: &str) -> Option<String> {
    if !lower
        .split(' ')
        .any(|word| word_list::only_a_name(word).is_some())
    {
        return None;
    }
    // The list is English, and a foreign word may look like one of its names.
    if !lower.split(' ').all(word_list::has) {
        return None;
    }
    let words: Vec<&str> = lower.split(' ').collect();
    let mut mended = Vec::new();
    for (at, &word) in words.iter().enumerate() {
        let next = words
            .get(at + 1)
            .and_then(|next| word_list::only_a_name(next));
        let previous = at
            .checked_sub(1)
            .and_then(|at| word_list::only_a_name(words[at]));
        let is_part_of_name = (next.is_some() && NAME_OPENINGS.contains(&word))
            || (previous.is_some() && NAME_ENDINGS.contains(&word));
        match word_list::only_a_name(word) {
            Some(name) => mended.push(name.to_owned()),
            None if is_part_of_name => mended.push(capitalized(word)),
            None => mended.push(word.to_owned()),
        }
    }
    Some(mended.join(" "))
}

#[rustfmt::skip]
const NAME_OPENINGS: &[&str] = &[
    "camp", "east", "el", "fort", "lake", "las", "los", "mount", "native", "new", "north", "port",
    "saint", "sam", "san", "south", "west",
];
#[rustfmt::skip]
const NAME_ENDINGS: &[&str] = &[
    "city", "college", "county", "rangers", "revolution", "river", "university", "war",
];
