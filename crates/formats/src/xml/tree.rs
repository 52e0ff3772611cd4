//! Building the wanted elements from a parser's events.

use std::fmt::Display;

use catchword_rules::text::excerpt;
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::declarations::Declarations;
use super::element::Element;
use super::prefixes::Prefixes;

const MOST_DEPTH: usize = 64;
/// No metadata format has a tenth as many on one element.
const MOST_ATTRIBUTES: usize = 200;

/// Files that have Dublin Core among much else, so that not just anything around it is a record.
const MIXED_ROOTS: [&str; 6] = ["RDF", "rss", "feed", "svg", "xmpmeta", "html"];

/// Puts the parser's events together into the wanted elements.
pub(super) struct TreeBuilder {
    is_wanted: fn(&str) -> bool,
    /// In the whole document, counting elements that are not wanted.
    pub depth: usize,
    pub root_name: Option<String>,
    /// The wanted element that is being read, then each unfinished element within it.
    pub open: Vec<Element>,
    /// How many elements, attributes and instructions the wanted element has so far.
    pub pieces: usize,
    pub skips_within: &'static str,
    /// The depth of the unfinished element with that name.
    skipping_from: Option<usize>,
    pub is_skipped: fn(&Element, &str) -> bool,
    /// The depth of the element that is being skipped.
    skipped_depth: Option<usize>,
    prefixes: Prefixes,
    declarations: Declarations,
    /// Whether the next element to start is its parent's first.
    is_first_child: bool,
}

impl TreeBuilder {
    pub(super) fn new(is_wanted: fn(&str) -> bool) -> Self {
        Self {
            is_wanted,
            depth: 0,
            root_name: None,
            open: Vec::new(),
            pieces: 0,
            skips_within: "",
            skipping_from: None,
            is_skipped: |_, _| false,
            skipped_depth: None,
            prefixes: Prefixes::default(),
            declarations: Declarations::default(),
            is_first_child: false,
        }
    }

    pub(super) fn start(&mut self, tag: &BytesStart, line: u64) -> Result<(), String> {
        self.depth += 1;
        self.root_name
            .get_or_insert_with(|| tag.local_name().as_ref().to_owned());
        if self.depth > MOST_DEPTH {
            return Err(format!(
                "The XML is nested deeper than the limit of {MOST_DEPTH} levels."
            ));
        }
        let is_first_child = std::mem::replace(&mut self.is_first_child, true);
        if self.skipped_depth.is_some() {
            return Ok(());
        }
        if self.skipping_from.is_some()
            && let Some(parent) = self.open.last()
            && (self.is_skipped)(parent, tag.local_name().as_ref())
        {
            self.skipped_depth = Some(self.depth);
            return Ok(());
        }
        let mut element = element_of(tag, line)?;
        for (name, value) in &element.attributes {
            self.prefixes.declare(self.depth, name, value);
        }
        self.declarations.enter(self.depth, &element);
        // MODS is kept as it came, with whatever other standards' elements it holds.
        if element.local_name() == "mods" {
            self.declarations.hand_down(&mut element);
        }
        if let Some(name) = self.prefixes.respell(&element.name) {
            element.name = name.into();
        }
        if self.skipping_from.is_none() && element.local_name() == self.skips_within {
            self.skipping_from = Some(self.depth);
        }
        if is_first_child && self.open.len() < 2 {
            self.reconsider_parent(&element);
        }
        if !self.open.is_empty() || (self.is_wanted)(element.local_name()) {
            self.pieces += 1 + element.attributes.len();
            self.open.push(element);
        }
        Ok(())
    }

    /// A first child can show that its parent is not what its name suggests.
    fn reconsider_parent(&mut self, child: &Element) {
        let is_dc = child.name.starts_with("dc:") || child.name.starts_with("dcterms:");
        let is_mixed = self
            .root_name
            .as_deref()
            .is_some_and(|root| MIXED_ROOTS.contains(&root));
        match self.open.as_slice() {
            // CONTENTdm puts a whole collection in one `<metadata>`, which must not be held at once.
            [parent] if parent.local_name() == "metadata" && child.local_name() == "record" => {
                self.open.clear();
            }
            // Qualified Dublin Core has no set name for the element around a record.
            [] if is_dc && !is_mixed && !(self.is_wanted)(child.local_name()) => {
                self.open.push(Element {
                    line: child.line,
                    ..Element::new("dc")
                });
            }
            _ => {}
        }
    }

