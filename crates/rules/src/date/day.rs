//! Calendar days, in years far beyond those that `chrono` has.

use chrono::{Datelike, NaiveDate};

/// Years beyond this would overflow a sort key, so they all sort as this one.
const FARTHEST_YEAR: i64 = 100_000_000_000_000;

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
        let year = self.year.clamp(-FARTHEST_YEAR, FARTHEST_YEAR);
        year * 10_000 + i64::from(self.month) * 100 + i64::from(self.day)
    }

    /// The day after. `None` in years beyond those that `chrono` has.
    pub(super) fn next(self) -> Option<Self> {
        let year = i32::try_from(self.year).ok()?;
        let date = NaiveDate::from_ymd_opt(year, self.month.into(), self.day.into())?;
        date.succ_opt().map(Self::from)
    }
}

impl From<NaiveDate> for Day {
    fn from(date: NaiveDate) -> Self {
        Self {
            year: date.year().into(),
            month: date.month() as u8,
            day: date.day() as u8,
        }
    }
}
