//! Folders and zips: of record files, of items with their `metadata.xml`, or of bare scans.

use std::collections::HashSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use catchword_rules::template::fill_identifier;
use catchword_rules::text::counted;
use catchword_rules::{Entry, Meaning};
use tempfile::TempDir;
use zip::ZipArchive;

use super::file::{self, FileOutcome};
use super::simple_archive::{self, ArchivedItem};
use super::zip_file;
use crate::attachment::{Attachment, AttachmentFolder};
use crate::incoming::{Incoming, ReadEvent};
use crate::listing::file_name;
use crate::listing::{FolderListing, files_below};
use crate::read_error::ReadError;
use crate::read_options::ReadOptions;
use crate::sink::Sink;

/// The record of an item folder. Everything else in the folder is one of the item's files.
const ITEM_RECORDS: [&str; 2] = ["metadata.xml", simple_archive::RECORD_FILE];

/// Reads a folder and all below it. `unpacked_zip` is the zip that it is in, if any.
pub(super) fn read(
    root: &Path,
    name: &str,
    unpacked_zip: Option<Arc<TempDir>>,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let mut reader = FolderReader {
        root,
        unpacked_zip,
        skipped: Vec::new(),
        attached: HashSet::new(),
        found_any: false,
    };
    reader.read_folder(root, name.trim_end_matches('/'), sink)?;
    if !reader.found_any {
        return Err(ReadError::not_records(
            "There are no records in it. To make a draft of each scan, choose a template \
             (--template).",
        ));
    }
    let FolderReader {
        mut skipped,
        attached,
        ..
    } = reader;
    skipped.retain(|(path, _)| {
        !path
            .canonicalize()
            .is_ok_and(|path| attached.contains(&path))
    });
    if let Some((_, first)) = skipped.first() {
        let count = counted(skipped.len(), "file");
        sink.notice(name, &format!("{count} held no records, such as {first}."))?;
    }
    Ok(())
}

/// Reads a file. One that turns out to be a zip is read as the folder that it unpacks to.
pub(super) fn read_file_or_zip(
    path: &Path,
    name: &str,
    attachments: &AttachmentFolder,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    match file::read(path, name, attachments, sink)? {
        FileOutcome::Read => Ok(()),
        FileOutcome::Zip(_) if attachments.unpacked_zip.is_some() => Err(ReadError::unreadable(
            "A zip inside a zip is not opened. Import it by itself.",
        )),
        FileOutcome::Zip(zip) => read_zip(zip, name, sink),
    }
}

fn read_zip(zip: ZipArchive<File>, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    let unpacked = Arc::new(zip_file::unpack(zip)?);
    let root = unpacked.path().to_owned();
    let listing = FolderListing::of(&root)?;
    // Zipping a folder wraps its contents in one more.
    if listing.files.is_empty()
        && let [only] = listing.folders.as_slice()
    {
        return read(only, &name_within(name, only), Some(unpacked), sink);
    }
    read(&root, name, Some(unpacked), sink)
}

/// What messages call something in the folder that they call `folder_name`.
fn name_within(folder_name: &str, path: &Path) -> String {
    format!("{folder_name}/{}", file_name(path))
}

struct FolderReader<'a> {
    root: &'a Path,
    unpacked_zip: Option<Arc<TempDir>>,
    /// The files that were something other than records, with their names in messages.
    skipped: Vec<(PathBuf, String)>,
    /// The files that a sheet gave to its records.
    attached: HashSet<PathBuf>,
    found_any: bool,
}

