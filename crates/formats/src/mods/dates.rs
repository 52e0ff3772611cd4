//! Putting what MODS says of a date in attributes into the date itself, as EDTF.

use catchword_rules::date::{Date, read_typed};
use catchword_rules::pattern;

use crate::xml::Element;

/// Leaves one element for each date among siblings, with the key date first.
pub(super) fn simplify_dates(siblings: &mut Vec<Element>) {
    if !siblings.iter().any(is_date) {
        return;
    }
    for date in siblings.iter_mut().filter(|element| is_date(element)) {
        decode(date);
        mark_doubt(date);
    }
    join_ranges(siblings);
    drop_written_twins(siblings);
    siblings.sort_by_key(|date| {
        (
            date.attribute("keyDate").is_none(),
            date.attribute("encoding").is_none(),
        )
    });
}

fn is_date(element: &Element) -> bool {
    let name = element.local_name();
    element.children.is_empty()
        && (name.starts_with("date") || matches!(name, "copyrightDate" | "temporal"))
}

fn remove_attribute(element: &mut Element, name: &str) {
    element.attributes.retain(|(other, _)| other != name);
}

/// MARC's `19uu` and ISO 8601's `19210305`.
fn decode(date: &mut Element) {
    let text = date.text.trim();
    date.text = match date.attribute("encoding") {
        Some("marc") if text == "9999" => "..".to_owned(),
        Some("marc") if pattern!("^[0-9][0-9u]{3}$").is_match(text) => text.replace('u', "X"),
        Some("iso8601") => pattern!("^([0-9]{4})([01][0-9])([0-3][0-9])$")
            .replace(text, "$1-$2-$3")
            .into_owned(),
        _ => text.to_owned(),
    };
}

/// EDTF has no mark for an inferred date, so that attribute stays, to be reported.
fn mark_doubt(date: &mut Element) {
    let mark = match date.attribute("qualifier") {
        Some("approximate") => '~',
        Some("questionable") => '?',
        _ => return,
    };
    let ends: Vec<String> = date
        .text
        .split('/')
        .map(|end| format!("{}{mark}", end.trim_end_matches(mark)))
        .collect();
    let marked = ends.join("/");
    if Date::parse(&marked).is_ok() {
        date.text = marked;
        remove_attribute(date, "qualifier");
    }
}

/// A start and the next end of the same name make one range. Either by itself is an open one.
fn join_ranges(siblings: &mut Vec<Element>) {
    let mut joined: Vec<Element> = Vec::with_capacity(siblings.len());
    for element in siblings.drain(..) {
        let is_end = element.attribute("point") == Some("end");
        // Only the last few are looked at, so that a huge record is not gone over for each date.
        let start = joined.iter_mut().rev().take(8).find(|other| {
            is_end && other.name == element.name && other.attribute("point") == Some("start")
        });
        let Some(start) = start else {
            joined.push(element);
            continue;
        };
        if start.text != element.text {
            start.text = format!("{}/{}", start.text, element.text);
        }
        remove_attribute(start, "point");
        if let Some(qualifier) = element.attribute("qualifier") {
            start
                .attributes
                .push(("qualifier".into(), qualifier.to_owned()));
        }
    }
    for date in &mut joined {
        let range = match date.attribute("point") {
            Some("start") => format!("{}/..", date.text),
            Some("end") => format!("../{}", date.text),
            _ => continue,
        };
        if Date::parse(&range).is_ok() {
            date.text = range;
            remove_attribute(date, "point");
        }
    }
    *siblings = joined;
}

/// A date is often given twice: in words for people, and encoded.
fn drop_written_twins(siblings: &mut Vec<Element>) {
    let encoded = siblings
        .iter()
        .find(|date| is_date(date) && date.attribute("encoding").is_some());
    let Some(encoded) = encoded.filter(|_| siblings.len() > 1).cloned() else {
        return;
    };
    siblings.retain(|date| {
        let is_written = date.name == encoded.name && date.attributes.is_empty();
        !is_written
            || read_typed(&date.text).is_none_or(|typed| typed.edtf() != Some(&encoded.text))
    });
}
