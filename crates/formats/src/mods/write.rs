//! From a record to MODS.

use catchword_rules::crosswalk::{LeftOut, OutgoingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::{Vocabularies, pattern};

use super::NAME_PART_TYPES;
use super::path::{PathStep, QUALIFIER};
use crate::names::{NameDetails, Relator};
use crate::outgoing::Outgoing;
use crate::xml::{Element, XmlLayout};

const NAMESPACE: &str = "http://www.loc.gov/mods/v3";
const SCHEMA: &str = "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd";
/// The only texts that the schema allows in `<digitalOrigin>`.
const DIGITAL_ORIGINS: [&str; 4] = [
    "born digital",
    "reformatted digital",
    "digitized microfilm",
    "digitized other analog",
];

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("modsCollection").with("xmlns", NAMESPACE),
    lone_record_is_root: false,
};

fn to_element(record: &Outgoing, vocabularies: &Vocabularies, left_out: &mut LeftOut) -> Element {
    let mapped = record.mapped_to(Scheme::Mods, vocabularies, left_out);
    let mut mods = Element::new("mods")
        .with("xmlns", NAMESPACE)
        .with_schema(NAMESPACE, SCHEMA)
        .with("version", "3.8");
    for statement in &mapped.statements {
        let element = match PathStep(statement.target).attribute("as") {
            Some(capacity) => name_element(statement, capacity),
            None => value_element(statement),
        };
        add_or_merge(&mut mods, element);
    }
    if let Some(ark) = mapped.ark {
        mods.children
            .push(Element::leaf("identifier", ark).with("type", "ark"));
    }
    if mods.children.is_empty() {
        // The schema wants at least one element.
        mods.children.push(Element::new("titleInfo"));
    }
    mods.report_illegal_characters(left_out);
    mods
}

/// A publisher, a place and a date belong in one `<originInfo>`, and so for some other wrappers.
fn add_or_merge(mods: &mut Element, element: Element) {
    if matches!(
        element.local_name(),
        "originInfo" | "physicalDescription" | "recordInfo"
    ) {
        for other in &mut mods.children {
            if other.name == element.name && other.attributes == element.attributes {
                other.children.extend(element.children);
                return;
            }
        }
    }
    mods.children.push(element);
}

/// The statement's text, inside an element for each step of its path.
fn value_element(statement: &OutgoingValue) -> Element {
    let qualifier = statement.value.entry.qualifier();
    let steps = PathStep::all(valid_path(statement)).rev();
    let mut outwards = steps.map(|step| step_element(step, qualifier));

    let mut element = outwards.next().unwrap_or_default();
    element.text.clone_from(&statement.text);
    let is_code = statement
        .term
        .is_some_and(|term| term.code == statement.text);
    if element.name == "languageTerm" && !is_code {
        element.attributes = vec![("type".into(), "text".to_owned())];
    }
    if !matches!(element.local_name(), "url" | "digitalOrigin") {
        element = element.in_language(statement.value.entry.lang.as_deref());
    }
    for outer in outwards {
        element = outer.child(element);
    }
    element
}

/// The statement's own path, unless the schema would refuse its text there.
fn valid_path<'a>(statement: &OutgoingValue<'a>) -> &'a str {
    match statement.target.rsplit('/').next() {
        Some("digitalOrigin") if !DIGITAL_ORIGINS.contains(&statement.text.as_str()) => {
            "physicalDescription/note"
        }
        Some("url") if !is_uri(&statement.text) => "identifier[@type=uri]",
        _ => statement.target,
    }
}

fn is_uri(text: &str) -> bool {
    let uri = pattern!(
        r"(?x)^[A-Za-z][A-Za-z0-9+.-]*:(//[\w.@-]+(:[0-9]+)?(/|$))?
          ([^\s%\[\]\#/]|%[0-9A-Fa-f]{2})?([^\s%\[\]\#]|%[0-9A-Fa-f]{2})*
          (\#[^\s%\[\]\#]*)?$"
    );
    uri.is_match(text)
}

/// An attribute that stands for the qualifier is left off if there is none.
fn step_element(step: PathStep, qualifier: Option<&str>) -> Element {
    let mut element = Element::new(step.name().to_owned());
    for (name, value) in step.attributes() {
        let value = match (value, qualifier) {
            (QUALIFIER, None) => continue,
            (QUALIFIER, Some(code)) if matches!(name, "authority" | "type") => code.to_lowercase(),
            (QUALIFIER, Some(code)) => code.to_owned(),
            _ => value.to_owned(),
        };
        element = element.with(name.to_owned(), value);
    }
    element
}

fn name_element(statement: &OutgoingValue, capacity: &str) -> Element {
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
