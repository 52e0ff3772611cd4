//! Dates that are valid EDTF, but unlikely or not as UNT writes them.

use super::dates::written_dates;
use super::{Context, Reporter, Rule};
use crate::date::{Date, Day, valid_edtf};
use crate::{Meaning, Value};

pub(super) static DATE_PRACTICE: Rule = Rule {
    name: "date-practice",
    title: "Date is valid but against local practice",
    reason: "UNT leaves off unknown months and days, wants at least a decade, marks an open range \
        with “..”, and does not mix X with ~ or ?. An item is not made in the future, nor \
        digitized before it is made.",
    bad: "date.creation = 1924-XX",
    good: "date.creation = 1924",
    by_default: None,
    check: date_practice,
};

fn date_practice(context: &Context, report: &mut Reporter) {
    let created = creation_day(context);
    // Tomorrow is allowed, as it is already tomorrow in some time zone.
    let tomorrow = context
        .today
        .and_then(|today| today.succ_opt())
        .map(Day::from);
    for date in written_dates(context) {
        let Ok(parsed) = Date::parse(date.text) else {
            continue;
        };
        check_notation(date, report);
        if date.is(Meaning::CreationDate) && is_after(parsed.earliest(), tomorrow) {
            let message = format!(
                "This reads “{}”, which is in the future.",
                parsed.in_words()
            );
            report.value(date, message);
        } else if date.is(Meaning::DigitizedDate) && is_after(created, parsed.latest()) {
            report.value(
                date,
                "The item is digitized before it was created. Check both dates.",
            );
        }
    }
}

fn creation_day(context: &Context) -> Option<Day> {
    let date = context.first(Meaning::CreationDate)?;
    Date::parse(date.text).ok()?.earliest()
}

/// False when either day is unknown.
fn is_after(day: Option<Day>, other: Option<Day>) -> bool {
    match (day, other) {
        (Some(day), Some(other)) => day > other,
        _ => false,
    }
}

fn check_notation(date: &Value, report: &mut Reporter) {
    let edtf = date.text;
    if edtf
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'-')
    {
        return;
    }
    let unknown_end = pattern!(r"(-XX)+($|[/,\]}])");
    if edtf.split(['/', ',']).any(mixes_doubts) {
        let advice = "A date with unknown digits cannot also be approximate or uncertain.";
        let unmarked = edtf.replace(['~', '?', '%'], "");
        report
            .value(date, advice)
            .suggest_if_any(valid_edtf(unmarked));
    } else if unknown_end.is_match(edtf) {
        let advice = "Leave an unknown month or day off.";
        let shortened = unknown_end.replace_all(edtf, "$2").into_owned();
        report
            .value(date, advice)
            .suggest_if_any(valid_edtf(shortened));
    } else if pattern!(r"[0-9X]{2}XX").is_match(edtf) {
        let advice = "Give at least the decade, or the years that it lies between.";
        report
            .value(date, advice)
            .suggest_if_any(century_as_set(edtf));
    } else if edtf.starts_with('/') {
        let advice = "Mark an open start with “..”, so that it does not look like a slip.";
        report
            .value(date, advice)
            .suggest_if_any(valid_edtf(format!("..{edtf}")));
    } else if edtf.ends_with('/') {
        let advice = "Mark an open end with “..”, so that it does not look like a slip.";
        report
            .value(date, advice)
            .suggest_if_any(valid_edtf(format!("{edtf}..")));
    } else if let Some(supplied) = pattern!(r"^\[([^,.]+)\]$").captures(edtf) {
        let advice = "Brackets no longer mark a supplied date. Say so in a display note.";
        report
            .value(date, advice)
            .suggest_if_any(valid_edtf(supplied[1].to_owned()));
    }
}

fn mixes_doubts(date: &str) -> bool {
    date.contains('X') && date.contains(['~', '?', '%'])
}

/// `19XX` as `[1900..1999]`.
fn century_as_set(edtf: &str) -> Option<String> {
    let century = &pattern!("^([0-9]{2})XX$").captures(edtf)?[1];
    valid_edtf(format!("[{century}00..{century}99]"))
}
