//! From MODS to a record. What no mapping takes is kept as a field named for its path.

use catchword_rules::crosswalk::{Crosswalk, IncomingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::text::excerpt;
use catchword_rules::{Entry, Fields};

use super::path::{PathStep, QUALIFIER};
use super::simplify::{name_text, simplified};
use crate::names;
use crate::read_options::ReadOptions;
use crate::xml::Element;

/// The attributes whose value may name a qualifier, the most telling first.
const QUALIFYING_ATTRIBUTES: [&str; 4] = ["otherType", "displayLabel", "authority", "type"];

pub(crate) fn read(record: &Element, options: &ReadOptions) -> Fields {
    let mut reader = ModsReader {
        crosswalk: options.crosswalk(Scheme::Mods),
        fields: Fields::default(),
    };
    for element in &record.children {
        match element.local_name() {
            "name" => reader.read_name(element),
            _ => reader.read_tree(&simplified(element), &mut Vec::new()),
        }
    }
    reader.fields
}

struct ModsReader<'a> {
    crosswalk: Crosswalk<'a>,
    fields: Fields,
}

impl ModsReader<'_> {
    /// Reads each value in or below an element. `path` holds the elements above it.
    fn read_tree<'a>(&mut self, element: &'a Element, path: &mut Vec<&'a Element>) {
        path.push(element);
        for child in &element.children {
            self.read_tree(child, path);
        }
        if let Some(text) = value_of(element)
            && !self.place_value(text, path)
        {
            let names: Vec<&str> = path.iter().map(|step| step.local_name()).collect();
            self.keep(&names.join("/"), element.attribute("type"), text);
        }
        path.pop();
    }

    /// Returns whether the profile has a place for the value at this path.
    fn place_value(&mut self, text: &str, path: &[&Element]) -> bool {
        let mut arrival = IncomingValue {
            text,
            ..IncomingValue::default()
        };
        arrival.lang = path
            .iter()
            .rev()
            .find_map(|step| step.attribute("xml:lang"));
        for attribute in QUALIFYING_ATTRIBUTES {
            arrival
                .qualifiers
                .extend(path.iter().filter_map(|step| step.attribute(attribute)));
        }
        self.crosswalk.place(&mut self.fields, &arrival, |target| {
            path_closeness(target, path)
        })
    }

    fn read_name(&mut self, name: &Element) {
        let Some(text) = name_text(name) else { return };
        let info: Vec<&str> = name
            .texts("affiliation")
            .chain(name.texts("description"))
            .collect();
        let info = info.join("; ");
        let arrival = IncomingValue {
            text: &text,
            lang: None,
            qualifiers: roles_of(name),
            agent_type: agent_type_of(name),
            agent_info: Some(info.as_str()).filter(|info| !info.is_empty()),
        };
        if !self.place_name(name, &arrival) {
            self.keep("name", arrival.qualifiers.first().copied(), &text);
        }
        // Not every profile's names have a part for it.
        if !info.is_empty() && !self.has_text(&info) {
            self.keep("name/affiliation", None, &info);
        }
        for identifier in name.texts("nameIdentifier") {
            self.keep("name/nameIdentifier", None, identifier);
        }
    }

    /// A mapping for one of the name's own roles is closer than one for creators or contributors.
    fn place_name(&mut self, name: &Element, arrival: &IncomingValue) -> bool {
        let roles = &arrival.qualifiers;
        let is_primary = name.attribute("usage") == Some("primary");
        let is_creator = is_primary || names::is_creator(roles).unwrap_or(true);
        self.crosswalk.place(&mut self.fields, arrival, |target| {
            match PathStep(target).attribute("as")? {
                "creator" => is_creator.then_some(1),
                "contributor" => (!is_creator).then_some(1),
                role => names::has_role(roles, role).then_some(2),
            }
        })
    }

    fn has_text(&self, wanted: &str) -> bool {
        let mut texts = self
            .fields
            .entries()
            .flat_map(|(_, entry)| entry.content.texts());
        texts.any(|(_, text)| text == wanted)
    }

    fn keep(&mut self, path: &str, qualifier: Option<&str>, text: &str) {
        let field = excerpt(&format!("mods:{path}"), 120);
        self.fields.push(&field, Entry::new(qualifier, text));
    }
}

/// An element's text, or the link of an element that has nothing else.
fn value_of(element: &Element) -> Option<&str> {
    match element.trimmed_text() {
        None if element.children.is_empty() => element.attribute("xlink:href"),
        text => text,
    }
}

/// "Creator" and "contributor" come last, so that a more exact role becomes the qualifier.
fn roles_of(name: &Element) -> Vec<&str> {
    let terms = name.all("role").flat_map(|role| role.texts("roleTerm"));
    let mut roles: Vec<&str> = terms.map(|role| role.trim_end_matches('.')).collect();
    roles.sort_by_key(|role| matches!(role.to_lowercase().as_str(), "creator" | "contributor"));
    roles
}

fn agent_type_of(name: &Element) -> Option<&'static str> {
    match name.attribute("type")? {
        "personal" | "family" => Some("per"),
        "corporate" => Some("org"),
        "conference" => Some("event"),
        _ => None,
    }
}

/// How well a mapping's path matches an element's: deeper and more exact is better.
fn path_closeness(target: &str, path: &[&Element]) -> Option<u8> {
    let mut score = 0;
    for (depth, step) in PathStep::all(target).enumerate() {
        let element = path.get(depth)?;
        if element.local_name() != step.name() {
            return None;
        }
        score += 10;
        // A language is a language, whether given as a code or a word.
        if step.name() == "languageTerm" {
            continue;
        }
        for (name, wanted) in step.attributes() {
            match element.attribute(name) {
                found if wanted == QUALIFIER => score += u8::from(found.is_some()),
                Some(found) if found.eq_ignore_ascii_case(wanted) => score += 4,
                _ => return None,
            }
        }
    }
    Some(score)
}
