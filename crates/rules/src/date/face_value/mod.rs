//! The plainest reading of a typed date, whether or not there are others.

mod range;
mod single;

use range::range;
pub(super) use single::{single, single_edtf, without_circa, year_month};

use super::typed::{TypedDate, marked, valid_edtf};

/// No date is this long, and the search for a range's middle grows with the square of it.
const MOST_BYTES: usize = 200;

pub(super) const LONG_DASHES: [char; 4] = ['–', '—', '−', '‐'];

/// Lower case, with plain hyphens, single spaces and no closing punctuation. Every other function
/// of this module expects text in this form.
pub(super) fn normalized(typed: &str) -> Option<String> {
    if typed.len() > MOST_BYTES {
        return None;
    }
    let text = typed.replace(LONG_DASHES, "-").to_lowercase();
    // U+0085 counts as white space, but here it is Windows-1252's ellipsis.
    let text = text.replace('\u{85}', "…");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(
        pattern!(r"([0-9s\])])[.,;]$")
            .replace(&text, "$1")
            .into_owned(),
    )
}

pub(super) fn at_face_value(text: &str) -> Option<TypedDate> {
    if let Some(date) = respaced(text).or_else(|| phrase(text)) {
        return Some(date);
    }
    // Brackets once meant "not from the item". EDTF uses them for sets, so they have to go.
    let unbracketed = text.replace(['[', ']'], "");
    phrase(unbracketed.trim()).map(TypedDate::doubted)
}

/// As [`at_face_value`], where it does not matter how certain the date is.
pub(super) fn face_value_edtf(text: &str) -> Option<String> {
    at_face_value(text)?.into_edtf()
}

/// EDTF but for spaces around its punctuation, or letter case.
fn respaced(text: &str) -> Option<TypedDate> {
    let tight = pattern!(r" ?([,/\[\]{}~?%]|\.\.) ?").replace_all(text, "$1");
    valid_edtf(tight.to_uppercase()).map(TypedDate::Certain)
}

fn phrase(text: &str) -> Option<TypedDate> {
    single(text)
        .or_else(|| set(text))
        .or_else(|| approximate_range(text))
        .or_else(|| range(text))
}

/// `between 1900 and 1920`, `not after 1897` and `1814 or 1815`.
fn set(text: &str) -> Option<TypedDate> {
    let between = pattern!("^between (.+) and (.+)$");
    let before = pattern!("^(?:not after|no later than|before|pre)[ -](.+)$");
    let after = pattern!("^(?:not before|no earlier than|after|post)[ -](.+)$");
    let edtf = if let Some(found) = between.captures(text) {
        let first = single_edtf(&found[1])?;
        let last = single_edtf(&found[2])?;
        // The ends of a set's range must be exact and alike; those of an interval need not be.
        valid_edtf(format!("[{first}..{last}]")).unwrap_or_else(|| format!("{first}/{last}"))
    } else if let Some(found) = before.captures(text) {
        format!("[..{}]", single_edtf(&found[1])?)
    } else if let Some(found) = after.captures(text) {
        format!("[{}..]", single_edtf(&found[1])?)
    } else {
        list(text)?
    };
    valid_edtf(edtf).map(TypedDate::Likely)
}

/// With "or" one of the dates is meant, and otherwise all of them.
fn list(text: &str) -> Option<String> {
    let mut members = Vec::new();
    for member in pattern!(r",? (?:or|and|&) |; ?|, ").split(text) {
        members.push(single_edtf(member)?);
    }
    if members.len() < 2 {
        return None;
    }
    let members = members.join(",");
    if text.contains(" or ") {
        Some(format!("[{members}]"))
    } else {
        Some(format!("{{{members}}}"))
    }
}

/// `c.1895 - 1900` and `circa 1940s`: both ends of the range are approximate.
fn approximate_range(text: &str) -> Option<TypedDate> {
    let rest = without_circa(text)?;
    let date = single(rest).or_else(|| range(rest))?;
    let edtf = date.edtf()?;
    let (first, last) = edtf.split_once('/').unwrap_or((edtf, edtf));
    let first = approximate_end(&first.replace('X', "0"));
    let last = approximate_end(&last.replace('X', "9"));
    valid_edtf(format!("{first}/{last}")).map(TypedDate::Likely)
}

fn approximate_end(end: &str) -> String {
    if end == ".." {
        end.to_owned()
    } else {
        marked(end, '~')
    }
}
