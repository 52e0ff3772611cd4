//! Dublin Core: simple and qualified on the way in, `oai_dc` on the way out.

use catchword_rules::crosswalk::{IncomingValue, LeftOut, dc_closeness};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Fields, Vocabularies};

use crate::dspace::{self, DspaceValue};
use crate::outgoing::Outgoing;
use crate::read_options::ReadOptions;
use crate::xml::{Element, XmlLayout};

const NAMESPACE: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
const SCHEMA: &str = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd";

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("records"),
    lone_record_is_root: true,
};

/// The DCMI terms that refine one of the fifteen elements.
const REFINEMENTS: [(&str, &[&str]); 8] = [
    ("title", &["alternative"]),
    ("description", &["abstract", "tableOfContents"]),
    ("date", &["created", "issued"]),
    ("format", &["extent", "medium"]),
    ("coverage", &["spatial", "temporal"]),
    ("rights", &["accessRights", "license"]),
    ("identifier", &["bibliographicCitation"]),
    (
        "relation",
        &[
            "isPartOf",
            "hasPart",
            "isVersionOf",
            "hasVersion",
            "isFormatOf",
            "hasFormat",
            "references",
            "isReferencedBy",
            "replaces",
            "isReplacedBy",
            "requires",
            "isRequiredBy",
        ],
    ),
];

/// Goes by the usual prefixes, since local names such as `title` are UNTL's too.
pub(crate) fn has_dc_elements(record: &Element) -> bool {
    let mut names = record.children.iter().map(|child| &child.name);
    names.any(|name| name.starts_with("dc:") || name.starts_with("dcterms:"))
}

/// Also reads the `<dcvalue>` elements of DSpace's `dublin_core.xml`.
pub(crate) fn read(record: &Element, options: &ReadOptions) -> Fields {
    let mut fields = Fields::default();
    for element in &record.children {
        let Some(text) = element.trimmed_text() else {
            continue;
        };
        let lang = element
            .attribute("xml:lang")
            .or(element.attribute("language"));
        let lang = lang.filter(|lang| !lang.is_empty());
        if element.local_name() == "dcvalue" {
            let name = dspace::dcvalue_name(record, element);
            let value = DspaceValue {
                name: &name,
                text,
                lang,
            };
            value.place(&mut fields, options.crosswalk(Scheme::Dspace));
        } else {
            let arrival = IncomingValue {
                text,
                lang,
                ..IncomingValue::default()
            };
            place(&mut fields, element.local_name(), arrival, options);
        }
    }
    fields
}

/// Places the value of an element or a refinement, or keeps it as a field named for that.
fn place<'a>(
    fields: &mut Fields,
    name: &'a str,
    mut arrival: IncomingValue<'a>,
    options: &ReadOptions,
) {
    let mut term = name.to_owned();
    if let Some(element) = element_refined_by(name) {
        term = format!("{element}.{name}");
        arrival.qualifiers.push(name);
    }
    let crosswalk = options.crosswalk(Scheme::Dc);
    if !crosswalk.place(fields, &arrival, |target| dc_closeness(target, &term)) {
        let lang = arrival.lang.map(str::to_owned);
        fields.push(
            &format!("dc:{name}"),
            Entry {
                lang,
                ..Entry::new(None, arrival.text)
            },
        );
    }
}

fn element_refined_by(term: &str) -> Option<&'static str> {
    let (element, _) = REFINEMENTS
        .iter()
        .find(|(_, refinements)| refinements.contains(&term))?;
    Some(element)
}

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
        dc.children
            .push(Element::leaf("dc:identifier", format!("ark: {ark}")));
    }
    dc.report_illegal_characters(left_out);
    dc
}
