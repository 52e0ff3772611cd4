//! One record's folder in an archive.

use std::collections::HashSet;
use std::io;

use super::zip_stream::{ZipEntry, ZipStream};
use crate::outgoing::{FileFacts, Outgoing};
use crate::writer::FileOpener;

/// A Simple Archive's list of an item's files. No stored file may take its name.
pub(super) const CONTENTS: &str = "contents";

pub(super) struct ItemFolder {
    path: String,
    /// In lower case, since some systems do not tell names apart by case.
    taken_names: HashSet<String>,
}

impl ItemFolder {
    /// Named for the record's number and ARK, as in `item_000012_x1`. `parent` ends with a slash,
    /// unless it is empty.
    pub(super) fn new(parent: &str, number: u64, record: &Outgoing) -> Self {
        let mut name = format!("item_{number:06}");
        if let Some(ark_name) = record.ark().and_then(|ark| ark.rsplit('/').next()) {
            name = format!("{name}_{ark_name}");
        }
        Self {
            path: format!("{parent}{}", safe_name(&name)),
            taken_names: HashSet::from([CONTENTS.to_owned()]),
        }
    }

    /// Add metadata before stored files, so that it is they that give way if a name is taken.
    pub(super) fn add_text(
        &mut self,
        zip: &mut ZipStream,
        name: &str,
        text: &str,
    ) -> io::Result<ZipEntry> {
        self.taken_names.insert(name.to_owned());
        zip.add_text(format!("{}/{name}", self.path), text.as_bytes())
    }

    pub(super) fn add_stored_file(
        &mut self,
        zip: &mut ZipStream,
        file: &FileFacts,
        open_file: &FileOpener,
    ) -> io::Result<ZipEntry> {
        let name = self.claim_name(&safe_name(&file.name));
        zip.add_stored_file(format!("{}/{name}", self.path), file, open_file)
    }

    /// The name itself, or else the first of `2-name`, `3-name` and so on that is free.
    fn claim_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut copy = 1;
        while !self.taken_names.insert(name.to_lowercase()) {
            copy += 1;
            name = format!("{copy}-{wanted}");
        }
        name
    }
}

/// A name that is safe on any system, and needs no escape in a bag's manifest.
pub(crate) fn safe_name(name: &str) -> String {
    let name = name.replace(is_unsafe, "_");
    match name.trim_matches([' ', '.']) {
        "" => "file".to_owned(),
        trimmed => trimmed.to_owned(),
    }
}

fn is_unsafe(letter: char) -> bool {
    letter.is_control() || r#"/\:*?"<>|%"#.contains(letter)
}
