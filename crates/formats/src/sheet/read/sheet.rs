//! What holds for every row of the sheet that is being read.

use std::ops::Range;

use catchword_rules::{Field, Meaning, Profile};

use crate::attachment::AttachmentFolder;
use crate::column_target::ColumnTarget;
use crate::format::Format;
use crate::layout::SheetLayout;
use crate::read_options::ReadOptions;
use crate::sheet::heading::{CONTINUED, Heading, HeadingSyntax};
use crate::sheet::roles::role_follows_name;

/// The file that rows come from.
pub(super) struct SheetFile<'a> {
    pub name: &'a str,
    /// CSV, tab-delimited or XLSX, whichever system wrote it.
    pub format: Format,
    pub encoding: &'static str,
    pub attachments: &'a AttachmentFolder,
    /// With a workbook's sheets, and as yet no columns.
    pub layout: SheetLayout,
    pub hidden_columns: Vec<Range<usize>>,
}

/// Who wrote a sheet, which decides how freely it is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It says just what it means.
    Catchword,
    /// Its headings are all as Catchword writes them, but its values may be labels.
    Template,
    /// Its values must be able to go back as they came.
    Dspace,
    Other,
}

/// A sheet whose headings have been found.
pub(super) struct Sheet<'a> {
    pub file: SheetFile<'a>,
    /// Trimmed. A column without a heading has an empty one.
    pub headings: Vec<String>,
    /// DSpace or CONTENTdm if it follows that system's conventions, and else the file's format.
    pub dialect: Format,
    pub origin: Origin,
    /// The cells of the first rows below the headings, which guesses go by.
    pub sample: Vec<Vec<String>>,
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
            origin: detect_origin(dialect, &headings, options),
            sample: Vec::new(),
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

fn is_our_export(headings: &[String]) -> bool {
    headings
        .iter()
        .any(|heading| heading == "revision" || heading == "profile")
}

/// Our export for CONTENTdm has a column for every field that needs no qualifier.
fn has_every_label(headings: &[String], profile: &Profile) -> bool {
    let is_standard = |field: &&Field| {
        (field.qualifiers.is_none() || field.has_labels()) && field.section.is_none()
    };
    let standard: Vec<&Field> = profile.fields.iter().filter(is_standard).collect();
    standard.len() > 2 && standard.iter().all(|field| headings.contains(&field.label))
}

fn has_contentdm_columns(headings: &[String]) -> bool {
    headings
        .iter()
        .any(|heading| heading.to_lowercase().starts_with("contentdm "))
}

fn detect_origin(dialect: Format, headings: &[String], options: &ReadOptions) -> Origin {
    let profile = &options.profile;
    let syntax = HeadingSyntax {
        profile,
        vocabularies: &options.vocabularies,
    };
    let is_as_written = |heading: &String| match syntax.parse(heading) {
        _ if heading.ends_with(CONTINUED) => true,
        Heading::Known(target) => syntax.write(&target) == *heading,
        other => matches!(other, Heading::Id | Heading::EntryOrder),
    };
    let is_ours_for_contentdm = dialect == Format::Contentdm
        && !has_contentdm_columns(headings)
        && has_every_label(headings, profile);
    if is_our_export(headings) || is_ours_for_contentdm {
        Origin::Catchword
    } else if dialect == Format::Dspace {
        Origin::Dspace
    } else if profile.name == Profile::untl().name && headings.iter().all(is_as_written) {
        Origin::Template
    } else {
        Origin::Other
    }
}

fn detect_dialect(format: Format, headings: &[String], profile: &Profile) -> Format {
    let is_contentdm_profile = profile.place_for(Meaning::CompoundKey).is_some()
        && profile
            .fields
            .iter()
            .any(|field| role_follows_name(profile, &field.name));
    let is_for_contentdm =
        format == Format::Tsv && (is_contentdm_profile || has_every_label(headings, profile));
    if is_our_export(headings) {
        format
    } else if is_for_contentdm || has_contentdm_columns(headings) {
        Format::Contentdm
    } else if headings.iter().any(|heading| heading.starts_with("dc.")) {
        Format::Dspace
    } else {
        format
    }
}
