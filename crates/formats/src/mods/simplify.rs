//! Joining what MODS spreads over several elements into the one value that a record has for it.

use super::attributes::{link_of, pass_over_all};
use super::dates::simplify_dates;
use super::texts::{has_type, joined_children, name_text, title_text};
use crate::remarks::Remarks;
use crate::xml::Element;

const HEADING_TERMS: [&str; 7] = [
    "topic",
    "geographic",
    "temporal",
    "genre",
    "name",
    "titleInfo",
    "occupation",
];

/// Leaves one element for each value, and no empty ones.
pub(super) fn simplify(element: &mut Element, remarks: &mut Remarks) {
    for child in &mut element.children {
        simplify(child, remarks);
    }
    element.children.retain(has_content);
    match element.local_name() {
        "titleInfo" if element.children.len() > 1 || element.find("title").is_none() => {
            let title = Element::leaf("title", title_text(element));
            replace_children(element, title, remarks);
        }
        "name" => {
            for other in element
                .children
                .iter()
                .filter(|child| child.local_name() != "namePart")
            {
                remarks.pass_over(other.local_name());
            }
            let name_part = Element::leaf("namePart", name_text(element).unwrap_or_default());
            replace_children(element, name_part, remarks);
        }
        "hierarchicalGeographic" => {
            pass_over_all(element, remarks);
            *element = Element::leaf("geographic", joined_children(element, " - "));
        }
        "subject" => simplify_subject(element, remarks),
        "language" => keep_best_language_term(element),
        "relatedItem" => {
            if let Some(address) = link_of(element) {
                let location = Element::new("location").child(Element::leaf("url", address));
                element.children.push(location);
            }
        }
        _ => simplify_dates(&mut element.children),
    }
}

/// For a profile in which a publisher has one location: "London; New York".
pub(super) fn join_places(origin: &mut Element) {
    origin.children.dedup_by(|next, first| {
        let (Some(first), Some(next)) = (place_name(first), place_name(next)) else {
            return false;
        };
        first.text = format!("{}; {}", first.text.trim(), next.text.trim());
        true
    });
}

fn place_name(place: &mut Element) -> Option<&mut Element> {
    match place.children.as_mut_slice() {
        [term] if term.local_name() == "placeTerm" && !has_type(term, "code") => Some(term),
        _ => None,
    }
}

fn replace_children(element: &mut Element, joined: Element, remarks: &mut Remarks) {
    for child in &element.children {
        pass_over_all(child, remarks);
    }
    element.children = vec![joined];
}

/// A thesaurus that is named on a heading's first term is the heading's.
fn simplify_subject(subject: &mut Element, remarks: &mut Remarks) {
    if subject.attribute("authority").is_none()
        && let Some(first) = subject.children.first_mut()
        && let Some(at) = first
            .attributes
            .iter()
            .position(|(name, _)| name == "authority")
    {
        subject.attributes.push(first.attributes.remove(at));
    }
    if is_subdivided_heading(subject) {
        let heading = Element::leaf("topic", joined_children(subject, " -- "));
        replace_children(subject, heading, remarks);
    } else {
        simplify_dates(&mut subject.children);
    }
}

/// One language, given as both code and word.
fn keep_best_language_term(language: &mut Element) {
    if language
        .all("languageTerm")
        .any(|term| has_type(term, "code"))
    {
        language
            .children
            .retain(|term| term.local_name() != "languageTerm" || !has_type(term, "text"));
    }
}

fn has_content(element: &Element) -> bool {
    !element.children.is_empty() || element.trimmed_text().is_some()
}

fn is_subdivided_heading(subject: &Element) -> bool {
    subject.children.len() > 1 && subject.children.iter().all(is_heading_term)
}

/// The two ends of a range of dates are no subdivisions.
fn is_heading_term(element: &Element) -> bool {
    HEADING_TERMS.contains(&element.local_name()) && element.attribute("point").is_none()
}
