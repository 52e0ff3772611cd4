//! Writing records in any format, one at a time.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};

use catchword_rules::crosswalk::{Crosswalk, LeftOut, Statement};
use catchword_rules::profile::Scheme;
use catchword_rules::text::{counted, listed};
use catchword_rules::{Entry, Fields, Profile, Vocabularies, meta};

use crate::archive::{self, Archive};
use crate::sheet::{self, Table};
use crate::xml::{DECLARATION, Element, SCHEMA_INSTANCE};
use crate::{Format, dc, json, marc, mods, premis, untl};

#[derive(Clone, Copy)]
pub struct Outgoing<'a> {
    pub profile: &'a Profile,
    pub fields: &'a Fields,
    pub id: Option<&'a str>,
    pub revision: Option<i32>,
    /// The record's id in the system that it was imported from.
    pub source_id: Option<&'a str>,
    pub files: &'a [FileFacts],
}

impl<'a> Outgoing<'a> {
    pub fn new(profile: &'a Profile, fields: &'a Fields) -> Self {
        Self { profile, fields, id: None, revision: None, source_id: None, files: &[] }
    }

    /// What a scheme has a place for, and the record's ARK unless that is among it.
    pub(crate) fn statements(
        &self,
        scheme: Scheme,
        vocabularies: &'a Vocabularies,
        left_out: &mut LeftOut,
    ) -> (Vec<Statement<'a>>, Option<&'a str>) {
        let statements = Crosswalk { profile: self.profile, vocabularies, scheme }
            .outgoing(self.fields, left_out);
        let ark = meta::get(self.fields, meta::ARK)
            .filter(|&ark| statements.iter().all(|statement| statement.value.text != ark));
        (statements, ark)
    }
}

#[derive(Clone, Debug, Default)]
pub struct FileFacts {
    pub id: String,
    pub name: String,
    pub label: String,
    pub size: u64,
    pub media_type: String,
    pub sha256: String,
    /// Labels and values, such as "Resolution" and "400 ppi".
    pub technical: Vec<(String, String)>,
    pub first_checked: String,
    pub last_checked: String,
    /// The outcome of the last check.
    pub fixity: String,
}

/// Opens a stored file's content, for the formats that include it.
pub type OpenFile<'a> = dyn Fn(&FileFacts) -> io::Result<Box<dyn Read>> + 'a;

#[derive(Default)]
pub struct ExportOptions<'a> {
    /// Leaves cells that look like formulas unguarded, for loading into another system.
    pub raw: bool,
    pub open_file: Option<Box<OpenFile<'a>>>,
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub records: u64,
    pub left_out: LeftOut,
    /// Cells given a leading apostrophe so that a spreadsheet does not run them.
    pub guarded: u64,
}

impl Summary {
    /// What the user should know about the export, a sentence each.
    pub fn notices(&self, format: Format) -> Vec<String> {
        let mut notices = Vec::new();
        if !self.left_out.is_empty() {
            let (label, fields) =
                (format.label(), listed(&self.left_out.iter().collect::<Vec<_>>(), "and"));
            notices.push(match format {
                Format::Untl | Format::Bagit => format!(
                    "UNTL XML could not carry all of {fields}. It is kept in <?catchword?> \
                     instructions, which only Catchword reads."
                ),
                _ => format!("{label} could not carry {fields}."),
            });
        }
        if self.guarded > 0 {
            notices.push(format!(
                "Guarded {} with a leading ' so that a spreadsheet will not run them as formulas. \
                 Importing removes it; a raw export (--raw) leaves it off.",
                counted(self.guarded, "cell")
            ));
        }
        notices
    }
}

