//! Omeka Classic's `omeka-xml`, in which an item has sets of named elements.

use catchword_rules::withheld;
use catchword_rules::{Entry, Meaning};

use crate::dc::DcValue;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

const FILES_NOT_FETCHED: &str = "Files are listed by address, and not fetched. Download them from Omeka, and add them to their records";

pub(crate) fn is_item(item: &Element) -> bool {
    item.attribute("itemId").is_some() || item.find("elementSetContainer").is_some()
}

/// Returns the item's address at its site, by which it is known when it comes again.
pub(crate) fn read(item: &Element, builder: &mut RecordBuilder) -> Option<String> {
    for set in within(item, "elementSetContainer", "elementSet") {
        let is_dublin_core = name_of(set) == Some("Dublin Core");
        for (name, text) in values_of(set) {
            if is_dublin_core {
                DcValue::new(name, text).add(builder, "omeka");
            } else {
                add_other(name, text, builder);
            }
        }
    }
    for item_type in item.all("itemType") {
        if let Some(name) = name_of(item_type) {
            DcValue::new("type", name).add(builder, "omeka");
        }
        for (name, text) in values_of(item_type) {
            add_other(name, text, builder);
        }
    }
    for tag in within(item, "tagContainer", "tag").filter_map(name_of) {
        DcValue::new("subject", tag).add(builder, "omeka");
    }
    for collection in item.all("collection") {
        read_collection(collection, builder);
    }
    for file in within(item, "fileContainer", "file") {
        read_file(file, builder);
    }
    if item.attribute("public") == Some("0") {
        builder.restrict_access();
        builder.add_or_keep(Meaning::StaffNote, "omeka:public", withheld::NOTE);
        builder.remarks.count_withheld();
    }
    if item.attribute("featured") == Some("1") {
        builder.remarks.pass_over_attribute("item", "featured");
    }
    let id = item.attribute("itemId")?;
    builder.add_or_keep(
        Meaning::ForeignIdentifier,
        "omeka:itemId",
        &format!("omeka:{id}"),
    );
    let address = item.attribute("uri")?.split('?').next()?;
    Some(format!("omeka:{address}:{id}"))
}

fn within<'a>(
    parent: &'a Element,
    container: &'a str,
    name: &'a str,
) -> impl Iterator<Item = &'a Element> {
    parent
        .all(container)
        .flat_map(move |container| container.all(name))
}

fn name_of(element: &Element) -> Option<&str> {
    element.texts("name").next()
}

/// Each text in an element set or an item type, with the name of its element.
fn values_of(set: &Element) -> impl Iterator<Item = (&str, &str)> {
    within(set, "elementContainer", "element").flat_map(|element| {
        let name = name_of(element).unwrap_or("element");
        let texts = within(element, "elementTextContainer", "elementText")
            .flat_map(|text| text.texts("text"));
        texts.map(move |text| (name, text))
    })
}

/// Of the elements that Omeka's item types come with, those that say what a DCMI term does.
fn add_other(name: &str, text: &str, builder: &mut RecordBuilder) {
    let term = match name {
        "Original Format" => "medium",
        "Physical Dimensions" | "Duration" => "extent",
        _ => "",
    };
    if !DcValue::new(term, text).place(builder) {
        builder.keep(&format!("omeka:{name}"), Entry::new(None, text));
    }
}

/// Omeka 1 names a collection, and Omeka 2 describes it as it does an item.
fn read_collection(collection: &Element, builder: &mut RecordBuilder) {
    let mut values = within(collection, "elementSetContainer", "elementSet").flat_map(values_of);
    let title = values
        .find(|(name, _)| *name == "Title")
        .map(|(_, text)| text);
    if let Some(name) = title.or(name_of(collection)) {
        builder.add_or_keep(Meaning::Collection, "omeka:collection", name);
    }
    builder.remarks.pass_over("a collection's own description");
}

fn read_file(file: &Element, builder: &mut RecordBuilder) {
    builder.remarks.count("file", FILES_NOT_FETCHED);
    for address in file.texts("src") {
        builder.keep("omeka:file", Entry::new(None, address));
    }
    if file.find("elementSetContainer").is_some() {
        builder.remarks.pass_over("a file's own description");
    }
}
