//! Two dates with a dash or a word between them.

use super::single::{single, single_edtf};
use crate::date::typed::{TypedDate, valid_edtf};

/// A hyphen also stands inside a date, so each one is tried as the middle.
pub(super) fn range(text: &str) -> Option<TypedDate> {
    let text = text.strip_prefix("from ").unwrap_or(text);
    let middles: Vec<_> = pattern!(r" ?(?:--|-|/) ?| (?:to|through|until) ")
        .find_iter(text)
        .collect();
    for read in [whole_range, abridged_range] {
        for middle in &middles {
            if let Some(date) = read(&text[..middle.start()], &text[middle.end()..]) {
                return Some(date);
            }
        }
    }
    None
}

fn is_open(end: &str) -> bool {
    matches!(end, "" | ".." | "present" | "open")
}

fn range_end(text: &str) -> Option<TypedDate> {
    if is_open(text) {
        Some(TypedDate::Likely("..".into()))
    } else {
        single(text)
    }
}

/// `1998 - 2003`: each end is a date by itself.
fn whole_range(first: &str, last: &str) -> Option<TypedDate> {
    // In `1985-03-45` the last number is a bad day, not a year to run to.
    if !is_open(last) && !pattern!("[0-9x]{4}|bc").is_match(last) {
        return None;
    }
    let first = range_end(first)?;
    let last = range_end(last)?;
    let start = first.in_both_orders()?;
    let end = last.in_both_orders()?;
    let month_first = format!("{}/{}", start.month_first, end.month_first);
    let day_first = format!("{}/{}", start.day_first, end.day_first);
    let range = TypedDate::in_either_order(month_first, day_first)?;

    // In `March 1985-1990` the month may belong to both years.
    let are_alike = start.month_first.contains('-') == end.month_first.contains('-');
    // A dash may or may not be a minus sign.
    let has_minus = start.month_first.starts_with('-') || end.month_first.starts_with('-');
    let is_certain = first.is_certain() && last.is_certain() && are_alike && !has_minus;
    Some(range.doubted_unless(is_certain))
}

/// One end borrows from the other.
fn abridged_range(first: &str, last: &str) -> Option<TypedDate> {
    let edtf = if pattern!("^[0-9]{4}$").is_match(first) {
        with_shared_century(first, last)?
    } else {
        with_shared_year(first, last)?
    };
    valid_edtf(edtf).map(TypedDate::Likely)
}

/// `1897-98`.
fn with_shared_century(year: &str, last: &str) -> Option<String> {
    if !pattern!("^[0-9]{2}$").is_match(last) {
        return None;
    }
    let century = &year[..2];
    let start = single_edtf(year)?;
    let end = single_edtf(&format!("{century}{last}"))?;
    Some(format!("{start}/{end}"))
}

/// `March-April 1950` and `September 12-15, 1974`.
fn with_shared_year(first: &str, last: &str) -> Option<String> {
    let month = pattern!("^[a-z]+").find(first)?.as_str();
    let year = pattern!("[0-9]{4}$").find(last)?.as_str();
    let start = single_edtf(&format!("{first} {year}"))?;
    let end = if last.starts_with(char::is_alphabetic) {
        single_edtf(last)?
    } else {
        single_edtf(&format!("{month} {last}"))?
    };
    Some(format!("{start}/{end}"))
}
