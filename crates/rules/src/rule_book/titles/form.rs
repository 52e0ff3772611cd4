//! Brackets, Roman numerals, file names and identifiers in titles.

use regex::Captures;

use super::shape::has_digit;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{quoted, roman_value};
use crate::{Meaning, Value};

pub(in crate::rule_book) static TITLE_FORM: Rule = Rule {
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
            let message = "A file name is no title. Give the item's own, or describe it in [square brackets].";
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
    let opened = count_of(open, text);
    let closed = count_of(close, text);
    if opened == closed || has_half_open_interval(text) {
        return;
    }
    if opened > closed {
        let message = format!("A {open} is never closed.");
        report
            .value(title, message)
            .suggest(format!("{text}{close}"));
    } else {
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

fn count_of(bracket: char, text: &str) -> usize {
    let bytes = text.bytes();
    bytes.filter(|&byte| char::from(byte) == bracket).count()
}

/// "[0, 1)" and "(a, b]" are mathematics.
fn has_half_open_interval(text: &str) -> bool {
    let interval = pattern!(
        r"\[(?:-?[0-9.]+|[a-zπ]), ?(?:-?[0-9.]+|[0-9]?[a-zπ∞])\)|\((?:-?[0-9.∞]+|[a-z]), ?(?:-?[0-9.]+|[0-9]?[a-zπ])\]"
    );
    interval.is_match(text)
}

fn is_file_name(title: &str) -> bool {
    let file_name = pattern!(
        r"(?i-u)\w\.(tiff?|jpe?g|jp2|png|gif|pdf|docx?|xlsx?|mp[34]|wav|mov)\b|\b(img|dscn?|scan)[_-]?[0-9]{3,}\b|^\[?[a-z0-9-]+(_[a-z0-9-]+)*_[a-z]*[0-9]+[a-z]?\]?$"
    );
    file_name.is_match(title)
}

/// Only numerals that count a part or give a year. Those of "World War II" and "Henry VIII" belong
/// to a name.
fn check_numerals(title: &Value, report: &mut Reporter) {
    let numbered = pattern!(
        r"(?x-u)
          (\b(?i:vols?\.?|volumes?|no\.|number|part|pt\.|issue|book|chapter|section|series|phase|plate|sheet|session|edition|tomo|tome|band)\ )
          ([IVXLC]+(?:(?:-|\ and\ )[IVXLC]+)?)([\ ,.:;)\]]|$)
        | (\ )(M(?:DCC|CM|MX)[CLXVI]+)([\ ,.:;)\]]|$)"
    );
    if !numbered.is_match(title.text) {
        return;
    }
    let arabic = numbered.replace_all(title.text, with_arabic_numerals);
    if arabic != title.text {
        let message = "Use Arabic numerals. The Roman ones can go in a display note.";
        report.value(title, message).suggest(arabic);
    }
}

fn with_arabic_numerals(found: &Captures) -> String {
    let (whole, [label, numerals, after]) = found.extract();
    // "Part C" is a letter, and "The Book I Wrote" has a pronoun.
    let is_letter = matches!(numerals, "C" | "L");
    let is_common_noun = !label.to_ascii_lowercase().starts_with("vol") && !label.contains('.');
    if is_letter || (numerals == "I" && after == " " && is_common_noun && label != "Part ") {
        return whole.to_owned();
    }
    let arabic = pattern!("[IVXLCDM]+").replace_all(numerals, in_arabic);
    format!("{label}{arabic}{after}")
}

fn in_arabic(numeral: &Captures) -> String {
    match roman_value(&numeral[0]) {
        Some(number) => number.to_string(),
        None => numeral[0].to_owned(),
    }
}

pub(in crate::rule_book) static TITLE_IDENTIFIER: Rule = Rule {
    name: "title-identifier",
    title: "Title has an identifier in it",
    reason: "A call number or other identifier has a field of its own, and tells a reader nothing \
        about the item.",
    bad: "title.officialtitle = [Cotton Gin] TS1585.B46 1931",
    good: "title.officialtitle = [Cotton Gin]\nidentifier.CALL-NO = TS1585.B46 1931",
    by_default: None,
    check: title_identifier,
};

