//! Years of fewer than four digits.

use super::DateDoubt;
use crate::date::face_value::{at_face_value, normalized, single};
use crate::date::{Date, Day, TypedDate};

impl DateDoubt {
    /// `709` and `-44`. Such a number may be no year at all, so [`Self::about`] leaves it out.
    pub(crate) fn about_short_year(typed: &str) -> Option<Self> {
        let found = pattern!("^(?:([1-9][0-9]{2})|-([1-9][0-9]{0,2}))$").captures(typed)?;
        let edtf = match found.get(1) {
            Some(year) => format!("0{}", year.as_str()),
            None => format!("-{:0>4}", &found[2]),
        };
        let cause = "A year has four digits, so check that none is missing.";
        Self::among(cause, [Some(edtf)])
    }

    /// `6/19/65`: the date in each recent century, up to today. This is too much of a guess to
    /// sort or search by, so [`Self::about`] leaves it out.
    pub(crate) fn about_century(typed: &str, today: Option<Day>) -> Option<Self> {
        let text = normalized(typed)?;
        let found = pattern!("^(.+[-/. ])['’]?([0-9]{2})$").captures(&text)?;
        if pattern!("[0-9]{3}").is_match(&text) || at_face_value(&text).is_some() {
            return None;
        }
        let before_year = &found[1];
        let year = &found[2];
        // `Mar-27` may as well be a day without a year.
        let mut is_even = !before_year.contains(char::is_numeric);
        let mut candidates = Vec::new();
        for century in [20, 19, 18] {
            match single(&format!("{before_year}{century}{year}")) {
                Some(TypedDate::Certain(edtf) | TypedDate::Likely(edtf)) => candidates.push(edtf),
                Some(TypedDate::Ambiguous(month_first, day_first)) => {
                    candidates.extend([month_first, day_first]);
                    is_even = true;
                }
                Some(TypedDate::Undated) | None => {}
            }
        }
        match today {
            Some(today) => candidates.retain(|edtf| !is_after(edtf, today)),
            // Without a clock, the present century is the one that may be still to come.
            None => candidates.sort_by_key(|edtf| edtf.starts_with("20")),
        }
        let doubt = Self::among("The year has no century.", candidates.into_iter().map(Some))?;
        Some(Self { is_even, ..doubt })
    }
}

fn is_after(edtf: &str, today: Day) -> bool {
    let Ok(date) = Date::parse(edtf) else {
        return false;
    };
    date.earliest().is_some_and(|first| first > today)
}
