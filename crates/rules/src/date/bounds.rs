//! The first and the last day that a date may mean.

use chrono::{Datelike, NaiveDate};
use edtf_core::{Bound, Date, Edtf, Interval, IntervalEndpoint, SetElement};

use super::day::Day;
use super::negative_years::{Sign, is_negative, set_sign};

/// The first and the last day that a date may mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// `None` where the start is open or unknown.
    pub earliest: Option<Day>,
    /// `None` where the end is open or unknown.
    pub latest: Option<Day>,
}

impl Bounds {
    /// Only for `YYYY`, `YYYY-MM` and `YYYY-MM-DD`, on a real calendar.
    pub(crate) fn of_plain(text: &str) -> Option<Self> {
        let year = number(text.get(..4)?)?;
        let (first, last) = match text.as_bytes() {
            [_, _, _, _] => (day_in(year, 1, 1)?, day_in(year, 12, 31)?),
            [_, _, _, _, b'-', _, _] => {
                let first = day_in(year, number(text.get(5..)?)?, 1)?;
                (first, first.with_day(first.num_days_in_month().into())?)
            }
            [_, _, _, _, b'-', _, _, b'-', _, _] => {
                let day = day_in(year, number(text.get(5..7)?)?, number(text.get(8..)?)?)?;
                (day, day)
            }
            _ => return None,
        };
        Some(Self {
            earliest: Some(first.into()),
            latest: Some(last.into()),
        })
    }

    /// From the start of one year to the end of another.
    pub(crate) fn of_years(first: Option<i64>, last: Option<i64>) -> Self {
        Self {
            earliest: first.map(|year| Day {
                year,
                month: 1,
                day: 1,
            }),
            latest: last.map(|year| Day {
                year,
                month: 12,
                day: 31,
            }),
        }
    }

    /// Whether every day of this comes before every day of the other.
    pub fn is_before(self, other: Self) -> bool {
        match (self.latest, other.earliest) {
            (Some(end), Some(start)) => end < start,
            _ => false,
        }
    }

    /// Whether the two may share a day.
    pub fn overlaps(self, other: Self) -> bool {
        !self.is_before(other) && !other.is_before(self)
    }

    /// The whole years that reach so much further each way.
    pub(crate) fn widened(self, years: i64) -> Self {
        Self::of_years(
            self.earliest.map(|day| day.year.saturating_sub(years)),
            self.latest.map(|day| day.year.saturating_add(years)),
        )
    }

    /// The bounds that take in both. An end that is open in either stays open.
    fn union(self, other: Self) -> Self {
        Self {
            earliest: self
                .earliest
                .zip(other.earliest)
                .map(|(own, other)| own.min(other)),
            latest: self
                .latest
                .zip(other.latest)
                .map(|(own, other)| own.max(other)),
        }
    }
}

fn number(digits: &str) -> Option<u16> {
    // `parse` alone would take a plus sign.
    if digits.starts_with('+') {
        return None;
    }
    digits.parse().ok()
}

fn day_in(year: u16, month: u16, day: u16) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())
}

pub(super) fn of(edtf: &Edtf) -> Bounds {
    match edtf {
        Edtf::Date(date) => of_date(date),
        Edtf::DateTime(moment) => of_date(&moment.date),
        Edtf::Interval(interval) => of_interval(interval),
        Edtf::Set(set) => {
            let members = set.elements.iter().map(of_member);
            members.reduce(Bounds::union).unwrap_or_default()
        }
    }
}

fn of_interval(interval: &Interval) -> Bounds {
    let earliest = match &interval.start {
        IntervalEndpoint::Date(date) | IntervalEndpoint::OnOrAfter(date) => of_date(date).earliest,
        _ => None,
    };
    let latest = match &interval.end {
        IntervalEndpoint::Date(date) | IntervalEndpoint::OnOrBefore(date) => of_date(date).latest,
        _ => None,
    };
    Bounds { earliest, latest }
}

fn of_member(member: &SetElement) -> Bounds {
    match member {
        SetElement::Date(date) => of_date(date),
        SetElement::OnOrBefore(date) => Bounds {
            earliest: None,
            ..of_date(date)
        },
        SetElement::OnOrAfter(date) => Bounds {
            latest: None,
            ..of_date(date)
        },
        SetElement::Range(first, last) => Bounds {
            earliest: of_date(first).earliest,
            latest: of_date(last).latest,
        },
    }
}

fn of_date(date: &Date) -> Bounds {
    if date.year.has_unspecified() && is_negative(date) {
        mirrored(*date)
    } else {
        from_library(*date)
    }
}

/// `edtf-core` has no bounds for `-156X`. Those of `156X`, mirrored, are the same days.
fn mirrored(mut date: Date) -> Bounds {
    set_sign(&mut date, Sign::Positive);
    let positive = from_library(date);
    let (Some(first), Some(last)) = (positive.earliest, positive.latest) else {
        return positive;
    };
    // A winter ends in the year after the one that it starts in.
    let next_year = i64::from(last.month < first.month);
    Bounds {
        earliest: Some(Day {
            year: next_year - last.year,
            ..first
        }),
        latest: Some(Day {
            year: next_year - first.year,
            ..last
        }),
    }
}

fn from_library(date: Date) -> Bounds {
    let bounds = Edtf::Date(date).bounds();
    Bounds {
        earliest: day_of(bounds.earliest),
        latest: day_of(bounds.latest),
    }
}

fn day_of(bound: Bound) -> Option<Day> {
    match bound {
        Bound::Date(date) => Some(Day {
            year: date.year,
            month: date.month,
            day: date.day,
        }),
        _ => None,
    }
}
