//! One date, with whatever says that it is approximate or uncertain.

use super::figures::in_figures;
use super::period::{masked_year, period};
use super::time::{Moment, split_time};
use super::written::in_words;
use crate::date::Date;
use crate::date::typed::{TypedDate, marked, valid_edtf};

/// Longer words come first, so that `ca.` is not taken for `c`.
const CIRCA: [&str; 16] = [
    "approximately",
    "approx.",
    "approx",
    "circa",
    "about",
    "abt.",
    "around",
    "roughly",
    "vers ",
    "um ",
    "hacia ",
    "ca.",
    "ca",
    "c.",
    "c",
    "~",
];

const PROBABLY: [&str; 5] = ["probably ", "prob. ", "possibly ", "perhaps ", "likely "];

/// One date, never a range. It is a set only for a part of a period, such as `early 1950s`.
pub(in crate::date) fn single(text: &str) -> Option<TypedDate> {
    let upper = text.to_uppercase();
    if !text.contains(['/', '[', '{']) && Date::parse(&upper).is_ok() {
        return Some(TypedDate::Certain(upper));
    }
    if let Some(year) = masked_year(text) {
        return Some(TypedDate::Likely(year));
    }
    // Two question marks stand for a month or a day, and are no doubt about the rest.
    if text.contains("??")
        && let Some(date) = in_figures(&text.replace("??", "00"))
    {
        return Some(date.doubted());
    }
    if let Some(rest) = without_circa(text) {
        return approximate(rest);
    }
    if let Some(rest) = without_doubt(text) {
        return uncertain(rest.trim());
    }
    if pattern!("^-[1-9][0-9]{4,}$").is_match(text) {
        return valid_edtf(format!("Y{text}")).map(TypedDate::Certain);
    }
    if is_open_ended(text) {
        return None;
    }
    match split_time(text) {
        Some(moment) => with_time(&moment),
        None => calendar_date(text).or_else(|| period(text).map(TypedDate::Likely)),
    }
}

/// As [`single`], where it does not matter how certain the date is.
pub(in crate::date) fn single_edtf(text: &str) -> Option<String> {
    single(text)?.into_edtf()
}

fn calendar_date(text: &str) -> Option<TypedDate> {
    in_figures(text).or_else(|| in_words(text))
}

/// A dash at either end leaves a range open.
pub(super) fn is_open_ended(text: &str) -> bool {
    ["-", "/", ".."]
        .iter()
        .any(|mark| text.starts_with(mark) || text.ends_with(mark))
}

/// The text without "circa" or one of its short forms. `None` if it has none of them.
pub(in crate::date) fn without_circa(text: &str) -> Option<&str> {
    for word in CIRCA {
        let Some(rest) = text.strip_prefix(word) else {
            continue;
        };
        let is_part_of_word =
            word.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic);
        if !is_part_of_word {
            return Some(rest.trim_start());
        }
    }
    let after = pattern!(r"^(.*[0-9]{4}s?),? ?\(?(?:circa|ca\.?|approx\.?|approximate(?:ly)?)\)?$");
    Some(after.captures(text)?.get(1)?.as_str())
}

/// The text without its question marks, or "probably". `None` if it has neither.
fn without_doubt(text: &str) -> Option<String> {
    if text.contains('?') {
        return Some(text.replace("(?)", "").replace('?', ""));
    }
    let rest = PROBABLY.iter().find_map(|word| text.strip_prefix(word))?;
    Some(rest.to_owned())
}

/// A decade or a century is left out: its approximate form is a range.
fn approximate(text: &str) -> Option<TypedDate> {
    let edtf = marked(&single_edtf(text)?, '~');
    if edtf.contains('X') {
        return None;
    }
    valid_edtf(edtf).map(TypedDate::Likely)
}

fn uncertain(text: &str) -> Option<TypedDate> {
    let mut edtf = single_edtf(text)?;
    // UNT does not mark a date with unknown digits as uncertain too, and a set cannot be.
    if !edtf.contains(['X', '[']) {
        edtf = marked(&edtf, '?');
    }
    valid_edtf(edtf).map(TypedDate::Likely)
}

fn with_time(moment: &Moment) -> Option<TypedDate> {
    let day = calendar_date(&moment.day)?;
    let orders = day.in_both_orders()?;
    let month_first = format!("{}{}", orders.month_first, moment.time);
    let day_first = format!("{}{}", orders.day_first, moment.time);
    let date = TypedDate::in_either_order(month_first, day_first)?;
    Some(date.doubted_unless(day.is_certain() && moment.is_respelled))
}
