//! Finding records in an XML file of any of the schemes, bare or in an OAI-PMH response.

use catchword_rules::text::counted;
use catchword_rules::{ark, meta};

use super::Element;
use super::stream::Stream;
use crate::encoding::Text;
use crate::reader::{Halt, Sink};
use crate::{Format, Incoming, Item, dc, marc, mods, oai, untl};

const RECORD_NAMES: [&str; 6] = ["record", "metadata", "mods", "dc", "qualifieddc", "dublin_core"];

pub(crate) fn read_records(text: &Text, name: &str, sink: &mut Sink) -> Result<(), Halt> {
    let mut stream = Stream::new(text.reader()?);
    let mut file =
        XmlFile { name, encoding: text.encoding(), base_url: String::new(), count: 0, deleted: 0 };
    let outcome = file.read(&mut stream, sink);
    if file.deleted > 0 {
        sink.notice(
            name,
            format!("{} marked as deleted, and skipped.", counted(file.deleted, "record")),
        )?;
    }
    let root = stream.root.unwrap_or_default();
    let may_be_empty =
        matches!(root.as_str(), "OAI-PMH" | "records" | "modsCollection" | "collection");
    match outcome {
        Err(Halt::Broken(line, cause)) if file.count > 0 => Err(Halt::Broken(
            line,
            format!(
                "{cause} The {} before this point could be read.",
                counted(file.count, "whole record")
            ),
        )),
        Err(Halt::Broken(..)) | Ok(()) if root.eq_ignore_ascii_case("html") => {
            Err(Halt::Foreign("This is a web page, not metadata.".to_owned()))
        }
        Ok(()) if file.count == 0 && !may_be_empty => {
            Err(Halt::Foreign(format!("This XML has no records in it: its root is <{root}>.")))
        }
        outcome => outcome,
    }
}

struct XmlFile<'a> {
    name: &'a str,
    encoding: &'static str,
    /// Whose OAI-PMH response this is, if it says.
    base_url: String,
    count: u64,
    deleted: u64,
}

impl XmlFile<'_> {
    fn read(
        &mut self,
        stream: &mut Stream<impl std::io::BufRead>,
        sink: &mut Sink,
    ) -> Result<(), Halt> {
        let is_wanted = |name: &str| {
            RECORD_NAMES.contains(&name) || matches!(name, "request" | "resumptionToken" | "error")
        };
        while let Some(element) = stream.next(is_wanted)? {
            match (element.local_name(), element.attribute("code")) {
                ("request", _) if element.children.is_empty() => self.base_url = element.text,
                ("resumptionToken", _) if element.text.trim().is_empty() => {}
                ("resumptionToken", _) => {
                    sink.send(Item::Resumption(element.text.trim().to_owned()))?
                }
                ("error", Some("noRecordsMatch")) => {
                    sink.notice(self.name, "The provider has no matching records.")?
                }
                ("error", Some(code)) => {
                    return Err(Halt::broken(format!(
                        "The provider answered {code}: {}",
                        element.text.trim()
                    )));
                }
                _ => self.visit(element, None, sink)?,
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        mut element: Element,
        header_id: Option<&str>,
        sink: &mut Sink,
    ) -> Result<(), Halt> {
        if let Some(format) = format_of(&element) {
            return self.record(element, format, header_id, sink);
        }
        let header = element.find("header").filter(|_| element.local_name() == "record");
        if header.is_some_and(|header| header.attribute("status") == Some("deleted")) {
            self.deleted += 1;
            return Ok(());
        }
        let own_id = header.and_then(|header| header.texts("identifier").next()).map(str::to_owned);
        let (is_envelope, before) = (header.is_some(), self.count);
        for child in std::mem::take(&mut element.children) {
            if !(is_envelope && matches!(child.local_name(), "header" | "about")) {
                self.visit(child, own_id.as_deref().or(header_id), sink)?;
            }
        }
        if is_envelope && self.count == before {
            self.count += 1;
            sink.reject(
                self.place(element.line),
                "Its metadata is missing, or is not UNTL, Dublin Core, MODS or MARC.",
            )?;
        }
        Ok(())
    }

    fn place(&self, line: u64) -> String {
        format!("{}, record {} (line {line})", self.name, self.count)
    }

    fn record(
        &mut self,
        element: Element,
        format: Format,
        header_id: Option<&str>,
        sink: &mut Sink,
    ) -> Result<(), Halt> {
        if self.count == 0 {
            sink.opened(self.name, format, self.encoding)?;
        }
        self.count += 1;
        let (place, options) = (self.place(element.line), sink.options);
        let whole = |fields| Ok(Incoming::new(place.clone(), &options.profile, fields));
        let record = match format {
            Format::Untl => untl::read(element, place.clone(), options),
            Format::Mods => whole(mods::read(&element, options)),
            Format::Marcxml => marc::Record::from_xml(&element)
                .and_then(|marc| marc::to_incoming(&marc, place.clone(), options)),
            _ => whole(dc::read(&element, options)),
        };
        let mut record = match record {
            Ok(record) => record,
            Err(cause) => return sink.reject(place, cause),
        };
        if format != Format::Untl {
            record.adopt_ark();
        }
        if let Some(id) = header_id {
            match ark::find(&id.replace("info:ark/", "ark:/")).next() {
                Some((_, ark)) if !record.fields.is_empty() => {
                    meta::set_if_absent(&mut record.fields, meta::ARK, &ark)
                }
                _ if record.ark().is_some() => {}
                _ => {
                    record.keep_identifier(id);
                    record.source_id = Some(oai::source_id(id, &self.base_url));
                }
            }
        }
        sink.record(record)
    }
}

/// The scheme of an element that is itself a record, as opposed to a wrapper around one.
fn format_of(element: &Element) -> Option<Format> {
    let has = |test: &dyn Fn(&Element) -> bool| element.children.iter().any(test);
    let wraps = has(&|child| {
        child.local_name() == "header"
            || (RECORD_NAMES.contains(&child.local_name()) && child.text.is_empty())
    });
    let is_dc = has(&|child| child.name.starts_with("dc:") || child.name.starts_with("dcterms:"));
    match element.local_name() {
        "mods" => Some(Format::Mods),
        "dc" | "qualifieddc" | "dublin_core" => Some(Format::Dc),
        "record"
            if has(&|child| {
                matches!(child.local_name(), "leader" | "controlfield" | "datafield")
            }) =>
        {
            Some(Format::Marcxml)
        }
        "record" | "metadata" if wraps => None,
        "record" | "metadata" if is_dc => Some(Format::Dc),
        "metadata"
            if element.children.is_empty()
                || has(&|child| child.children.is_empty() || untl::has_parts(child)) =>
        {
            Some(Format::Untl)
        }
        _ => None,
    }
}
