//! EDTF dates, levels 0 to 2: their validity, their reading in words and the days they span.

mod doubt;
mod search_span;
mod typed;
mod words;

use edtf_core::{Bound, Edtf, Interval, IntervalEndpoint, Set, SetElement, SetKind, YearKind};

pub(crate) use doubt::{Doubt, in_each_century};
pub use search_span::{SearchSpan, search_span};
pub use typed::{Reading, read_typed};

/// A day of the proleptic Gregorian calendar, in any year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Day {
    pub year: i64,
    pub month: u8,
    pub day: u8,
}

impl Day {
    /// A number that sorts as the day does: 19850327 for March 27, 1985.
    pub fn sort_key(self) -> i64 {
        let year = self.year.clamp(-100_000_000_000_000, 100_000_000_000_000);
        year * 10_000 + i64::from(self.month) * 100 + i64::from(self.day)
    }
}

impl From<chrono::NaiveDate> for Day {
    fn from(date: chrono::NaiveDate) -> Self {
        use chrono::Datelike;
        Self { year: date.year().into(), month: date.month() as u8, day: date.day() as u8 }
    }
}

/// A valid EDTF date, range or set. Records keep the text as typed; this is only its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Date(Edtf);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateFault {
    NoSuchDay,
    Backwards,
    NotEdtf,
}

impl Date {
    pub fn parse(text: &str) -> Result<Self, DateFault> {
        match Edtf::parse(text) {
            Ok(edtf) => Ok(Self(edtf)),
            Err(error) if error.message.contains("precedes") => Err(DateFault::Backwards),
            Err(error) if error.message.contains("for the month") => Err(DateFault::NoSuchDay),
            Err(_) => {
                let date = Self(parse_before_year_zero(text).ok_or(DateFault::NotEdtf)?);
                match (date.earliest(), date.latest()) {
                    (Some(first), Some(last)) if last < first => Err(DateFault::Backwards),
                    _ => Ok(date),
                }
            }
        }
    }

    /// EDTF, or failing that the likeliest meaning of a date as people type it.
    pub fn parse_leniently(text: &str) -> Option<Self> {
        Self::parse(text).ok().or_else(|| Self::parse(read_typed(text)?.edtf()?).ok())
    }

    /// The first day that the date may mean, unless it is open at the start.
    pub fn earliest(&self) -> Option<Day> {
        self.spans().into_iter().map(|(first, _)| first).min().flatten()
    }

    /// The last day that the date may mean, unless it is open at the end.
    pub fn latest(&self) -> Option<Day> {
        let lasts: Option<Vec<Day>> = self.spans().into_iter().map(|(_, last)| last).collect();
        lasts?.into_iter().max()
    }

    /// Such as "between 1900 and 1920".
    pub fn in_words(&self) -> String {
        words::read(&self.0)
    }

    fn spans(&self) -> Vec<(Option<Day>, Option<Day>)> {
        match &self.0 {
            Edtf::Date(date) => vec![span(date)],
            Edtf::DateTime(moment) => vec![span(&moment.date)],
            Edtf::Interval(Interval { start, end }) => {
                let first = match start {
                    IntervalEndpoint::Date(date) | IntervalEndpoint::OnOrAfter(date) => {
                        span(date).0
                    }
                    _ => None,
                };
                let last = match end {
                    IntervalEndpoint::Date(date) | IntervalEndpoint::OnOrBefore(date) => {
                        span(date).1
                    }
                    _ => None,
                };
                vec![(first, last)]
            }
            Edtf::Set(set) => set
                .elements
                .iter()
                .map(|element| match element {
                    SetElement::Date(date) => span(date),
                    SetElement::OnOrBefore(date) => (None, span(date).1),
                    SetElement::OnOrAfter(date) => (span(date).0, None),
                    SetElement::Range(first, last) => (span(first).0, span(last).1),
                })
                .collect(),
        }
    }
}

fn span(date: &edtf_core::Date) -> (Option<Day>, Option<Day>) {
    let day = |bound| match bound {
        Bound::Date(at) => Some(Day { year: at.year, month: at.month, day: at.day }),
        _ => None,
    };
    let mut date = *date;
    // `edtf-core` has no bounds for `-156X`. Those of `156X`, mirrored, are the same days.
    let is_mirrored = date.year.has_unspecified() && set_negative(&mut date, false);
    let bounds = Edtf::Date(date).bounds();
    match (day(bounds.earliest), day(bounds.latest)) {
        (Some(first), Some(last)) if is_mirrored => {
            let next_year = i64::from(last.month < first.month);
            let first_year = next_year - last.year;
            (
                Some(Day { year: first_year, ..first }),
                Some(Day { year: next_year - first.year, ..last }),
            )
        }
        days => days,
    }
}

/// Sets the sign of a four-digit year, and returns whether it was negative.
fn set_negative(date: &mut edtf_core::Date, to: bool) -> bool {
    match &mut date.year.kind {
        YearKind::Standard { negative, .. } => std::mem::replace(negative, to),
        _ => false,
    }
}

/// Negative years with `X` digits or a time are EDTF, but `edtf-core` refuses them. Leap years
/// are symmetric about year 0, so each date is parsed without its sign and then given it back.
fn parse_before_year_zero(text: &str) -> Option<Edtf> {
    pattern!(r"(^|[/\[{,])-[0-9X]{4}").is_match(text).then_some(())?;
    if let Some((start, end)) = text.split_once('/') {
        let endpoint = |text| match text {
            "" => Some(IntervalEndpoint::Unknown),
            ".." => Some(IntervalEndpoint::Open),
            _ => parse_plain_date(text).map(IntervalEndpoint::Date),
        };
        return Some(Edtf::Interval(Interval { start: endpoint(start)?, end: endpoint(end)? }));
    }
    for (open, close, kind) in [('[', ']', SetKind::OneMember), ('{', '}', SetKind::AllMembers)] {
        if let Some(members) = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)) {
            let member = |text| match Edtf::parse(&format!("[{text}]")) {
                Ok(Edtf::Set(set)) => set.elements.first().copied(),
                _ => parse_plain_date(text).map(SetElement::Date),
            };
            let elements = members.split(',').map(member).collect::<Option<_>>()?;
            return Some(Edtf::Set(Set { kind, elements }));
        }
    }
    parse_signed(text)
}

fn parse_plain_date(text: &str) -> Option<edtf_core::Date> {
    match Edtf::parse(text).ok().or_else(|| parse_signed(text))? {
        Edtf::Date(date) => Some(date),
        _ => None,
    }
}

fn parse_signed(text: &str) -> Option<Edtf> {
    let unsigned = text.strip_prefix('-')?;
    (!unsigned.starts_with(['-', 'Y']) && !unsigned.starts_with("0000")).then_some(())?;
    let mut edtf = Edtf::parse(unsigned).ok()?;
    match &mut edtf {
        Edtf::Date(date) => set_negative(date, true),
        Edtf::DateTime(moment) => set_negative(&mut moment.date, true),
        _ => return None,
    };
    Some(edtf)
}
