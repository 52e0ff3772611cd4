//! Cutting chosen elements out of an XML stream, in bounded memory.

use std::io::{self, BufRead, Read};

use catchword_rules::limits;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::Element;
use crate::reader::Halt;

const MOST_DEPTH: usize = 64;
/// A record within its limits takes less than this, even with markup and escapes.
const MOST_BYTES: usize = 7 * limits::RECORD_BYTES;
/// No metadata format has a tenth as many on one element.
const MOST_ATTRIBUTES: usize = 200;

/// Counts lines, and refuses to supply more than one record's worth of bytes.
struct Metered<R> {
    inner: R,
    line: u64,
    spent: usize,
}

impl<R: BufRead> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for Metered<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.spent > MOST_BYTES {
            return Err(io::Error::other(limits::Exceeded::Bytes));
        }
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        if let Some(taken) = self.inner.fill_buf().ok().and_then(|buffered| buffered.get(..count)) {
            self.line += taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        }
        self.spent += count;
        self.inner.consume(count);
    }
}

pub(super) struct Stream<R> {
    reader: quick_xml::Reader<Metered<R>>,
    buffer: Vec<u8>,
    depth: usize,
    /// The name of the document's outermost element.
    pub root: Option<String>,
}

impl<R: BufRead> Stream<R> {
    pub fn new(inner: R) -> Self {
        let mut reader = quick_xml::Reader::from_reader(Metered { inner, line: 1, spent: 0 });
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0, root: None }
    }

    /// The next whole element whose local name is wanted. Others are looked into.
    pub fn next(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<Option<Element>, Halt> {
        self.next_element(is_wanted)
            .map_err(|cause| Halt::Broken(Some(self.reader.get_ref().line), cause))
    }

    fn next_element(
        &mut self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Option<Element>, String> {
        const CUT_SHORT: &str = "The XML is cut short: the file ends inside an element.";
        let mut open: Vec<Element> = Vec::new();
        let mut pieces = 0;
        loop {
            if open.is_empty() {
                self.reader.get_mut().spent = 0;
            }
            if pieces > limits::RECORD_PIECES {
                return Err(limits::Exceeded::Entries.to_string());
            }
            self.buffer.clear();
            let event =
                self.reader.read_event_into(&mut self.buffer).map_err(|error| match error {
                    quick_xml::Error::Io(cause) => cause.to_string(),
                    quick_xml::Error::Syntax(cause)
                        if format!("{cause:?}").starts_with("Unclosed") =>
                    {
                        CUT_SHORT.to_owned()
                    }
                    quick_xml::Error::IllFormed(
                        quick_xml::errors::IllFormedError::UnclosedReference,
                    ) => "The XML has a bare “&”. Write it as “&amp;”.".to_owned(),
                    quick_xml::Error::IllFormed(cause) => {
                        format!("The XML is not well formed: {cause}.")
                    }
                    other => format!("The XML is not well formed: {other}."),
                })?;
            match (event, open.last_mut()) {
                (Event::Start(start), parent) => {
                    self.depth += 1;
                    self.root.get_or_insert_with(|| start.local_name().as_ref().to_owned());
                    if self.depth > MOST_DEPTH {
                        return Err(format!(
                            "The XML is nested deeper than the limit of {MOST_DEPTH} levels."
                        ));
                    } else if parent.is_some() || is_wanted(start.local_name().as_ref()) {
                        let element = element(&start)?;
                        pieces += 1 + element.attributes.len();
                        open.push(Element { line: self.reader.get_ref().line, ..element });
                    }
                }
                (Event::End(_), _) => {
                    self.depth = self.depth.saturating_sub(1);
                    match (open.pop(), open.last_mut()) {
                        // In "a <i>b</i> c" the inner text is part of the outer.
                        (Some(done), Some(parent))
                            if !parent.text.is_empty() && done.children.is_empty() =>
                        {
                            parent.text.push_str(&done.text)
                        }
                        (Some(done), Some(parent)) => parent.children.push(done),
                        (Some(done), None) => return Ok(Some(done)),
                        (None, _) => {}
                    }
                }
                (Event::Text(text), Some(parent))
                    if !(parent.text.is_empty() && text.trim_ascii().is_empty()) =>
                {
                    add_text(parent, &text.xml10_content());
                }
                (Event::CData(text), Some(parent)) => add_text(parent, &text.xml10_content()),
                (Event::GeneralRef(reference), Some(parent)) => {
                    add_text(parent, resolve(&reference)?.encode_utf8(&mut [0; 4]))
                }
                (Event::PI(instruction), Some(parent)) if instruction.target() == "catchword" => {
                    pieces += 1;
                    parent.instructions.push(instruction.content().trim().to_owned());
                }
                (Event::DocType(declared), _) if declared.contains("<!ENTITY") => {
                    return Err(
                        "The XML declares entities, which Catchword does not expand. Write their \
                         text out."
                            .to_owned(),
                    );
                }
                (Event::Eof, _) if self.depth > 0 => return Err(CUT_SHORT.to_owned()),
                (Event::Eof, _) => return Ok(None),
                _ => {}
            }
        }
    }
}

/// Adds text to an element. Inline markup that came before it, as in `<i>Title</i> rest`, joins it.
fn add_text(parent: &mut Element, text: &str) {
    let is_inline = |child: &Element| {
        matches!(
            child.local_name(),
            "i" | "b" | "em" | "strong" | "sub" | "sup" | "span" | "a" | "u"
        )
    };
    if parent.text.is_empty() && parent.children.iter().all(is_inline) {
        parent.text = parent.children.drain(..).map(|child| child.text).collect();
    }
    parent.text.push_str(text);
}

fn element(start: &BytesStart) -> Result<Element, String> {
    let mut element = Element::new(start.name().as_ref().to_owned());
    for attribute in start.attributes() {
        let malformed = |cause: &dyn std::fmt::Display| {
            format!("The XML has a malformed attribute in <{}>: {cause}.", start.name().as_ref())
        };
        if element.attributes.len() == MOST_ATTRIBUTES {
            return Err(malformed(&format_args!("it is past the limit of {MOST_ATTRIBUTES}")));
        }
        let attribute = attribute.map_err(|error| malformed(&error))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| malformed(&error))?;
        element.attributes.push((attribute.key.as_ref().to_owned().into(), value.into_owned()));
    }
    Ok(element)
}

fn resolve(reference: &BytesRef) -> Result<char, String> {
    let named = || quick_xml::escape::resolve_xml_entity(reference)?.chars().next();
    reference.resolve_char_ref().ok().flatten().or_else(named).ok_or_else(|| {
        let name = catchword_rules::text::excerpt(reference, 20);
        format!(
            "“&{name};” is not an XML entity. Type the character itself, or write a bare & as \
             “&amp;”."
        )
    })
}
