//! PREMIS 3: a representation for each record, an object for each file, and their events.

use catchword_rules::{Entry, Meaning, meta};

use crate::xml::{Element, SCHEMA_INSTANCE};
use crate::{FileFacts, Outgoing};

pub(crate) fn root() -> Element {
    Element::new("premis")
        .with("xmlns", "http://www.loc.gov/premis/v3")
        .with("xmlns:xsi", SCHEMA_INSTANCE)
        .with(
            "xsi:schemaLocation",
            "http://www.loc.gov/premis/v3 https://www.loc.gov/standards/premis/premis.xsd",
        )
        .with("version", "3.0")
}

/// A kind of identifier and its value.
type Id<'a> = (&'a str, &'a str);

/// PREMIS spells every identifier `<x><xType/><xValue/></x>`.
fn identifier(name: &str, (kind, value): Id) -> Element {
    Element::new(name.to_owned())
        .child(Element::leaf(format!("{name}Type"), kind))
        .child(Element::leaf(format!("{name}Value"), value))
}

fn property(kind: &str, value: &str) -> Element {
    identifier("significantProperties", (kind, value))
}

fn object(kind: &str, id: Id) -> Element {
    Element::new("object").with("xsi:type", kind).child(identifier("objectIdentifier", id))
}

/// What the schema wants when there are no records at all.
pub(crate) fn nothing() -> Element {
    object("intellectualEntity", ("local", "none"))
}

/// A record's objects and events, which the schema wants apart. `number` stands in for an ARK.
pub(crate) fn write(
    record: &Outgoing,
    label: impl Fn(&Entry) -> String,
    number: u64,
) -> (Vec<Element>, Vec<Element>) {
    let local = format!("record-{number}");
    let id =
        meta::get(record.fields, meta::ARK).map_or(("local", local.as_str()), |ark| ("ARK", ark));
    let details = record.fields.get("preservation");
    let includes = record.files.iter().zip(1..).map(|(file, place): (_, u32)| {
        let related = identifier("relatedObjectIdentifier", ("UUID", &file.id))
            .child(Element::leaf("relatedObjectSequence", place.to_string()));
        relationship("includes", related)
    });
    let representation = object("representation", id)
        .holding(details.iter().map(|entry| property(&label(entry), entry.text())))
        .holding(
            record.profile.title(record.fields).map(|title| Element::leaf("originalName", title)),
        )
        .holding(includes);
    let objects = std::iter::once(representation)
        .chain(record.files.iter().map(|file| file_object(file, record, id)));

    let alterations =
        record.fields.get("alteration").iter().zip(1..).map(|(entry, place): (_, u32)| {
            let part = |name| entry.content.get(Some(name));
            let detail = |text| {
                Element::new("eventDetailInformation").child(Element::leaf("eventDetail", text))
            };
            event(
                &format!("{}/alteration/{place}", id.1),
                "modification",
                part("date").unwrap_or("unknown"),
            )
            .holding([part("action"), part("info")].into_iter().flatten().map(detail))
            .holding(
                part("agent").map(|agent| identifier("linkingAgentIdentifier", ("name", agent))),
            )
            .child(identifier("linkingObjectIdentifier", id))
        });
    let checks = record.files.iter().flat_map(|file| {
        let check = |name, kind, time: &str, outcome: &str| {
            event(&format!("{}/{name}", file.id), kind, time)
                .child(
                    Element::new("eventOutcomeInformation")
                        .child(Element::leaf("eventOutcome", outcome)),
                )
                .child(identifier("linkingObjectIdentifier", ("UUID", &file.id)))
        };
        [
            check("digest", "message digest calculation", &file.first_checked, "success"),
            check("fixity", "fixity check", &file.last_checked, &file.fixity),
        ]
    });
    (objects.collect(), alterations.chain(checks).collect())
}

fn relationship(kind: &str, related: Element) -> Element {
    Element::new("relationship")
        .child(Element::leaf("relationshipType", "structural"))
        .child(Element::leaf("relationshipSubType", kind))
        .child(related)
}

fn event(id: &str, kind: &str, time: &str) -> Element {
    Element::new("event")
        .child(identifier("eventIdentifier", ("local", id)))
        .child(Element::leaf("eventType", kind))
        .child(Element::leaf("eventDateTime", time))
}

fn file_object(file: &FileFacts, record: &Outgoing, record_id: Id) -> Element {
    let detail = |code| {
        record
            .fields
            .get("preservation")
            .iter()
            .find(|entry| entry.qualifier() == Some(code))
            .map(Entry::text)
    };
    let application = detail("creationAppName").map(|name| {
        let version = detail("creationAppVersion")
            .map(|version| Element::leaf("creatingApplicationVersion", version));
        Element::new("creatingApplication")
            .child(Element::leaf("creatingApplicationName", name))
            .holding(version)
    });
    let inhibitors = record.profile.meaning(Meaning::Inhibitor, record.fields);
    let characteristics = Element::new("objectCharacteristics")
        .child(
            Element::new("fixity")
                .child(Element::leaf("messageDigestAlgorithm", "SHA-256"))
                .child(Element::leaf("messageDigest", &file.sha256)),
        )
        .child(Element::leaf("size", file.size.to_string()))
        .child(Element::new("format").child(
            Element::new("formatDesignation").child(Element::leaf("formatName", &file.media_type)),
        ))
        .holding(application)
        .holding(inhibitors.map(|value| {
            Element::new("inhibitors").child(Element::leaf("inhibitorType", value.text))
        }));
    object("file", ("UUID", &file.id))
        .holding(
            Some(&file.label)
                .filter(|label| !label.is_empty())
                .map(|label| property("Label", label)),
        )
        .holding(file.technical.iter().map(|(name, value)| property(name, value)))
        .child(characteristics)
        .child(Element::leaf("originalName", &file.name))
        .holding(
            detail("storageMedium").map(|medium| {
                Element::new("storage").child(Element::leaf("storageMedium", medium))
            }),
        )
        .child(relationship("is included in", identifier("relatedObjectIdentifier", record_id)))
}
