//! CONTENTdm's XML export: Dublin Core without prefixes, the system's own fields, and pages.

use catchword_rules::text::excerpt;
use catchword_rules::{Entry, Meaning};

use crate::dc::{self, DcValue, ListHabit};
use crate::incoming::Incoming;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

const SYSTEM_FIELDS: [&str; 5] = ["cdmid", "cdmfile", "cdmpath", "viewerURL", "unmapped"];
/// For what each page repeats of its object.
const LONGEST_REPEAT: usize = 500;
const PAGES: &str = "The pages of a compound object are records of their own, related to it";

pub(crate) fn is_record(record: &Element) -> bool {
    record
        .children
        .iter()
        .any(|child| SYSTEM_FIELDS.contains(&child.local_name()))
}

/// The record, and then one for each of its pages if it is a compound object.
pub(crate) fn read(record: &Element, place: &str, builder: &mut RecordBuilder) -> Vec<Incoming> {
    let mut pages = Vec::new();
    for structure in record.all("structure") {
        collect_pages(structure, None, &mut pages);
    }
    let address = record
        .texts("viewerURL")
        .find(|address| address.len() <= LONGEST_REPEAT);
    let title = record
        .texts("title")
        .next()
        .map(|title| excerpt(title, LONGEST_REPEAT));
    let key = address.or(record.texts("cdmpath").next()).unwrap_or(place);
    let key = &excerpt(key, LONGEST_REPEAT);
    let is_restricted = record.texts("cdmaccess").next().is_some();
    read_fields(record, builder);
    if !pages.is_empty() {
        builder.add(Meaning::CompoundKey, key);
    }
    let mut records = vec![Incoming {
        source_id: address.map(|address| format!("contentdm:{address}")),
        ..builder.finish(place.to_owned())
    }];
    for (index, page) in pages.iter().enumerate() {
        let position = (index + 1).to_string();
        page.read(builder);
        if is_restricted {
            builder.restrict_access();
        }
        if builder.add(Meaning::PartOf, key) {
            builder.add(Meaning::Position, &position);
        } else {
            DcValue::new("isPartOf", title.as_deref().unwrap_or(key)).add(builder, "contentdm");
        }
        builder.remarks.count("page", PAGES);
        let pointer = page.element.texts("pageptr").next().unwrap_or(&position);
        let item = Incoming {
            source_id: address.map(|address| format!("contentdm:{address}#{pointer}")),
            ..builder.finish(format!("{place}, page {position}"))
        };
        records.push(item);
    }
    records
}

fn read_fields(record: &Element, builder: &mut RecordBuilder) {
    for element in &record.children {
        let name = element.local_name();
        let Some(text) = element.trimmed_text() else {
            continue;
        };
        match name {
            "viewerURL" => builder.add_or_keep(Meaning::ItemUrl, "contentdm:viewerURL", text),
            "thumbnailURL" => {
                builder.add_or_keep(Meaning::ThumbnailUrl, "contentdm:thumbnailURL", text)
            }
            "cdmfile" if !text.ends_with(".cpd") => {
                builder.add_or_keep(Meaning::FileName, "contentdm:cdmfile", text)
            }
            "cdmaccess" => {
                builder.restrict_access();
                builder.add_or_keep(
                    Meaning::StaffNote,
                    "contentdm:cdmaccess",
                    &format!("Access in CONTENTdm: {text}"),
                );
            }
            "cdmid" | "cdmfile" | "cdmpath" | "cdmcreated" | "cdmmodified" | "structure" => {
                builder.remarks.pass_over(name)
            }
            "unmapped" => DcValue::new(name, text).add(builder, "contentdm"),
            _ => dc::read_element(element, record, ListHabit::Semicolons, builder),
        }
    }
}

struct Page<'a> {
    element: &'a Element,
    /// The title of the chapter or other part that it is in.
    section: Option<&'a str>,
}

/// A monograph's pages are in nodes, at any depth.
fn collect_pages<'a>(parent: &'a Element, section: Option<&'a str>, pages: &mut Vec<Page<'a>>) {
    let section = parent.texts("nodetitle").next().or(section);
    for element in &parent.children {
        match element.local_name() {
            "page" => pages.push(Page { element, section }),
            "node" => collect_pages(element, section, pages),
            _ => {}
        }
    }
}

impl Page<'_> {
    fn read(&self, builder: &mut RecordBuilder) {
        for metadata in self.element.all("pagemetadata") {
            read_fields(metadata, builder);
        }
        if let Some(label) = self.element.texts("pagetitle").next() {
            let title = builder.profile().title(&builder.fields);
            if title != Some(label) {
                let term = if title.is_some() {
                    "alternative"
                } else {
                    "title"
                };
                DcValue::new(term, label).add(builder, "contentdm");
            }
        }
        if let Some(section) = self.section {
            builder.keep(
                "contentdm:nodetitle",
                Entry::new(None, excerpt(section, LONGEST_REPEAT)),
            );
        }
        for child in &self.element.children {
            match (child.local_name(), child.trimmed_text()) {
                ("pagefile", _) => read_file(child, builder),
                ("pageptr", _) => builder.remarks.pass_over("pageptr"),
                ("pagetitle", _) | (_, None) => {}
                (name, Some(text)) => {
                    builder.keep(&format!("contentdm:{name}"), Entry::new(None, text))
                }
            }
        }
    }
}

fn read_file(file: &Element, builder: &mut RecordBuilder) {
    builder.remarks.pass_over("pagefiletype");
    let kind = file.texts("pagefiletype").next();
    for address in file.texts("pagefilelocation") {
        if kind != Some("thumbnail") || !builder.add(Meaning::ThumbnailUrl, address) {
            builder.keep("contentdm:pagefile", Entry::new(kind, address));
        }
    }
}
