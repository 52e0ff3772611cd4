//! METS, which wraps the descriptions of one item and of its parts.

use crate::record_builder::RecordBuilder;
use crate::xml::Element;

const ONLY_DESCRIPTION: &str = "Only the description is read. Any metsHdr, amdSec, fileSec and structMap is passed over, and no file is fetched";
const OTHER_SECTIONS: &str = "A METS file is one record, from the dmdSec that describes the whole item. The others are not read";

/// Whether to leave the child with this name unbuilt. A book's lists of files and
/// pages are larger than any record may be, and only its outermost divisions are needed.
pub(crate) fn is_bulk(parent: &Element, name: &str) -> bool {
    match parent.local_name() {
        "mets" => matches!(name, "fileSec" | "structLink" | "behaviorSec"),
        "amdSec" => name != "rightsMD",
        "div" => name != "div" || !parent.children.is_empty(),
        _ => false,
    }
}

/// The contents of the descriptive sections, with those that describe the whole item first.
pub(crate) fn take_descriptions(mets: &mut Element) -> Vec<Element> {
    let ids = ids_of_whole(mets).unwrap_or_default().to_owned();
    let sections = mets
        .children
        .extract_if(.., |child| child.local_name() == "dmdSec");
    let mut sections: Vec<Element> = sections.collect();
    sections.sort_by_key(|section| {
        let is_whole = ids
            .split_whitespace()
            .any(|id| section.attribute("ID") == Some(id));
        let scheme = section
            .find("mdWrap")
            .and_then(|wrap| wrap.attribute("MDTYPE"));
        // Of two for the whole item, plain Dublin Core is the poorer.
        (!is_whole, is_whole && scheme == Some("DC"))
    });
    let wraps = sections.into_iter().flat_map(|section| section.children);
    let data = wraps.flat_map(|wrap| wrap.children);
    data.filter(|data| data.local_name() == "xmlData").collect()
}

/// A volume of a larger work is a division within one that has no description here.
fn ids_of_whole(mets: &Element) -> Option<&str> {
    let mut maps: Vec<&Element> = mets.all("structMap").collect();
    maps.sort_by_key(|map| {
        !map.attribute("TYPE")
            .is_some_and(|kind| kind.eq_ignore_ascii_case("logical"))
    });
    let outermost = maps
        .iter()
        .find_map(|map| map.find("div")?.attribute("DMDID"));
    let logical = maps.first()?.find("div")?;
    let is_anchor = maps.len() > 1 && logical.attribute("ORDER").is_none();
    outermost.or(logical
        .find("div")?
        .attribute("DMDID")
        .filter(|_| is_anchor))
}

/// Takes a standard rights statement from the rest of the file, and says what is not read.
pub(crate) fn read_rest(mets: &Element, unread_sections: usize, builder: &mut RecordBuilder) {
    for _ in 0..unread_sections {
        builder
            .remarks
            .count("further descriptive section", OTHER_SECTIONS);
    }
    builder.remarks.count("METS record", ONLY_DESCRIPTION);
    for section in mets.all("amdSec") {
        find_rights(section, builder);
    }
}

fn find_rights(element: &Element, builder: &mut RecordBuilder) {
    builder.add_rights_address(&element.text);
    for (_, value) in &element.attributes {
        builder.add_rights_address(value);
    }
    for child in &element.children {
        find_rights(child, builder);
    }
}
