//! MODS has a few broad types of resource. What a record says more exactly is a genre beside one.

use catchword_rules::crosswalk::OutgoingValue;
use catchword_rules::{Meaning, Profile, Term, Vocabularies};

use crate::xml::Element;

/// Each of MODS's types, the codes that say just the same, and those that say more.
#[rustfmt::skip]
const TYPES: [(&str, &[&str], &[&str]); 9] = [
    ("text", &["text", "Text"], &[]),
    ("cartographic", &["Cartographic image"], &["image_map"]),
    ("notated music", &[], &["image_score"]),
    ("still image", &["image", "StillImage"], &["Image"]),
    ("moving image", &["video", "MovingImage"], &[]),
    ("sound recording", &["sound", "Sound"], &[]),
    ("three dimensional object", &["physical-object", "PhysicalObject"], &["specimen"]),
    ("mixed material", &["collection", "Collection"], &[]),
    ("software, multimedia", &["software", "Software"], &[
        "dataset", "Dataset", "interactive-resource", "InteractiveResource", "website", "Service",
    ]),
];

/// A `<typeOfResource>`, a `<genre>`, or both.
pub(super) fn elements(statement: &OutgoingValue) -> Vec<Element> {
    let text = statement.term.map_or(&statement.text, |term| &term.label);
    let code = match statement.term {
        Some(term) => &term.code,
        None => recognized_code(text).unwrap_or(text),
    };
    let broad_type = type_of(code).or_else(|| type_of(recognized_code(text)?));
    let mut elements = Vec::new();
    if let Some(broad_type) = broad_type {
        let is_collection = code.eq_ignore_ascii_case("collection");
        let element = Element::leaf("typeOfResource", broad_type);
        elements.push(element.with_some("collection", is_collection.then_some("yes")));
    }
    if !TYPES
        .iter()
        .any(|(_, same, _)| same.contains(&code.as_str()))
    {
        let genre = Element::leaf("genre", text);
        elements.push(genre.with_some("authority", statement.term.map(authority_of)));
    }
    elements
}

/// The reverse of [`elements`]: a genre that is one of the profile's types replaces its broad type.
pub(super) fn take_genres_as_types(
    elements: &mut Vec<Element>,
    profile: &Profile,
    vocabularies: &Vocabularies,
) {
    let mut replaced = Vec::new();
    for element in elements.iter_mut() {
        if element.local_name() == "genre"
            && let Some(authority @ ("dct" | "local")) = element.attribute("authority")
            && let Some(term) = type_labelled(element.text.trim(), profile, vocabularies)
            && authority == authority_of(term)
        {
            replaced.extend(type_of(&term.code));
            element.name = "typeOfResource".into();
            element.attributes.retain(|(name, _)| name != "authority");
        }
    }
    elements.retain(|element| {
        element.local_name() != "typeOfResource" || !replaced.contains(&element.text.trim())
    });
}

/// `text_letter` goes by what is before its underscore.
fn type_of(code: &str) -> Option<&'static str> {
    let row = TYPES
        .iter()
        .find(|(_, same, narrower)| same.contains(&code) || narrower.contains(&code));
    match row {
        Some((broad_type, ..)) => Some(broad_type),
        None => type_of(code.split_once('_')?.0),
    }
}

fn recognized_code(text: &str) -> Option<&'static String> {
    let types = Vocabularies::shipped().get("resource-types")?;
    Some(&types.recognize(text)?.code)
}

fn authority_of(term: &Term) -> &'static str {
    if term.uri.contains("/dcmitype/") {
        "dct"
    } else {
        "local"
    }
}

fn type_labelled<'a>(
    label: &str,
    profile: &Profile,
    vocabularies: &'a Vocabularies,
) -> Option<&'a Term> {
    let place = profile.place_for(Meaning::ResourceType)?;
    let spec = profile.field(&place.field)?.spec(place.qualifier(), None)?;
    let types = vocabularies.get(spec.vocabulary.as_deref()?)?;
    types.resolve(label).filter(|term| term.label == label)
}
