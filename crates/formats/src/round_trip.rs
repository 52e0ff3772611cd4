//! What a record becomes when it is exported and read back.

use std::io;
use std::ops::ControlFlow;

use crate::export::Exporter;
use crate::format::Format;
use crate::incoming::{Incoming, ReadEvent};
use crate::outgoing::Outgoing;
use crate::read_options::ReadOptions;
use crate::reader::read;
use crate::writer::ExportOptions;

/// The record as an import would see its export, unless that cannot be read.
pub fn round_trip(
    format: Format,
    record: &Outgoing,
    options: &ReadOptions,
) -> io::Result<Option<Incoming>> {
    // Through a real file, so that it is detected and decoded just as the user's will be.
    let file = tempfile::NamedTempFile::new()?;
    let mut exporter = Exporter::new(format, file.as_file(), ExportOptions::default())?;
    exporter.write(record, &options.vocabularies)?;
    exporter.finish()?;

    let mut incoming = None;
    read(file.path(), "export", options, |event| match event {
        ReadEvent::Record(record) => {
            incoming = Some(*record);
            ControlFlow::Break(())
        }
        _ => ControlFlow::Continue(()),
    });
    Ok(incoming)
}
