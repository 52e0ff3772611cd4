//! Standard numbers, addresses and local numbers.

use super::{Context, Reporter, Rule, lccn};
use crate::{Meaning, Value, ark};

pub(super) static IDENTIFIER: Rule = Rule {
    name: "identifier",
    title: "Identifier is malformed",
    reason: "An identifier with one wrong character finds nothing, or something else. ISBNs and \
        ISSNs carry a check digit, LCCNs are normalized, and a local number starts with the \
        institution's code and an underscore. Normalizing an LCCN is safe because its prefix, \
        year and serial number stay: zeros are added, and only a label such as “LC” and a \
        revision note after a slash go, which are no part of the number.",
    bad: "identifier.LCCN = 12-35651",
    good: "identifier.LCCN = 12035651",
    by_default: None,
    check: identifier,
};

fn identifier(context: &Context, report: &mut Reporter) {
    let institution = context.first(Meaning::Institution);
    for value in context.written(Meaning::Identifier) {
        let text = value.text;
        if is_rounded_by_spreadsheet(text) {
            let message = "Excel has turned a long number into this, and its last digits are lost. \
                Type it again from the item, in a column that is formatted as text.";
            report.value(value, message);
        } else if value.is(Meaning::Isbn) && !is_isbn(text) {
            let message = "This is not a valid ISBN. Check its 10 or 13 digits against the item.";
            report.value(value, message);
        } else if value.is(Meaning::Issn) && !is_issn(text) {
            report.value(
                value,
                "This is not a valid ISSN. Check its 8 digits against the item.",
            );
        } else if value.is(Meaning::Doi) {
            check_doi(value, report);
        } else if value.is(Meaning::Url) && !is_url(text) {
            let message = "A URL starts with https:// or http:// and has no spaces.";
            report
                .value(value, message)
                .suggest_if_any(with_scheme(text));
        } else if value.is(Meaning::Ark) && !is_ark(text) {
            let message = "An ARK looks like ark:/67531/metapth38109.";
            let inside = ark::find(text).next().map(|(_, ark)| ark);
            report.value(value, message).suggest_if_any(inside);
        } else if value.is(Meaning::Lccn) {
            lccn::check(value, report);
        } else if value.is(Meaning::LocalNumber)
            && let Some(institution) = institution
        {
            check_local_number(value, institution.text, report);
        }
    }
}

/// `3.1924E+13`, or with a decimal comma.
fn is_rounded_by_spreadsheet(text: &str) -> bool {
    pattern!(r"^[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]{1,2}$").is_match(text)
}

fn check_doi(value: &Value, report: &mut Reporter) {
    let message = "A DOI looks like 10.1000/182.";
    let Some(doi) = pattern!(r"10\.[0-9]{4,9}(?:\.[0-9]+)*/\S+$").find(value.text) else {
        report.value(value, message);
        return;
    };
    if doi.start() > 0 && !value.text.starts_with("https://doi.org/") {
        report.value(value, message).suggest(doi.as_str());
    }
}

fn check_local_number(value: &Value, institution: &str, report: &mut Reporter) {
    let prefix = format!("{institution}_");
    if !value.text.starts_with(&prefix) {
        let message = format!("Start a local number with “{prefix}”.");
        report.value(value, message).suggest(prefix + value.text);
    }
}

fn is_url(text: &str) -> bool {
    pattern!(r"^(?i-u:https?|ftp)://[^\s/]+(/\S*)?$").is_match(text)
}

/// The URL, if the text lacks only its `https://`.
fn with_scheme(text: &str) -> Option<String> {
    if !pattern!(r"^[a-z0-9-]+(\.[a-z0-9-]+)+(/\S*)?$").is_match(text) {
        return None;
    }
    Some(format!("https://{text}"))
}

fn is_ark(text: &str) -> bool {
    text.starts_with("ark:") && !text.contains(' ') && ark::find(text).next().is_some()
}

/// Whether it has 10 or 13 digits, and passes its check.
pub fn is_isbn(text: &str) -> bool {
    let Some(digits) = digits(text) else {
        return false;
    };
    match digits.len() {
        10 => passes_modulus_11(&digits),
        13 => digits[12] < 10 && passes_modulus_10(&digits),
        _ => false,
    }
}

/// Whether it has 8 digits, and passes its check.
pub fn is_issn(text: &str) -> bool {
    digits(text).is_some_and(|digits| digits.len() == 8 && passes_modulus_11(&digits))
}

/// The digits of a standard number, with a final X as ten. A note such as "(pbk.)" is ignored.
fn digits(text: &str) -> Option<Vec<u32>> {
    let number = text.split('(').next()?.trim();
    let mut digits = Vec::new();
    for (at, letter) in number.char_indices() {
        match letter {
            '-' | ' ' => {}
            'X' | 'x' if at + 1 == number.len() => digits.push(10),
            _ => digits.push(letter.to_digit(10)?),
        }
    }
    Some(digits)
}

/// The digits weigh 1, 2, 3 and so on, from the right.
fn passes_modulus_11(digits: &[u32]) -> bool {
    let sum: u32 = digits
        .iter()
        .rev()
        .zip(1..)
        .map(|(digit, weight)| digit * weight)
        .sum();
    sum.is_multiple_of(11)
}

/// The digits weigh 1 and 3 by turns, from the left.
fn passes_modulus_10(digits: &[u32]) -> bool {
    let weights = [1, 3].iter().cycle();
    let sum: u32 = digits
        .iter()
        .zip(weights)
        .map(|(digit, weight)| digit * weight)
        .sum();
    sum.is_multiple_of(10)
}
