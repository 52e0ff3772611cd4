//! Attaching the files that a sheet's rows name.

use catchword_rules::pattern;
use catchword_rules::text::{counted, excerpt};

use super::sheet::Sheet;
use crate::attachment::AttachmentFolder;
use crate::incoming::Incoming;
use crate::read_error::ReadError;
use crate::sheet::cell;
use crate::sink::Sink;

/// The columns that name files, and how many of those have been found so far.
pub(super) struct FileColumns<'a> {
    indexes: Vec<usize>,
    folder: &'a AttachmentFolder,
    attached: usize,
    missing: usize,
    first_missing: Option<String>,
}

impl<'a> FileColumns<'a> {
    pub(super) fn new(sheet: &Sheet<'a>) -> Self {
        let file_heading = pattern!("^(?i-u:files?|(object )?file[ _]?names?|bundle:original)$");
        let mut indexes = Vec::new();
        for (index, heading) in sheet.headings.iter().enumerate() {
            if file_heading.is_match(heading) {
                indexes.push(index);
            }
        }
        Self {
            indexes,
            folder: sheet.file.attachments,
            attached: 0,
            missing: 0,
            first_missing: None,
        }
    }

    pub(super) fn attach_to(&mut self, record: &mut Incoming) {
        let cells = self
            .indexes
            .iter()
            .filter_map(|&index| record.row.get(index));
        for name in cells
            .flat_map(|text| cell::split(text))
            .filter(|name| !name.is_empty())
        {
            if let Some(file) = self.folder.find(&name) {
                self.attached += 1;
                record.files.push(file);
            } else {
                self.missing += 1;
                self.first_missing.get_or_insert(name);
            }
        }
    }

    pub(super) fn report(&self, file_name: &str, sink: &mut Sink) -> Result<(), ReadError> {
        if self.attached > 0 {
            sink.notice(
                file_name,
                &format!("Found {} to attach.", counted(self.attached, "file")),
            )?;
        }
        if let Some(first) = &self.first_missing {
            let notice = format!(
                "It names {} that did not come with it, such as “{}”. To attach files, put them in \
                 one folder or zip with the sheet.",
                counted(self.missing, "file"),
                excerpt(first, 60)
            );
            sink.notice(file_name, &notice)?;
        }
        Ok(())
    }
}
