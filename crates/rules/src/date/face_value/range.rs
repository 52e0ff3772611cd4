//! Two dates with a dash or a word between them.

use super::shared::completed_pair;
use super::single::single;
use crate::date::typed::{TypedDate, valid_edtf};

/// What can only mean a range. Those that are least likely to stand inside a date come first.
const PLAIN_JOINERS: [&str; 7] = [" to ", " through ", " until ", " - ", "--", "/", "-"];
const OTHER_JOINERS: [&str; 8] = [
    "...", "..", " thru ", " till ", " bis ", " à ", " al ", " a ",
];

/// A text cut in two at what may be its middle.
struct Cut<'a> {
    first: &'a str,
    last: &'a str,
    is_plain: bool,
}

pub(super) fn range(text: &str) -> Option<TypedDate> {
    if let Some(edtf) = open_in_words(text) {
        return Some(TypedDate::Likely(edtf));
    }
    let cuts = cuts(text.strip_prefix("from ").unwrap_or(text));
    let whole = cuts.iter().find_map(whole_range);
    whole.or_else(|| cuts.iter().find_map(abridged_range))
}

/// A hyphen also stands inside a date, so each one is tried as the middle.
fn cuts(text: &str) -> Vec<Cut<'_>> {
    let mut cuts = Vec::new();
    for joiner in PLAIN_JOINERS.iter().chain(&OTHER_JOINERS) {
        for (at, _) in text.match_indices(joiner) {
            cuts.push(Cut {
                first: text[..at].trim_end(),
                last: text[at + joiner.len()..].trim_start(),
                is_plain: PLAIN_JOINERS.contains(joiner),
            });
        }
    }
    cuts
}

/// `since 1950`, `1950 onward` and `until 1950`.
fn open_in_words(text: &str) -> Option<String> {
    let start_only = pattern!(r"^(?:since|from) (.+?)(?: on| onwards?)?$|^(.+?)(?: onwards?|\+)$");
    if let Some(found) = start_only.captures(text) {
        let start = single(found.get(1).or(found.get(2))?.as_str())?;
        return interval(start.edtf()?, "..");
    }
    let end = single(&pattern!("^(?:until|through|up to|to) (.+)$").captures(text)?[1])?;
    interval("..", end.edtf()?)
}

fn is_open(end: &str) -> bool {
    matches!(
        end,
        "" | ".."
            | "?"
            | "present"
            | "the present"
            | "date"
            | "now"
            | "current"
            | "ongoing"
            | "open"
            | "unknown"
            | "uuuu"
            | "9999"
    )
}

fn range_end(text: &str) -> Option<TypedDate> {
    if is_open(text) {
        Some(TypedDate::Likely("..".into()))
    } else {
        single(text)
    }
}

/// `1998 - 2003`: each end is a date by itself.
fn whole_range(cut: &Cut) -> Option<TypedDate> {
    let first = range_end(cut.first)?;
    let last = range_end(cut.last)?;
    let start = first.in_both_orders()?;
    let end = last.in_both_orders()?;
    let month_first = joined(start.month_first, end.month_first);
    let day_first = joined(start.day_first, end.day_first);
    let range = TypedDate::in_either_order(month_first, day_first)?;

    // In `March 1985-1990` the month may belong to both years.
    let are_alike = start.month_first.contains('-') == end.month_first.contains('-');
    // A dash may or may not be a minus sign.
    let has_minus = start.month_first.starts_with('-') || end.month_first.starts_with('-');
    let are_certain = first.is_certain() && last.is_certain();
    Some(range.doubted_unless(cut.is_plain && are_certain && are_alike && !has_minus))
}

/// One end borrows from the other.
fn abridged_range(cut: &Cut) -> Option<TypedDate> {
    let ends = completed_pair(cut.first, cut.last)?;
    interval(ends.first()?, ends.last()?).map(TypedDate::Likely)
}

pub(super) fn interval(first: &str, last: &str) -> Option<String> {
    valid_edtf(joined(first, last))
}

fn joined(first: &str, last: &str) -> String {
    format!("{}/{}", ends(first).0, ends(last).1)
}

/// Those of `1950/1953` or `[1950..1953]`. Any other date is both of its own ends.
pub(super) fn ends(edtf: &str) -> (&str, &str) {
    let ends = match edtf.strip_prefix('[') {
        Some(set) => set.trim_end_matches(']').split_once(".."),
        None => edtf.split_once('/'),
    };
    ends.unwrap_or((edtf, edtf))
}