impl FolderReader<'_> {
    fn read_folder(&mut self, folder: &Path, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
        let attachments = AttachmentFolder::new(folder, self.unpacked_zip.clone());
        let FolderListing { files, folders } = FolderListing::of(folder)?;
        if let Some(record) = files
            .iter()
            .find(|path| is_named_one_of(path, &ITEM_RECORDS))
        {
            self.found_any = true;
            return read_item(record, name, &attachments, files_below(folder)?, sink);
        }
        if sink.options.template.is_some() {
            // Scans at the top are an item each. A folder of them is one item with several pages.
            let items = if folder == self.root || !folders.is_empty() {
                files
                    .into_iter()
                    .map(|file| ScannedItem::of_file(file, &attachments))
                    .collect()
            } else {
                Vec::from_iter(ScannedItem::of_folder(folder, files, &attachments))
            };
            for item in items {
                self.found_any = true;
                sink.record(item.into_draft(name, sink.options))?;
            }
        } else {
            for path in &files {
                self.read_file(path, name_within(name, path), &attachments, sink)?;
            }
        }
        self.attached.extend(attachments.named.take());
        for below in &folders {
            self.read_folder(below, &name_within(name, below), sink)?;
        }
        Ok(())
    }

    fn read_file(
        &mut self,
        path: &Path,
        name: String,
        attachments: &AttachmentFolder,
        sink: &mut Sink,
    ) -> Result<(), ReadError> {
        let outcome = read_file_or_zip(path, &name, attachments, sink);
        if matches!(outcome, Err(ReadError::NotRecords(_))) {
            self.skipped.push((path.to_owned(), name));
            return Ok(());
        }
        self.found_any = true;
        sink.end_file(&name, outcome)
    }
}

fn is_named_one_of(path: &Path, names: &[&str]) -> bool {
    names.contains(&file_name(path).as_str())
}

/// Reads an item folder's record file, and gives the folder's other files to its first record.
fn read_item(
    record_file: &Path,
    folder_name: &str,
    attachments: &AttachmentFolder,
    mut paths: Vec<PathBuf>,
    sink: &mut Sink,
) -> Result<(), ReadError> {
    let name = name_within(folder_name, record_file);
    paths.retain(|path| path != record_file);
    if file_name(record_file) == simple_archive::RECORD_FILE
        && let Some(folder) = record_file.parent()
    {
        let item = ArchivedItem {
            folder,
            attachments,
            paths: &paths,
        };
        match item.read(&name, sink) {
            Ok(false) => paths.retain(|path| !is_named_one_of(path, &simple_archive::LISTS)),
            outcome => return sink.end_file(&name, outcome.map(drop)),
        }
    }
    let mut files: Vec<_> = paths
        .into_iter()
        .map(|path| attachments.attach(path))
        .collect();
    let mut attaching_sink = Sink {
        is_survey: sink.is_survey,
        options: sink.options,
        choices: sink.choices,
        first_layout: None,
        remarks: std::mem::take(&mut sink.remarks),
        receive: &mut |mut event| {
            if let ReadEvent::Record(record) = &mut event {
                record.files.append(&mut files);
            }
            (sink.receive)(event)
        },
    };
    let outcome = read_file_or_zip(record_file, &name, attachments, &mut attaching_sink);
    sink.remarks = attaching_sink.remarks;
    sink.end_file(&name, outcome)
}

/// Scans that came without a record.
struct ScannedItem {
    /// The name of the folder, or of the only scan without its extension.
    label: String,
    files: Vec<Attachment>,
}

impl ScannedItem {
    fn of_file(path: PathBuf, attachments: &AttachmentFolder) -> Self {
        let label = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Self {
            label,
            files: vec![attachments.attach(path)],
        }
    }

    /// None for an empty folder.
    fn of_folder(
        folder: &Path,
        paths: Vec<PathBuf>,
        attachments: &AttachmentFolder,
    ) -> Option<Self> {
        if paths.is_empty() {
            return None;
        }
        let files = paths
            .into_iter()
            .map(|path| attachments.attach(path))
            .collect();
        Some(Self {
            label: file_name(folder),
            files,
        })
    }

    /// The template, with the label as its identifier and with the names of the files.
    fn into_draft(self, folder_name: &str, options: &ReadOptions) -> Incoming {
        let mut fields = options.template.clone().unwrap_or_default();
        fill_identifier(&options.profile, &mut fields, &self.label);
        if let Some(place) = options.profile.place_for(Meaning::FileName) {
            for file in &self.files {
                fields.push(&place.field, Entry::new(place.qualifier(), &file.name));
            }
        }
        let place = format!("{folder_name}, {}", self.label);
        Incoming {
            files: self.files,
            ..Incoming::new(place, &options.profile, fields)
        }
    }
}
