//! Capitals in titles and names.

use super::shape::supplied;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{
    capitalized, is_mostly_capitals, quoted, roman_value, title_case, title_case_as_used,
};
use crate::{Meaning, Value, word_list};

pub(in crate::rule_book) static ALL_CAPS: Rule = Rule {
    name: "all-caps",
    title: "Title or name is in capitals",
    reason: "Capitals on the item are a matter of type design. They are hard to read in a list, so \
        the record uses title case.",
    bad: "title.officialtitle = HISTORY OF THE U.S. NAVY",
    good: "title.officialtitle = History of the U.S. Navy",
    by_default: None,
    check: all_caps,
};

fn all_caps(context: &Context, report: &mut Reporter) {
    for value in &context.values {
        let is_title_or_name = value.is(Meaning::Title) || value.spec.is_name();
        if !is_title_or_name || !is_shouted(value, value.text) || has_placeholder(value.text) {
            continue;
        }
        let mut cased = title_case_as_used(value.text, context.vocabularies.usage());
        if is_shouted(value, &cased) {
            cased = title_case(value.text);
        }
        report
            .value(value, "Use title case, even where the item has capitals.")
            .suggest(cased);
    }
}

/// Whether `text` would be at fault in the place of `value`.
fn is_shouted(value: &Value, text: &str) -> bool {
    if !is_mostly_capitals(text) {
        return false;
    }
    let is_no_acronym = if value.spec.is_name() {
        // "SMITH, J." is as short as an acronym.
        text.contains(", ") && !text.contains(char::is_lowercase)
    } else {
        is_plain_english(text)
    };
    (is_no_acronym || !may_be_acronyms(text)) && title_case(text) != text
}

/// "OLD MILL" is. One short word, such as "CARE", may be an acronym all the same.
fn is_plain_english(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words = lower.split(|letter: char| !letter.is_alphabetic());
    let mut letters = 0;
    for word in words.filter(|word| !word.is_empty()) {
        if word_list::common(word).is_none_or(|known| known.is_rare()) {
            return false;
        }
        letters += word.len();
    }
    letters > 5
}

/// NASA, UNESCO and KXAS-TV may be. "THE OLD MILL" has too many words in capitals.
fn may_be_acronyms(text: &str) -> bool {
    let mut words = 0;
    let mut letters = 0;
    let mut longest = 0;
    for word in text.split(|letter: char| !letter.is_alphanumeric()) {
        let length = word.chars().count();
        if length > 1 && word.chars().all(char::is_uppercase) && roman_value(word).is_none() {
            words += 1;
            letters += length;
            longest = longest.max(length);
        }
    }
    words <= 2 && letters <= 8 && longest <= 6
}

pub(in crate::rule_book) static TITLE_CAPITALS: Rule = Rule {
    name: "title-capitals",
    title: "Title lacks a capital",
    reason: "The first word and proper nouns have capitals, even where the item has none. Other \
        words stay as the item has them.",
    bad: "title.officialtitle = difficulties of a revenue officer in texas",
    good: "title.officialtitle = Difficulties of a revenue officer in Texas",
    by_default: None,
    check: title_capitals,
};

fn title_capitals(context: &Context, report: &mut Reporter) {
    // Other titles record how the item or a catalog has it.
    for title in context.all(Meaning::MainTitle) {
        let mut faults = lower_case_names(context, title.text);
        if let Some(first) = lower_case_opening(title.text) {
            faults.retain(|name| name.start != first.start);
            faults.insert(0, first);
        }
        if faults.is_empty() || has_placeholder(title.text) {
            continue;
        }
        let message = format!(
            "Capitalize the first word and proper nouns: type {}.",
            quoted(&faults[0].right)
        );
        report
            .value(title, message)
            .suggest(with_capitals(title.text, &faults));
    }
}

/// A word of a title, and how it should be written.
struct Recasing {
    start: usize,
    end: usize,
    right: String,
}

fn with_capitals(text: &str, faults: &[Recasing]) -> String {
    let mut mended = String::new();
    let mut copied = 0;
    for fault in faults {
        if fault.start >= copied {
            mended += &text[copied..fault.start];
            mended += &fault.right;
            copied = fault.end;
        }
    }
    mended + &text[copied..]
}

/// Not "iPhone", "pH", "e-Government", "al-Qahira", "n-Butane" or "example.org".
fn lower_case_opening(text: &str) -> Option<Recasing> {
    let rest = text.trim_start_matches(['[', '"', '“', '\'', '‘', '¿', '¡']);
    if !rest.starts_with(char::is_lowercase) {
        return None;
    }
    let word = rest.split([' ', ',', ':', ']']).next()?;
    let is_meant = word.contains(|letter: char| letter.is_uppercase() || letter.is_numeric())
        || word.trim_end_matches('.').contains(['.', '_'])
        || word.chars().nth(1) == Some('-')
        || word.starts_with("al-")
        || !word.starts_with(|first: char| first < '\u{0370}' || ('а'..='я').contains(&first));
    let right = capitalized(word);
    if is_meant || right == word {
        return None;
    }
    let start = text.len() - rest.len();
    let end = start + word.len();
    Some(Recasing { start, end, right })
}

/// Words that the list has only as names. It is English, so the title must be too.
fn lower_case_names(context: &Context, text: &str) -> Vec<Recasing> {
    let mut names = Vec::new();
    let mut start = 0;
    for chunk in text.split(' ') {
        if chunk.len() > 3 && chunk.as_bytes()[0].is_ascii_lowercase() {
            let word = chunk.trim_end_matches([',', '.', ':', ';', ']', ')']);
            if let Some(name) = word_list::only_a_name(word) {
                let end = start + word.len();
                let right = name.to_owned();
                names.push(Recasing { start, end, right });
            }
        }
        start += chunk.len() + 1;
    }
    if !names.is_empty() && !is_english(context, text) {
        names.clear();
    }
    names
}

fn is_english(context: &Context, text: &str) -> bool {
    let mut languages = context.all(Meaning::Language);
    let is_likely = supplied(text).is_some()
        || languages.all(|language| matches!(language.text, "eng" | "nol"));
    let words = text.split(|letter: char| !letter.is_alphabetic());
    let mut words = words.filter(|word| word.len() > 1);
    let mut small_words = words
        .clone()
        .filter(|word| word.starts_with(char::is_lowercase));
    let has_sign = small_words
        .clone()
        .any(|word| word_list::common(word).is_some())
        || words.all(|word| word_list::has(&word.to_lowercase()));
    is_likely && has_sign && small_words.all(is_english_word)
}

/// The list has foreign particles such as "de" and "los" as names or rare words.
fn is_english_word(word: &str) -> bool {
    let known = word_list::common(word);
    word_list::only_a_name(word).is_some() || known.is_some_and(|known| !known.is_rare())
}
