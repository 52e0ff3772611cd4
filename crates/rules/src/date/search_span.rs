//! The Harry Ransom Center's DateSearch: a written date as the years that CONTENTdm can search.

use std::borrow::Cow;

use super::{Bounds, Date, Day};

/// What goes in DateSearch, or which bound a person has to supply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SearchSpan {
    /// `YYYY`, `YYYY-MM`, `YYYY-MM-DD` or `YYYY-YYYY`.
    Known(String),
    /// "Not before" this year: only a person knows a sensible end.
    NeedsEnd(i64),
    /// "Not after" this year.
    NeedsStart(i64),
}

impl SearchSpan {
    pub(crate) fn into_known(self) -> Option<String> {
        match self {
            Self::Known(span) => Some(span),
            Self::NeedsEnd(_) | Self::NeedsStart(_) => None,
        }
    }
}

/// What a written date says, before any leeway is added.
pub(crate) struct StatedDate {
    pub date: Date,
    pub is_uncertain: bool,
}

impl StatedDate {
    pub(crate) fn read(written: &str) -> Option<Self> {
        if Bounds::of_plain(written).is_none() {
            let certain = without_doubt(written);
            if let Some(date) = Date::parse_leniently(certain.trim()) {
                let is_uncertain = certain.len() != written.len();
                return Some(Self { date, is_uncertain });
            }
        }
        // The mark in `196?` is a digit, and no doubt.
        Some(Self {
            date: Date::parse_leniently(written)?,
            is_uncertain: false,
        })
    }
}

fn without_doubt(written: &str) -> Cow<'_, str> {
    let doubt = pattern!(
        r"(?i)[?~%]|\b(?:circa|approximately|about|around|probably|possibly)\b|\b(?:approx|ca?)\.|\bca\b"
    );
    doubt.replace_all(written, "")
}

/// `circa 1849` gives `1844-1854`. `None` for text that is no date, or not within the years 0 to
/// 9999.
pub fn search_span(written: &str) -> Option<SearchSpan> {
    let StatedDate { date, is_uncertain } = StatedDate::read(written)?;
    let Some(first) = date.earliest() else {
        return Some(SearchSpan::NeedsStart(date.latest()?.year));
    };
    let Some(last) = date.latest() else {
        return Some(SearchSpan::NeedsEnd(first.year));
    };
    if first.year < 0 || last.year > 9999 {
        return None;
    }
    let span = if is_uncertain {
        widened(first, last, without_doubt(written).trim())
    } else {
        exact(first, last)
    };
    Some(SearchSpan::Known(span))
}

/// An uncertain date gets five years each way, and an uncertain century twenty-five.
fn widened(first: Day, last: Day, written: &str) -> String {
    let is_century = pattern!("(?i)00'?s|century").is_match(written);
    let leeway = if is_century { 25 } else { 5 };
    // The guidelines count a period's leeway from the start of the next: 1730s? ends in 1745.
    let is_period = pattern!(r"(?i)(0'?s|century)\]?$").is_match(written);
    let start = (first.year - leeway).max(0);
    let end = last.year + leeway + i64::from(is_period);
    format!("{start:04}-{end:04}")
}

/// The narrowest form that holds both days.
fn exact(first: Day, last: Day) -> String {
    if first.year != last.year {
        format!("{:04}-{:04}", first.year, last.year)
    } else if first.month != last.month {
        format!("{:04}", first.year)
    } else if first.day != last.day {
        format!("{:04}-{:02}", first.year, first.month)
    } else {
        format!("{:04}-{:02}-{:02}", first.year, first.month, first.day)
    }
}