/// One record as an element of an XML format, in the namespace that OAI-PMH wants it in.
pub fn to_xml(format: Format, record: &Outgoing, vocabularies: &Vocabularies) -> Option<Element> {
    let element = element(format, record, vocabularies, &mut LeftOut::new())?;
    if format != Format::Untl {
        return Some(element);
    }
    fn prefixed(mut element: Element) -> Element {
        element.name = format!("untl:{}", element.name).into();
        element.children = element.children.into_iter().map(prefixed).collect();
        element
    }
    let location = format!("{} http://digital2.library.unt.edu/untl.xsd", untl::NAMESPACE);
    Some(
        prefixed(element)
            .with("xmlns:untl", untl::NAMESPACE)
            .with("xmlns:xsi", SCHEMA_INSTANCE)
            .with("xsi:schemaLocation", location),
    )
}

fn element(
    format: Format,
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) -> Option<Element> {
    let element = match format {
        Format::Untl => return Some(untl::write(record, vocabularies, left_out)),
        Format::Dc => {
            let (statements, ark) = record.statements(Scheme::Dc, vocabularies, left_out);
            dc::write(&statements, ark)
        }
        Format::Mods => {
            let (statements, ark) = record.statements(Scheme::Mods, vocabularies, left_out);
            mods::write(&statements, ark)
        }
        Format::Marcxml => to_marc(record, vocabularies, left_out).to_xml(),
        _ => return None,
    };
    if element.has_illegal_characters() {
        left_out.insert("control characters".to_owned());
    }
    Some(element)
}

fn to_marc(record: &Outgoing, vocabularies: &Vocabularies, left_out: &mut LeftOut) -> marc::Record {
    let mut own = LeftOut::new();
    let (statements, ark) = record.statements(Scheme::Marc, vocabularies, &mut own);
    let marc = marc::from_statements(&statements, record, ark, &mut own);
    left_out.append(&mut own);
    marc
}

