//! The Harry Ransom Center's DateSearch: a written date as the years that CONTENTdm can search.

use super::Date;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SearchSpan {
    /// `YYYY`, `YYYY-MM`, `YYYY-MM-DD` or `YYYY-YYYY`.
    Known(String),
    /// "Not before" this year: only a person knows a sensible end.
    NeedsEnd(i64),
    /// "Not after" this year.
    NeedsStart(i64),
}

/// An uncertain date gets five years each way, and an uncertain century twenty-five.
pub fn search_span(written: &str) -> Option<SearchSpan> {
    let doubt = pattern!(r"(?i)\?|~|\b(?:circa|approximately|about|around)\b|\bca?\.|\bca\b");
    let certain = doubt.replace_all(written, "");
    let is_uncertain = certain.len() != written.len();
    let certain = certain.trim();
    let date = Date::parse_leniently(certain)?;
    let (first, last) = match (date.earliest(), date.latest()) {
        (Some(first), Some(last)) => (first, last),
        (Some(first), None) => return Some(SearchSpan::NeedsEnd(first.year)),
        (None, last) => return Some(SearchSpan::NeedsStart(last?.year)),
    };
    (first.year >= 0 && last.year <= 9999).then_some(())?;
    let span = if is_uncertain {
        let leeway = if pattern!("(?i)00'?s|century").is_match(certain) { 25 } else { 5 };
        // The guidelines count a period's leeway from the start of the next: 1730s? ends in 1745.
        let is_period = pattern!(r"(?i)(0'?s|century)\]?$").is_match(certain);
        let end = last.year + leeway + i64::from(is_period);
        format!("{:04}-{end:04}", (first.year - leeway).max(0))
    } else if first.year != last.year {
        format!("{:04}-{:04}", first.year, last.year)
    } else if first.month != last.month {
        format!("{:04}", first.year)
    } else if first.day != last.day {
        format!("{:04}-{:02}", first.year, first.month)
    } else {
        format!("{:04}-{:02}-{:02}", first.year, first.month, first.day)
    };
    Some(SearchSpan::Known(span))
}
