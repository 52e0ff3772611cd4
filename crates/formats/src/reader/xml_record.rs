//! Telling which scheme an XML element is a record of.

use crate::format::Format;
use crate::incoming::Incoming;
use crate::read_options::ReadOptions;
use crate::xml::Element;
use crate::{dc, marc, mods, untl};

/// The local names of the elements that may be a record, or an envelope around one.
pub(super) const RECORD_NAMES: [&str; 6] = [
    "record",
    "metadata",
    "mods",
    "dc",
    "qualifieddc",
    "dublin_core",
];

/// The scheme of an element that is itself a record, as opposed to a wrapper around one.
///
/// Namespaces are not looked at, because files so often lack them or have them wrong.
pub(super) fn format_of(element: &Element) -> Option<Format> {
    match element.local_name() {
        "mods" => Some(Format::Mods),
        "dc" | "qualifieddc" | "dublin_core" => Some(Format::Dc),
        "record" if marc::has_marc_fields(element) => Some(Format::Marcxml),
        "record" | "metadata" if is_wrapper(element) => None,
        "record" | "metadata" if dc::has_dc_elements(element) => Some(Format::Dc),
        "metadata" if untl::could_be_record(element) => Some(Format::Untl),
        _ => None,
    }
}

fn is_wrapper(element: &Element) -> bool {
    element.children.iter().any(|child| {
        let name = child.local_name();
        name == "header" || (RECORD_NAMES.contains(&name) && child.text.is_empty())
    })
}

/// Reads an element in the format that [`format_of`] gave. The error rejects only this record.
pub(super) fn read(
    element: Element,
    format: Format,
    place: String,
    options: &ReadOptions,
) -> Result<Incoming, String> {
    let mut record = match format {
        // UNTL has a place of its own for the ARK.
        Format::Untl => return untl::read(element, place, options),
        Format::Marcxml => marc::read_xml(&element, place, options)?,
        Format::Mods => Incoming::new(place, &options.profile, mods::read(&element, options)),
        _ => Incoming::new(place, &options.profile, dc::read(&element, options)),
    };
    record.adopt_ark();
    Ok(record)
}
