//! From a record to `oai_dc`.

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;
use catchword_rules::profile::Scheme;

use crate::outgoing::Outgoing;
use crate::xml::{Element, XmlLayout};

const NAMESPACE: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
const SCHEMA: &str = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd";

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("records"),
    lone_record_is_root: true,
};

fn to_element(record: &Outgoing, vocabularies: &Vocabularies, left_out: &mut LeftOut) -> Element {
    let mapped = record.mapped_to(Scheme::Dc, vocabularies, left_out);
    let mut dc = Element::new("oai_dc:dc")
        .with("xmlns:oai_dc", NAMESPACE)
        .with("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .with_schema(NAMESPACE, SCHEMA);
    for statement in mapped.statements {
        // `oai_dc` has no refinements, so `date.issued` goes out as `date`.
        let name = statement.target.split('.').next().unwrap_or_default();
        let element = Element::leaf(format!("dc:{name}"), statement.text);
        dc.children
            .push(element.in_language(statement.value.entry.lang.as_deref()));
    }
    if let Some(ark) = mapped.ark {
        dc.children.push(Element::leaf("dc:identifier", ark));
    }
    dc.report_illegal_characters(left_out);
    dc
}
