//! Reading one path, be it a file, a folder or a zip.

use std::ops::ControlFlow;
use std::path::Path;

use super::folder;
use crate::attachment::AttachmentFolder;
use crate::incoming::ReadEvent;
use crate::read_options::{ReadChoices, ReadOptions};
use crate::sink::Sink;

/// Reads a file, folder or zip, calling it `name` in messages, until `receive` breaks off.
///
/// It cannot fail: whatever goes wrong is an event, after the records that could be read.
pub fn read(
    path: &Path,
    name: &str,
    options: &ReadOptions,
    mut receive: impl FnMut(ReadEvent) -> ControlFlow<()>,
) {
    let choices = ReadChoices::default();
    read_path(path, name, &mut Sink::new(options, &choices, &mut receive));
}

pub(super) fn read_path(path: &Path, name: &str, sink: &mut Sink) {
    let outcome = if path.is_dir() {
        folder::read(path, name, None, sink)
    } else if sink.options.attaches_neighbours {
        folder::read_file_or_zip(path, name, &AttachmentFolder::around(path), sink)
    } else {
        folder::read_file_or_zip(path, name, &AttachmentFolder::default(), sink)
    };
    // The only error left is the caller's own stop.
    let _ = sink
        .end_file(name, outcome)
        .and_then(|()| sink.send_remarks(name));
}
