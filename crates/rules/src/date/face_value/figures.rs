//! One date in figures alone.

use super::token::Token::{Mark, Number, Word};
use super::token::{Token, tokens};
use crate::date::typed::{TypedDate, valid_edtf};

/// Pads the month, but does not check it.
pub(in crate::date) fn year_month(year: &str, month: &str) -> String {
    format!("{year}-{month:0>2}")
}

fn year_month_day(year: &str, month: &str, day: &str) -> String {
    format!("{year}-{month:0>2}-{day:0>2}")
}

/// EDTF numbers the seasons after the months, but `1921/22` is never a season.
fn is_month(number: &str) -> bool {
    number.len() <= 2 && number.parse::<u8>().is_ok_and(|number| number <= 12)
}

fn is_year(number: &str) -> bool {
    number.len() == 4
}

/// `1985-3-27`, `3/27/1985`, `19850327` and `1985年3月27日`.
pub(super) fn in_figures(text: &str) -> Option<TypedDate> {
    let tokens = tokens(text);
    let mut numbers = Vec::new();
    for token in &tokens {
        match token {
            Number(digits) => numbers.push(*digits),
            Mark('-' | '/' | '.' | ' ' | '_' | ':') | Word("年" | "月" | "日") => {}
            _ => return None,
        }
    }
    let date = match numbers[..] {
        [digits] if digits == text => compact(digits)?,
        // Databases give an unknown month or day as zeros.
        [year, "00", "00"] | ["00", "00", year] | [year, "00"] if is_year(year) => {
            TypedDate::Likely(year.to_owned())
        }
        [year, month, "00"] | [month, "00", year] if is_year(year) && is_month(month) => {
            TypedDate::Likely(year_month(year, month))
        }
        [year, month, day] if is_year(year) && is_month(month) => {
            TypedDate::Certain(year_month_day(year, month, day))
        }
        [first, second, year] if is_year(year) => in_either_order(first, second, year)?,
        // `1905/6` is as often two years as a month.
        [year, month] if is_year(year) && is_month(month) => {
            TypedDate::Likely(year_month(year, month))
        }
        [month, year] if is_year(year) && is_month(month) => {
            TypedDate::Certain(year_month(year, month))
        }
        _ => return None,
    };
    if let Some(edtf) = date.edtf() {
        valid_edtf(edtf.to_owned())?;
    }
    Some(date.doubted_unless(has_one_usual_separator(&tokens)))
}

fn in_either_order(first: &str, second: &str, year: &str) -> Option<TypedDate> {
    let month_first = year_month_day(year, first, second);
    let day_first = year_month_day(year, second, first);
    TypedDate::in_either_order(month_first, day_first)
}

/// `19500503`, or failing that `05031950`.
fn compact(digits: &str) -> Option<TypedDate> {
    if digits.len() != 8 {
        return None;
    }
    let (start, end) = digits.split_at(4);
    if is_recent(start) {
        let year_first = in_figures(&format!("{start}-{}-{}", &end[..2], &end[2..]));
        if year_first.is_some() {
            return year_first;
        }
    }
    if !is_recent(end) {
        return None;
    }
    in_either_order(&start[..2], &start[2..], end)
}

fn is_recent(year: &str) -> bool {
    ("1000".."2100").contains(&year)
}

/// Two kinds of separator, as in `12-15/1985`, suggest that one of them marks a range.
fn has_one_usual_separator(tokens: &[Token]) -> bool {
    match tokens {
        [Number(_), Mark('-' | '/' | '.'), Number(_)] => true,
        [
            Number(_),
            Mark(first @ ('-' | '/' | '.')),
            Number(_),
            Mark(second),
            Number(_),
        ] => first == second,
        _ => false,
    }
}
