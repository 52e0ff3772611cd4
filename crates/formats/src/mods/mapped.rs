//! The elements for a value that goes out by a profile's mapping, as the MODS guidelines want them.

use catchword_rules::Meaning;
use catchword_rules::crosswalk::OutgoingValue;
use catchword_rules::date::Date;

use super::name_element::name_element;
use super::path::{PathStep, QUALIFIER};
use super::schema::{allows_text, is_uri};
use super::{heading, resource_type};
use crate::outgoing::Outgoing;
use crate::xml::Element;

/// Kinds of subject that have no code among the Library of Congress's sources.
const LOCAL_AUTHORITIES: [&str; 5] = ["untl-bs", "lst", "namedanimal", "oth", "other"];

/// Makes the elements of one record, some of which it has only once.
pub(super) struct MappedElements<'a> {
    /// Each level of the places that the record is about.
    own_places: Vec<&'a str>,
    has_key_date: bool,
    types: Vec<String>,
}

impl<'a> MappedElements<'a> {
    pub(super) fn new(record: &Outgoing<'a>) -> Self {
        let places = record.profile.meaning(Meaning::PlaceName, record.fields);
        Self {
            own_places: places.flat_map(|place| place.text.split(" - ")).collect(),
            has_key_date: false,
            types: Vec::new(),
        }
    }

    /// Takes note of an element that the record has from elsewhere.
    pub(super) fn stand_beside(&mut self, element: &Element) {
        let mut children = element.children.iter();
        self.has_key_date |= children.any(|date| date.attribute("keyDate").is_some());
        if element.name == "typeOfResource" {
            self.types.push(element.text.clone());
        }
    }

    /// Children of `<mods>`. There is one, unless the value is a type.
    pub(super) fn of(&mut self, statement: &OutgoingValue) -> Vec<Element> {
        if let Some(capacity) = PathStep(statement.target).attribute("as") {
            return vec![name_element(statement, capacity)];
        }
        if statement.target == "typeOfResource" {
            let mut elements = resource_type::elements(statement);
            elements
                .retain(|element| element.name == "genre" || !self.types.contains(&element.text));
            for element in &elements {
                self.stand_beside(element);
            }
            return elements;
        }
        let mut element = value_element(statement);
        match element.local_name() {
            "language" => code_language(&mut element, statement),
            "subject" => self.finish_subject(&mut element, statement),
            "originInfo" if statement.value.is(Meaning::MainDate) => {
                self.mark_key_date(&mut element)
            }
            _ => {}
        }
        vec![element]
    }

    fn mark_key_date(&mut self, origin: &mut Element) {
        if let Some(date) = origin.children.first_mut()
            && date.attribute("encoding").is_some()
            && date.attribute("keyDate").is_none()
            && !self.has_key_date
        {
            date.attributes.push(("keyDate".into(), "yes".to_owned()));
            self.has_key_date = true;
        }
    }

    fn finish_subject(&self, subject: &mut Element, statement: &OutgoingValue) {
        let mut is_controlled = false;
        let mut label = None;
        for (_, code) in subject
            .attributes
            .iter_mut()
            .filter(|(name, _)| name == "authority")
        {
            if LOCAL_AUTHORITIES.contains(&code.as_str()) {
                "local".clone_into(code);
                label = statement.qualifier.map(|term| term.label.clone());
            } else if code == "tgm" {
                "lctgm".clone_into(code);
            }
            is_controlled = code != "local";
        }
        if let Some(label) = label.filter(|_| subject.attribute("displayLabel").is_none()) {
            subject.attributes.push(("displayLabel".into(), label));
        }
        if let Some(topic) = subject.find("topic")
            && let Some(terms) = heading::subdivided(&topic.text, is_controlled, &self.own_places)
        {
            subject.children = terms;
            *subject = std::mem::take(subject).in_language(statement.value.entry.lang.as_deref());
        }
    }
}

/// A language has its code from ISO 639-2, beside its name if the mapping asks for that.
fn code_language(language: &mut Element, statement: &OutgoingValue) {
    let vocabulary = statement.value.spec.vocabulary.as_deref();
    let Some(term) = statement.term.filter(|_| vocabulary == Some("languages")) else {
        return;
    };
    let code = match term.code.as_str() {
        "nol" => "zxx",
        "oth" => "mis",
        code => code,
    };
    if let Some(coded) = language.children.first_mut()
        && coded.attribute("type") == Some("code")
    {
        code.clone_into(&mut coded.text);
        return;
    }
    language.children.retain(|named| named.text != term.code);
    let coded = Element::leaf("languageTerm", code).with("type", "code");
    language.children.push(coded.with("authority", "iso639-2b"));
}

fn is_date_element(name: &str) -> bool {
    name.starts_with("date") || matches!(name, "copyrightDate" | "temporal")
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
    if element.name == "placeTerm" && element.attribute("type").is_none() {
        element = element.with("type", "text");
    }
    if is_date_element(&element.name)
        && element.attribute("encoding").is_none()
        && Date::parse(&element.text).is_ok()
    {
        element = element.with("encoding", "edtf");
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
        Some("digitalOrigin") if !allows_text("digitalOrigin", &statement.text) => {
            "physicalDescription/note"
        }
        Some("url") if !is_uri(&statement.text) => "identifier[@type=uri]",
        _ => statement.target,
    }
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
