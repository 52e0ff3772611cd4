//! An original `<mods>` in pieces that go back or not, each by itself.

use std::cell::RefCell;
use std::sync::Arc;

use catchword_rules::{Fields, Profile, Vocabularies};

use super::attributes::link_of;
use super::conform::has_text;
use super::read::{is_digitization, read_elements};
use super::texts::name_text;
use crate::piece_entries::PieceSource;
use crate::read_options::ReadOptions;
use crate::record_builder::RecordBuilder;
use crate::remarks::Remarks;
use crate::xml::Element;

/// Elements whose children say separate things, so that an edit to one leaves the others alone.
const WRAPPERS: [&str; 5] = [
    "originInfo",
    "physicalDescription",
    "location",
    "recordInfo",
    "relatedItem",
];
const MOST_KEPT_PROFILES: usize = 8;

pub(super) struct Piece {
    /// A child of `<mods>`: whole, or with only some of its own children.
    pub element: Element,
    /// For one that is not whole, which child of `<mods>` it is from.
    pub wrapper: Option<usize>,
}

impl Piece {
    /// Whether reading passes over it, so that no entry tells whether the public may see it.
    pub(super) fn is_passed_over(&self) -> bool {
        let element = &self.element;
        let has_value = match element.local_name() {
            "name" => name_text(element).is_some(),
            _ => has_text(element),
        };
        !has_value && link_of(element).is_none()
    }
}

pub(super) struct ModsPieces {
    pub pieces: Vec<Piece>,
    elements: Vec<Element>,
    options: ReadOptions,
}

impl ModsPieces {
    pub(super) fn new(mods: Element, profile: &Profile, vocabularies: &Vocabularies) -> Self {
        let mut pieces = Vec::new();
        for (index, element) in mods.children.iter().enumerate() {
            let is_divisible = WRAPPERS.contains(&element.local_name())
                && element.children.len() > 1
                && !is_digitization(element);
            if is_divisible {
                divide(element, index, &mut pieces);
            } else {
                pieces.push(Piece {
                    element: element.clone(),
                    wrapper: None,
                });
            }
        }
        Self {
            pieces,
            elements: mods.children,
            options: ReadOptions {
                vocabularies: vocabularies.clone(),
                ..ReadOptions::new(&shared(profile))
            },
        }
    }
}

impl PieceSource for ModsPieces {
    fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    fn parent(&self, piece: usize) -> Option<usize> {
        self.pieces[piece].wrapper
    }

    fn read_piece(&self, piece: usize, fields: &mut Fields) {
        let mut remarks = Remarks::default();
        let mut builder = RecordBuilder::new(&self.options, &mut remarks);
        builder.fields = std::mem::take(fields);
        read_elements(vec![self.pieces[piece].element.clone()], &mut builder);
        *fields = builder.fields;
    }

    fn settle(&self, fields: Fields) -> Fields {
        let mut remarks = Remarks::default();
        let mut builder = RecordBuilder::new(&self.options, &mut remarks);
        builder.fields = fields;
        builder.finish(String::new()).fields
    }

    fn read_whole(&self) -> Fields {
        let mut remarks = Remarks::default();
        let mut builder = RecordBuilder::new(&self.options, &mut remarks);
        read_elements(self.elements.clone(), &mut builder);
        builder.finish(String::new()).fields
    }
}

/// A piece for each child, but one for all the dates of a name and for a run of places, since
/// those are read together.
fn divide(wrapper: &Element, index: usize, pieces: &mut Vec<Piece>) {
    let first = pieces.len();
    for child in &wrapper.children {
        let name = child.local_name();
        let own = &mut pieces[first..];
        let partner = if name == "place" {
            own.last_mut()
        } else if name.starts_with("date") || name == "copyrightDate" {
            own.iter_mut()
                .find(|piece| piece.element.find(name).is_some())
        } else {
            None
        };
        match partner.filter(|piece| piece.element.find(name).is_some()) {
            Some(piece) => piece.element.children.push(child.clone()),
            None => {
                let mut element = Element::new(wrapper.name.clone()).child(child.clone());
                element.attributes.clone_from(&wrapper.attributes);
                pieces.push(Piece {
                    element,
                    wrapper: Some(index),
                });
            }
        }
    }
}

/// A reader shares its profile, and a writer only borrows one. Copying it for each record would
/// be most of an export's work, so the last few copies are kept.
fn shared(profile: &Profile) -> Arc<Profile> {
    thread_local! {
        static COPIES: RefCell<Vec<Arc<Profile>>> = const { RefCell::new(Vec::new()) };
    }
    COPIES.with_borrow_mut(|copies| {
        if let Some(copy) = copies.iter().find(|copy| copy.source == profile.source) {
            return Arc::clone(copy);
        }
        let copy = Arc::new(profile.clone());
        copies.truncate(MOST_KEPT_PROFILES - 1);
        copies.insert(0, Arc::clone(&copy));
        copy
    })
}
