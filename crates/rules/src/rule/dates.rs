//! Dates.

use super::context::quoted;
use super::{Context, Report, Rule, find_placeholder};
use crate::date::{
    Date, DateDoubt, DateFault, Day, SearchSpan, TypedDate, read_typed, search_span,
};
use crate::profile::Kind;
use crate::text::listed;
use crate::{Meaning, Value};

fn dates<'a>(context: &'a Context) -> impl Iterator<Item = &'a Value<'a>> {
    let dates = context.values.iter().filter(|value| value.spec.kind == Kind::Date);
    dates.filter(|date| find_placeholder(date.text).is_none())
}

fn in_words(edtf: &str) -> String {
    Date::parse(edtf).map(|date| date.in_words()).unwrap_or_default()
}

/// The ways to read a date that has more than one, or that says more than EDTF can.
fn doubt_about(typed: &str, context: &Context) -> Option<DateDoubt> {
    if let Some(TypedDate::Ambiguous(month_first, day_first)) = read_typed(typed) {
        return Some(DateDoubt::between(month_first, day_first));
    }
    DateDoubt::about(typed)
        .or_else(|| DateDoubt::about_century(typed, context.checker.today.map(Day::from)))
}

/// Each reading as it is typed and in words.
fn choices(doubt: &DateDoubt) -> String {
    let readings = doubt.readings.iter().map(|edtf| format!("{edtf} ({})", in_words(edtf)));
    listed(&readings.collect::<Vec<_>>(), "or")
}

pub static EDTF: Rule = Rule {
    name: "edtf",
    title: "Date is not valid EDTF",
    reason: "Dates are sorted and filtered by the days that they span. That takes the Extended \
        Date/Time Format, a day that exists, and a range that runs forward. Respelling is safe \
        where the date has one reading and keeps every number and its month: only words such as \
        “of” and “to” and endings such as “th” go. A shortened, Old Style or bulk date gets a \
        suggestion that names its readings.",
    bad: "date.creation = circa 1846",
    good: "date.creation = 1846~",
    check: edtf,
};

fn edtf(context: &Context, report: &mut Report) {
    for date in dates(context) {
        let Err(fault) = Date::parse(date.text) else { continue };
        let typed = quoted(date.text);
        if let Some(doubt) = doubt_about(date.text, context) {
            let message =
                format!("{typed} is not an EDTF date. {} Type {}.", doubt.cause, choices(&doubt));
            report.value(date, message).suggest_if(doubt.likeliest().map(str::to_owned));
            continue;
        }
        match (read_typed(date.text), fault) {
            (Some(TypedDate::Undated), _) => {
                report.value(date, "When no date is known, leave the date out.").remove(false)
            }
            (
                Some(ref reading @ (TypedDate::Certain(ref edtf) | TypedDate::Likely(ref edtf))),
                _,
            ) => {
                let message =
                    format!("{typed} is not an EDTF date. For {}, type {edtf}.", in_words(edtf));
                report.value(date, message).fix(matches!(reading, TypedDate::Certain(_)), edtf);
            }
            (_, DateFault::NoSuchDay) => {
                report.value(
                    date,
                    format!("{typed} is not a day on the calendar. Check the day and the month."),
                );
            }
            (_, DateFault::Backwards) => {
                let swapped =
                    date.text.split_once('/').map(|(first, last)| format!("{last}/{first}"));
                let swapped = swapped.filter(|swapped| Date::parse(swapped).is_ok());
                report
                    .value(
                        date,
                        format!("{typed} ends before it starts. Put the earlier date first."),
                    )
                    .suggest_if(swapped);
            }
            (_, DateFault::NotEdtf) => {
                report.value(
                    date,
                    format!(
                        "{typed} is not an EDTF date. Type it like 1985-03-27, 1985, 1846~ or \
                         1980/1985."
                    ),
                );
            }
        }
    }
}

pub static DATE_PRACTICE: Rule = Rule {
    name: "date-practice",
    title: "Date is valid but against local practice",
    reason: "UNT leaves off unknown months and days, wants at least a decade, marks an open range \
        with “..”, and does not mix X with ~ or ?. An item is not made in the future, nor \
        digitized before it is made.",
    bad: "date.creation = 1924-XX",
    good: "date.creation = 1924",
    check: date_practice,
};

