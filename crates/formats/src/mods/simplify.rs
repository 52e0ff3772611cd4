//! Joining what MODS spreads over several elements into the one value that a record has for it.

use super::NAME_PART_TYPES;
use crate::xml::Element;

/// The parts of a title in order, each with what goes before it.
const TITLE_PARTS: [(&str, &str); 5] = [
    ("nonSort", ""),
    ("title", " "),
    ("subTitle", ": "),
    ("partNumber", ". "),
    ("partName", ". "),
];
const HEADING_TERMS: [&str; 7] = [
    "topic",
    "geographic",
    "temporal",
    "genre",
    "name",
    "titleInfo",
    "occupation",
];

/// A copy with one element for each value, and no empty ones.
pub(super) fn simplified(element: &Element) -> Element {
    let children = element
        .children
        .iter()
        .map(simplified)
        .filter(has_content)
        .collect();
    let mut simple = Element {
        children,
        ..element.clone()
    };
    match element.local_name() {
        "titleInfo" => simple.children = vec![Element::leaf("title", title_text(element))],
        "name" => {
            let name_part = name_text(element).map(|text| Element::leaf("namePart", text));
            simple.children = Vec::from_iter(name_part);
        }
        "hierarchicalGeographic" => {
            simple = Element::leaf("geographic", joined_children(&simple, " - "));
        }
        "subject" if is_subdivided_heading(&simple) => {
            simple.children = vec![Element::leaf("topic", joined_children(&simple, " -- "))];
        }
        // One language, given as both code and word.
        "language"
            if simple
                .all("languageTerm")
                .any(|term| has_type(term, "code")) =>
        {
            simple.children.retain(|term| !has_type(term, "text"));
        }
        _ => join_ranges(&mut simple.children),
    }
    simple
}

/// A name as a catalog writes it: `Lee, Dana, 1950-` or `Texas. Senate`. None if it is empty.
pub(super) fn name_text(name: &Element) -> Option<String> {
    let mut parts: Vec<&Element> = name
        .all("namePart")
        .filter(|part| part.trimmed_text().is_some())
        .collect();
    parts.sort_by_key(|part| NAME_PART_TYPES.iter().position(|kind| has_type(part, kind)));
    let Some((last, others)) = parts.split_last() else {
        return name.texts("displayForm").next().map(str::to_owned);
    };
    let joiner = if has_type(name, "corporate") {
        ". "
    } else {
        ", "
    };
    let mut text = String::new();
    for part in others {
        text.push_str(part.text.trim().trim_end_matches(joiner.trim()));
        text.push_str(joiner);
    }
    text.push_str(last.text.trim());
    Some(text)
}

fn title_text(title_info: &Element) -> String {
    let mut title = String::new();
    for (name, joiner) in TITLE_PARTS {
        for text in title_info.texts(name) {
            // Nothing goes after an elided article, as in "L'eau".
            if !title.is_empty() && !title.ends_with(['\'', '’']) {
                title.push_str(if title.ends_with(joiner.trim()) {
                    " "
                } else {
                    joiner
                });
            }
            title.push_str(text);
        }
    }
    title
}

fn has_content(element: &Element) -> bool {
    !element.children.is_empty() || element.trimmed_text().is_some()
}

fn has_type(element: &Element, wanted: &str) -> bool {
    element.attribute("type") == Some(wanted)
}

fn is_subdivided_heading(subject: &Element) -> bool {
    subject.children.len() > 1 && subject.children.iter().all(is_heading_term)
}

/// The two ends of a range of dates are no subdivisions.
fn is_heading_term(element: &Element) -> bool {
    HEADING_TERMS.contains(&element.local_name()) && element.attribute("point").is_none()
}

fn joined_children(element: &Element, joiner: &str) -> String {
    let texts: Vec<&str> = element.children.iter().map(innermost_text).collect();
    texts.join(joiner)
}

fn innermost_text(element: &Element) -> &str {
    match element.children.first() {
        Some(child) => innermost_text(child),
        None => element.text.trim(),
    }
}

/// Makes `point="start"` and the `point="end"` after it one EDTF range.
fn join_ranges(siblings: &mut Vec<Element>) {
    siblings.dedup_by(|end, start| {
        let is_pair = start.name == end.name
            && start.attribute("point") == Some("start")
            && end.attribute("point") == Some("end");
        if is_pair {
            start.text = format!("{}/{}", start.text.trim(), end.text.trim());
            start.attributes.retain(|(name, _)| name != "point");
        }
        is_pair
    });
}
