//! UNTL XML.
//!
//! UNT's schema allows only its own elements. Whatever else a record holds travels in
//! `<?catchword …?>` instructions, which validators pass over and this reader puts back.

use std::collections::HashSet;

use catchword_rules::crosswalk::{self, LeftOut};
use catchword_rules::{Content, Entry, Field, Fields, Meaning, Parts, Profile, Vocabularies};
use serde::{Deserialize, Serialize};

use crate::incoming::Incoming;
use crate::outgoing::Outgoing;
use crate::record_builder::RecordBuilder;
use crate::xml::{Element, XmlLayout};

const NAMESPACE: &str = "http://digital2.library.unt.edu/untl/";
const SCHEMA: &str = "http://digital2.library.unt.edu/untl.xsd";

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("records"),
    lone_record_is_root: true,
};

/// The content of a `<?catchword …?>`, which is JSON.
#[derive(Serialize, Deserialize)]
struct Instruction {
    /// For a record of another profile: its name. `fields` is then the whole record.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    profile: Option<String>,
    /// Fields that replace the elements of the same name.
    fields: Fields,
}

impl Instruction {
    /// Escapes what would end the instruction early, and what XML forbids but JSON does not.
    fn to_text(&self) -> String {
        let json = serde_json::to_string(self).unwrap_or_default();
        json.replace('>', "\\u003e")
            .replace('\u{FFFE}', "\\ufffe")
            .replace('\u{FFFF}', "\\uffff")
    }
}

/// Whether a `<metadata>` is shaped like UNTL's, and not like a wrapper around another scheme.
pub(crate) fn could_be_record(metadata: &Element) -> bool {
    metadata.children.is_empty() || metadata.children.iter().any(could_be_entry)
}

fn could_be_entry(element: &Element) -> bool {
    element.children.is_empty()
        || matches!(
            element.local_name(),
            "creator" | "contributor" | "publisher"
        )
}

pub(crate) fn read(
    record: Element,
    place: String,
    builder: &mut RecordBuilder,
) -> Result<Incoming, String> {
    let options = builder.options;
    let mut fields = Fields::default();
    for mut element in record.children {
        let entry = take_entry(&mut element);
        fields.push(element.local_name(), entry);
    }
    for text in &record.instructions {
        let instruction: Instruction = serde_json::from_str(text)
            .map_err(|error| format!("Its <?catchword?> instruction is damaged: {error}."))?;
        if let Some(name) = &instruction.profile {
            let profile = options.profile_named(Some(name))?;
            return Ok(Incoming::new(place, profile, instruction.fields));
        }
        for (name, entries) in instruction.fields.iter() {
            fields.set(name, entries.to_vec());
        }
    }
    if needs_converting(&fields, &options.profile) {
        let untl = Profile::untl();
        untl.arrange(&mut fields);
        let converted = crosswalk::convert(&fields, untl, &options.profile, &options.vocabularies);
        report_lost_qualifiers(&fields, &converted, builder);
        fields = converted;
        crosswalk::settle_terms(&options.profile, &options.vocabularies, &mut fields);
    }
    Ok(Incoming::new(place, &options.profile, fields))
}

/// Other profiles say less than UNTL does about the kind of a title, a subject or an identifier.
fn report_lost_qualifiers(untl: &Fields, converted: &Fields, builder: &mut RecordBuilder) {
    let kept: HashSet<&str> = converted
        .entries()
        .filter_map(|(_, entry)| entry.qualifier())
        .collect();
    for (name, entry) in untl.entries() {
        if let Some(field) = Profile::untl().field(name)
            && let Some(code) = entry.qualifier()
            && !kept.contains(code)
            && !field.slot(Some(code)).spec.means(Meaning::MainTitle)
        {
            builder.remarks.pass_over_attribute(name, "qualifier");
        }
    }
}

/// A profile copied from UNTL has the same elements. Any other gets them by its mappings.
fn needs_converting(fields: &Fields, profile: &Profile) -> bool {
    let is_like_untl = profile
        .field("title")
        .is_some_and(|title| title.qualifiers.is_some());
    !is_like_untl
        && fields
            .get("title")
            .iter()
            .any(|title| title.qualifier.is_some())
}

/// Moves the element's text out, to spare copying a long one.
fn take_entry(element: &mut Element) -> Entry {
    let text = std::mem::take(&mut element.text);
    let content = if element.children.is_empty() {
        Content::Text(text)
    } else {
        Content::Parts(parts_of(&element.children, text))
    };
    Entry {
        qualifier: element.attribute("qualifier").map(str::to_owned),
        content,
        lang: element.attribute("xml:lang").map(str::to_owned),
    }
}

