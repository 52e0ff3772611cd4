//! The volume, issue and pages of a citation.

use super::{Context, Reporter, Rule};
use crate::Meaning;
use crate::text::roman_value;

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
        }
    }
    check_page_order(context, report);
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
