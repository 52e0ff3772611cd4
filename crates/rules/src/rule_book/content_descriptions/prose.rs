//! Sentences and quotations, as far as punctuation shows them.

use std::ops::Range;

use crate::Meaning;
use crate::physical::reads_as_physical;
use crate::placeholder::has_placeholder;
use crate::rule_book::Context;

/// Words after whose period a capital need not start a sentence.
const ABBREVIATIONS: &[&str] = &[
    "Ave", "Capt", "Co", "Col", "Dr", "Ft", "Gen", "Gov", "Jr", "Lt", "Mr", "Mrs", "Ms", "Mt",
    "No", "Rev", "Sgt", "Sr", "St", "ca", "vs",
];

/// False for a placeholder or a misplaced physical description, which have rules of their own.
pub(super) fn is_prose(text: &str) -> bool {
    !has_placeholder(text) && !reads_as_physical(text)
}

/// The code of the record's resource type, or nothing.
pub(super) fn resource_type<'a>(context: &Context<'a>) -> &'a str {
    let value = context.first(Meaning::ResourceType);
    value.map_or("", |value| value.text)
}

/// Whether the description is likely to be the author's own abstract, taken word for word.
pub(super) fn may_be_abstract(context: &Context) -> bool {
    matches!(
        resource_type(context),
        "text_article"
            | "text_chapter"
            | "text_etd"
            | "text_paper"
            | "text_patent"
            | "text_report"
            | "image_presentation"
            | "dataset"
    )
}

/// Each sentence, without the white space around it.
pub(super) fn sentences(text: &str) -> Vec<&str> {
    let mut sentences = Vec::new();
    let mut start = 0;
    for stop in pattern!(r#"[.!?]["”)\]]*\s+"#).find_iter(text) {
        let mut words = text[start..stop.start()].rsplit([' ', '.', '(', '[']);
        let last_word = words.next().unwrap_or_default();
        let is_initial = last_word.len() == 1 && last_word.starts_with(char::is_uppercase);
        let starts_another = text[stop.end()..]
            .starts_with(|letter: char| letter.is_uppercase() || matches!(letter, '"' | '“'));
        if starts_another && !is_initial && !ABBREVIATIONS.contains(&last_word) {
            sentences.push(text[start..stop.end()].trim());
            start = stop.end();
        }
    }
    sentences.push(text[start..].trim());
    sentences
}

/// Where the quotations are, marks included. One that is never closed runs to the end.
pub(super) fn quotations(text: &str) -> Vec<Range<usize>> {
    // One may hold another. The second pair of marks is UTF-8 that was read as Latin-1.
    let quotation = pattern!(
        r#"(?xs)
          ["“] (?:“[^"“”]*”|.)*? (?:["”]|$)
        | â[€\x80][œ\x9c] .*? (?:â[€\x80]\x9d|$)
        | «.*?(?:»|$)
        | (?:^|[\ (])['‘] .*? (?:['’](?:$|[^A-Za-z])|$)"#
    );
    let found = quotation.find_iter(text);
    found.map(|found| found.range()).collect()
}

/// The cataloger's own words: the text with empty marks for each quotation, and without the
/// transcription that follows a word such as “reads”, where it has no marks to show its end.
pub(super) fn own_words(text: &str) -> String {
    let mut own = String::new();
    let mut copied = 0;
    for quotation in quotations(text) {
        own.extend([&text[copied..quotation.start], "“” "]);
        copied = quotation.end;
    }
    own.push_str(&text[copied..]);
    let transcription =
        pattern!(r"(?::|(?-u:\b)(?:reads|reading|inscribed|titled|entitled),?)\s+[A-Z]");
    if let Some(found) = transcription.find(&own) {
        own.truncate(found.start());
    }
    own
}
