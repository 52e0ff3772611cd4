//! From a creator or a contributor to a `<name>`.

use catchword_rules::crosswalk::OutgoingValue;
use catchword_rules::pattern;

use super::NAME_PART_TYPES;
use super::path::PathStep;
use crate::names::{NameDetails, Relator};
use crate::xml::Element;

pub(super) fn name_element(statement: &OutgoingValue, capacity: &str) -> Element {
    let step = PathStep(statement.target);
    let details = NameDetails::of(statement, capacity);
    let name_type = step
        .attribute("type")
        .or(details.agent_type.and_then(name_type_for));
    let mut name = Element::new("name").with_some("type", name_type);

    let should_split = name_type == Some("personal") && step.attribute("split").is_some();
    if should_split && let Some(parts) = inverted_name_parts(&statement.text) {
        name.children = parts;
    } else {
        name.children
            .push(Element::leaf("namePart", &statement.text));
    }
    for role in &details.roles {
        name.children.push(role_element(role, capacity));
    }
    if let Some(info) = details.info {
        name.children.push(Element::leaf("description", info));
    }
    name
}

fn name_type_for(agent_type: &str) -> Option<&'static str> {
    match agent_type {
        "per" => Some("personal"),
        "org" => Some("corporate"),
        "event" => Some("conference"),
        _ => None,
    }
}

/// None for a name that is not of the form `Family, Given, Title, dates`.
fn inverted_name_parts(name: &str) -> Option<Vec<Element>> {
    let inverted = pattern!(r"^([^,]+), ([^,0-9]+)(?:, ([^,0-9]+))?(?:, ([^,]*[0-9][^,]*))?$");
    let found = inverted.captures(name)?;
    let mut parts = Vec::new();
    for (kind, text) in NAME_PART_TYPES.into_iter().zip(found.iter().skip(1)) {
        if let Some(text) = text {
            parts.push(Element::leaf("namePart", text.as_str()).with("type", kind));
        }
    }
    Some(parts)
}

fn role_element(role: &Relator, capacity: &str) -> Element {
    let mut terms = vec![Element::leaf("roleTerm", &role.label).with("type", "text")];
    if let Some(code) = role.code {
        terms.push(Element::leaf("roleTerm", code).with("type", "code"));
    }
    let is_marc_relator = role.code.is_some() || role.label == capacity;
    let authority = is_marc_relator.then_some("marcrelator");
    Element::new("role").holding(
        terms
            .into_iter()
            .map(|term| term.with_some("authority", authority)),
    )
}
