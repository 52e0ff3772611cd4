//! Writing an XML file that has an element for each record.

use std::io::{self, Write};

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;

use super::element::{DECLARATION, Element};
use crate::outgoing::Outgoing;
use crate::summary::ExportSummary;
use crate::writer::{Output, RecordWriter};

/// All that differs among such formats.
pub(crate) struct XmlLayout {
    /// Makes a record's element, and adds what that could not carry to the last argument.
    pub record: fn(&Outgoing, &Vocabularies, &mut LeftOut) -> Element,
    /// Makes the empty root that the records go in.
    pub collection: fn() -> Element,
    /// Whether a file of one record has that record as its root.
    pub lone_record_is_root: bool,
}

pub(crate) struct XmlWriter<'a> {
    out: Output<'a>,
    layout: XmlLayout,
    /// Held back until a second one comes, because one alone may be the root.
    first_record: Option<Element>,
}

impl<'a> XmlWriter<'a> {
    pub(crate) fn new(out: Output<'a>, layout: XmlLayout) -> Self {
        Self {
            out,
            layout,
            first_record: None,
        }
    }

    fn open_collection(&mut self) -> io::Result<()> {
        write_opening(&mut self.out, &(self.layout.collection)())?;
        if let Some(first) = self.first_record.take() {
            write_child(&mut self.out, &first)?;
        }
        Ok(())
    }
}

impl RecordWriter for XmlWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let element = (self.layout.record)(record, vocabularies, &mut summary.left_out);
        if summary.records == 1 {
            self.first_record = Some(element);
            return Ok(());
        }
        if summary.records == 2 {
            self.open_collection()?;
        }
        write_child(&mut self.out, &element)
    }

    fn finish(mut self: Box<Self>, summary: &mut ExportSummary) -> io::Result<()> {
        if let Some(only) = &self.first_record
            && self.layout.lone_record_is_root
        {
            self.out.write_all(only.to_document().as_bytes())?;
        } else {
            if summary.records < 2 {
                self.open_collection()?;
            }
            writeln!(self.out, "</{}>", (self.layout.collection)().name)?;
        }
        self.out.flush()
    }
}

/// Writes the XML declaration and the root's start tag.
pub(crate) fn write_opening(out: &mut dyn Write, root: &Element) -> io::Result<()> {
    let mut text = DECLARATION.to_owned();
    root.write_start(&mut text, 0);
    writeln!(out, "{text}")
}

/// Writes an element as a child of the root.
pub(crate) fn write_child(out: &mut dyn Write, element: &Element) -> io::Result<()> {
    let mut text = String::with_capacity(4096);
    element.write(&mut text, 1);
    out.write_all(text.as_bytes())
}
