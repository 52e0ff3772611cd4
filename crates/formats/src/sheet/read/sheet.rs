//! What holds for every row of the sheet that is being read.

use catchword_rules::{Meaning, Profile};

use crate::attachment::AttachmentFolder;
use crate::column_target::ColumnTarget;
use crate::format::Format;
use crate::read_options::ReadOptions;
use crate::sheet::roles::role_follows_name;

/// The file that rows come from.
pub(super) struct SheetFile<'a> {
    pub name: &'a str,
    /// CSV, tab-delimited or XLSX, whichever system wrote it.
    pub format: Format,
    pub encoding: &'static str,
    pub attachments: &'a AttachmentFolder,
}

/// A sheet whose headings have been found.
pub(super) struct Sheet<'a> {
    pub file: SheetFile<'a>,
    /// Trimmed. A column without a heading has an empty one.
    pub headings: Vec<String>,
    /// DSpace or CONTENTdm if it follows that system's conventions, and else the file's format.
    pub dialect: Format,
    pub options: &'a ReadOptions,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        file: SheetFile<'a>,
        heading_cells: &[String],
        options: &'a ReadOptions,
    ) -> Self {
        let headings: Vec<_> = heading_cells
            .iter()
            .map(|cell| cell.trim().to_owned())
            .collect();
        let dialect = match options.dialect {
            Some(chosen) => chosen,
            None => detect_dialect(file.format, &headings, &options.profile),
        };
        Self {
            file,
            headings,
            dialect,
            options,
        }
    }

    pub(super) fn is_contentdm(&self) -> bool {
        self.dialect == Format::Contentdm
    }

    /// The index of the first column with exactly this heading.
    pub(super) fn column(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|own| own == heading)
    }

    /// A row's trimmed cell below this heading, unless it is blank.
    pub(super) fn cell<'r>(&self, cells: &'r [String], heading: &str) -> Option<&'r str> {
        let cell = cells.get(self.column(heading)?)?.trim();
        if cell.is_empty() { None } else { Some(cell) }
    }

    /// Whether the row says just what the headings do, as where sheets were pasted together.
    pub(super) fn repeats_headings(&self, cells: &[String]) -> bool {
        let cells = cells
            .iter()
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty());
        cells.eq(self.headings.iter().filter(|heading| !heading.is_empty()))
    }

    /// Whether this column's names have their roles after them, as in `Weeks, Edward, editor`.
    pub(super) fn has_roles_in_text(&self, target: &ColumnTarget, profile: &Profile) -> bool {
        self.is_contentdm()
            && target.qualifier.is_none()
            && role_follows_name(profile, &target.field)
    }
}

fn detect_dialect(format: Format, headings: &[String], profile: &Profile) -> Format {
    let is_our_export = headings
        .iter()
        .any(|heading| heading == "revision" || heading == "profile");
    let is_for_contentdm =
        format == Format::Tsv && profile.place_for(Meaning::CompoundKey).is_some();
    if is_our_export {
        format
    } else if is_for_contentdm
        || headings
            .iter()
            .any(|heading| heading.starts_with("CONTENTdm "))
    {
        Format::Contentdm
    } else if headings.iter().any(|heading| heading.starts_with("dc.")) {
        Format::Dspace
    } else {
        format
    }
}
