//! Dates that are valid EDTF, but unlikely or not as UNT writes them.

use super::written::written_dates;
use crate::date::{Bounds, Date, Day, as_one_range, bounds_of, valid_edtf};
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::{Meaning, Value};

pub(in crate::rule_book) static DATE_PRACTICE: Rule = Rule {
    name: "date-practice",
    title: "Date is valid but against local practice",
    reason: "UNT leaves off unknown months and days, wants at least a decade, marks an open range \
        with “..”, and does not mix X with ~ or ?. It keeps brackets for a choice of dates, \
        braces for dates with gaps between them, and dates BC to the year. Nothing has happened \
        in the future, and an item is not digitized before it is made.",
    bad: "date.creation = 1924-XX",
    good: "date.creation = 1924",
    by_default: None,
    check: date_practice,
};

/// What has already happened to any item that is being described.
const PAST_EVENTS: [Meaning; 5] = [
    Meaning::CreationDate,
    Meaning::DigitizedDate,
    Meaning::SubmittedDate,
    Meaning::AcceptedDate,
    Meaning::HarvestedDate,
];

fn date_practice(context: &Context, report: &mut Reporter) {
    // Tomorrow is allowed, as it is already tomorrow in some time zone.
    let tomorrow = context
        .today
        .and_then(|today| today.succ_opt())
        .map(Day::from);
    let mut created = None;
    for date in written_dates(context) {
        let Some(days) = bounds_of(date.text) else {
            continue;
        };
        check_notation(date, report);
        if is_after(days.earliest, tomorrow) && PAST_EVENTS.iter().any(|event| date.is(*event)) {
            report_future(date, report);
        } else if date.is(Meaning::DigitizedDate)
            && is_after(
                *created.get_or_insert_with(|| creation_day(context)),
                days.latest,
            )
        {
            report.value(
                date,
                "The item is digitized before it was created. Check both dates.",
            );
        }
    }
}

fn report_future(date: &Value, report: &mut Reporter) {
    if let Ok(parsed) = Date::parse(date.text) {
        let words = parsed.in_words();
        report.value(
            date,
            format!("This reads “{words}”, which is in the future."),
        );
    }
}

fn creation_day(context: &Context) -> Option<Day> {
    let date = context.first(Meaning::CreationDate)?;
    bounds_of(date.text)?.earliest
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
    if matches!(edtf, "0000" | "XXXX" | "XXXX-XX" | "XXXX-XX-XX") {
        let advice = "When no date is known, leave the date out.";
        report.value(date, advice).remove(Safety::Suggestion);
    } else if Bounds::of_plain(edtf).is_none()
        && let Some(advice) = on_unknown_digits(edtf)
            .or_else(|| on_ranges(edtf))
            .or_else(|| on_sets(edtf))
            .or_else(|| on_one_date(edtf))
    {
        report
            .value(date, advice.message)
            .suggest_if_any(advice.better.and_then(valid_edtf));
    }
}

/// How UNT would write a date.
struct Advice {
    message: &'static str,
    better: Option<String>,
}

fn on_unknown_digits(edtf: &str) -> Option<Advice> {
    if !edtf.contains('X') {
        return None;
    }
    let unknown_end = pattern!(r"(-XX)+($|[/,\]}])");
    if edtf.split(['/', ',']).any(mixes_doubts) {
        Some(Advice {
            message: "A date with unknown digits cannot also be approximate or uncertain.",
            better: Some(edtf.replace(['~', '?', '%'], "")),
        })
    } else if unknown_end.is_match(edtf) {
        Some(Advice {
            message: "Leave an unknown month or day off.",
            better: Some(unknown_end.replace_all(edtf, "$2").into_owned()),
        })
    } else if pattern!(r"[0-9X]{2}XX").is_match(edtf) {
        Some(Advice {
            message: "Give at least the decade, or the years that it lies between.",
            better: century_as_set(edtf),
        })
    } else {
        None
    }
}

fn on_ranges(edtf: &str) -> Option<Advice> {
    if edtf.starts_with('/') {
        Some(Advice {
            message: "Mark an open start with “..”, so that it does not look like a slip.",
            better: Some(format!("..{edtf}")),
        })
    } else if edtf.ends_with('/') {
        Some(Advice {
            message: "Mark an open end with “..”, so that it does not look like a slip.",
            better: Some(format!("{edtf}..")),
        })
    } else {
        None
    }
}

fn on_sets(edtf: &str) -> Option<Advice> {
    let members = edtf.strip_prefix(['[', '{'])?.strip_suffix([']', '}'])?;
    if members.contains([',', '.']) {
        return Some(Advice {
            message: "Braces are for dates with gaps between them. Write one range with a slash.",
            better: Some(as_one_range(edtf)?),
        });
    }
    let message = if edtf.starts_with('[') {
        "Brackets no longer mark a supplied date. Say so in a display note."
    } else {
        "Braces are for several dates. Leave them off a single one."
    };
    Some(Advice {
        message,
        better: Some(members.to_owned()),
    })
}

fn on_one_date(edtf: &str) -> Option<Advice> {
    if let Some(found) = pattern!("^([~?%])([0-9]{4})$").captures(edtf) {
        return Some(Advice {
            message: "Put the mark at the end of the date.",
            better: Some(format!("{}{}", &found[2], &found[1])),
        });
    }
    // A modern year after a dash is more likely an open range, which another rule reports.
    let ancient_day = pattern!("^(-(?:0[0-9]{3}|1[0-6][0-9]{2}))-[01][0-9](?:-[0-9]{2})?$");
    Some(Advice {
        message: "Give only the year of a date BC.",
        better: Some(ancient_day.captures(edtf)?[1].to_owned()),
    })
}

fn mixes_doubts(date: &str) -> bool {
    date.contains('X') && date.contains(['~', '?', '%'])
}

/// `19XX` as `[1900..1999]`.
fn century_as_set(edtf: &str) -> Option<String> {
    let century = &pattern!("^([0-9]{2})XX$").captures(edtf)?[1];
    Some(format!("[{century}00..{century}99]"))
}
