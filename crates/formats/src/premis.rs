//! PREMIS 3: a representation for each record, an object for each file, and their events.

use std::io::{self, Write};

use catchword_rules::{Entry, Meaning, Vocabularies};

use crate::outgoing::{FileFacts, Outgoing};
use crate::summary::ExportSummary;
use crate::writer::{Output, RecordWriter, Spool};
use crate::xml::{Element, write_child, write_opening};

const NAMESPACE: &str = "http://www.loc.gov/premis/v3";
const SCHEMA: &str = "https://www.loc.gov/standards/premis/premis.xsd";

/// The two fields that every profile has for preservation. PREMIS carries no others.
const DETAILS_FIELD: &str = "preservation";
const ALTERATIONS_FIELD: &str = "alteration";

pub(crate) struct PremisWriter<'a> {
    out: Output<'a>,
    /// The schema wants all objects before any event.
    events: Spool,
}

impl<'a> PremisWriter<'a> {
    pub(crate) fn new(mut out: Output<'a>) -> io::Result<Self> {
        let root = Element::new("premis")
            .with("xmlns", NAMESPACE)
            .with_schema(NAMESPACE, SCHEMA)
            .with("version", "3.0");
        write_opening(&mut out, &root)?;
        Ok(Self {
            out,
            events: Spool::new()?,
        })
    }
}

impl RecordWriter for PremisWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        for name in record.fields.names() {
            if name != DETAILS_FIELD && name != ALTERATIONS_FIELD {
                summary.left_out.insert(name.to_owned());
            }
        }
        let numbered = format!("record-{}", summary.records);
        let record_id = match record.ark() {
            Some(ark) => Identifier {
                kind: "ARK",
                value: ark,
            },
            None => Identifier::local(&numbered),
        };

        write_child(
            &mut self.out,
            &representation(record, record_id, vocabularies),
        )?;
        for (entry, number) in record.fields.get(ALTERATIONS_FIELD).iter().zip(1..) {
            write_child(
                &mut self.events.file,
                &alteration_event(entry, number, record_id),
            )?;
        }
        for file in record.files {
            write_child(&mut self.out, &file_object(file, record, record_id))?;
            write_child(&mut self.events.file, &digest_event(file))?;
            write_child(&mut self.events.file, &fixity_event(file))?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, summary: &mut ExportSummary) -> io::Result<()> {
        if summary.records == 0 {
            // The schema wants at least one object.
            write_child(
                &mut self.out,
                &object("intellectualEntity", Identifier::local("none")),
            )?;
        }
        io::copy(&mut self.events.read_back()?, &mut self.out)?;
        writeln!(self.out, "</premis>")?;
        self.out.flush()
    }
}

#[derive(Clone, Copy)]
struct Identifier<'a> {
    kind: &'a str,
    value: &'a str,
}

impl<'a> Identifier<'a> {
    fn local(value: &'a str) -> Self {
        Self {
            kind: "local",
            value,
        }
    }

    fn of_file(file: &'a FileFacts) -> Self {
        Self {
            kind: "UUID",
            value: &file.id,
        }
    }

    fn to_element(self, name: &'static str) -> Element {
        typed_value(name, self.kind, self.value)
    }
}

/// PREMIS spells every identifier and property `<x><xType/><xValue/></x>`.
fn typed_value(name: &'static str, kind: &str, value: &str) -> Element {
    Element::new(name)
        .child(Element::leaf(format!("{name}Type"), kind))
        .child(Element::leaf(format!("{name}Value"), value))
}

/// `<outer><inner>text</inner></outer>`.
fn wrapped(outer: &'static str, inner: &'static str, text: &str) -> Element {
    Element::new(outer).child(Element::leaf(inner, text))
}

fn property(kind: &str, value: &str) -> Element {
    typed_value("significantProperties", kind, value)
}

fn object(kind: &str, id: Identifier) -> Element {
    Element::new("object")
        .with("xsi:type", kind)
        .child(id.to_element("objectIdentifier"))
}

fn relationship(kind: &str, related: Element) -> Element {
    Element::new("relationship")
        .child(Element::leaf("relationshipType", "structural"))
        .child(Element::leaf("relationshipSubType", kind))
        .child(related)
}

