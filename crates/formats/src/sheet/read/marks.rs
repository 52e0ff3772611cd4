//! What a worksheet says about its cells apart from their values.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use catchword_rules::limits::{LimitExceeded, RECORD_BYTES};

use crate::read_error::ReadError;
use crate::sheet::row::{SheetRow, cell_at};

/// A row from 1 and a column from 0.
pub(super) type CellPlace = (u64, usize);

#[derive(Default)]
pub(super) struct Marks {
    pub hidden_columns: Vec<Range<usize>>,
    pub hidden_rows: BTreeSet<u64>,
    /// Each merged cell with its last row. Only its first column gets the value, since the others
    /// are for other fields.
    pub merged: BTreeMap<CellPlace, u64>,
    pub links: BTreeMap<CellPlace, String>,
    pub uncalculated: BTreeSet<CellPlace>,
    /// By column, the last row and text of each merged cell that the rows have reached.
    open: BTreeMap<usize, (u64, String)>,
}

impl Marks {
    /// Takes a worksheet's rows in their order.
    pub(super) fn apply(&mut self, mut row: SheetRow) -> Result<SheetRow, ReadError> {
        let places = (row.number, 0)..(row.number, 1 << 14);
        row.is_hidden = self.hidden_rows.contains(&row.number);
        row.unread.extend(
            self.uncalculated
                .range(places.clone())
                .map(|(_, column)| column),
        );
        for ((_, column), address) in self.links.range(places.clone()) {
            row.links.push((*column, address.clone()));
        }
        self.open.retain(|_, (last_row, _)| *last_row >= row.number);
        if self
            .open
            .values()
            .map(|(_, text)| text.len())
            .sum::<usize>()
            > RECORD_BYTES
        {
            return Err(ReadError::unreadable(LimitExceeded::Bytes));
        }
        for (&column, (_, text)) in &self.open {
            row.set_cell(column, text.clone());
        }
        for (&(_, column), &last_row) in self.merged.range(places) {
            self.open
                .insert(column, (last_row, cell_at(&row.cells, column).to_owned()));
        }
        Ok(row)
    }
}
