//! From a record to MODS.

use catchword_rules::crosswalk::Statement;
use catchword_rules::pattern;

use super::{QUALIFIER, Step};
use crate::names::Name;
use crate::xml::{Element, SCHEMA_INSTANCE};

pub(crate) const NAMESPACE: &str = "http://www.loc.gov/mods/v3";

pub(crate) fn write(statements: &[Statement], ark: Option<&str>) -> Element {
    let mut mods = Element::new("mods")
        .with("xmlns", NAMESPACE)
        .with("xmlns:xsi", SCHEMA_INSTANCE)
        .with(
            "xsi:schemaLocation",
            format!("{NAMESPACE} http://www.loc.gov/standards/mods/v3/mods-3-8.xsd"),
        )
        .with("version", "3.8");
    for statement in statements {
        let element = match Step(statement.target).attribute("as") {
            Some(capacity) => name(statement, capacity),
            None => nested(statement),
        };
        let is_shared =
            matches!(element.local_name(), "originInfo" | "physicalDescription" | "recordInfo");
        let is_twin = |other: &&mut Element| {
            is_shared && other.name == element.name && other.attributes == element.attributes
        };
        match mods.children.iter_mut().find(is_twin) {
            Some(twin) => twin.children.extend(element.children),
            None => mods.children.push(element),
        }
    }
    mods.children.extend(ark.map(|ark| Element::leaf("identifier", ark).with("type", "ark")));
    if mods.children.is_empty() {
        mods.children.push(Element::new("titleInfo"));
    }
    mods
}

/// The statement's own path, unless the schema would refuse its text there.
fn valid_path<'a>(statement: &Statement<'a>) -> &'a str {
    const ORIGINS: [&str; 4] =
        ["born digital", "reformatted digital", "digitized microfilm", "digitized other analog"];
    let is_address = || {
        pattern!(
            r"(?x)^[A-Za-z][A-Za-z0-9+.-]*:(//[\w.@-]+(:[0-9]+)?(/|$))?
              ([^\s%\[\]\#/]|%[0-9A-Fa-f]{2})?([^\s%\[\]\#]|%[0-9A-Fa-f]{2})*
              (\#[^\s%\[\]\#]*)?$"
        )
        .is_match(&statement.text)
    };
    match statement.target.rsplit('/').next() {
        Some("digitalOrigin") if !ORIGINS.contains(&statement.text.as_str()) => {
            "physicalDescription/note"
        }
        Some("url") if !is_address() => "identifier[@type=uri]",
        _ => statement.target,
    }
}

fn nested(statement: &Statement) -> Element {
    let element = |step: Step| {
        let attributes = step.attributes().filter_map(|(name, value)| {
            let value = match (value == QUALIFIER, statement.value.entry.qualifier()) {
                (true, code) if matches!(name, "authority" | "type") => code?.to_lowercase(),
                (true, code) => code?.to_owned(),
                _ => value.to_owned(),
            };
            Some((name.to_owned().into(), value))
        });
        Element { attributes: attributes.collect(), ..Element::new(step.name().to_owned()) }
    };
    let mut steps = Step::all(valid_path(statement)).rev().map(element);
    let mut leaf = Element { text: statement.text.clone(), ..steps.next().unwrap_or_default() };
    if leaf.name == "languageTerm"
        && (statement.term.is_none_or(|term| term.code != statement.text))
    {
        leaf.attributes = vec![("type".into(), "text".to_owned())];
    }
    if !matches!(leaf.local_name(), "url" | "digitalOrigin") {
        leaf = leaf.in_language(statement.value.entry.lang.as_deref());
    }
    steps.fold(leaf, |inner, outer| outer.child(inner))
}

fn name(statement: &Statement, capacity: &str) -> Element {
    let (step, name) = (Step(statement.target), Name::of(statement, capacity));
    let kind = step.attribute("type").or(match name.kind {
        Some("per") => Some("personal"),
        Some("org") => Some("corporate"),
        Some("event") => Some("conference"),
        _ => None,
    });
    let inverted = pattern!(r"^([^,]+), ([^,0-9]+)(?:, ([^,0-9]+))?(?:, ([^,]*[0-9][^,]*))?$")
        .captures(&statement.text);
    let parts: Vec<Element> = match inverted
        .filter(|_| kind == Some("personal") && step.attribute("split").is_some())
    {
        Some(found) => {
            let kinds =
                ["family", "given", "termsOfAddress", "date"].into_iter().zip(found.iter().skip(1));
            kinds
                .filter_map(|(kind, text)| {
                    Some(Element::leaf("namePart", text?.as_str()).with("type", kind))
                })
                .collect()
        }
        None => vec![Element::leaf("namePart", &statement.text)],
    };
    let roles = name.roles.iter().map(|(label, code)| {
        let authority = (code.is_some() || label == capacity).then_some("marcrelator");
        let term = |text: &str, kind| {
            Element::leaf("roleTerm", text).with("type", kind).with_some("authority", authority)
        };
        Element::new("role").child(term(label, "text")).holding(code.map(|code| term(code, "code")))
    });
    let info = name.info.map(|info| Element::leaf("description", info));
    Element::new("name").with_some("type", kind).holding(parts).holding(roles).holding(info)
}