enum Writer<'a> {
    Json(Box<dyn Write + 'a>),
    Iso2709(Box<dyn Write + 'a>),
    /// The first record is held back, because one alone may be the document's root.
    Xml {
        out: Box<dyn Write + 'a>,
        first: Option<Element>,
    },
    Premis {
        out: Box<dyn Write + 'a>,
        events: BufWriter<File>,
    },
    Table(Box<dyn Write + 'a>, Table),
    Archive(Box<Archive<'a>>),
}

pub struct Exporter<'a> {
    format: Format,
    options: ExportOptions<'a>,
    writer: Writer<'a>,
    summary: Summary,
}

fn write_elements<'e>(
    out: &mut dyn Write,
    elements: impl IntoIterator<Item = &'e Element>,
) -> io::Result<()> {
    let mut text = String::with_capacity(4096);
    elements.into_iter().for_each(|element| element.write(&mut text, 1));
    out.write_all(text.as_bytes())
}

fn write_opening(out: &mut dyn Write, root: &Element) -> io::Result<()> {
    let mut text = DECLARATION.to_owned();
    root.write_start(&mut text, 0);
    writeln!(out, "{text}")
}

fn container(format: Format) -> Element {
    match format {
        Format::Mods => Element::new("modsCollection").with("xmlns", mods::NAMESPACE),
        Format::Marcxml => Element::new("collection").with("xmlns", marc::NAMESPACE),
        _ => Element::new("records"),
    }
}

impl<'a> Exporter<'a> {
    pub fn new(
        format: Format,
        out: impl Write + 'a,
        options: ExportOptions<'a>,
    ) -> io::Result<Self> {
        let mut out: Box<dyn Write + 'a> = Box::new(BufWriter::with_capacity(1 << 16, out));
        let writer = match format {
            Format::UntlJson => Writer::Json(out),
            Format::Marc => Writer::Iso2709(out),
            Format::Untl | Format::Dc | Format::Mods | Format::Marcxml => {
                Writer::Xml { out, first: None }
            }
            Format::Premis => {
                write_opening(&mut out, &premis::root())?;
                Writer::Premis { out, events: BufWriter::new(tempfile::tempfile()?) }
            }
            Format::Csv | Format::Tsv | Format::Xlsx | Format::Dspace | Format::Contentdm => {
                Writer::Table(out, Table::new(format)?)
            }
            Format::Saf | Format::Bagit => {
                Writer::Archive(Box::new(Archive::new(out, format == Format::Bagit)?))
            }
        };
        Ok(Self { format, options, writer, summary: Summary::default() })
    }

    pub fn write(&mut self, record: &Outgoing, vocabularies: &Vocabularies) -> io::Result<()> {
        self.summary.records += 1;
        let (format, number, left_out) =
            (self.format, self.summary.records, &mut self.summary.left_out);
        let detail_label = |entry: &Entry| {
            vocabularies
                .label(Some("preservation-qualifiers"), entry.qualifier().unwrap_or("Note"))
                .to_owned()
        };
        match &mut self.writer {
            Writer::Json(out) => json::write(out, record.fields),
            Writer::Iso2709(out) => {
                let marc = to_marc(record, vocabularies, left_out);
                let (bytes, dropped) = marc.to_iso2709();
                left_out.extend(dropped.iter().map(|tag| format!("an overlong field {tag}")));
                out.write_all(&bytes)
            }
            Writer::Xml { out, first } => {
                let element = element(format, record, vocabularies, left_out);
                if number == 1 {
                    *first = element;
                    return Ok(());
                } else if number == 2 {
                    write_opening(out, &container(format))?;
                }
                write_elements(out, first.take().iter().chain(&element))
            }
            Writer::Premis { out, events } => {
                let (own_objects, own_events) = premis::write(record, detail_label, number);
                let described = record
                    .fields
                    .names()
                    .filter(|name| !matches!(*name, "preservation" | "alteration"));
                left_out.extend(described.map(str::to_owned));
                write_elements(out, &own_objects)?;
                write_elements(events, &own_events)
            }
            Writer::Table(_, table) => table.add(record, vocabularies, left_out),
            Writer::Archive(archive) => {
                let documents = if format == Format::Saf {
                    let (statements, ark) =
                        record.statements(Scheme::Dspace, vocabularies, left_out);
                    let kept = sheet::kept_dspace_values(record, left_out);
                    let ark = ark.map(|ark| (sheet::DSPACE_ARK, ark, None));
                    archive::dspace_documents(
                        statements.iter().map(archive::dspace_value).chain(kept).chain(ark),
                    )
                } else {
                    vec![(
                        "metadata.xml".to_owned(),
                        untl::write(record, vocabularies, left_out).to_document(),
                    )]
                };
                let ark =
                    meta::get(record.fields, meta::ARK).and_then(|ark| ark.rsplit('/').next());
                let folder = format!(
                    "item_{number:06}{}",
                    ark.map(|name| format!("_{name}")).unwrap_or_default()
                );
                archive.add_item(
                    &folder,
                    &documents,
                    record.files,
                    self.options.open_file.as_deref(),
                )
            }
        }
    }

    pub fn finish(mut self) -> io::Result<Summary> {
        let mut out = match self.writer {
            Writer::Json(out) | Writer::Iso2709(out) => out,
            Writer::Xml { mut out, first: Some(only) }
                if matches!(self.format, Format::Untl | Format::Dc) =>
            {
                out.write_all(only.to_document().as_bytes())?;
                out
            }
            Writer::Xml { mut out, first } => {
                let container = container(self.format);
                if self.summary.records < 2 {
                    write_opening(&mut out, &container)?;
                }
                write_elements(&mut out, &first)?;
                writeln!(out, "</{}>", container.name)?;
                out
            }
            Writer::Premis { mut out, events } => {
                write_elements(&mut out, &(self.summary.records == 0).then(premis::nothing))?;
                let mut events = events.into_inner()?;
                events.rewind()?;
                io::copy(&mut events, &mut out)?;
                writeln!(out, "</premis>")?;
                out
            }
            Writer::Table(mut out, table) => {
                self.summary.guarded = table.write(&mut out, self.options.raw)?;
                out
            }
            Writer::Archive(archive) => return archive.finish().map(|()| self.summary),
        };
        out.flush()?;
        Ok(self.summary)
    }
}
