//! Finding records in an XML file of any of the schemes, bare or in an OAI-PMH response.

use std::io::BufRead;

use catchword_rules::text::counted;
use catchword_rules::{ark, meta};

use super::xml_record::{self, RECORD_NAMES};
use crate::encoding::TextFile;
use crate::format::Format;
use crate::incoming::{Incoming, ReadEvent};
use crate::oai;
use crate::read_error::ReadError;
use crate::sink::Sink;
use crate::xml::{Element, ElementStream};

/// A file with one of these roots is ours to read even when it has no records.
const COLLECTION_NAMES: [&str; 4] = ["OAI-PMH", "records", "modsCollection", "collection"];

pub(super) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let mut stream = ElementStream::new(text.reader()?, is_wanted);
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
        oai_identifier: Option<&str>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        if let Some(format) = xml_record::format_of(&element) {
            return self.read_record(element, format, oai_identifier, sink);
        }
        if element.local_name() == "record"
            && let Some(header) = element.find("header")
        {
            if header.attribute("status") == Some("deleted") {
                self.deleted += 1;
                return Ok(());
            }
            let own_identifier = header.texts("identifier").next().map(str::to_owned);
            return self.read_envelope(element, own_identifier.as_deref().or(oai_identifier), sink);
        }
        for child in element.children {
            self.find_records(child, oai_identifier, sink)?;
        }
        Ok(())
    }

    /// Reads the metadata in OAI-PMH's `<record>`, which is rejected if it has none that we know.
    fn read_envelope(
        &mut self,
        envelope: Element,
        oai_identifier: Option<&str>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        let records_before = self.records;
        for child in envelope.children {
            if !matches!(child.local_name(), "header" | "about") {
                self.find_records(child, oai_identifier, sink)?;
            }
        }
        if self.records == records_before {
            self.records += 1;
            let cause = "Its metadata is missing, or is not UNTL, Dublin Core, MODS or MARC.";
            sink.reject(self.place(envelope.line), cause)?;
        }
        Ok(())
    }

    fn read_record(
        &mut self,
        element: Element,
        format: Format,
        oai_identifier: Option<&str>,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        if !self.is_announced {
            self.is_announced = true;
            sink.opened(self.name, format, self.encoding)?;
        }
        self.records += 1;
        let line = element.line;
        let mut record = match xml_record::read(element, format, self.place(line), sink.options) {
            Ok(record) => record,
            Err(cause) => return sink.reject(self.place(line), cause),
        };
        if let Some(identifier) = oai_identifier {
            self.identify(&mut record, identifier);
        }
        sink.record(record)
    }

    /// A harvested record is known by its ARK if it has one, and else by its OAI identifier.
    fn identify(&self, record: &mut Incoming, oai_identifier: &str) {
        let as_ark = oai_identifier.replace("info:ark/", "ark:/");
        if let Some((_, ark)) = ark::find(&as_ark).next()
            && !record.fields.is_empty()
        {
            meta::set_if_absent(&mut record.fields, meta::ARK, &ark);
        } else if record.ark().is_none() {
            record.keep_identifier(oai_identifier);
            record.source_id = Some(oai::source_id(oai_identifier, &self.base_url));
        }
    }

    fn place(&self, line: u64) -> String {
        format!("{}, record {} (line {line})", self.name, self.records)
    }
}
