//! From a record to MODS: what came from MODS as it came, and the rest by the mapping.

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::{Crosswalk, LeftOut};
use catchword_rules::profile::Scheme;

use super::NAMESPACE;
use super::conform::{conform, sort_children};
use super::mapped::MappedElements;
use super::original::original_of;
use super::pieces::{ModsPieces, Piece};
use super::remnant::Remnants;
use crate::outgoing::Outgoing;
use crate::piecewise::Edits;
use crate::xml::{Element, XmlLayout};

const SCHEMA: &str = "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd";

pub(crate) const LAYOUT: XmlLayout = XmlLayout {
    record: to_element,
    collection: || Element::new("modsCollection").with("xmlns", NAMESPACE),
    lone_record_is_root: false,
};

fn to_element(record: &Outgoing, vocabularies: &Vocabularies, left_out: &mut LeftOut) -> Element {
    let crosswalk = Crosswalk {
        profile: record.profile,
        vocabularies,
        scheme: Scheme::Mods,
    };
    let mut mods = Element::new("mods")
        .with("xmlns", NAMESPACE)
        .with_schema(NAMESPACE, SCHEMA)
        .with("version", "3.8");
    if let Some(original) = original_of(record.fields) {
        mods.children = with_original(original, record, crosswalk, left_out);
    } else {
        let mut mapped = MappedElements::new(record);
        for statement in crosswalk.outgoing(record.fields, left_out) {
            for element in mapped.of(&statement) {
                add_or_merge(&mut mods.children, element);
            }
        }
    }
    if let Some(ark) = record.ark()
        && !says(&mods, ark)
    {
        mods.children
            .push(Element::leaf("identifier", ark).with("type", "ark"));
    }
    if mods.children.is_empty() {
        // The schema wants at least one element.
        mods.children.push(Element::new("titleInfo"));
    }
    mods.report_illegal_characters(left_out);
    mods
}

/// An edited value stands where the one that it replaces stood, and an added one comes last.
fn with_original(
    mut original: Element,
    record: &Outgoing,
    crosswalk: Crosswalk,
    left_out: &mut LeftOut,
) -> Vec<Element> {
    conform(&mut original, left_out);
    let source = ModsPieces::new(original, record.profile, crosswalk.vocabularies);
    let mut edits = Edits::between(
        &source,
        record.fields,
        record.profile,
        crosswalk.vocabularies,
    );
    withhold_passed_over(&source.pieces, &mut edits.is_unedited, record);

    let mut mapped = MappedElements::new(record);
    let mut remnants = Remnants::new(&edits);
    let mut replacements = vec![Vec::new(); source.pieces.len()];
    for (number, piece) in source.pieces.iter().enumerate() {
        if edits.is_unedited[number] {
            mapped.stand_beside(&piece.element);
        } else if let Some(remnant) = remnants.of(number, &piece.element) {
            // Without the rest of the piece, or with a new text, it may not be valid.
            let mut mods = Element::new("mods").with("xmlns", NAMESPACE).child(remnant);
            conform(&mut mods, left_out);
            replacements[number] = mods.children;
        }
    }
    let rest = remnants.rest();
    let mut added = Vec::new();
    for statement in crosswalk.outgoing_part(&rest, record.fields, left_out) {
        let value = statement.value;
        let elements = match edits.piece_replaced_by(&value.field.name, value.index) {
            Some(piece) => &mut replacements[piece],
            None => &mut added,
        };
        for element in mapped.of(&statement) {
            add_or_merge(elements, element);
        }
    }

    let mut assembly = Assembly::default();
    for (&number, replacement) in edits.order.iter().zip(replacements) {
        let piece = &source.pieces[number];
        if edits.is_unedited[number] {
            assembly.add(piece, piece.element.clone());
        }
        for element in replacement {
            assembly.add(piece, element);
        }
    }
    assembly.elements.extend(added);
    assembly.elements
}

/// What gives no entry goes back only beside something private, which shows that the export is
/// not for the public.
fn withhold_passed_over(pieces: &[Piece], is_unedited: &mut [bool], record: &Outgoing) {
    if !pieces.iter().any(Piece::is_passed_over)
        || record.profile.public(record.fields) != *record.fields
    {
        return;
    }
    for (piece, is_unedited) in pieces.iter().zip(is_unedited) {
        *is_unedited &= !piece.is_passed_over();
    }
}

/// Puts the pieces of each wrapper together again.
#[derive(Default)]
struct Assembly {
    elements: Vec<Element>,
    /// The last wrapper that was begun: its index in the original, and in `elements`.
    open_wrapper: Option<(usize, usize)>,
}

impl Assembly {
    /// `element` is the piece's own, or stands in its place.
    fn add(&mut self, piece: &Piece, mut element: Element) {
        let Some(wrapper) = piece.wrapper.filter(|_| element.name == piece.element.name) else {
            self.elements.push(element);
            return;
        };
        match self.open_wrapper {
            Some((open, index)) if open == wrapper => {
                self.elements[index].children.extend(element.children);
                sort_children(&mut self.elements[index]);
            }
            _ => {
                element.attributes.clone_from(&piece.element.attributes);
                self.open_wrapper = Some((wrapper, self.elements.len()));
                self.elements.push(element);
            }
        }
    }
}

/// A publisher, a place and a date belong in one `<originInfo>`, and so for some other wrappers.
fn add_or_merge(elements: &mut Vec<Element>, element: Element) {
    if matches!(
        element.local_name(),
        "originInfo" | "physicalDescription" | "recordInfo"
    ) {
        for other in elements.iter_mut() {
            if other.name == element.name && other.attributes == element.attributes {
                other.children.extend(element.children);
                return;
            }
        }
    }
    elements.push(element);
}

fn says(element: &Element, text: &str) -> bool {
    element.text.trim() == text || element.children.iter().any(|child| says(child, text))
}
