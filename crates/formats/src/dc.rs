//! Dublin Core: simple and qualified on the way in, `oai_dc` on the way out.

use catchword_rules::crosswalk::{Arrival, Statement, dc_closeness};
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Fields};

use crate::ReadOptions;
use crate::xml::{Element, SCHEMA_INSTANCE};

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

pub(crate) fn read(record: &Element, options: &ReadOptions) -> Fields {
    let mut fields = Fields::default();
    for element in &record.children {
        let Some(text) = Some(element.text.trim()).filter(|text| !text.is_empty()) else {
            continue;
        };
        let lang = element
            .attribute("xml:lang")
            .or(element.attribute("language"))
            .filter(|lang| !lang.is_empty());
        let name = element.local_name();
        let arrival = Arrival { text, lang, qualifiers: vec![name], ..Arrival::default() };
        let (is_placed, name) = if name == "dcvalue" {
            let steps = [
                record.attribute("schema").or(Some("dc")),
                element.attribute("element"),
                element.attribute("qualifier"),
            ];
            let heading = steps
                .into_iter()
                .flatten()
                .filter(|step| !matches!(*step, "none" | ""))
                .collect::<Vec<_>>()
                .join(".");
            let closeness = |target: &str| target.eq_ignore_ascii_case(&heading).then_some(1);
            (options.crosswalk(Scheme::Dspace).place(&mut fields, &arrival, closeness), heading)
        } else {
            let refined = REFINEMENTS.iter().find(|(_, refinements)| refinements.contains(&name));
            let term = refined.map_or(name.to_owned(), |(element, _)| format!("{element}.{name}"));
            let arrival =
                Arrival { qualifiers: refined.map(|_| name).into_iter().collect(), ..arrival };
            (
                options
                    .crosswalk(Scheme::Dc)
                    .place(&mut fields, &arrival, |target| dc_closeness(target, &term)),
                format!("dc:{name}"),
            )
        };
        if !is_placed {
            fields.push(&name, Entry { lang: lang.map(str::to_owned), ..Entry::new(None, text) });
        }
    }
    fields
}

pub(crate) fn write(statements: &[Statement], ark: Option<&str>) -> Element {
    let elements = statements.iter().map(|statement| {
        let element = statement.target.split('.').next().unwrap_or_default();
        Element::leaf(format!("dc:{element}"), &statement.text)
            .in_language(statement.value.entry.lang.as_deref())
    });
    Element::new("oai_dc:dc")
        .with("xmlns:oai_dc", "http://www.openarchives.org/OAI/2.0/oai_dc/")
        .with("xmlns:dc", "http://purl.org/dc/elements/1.1/")
        .with("xmlns:xsi", SCHEMA_INSTANCE)
        .with(
            "xsi:schemaLocation",
            "http://www.openarchives.org/OAI/2.0/oai_dc/ \
             http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        )
        .holding(elements)
        .holding(ark.map(|ark| Element::leaf("dc:identifier", format!("ark: {ark}"))))
}
