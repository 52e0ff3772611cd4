//! Standard numbers, addresses and local numbers.

use super::{Context, Reporter, Rule, Safety, lccn};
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

const ONLY_THE_NUMBER: &str = "Give only the number. Its type says what it is.";
const ONE_AN_ENTRY: &str = "Give each number an entry of its own.";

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
            report_standard_number(value, message, is_isbn, report);
        } else if value.is(Meaning::Issn) && !is_issn(text) {
            let message = "This is not a valid ISSN. Check its 8 digits against the item.";
            report_standard_number(value, message, is_issn, report);
        } else if value.is(Meaning::Oclc) {
            check_oclc_number(value, report);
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

/// `message` is for a number that is wrong, rather than labelled or one of several.
fn report_standard_number(
    value: &Value,
    message: &str,
    is_valid: fn(&str) -> bool,
    report: &mut Reporter,
) {
    let runs = pattern!(r"[0-9][0-9-]{6,}[0-9Xx]").find_iter(value.text);
    let valid: Vec<&str> = runs
        .map(|run| run.as_str())
        .filter(|run| is_valid(run))
        .collect();
    match valid[..] {
        [] => {
            report.value(value, message);
        }
        [only] => report.value(value, ONLY_THE_NUMBER).suggest(only),
        _ => {
            report.value(value, ONE_AN_ENTRY);
        }
    }
}

/// MARC's prefixes, as in `(OCoLC)ocm18258092`, are how a catalog record has it.
fn check_oclc_number(value: &Value, report: &mut Reporter) {
    if pattern!(r"^(\(OCoLC\))?(ocm|ocn|on)?[0-9]+$").is_match(value.text) {
        return;
    }
    let numbers: Vec<_> = pattern!(r"[0-9]{4,}").find_iter(value.text).collect();
    match numbers[..] {
        [] => {
            report.value(value, "An OCLC number is all digits, such as 18258092.");
        }
        [only] => report.value(value, ONLY_THE_NUMBER).suggest(only.as_str()),
        _ => {
            report.value(value, ONE_AN_ENTRY);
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
    if doi.start() > 0 && !is_doi_address(&value.text[..doi.start()]) {
        report.value(value, message).suggest(doi.as_str());
    }
}

fn is_doi_address(start: &str) -> bool {
    pattern!(r"^https?://(dx\.|www\.)?doi\.org/$").is_match(start)
}

fn check_local_number(value: &Value, institution: &str, report: &mut Reporter) {
    let prefix = format!("{institution}_");
    if !value.text.starts_with(&prefix) {
        let message = format!("Start a local number with “{prefix}”.");
        let number = after_code(value.text, institution).unwrap_or(value.text);
        report.value(value, message).suggest(prefix + number);
    }
}

/// `1998-004` for `DPL-1998-004` or `dpl 1998-004`, where the code is there but not its underscore.
fn after_code<'a>(number: &'a str, code: &str) -> Option<&'a str> {
    let (start, rest) = number.split_at_checked(code.len())?;
    let is_the_code = start.eq_ignore_ascii_case(code) && !rest.starts_with(char::is_alphabetic);
    let rest = rest.trim_start_matches(['-', '_', '.', ':', '/', ' ']);
    (is_the_code && !rest.is_empty()).then_some(rest)
}

pub(super) static IDENTIFIER_TYPE: Rule = Rule {
    name: "identifier-type",
    title: "Identifier has a type of its own",
    reason: "“Other” is for identifiers whose type is not in the list. With its own type, a DOI, \
        ARK, ISBN or address is checked, linked and exported as one.",
    bad: "identifier.OTHER = 10.1000/182",
    good: "identifier.DOI = 10.1000/182",
    by_default: None,
    check: identifier_type,
};

fn identifier_type(context: &Context, report: &mut Reporter) {
    for value in context.written(Meaning::ForeignIdentifier) {
        if let Some(meaning) = evident_type(value.text)
            && let Some(code) = context.qualifier_for(meaning, value)
        {
            let label = context
                .vocabularies
                .label(value.field.qualifiers.as_deref(), &code);
            let message = format!("Give this the type “{label}”.");
            report
                .value(value, message)
                .requalify(Safety::Suggestion, &code);
        }
    }
}

/// Any ten digits pass as an ISBN one time in eleven, so only the long form counts.
fn evident_type(text: &str) -> Option<Meaning> {
    if text.starts_with("10.") && pattern!(r"^10\.[0-9]{4,9}/\S+$").is_match(text) {
        Some(Meaning::Doi)
    } else if is_ark(text) {
        Some(Meaning::Ark)
    } else if text.starts_with("http") && is_url(text) {
        Some(Meaning::Url)
    } else if (text.starts_with("978") || text.starts_with("979"))
        && text.len() > 12
        && is_isbn(text)
    {
        Some(Meaning::Isbn)
    } else {
        None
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
