//! From MODS to a record. What no mapping takes is kept as a field named for its path.

use std::sync::Arc;

use catchword_rules::crosswalk::{IncomingValue, Placement};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Meaning, pattern};

use super::attributes::{is_accounted_for, keep_addresses, language_of, pass_over_all};
use super::name;
use super::original::to_original;
use super::path::{PathStep, QUALIFIER};
use super::resource_type::take_genres_as_types;
use super::simplify::{join_places, simplify};
use super::texts::has_type;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

/// The attributes whose value may name a qualifier, the most telling first.
const QUALIFYING_ATTRIBUTES: [&str; 4] = ["otherType", "displayLabel", "authority", "type"];

pub(crate) fn read(record: Element, builder: &mut RecordBuilder) {
    builder
        .fields
        .set_original(to_original(&record).map(Arc::new));
    read_elements(record.children, builder);
}

/// Reads children of `<mods>`.
pub(super) fn read_elements(mut elements: Vec<Element>, builder: &mut RecordBuilder) {
    take_genres_as_types(
        &mut elements,
        builder.profile(),
        &builder.options.vocabularies,
    );
    for mut element in elements {
        keep_addresses(&element, builder);
        if element.local_name() == "name" {
            name::read(&element, builder);
            continue;
        }
        simplify(&mut element, builder.remarks);
        if element.local_name() == "originInfo" && builder.has_part(Meaning::PublisherPlace) {
            join_places(&mut element);
        }
        read_tree(&element, &mut Vec::new(), builder);
    }
}

/// Reads each value in or below an element. `path` holds the elements above it.
fn read_tree<'a>(element: &'a Element, path: &mut Vec<&'a Element>, builder: &mut RecordBuilder) {
    path.push(element);
    for child in &element.children {
        read_tree(child, path, builder);
    }
    if let Some(text) = element.trimmed_text() {
        read_value(text, element, path, builder);
    }
    path.pop();
}

fn read_value(text: &str, element: &Element, path: &[&Element], builder: &mut RecordBuilder) {
    if path.iter().any(|step| is_private(step)) {
        builder.add_or_keep(Meaning::StaffNote, &field_name(path), text);
        pass_over_all(path[0], builder.remarks);
    } else if path.len() == 1 && element.attribute("invalid") == Some("yes") {
        let kind = element.attribute("type").unwrap_or("identifier");
        builder.add_or_keep(
            Meaning::ForeignIdentifier,
            &field_name(path),
            &format!("{text} (invalid {kind})"),
        );
        if element.attribute("displayLabel").is_some() {
            builder
                .remarks
                .pass_over_attribute(element.local_name(), "displayLabel");
        }
    } else if would_mislead(element, path) || !place_value(text, path, builder) {
        keep_value(text, element, path, builder);
    }
}

/// Notes on an item's price, donor and care, and whatever the record says not to show.
fn is_private(element: &Element) -> bool {
    if element.attribute("shareable") == Some("no") {
        return true;
    }
    let private = pattern!(
        r"(?i-u)\b(admin(istrative)?|acquisition|donor|appraisal|private|internal|staff|confidential|non-?public|non-?display|hidden)\b"
    );
    let mut labels = element
        .attribute("type")
        .into_iter()
        .chain(element.attribute("displayLabel"));
    element.local_name() == "note" && labels.any(|label| private.is_match(label))
}

/// Whether a mapping for the elements around the value would take it for something else.
fn would_mislead(element: &Element, path: &[&Element]) -> bool {
    match element.local_name() {
        "geographicCode" | "scale" | "projection" => true,
        "placeTerm" if has_type(element, "code") => true,
        "dateCaptured" => false,
        _ => is_digitization(path[0]),
    }
}

/// Whether this is the imprint of the scan, and not of the item.
pub(super) fn is_digitization(origin: &Element) -> bool {
    if origin.local_name() != "originInfo" {
        return false;
    }
    let event = origin
        .attribute("eventType")
        .unwrap_or_default()
        .to_lowercase();
    event.starts_with("digiti")
        || event == "capture"
        || origin
            .texts("edition")
            .any(|edition| edition == "[Electronic ed.]")
}

/// Returns whether the profile has a place for the value at this path.
fn place_value(text: &str, path: &[&Element], builder: &mut RecordBuilder) -> bool {
    let mut value = IncomingValue {
        text,
        lang: path.iter().rev().find_map(|step| language_of(step)),
        ..IncomingValue::default()
    };
    for attribute in QUALIFYING_ATTRIBUTES {
        value
            .qualifiers
            .extend(path.iter().filter_map(|step| step.attribute(attribute)));
    }
    let outermost = path[0].local_name();
    let closeness = |target: &str| {
        // Most targets are for another element, and are not worth taking apart.
        if !target.starts_with(outermost) {
            return None;
        }
        path_closeness(target, path)
    };
    let Some(placement) = builder.place(Scheme::Mods, &value, closeness) else {
        return false;
    };
    for step in path {
        account_for_attributes(step, text, placement, builder);
    }
    true
}

/// Reports those that neither chose the value's place nor became its qualifier.
fn account_for_attributes(
    element: &Element,
    text: &str,
    placement: Placement,
    builder: &mut RecordBuilder,
) {
    let name = element.local_name();
    for (attribute, value) in &element.attributes {
        let value = value.trim();
        let is_kept = is_accounted_for(attribute)
            || matches!(attribute.as_ref(), "xml:lang" | "lang")
            || name == "languageTerm"
            || (name == "placeTerm" && value == "text")
            || (name == "identifier" && value == "ark")
            || is_in_mapping(attribute, value, placement)
            || builder.says(placement, value)
            || (attribute == "authority" && builder.name_thesaurus(placement, text, value));
        if !is_kept {
            builder.remarks.pass_over_attribute(name, attribute);
        }
    }
}

fn is_in_mapping(attribute: &str, value: &str, placement: Placement) -> bool {
    let mut steps = placement
        .mapping
        .targets
        .iter()
        .flat_map(|target| PathStep::all(target));
    steps.any(|step| {
        step.attribute(attribute)
            .is_some_and(|wanted| wanted.eq_ignore_ascii_case(value))
    })
}

fn keep_value(text: &str, element: &Element, path: &[&Element], builder: &mut RecordBuilder) {
    if path[0].local_name() != "relatedItem" && builder.add_rights_address(text) {
        return;
    }
    let kinds = ["otherType", "eventType", "type"].map(|name| path[0].attribute(name));
    let qualifier = element
        .attribute("type")
        .or(kinds.into_iter().flatten().next());
    let qualifier = if is_digitization(path[0]) {
        Some("digitization")
    } else {
        qualifier
    };
    builder.keep(&field_name(path), Entry::new(qualifier, text));
    for step in path {
        for (attribute, value) in &step.attributes {
            if !is_accounted_for(attribute) && Some(value.trim()) != qualifier {
                builder
                    .remarks
                    .pass_over_attribute(step.local_name(), attribute);
            }
        }
    }
}

fn field_name(path: &[&Element]) -> String {
    let names: Vec<&str> = path.iter().map(|step| step.local_name()).collect();
    format!("mods:{}", names.join("/"))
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
