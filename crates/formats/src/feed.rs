//! A record as an aggregator needs it: with the addresses of its page and its thumbnail.

use catchword_rules::{Meaning, Vocabularies};

use crate::export::to_xml;
use crate::format::Format;
use crate::outgoing::Outgoing;
use crate::xml::Element;

/// Where the site shows an item.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ItemLinks {
    pub page: String,
    /// Without it, a thumbnail's address that the record itself gives is used.
    pub thumbnail: Option<String>,
}

impl ItemLinks {
    /// Both addresses are absolute.
    pub fn new(page: String, thumbnail: Option<String>) -> Self {
        Self { page, thumbnail }
    }
}

/// As [`to_xml`], with the links before any that the record has, since hubs take the first.
pub fn to_feed_xml(
    format: Format,
    record: &Outgoing,
    vocabularies: &Vocabularies,
    links: &ItemLinks,
) -> Option<Element> {
    let own_thumbnail = record.profile.first(Meaning::ThumbnailUrl, record.fields);
    let thumbnail = links.thumbnail.as_deref().or(own_thumbnail);
    let mut element = to_xml(format, record, vocabularies)?;
    match format {
        Format::Untl => link_untl(&mut element, &links.page, thumbnail),
        Format::Dc => link_dc(&mut element, &links.page, thumbnail),
        Format::Mods => link_mods(&mut element, &links.page, thumbnail),
        _ => link_marc(&mut element, &links.page, thumbnail),
    }
    Some(element)
}

fn link_untl(metadata: &mut Element, page: &str, thumbnail: Option<&str>) {
    let mut links = Vec::new();
    for (qualifier, address) in [("itemURL", Some(page)), ("thumbnailURL", thumbnail)] {
        if let Some(address) = address {
            links.push(named_like(metadata, "identifier", address).with("qualifier", qualifier));
        }
    }
    metadata.children.retain(|child| !links.contains(child));
    insert_before(metadata, links, |child| child.local_name() == "identifier");
}

fn link_dc(dc: &mut Element, page: &str, thumbnail: Option<&str>) {
    let addresses: Vec<&str> = [page].into_iter().chain(thumbnail).collect();
    dc.children.retain(|child| {
        child.local_name() != "identifier" || !addresses.contains(&child.text.as_str())
    });
    let links = addresses
        .into_iter()
        .map(|address| Element::leaf("dc:identifier", address));
    insert_before(dc, links, |child| child.local_name() == "identifier");
}

fn link_mods(mods: &mut Element, page: &str, thumbnail: Option<&str>) {
    for location in &mut mods.children {
        if location.local_name() == "location" {
            location
                .children
                .retain(|url| url.text != page && Some(url.text.as_str()) != thumbnail);
            // Only one address may be the primary one.
            for url in &mut location.children {
                url.attributes.retain(|(name, _)| name != "usage");
            }
        }
    }
    mods.children
        .retain(|child| child.local_name() != "location" || !child.children.is_empty());

    let page = named_like(mods, "url", page)
        .with("usage", "primary display")
        .with("access", "object in context");
    let preview =
        thumbnail.map(|address| named_like(mods, "url", address).with("access", "preview"));
    let location = named_like(mods, "location", "")
        .child(page)
        .holding(preview);
    insert_before(mods, [location], |child| child.local_name() == "location");
}

fn link_marc(record: &mut Element, page: &str, thumbnail: Option<&str>) {
    record.children.retain(|field| {
        let is_ours = |address: &str| address == page || Some(address) == thumbnail;
        field.attribute("tag") != Some("856") || !field.texts("subfield").any(is_ours)
    });
    let mut links = vec![marc_link(record, "0", &[("u", page)])];
    if let Some(address) = thumbnail {
        links.push(marc_link(
            record,
            " ",
            &[("3", "Thumbnail"), ("u", address)],
        ));
    }
    insert_before(record, links, |field| field.attribute("tag") >= Some("856"));
}

/// `relationship` is the second indicator: 0 for the item itself, or else blank.
fn marc_link(record: &Element, relationship: &str, subfields: &[(&str, &str)]) -> Element {
    let subfields = subfields
        .iter()
        .map(|(code, text)| named_like(record, "subfield", text).with("code", *code));
    named_like(record, "datafield", "")
        .with("tag", "856")
        .with("ind1", "4")
        .with("ind2", relationship)
        .holding(subfields)
}

/// An element with the root's prefix, and so in its namespace.
fn named_like(root: &Element, local_name: &str, text: &str) -> Element {
    let prefix = root
        .name
        .strip_suffix(root.local_name())
        .unwrap_or_default();
    Element::leaf(format!("{prefix}{local_name}"), text)
}

/// Before the first child that is to come later, or else at the end.
fn insert_before(
    parent: &mut Element,
    new: impl IntoIterator<Item = Element>,
    is_later: fn(&Element) -> bool,
) {
    let at = parent.children.iter().position(is_later);
    let at = at.unwrap_or(parent.children.len());
    parent.children.splice(at..at, new);
}
