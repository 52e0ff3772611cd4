//! EDTF dates, levels 0 to 2: their validity, their reading in words and the days they span.

mod archival;
mod bounds;
mod day;
mod doubt;
mod face_value;
mod negative_years;
mod read;
mod search_span;
mod typed;
mod unbroken;
mod words;

use edtf_core::{Edtf, IntervalEndpoint, SetKind};

pub(crate) use archival::in_archival_form;
pub use bounds::Bounds;
pub use day::Day;
pub(crate) use doubt::DateDoubt;
pub(crate) use face_value::has_foreign_month;
pub use read::read_typed;
pub(crate) use search_span::StatedDate;
pub use search_span::{SearchSpan, search_span};
pub use typed::TypedDate;
pub(crate) use typed::valid_edtf;
pub(crate) use unbroken::as_one_range;

/// The name under which [`TypedDate`] was released.
pub use TypedDate as Reading;

/// A valid EDTF date, range or set. Records keep the text as typed; this is only its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Date(Edtf);

/// Why a text is not a [`Date`]. Each cause gets its own advice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateFault {
    /// Such as `1900-02-29`.
    NoSuchDay,
    /// Such as `1920/1910`.
    Backwards,
    NotEdtf,
}

/// The days that strict EDTF spans, or `None` for any other text. A plain year, month or day, which
/// most dates are, takes no parser and no allocation.
pub fn bounds_of(edtf: &str) -> Option<Bounds> {
    Bounds::of_plain(edtf).or_else(|| Some(Date::parse(edtf).ok()?.bounds()))
}

impl Date {
    /// Reads strict EDTF: `1846~` is a date, and `circa 1846` is not.
    pub fn parse(text: &str) -> Result<Self, DateFault> {
        match Edtf::parse(text) {
            Ok(edtf) => Ok(Self(edtf)),
            Err(error) if error.message.contains("precedes") => Err(DateFault::Backwards),
            Err(error) if error.message.contains("for the month") => Err(DateFault::NoSuchDay),
            Err(_) => Self::parse_with_negative_year(text),
        }
    }

    fn parse_with_negative_year(text: &str) -> Result<Self, DateFault> {
        let edtf = negative_years::parse(text).ok_or(DateFault::NotEdtf)?;
        let date = Self(edtf);
        match (date.earliest(), date.latest()) {
            (Some(first), Some(last)) if last < first => Err(DateFault::Backwards),
            _ => Ok(date),
        }
    }

    /// EDTF, or failing that the likeliest meaning of a date as people type it.
    pub fn parse_leniently(text: &str) -> Option<Self> {
        if let Ok(date) = Self::parse(text) {
            return Some(date);
        }
        let typed = read_typed(text)?;
        Self::parse(typed.edtf()?).ok()
    }

    /// The first day that the date may mean, unless it is open at the start.
    pub fn earliest(&self) -> Option<Day> {
        bounds::of(&self.0).earliest
    }

    /// The last day that the date may mean, unless it is open at the end.
    pub fn latest(&self) -> Option<Day> {
        bounds::of(&self.0).latest
    }

    /// The first and the last day together.
    pub fn bounds(&self) -> Bounds {
        bounds::of(&self.0)
    }

    /// Whether it is some unknown one of its days, as `189X` and `[1814,1815]` are, rather than all.
    pub(crate) fn is_one_of_many(&self) -> bool {
        match &self.0 {
            Edtf::Date(date) => date.year.has_unspecified(),
            Edtf::Set(set) => set.kind == SetKind::OneMember,
            Edtf::Interval(interval) => {
                matches!(&interval.start, IntervalEndpoint::Date(date) if date.year.has_unspecified())
            }
            Edtf::DateTime(_) => false,
        }
    }

    /// Such as "between 1900 and 1920".
    pub fn in_words(&self) -> String {
        words::read(&self.0)
    }
}
