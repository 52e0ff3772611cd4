//! The one text that several of MODS's elements make together.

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

pub(super) fn title_text(title_info: &Element) -> String {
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

pub(super) fn has_type(element: &Element, wanted: &str) -> bool {
    element.attribute("type") == Some(wanted)
}

pub(super) fn joined_children(element: &Element, joiner: &str) -> String {
    let texts: Vec<&str> = element.children.iter().map(innermost_text).collect();
    texts.join(joiner)
}

pub(super) fn innermost_text(element: &Element) -> &str {
    match element.children.first() {
        Some(child) => innermost_text(child),
        None => element.text.trim(),
    }
}
