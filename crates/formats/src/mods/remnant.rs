//! What can still go back of an edited piece: the elements that are kept as unknown fields, which
//! no mapping would send.

use std::collections::HashSet;

use catchword_rules::Fields;
use catchword_rules::text::excerpt;

use super::conform::has_text;
use crate::piecewise::Edits;
use crate::record_builder::LONGEST_FIELD_NAME;
use crate::xml::Element;

/// Elements whose children make one value together, and say nothing apart.
const JOINED: [&str; 4] = ["name", "subject", "titleInfo", "language"];

pub(super) struct Remnants<'a> {
    edits: &'a Edits,
    /// The entries that a remnant says, by field and index.
    taken: HashSet<(String, usize)>,
}

impl<'a> Remnants<'a> {
    pub(super) fn new(edits: &'a Edits) -> Self {
        Self {
            edits,
            taken: HashSet::new(),
        }
    }

    /// None if nothing of the piece is left.
    pub(super) fn of(&mut self, piece: usize, element: &Element) -> Option<Element> {
        if element.children.is_empty() || JOINED.contains(&element.local_name()) {
            return None;
        }
        let mut remnant = element.clone();
        let name = format!("mods:{}", element.local_name());
        self.prune(piece, &mut remnant, &name, &texts_below(element));
        has_text(&remnant).then_some(remnant)
    }

    /// The entries that are still to go out.
    pub(super) fn rest(self) -> Fields {
        let mut rest = Fields::default();
        for (name, entries) in self.edits.rest.iter() {
            for (index, entry) in entries.iter().enumerate() {
                if !self.taken.contains(&(name.to_owned(), index)) {
                    rest.push(name, entry.clone());
                }
            }
        }
        rest
    }

    fn prune(&mut self, piece: usize, parent: &mut Element, path: &str, old_texts: &HashSet<&str>) {
        parent.children.retain_mut(|child| {
            if !has_text(child) {
                return true;
            }
            let path = format!("{path}/{}", child.local_name());
            self.prune(piece, child, &path, old_texts);
            if child.trimmed_text().is_some() {
                let field = excerpt(&path, LONGEST_FIELD_NAME);
                child.text = self
                    .take_text(piece, &field, child, old_texts)
                    .unwrap_or_default();
            }
            has_text(child)
        });
    }

    /// The element's own text if the record still has it, or else the one that replaced it.
    fn take_text(
        &mut self,
        piece: usize,
        field: &str,
        element: &Element,
        old_texts: &HashSet<&str>,
    ) -> Option<String> {
        let entries = self.edits.rest.get(field);
        let mut free: Vec<usize> = (0..entries.len()).collect();
        free.retain(|&index| {
            self.edits.piece_replaced_by(field, index) == Some(piece)
                && !self.taken.contains(&(field.to_owned(), index))
        });
        let same = free
            .iter()
            .find(|&&index| entries[index].text() == element.text.trim());
        // A date's attributes are written into its entry, and would not fit that text.
        let is_plain = ["point", "qualifier", "encoding"]
            .iter()
            .all(|name| element.attribute(name).is_none());
        let edited = free
            .iter()
            .find(|&&index| is_plain && !old_texts.contains(entries[index].text()));
        let &index = same.or(edited)?;
        self.taken.insert((field.to_owned(), index));
        Some(entries[index].text().to_owned())
    }
}

fn texts_below(element: &Element) -> HashSet<&str> {
    let mut texts = HashSet::from_iter(element.trimmed_text());
    for child in &element.children {
        texts.extend(texts_below(child));
    }
    texts
}
