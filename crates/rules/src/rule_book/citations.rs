//! The volume, issue and pages of a citation.

use foldhash::HashSet;

use super::{Context, Reporter, Rule, Safety};
use crate::text::{plain_words, roman_value};
use crate::{Meaning, Value};

pub(super) static CITATION_NUMBER: Rule = Rule {
    name: "citation-number",
    title: "Citation number is not a plain number",
    reason: "Search engines and citation managers add “Vol.” and “p.” themselves, and read only \
        Arabic numerals.",
    bad: "citation.volume = Vol. XXVII",
    good: "citation.volume = 27",
    by_default: None,
    check: citation_number,
};

const NUMBER_WORDS: [&str; 12] = [
    "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve",
];

const ORDINAL_WORDS: [&str; 12] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
    "eleventh", "twelfth",
];

fn citation_number(context: &Context, report: &mut Reporter) {
    // 2A, 3-4, S12 and e1004 are how journals number things.
    let plain =
        pattern!(r"^[A-Za-z]?-?[0-9]+(\.[0-9]+)?[A-Za-z]?( ?[-/&,] ?[A-Za-z]?[0-9]+[A-Za-z]?)*$");
    for number in context.written(Meaning::CitationNumber) {
        if !plain.is_match(number.text) {
            let message = "Give only the number, in Arabic numerals.";
            report
                .value(number, message)
                .suggest_if_any(bare_number(number.text));
        } else if let Some((first, last)) = page_range(number) {
            check_single_page(number, first, last, report);
        }
    }
    for edition in context.written(Meaning::Edition) {
        check_edition(edition, report);
    }
    check_page_order(context, report);
}

fn page_range(number: &Value) -> Option<(u32, u32)> {
    let (first, last) = number.text.split_once('-')?;
    Some((first.trim().parse().ok()?, last.trim().parse().ok()?))
}

/// A page such as 3-1 is the first of chapter 3, so only the count is sure to be wrong.
fn check_single_page(number: &Value, first: u32, last: u32, report: &mut Reporter) {
    if number.is(Meaning::PageCount) {
        let message = "Give how many pages there are. A range goes in Page Start and Page End.";
        let count = last.checked_sub(first).map(|rest| u64::from(rest) + 1);
        report
            .value(number, message)
            .suggest_if_any(count.map(|count| count.to_string()));
    } else if number.is(Meaning::PageStart) && 20 < first && first < last {
        let message = "Give only the first page here, and the last as Page End.";
        report.value(number, message);
    }
}

/// An edition that is a season, a month or a name such as "Evening" is as the item has it.
fn check_edition(edition: &Value, report: &mut Reporter) {
    let number = pattern!(r"(?i-u)\b(edition|ed|edn)\b\.?").replace(edition.text, "");
    let Some(number) = bare_number(&number).or_else(|| ordinal(number.trim())) else {
        return;
    };
    if number != edition.text {
        let message = "Give only the edition's number, in Arabic numerals.";
        report.value(edition, message).suggest(number);
    }
}

/// `3` for `3rd` and `Third`.
fn ordinal(text: &str) -> Option<String> {
    if let Some(found) = pattern!(r"^([0-9]+)(?:st|nd|rd|th|d)$").captures(text) {
        return Some(found[1].to_owned());
    }
    let index = ORDINAL_WORDS
        .iter()
        .position(|word| word.eq_ignore_ascii_case(text))?;
    Some((index + 1).to_string())
}

fn check_page_order(context: &Context, report: &mut Reporter) {
    let Some(start) = context.first(Meaning::PageStart) else {
        return;
    };
    let Some(end) = context.first(Meaning::PageEnd) else {
        return;
    };
    if let Ok(first) = start.text.parse::<u64>()
        && let Ok(last) = end.text.parse::<u64>()
        && last < first
    {
        report.value(
            end,
            format!("The last page comes before the first, {first}."),
        );
    }
}

