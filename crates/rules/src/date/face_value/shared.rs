//! Dates that borrow from their neighbors what they leave out, as in `May 3-5, 1950`.

use super::single::{is_open_ended, single_edtf};
use super::token::tokens;
use super::written::WrittenDate;

/// The EDTF of two dates, one of which is given only in part.
pub(super) fn completed_pair(first: &str, last: &str) -> Option<Vec<String>> {
    with_shared_century(first, last)
        .or_else(|| with_shared_parts(&[first, last]))
        .or_else(|| with_shared_ending(first, last))
}

/// `1897` and `98` or `8`, or `1920s` and `30s`.
fn with_shared_century(first: &str, last: &str) -> Option<Vec<String>> {
    let year = &pattern!("^([0-9]{4})(?:['’]?s)?$").captures(first)?[1];
    let short = pattern!("^['’]?([0-9]{1,2})(['’]?s)?$").captures(last)?;
    let digits = &short[1];
    let later = format!("{}{digits}", &year[..year.len() - digits.len()]);
    if later.as_str() <= year {
        return None;
    }
    let plural = short.get(2).map_or("", |ending| ending.as_str());
    let end = single_edtf(&format!("{later}{plural}"))?;
    Some(vec![single_edtf(first)?, end])
}

/// `18th` and `19th century`, `500` and `400 B.C.`, or `mid` and `late 1950s`.
fn with_shared_ending(first: &str, last: &str) -> Option<Vec<String>> {
    let (_, ending) = last.split_once(' ')?;
    let is_period = pattern!(r"cent|[0-9]['’]?s$|^(?:b\.? ?c|a\.? ?d|c\.? ?e)").is_match(ending);
    if first.is_empty() || !is_period {
        return None;
    }
    let start = single_edtf(&format!("{first} {ending}"))?;
    Some(vec![start, single_edtf(last)?])
}

/// `3` and `5 May 1950`, or `1950 May` and `June`. All must come out equally exact.
pub(super) fn with_shared_parts(texts: &[&str]) -> Option<Vec<String>> {
    let mut written = Vec::new();
    for text in texts {
        if is_open_ended(text) {
            return None;
        }
        let date = WrittenDate::parse(&tokens(text))?;
        date.month.or(date.day)?;
        written.push(date);
    }
    if written
        .windows(2)
        .any(|pair| pair[0].day.is_some() != pair[1].day.is_some())
    {
        return None;
    }
    share_months(&mut written);
    share_years(&mut written);
    written.into_iter().map(WrittenDate::edtf).collect()
}

/// `May 3-5` names its month before the days, and `3-5 May` after them.
fn share_months(dates: &mut [WrittenDate]) {
    if dates.first().is_some_and(|first| first.month.is_some()) {
        for at in 1..dates.len() {
            dates[at].month = dates[at].month.or(dates[at - 1].month);
        }
    } else {
        for at in (1..dates.len()).rev() {
            dates[at - 1].month = dates[at - 1].month.or(dates[at].month);
        }
    }
}

fn share_years(dates: &mut [WrittenDate]) {
    for at in (1..dates.len()).rev() {
        let turns = new_years_between(dates[at - 1], dates[at]);
        let borrowed = dates[at].year.and_then(|year| year.checked_sub(turns));
        dates[at - 1].year = dates[at - 1].year.or(borrowed);
    }
    for at in 1..dates.len() {
        let turns = new_years_between(dates[at - 1], dates[at]);
        let borrowed = dates[at - 1].year.map(|year| year + turns);
        dates[at].year = dates[at].year.or(borrowed);
    }
}

/// `December-January` runs into the next year, but `June-May` may as well be a slip.
fn new_years_between(earlier: WrittenDate, later: WrittenDate) -> u32 {
    let turns = matches!(
        (earlier.month, later.month),
        (Some(9..=12), Some(1..=6)) | (Some(23 | 24), Some(21))
    );
    u32::from(turns)
}