fn date_practice(context: &Context, report: &mut Report) {
    let made = context
        .first(Meaning::CreationDate)
        .and_then(|date| Date::parse(date.text).ok()?.earliest());
    for date in dates(context) {
        let Ok(parsed) = Date::parse(date.text) else { continue };
        if let Some((advice, mended)) = against_practice(date.text) {
            report
                .value(date, advice)
                .suggest_if(mended.filter(|mended| Date::parse(mended).is_ok()));
        }
        // Tomorrow is allowed, as it is already tomorrow in some time zone.
        let tomorrow = context.checker.today.and_then(|today| today.succ_opt()).map(Day::from);
        let is_after = |a: Option<Day>, b: Option<Day>| a.zip(b).is_some_and(|(a, b)| a > b);
        if date.is(Meaning::CreationDate) && is_after(parsed.earliest(), tomorrow) {
            report.value(
                date,
                format!("This reads “{}”, which is in the future.", parsed.in_words()),
            );
        } else if date.is(Meaning::DigitizedDate) && is_after(made, parsed.latest()) {
            report.value(date, "The item is digitized before it was created. Check both dates.");
        }
    }
}

fn against_practice(edtf: &str) -> Option<(&'static str, Option<String>)> {
    if edtf.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-') {
        return None;
    }
    let unknown_end = pattern!(r"(-XX)+($|[/,\]}])");
    let mixes_doubts = |end: &str| end.contains('X') && end.contains(['~', '?', '%']);
    Some(if edtf.split(['/', ',']).any(mixes_doubts) {
        (
            "A date with unknown digits cannot also be approximate or uncertain.",
            Some(edtf.replace(['~', '?', '%'], "")),
        )
    } else if unknown_end.is_match(edtf) {
        (
            "Leave an unknown month or day off.",
            Some(unknown_end.replace_all(edtf, "$2").into_owned()),
        )
    } else if pattern!(r"[0-9X]{2}XX").is_match(edtf) {
        let range = pattern!("^([0-9]{2})XX$")
            .captures(edtf)
            .map(|found| format!("[{0}00..{0}99]", &found[1]));
        ("Give at least the decade, or the years that it lies between.", range)
    } else if edtf.starts_with('/') {
        (
            "Mark an open start with “..”, so that it does not look like a slip.",
            Some(format!("..{edtf}")),
        )
    } else if edtf.ends_with('/') {
        (
            "Mark an open end with “..”, so that it does not look like a slip.",
            Some(format!("{edtf}..")),
        )
    } else {
        let supplied = pattern!(r"^\[([^,.]+)\]$").captures(edtf)?;
        (
            "Brackets no longer mark a supplied date. Say so in a display note.",
            Some(supplied[1].to_owned()),
        )
    })
}

pub static LEGACY_RANGE: Rule = Rule {
    name: "legacy-range",
    title: "Start and end dates are retired",
    reason: "One coverage date now holds the whole range, and only that one is searched and \
        exported. Joining a start and an end is safe because the range holds both, or just one if \
        they are the same. A start or an end alone may be a single date, so it gets a suggestion.",
    bad: "coverage.sDate = 1872-07-12\ncoverage.eDate = 1872-10-05",
    good: "coverage.date = 1872-07-12/1872-10-05",
    check: legacy_range,
};

fn legacy_range(context: &Context, report: &mut Report) {
    let (start, end) = (context.first(Meaning::RangeStart), context.first(Meaning::RangeEnd));
    let Some(first) = start.or(end) else { return };
    let reported = report.value(
        first,
        "Start and end dates are retired. Give one coverage date with the whole range.",
    );
    let range = match (start.map_or("..", |date| date.text), end.map_or("..", |date| date.text)) {
        // Two dates in the 1860s need not be in the same year.
        (start, end) if start == end && !start.contains('X') => start.to_owned(),
        (start, end) => format!("{start}/{end}"),
    };
    let place = context
        .checker
        .profile
        .place_for(Meaning::CoverageDate)
        .filter(|place| place.field == first.field.name);
    let is_clear = context.all(Meaning::RangeStart).count() <= 1
        && context.all(Meaning::RangeEnd).count() <= 1
        && context.first(Meaning::CoverageDate).is_none()
        && Date::parse(&range).is_ok();
    if let Some(code) = place.and_then(|place| place.qualifier).filter(|_| is_clear) {
        let is_pair = start.is_some() && end.is_some();
        let absorbed = start.and(end).map(|end| end.index);
        reported.fix(is_pair, range).requalify(is_pair, &code).absorbing(absorbed);
    }
}