/// `27` for `Vol. XXVII`, and `2` for `number two`.
fn bare_number(text: &str) -> Option<String> {
    let label = pattern!(r"(?i-u)\b(volume|vol|v\.|number|no|issue|pages?|pp?)\b\.?|\bv\.|#");
    let rest = label.replace_all(text, "");
    let rest = rest.trim().trim_end_matches('.');
    if let Some(number) = rest.parse().ok().or_else(|| roman_value(rest)) {
        return Some(number.to_string());
    }
    let index = NUMBER_WORDS
        .iter()
        .position(|word| word.eq_ignore_ascii_case(rest))?;
    Some((index + 1).to_string())
}

pub(super) static CITATION_PARTS: Rule = Rule {
    name: "citation-parts",
    title: "Parts of a citation do not fit together",
    reason: "A citation is put together from its parts, so a range of pages has both ends and \
        agrees with the count, and a whole issue's publication title is its serial title. An \
        author string is only for authors who cannot all be named as creators.",
    bad: "citation.pageStart = 165\ncitation.pageEnd = 176\ncitation.pages = 21",
    good: "citation.pageStart = 165\ncitation.pageEnd = 176\ncitation.pages = 12",
    by_default: None,
    check: citation_parts,
};

fn citation_parts(context: &Context, report: &mut Reporter) {
    check_page_count(context, report);
    if let Some(title) = context.written(Meaning::PublicationTitle).next() {
        check_publication_title(context, title, report);
    }
    if let Some(authors) = context.written(Meaning::AuthorString).next()
        && names_only_the_creators(context, authors.text)
    {
        let message = "These authors are all named as creators, so no author string is needed.";
        report.value(authors, message).remove(Safety::Suggestion);
    }
}

fn check_page_count(context: &Context, report: &mut Reporter) {
    let start = context.first(Meaning::PageStart);
    let end = context.first(Meaning::PageEnd);
    match (start, end) {
        (Some(start), None) if !start.text.contains('-') && !stands_alone(context, start) => {
            report.value(start, "Add the last page too, as Page End.");
        }
        (None, Some(end)) if !stands_alone(context, end) => {
            report.value(end, "Add the first page too, as Page Start.");
        }
        (Some(start), Some(end)) => {
            if let Some(count) = context.first(Meaning::PageCount)
                && let Some(pages) = pages_between(start.text, end.text)
                && count.text.parse::<u64>().is_ok_and(|given| given != pages)
            {
                let message = format!("Pages {} to {} are {pages} pages.", start.text, end.text);
                report.value(count, message).suggest(pages.to_string());
            }
        }
        _ => {}
    }
}

/// A citation of one part has only been begun.
fn stands_alone(context: &Context, part: &Value) -> bool {
    context.fields.get(&part.field.name).len() == 1
}

fn pages_between(first: &str, last: &str) -> Option<u64> {
    let first: u32 = first.parse().ok()?;
    let last: u32 = last.parse().ok()?;
    Some(u64::from(last.checked_sub(first)?) + 1)
}

/// Only for a whole issue, which has a serial title.
fn check_publication_title(context: &Context, title: &Value, report: &mut Reporter) {
    let Some(serial) = context.written(Meaning::SerialTitle).next() else {
        return;
    };
    let mut serials = context.written(Meaning::SerialTitle);
    if !serials.any(|serial| is_same_title(serial.text, title.text)) {
        let message = "For a whole issue, the publication title is the serial title.";
        report.value(title, message).suggest(serial.text);
    } else if stands_alone(context, title) {
        let message = "Add the volume or issue, or leave the publication title out.";
        report.value(title, message);
    }
}

fn is_same_title(one: &str, other: &str) -> bool {
    let one = plain_words(one);
    let other = plain_words(other);
    one.trim_start_matches("the ") == other.trim_start_matches("the ")
}

/// Whether each word of the string, initials and "and" aside, is in some creator's name.
fn names_only_the_creators(context: &Context, authors: &str) -> bool {
    let mut known = HashSet::default();
    for creator in context.all(Meaning::Creator) {
        known.extend(plain_words(creator.text).split(' ').map(str::to_owned));
    }
    let authors = plain_words(authors);
    let mut words = authors
        .split(' ')
        .filter(|word| word.len() > 1 && *word != "and");
    !known.is_empty() && words.all(|word| known.contains(word))
}
