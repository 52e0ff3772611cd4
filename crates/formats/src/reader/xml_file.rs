//! Finding records in an XML file of any of the schemes, bare or in an OAI-PMH response.

use std::io::BufRead;

use catchword_rules::text::counted;

use super::foreign;
use super::oai_header::OaiHeader;
use super::xml_record::{RECORD_NAMES, RecordKind};
use crate::encoding::TextFile;
use crate::incoming::ReadEvent;
use crate::read_error::ReadError;
use crate::record_builder::RecordBuilder;
use crate::sink::Sink;
use crate::xml::{Element, ElementStream};
use crate::{mets, oai};

/// A file with one of these roots is ours to read even when it has no records.
const COLLECTION_NAMES: [&str; 5] = [
    "itemContainer",
    "OAI-PMH",
    "records",
    "modsCollection",
    "collection",
];

pub(super) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let mut stream = ElementStream::new(text.reader()?, is_wanted).skipping("mets", mets::is_bulk);
    let mut file = XmlFile {
        name,
        encoding: text.encoding(),
        base_url: String::new(),
        is_announced: false,
        records: 0,
        deleted: 0,
    };
    let outcome = file.read_all(&mut stream, sink);
    if file.deleted > 0 {
        let count = counted(file.deleted, "record");
        sink.notice(name, &format!("{count} marked as deleted, and skipped."))?;
    }
    explain(outcome, stream.root_name(), file.records)
}

fn is_wanted(local_name: &str) -> bool {
    RECORD_NAMES.contains(&local_name)
        || matches!(local_name, "request" | "resumptionToken" | "error")
}

/// Adds to how reading ended what only the whole file can tell.
fn explain(outcome: Result<(), ReadError>, root: &str, records: u64) -> Result<(), ReadError> {
    if records == 0
        && !matches!(outcome, Err(ReadError::Stopped))
        && let Some(what) = foreign::describe_root(root)
    {
        return Err(ReadError::NotRecords(what));
    }
    match outcome {
        Err(ReadError::Unreadable { line, cause }) if records > 0 => {
            let count = counted(records, "whole record");
            let cause = format!("{cause} The {count} before this point could be read.");
            Err(ReadError::Unreadable { line, cause })
        }
        Err(ReadError::Unreadable { .. }) | Ok(()) if root.eq_ignore_ascii_case("html") => {
            Err(ReadError::not_records("This is a web page, not metadata."))
        }
        Ok(()) if records == 0 && !COLLECTION_NAMES.contains(&root) => {
            let what = format!("This XML has no records in it: its root is <{root}>.");
            Err(ReadError::NotRecords(what))
        }
        outcome => outcome,
    }
}

struct XmlFile<'a> {
    name: &'a str,
    encoding: &'static str,
    /// Whose OAI-PMH response this is, if it says.
    base_url: String,
    /// Whether the caller has been told the format, which only a record in a known scheme shows.
    is_announced: bool,
    /// How many were found so far, read or rejected.
    records: u64,
    deleted: u64,
}

impl XmlFile<'_> {
    fn read_all(
        &mut self,
        stream: &mut ElementStream<impl BufRead>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        while let Some(element) = stream.next_element()? {
            let text = element.text.trim();
            match (element.local_name(), element.attribute("code")) {
                ("request", _) if element.children.is_empty() => self.base_url = element.text,
                ("resumptionToken", _) if text.is_empty() => {}
                ("resumptionToken", _) => sink.send(ReadEvent::Resumption(text.to_owned()))?,
                ("error", Some("noRecordsMatch")) => {
                    sink.notice(self.name, "The provider has no matching records.")?;
                }
                ("error", Some(code)) => {
                    let cause = format!("The provider answered {code}: {text}");
                    return Err(ReadError::unreadable(cause));
                }
                _ => self.find_records(element, None, sink)?,
            }
        }
        Ok(())
    }

    /// Reads the element if it is a record, or else the records in it.
    fn find_records(
        &mut self,
        element: Element,
        header: Option<&OaiHeader>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        if let Some(kind) = RecordKind::of(&element) {
            return self.read_record(element, kind, header, sink);
        }
        if element.local_name() == "record"
            && let Some(header) = element.find("header")
        {
            if header.attribute("status") == Some("deleted") {
                self.deleted += 1;
                return Ok(());
            }
            let header = OaiHeader::of(header);
            return self.read_envelope(element, &header, sink);
        }
        for child in element.children {
            self.find_records(child, header, sink)?;
        }
        Ok(())
    }

    /// Reads the metadata in OAI-PMH's `<record>`, which is rejected if it has none that we know.
    fn read_envelope(
        &mut self,
        envelope: Element,
        header: &OaiHeader,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        let records_before = self.records;
        let mut foreign = None;
        for child in envelope.children {
            match child.local_name() {
                "header" => {}
                oai::DAMAGE => {
                    self.records += 1;
                    return sink.reject(self.place(envelope.line), child.text);
                }
                "about" => sink.remarks.pass_over("about"),
                // The envelope's own `<metadata>`, and not a UNTL record.
                _ if child.children.is_empty() => {}
                _ => {
                    foreign = foreign::describe_root(child.children[0].local_name());
                    self.find_records(child, Some(header), sink)?;
                }
            }
        }
        if self.records == records_before {
            self.records += 1;
            let mut cause =
                "Its metadata is missing, or is not UNTL, Dublin Core, MODS or MARC.".to_owned();
            if let Some(what) = foreign {
                cause = format!("{cause} {what}");
            }
            sink.reject(self.place(envelope.line), cause)?;
        }
        Ok(())
    }

    fn read_record(
        &mut self,
        element: Element,
        kind: RecordKind,
        header: Option<&OaiHeader>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        if !self.is_announced {
            self.is_announced = true;
            sink.opened(self.name, kind.format(), self.encoding)?;
            if let Some(name) = kind.name() {
                sink.name_format(self.name, name, kind.format())?;
            }
        }
        self.records += 1;
        let line = element.line;
        let mut builder = RecordBuilder::new(sink.options, &mut sink.remarks);
        let records = match kind.read(element, self.place(line), &mut builder) {
            Ok(records) => records,
            Err(cause) => return sink.reject(self.place(line), cause),
        };
        for (index, mut record) in records.into_iter().enumerate() {
            if let Some(header) = header {
                // The rest are the pages of the first.
                if index == 0 {
                    header.identify(&mut record, &self.base_url);
                }
                header.fill_sets(&mut record, &mut sink.remarks);
            }
            sink.record(record)?;
        }
        Ok(())
    }

    fn place(&self, line: u64) -> String {
        format!("{}, record {} (line {line})", self.name, self.records)
    }
}
