//! Identifiers and the numbers of a citation.

use super::{Context, Report, Rule, lccn};
use crate::text::roman_value;
use crate::{Meaning, ark};

pub static IDENTIFIER: Rule = Rule {
    name: "identifier",
    title: "Identifier is malformed",
    reason: "An identifier with one wrong character finds nothing, or something else. ISBNs and \
        ISSNs carry a check digit, LCCNs are normalized, and a local number starts with the \
        institution's code and an underscore. Normalizing an LCCN is safe because its prefix, \
        year and serial number stay: zeros are added, and only a label such as “LC” and a \
        revision note after a slash go, which are no part of the number.",
    bad: "identifier.LCCN = 12-35651",
    good: "identifier.LCCN = 12035651",
    check: identifier,
};

fn identifier(context: &Context, report: &mut Report) {
    let institution = context.first(Meaning::Institution).map(|institution| institution.text);
    for value in context.written(Meaning::Identifier) {
        let text = value.text;
        if value.is(Meaning::Isbn) && !is_isbn(text) {
            report.value(
                value,
                "This is not a valid ISBN. Check its 10 or 13 digits against the item.",
            );
        } else if value.is(Meaning::Issn) && !is_issn(text) {
            report.value(value, "This is not a valid ISSN. Check its 8 digits against the item.");
        } else if value.is(Meaning::Doi) {
            let doi = pattern!(r"10\.[0-9]{4,9}(?:\.[0-9]+)*/\S+$").find(text);
            if doi.is_none_or(|doi| doi.start() > 0 && !text.starts_with("https://doi.org/")) {
                report
                    .value(value, "A DOI looks like 10.1000/182.")
                    .suggest_if(doi.map(|doi| doi.as_str().to_owned()));
            }
        } else if value.is(Meaning::Url)
            && !pattern!(r"^(?i-u:https?|ftp)://[^\s/]+(/\S*)?$").is_match(text)
        {
            let bare = pattern!(r"^[a-z0-9-]+(\.[a-z0-9-]+)+(/\S*)?$")
                .is_match(text)
                .then(|| format!("https://{text}"));
            report
                .value(value, "A URL starts with https:// or http:// and has no spaces.")
                .suggest_if(bare);
        } else if value.is(Meaning::Ark)
            && !(text.starts_with("ark:")
                && !text.contains(' ')
                && ark::find(text).next().is_some())
        {
            let inside = ark::find(text).next().map(|(_, ark)| ark);
            report.value(value, "An ARK looks like ark:/67531/metapth38109.").suggest_if(inside);
        } else if value.is(Meaning::Lccn) {
            lccn::check(value, report);
        } else if let Some(code) = institution.filter(|_| value.is(Meaning::LocalNumber)) {
            let prefix = format!("{code}_");
            if !text.starts_with(&prefix) {
                report
                    .value(value, format!("Start a local number with “{prefix}”."))
                    .suggest(format!("{prefix}{text}"));
            }
        }
    }
}

/// The digits of a standard number, with a final X as ten. A note such as "(pbk.)" is ignored.
fn digits(text: &str) -> Option<Vec<u32>> {
    let number = text.split('(').next()?.trim();
    let letters = number.char_indices().filter(|(_, letter)| !matches!(letter, '-' | ' '));
    let digit = |(at, letter): (usize, char)| match letter {
        'X' | 'x' if at + 1 == number.len() => Some(10),
        _ => letter.to_digit(10),
    };
    letters.map(digit).collect()
}

fn passes_modulus_11(digits: &[u32]) -> bool {
    digits.iter().rev().zip(1..).map(|(digit, weight)| digit * weight).sum::<u32>() % 11 == 0
}

fn is_isbn(text: &str) -> bool {
    digits(text).is_some_and(|digits| match digits.len() {
        10 => passes_modulus_11(&digits),
        13 => {
            digits[12] < 10
                && digits.iter().zip([1, 3].iter().cycle()).map(|(a, b)| a * b).sum::<u32>() % 10
                    == 0
        }
        _ => false,
    })
}

fn is_issn(text: &str) -> bool {
    digits(text).is_some_and(|digits| digits.len() == 8 && passes_modulus_11(&digits))
}

pub static CITATION_NUMBER: Rule = Rule {
    name: "citation-number",
    title: "Citation number is not a plain number",
    reason: "Search engines and citation managers add “Vol.” and “p.” themselves, and read only \
        Arabic numerals.",
    bad: "citation.volume = Vol. XXVII",
    good: "citation.volume = 27",
    check: citation_number,
};

fn citation_number(context: &Context, report: &mut Report) {
    // 2A, 3-4, S12 and e1004 are how journals number things.
    let plain =
        pattern!(r"^[A-Za-z]?-?[0-9]+(\.[0-9]+)?[A-Za-z]?( ?[-/&,] ?[A-Za-z]?[0-9]+[A-Za-z]?)*$");
    for number in
        context.written(Meaning::CitationNumber).filter(|number| !plain.is_match(number.text))
    {
        report
            .value(number, "Give only the number, in Arabic numerals.")
            .suggest_if(bare_number(number.text));
    }
    let page = |meaning| {
        context.first(meaning).and_then(|page| Some((page, page.text.parse::<u64>().ok()?)))
    };
    if let (Some((_, start)), Some((value, end))) =
        (page(Meaning::PageStart), page(Meaning::PageEnd))
        && end < start
    {
        report.value(value, format!("The last page comes before the first, {start}."));
    }
}

fn bare_number(text: &str) -> Option<String> {
    const WORDS: [&str; 12] = [
        "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
        "twelve",
    ];
    let label = pattern!(r"(?i-u)\b(volume|vol|v\.|number|no|issue|pages?|pp?)\b\.?|\bv\.|#");
    let rest = label.replace_all(text, "");
    let rest = rest.trim().trim_end_matches('.');
    let worded =
        || WORDS.iter().position(|word| word.eq_ignore_ascii_case(rest)).map(|at| at as u32 + 1);
    rest.parse()
        .ok()
        .or_else(|| roman_value(rest))
        .or_else(worded)
        .map(|number: u32| number.to_string())
}
