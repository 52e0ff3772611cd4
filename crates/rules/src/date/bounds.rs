//! The first and the last day that a date may mean.

use edtf_core::{Bound, Date, Edtf, Interval, IntervalEndpoint, SetElement};

use super::day::Day;
use super::negative_years::{Sign, is_negative, set_sign};

/// An end that is open or unknown is `None`.
#[derive(Default)]
pub(super) struct Bounds {
    pub earliest: Option<Day>,
    pub latest: Option<Day>,
}

impl Bounds {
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
