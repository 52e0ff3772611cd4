//! Reading a date back in words, so that a cataloger sees whether it says what was meant.

use edtf_core::{
    Date, DateField, Edtf, Interval, IntervalEndpoint, Qualifier, SetElement, SetKind, Time,
    TimeShift, Year, YearKind,
};

use crate::text::{grouped, listed};

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The parts of a year that EDTF numbers from 21.
const SEASONS: [&str; 21] = [
    "spring",
    "summer",
    "autumn",
    "winter",
    "northern spring",
    "northern summer",
    "northern autumn",
    "northern winter",
    "southern spring",
    "southern summer",
    "southern autumn",
    "southern winter",
    "the first quarter of",
    "the second quarter of",
    "the third quarter of",
    "the fourth quarter of",
    "the first third of",
    "the second third of",
    "the last third of",
    "the first half of",
    "the second half of",
];

pub(super) fn read(edtf: &Edtf) -> String {
    match edtf {
        Edtf::Date(single) => date(single),
        Edtf::DateTime(moment) => format!("{} at {}", date(&moment.date), time(moment.time)),
        Edtf::Interval(range) => interval(range),
        Edtf::Set(set) => {
            let members: Vec<_> = set.elements.iter().map(|each| member(each, set.kind)).collect();
            listed(&members, if set.kind == SetKind::OneMember { "or" } else { "and" })
        }
    }
}

fn interval(Interval { start, end }: &Interval) -> String {
    let endpoint = |endpoint: &IntervalEndpoint| match endpoint {
        IntervalEndpoint::Date(at) => date(at),
        IntervalEndpoint::OnOrBefore(at) => format!("{} or earlier", date(at)),
        IntervalEndpoint::OnOrAfter(at) => format!("{} or later", date(at)),
        IntervalEndpoint::Open | IntervalEndpoint::Unknown => "an unknown date".to_owned(),
    };
    match (start, end) {
        (IntervalEndpoint::Open, _) => format!("until {}", endpoint(end)),
        (_, IntervalEndpoint::Open) => format!("from {} onward", endpoint(start)),
        _ => format!("{} to {}", endpoint(start), endpoint(end)),
    }
}

fn member(element: &SetElement, kind: SetKind) -> String {
    let joiner = if kind == SetKind::OneMember { "or" } else { "and" };
    match element {
        SetElement::Date(at) => date(at),
        SetElement::OnOrBefore(at) => format!("{} {joiner} earlier", date(at)),
        SetElement::OnOrAfter(at) => format!("{} {joiner} later", date(at)),
        SetElement::Range(first, last) if kind == SetKind::OneMember => {
            format!("between {} and {}", date(first), date(last))
        }
        SetElement::Range(first, last) => format!("{} to {}", date(first), date(last)),
    }
}

fn date(date: &Date) -> String {
    let plain = unqualified(date);
    let qualifiers = [
        Some(("year", date.year.qualifier)),
        date.month.map(|month| ("month", month.qualifier)),
        date.day.map(|day| ("day", day.qualifier)),
    ];
    let qualifiers = qualifiers.into_iter().flatten();
    if qualifiers.clone().all(|(_, qualifier)| qualifier == date.year.qualifier) {
        let Qualifier { uncertain, approximate } = date.year.qualifier;
        let possibly = if uncertain { "possibly " } else { "" };
        let about = if approximate { "about " } else { "" };
        return format!("{possibly}{about}{plain}");
    }
    let doubts = qualifiers.filter_map(|(part, Qualifier { uncertain, approximate })| {
        match (uncertain, approximate) {
            (true, true) => Some(format!("{part} uncertain and approximate")),
            (true, false) => Some(format!("{part} uncertain")),
            (false, true) => Some(format!("{part} approximate")),
            (false, false) => None,
        }
    });
    format!("{plain} ({})", doubts.collect::<Vec<_>>().join(", "))
}

fn unqualified(date: &Date) -> String {
    let year = year(&date.year);
    let Some(month) = date.month else { return year };
    let number = month.value().map(usize::from);
    if let Some(season) = number.and_then(|number| SEASONS.get(number.checked_sub(21)?)) {
        let joiner =
            if date.year.has_unspecified() && !season.ends_with("of") { " in " } else { " " };
        return format!("{season}{joiner}{year}");
    }
    let name = number.and_then(|number| MONTHS.get(number.checked_sub(1)?));
    let month = name.map_or_else(|| unknown("month", month), |name| (*name).to_owned());
    let joiner = if name.is_none() || date.year.has_unspecified() { " in" } else { "" };
    match date.day.map(|day| (day, day.value())) {
        None => format!("{month}{joiner} {year}"),
        Some((day, None)) => format!("{} in {month}{joiner} {year}", unknown("day", day)),
        Some((_, Some(day))) if name.is_none() => format!("day {day} of {month} in {year}"),
        Some((_, Some(day))) if joiner.is_empty() => format!("{month} {day}, {year}"),
        Some((_, Some(day))) => format!("{month} {day} in {year}"),
    }
}

fn unknown(part: &str, field: DateField) -> String {
    match field.digits {
        [None, None] => format!("an unknown {part}"),
        digits => format!("a {part} like {}", masked(&digits, 'X')),
    }
}

fn masked(digits: &[Option<u8>], mask: char) -> String {
    digits.iter().map(|digit| digit.map_or(mask, |digit| char::from(b'0' + digit))).collect()
}

/// UNT's guidelines read `-0601` as 601 BC, so we do too, where ISO 8601 would say 602.
fn year(year: &Year) -> String {
    let era = |is_negative| if is_negative { " BC" } else { "" };
    let plain = match (year.value(), year.kind) {
        (Some(value), _) if value.unsigned_abs() > 9999 => {
            format!("{}{}", grouped(value).trim_start_matches('-'), era(value < 0))
        }
        (Some(value), _) => format!("{}{}", value.abs(), era(value < 0)),
        (None, YearKind::Standard { negative, digits }) => match digits {
            [None, None, None, None] => format!("an unknown year{}", era(negative)),
            [Some(_), Some(_), Some(_), None] => {
                format!("the {}s{}", masked(&digits, '0'), era(negative))
            }
            [Some(_), Some(_), None, None] => {
                let (first, last) = (masked(&digits, '0'), masked(&digits, '9'));
                format!("a year from {first} to {last}{}", era(negative))
            }
            _ => format!("a year like {}{}", masked(&digits, 'X'), era(negative)),
        },
        (None, _) => "a year too far off to write out".to_owned(),
    };
    match year.significant_digits {
        Some(digits) => format!("{plain}, estimated to {}", crate::text::counted(digits, "digit")),
        None => plain,
    }
}

fn time(Time { hour, minute, second, shift }: Time) -> String {
    let zone = match shift {
        None => String::new(),
        Some(TimeShift::Utc) => " UTC".to_owned(),
        Some(TimeShift::Offset { minutes, .. }) => {
            let sign = if minutes < 0 { '-' } else { '+' };
            format!(" UTC{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
        }
    };
    format!("{hour:02}:{minute:02}:{second:02}{zone}")
}
