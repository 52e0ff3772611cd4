//! Titles, and capitals in titles and names.

use regex::Captures;

use super::{Context, Reporter, Rule};
use crate::placeholder::has_placeholder;
use crate::text::{is_mostly_capitals, roman_value, title_case};
use crate::{Meaning, Value};

pub(super) static ALL_CAPS: Rule = Rule {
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
        if !is_title_or_name || !is_mostly_capitals(value.text) || has_placeholder(value.text) {
            continue;
        }
        if !is_inverted_name_in_capitals(value) && may_be_acronyms(value.text) {
            continue;
        }
        let cased = title_case(value.text);
        if cased != value.text {
            report
                .value(value, "Use title case, even where the item has capitals.")
                .suggest(cased);
        }
    }
}

/// "SMITH, J." is as short as an acronym, but is none.
fn is_inverted_name_in_capitals(value: &Value) -> bool {
    value.spec.is_name() && value.text.contains(", ") && !value.text.contains(char::is_lowercase)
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

pub(super) static TITLE_FORM: Rule = Rule {
    name: "title-form",
    title: "Title is not in standard form",
    reason: "Brackets mark a supplied title and come in pairs. A file name describes nothing. \
        Arabic numerals let volumes sort and be searched.",
    bad: "title.officialtitle = Laws of the Republic of Texas, Vol. IV",
    good: "title.officialtitle = Laws of the Republic of Texas, Volume 4",
    by_default: None,
    check: title_form,
};

fn title_form(context: &Context, report: &mut Reporter) {
    for title in context.written(Meaning::Title) {
        check_brackets(title, '[', ']', report);
        check_brackets(title, '(', ')', report);
        if is_file_name(title.text) {
            let message =
                "This is a file name. Give the item's title, or describe it in [square brackets].";
            report.value(title, message);
        }
        // Other titles record how the item itself has it.
        if title.is(Meaning::MainTitle) {
            check_numerals(title, report);
        }
    }
}

fn check_brackets(title: &Value, open: char, close: char, report: &mut Reporter) {
    let text = title.text;
    let opened = text.matches(open).count();
    let closed = text.matches(close).count();
    if opened > closed {
        let message = format!("A {open} is never closed.");
        report
            .value(title, message)
            .suggest(format!("{text}{close}"));
    } else if opened < closed {
        // "1) Overture" numbers a list.
        if close == ')' && opened == 0 && pattern!(r"(^| )[0-9a-z]\) ").is_match(text) {
            return;
        }
        let finding = report.value(title, format!("A {close} was never opened."));
        if close == ']' && text.ends_with(']') {
            finding.suggest(format!("[{text}"));
        }
    }
}

fn is_file_name(title: &str) -> bool {
    let file_name = pattern!(
        r"(?i-u)\.(tiff?|jpe?g|jp2|png|gif|pdf|docx?|xlsx?|mp[34]|wav|mov)\]?$|^\[?(img|dsc|scan)[_-]?[0-9]{3,}\]?$"
    );
    file_name.is_match(title)
}

fn check_numerals(title: &Value, report: &mut Reporter) {
    let numbered =
        pattern!(r"(?-u:\b)((?i-u:vol\.|volume|no\.|number|part|issue) )([IVXLC]+)([ ,.:;)\]]|$)");
    let arabic = numbered.replace_all(title.text, with_arabic_numeral);
    if arabic != title.text {
        let message = "Use Arabic numerals. The Roman ones can go in a display note.";
        report.value(title, message).suggest(arabic);
    }
}

fn with_arabic_numeral(found: &Captures) -> String {
    let (whole, [label, numeral, after]) = found.extract();
    // "Part C" is a letter.
    let is_letter = matches!(numeral, "C" | "L");
    match roman_value(numeral) {
        Some(number) if !is_letter => format!("{label}{number}{after}"),
        _ => whole.to_owned(),
    }
}
