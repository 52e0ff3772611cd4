//! Reading a date back in words, so that a cataloger sees whether it says what was meant.

use edtf_core::{
    Date, DateField, Edtf, Interval, IntervalEndpoint, Qualifier, SetElement, SetKind, Time,
    TimeShift, Year, YearKind,
};

use crate::text::{counted, grouped, listed};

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
            let members: Vec<_> = set
                .elements
                .iter()
                .map(|each| member(each, set.kind))
                .collect();
            listed(&members, conjunction(set.kind))
        }
    }
}

fn interval(Interval { start, end }: &Interval) -> String {
    match (start, end) {
        (IntervalEndpoint::Open, _) => format!("until {}", endpoint(end)),
        (_, IntervalEndpoint::Open) => format!("from {} onward", endpoint(start)),
        _ => format!("{} to {}", endpoint(start), endpoint(end)),
    }
}

fn endpoint(endpoint: &IntervalEndpoint) -> String {
    match endpoint {
        IntervalEndpoint::Date(at) => date(at),
        IntervalEndpoint::OnOrBefore(at) => format!("{} or earlier", date(at)),
        IntervalEndpoint::OnOrAfter(at) => format!("{} or later", date(at)),
        IntervalEndpoint::Open | IntervalEndpoint::Unknown => "an unknown date".to_owned(),
    }
}

fn conjunction(kind: SetKind) -> &'static str {
    if kind == SetKind::OneMember {
        "or"
    } else {
        "and"
    }
}

fn member(element: &SetElement, kind: SetKind) -> String {
    let joiner = conjunction(kind);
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

/// A doubt about the whole date stands before it, and doubts about its parts after it.
fn date(date: &Date) -> String {
    let plain = unqualified(date);
    let of_year = date.year.qualifier;
    let of_month = date.month.map(|month| month.qualifier);
    let of_day = date.day.map(|day| day.qualifier);
    if [of_month, of_day]
        .into_iter()
        .flatten()
        .all(|qualifier| qualifier == of_year)
    {
        let possibly = if of_year.uncertain { "possibly " } else { "" };
        let about = if of_year.approximate { "about " } else { "" };
        return format!("{possibly}{about}{plain}");
    }
    let mut doubts = Vec::new();
    for (part, qualifier) in [
        ("year", Some(of_year)),
        ("month", of_month),
        ("day", of_day),
    ] {
        if let Some(doubt) = qualifier.and_then(doubt) {
            doubts.push(format!("{part} {doubt}"));
        }
    }
    format!("{plain} ({})", doubts.join(", "))
}

fn doubt(qualifier: Qualifier) -> Option<&'static str> {
    match (qualifier.uncertain, qualifier.approximate) {
        (true, true) => Some("uncertain and approximate"),
        (true, false) => Some("uncertain"),
        (false, true) => Some("approximate"),
        (false, false) => None,
    }
}

fn unqualified(date: &Date) -> String {
    let year = year(&date.year);
    let is_year_vague = date.year.has_unspecified();
    let Some(month) = date.month else { return year };
    if let Some(season) = season_name(month) {
        let joiner = if is_year_vague && !season.ends_with("of") {
            " in "
        } else {
            " "
        };
        return format!("{season}{joiner}{year}");
    }
    let name = month_name(month);
    let month = name.map_or_else(|| unknown("month", month), str::to_owned);
    let joiner = if name.is_none() || is_year_vague {
        " in "
    } else {
        " "
    };
    let Some(day) = date.day else {
        return format!("{month}{joiner}{year}");
    };
    match day.value() {
        None => format!("{} in {month}{joiner}{year}", unknown("day", day)),
        Some(day) if name.is_none() => format!("day {day} of {month} in {year}"),
        Some(day) if is_year_vague => format!("{month} {day} in {year}"),
        Some(day) => format!("{month} {day}, {year}"),
    }
}

fn month_name(month: DateField) -> Option<&'static str> {
    let index = usize::from(month.value()?).checked_sub(1)?;
    MONTHS.get(index).copied()
}

fn season_name(month: DateField) -> Option<&'static str> {
    let index = usize::from(month.value()?).checked_sub(21)?;
    SEASONS.get(index).copied()
}

fn unknown(part: &str, field: DateField) -> String {
    match field.digits {
        [None, None] => format!("an unknown {part}"),
        digits => format!("a {part} like {}", masked(&digits, 'X')),
    }
}

fn masked(digits: &[Option<u8>], mask: char) -> String {
    digits
        .iter()
        .map(|digit| digit.map_or(mask, |digit| char::from(b'0' + digit)))
        .collect()
}

/// UNT's guidelines read `-0601` as 601 BC, so we do too, where ISO 8601 would say 602.
fn year(year: &Year) -> String {
    let plain = match (year.value(), year.kind) {
        (Some(value), _) if value < 0 => format!("{} BC", year_number(value)),
        (Some(value), _) => year_number(value),
        (
            None,
            YearKind::Standard {
                negative: true,
                digits,
            },
        ) => {
            format!("{} BC", vague_year(digits))
        }
        (None, YearKind::Standard { digits, .. }) => vague_year(digits),
        (None, _) => "a year too far off to write out".to_owned(),
    };
    match year.significant_digits {
        Some(digits) => format!("{plain}, estimated to {}", counted(digits, "digit")),
        None => plain,
    }
}

/// Without its sign, and with commas only beyond four digits.
fn year_number(value: i64) -> String {
    if value.unsigned_abs() > 9999 {
        grouped(value).trim_start_matches('-').to_owned()
    } else {
        value.abs().to_string()
    }
}

fn vague_year(digits: [Option<u8>; 4]) -> String {
    match digits {
        [None, None, None, None] => "an unknown year".to_owned(),
        [Some(_), Some(_), Some(_), None] => format!("the {}s", masked(&digits, '0')),
        [Some(_), Some(_), None, None] => {
            format!(
                "a year from {} to {}",
                masked(&digits, '0'),
                masked(&digits, '9')
            )
        }
        _ => format!("a year like {}", masked(&digits, 'X')),
    }
}

fn time(
    Time {
        hour,
        minute,
        second,
        shift,
    }: Time,
) -> String {
    let zone = match shift {
        None => String::new(),
        Some(TimeShift::Utc) => " UTC".to_owned(),
        Some(TimeShift::Offset { minutes, .. }) => {
            let sign = if minutes < 0 { '-' } else { '+' };
            format!(
                " UTC{sign}{:02}:{:02}",
                minutes.abs() / 60,
                minutes.abs() % 60
            )
        }
    };
    format!("{hour:02}:{minute:02}:{second:02}{zone}")
}
