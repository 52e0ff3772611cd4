//! A row of DSpace's batch CSV as it came, and reading it again.

use std::sync::Arc;

use catchword_rules::crosswalk::Crosswalk;
use catchword_rules::profile::Scheme;
use catchword_rules::{Content, Entry, Fields, Original};
use serde::{Deserialize, Serialize};

use super::registry::{is_field_name, is_language_tag, split_heading};
use super::value::{DspaceValue, without_authority};
use crate::column_target::ColumnTarget;
use crate::piece_entries::PieceSource;

/// It is stored as JSON, so a new member must have a default.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct OriginalRow {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Blank ones too, since they say that the item had no such value.
    pub columns: Vec<OriginalColumn>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct OriginalColumn {
    pub heading: String,
    /// With their authority keys.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<String>,
    /// Another of DSpace's names, if the import was told to take the column for that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub read_as: Option<String>,
    /// Where the values went, if the profile's DSpace mapping did not place them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<ColumnTarget>,
}

impl OriginalRow {
    /// Adds the column unless DSpace would refuse its heading, whatever was registered.
    pub(crate) fn add(&mut self, column: OriginalColumn) {
        let (name, lang) = split_heading(&column.heading);
        if is_field_name(name) && lang.is_none_or(is_language_tag) {
            self.columns.push(column);
        }
    }

    pub(crate) fn attach_to(&self, fields: &mut Fields) {
        let original = serde_json::to_string(self).ok().map(|document| Original {
            scheme: Scheme::Dspace,
            document,
        });
        fields.set_original(original.map(Arc::new));
    }

    pub(super) fn of(fields: &Fields) -> Option<Self> {
        let original = fields.original()?;
        if original.scheme != Scheme::Dspace {
            return None;
        }
        serde_json::from_str(&original.document).ok()
    }
}

/// A row's values, each of which is a piece.
pub(super) struct RowPieces<'a> {
    row: &'a OriginalRow,
    /// Each value, after the index of its column.
    values: Vec<(usize, &'a str)>,
    crosswalk: Crosswalk<'a>,
}

impl<'a> RowPieces<'a> {
    pub(super) fn new(row: &'a OriginalRow, crosswalk: Crosswalk<'a>) -> Self {
        let mut values = Vec::new();
        for (index, column) in row.columns.iter().enumerate() {
            values.extend(column.values.iter().map(|text| (index, text.as_str())));
        }
        Self {
            row,
            values,
            crosswalk,
        }
    }

    pub(super) fn heading(&self, piece: usize) -> &'a str {
        &self.row.columns[self.values[piece].0].heading
    }

    pub(super) fn text(&self, piece: usize) -> &'a str {
        self.values[piece].1
    }
}

impl PieceSource for RowPieces<'_> {
    fn piece_count(&self) -> usize {
        self.values.len()
    }

    fn parent(&self, piece: usize) -> Option<usize> {
        Some(self.values[piece].0)
    }

    fn read_piece(&self, piece: usize, fields: &mut Fields) {
        let (index, text) = self.values[piece];
        let column = &self.row.columns[index];
        if let Some(target) = &column.target {
            let mut entry = Entry::with_content(target.qualifier.as_deref(), Content::default());
            entry.content.set(target.part.as_deref(), text);
            entry.lang.clone_from(&target.lang);
            fields.push(&target.field, entry);
            return;
        }
        let (name, lang) = split_heading(column.read_as.as_ref().unwrap_or(&column.heading));
        let value = DspaceValue {
            name,
            text: without_authority(text),
            lang: lang.filter(|lang| !lang.is_empty()),
        };
        value.place(fields, self.crosswalk);
    }

    fn settle(&self, mut fields: Fields) -> Fields {
        self.crosswalk.profile.arrange(&mut fields);
        fields
    }

    fn read_whole(&self) -> Fields {
        let mut fields = Fields::default();
        for piece in 0..self.piece_count() {
            self.read_piece(piece, &mut fields);
        }
        self.settle(fields)
    }
}