pub static EMBARGO: Rule = Rule {
    name: "embargo",
    title: "Embargo has no note",
    reason: "The embargo note tells the public why the item cannot be opened yet.",
    bad: "date.embargoUntil = 2031-05-01",
    good: "date.embargoUntil = 2031-05-01\nnote.embargoNote = Restricted until May 2031 at the \
           author's request.",
    check: embargo,
};

fn embargo(context: &Context, report: &mut Report) {
    if let (Some(date), None) =
        (context.first(Meaning::EmbargoDate), context.first(Meaning::EmbargoNote))
    {
        report.value(date, "Add an embargo note that explains this date.");
    }
}

pub static PLAIN_DATE: Rule = Rule {
    name: "plain-date",
    title: "Date is not YYYY, YYYY-MM or YYYY-MM-DD",
    reason: "Texas A&M's repository shows any date, but only these three forms can limit a search. \
        Respelling is safe where the date has one reading and keeps every number and its month.",
    bad: "datePublished = March 1996",
    good: "datePublished = 1996-03",
    check: plain_date,
};

fn is_plain(text: &str) -> bool {
    pattern!(r"^[0-9]{4}(-(0[1-9]|1[0-2])(-[0-9]{2})?)?$").is_match(text)
        && Date::parse(text).is_ok()
}

fn plain_date(context: &Context, report: &mut Report) {
    for date in dates(context).filter(|date| !is_plain(date.text)) {
        let mut message = format!(
            "{} cannot be searched by date. Use YYYY, YYYY-MM or YYYY-MM-DD if you can.",
            quoted(date.text)
        );
        let reading = match doubt_about(date.text, context) {
            Some(doubt) => {
                message = format!("{message} {} It may mean {}.", doubt.cause, choices(&doubt));
                doubt.likeliest().map(|edtf| TypedDate::Likely(edtf.to_owned()))
            }
            None => read_typed(date.text),
        };
        let reported = report.value(date, message);
        let edtf = reading.as_ref().and_then(TypedDate::edtf).unwrap_or(date.text);
        let estimate = edtf.trim_end_matches(['~', '?', '%']);
        if is_plain(estimate) {
            reported
                .fix(matches!(reading, Some(TypedDate::Certain(_))) && estimate == edtf, estimate);
        }
    }
}

pub static SEARCH_DATE: Rule = Rule {
    name: "search-date",
    title: "DateSearch needs a person",
    reason: "DateSearch is worked out from Date. An open-ended date needs its other bound from \
        someone who knows the creator's life, and an override must be YYYY, YYYY-MM, YYYY-MM-DD or \
        YYYY-YYYY.",
    bad: "date = not before 1875",
    good: "date = not before 1875\ndateSearch = 1875-1902",
    check: search_date,
};

fn search_date(context: &Context, report: &mut Report) {
    for date in context.written(Meaning::SearchDate) {
        let years = pattern!("^([0-9]{4})-([0-9]{4})$")
            .captures(date.text)
            .is_some_and(|years| years[1] <= years[2]);
        let day = pattern!("^[0-9]{4}(-[01][0-9](-[0-9]{2})?)?$").is_match(date.text)
            && Date::parse(date.text).is_ok();
        if !years && !day {
            let known = search_span(date.text).and_then(SearchSpan::into_known);
            report.value(date, "Use YYYY, YYYY-MM, YYYY-MM-DD or YYYY-YYYY.").suggest_if(known);
        }
    }
    for (field, entries) in context.editable() {
        let Some(source) = field.derived_from.as_deref().map(|name| context.fields.get(name))
        else {
            continue;
        };
        for written in
            source.iter().map(|entry| entry.text()).filter(|_| entries.len() < source.len())
        {
            let advice = match search_span(written) {
                Some(SearchSpan::NeedsEnd(year)) => format!(
                    "has no end. Enter {year}-YYYY, ending at the creator's death or another sure \
                     bound"
                ),
                Some(SearchSpan::NeedsStart(year)) => format!(
                    "has no start. Enter YYYY-{year}, starting at the creator's birth or another \
                     sure bound"
                ),
                None if read_typed(written) != Some(TypedDate::Undated) => {
                    "could not be converted. Enter its years here".to_owned()
                }
                _ => continue,
            };
            report
                .field(&field.name, format!("The date {} {advice}.", quoted(written)))
                .because(written);
        }
    }
}
