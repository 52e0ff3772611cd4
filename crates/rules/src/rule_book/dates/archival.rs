//! The Harry Ransom Center's Date, which is written out in words.

use crate::Meaning;
use crate::date::{Bounds, DateDoubt, TypedDate, has_foreign_month, in_archival_form, read_typed};
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static ARCHIVAL_DATE: Rule = Rule {
    name: "archival-date",
    title: "Date is not written as archivists do",
    reason: "The Ransom Center writes the year, the month and the day in that order and in full, \
        without weekdays, ordinals or Roman numerals, “circa” rather than brackets, and “undated” \
        for no date. A date taken over from a catalog or a finding aid may stay as it is there.",
    bad: "date = Sept. 21st, 1927",
    good: "date = 1927 September 21",
    by_default: None,
    check: archival_date,
};

fn archival_date(context: &Context, report: &mut Reporter) {
    for date in context.written(Meaning::MainDate) {
        if Bounds::of_plain(date.text).is_some() || date.text.eq_ignore_ascii_case("undated") {
            continue;
        }
        let advice = advice_on(date.text);
        let may_be_undated = !date.text.contains(|letter: char| letter.is_ascii_digit());
        if advice.is_none() && !may_be_undated {
            continue;
        }
        let Some(meant) = read_typed(date.text) else {
            continue;
        };
        if meant == TypedDate::Undated {
            let message = "When no date is known, type “undated”.";
            report.value(date, message).suggest("undated");
        } else if let Some(advice) = advice {
            let message = format!("{advice}, unless the item's existing record has it this way.");
            report
                .value(date, message)
                .suggest_if_any(rewritten(date.text, &meant));
        }
    }
}

/// The first thing in a text that the guidelines advise against.
fn advice_on(text: &str) -> Option<&'static str> {
    // No date is this long.
    if text.len() > 200 {
        return None;
    }
    let weekday = pattern!(r"(?i-u)\b(?:mon|tues|wednes|thurs|fri|satur|sun)day\b");
    let short_month = pattern!(r"(?i-u)\b(?:jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)\b");
    let month_first = pattern!(
        r"(?i-u)^[a-z ,.]*(?:[0-9]{1,2} )?\b(?:(?:jan|febr)uary|march|april|may|june|july|august|(?:septem|octo|novem|decem)ber)\b"
    );
    let ordinal = pattern!(r"(?i-u)[0-9](?:st|nd|rd|th)\b");
    let short_year = pattern!(r"(?-u)\b[0-9]{4}[-/](?:1[3-9]|[2-9][0-9])$");
    if text.contains('[') {
        Some("Say “circa” or “approximately” in place of brackets")
    } else if weekday.is_match(text) {
        Some("Leave out the day of the week")
    } else if pattern!(r"(?i-u)\b(?:anno|in the year)\b").is_match(text) {
        Some("Leave out words such as “anno” and “in the year”")
    } else if pattern!(r"(?-u)\bM[MDCLXVI.]{2,}").is_match(text) {
        Some("Give the year in Arabic numerals")
    } else if short_month.is_match(text) {
        Some("Write the month in full, after the year")
    } else if ordinal.is_match(text) && !text.to_lowercase().contains("cent") {
        Some("Give the day as a plain number")
    } else if month_first.is_match(text) {
        Some("Give the year first, then the month and the day")
    } else if has_foreign_month(text) {
        Some("Write the date in English")
    } else if short_year.is_match(text) {
        Some("Write each year in full")
    } else {
        None
    }
}

/// `None` for a date that has several readings.
fn rewritten(text: &str, meant: &TypedDate) -> Option<String> {
    if DateDoubt::about(text).is_some_and(|doubt| doubt.readings.len() > 1) {
        return None;
    }
    let edtf = meant.edtf()?;
    // EDTF would read `1938-39` as a part of one year.
    let words = match pattern!("^([0-9]{2})([0-9]{2})-([2-9][0-9])$").captures(text) {
        Some(found) if found[3] > found[2] => {
            format!("{0}{1}-{0}{2}", &found[1], &found[2], &found[3])
        }
        _ => in_archival_form(edtf)?,
    };
    let is_bare_year = words.bytes().all(|byte| byte.is_ascii_digit());
    if text.starts_with('[') && is_bare_year {
        Some(format!("circa {words}"))
    } else {
        Some(words)
    }
}
