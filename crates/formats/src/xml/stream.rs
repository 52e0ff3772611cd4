//! Cutting chosen elements out of an XML stream, in bounded memory.

use std::io::{self, BufRead, Read};

use catchword_rules::limits;
use quick_xml::errors::IllFormedError;
use quick_xml::events::Event;

use super::element::Element;
use super::tree::TreeBuilder;
use crate::read_error::ReadError;

/// A record within its limits takes less than this, even with markup and escapes.
const MOST_BYTES: usize = 7 * limits::RECORD_BYTES;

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
        Self {
            reader,
            buffer: Vec::new(),
            tree: TreeBuilder::new(is_wanted),
        }
    }

    /// Within an element named `within`, leaves out whatever `is_skipped` chooses, given a parent
    /// and a child's local name. What is left out is not among the pieces that are limited.
    pub(crate) fn skipping(
        mut self,
        within: &'static str,
        is_skipped: fn(&Element, &str) -> bool,
    ) -> Self {
        self.tree.skips_within = within;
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

    /// As [`Self::next_element`], with an error that does not say its line.
    pub(crate) fn read_to_next_element(&mut self) -> Result<Option<Element>, String> {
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
