//! Cutting chosen elements out of an XML stream, in bounded memory.

use std::fmt::Display;
use std::io::{self, BufRead, Read};

use catchword_rules::limits;
use catchword_rules::text::excerpt;
use quick_xml::XmlVersion;
use quick_xml::errors::IllFormedError;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::element::Element;
use super::prefixes::Prefixes;
use crate::read_error::ReadError;

const MOST_DEPTH: usize = 64;
/// A record within its limits takes less than this, even with markup and escapes.
const MOST_BYTES: usize = 7 * limits::RECORD_BYTES;
/// No metadata format has a tenth as many on one element.
const MOST_ATTRIBUTES: usize = 200;

/// Files that have Dublin Core among much else, so that not just anything around it is a record.
const MIXED_ROOTS: [&str; 6] = ["RDF", "rss", "feed", "svg", "xmpmeta", "html"];

const CUT_SHORT: &str = "The XML is cut short: the file ends inside an element.";
const DECLARES_ENTITIES: &str =
    "The XML declares entities, which Catchword does not expand. Write their text out.";

/// Yields each whole element whose local name is wanted. Others are looked into.
pub(crate) struct ElementStream<R> {
    reader: quick_xml::Reader<MeteredReader<R>>,
    buffer: Vec<u8>,
    tree: TreeBuilder,
}

impl<R: BufRead> ElementStream<R> {
    pub(crate) fn new(inner: R, is_wanted: fn(&str) -> bool) -> Self {
        let mut reader = quick_xml::Reader::from_reader(MeteredReader {
            inner,
            line: 1,
            bytes: 0,
        });
        reader.config_mut().expand_empty_elements = true;
        let tree = TreeBuilder {
            is_wanted,
            depth: 0,
            root_name: None,
            open: Vec::new(),
            pieces: 0,
            is_skipped: |_, _| false,
            skipped_depth: None,
            prefixes: Prefixes::default(),
            is_first_child: false,
        };
        Self {
            reader,
            buffer: Vec::new(),
            tree,
        }
    }

    /// Leaves out of a wanted element whatever `is_skipped` chooses, given the unfinished elements
    /// and a local name. What is left out is not among the pieces that are limited.
    pub(crate) fn skipping(mut self, is_skipped: fn(&[Element], &str) -> bool) -> Self {
        self.tree.is_skipped = is_skipped;
        self
    }

    /// None at the end of the file. After an error, the stream cannot go on.
    pub(crate) fn next_element(&mut self) -> Result<Option<Element>, ReadError> {
        self.read_to_next_element()
            .map_err(|cause| ReadError::Unreadable {
                line: Some(self.reader.get_ref().line),
                cause,
            })
    }

    /// The local name of the document's outermost element. Empty until that has been read.
    pub(crate) fn root_name(&self) -> &str {
        self.tree.root_name.as_deref().unwrap_or_default()
    }

    fn read_to_next_element(&mut self) -> Result<Option<Element>, String> {
        loop {
            if self.tree.open.is_empty() {
                self.reader.get_mut().bytes = 0;
                self.tree.pieces = 0;
            }
            if self.tree.pieces > limits::RECORD_PIECES {
                return Err(limits::LimitExceeded::Entries.to_string());
            }
            self.buffer.clear();
            match self
                .reader
                .read_event_into(&mut self.buffer)
                .map_err(describe_error)?
            {
                Event::Start(tag) => self.tree.start(&tag, self.reader.get_ref().line)?,
                Event::End(_) => {
                    if let Some(element) = self.tree.end() {
                        return Ok(Some(element));
                    }
                }
                Event::DocType(declared) if declared.contains("<!ENTITY") => {
                    return Err(DECLARES_ENTITIES.to_owned());
                }
                Event::Eof if self.tree.depth > 0 => return Err(CUT_SHORT.to_owned()),
                Event::Eof => return Ok(None),
                content => self.tree.add_content(content)?,
            }
        }
    }
}

fn describe_error(error: quick_xml::Error) -> String {
    use quick_xml::Error::{IllFormed, Io, Syntax};

    match error {
        Io(cause) => cause.to_string(),
        Syntax(cause) if format!("{cause:?}").starts_with("Unclosed") => CUT_SHORT.to_owned(),
        IllFormed(IllFormedError::UnclosedReference) => {
            "The XML has a bare “&”. Write it as “&amp;”.".to_owned()
        }
        IllFormed(cause) => format!("The XML is not well formed: {cause}."),
        other => format!("The XML is not well formed: {other}."),
    }
}

/// Puts the parser's events together into the wanted elements.
struct TreeBuilder {
    is_wanted: fn(&str) -> bool,
    /// In the whole document, counting elements that are not wanted.
    depth: usize,
    root_name: Option<String>,
    /// The wanted element that is being read, then each unfinished element within it.
    open: Vec<Element>,
    /// How many elements, attributes and instructions the wanted element has so far.
    pieces: usize,
    is_skipped: fn(&[Element], &str) -> bool,
    /// The depth of the element that is being skipped.
    skipped_depth: Option<usize>,
    prefixes: Prefixes,
    /// Whether the next element to start is its parent's first.
    is_first_child: bool,
}

impl TreeBuilder {
    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<(), String> {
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
        if (self.is_skipped)(&self.open, tag.local_name().as_ref()) {
            self.skipped_depth = Some(self.depth);
            return Ok(());
        }
        let mut element = element_of(tag, line)?;
        for (name, value) in &element.attributes {
            self.prefixes.declare(self.depth, name, value);
        }
        if let Some(name) = self.prefixes.respell(&element.name) {
            element.name = name.into();
        }
        if is_first_child {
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
    fn end(&mut self) -> Option<Element> {
        let depth = self.depth;
        self.depth = depth.saturating_sub(1);
        self.is_first_child = false;
        self.prefixes.leave(depth);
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

    fn add_content(&mut self, event: Event) -> Result<(), String> {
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

/// Counts lines, and refuses to supply more than one record's worth of bytes.
struct MeteredReader<R> {
    inner: R,
    line: u64,
    /// Since the wanted element that is being read began.
    bytes: usize,
}

impl<R: BufRead> Read for MeteredReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for MeteredReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.bytes > MOST_BYTES {
            return Err(io::Error::other(limits::LimitExceeded::Bytes));
        }
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        if let Ok(buffered) = self.inner.fill_buf()
            && let Some(taken) = buffered.get(..count)
        {
            self.line += taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        }
        self.bytes += count;
        self.inner.consume(count);
    }
}