fn title_identifier(context: &Context, report: &mut Reporter) {
    // An added title may well give a report's number.
    let Some(title) = context.first(Meaning::MainTitle) else {
        return;
    };
    if !has_digit(title.text) {
        return;
    }
    let found = own_identifier(context, title.text).or_else(|| evident_identifier(title.text));
    let Some(identifier) = found.filter(|_| !is_file_name(title.text)) else {
        return;
    };
    let message = format!(
        "{} is an identifier. Keep it in the identifier field, and out of the title.",
        quoted(identifier)
    );
    let rest = without(title.text, identifier);
    report.value(title, message).suggest_if_any(rest);
}

/// No title is this long, and to search one for each identifier would be slow.
const LONGEST_TITLE: usize = 2000;

fn own_identifier<'a>(context: &Context<'a>, title: &str) -> Option<&'a str> {
    if title.len() > LONGEST_TITLE {
        return None;
    }
    let mut identifiers = context.all(Meaning::Identifier).map(|value| value.text);
    identifiers.find(|identifier| stands_in(title, identifier) && is_distinctive(identifier))
}

/// A year, a date or "No. 12" may be both an identifier and part of a title.
fn is_distinctive(identifier: &str) -> bool {
    let is_ordinary = pattern!(
        r"^(?:[12][0-9]{3}[-/][0-9]{2}(?:[0-9]{2}|-[0-9]{2})?|(?:[A-Za-z][a-z]+[.,]? )+[0-9]{1,4})$"
    );
    identifier.len() > 4 && has_digit(identifier) && !is_ordinary.is_match(identifier)
}

/// As a whole word, and not as the number that the item bears: "Bus Transfer Ticket #020137".
fn stands_in(title: &str, identifier: &str) -> bool {
    if identifier.len() > title.len() {
        return false;
    }
    let Some((before, after)) = title.split_once(identifier) else {
        return false;
    };
    let is_labelled = ["#", "No. ", "no. ", "Number ", "Report ", "Bulletin "]
        .iter()
        .any(|label| before.ends_with(label));
    !is_labelled
        && !before.ends_with(char::is_alphanumeric)
        && !after.starts_with(char::is_alphanumeric)
}

/// A Library of Congress or Dewey call number, a labelled standard number, an ARK or a DOI.
fn evident_identifier(title: &str) -> Option<&str> {
    let identifier = pattern!(
        r"(?x-u)
          \b[A-Z]{1,3}\ ?[0-9]{1,4}(?:\.[0-9]+)?\ ?\.[A-Z][0-9]{1,4}(?:\ [A-Z][0-9]{1,4})?(?:\ [12][0-9]{3})?\b
        | \b[0-9]{3}\.[0-9]+\ [A-Z][0-9]{2,3}[a-z]{0,2}\b
        | \b(?:ISBN|ISSN|OCLC|LCCN):?\ ?\#?[0-9][0-9-]{6,}X?
        | \b(?:[Cc]all|[Aa]ccession)\ (?:[Nn]o\.|[Nn]umber|\#):?\ ?[A-Z]*[0-9][0-9A-Za-z.-]*
        | \bark:/?[0-9]{5}/\w+
        | \b(?:doi:)?10\.[0-9]{4,5}/[\w./-]+"
    );
    Some(identifier.find(title)?.as_str())
}

/// `None` if no words would be left.
fn without(title: &str, identifier: &str) -> Option<String> {
    const SEPARATORS: [char; 5] = [' ', ',', ':', '-', ';'];
    let (mut before, mut after) = title.split_once(identifier)?;
    let is_enclosed = (before.ends_with('(') && after.starts_with(')'))
        || (before.ends_with('[') && after.starts_with(']'));
    if is_enclosed {
        before = &before[..before.len() - 1];
        after = &after[1..];
    }
    let rest = if before.contains(char::is_alphanumeric) {
        format!("{}{after}", before.trim_end_matches(SEPARATORS))
    } else {
        format!("{before}{}", after.trim_start_matches(SEPARATORS))
    };
    (rest.contains(char::is_alphabetic) && !rest.contains(identifier)).then_some(rest)
}
