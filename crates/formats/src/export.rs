//! Writing records in any format, one at a time.

use std::io::{self, BufWriter, Write};

use catchword_rules::Vocabularies;
use catchword_rules::crosswalk::LeftOut;

use crate::archive::{BagWriter, SimpleArchiveWriter};
use crate::format::Format;
use crate::json::JsonWriter;
use crate::marc::Iso2709Writer;
use crate::outgoing::Outgoing;
use crate::premis::PremisWriter;
use crate::sheet::{ContentdmZipWriter, SheetWriter};
use crate::summary::ExportSummary;
use crate::writer::{ExportOptions, RecordWriter};
use crate::xml::{Element, XmlWriter};
use crate::{dc, marc, mods, untl};

/// Writes one file of records, which may be of several profiles.
///
/// ```
/// use catchword_formats::{ExportOptions, Exporter, Format, Outgoing};
/// use catchword_rules::{Fields, Profile, Vocabularies};
///
/// let fields = Fields::from_outline("language = eng");
/// let mut csv = Vec::new();
/// let mut exporter = Exporter::new(Format::Csv, &mut csv, ExportOptions::default())?;
/// exporter.write(&Outgoing::new(Profile::untl(), &fields), Vocabularies::shipped())?;
/// exporter.finish()?;
/// assert_eq!(csv, b"language\neng\n");
/// # std::io::Result::Ok(())
/// ```
pub struct Exporter<'a> {
    writer: Box<dyn RecordWriter + 'a>,
    summary: ExportSummary,
}

impl<'a> Exporter<'a> {
    /// `out` is buffered here. Some formats also keep a temporary file until the end.
    pub fn new(
        format: Format,
        out: impl Write + 'a,
        options: ExportOptions<'a>,
    ) -> io::Result<Self> {
        let writer = writer_for(format, Box::new(out), options)?;
        Ok(Self {
            writer,
            summary: ExportSummary::default(),
        })
    }

    /// What the format cannot carry is no error: it is named in the summary.
    pub fn write(&mut self, record: &Outgoing, vocabularies: &Vocabularies) -> io::Result<()> {
        self.summary.records += 1;
        self.writer.write(record, vocabularies, &mut self.summary)
    }

    /// Without this the output is incomplete, and for a spreadsheet empty.
    pub fn finish(mut self) -> io::Result<ExportSummary> {
        self.writer.finish(&mut self.summary)?;
        Ok(self.summary)
    }
}

fn writer_for<'a>(
    format: Format,
    out: Box<dyn Write + 'a>,
    options: ExportOptions<'a>,
) -> io::Result<Box<dyn RecordWriter + 'a>> {
    let out = BufWriter::with_capacity(1 << 16, out);
    Ok(match format {
        Format::Untl => Box::new(XmlWriter::new(out, untl::LAYOUT)),
        Format::UntlJson => Box::new(JsonWriter::new(out)),
        Format::Csv | Format::Tsv | Format::Xlsx | Format::Dspace | Format::Contentdm => {
            Box::new(SheetWriter::new(out, format, &options)?)
        }
        Format::Dc => Box::new(XmlWriter::new(out, dc::LAYOUT)),
        Format::Mods => Box::new(XmlWriter::new(out, mods::LAYOUT)),
        Format::Marcxml => Box::new(XmlWriter::new(out, marc::XML_LAYOUT)),
        Format::Marc => Box::new(Iso2709Writer::new(out)),
        Format::Premis => Box::new(PremisWriter::new(out)?),
        Format::Saf => Box::new(SimpleArchiveWriter::new(out, options.open_file)),
        Format::ContentdmZip => Box::new(ContentdmZipWriter::new(out, options.open_file)),
        Format::Bagit => Box::new(BagWriter::new(out, options.open_file)?),
    })
}

/// One record as an element of an XML format, in the namespace that OAI-PMH wants it in.
///
/// None for any format but UNTL, Dublin Core, MODS and MARCXML.
pub fn to_xml(format: Format, record: &Outgoing, vocabularies: &Vocabularies) -> Option<Element> {
    let to_element = match format {
        Format::Untl => untl::to_namespaced_element,
        Format::Dc => dc::LAYOUT.record,
        Format::Mods => mods::LAYOUT.record,
        Format::Marcxml => marc::XML_LAYOUT.record,
        _ => return None,
    };
    Some(to_element(record, vocabularies, &mut LeftOut::new()))
}
