//! The Julian calendar, in which English and American papers are dated until 1752.

use chrono::{Datelike, Days, NaiveDate};

/// The same day in our calendar. `None` unless `julian` is a whole `YYYY-MM-DD`.
pub(super) fn in_gregorian_calendar(julian: &str) -> Option<String> {
    let date = NaiveDate::parse_from_str(julian, "%Y-%m-%d").ok()?;
    // The calendars drift apart at the end of February in three century years out of four.
    let century = (date.year() - i32::from(date.month() < 3)) / 100;
    let drift = u64::try_from(century - century / 4 - 2).ok()?;
    Some(date.checked_add_days(Days::new(drift))?.to_string())
}
