//! Dates that happen to be valid EDTF, for something other than was meant.

use super::written::written_dates;
use crate::Meaning;
use crate::date::Date;
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static DATE_SLIP: Rule = Rule {
    name: "date-slip",
    title: "Date says something else than it seems to",
    reason: "EDTF reads 1938-39 as the last third of 1938, and -1964 as a year BC. Older records \
        mean two years by the first, and “until 1964” by the second. The four seasons, 21 to 24, \
        and round years BC are taken at their word.",
    bad: "date.creation = 1938-39",
    good: "date.creation = 1938/1939",
    by_default: None,
    check: date_slip,
};

fn date_slip(context: &Context, report: &mut Reporter) {
    for date in written_dates(context) {
        let mut meant = shortened_range(date.text);
        // Much that items are about is ancient, but few of the items themselves.
        if meant.is_none() && date.is(Meaning::CreationDate) {
            meant = open_range(date.text);
        }
        if let Some(meant) = meant
            && let Ok(written) = Date::parse(date.text)
            && let Ok(likely) = Date::parse(&meant)
        {
            let message = format!(
                "This reads “{}”. For “{}”, type {meant}.",
                written.in_words(),
                likely.in_words()
            );
            report.value(date, message).suggest(meant);
        }
    }
}

/// `1938/1939` for `1938-39`.
fn shortened_range(text: &str) -> Option<String> {
    if text.len() != "1938-39".len() {
        return None;
    }
    let (year, code) = text.split_once('-')?;
    let (century, short_year) = year.split_at_checked(2)?;
    let is_later_year = code > "24" && code > short_year;
    is_later_year.then(|| format!("{year}/{century}{code}"))
}

/// `../1964` for `-1964`.
fn open_range(text: &str) -> Option<String> {
    let end = text.strip_prefix('-')?;
    let year: u16 = end.get(..4)?.parse().ok()?;
    let is_round = year.is_multiple_of(100) && end.len() == 4;
    let is_modern = (1700..2100).contains(&year) && !is_round;
    is_modern.then(|| format!("../{end}"))
}