/// Text that stood loose among the children is kept as a part called `text`.
fn parts_of(children: &[Element], loose_text: String) -> Parts {
    let mut parts = Parts::new();
    let loose = Element::leaf("text", loose_text);
    for child in children.iter().chain([&loose]) {
        let mut text = all_text(child);
        if text.is_empty() {
            continue;
        }
        // A part given twice keeps both texts.
        if let Some(first) = parts.get(child.local_name()) {
            text = format!("{first}; {text}");
        }
        parts.insert(child.local_name().to_owned(), text);
    }
    parts
}

/// The text of an element and of everything in it, with spaces between.
fn all_text(element: &Element) -> String {
    let mut texts = vec![element.text.trim().to_owned()];
    texts.extend(element.children.iter().map(all_text));
    texts.retain(|text| !text.is_empty());
    texts.join(" ")
}

/// A `<metadata>` in no namespace, as UNT's own files have it.
pub(crate) fn to_element(
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) -> Element {
    let untl = Profile::untl();
    let mut metadata = Element::new("metadata");
    let instruction = if record.profile.name == untl.name {
        let inexact = add_fields(&mut metadata, record.fields, left_out);
        Instruction {
            profile: None,
            fields: inexact,
        }
    } else {
        let converted = crosswalk::convert(record.fields, record.profile, untl, vocabularies);
        add_fields(&mut metadata, &converted, left_out);
        Instruction {
            profile: Some(record.profile.name.clone()),
            fields: record.fields.clone(),
        }
    };
    if !instruction.fields.is_empty() {
        metadata.instructions.push(instruction.to_text());
    }
    if metadata.children.is_empty() {
        // The schema wants at least one element.
        metadata.children.push(Element::new("title"));
    }
    metadata
}

/// An `<untl:metadata>`, as OAI-PMH wants it.
pub(crate) fn to_namespaced_element(
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) -> Element {
    let mut metadata = to_element(record, vocabularies, left_out);
    add_prefix(&mut metadata);
    metadata
        .with("xmlns:untl", NAMESPACE)
        .with_schema(NAMESPACE, SCHEMA)
}

fn add_prefix(element: &mut Element) {
    element.name = format!("untl:{}", element.name).into();
    for child in &mut element.children {
        add_prefix(child);
    }
}

/// Adds an element for each entry, and returns the fields that elements cannot give exactly.
fn add_fields(metadata: &mut Element, fields: &Fields, left_out: &mut LeftOut) -> Fields {
    let mut inexact = Fields::default();
    for (name, entries) in fields.iter() {
        let mut is_exact = false;
        // Fields in a section of their own are Catchword's additions to UNTL.
        if let Some(field) = Profile::untl()
            .field(name)
            .filter(|field| field.section.is_none())
        {
            is_exact = true;
            for entry in entries {
                let element = entry_element(field, entry);
                is_exact &= fits_schema(field, entry) && !element.has_illegal_characters();
                metadata.children.push(element);
            }
        }
        if !is_exact {
            inexact.set(name, entries.to_vec());
        }
    }
    left_out.extend(inexact.names().map(str::to_owned));
    inexact
}

/// Whether the schema can say all that the entry does.
fn fits_schema(field: &Field, entry: &Entry) -> bool {
    let has_known_parts = entry.content.texts().all(|(part, _)| match part {
        Some(name) => field.part(name).is_some(),
        None => field.parts.is_empty(),
    });
    let has_allowed_qualifier = match entry.qualifier() {
        Some(code) => field.qualifiers.is_some() && !code.contains(char::is_control),
        None => true,
    };
    has_known_parts && has_allowed_qualifier && entry.lang.is_none()
}

fn entry_element(field: &'static Field, entry: &Entry) -> Element {
    let mut element = Element::new(field.name.as_str());
    if field.qualifiers.is_some() {
        element = element.with_some("qualifier", entry.qualifier());
    }
    if field.parts.is_empty() {
        element.text = entry.text().to_owned();
    }
    for part in &field.parts {
        let text = entry.content.get(Some(&part.name));
        // The schema wants an agent's name, if only an empty one.
        if text.is_some() || (part.required && part.name == "name") {
            element
                .children
                .push(Element::leaf(part.name.as_str(), text.unwrap_or_default()));
        }
    }
    element
}