    /// The wanted element, if this was its end.
    pub(super) fn end(&mut self) -> Option<Element> {
        let depth = self.depth;
        self.depth = depth.saturating_sub(1);
        self.is_first_child = false;
        self.prefixes.leave(depth);
        self.declarations.leave(depth);
        self.skipping_from.take_if(|from| *from == depth);
        if let Some(skipped_depth) = self.skipped_depth {
            if skipped_depth == depth {
                self.skipped_depth = None;
            }
            return None;
        }
        let mut finished = self.open.pop()?;
        if is_marked_up_value(&finished, self.is_wanted) {
            add_text(&mut finished, "");
        }
        let Some(parent) = self.open.last_mut() else {
            return Some(finished);
        };
        // In "a <i>b</i> c" the inner text is part of the outer.
        if !parent.text.is_empty() && finished.children.is_empty() {
            parent.text.push_str(&finished.text);
        } else {
            parent.children.push(finished);
        }
        None
    }

    pub(super) fn add_content(&mut self, event: Event) -> Result<(), String> {
        if self.skipped_depth.is_some() {
            return Ok(());
        }
        let Some(parent) = self.open.last_mut() else {
            return Ok(());
        };
        match event {
            Event::Text(text) => {
                // Only a first child is asked about, so that a long run is not gone over again
                // for each space in it.
                let follows_markup =
                    parent.children.len() == 1 && is_marked_up_value(parent, self.is_wanted);
                let is_indentation =
                    parent.text.is_empty() && text.trim_ascii().is_empty() && !follows_markup;
                if !is_indentation {
                    add_text(parent, &text.xml10_content());
                }
            }
            Event::CData(text) => add_text(parent, &text.xml10_content()),
            Event::GeneralRef(reference) => {
                add_text(parent, resolve(&reference)?.encode_utf8(&mut [0; 4]));
            }
            Event::PI(instruction) if instruction.target() == "catchword" => {
                self.pieces += 1;
                parent
                    .instructions
                    .push(instruction.content().trim().to_owned());
            }
            _ => {}
        }
        Ok(())
    }
}

/// Adds text to an element. Inline markup that came before it, as in `<i>Title</i> rest`, joins it.
fn add_text(parent: &mut Element, text: &str) {
    if parent.text.is_empty() && parent.children.iter().all(is_inline_markup) {
        parent.text = parent.children.drain(..).map(|child| child.text).collect();
    }
    parent.text.push_str(text);
}

/// Whether the element so far holds nothing but marked-up text, as `<title><i>Alice</i>` does.
///
/// A wanted element is a record, whose children are fields whatever they are called.
fn is_marked_up_value(element: &Element, is_wanted: fn(&str) -> bool) -> bool {
    !element.children.is_empty()
        && element
            .children
            .iter()
            .all(|child| is_inline_markup(child) && child.children.is_empty())
        && !is_wanted(element.local_name())
}

fn is_inline_markup(element: &Element) -> bool {
    matches!(
        element.local_name(),
        "i" | "b" | "em" | "strong" | "sub" | "sup" | "span" | "a" | "u"
    )
}

fn element_of(tag: &BytesStart, line: u64) -> Result<Element, String> {
    let mut element = Element {
        line,
        ..Element::new(tag.name().as_ref().to_owned())
    };
    for attribute in tag.attributes() {
        if element.attributes.len() == MOST_ATTRIBUTES {
            let cause = format!("it is past the limit of {MOST_ATTRIBUTES}");
            return Err(malformed_attribute(tag, &cause));
        }
        let attribute = attribute.map_err(|error| malformed_attribute(tag, &error))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| malformed_attribute(tag, &error))?;
        element = element.with(attribute.key.as_ref().to_owned(), value);
    }
    Ok(element)
}

fn malformed_attribute(tag: &BytesStart, cause: &dyn Display) -> String {
    format!(
        "The XML has a malformed attribute in <{}>: {cause}.",
        tag.name().as_ref()
    )
}

/// The character of a reference such as `&#233;` or `&amp;`.
fn resolve(reference: &BytesRef) -> Result<char, String> {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return Ok(character);
    }
    if let Some(character) = resolve_xml_entity(reference).and_then(|text| text.chars().next()) {
        return Ok(character);
    }
    let name = excerpt(reference, 20);
    Err(format!(
        "“&{name};” is not an XML entity. Type the character itself, or write a bare & as “&amp;”."
    ))
}
