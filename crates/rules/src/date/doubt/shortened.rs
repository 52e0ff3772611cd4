//! Two dates written as one, by giving what they share only once.

use super::DateDoubt;
use super::old_style::in_gregorian_calendar;
use crate::date::face_value::{face_value_edtf, single_edtf, year_month};

const SHORTENED: &str = "The short number may stand for a later year.";

pub(super) fn shortened(text: &str) -> Option<DateDoubt> {
    year_and_number(text)
        .or_else(|| two_years_with_month(text))
        .or_else(|| two_days(text))
        .or_else(|| either_year(text))
        .or_else(|| month_given_once(text))
        .or_else(|| run_of_years(text))
        .or_else(|| range_of_split_years(text))
}

/// The later year that `digits` would stand for after `year`, as 6 does after 1905.
fn later_year(year: u32, digits: &str) -> Option<u32> {
    let step = 10_u32.pow(u32::try_from(digits.len()).ok()?);
    let same_period = year - year % step + digits.parse::<u32>().ok()?;
    if same_period > year {
        return Some(same_period);
    }
    // `1899-00` runs into the next century, but `1985-03` is not meant to reach 2003.
    let longest = if digits.len() == 1 { 2 } else { 5 };
    let next_period = same_period + step;
    if next_period - year > longest {
        return None;
    }
    Some(next_period)
}

/// `1905-6` and `1998/9`: two years, or a year and a month.
fn year_and_number(text: &str) -> Option<DateDoubt> {
    let found = pattern!("^([0-9]{4}) ?[-/] ?([0-9]{1,2})$").captures(text)?;
    let year = found[1].parse().ok()?;
    let later = later_year(year, &found[2])?;
    let years = Some(format!("{year:04}/{later:04}"));
    let is_month = found[2].parse::<u8>().ok()? <= 12;
    let month = if is_month {
        Some(year_month(&found[1], &found[2]))
    } else {
        None
    };
    let readings = if later == year + 1 {
        [years, month]
    } else {
        [month, years]
    };
    DateDoubt::among(SHORTENED, readings)
}

/// `February 11, 1731/2` is one day under two ways of counting years. `Dec. 1911-12` is more
/// likely a range.
fn two_years_with_month(text: &str) -> Option<DateDoubt> {
    let years = pattern!(r"^(.*?)\b([0-9]{4}) ?([-/]) ?([0-9]{1,4})\b(.*)$");
    let found = years.captures(text)?;
    let before = &found[1];
    let after = &found[5];
    let has_month = text.contains(char::is_alphabetic)
        || pattern!("^[0-9]{1,2}[-/.][0-9]{1,2}[-/.]$").is_match(before);
    if !has_month || (before.is_empty() && !after.starts_with([' ', ','])) {
        return None;
    }
    let year = found[2].parse().ok()?;
    let later = later_year(year, &found[4])?;
    if found[4].len() == 4 && later != year + 1 {
        return None;
    }
    let in_first = single_edtf(&format!("{before}{year:04}{after}"))?;
    let in_later = single_edtf(&format!("{before}{later:04}{after}"))?;
    let range = if before.is_empty() {
        format!("{year:04}/{in_later}")
    } else {
        format!("{in_first}/{later:04}")
    };
    if later == year + 1 && in_first == format!("{year:04}-24") {
        let cause = "A winter goes by the year in which it starts.";
        return DateDoubt::among(cause, [Some(in_first)]);
    }
    // Until 1752 the English year began on March 25.
    let is_early_in_year = matches!(in_later.get(5..7), Some("01" | "02" | "03"));
    if later == year + 1 && later <= 1752 && is_early_in_year {
        let cause = "It looks dated in both Old and New Style, where the later year is ours. The \
            day may also be moved to the Gregorian calendar.";
        let moved = in_gregorian_calendar(&in_later);
        return DateDoubt::among(cause, [Some(in_later), Some(in_first), moved, Some(range)]);
    }
    let cause = "It may be a range, or one date in either year.";
    DateDoubt::among(
        cause,
        [
            Some(range),
            Some(in_first),
            Some(in_later),
            face_value_edtf(text),
        ],
    )
}

