//! UNTL XML.
//!
//! UNT's schema allows only its own elements. Whatever else a record holds travels in
//! `<?catchword …?>` instructions, which validators pass over and this reader puts back.

use catchword_rules::crosswalk::{self, LeftOut};
use catchword_rules::{Content, Entry, Field, Fields, Parts, Profile};
use serde::{Deserialize, Serialize};

use crate::xml::Element;
use crate::{Incoming, ReadOptions};

pub const NAMESPACE: &str = "http://digital2.library.unt.edu/untl/";

#[derive(Default, Serialize, Deserialize)]
struct Instruction {
    /// For a record of another profile: its name. `fields` is then the whole record.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    profile: Option<String>,
    /// Fields that replace the elements of the same name.
    fields: Fields,
}

pub(crate) fn has_parts(element: &Element) -> bool {
    matches!(element.local_name(), "creator" | "contributor" | "publisher")
}

pub(crate) fn read(
    record: Element,
    place: String,
    options: &ReadOptions,
) -> Result<Incoming, String> {
    let mut fields = Fields::default();
    for mut element in record.children {
        let qualifier = element.attribute("qualifier").map(str::to_owned);
        let lang = element.attribute("xml:lang").map(str::to_owned);
        let content = match element.children.is_empty() {
            true => Content::Text(std::mem::take(&mut element.text)),
            false => Content::Parts(parts(&mut element)),
        };
        fields.push(element.local_name(), Entry { qualifier, content, lang });
    }
    for text in &record.instructions {
        let instruction: Instruction = serde_json::from_str(text)
            .map_err(|error| format!("Its <?catchword?> instruction is damaged: {error}."))?;
        if let Some(name) = instruction.profile {
            return Ok(Incoming::new(place, options.profile_named(&name)?, instruction.fields));
        }
        instruction.fields.iter().for_each(|(name, entries)| fields.set(name, entries.to_vec()));
    }
    // A profile copied from UNTL has the same elements. Any other gets them by its mappings.
    let untl = Profile::untl();
    if options.profile.field("title").is_none_or(|title| title.qualifiers.is_none())
        && fields.entries().any(|(name, entry)| name == "title" && entry.qualifier.is_some())
    {
        untl.arrange(&mut fields);
        fields = crosswalk::convert(&fields, untl, &options.profile, &options.vocabularies);
    }
    Ok(Incoming::new(place, &options.profile, fields))
}

fn parts(element: &mut Element) -> Parts {
    fn all_text(element: &Element) -> String {
        let inner = element.children.iter().map(all_text);
        let texts: Vec<_> = std::iter::once(element.text.trim().to_owned())
            .chain(inner)
            .filter(|text| !text.is_empty())
            .collect();
        texts.join(" ")
    }
    let mut parts = Parts::new();
    let loose = Element::leaf("text", std::mem::take(&mut element.text));
    for child in element.children.iter().chain([&loose]) {
        let text = all_text(child);
        if !text.is_empty() {
            // A part given twice keeps both texts.
            let joined = parts.remove(child.local_name()).map(|first| format!("{first}; {text}"));
            parts.insert(child.local_name().to_owned(), joined.unwrap_or(text));
        }
    }
    parts
}

pub(crate) fn write(
    record: &crate::Outgoing,
    vocabularies: &catchword_rules::Vocabularies,
    left_out: &mut LeftOut,
) -> Element {
    let untl = Profile::untl();
    let is_native = record.profile.name == untl.name;
    let converted =
        (!is_native).then(|| crosswalk::convert(record.fields, record.profile, untl, vocabularies));
    let mut metadata = Element::new("metadata");
    let mut extra = Instruction::default();
    for (name, entries) in converted.as_ref().unwrap_or(record.fields).iter() {
        let field = untl.field(name).filter(|field| field.section.is_none());
        let elements = field
            .into_iter()
            .flat_map(|field| entries.iter().map(move |entry| element(field, entry)));
        let start = metadata.children.len();
        metadata.children.extend(elements);
        let is_exact = field.is_some_and(|field| entries.iter().all(|entry| fits(field, entry)));
        if !is_exact || metadata.children[start..].iter().any(Element::has_illegal_characters) {
            extra.fields.set(name, entries.to_vec());
        }
    }
    left_out.extend(extra.fields.names().map(str::to_owned));
    if !is_native {
        extra = Instruction {
            profile: Some(record.profile.name.clone()),
            fields: record.fields.clone(),
        };
    }
    if !extra.fields.is_empty() {
        let json = serde_json::to_string(&extra).unwrap_or_default();
        metadata.instructions.push(
            json.replace('>', "\\u003e")
                .replace('\u{FFFE}', "\\ufffe")
                .replace('\u{FFFF}', "\\uffff"),
        );
    }
    if metadata.children.is_empty() {
        // The schema wants at least one element.
        metadata.children.push(Element::new("title"));
    }
    metadata
}

/// Whether the schema can say all that the entry does.
fn fits(field: &Field, entry: &Entry) -> bool {
    let has_known_parts = entry
        .content
        .texts()
        .all(|(part, _)| part.map_or(field.parts.is_empty(), |part| field.part(part).is_some()));
    let is_plain = |code: &str| field.qualifiers.is_some() && !code.contains(char::is_control);
    has_known_parts && entry.lang.is_none() && entry.qualifier().is_none_or(is_plain)
}

fn element(field: &'static Field, entry: &Entry) -> Element {
    let qualifier = entry.qualifier().filter(|_| field.qualifiers.is_some());
    let element = Element::new(field.name.as_str()).with_some("qualifier", qualifier);
    if field.parts.is_empty() {
        return Element { text: entry.text().to_owned(), ..element };
    }
    element.holding(field.parts.iter().filter_map(|part| {
        // The schema wants an agent's name, if only an empty one.
        let text = entry
            .content
            .get(Some(&part.name))
            .or((part.required && part.name == "name").then_some(""))?;
        Some(Element::leaf(part.name.as_str(), text))
    }))
}
