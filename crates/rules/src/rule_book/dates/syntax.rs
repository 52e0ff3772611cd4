//! Whether a date is written in the form that its profile takes.

use super::written::written_dates;
use crate::Value;
use crate::date::{Bounds, Date, DateDoubt, DateFault, Day, TypedDate, read_typed, valid_edtf};
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::text::{listed, quoted};

pub(in crate::rule_book) static EDTF: Rule = Rule {
    name: "edtf",
    title: "Date is not valid EDTF",
    reason: "Dates are sorted and filtered by the days that they span. That takes the Extended \
        Date/Time Format, a day that exists, and a range that runs forward. Respelling is safe \
        where the date has one reading and keeps every number and its month: only words such as \
        “of” and “to” and endings such as “th” go. A shortened, Old Style, bulk or copyright \
        date gets a suggestion that names its readings.",
    bad: "date.creation = circa 1846",
    good: "date.creation = 1846~",
    by_default: None,
    check: edtf,
};

fn edtf(context: &Context, report: &mut Reporter) {
    for date in written_dates(context) {
        if is_plain(date.text) {
            continue;
        }
        let Err(fault) = Date::parse(date.text) else {
            continue;
        };
        let typed = quoted(date.text);
        if let Some(doubt) = doubt_about(date.text, context) {
            let message = format!(
                "{typed} is not an EDTF date. {} Type {}.",
                doubt.cause,
                choices(&doubt)
            );
            report
                .value(date, message)
                .suggest_if_any(doubt.likeliest());
            continue;
        }
        let meant = read_typed(date.text);
        if meant == Some(TypedDate::Undated) {
            let message = "When no date is known, leave the date out.";
            report.value(date, message).remove(Safety::Suggestion);
        } else if let Some(meant) = meant
            && let Some(edtf) = meant.edtf()
        {
            let message = format!(
                "{typed} is not an EDTF date. For {}, type {edtf}.",
                in_words(edtf)
            );
            report
                .value(date, message)
                .fix(Safety::safe_if(meant.is_certain()), edtf);
        } else {
            report_unreadable(date, fault, &typed, report);
        }
    }
}

fn report_unreadable(date: &Value, fault: DateFault, typed: &str, report: &mut Reporter) {
    let advice = match fault {
        DateFault::NoSuchDay => "is not a day on the calendar. Check the day and the month.",
        DateFault::Backwards => "ends before it starts. Put the earlier date first.",
        DateFault::NotEdtf => {
            "is not an EDTF date. Type it like 1985-03-27, 1985, 1846~ or 1980/1985."
        }
    };
    let finding = report.value(date, format!("{typed} {advice}"));
    if fault == DateFault::Backwards {
        finding.suggest_if_any(with_ends_swapped(date.text));
    }
}

fn with_ends_swapped(range: &str) -> Option<String> {
    let (first, last) = range.split_once('/')?;
    valid_edtf(format!("{last}/{first}"))
}

pub(in crate::rule_book) static PLAIN_DATE: Rule = Rule {
    name: "plain-date",
    title: "Date is not YYYY, YYYY-MM or YYYY-MM-DD",
    reason: "Texas A&M's repository shows any date, but only these three forms can limit a search. \
        Where no single year can be estimated, “2001 or 2002?”, “1999-2000” and “19th century” \
        pass. \
        Respelling is safe where the date has one reading and keeps every number and its month.",
    bad: "datePublished = March 1996",
    good: "datePublished = 1996-03",
    by_default: None,
    check: plain_date,
};

fn plain_date(context: &Context, report: &mut Reporter) {
    for date in written_dates(context) {
        if is_plain(date.text) || is_allowed_estimate(date.text) {
            continue;
        }
        let typed = quoted(date.text);
        let mut message = format!(
            "{typed} cannot be searched by date. Use YYYY, YYYY-MM or YYYY-MM-DD if you can."
        );
        let meant = match doubt_about(date.text, context) {
            Some(doubt) => {
                message = format!("{message} {} It may mean {}.", doubt.cause, choices(&doubt));
                doubt
                    .likeliest()
                    .map(|edtf| TypedDate::Likely(edtf.to_owned()))
            }
            None => {
                let meant = read_typed(date.text);
                if let Some(TypedDate::Likely(edtf)) = &meant {
                    message = format!("{message} It seems to mean {edtf} ({}).", in_words(edtf));
                }
                meant
            }
        };
        let finding = report.value(date, message);
        let edtf = meant
            .as_ref()
            .and_then(TypedDate::edtf)
            .unwrap_or(date.text);
        let unmarked = edtf.trim_end_matches(['~', '?', '%']);
        if is_plain(unmarked) {
            let is_certain = meant.as_ref().is_some_and(TypedDate::is_certain);
            finding.fix(Safety::safe_if(is_certain && unmarked == edtf), unmarked);
        }
    }
}

fn is_plain(text: &str) -> bool {
    Bounds::of_plain(text).is_some()
}

/// `2001 or 2002?`, `1999-2000` and `19th century`, for when no single year can be estimated.
fn is_allowed_estimate(text: &str) -> bool {
    let estimate = pattern!(
        r"^(?:[0-9]{4}\??(?: or [0-9]{4}\??)+|[0-9]{4}-[0-9]{4}|[0-9]{1,2}(?:st|nd|rd|th) [Cc]entury)$"
    );
    estimate.is_match(text) && read_typed(text).is_some()
}

/// The ways to read a date that has more than one, or that says more than EDTF can.
fn doubt_about(typed: &str, context: &Context) -> Option<DateDoubt> {
    if let Some(TypedDate::Ambiguous(month_first, day_first)) = read_typed(typed) {
        return Some(DateDoubt::between(month_first, day_first));
    }
    let today = context.today.map(Day::from);
    DateDoubt::about(typed)
        .or_else(|| DateDoubt::about_century(typed, today))
        .or_else(|| DateDoubt::about_short_year(typed))
}

/// Each reading as it is typed and in words.
fn choices(doubt: &DateDoubt) -> String {
    let mut choices = Vec::new();
    for edtf in &doubt.readings {
        choices.push(format!("{edtf} ({})", in_words(edtf)));
    }
    listed(&choices, "or")
}

fn in_words(edtf: &str) -> String {
    Date::parse(edtf)
        .map(|date| date.in_words())
        .unwrap_or_default()
}
