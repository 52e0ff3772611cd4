//! Telling which scheme an XML element is a record of.

use crate::format::Format;
use crate::incoming::Incoming;
use crate::record_builder::RecordBuilder;
use crate::xml::Element;
use crate::{contentdm_xml, dc, dspace_xml, marc, mets, mods, omeka, untl};

/// The local names of the elements that may be a record, or an envelope around one.
pub(super) const RECORD_NAMES: [&str; 10] = [
    "record",
    "metadata",
    "mods",
    "dc",
    "qualifieddc",
    "dublin_core",
    "dim",
    "mets",
    "item",
    "Description",
];

/// The kinds of record that are read from XML. Most cannot be written, so are no [`Format`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RecordKind {
    Untl,
    Dc,
    Mods,
    Marcxml,
    SimpleArchive,
    Dim,
    Xoai,
    Contentdm,
    Omeka,
    Mets,
}

impl RecordKind {
    /// The kind of an element that is itself a record, as opposed to a wrapper around one.
    ///
    /// Only Dublin Core is told by namespace, because files so often lack one or have it wrong.
    pub(super) fn of(element: &Element) -> Option<Self> {
        match element.local_name() {
            "mods" => Some(Self::Mods),
            "mets" => Some(Self::Mets),
            "dim" => Some(Self::Dim),
            "dublin_core" if element.find("dcvalue").is_some() => Some(Self::SimpleArchive),
            "dc" | "qualifieddc" | "dublin_core" => Some(Self::Dc),
            "item" if omeka::is_item(element) => Some(Self::Omeka),
            "record" if marc::has_marc_fields(element) => Some(Self::Marcxml),
            "record" if contentdm_xml::is_record(element) => Some(Self::Contentdm),
            "record" | "metadata" if is_wrapper(element) => None,
            "record" | "metadata" | "xmlData" if dc::has_dc_elements(element) => Some(Self::Dc),
            "record" if element.texts("title").next().is_some() => Some(Self::Dc),
            "metadata" if dspace_xml::is_xoai(element) => Some(Self::Xoai),
            "xmlData" if element.find("field").is_some() => Some(Self::Dim),
            _ if dc::has_dc_title(element) => Some(Self::Dc),
            "metadata" if untl::could_be_record(element) => Some(Self::Untl),
            _ => None,
        }
    }

    /// The nearest format that can be written.
    pub(super) fn format(self) -> Format {
        match self {
            Self::Untl => Format::Untl,
            Self::Mods | Self::Mets => Format::Mods,
            Self::Marcxml => Format::Marcxml,
            _ => Format::Dc,
        }
    }

    /// What to call a kind that its format does not name.
    pub(super) fn name(self) -> Option<&'static str> {
        match self {
            Self::Dim => Some("DSpace's DIM"),
            Self::Xoai => Some("DSpace's xoai"),
            Self::Contentdm => Some("CONTENTdm XML"),
            Self::Omeka => Some("Omeka XML"),
            Self::Mets => Some("METS"),
            _ => None,
        }
    }

    /// Reads an element of this kind. The error rejects only this record.
    ///
    /// There is one record, unless it is a compound object with its pages.
    pub(super) fn read(
        self,
        element: Element,
        place: String,
        builder: &mut RecordBuilder,
    ) -> Result<Vec<Incoming>, String> {
        let mut source_id = None;
        match self {
            Self::Untl => return Ok(vec![untl::read(element, place, builder)?]),
            Self::Contentdm => return Ok(contentdm_xml::read(&element, &place, builder)),
            Self::Mets => return read_mets(element, place, builder),
            Self::Marcxml => return Ok(vec![marc::read_xml(&element, place, builder)?]),
            Self::Mods => mods::read(element, builder),
            Self::Dc => dc::read(&element, builder),
            Self::SimpleArchive | Self::Dim => dspace_xml::read_flat(&element, builder),
            Self::Xoai => dspace_xml::read_xoai(&element, builder),
            Self::Omeka => source_id = omeka::read(&element, builder),
        }
        Ok(vec![Incoming {
            source_id,
            ..builder.finish(place)
        }])
    }
}

fn is_wrapper(element: &Element) -> bool {
    element.children.iter().any(|child| {
        let name = child.local_name();
        name == "header" || (RECORD_NAMES.contains(&name) && child.text.is_empty())
    })
}

fn read_mets(
    mut mets: Element,
    place: String,
    builder: &mut RecordBuilder,
) -> Result<Vec<Incoming>, String> {
    let descriptions = mets::take_descriptions(&mut mets);
    let count = descriptions.len();
    let Some((kind, record)) = descriptions.into_iter().find_map(first_record) else {
        return Err(
            "This METS has no MODS, Dublin Core or MARC inside it. A description that it \
            only gives the address of is not fetched: import that file itself."
                .to_owned(),
        );
    };
    mets::read_rest(&mets, count - 1, builder);
    kind.read(record, place, builder)
}

fn first_record(element: Element) -> Option<(RecordKind, Element)> {
    match RecordKind::of(&element) {
        Some(kind) => Some((kind, element)),
        None => element.children.into_iter().find_map(first_record),
    }
}
