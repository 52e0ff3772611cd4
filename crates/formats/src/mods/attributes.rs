//! What MODS says in attributes: kept where it is an address, and reported where it is lost.

use catchword_rules::Entry;

use super::texts::{innermost_text, name_text};
use crate::record_builder::RecordBuilder;
use crate::remarks::Remarks;
use crate::xml::Element;

/// Whether the attribute says nothing about the item, or is always dealt with.
pub(super) fn is_accounted_for(attribute: &str) -> bool {
    attribute.starts_with("xmlns")
        || attribute.starts_with("xsi:")
        || attribute.ends_with(":href")
        || matches!(
            attribute,
            "ID" | "encoding" | "keyDate" | "usage" | "valueURI" | "xlink:type" | "xml:space"
        )
}

/// Reports the attributes of an element that was joined with others into one value.
pub(super) fn pass_over_all(element: &Element, remarks: &mut Remarks) {
    let name = element.local_name();
    for (attribute, _) in &element.attributes {
        let orders_name = name == "namePart" && attribute == "type";
        if !is_accounted_for(attribute) && !orders_name {
            remarks.pass_over_attribute(name, attribute);
        }
    }
    for child in &element.children {
        pass_over_all(child, remarks);
    }
}

pub(super) fn link_of(element: &Element) -> Option<&str> {
    let (_, address) = element
        .attributes
        .iter()
        .find(|(name, _)| name.ends_with(":href"))?;
    Some(address.trim()).filter(|address| !address.is_empty())
}

pub(super) fn language_of(element: &Element) -> Option<&str> {
    element.attribute("xml:lang").or(element.attribute("lang"))
}

/// Keeps each address in or below an element, with the text that it stands for.
pub(super) fn keep_addresses(element: &Element, builder: &mut RecordBuilder) {
    let name = element.local_name();
    // A role's or a language's code says all that its address does.
    if matches!(name, "roleTerm" | "languageTerm") {
        return;
    }
    let link = link_of(element).filter(|_| name != "relatedItem");
    for address in element.attribute("valueURI").into_iter().chain(link) {
        let is_own_rights = name == "accessCondition" && builder.add_rights_address(address);
        if is_own_rights || address.is_empty() || address == element.text.trim() {
            continue;
        }
        let text = match name_text(element)
            .as_deref()
            .unwrap_or(innermost_text(element))
        {
            "" => address.to_owned(),
            label => format!("{address} ({label})"),
        };
        builder.keep("mods:valueURI", Entry::new(Some(name), text));
    }
    for child in &element.children {
        keep_addresses(child, builder);
    }
}
