//! The plainest reading of a typed date, whether or not there are others.
//!
//! A phrase is a single date, or a set, a range or a list of single dates, which
//! may share their parts. A single date is read from its tokens: in figures, in words, or as a
//! period.

mod figures;
mod names;
mod period;
mod range;
mod set;
mod shared;
mod single;
mod time;
mod token;
mod written;

pub(super) use figures::year_month;
pub(crate) use names::has_foreign_month;
use range::range;
pub(super) use set::list_of_years;
use set::{first_of, last_of, list, set};
pub(super) use single::{single, single_edtf, without_circa};

use super::typed::{TypedDate, marked, valid_edtf};

/// No date is this long, and the search for a range's middle grows with the square of it.
const MOST_BYTES: usize = 200;

pub(super) const LONG_DASHES: [char; 6] = ['–', '‒', '—', '−', '‐', '‑'];

/// What catalogers put around a date that is supplied, provisional or quoted.
const ENCLOSURES: [char; 9] = ['[', ']', '<', '>', '(', ')', '"', '“', '”'];

/// Lower case, with plain hyphens, single spaces and no closing punctuation. Every other function
/// of this module expects text in this form.
pub(super) fn normalized(typed: &str) -> Option<String> {
    if typed.len() > MOST_BYTES {
        return None;
    }
    let text = without_area_mark(typed).unwrap_or(typed);
    let text = text.replace(LONG_DASHES, "-").to_lowercase();
    // U+0085 counts as white space, but here it is Windows-1252's ellipsis.
    let text = text.replace('\u{85}', "…");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(
        pattern!(r"([0-9s\])>?])[.,;]$")
            .replace(&text, "$1")
            .into_owned(),
    )
}

/// A catalog card ends each area of its description with `. --`, which opens no range.
pub(super) fn without_area_mark(typed: &str) -> Option<&str> {
    let mark = pattern!(r"\. ?(?:--|—|–)$|\. -$").find(typed)?;
    Some(&typed[..mark.start()])
}

pub(super) fn at_face_value(text: &str) -> Option<TypedDate> {
    if let Some(date) = respaced(text).or_else(|| phrase(text)) {
        return Some(date);
    }
    // Brackets once meant "not from the item". EDTF uses them for sets, so they have to go.
    let bare = text.replace("[sic]", "").replace(ENCLOSURES, "");
    if bare.len() == text.len() {
        return None;
    }
    let bare = normalized(&bare)?;
    phrase(&bare).map(TypedDate::doubted)
}

/// As [`at_face_value`], where it does not matter how certain the date is.
pub(super) fn face_value_edtf(text: &str) -> Option<String> {
    at_face_value(text)?.into_edtf()
}

/// EDTF but for spaces around its punctuation, or letter case.
fn respaced(text: &str) -> Option<TypedDate> {
    // `[1975]` is a supplied date, rather than a set of one.
    if text.starts_with('[') && !text.contains([',', '.']) {
        return None;
    }
    let tight = pattern!(r" ?([,/\[\]{}~?%]|\.\.) ?").replace_all(text, "$1");
    valid_edtf(tight.to_uppercase()).map(TypedDate::Certain)
}

fn phrase(text: &str) -> Option<TypedDate> {
    single(text)
        .or_else(|| set(text))
        .or_else(|| approximate_range(text))
        .or_else(|| range(text))
        .or_else(|| list(text))
}

/// `c.1895 - 1900` and `circa 1940s`: both ends of the range are approximate.
fn approximate_range(text: &str) -> Option<TypedDate> {
    let rest = without_circa(text)?;
    let date = single(rest).or_else(|| range(rest))?;
    let edtf = date.edtf()?;
    let first = approximate_end(&first_of(edtf));
    let last = approximate_end(&last_of(edtf));
    valid_edtf(format!("{first}/{last}")).map(TypedDate::Likely)
}

fn approximate_end(end: &str) -> String {
    if end == ".." {
        end.to_owned()
    } else {
        marked(end, '~')
    }
}