fn representation(record: &Outgoing, id: Identifier, vocabularies: &Vocabularies) -> Element {
    let mut element = object("representation", id);
    for entry in record.fields.get(DETAILS_FIELD) {
        let code = entry.qualifier().unwrap_or("Note");
        let label = vocabularies.label(Some("preservation-qualifiers"), code);
        element.children.push(property(label, entry.text()));
    }
    if let Some(title) = record.profile.title(record.fields) {
        element.children.push(Element::leaf("originalName", title));
    }
    for (index, file) in record.files.iter().enumerate() {
        let related = Identifier::of_file(file)
            .to_element("relatedObjectIdentifier")
            .child(Element::leaf(
                "relatedObjectSequence",
                (index + 1).to_string(),
            ));
        element.children.push(relationship("includes", related));
    }
    element
}

fn file_object(file: &FileFacts, record: &Outgoing, record_id: Identifier) -> Element {
    let mut element = object("file", Identifier::of_file(file));
    if !file.label.is_empty() {
        element.children.push(property("Label", &file.label));
    }
    for (name, value) in &file.technical {
        element.children.push(property(name, value));
    }
    element.children.push(characteristics(file, record));
    element
        .children
        .push(Element::leaf("originalName", &file.name));
    if let Some(medium) = detail(record, "storageMedium") {
        element
            .children
            .push(wrapped("storage", "storageMedium", medium));
    }
    element.child(relationship(
        "is included in",
        record_id.to_element("relatedObjectIdentifier"),
    ))
}

fn characteristics(file: &FileFacts, record: &Outgoing) -> Element {
    let fixity = Element::new("fixity")
        .child(Element::leaf("messageDigestAlgorithm", "SHA-256"))
        .child(Element::leaf("messageDigest", &file.sha256));
    let format = wrapped("formatDesignation", "formatName", &file.media_type);
    let inhibitors = record.profile.meaning(Meaning::Inhibitor, record.fields);
    Element::new("objectCharacteristics")
        .child(fixity)
        .child(Element::leaf("size", file.size.to_string()))
        .child(Element::new("format").child(format))
        .holding(creating_application(record))
        .holding(inhibitors.map(|value| wrapped("inhibitors", "inhibitorType", value.text)))
}

fn creating_application(record: &Outgoing) -> Option<Element> {
    let name = detail(record, "creationAppName")?;
    let mut element = wrapped("creatingApplication", "creatingApplicationName", name);
    if let Some(version) = detail(record, "creationAppVersion") {
        element
            .children
            .push(Element::leaf("creatingApplicationVersion", version));
    }
    Some(element)
}

/// The record's first preservation detail with this qualifier.
fn detail<'a>(record: &Outgoing<'a>, code: &str) -> Option<&'a str> {
    let details = record.fields.get(DETAILS_FIELD);
    details
        .iter()
        .find(|entry| entry.qualifier() == Some(code))
        .map(Entry::text)
}

fn event(id: &str, kind: &str, time: &str) -> Element {
    Element::new("event")
        .child(Identifier::local(id).to_element("eventIdentifier"))
        .child(Element::leaf("eventType", kind))
        .child(Element::leaf("eventDateTime", time))
}

fn alteration_event(entry: &Entry, number: u32, record_id: Identifier) -> Element {
    let id = format!("{}/alteration/{number}", record_id.value);
    let date = entry.content.get(Some("date")).unwrap_or("unknown");
    let mut element = event(&id, "modification", date);
    for part in ["action", "info"] {
        if let Some(text) = entry.content.get(Some(part)) {
            element
                .children
                .push(wrapped("eventDetailInformation", "eventDetail", text));
        }
    }
    if let Some(agent) = entry.content.get(Some("agent")) {
        element
            .children
            .push(typed_value("linkingAgentIdentifier", "name", agent));
    }
    element.child(record_id.to_element("linkingObjectIdentifier"))
}

fn digest_event(file: &FileFacts) -> Element {
    let id = format!("{}/digest", file.id);
    event(&id, "message digest calculation", &file.first_checked).holding(outcome("success", file))
}

fn fixity_event(file: &FileFacts) -> Element {
    let id = format!("{}/fixity", file.id);
    event(&id, "fixity check", &file.last_checked).holding(outcome(&file.fixity, file))
}

/// How an event ended, and which file it was about.
fn outcome(text: &str, file: &FileFacts) -> [Element; 2] {
    [
        wrapped("eventOutcomeInformation", "eventOutcome", text),
        Identifier::of_file(file).to_element("linkingObjectIdentifier"),
    ]
}
