//! MARC as XML.

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;

use super::read::to_incoming;
use super::record::{DataField, MarcRecord, Subfield};
use super::write::to_marc;
use crate::incoming::Incoming;
use crate::outgoing::Outgoing;
use crate::record_builder::RecordBuilder;
use crate::xml::{Element, XmlLayout};

const NAMESPACE: &str = "http://www.loc.gov/MARC21/slim";
const SCHEMA: &str = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd";

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("collection").with("xmlns", NAMESPACE),
    lone_record_is_root: false,
};

/// Tells MARC's `<record>` from OAI-PMH's.
pub(crate) fn has_marc_fields(record: &Element) -> bool {
    let mut names = record.children.iter().map(Element::local_name);
    names.any(|name| matches!(name, "leader" | "controlfield" | "datafield"))
}

pub(crate) fn read(
    element: &Element,
    place: String,
    builder: &mut RecordBuilder,
) -> Result<Incoming, String> {
    let mut record = MarcRecord::default();
    if let Some(leader) = element.find("leader") {
        record.leader.clone_from(&leader.text);
    }
    for field in element.all("controlfield") {
        record.add_control(tag_of(field)?, &field.text);
    }
    for field in element.all("datafield") {
        let indicators = [letter_of(field, "ind1"), letter_of(field, "ind2")];
        let subfields = field.all("subfield").map(subfield_of).collect();
        record.add_field(tag_of(field)?, indicators, subfields);
    }
    to_incoming(&record, place, builder)
}

fn tag_of(field: &Element) -> Result<&str, &'static str> {
    field
        .attribute("tag")
        .ok_or("One of its fields has no tag.")
}

/// Blank if the attribute is missing or empty.
fn letter_of(element: &Element, attribute: &str) -> char {
    element
        .attribute(attribute)
        .and_then(|text| text.chars().next())
        .unwrap_or(' ')
}

fn subfield_of(element: &Element) -> Subfield {
    Subfield::new(letter_of(element, "code"), &element.text)
}

fn to_element(record: &Outgoing, vocabularies: &Vocabularies, left_out: &mut LeftOut) -> Element {
    let marc = to_marc(record, vocabularies, usize::MAX, left_out);
    let mut element = Element::new("record")
        .with("xmlns", NAMESPACE)
        .with_schema(NAMESPACE, SCHEMA)
        .child(Element::leaf("leader", marc.leader));
    for field in marc.control_fields {
        element
            .children
            .push(Element::leaf("controlfield", field.text).with("tag", field.tag));
    }
    element
        .children
        .extend(marc.data_fields.into_iter().map(data_field_element));
    element.report_illegal_characters(left_out);
    element
}

fn data_field_element(field: DataField) -> Element {
    let mut element = Element::new("datafield")
        .with("tag", field.tag)
        .with("ind1", field.indicators[0])
        .with("ind2", field.indicators[1]);
    for Subfield { code, text } in field.subfields {
        element
            .children
            .push(Element::leaf("subfield", text).with("code", code));
    }
    element
}
