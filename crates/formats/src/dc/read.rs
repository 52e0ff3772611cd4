//! From Dublin Core's elements to a record.

use catchword_rules::limits;

use super::lists::ListHabit;
use super::terms::DcTerm;
use super::value::DcValue;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;

/// More than any real record has. It keeps a huge one from being gone over for each date.
const MOST_DATES: usize = 20;
const LONGEST_LIST: usize = 64 << 10;

/// Goes by the prefixes that the stream gives to Dublin Core's namespaces, since local names such
/// as `title` are UNTL's too.
pub(crate) fn has_dc_elements(record: &Element) -> bool {
    let mut names = record.children.iter().map(|child| &child.name);
    names.any(|name| name.starts_with("dc:") || name.starts_with("dcterms:"))
}

/// Whether an element of any name describes an item. In RDF, one with a type is something else,
/// such as a thesaurus.
pub(crate) fn has_dc_title(element: &Element) -> bool {
    let has = |name: &str| element.children.iter().any(|child| child.name == name);
    (has("dc:title") || has("dcterms:title")) && !has("rdf:type")
}

pub(crate) fn read(record: &Element, builder: &mut RecordBuilder) {
    let habit = ListHabit::of(record);
    if let Some(address) = record.attribute("rdf:about").or(record.attribute("about")) {
        DcValue::new("identifier", address).add(builder, "dc");
    }
    for element in &record.children {
        read_element(element, record, habit, builder);
    }
}

/// Reads one child of `record`, and whatever is in it.
pub(crate) fn read_element(
    element: &Element,
    record: &Element,
    habit: ListHabit,
    builder: &mut RecordBuilder,
) {
    read_as(element.local_name(), element, record, habit, builder);
}

fn read_as(
    name: &str,
    element: &Element,
    record: &Element,
    habit: ListHabit,
    builder: &mut RecordBuilder,
) {
    for child in &element.children {
        if matches!(child.local_name(), "Bag" | "Seq" | "Alt" | "li" | "value") {
            read_as(name, child, record, habit, builder);
        } else {
            read_as(
                &format!("{name}/{}", child.local_name()),
                child,
                record,
                habit,
                builder,
            );
        }
    }
    let Some(text) = element.trimmed_text().or(element.attribute("rdf:resource")) else {
        return;
    };
    let is_deposit_time = name == "date" && is_timestamp(text) && has_other_date(record);
    let mut value = DcValue::new(if is_deposit_time { "available" } else { name }, text);
    for (attribute, content) in &element.attributes {
        let content = Some(content.trim()).filter(|content| !content.is_empty());
        match attribute.as_ref() {
            "xml:lang" | "language" => value.lang = content,
            "xsi:type" | "scheme" => {
                value.scheme = content.and_then(|name| name.rsplit(':').next())
            }
            "rdf:resource" if content == Some(text) => {}
            other if other.starts_with("xmlns") => {}
            _ if content.is_some_and(|address| builder.add_rights_address(address)) => {}
            other => builder.remarks.pass_over_attribute(name, other),
        }
    }
    let is_repeated = || record.all(name).nth(1).is_some();
    let may_be_list = text.contains(';') && has_room_for_list(text, builder);
    let term = may_be_list.then(|| DcTerm::named(name)).flatten();
    match term.and_then(|term| habit.split(term, text, is_repeated)) {
        Some(pieces) => {
            for text in pieces {
                DcValue { text, ..value }.add(builder, "dc");
            }
        }
        None => value.add(builder, "dc"),
    }
}

/// Splitting takes memory for each piece, so it stops where a record is past its limit anyway.
fn has_room_for_list(text: &str, builder: &RecordBuilder) -> bool {
    let entries: usize = builder
        .fields
        .iter()
        .map(|(_, entries)| entries.len())
        .sum();
    text.len() <= LONGEST_LIST && entries <= limits::RECORD_ENTRIES
}

/// DSpace gives the moments of an item's deposit as plain dates, beside its real one.
fn is_timestamp(text: &str) -> bool {
    text.len() == "2004-02-17T10:30:00Z".len() && text.ends_with('Z') && text.contains('T')
}

fn has_other_date(record: &Element) -> bool {
    record
        .texts("date")
        .take(MOST_DATES)
        .any(|date| !is_timestamp(date))
}