/// `April 2/13, 1743`: one day in the Julian and the Gregorian calendar, or two days.
fn two_days(text: &str) -> Option<DateDoubt> {
    let found = pattern!(r"^([^/]*?)\b([0-9]{1,2})/([0-9]{1,2})\b([^/]*)$").captures(text)?;
    if !text.contains(char::is_alphabetic) {
        return None;
    }
    let first = single_edtf(&format!("{}{}{}", &found[1], &found[2], &found[4]))?;
    let last = single_edtf(&format!("{}{}{}", &found[1], &found[3], &found[4]))?;
    let range = format!("{first}/{last}");
    let cause = "It may be one day in both New and Old Style, or a range of days.";
    let gap = found[3].parse::<i8>().ok()? - found[2].parse::<i8>().ok()?;
    let is_gap_of_calendars = (10..=13).contains(&gap);
    let readings = if is_gap_of_calendars {
        [last, first, range]
    } else {
        [range, first, last]
    };
    DateDoubt::among(cause, readings.map(Some))
}

/// `1871 or 1872 May 8`.
fn either_year(text: &str) -> Option<DateDoubt> {
    let found = pattern!("^([0-9]{4}) or ([0-9]{4}) ([a-z].*)$").captures(text)?;
    let first = single_edtf(&format!("{} {}", &found[1], &found[3]))?;
    let last = single_edtf(&format!("{} {}", &found[2], &found[3]))?;
    let cause = "The month may belong to both years, or to the second alone.";
    DateDoubt::among(
        cause,
        [Some(format!("[{first},{last}]")), face_value_edtf(text)],
    )
}

/// `July 1980 or 1981`.
fn month_given_once(text: &str) -> Option<DateDoubt> {
    let found = pattern!("^(.*[a-z].* )([0-9]{4}) (or|and) ([0-9]{4})$").captures(text)?;
    let first = single_edtf(&format!("{}{}", &found[1], &found[2]))?;
    let last = single_edtf(&format!("{}{}", &found[1], &found[4]))?;
    if !first.contains('-') {
        return None;
    }
    let in_both = match &found[3] {
        "or" => format!("[{first},{last}]"),
        _ => format!("{{{first},{last}}}"),
    };
    let cause = "The month may belong to both years, or to the first alone.";
    DateDoubt::among(cause, [Some(in_both), face_value_edtf(text)])
}

/// `1910/11/12`: a day, or three years in a row.
fn run_of_years(text: &str) -> Option<DateDoubt> {
    let found = pattern!("^([0-9]{4})/([0-9]{1,2})/([0-9]{1,2})$").captures(text)?;
    let year = found[1].parse().ok()?;
    if later_year(year, &found[2])? != year + 1 || later_year(year, &found[3])? != year + 2 {
        return None;
    }
    DateDoubt::among(
        SHORTENED,
        [
            face_value_edtf(text),
            Some(format!("{year:04}/{:04}", year + 2)),
        ],
    )
}

/// `1903-04 to 1907-08`: from month to month, or from one school year to another.
fn range_of_split_years(text: &str) -> Option<DateDoubt> {
    let range = pattern!("^(?:from )?([0-9]{4})-([0-9]{2})[^0-9,.]+([0-9]{4})-([0-9]{2})$");
    let found = range.captures(text)?;
    let first = found[1].parse().ok()?;
    later_year(first, &found[2])?;
    let last = later_year(found[3].parse().ok()?, &found[4])?;
    let years = Some(format!("{first:04}/{last:04}"));
    let months = face_value_edtf(text);
    // EDTF would take 21 to 41 for seasons, which nobody types in this way.
    let are_months = &found[2] <= "12" && &found[4] <= "12";
    let readings = if are_months {
        [months, years]
    } else {
        [years, None]
    };
    DateDoubt::among(SHORTENED, readings)
}
