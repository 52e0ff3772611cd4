//! What each format's writer is given, and what it must do.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};

use catchword_rules::Vocabularies;

use crate::outgoing::{FileFacts, Outgoing};
use crate::summary::ExportSummary;

/// Opens a stored file's content, for the formats that include it.
pub type FileOpener<'a> = dyn Fn(&FileFacts) -> io::Result<Box<dyn Read>> + 'a;

/// The default suits a file that a person will open, and includes no stored files.
#[derive(Default)]
pub struct ExportOptions<'a> {
    /// Leaves cells that look like formulas unguarded, for loading into another system.
    pub raw: bool,
    /// Without it, an archive holds its records but none of their files.
    pub open_file: Option<Box<FileOpener<'a>>>,
}

/// Where an export goes. It is boxed so that the writers are compiled once for all callers.
pub(crate) type Output<'a> = BufWriter<Box<dyn Write + 'a>>;

/// Writes one format, a record at a time.
pub(crate) trait RecordWriter {
    /// `summary.records` already counts this record, and so is its number from 1.
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()>;

    /// Writes whatever was held back or must come last, and flushes.
    fn finish(self: Box<Self>, summary: &mut ExportSummary) -> io::Result<()>;
}

/// A temporary file for output that has to wait for the last record, so that memory stays small.
pub(crate) struct Spool {
    pub file: BufWriter<File>,
}

impl Spool {
    pub(crate) fn new() -> io::Result<Self> {
        Ok(Self {
            file: BufWriter::new(tempfile::tempfile()?),
        })
    }

    /// All that was written, to be read from its start.
    pub(crate) fn read_back(self) -> io::Result<File> {
        let mut file = self.file.into_inner()?;
        file.rewind()?;
        Ok(file)
    }
}
