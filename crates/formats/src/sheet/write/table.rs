//! A table whose columns are known only after the last record, so that its rows wait on disk.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Lines, Write};

use indexmap::IndexMap;

use crate::sheet::heading::CONTINUED;
use crate::writer::Spool;

/// Where a column stands. Columns of equal rank stand in the order in which they appeared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ColumnRank {
    pub field: usize,
    /// The kind of entry within the field.
    pub kind: usize,
    pub part: usize,
}

impl ColumnRank {
    pub(super) const FIRST: Self = Self {
        field: 0,
        kind: 0,
        part: 0,
    };
}

/// Names a column of one table. It counts columns as they appeared, not as they will stand.
pub(super) type ColumnId = usize;

struct TableColumn {
    rank: ColumnRank,
    longest_cell: usize,
}

/// The cells of a row that were set, as they are spooled: one line of JSON.
type SparseRow = Vec<(ColumnId, String)>;

pub(super) struct SpooledTable {
    /// By heading.
    columns: IndexMap<String, TableColumn>,
    current_row: SparseRow,
    finished_rows: Spool,
    is_ascii: bool,
}

impl SpooledTable {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self {
            columns: IndexMap::new(),
            current_row: Vec::new(),
            finished_rows: Spool::new()?,
            is_ascii: true,
        })
    }

    /// The column with this heading, which is added if it is new. Only then does `rank` count.
    pub(super) fn column(&mut self, heading: &str, rank: ColumnRank) -> ColumnId {
        if let Some(id) = self.columns.get_index_of(heading) {
            return id;
        }
        self.is_ascii &= heading.is_ascii();
        self.columns.insert(
            heading.to_owned(),
            TableColumn {
                rank,
                longest_cell: 0,
            },
        );
        self.columns.len() - 1
    }

    pub(super) fn rank_of(&self, id: ColumnId) -> ColumnRank {
        self.columns[id].rank
    }

    /// Fills a cell of the current row.
    pub(super) fn set_cell(&mut self, id: ColumnId, text: String) {
        let column = &mut self.columns[id];
        column.longest_cell = column.longest_cell.max(text.len());
        self.is_ascii &= text.is_ascii();
        self.current_row.push((id, text));
    }

    pub(super) fn end_row(&mut self) -> io::Result<()> {
        serde_json::to_writer(&mut self.finished_rows.file, &self.current_row)?;
        self.current_row.clear();
        self.finished_rows.file.write_all(b"\n")
    }

    /// Whether every heading and every cell is.
    pub(super) fn is_ascii(&self) -> bool {
        self.is_ascii
    }

    /// Settles the columns. Text longer than `most_cell_bytes` is carried on in further ones.
    pub(super) fn finish(mut self, most_cell_bytes: usize) -> io::Result<FinishedTable> {
        if self.columns.is_empty() {
            self.column("id", ColumnRank::FIRST);
        }
        let mut in_order: Vec<_> = self.columns.iter().enumerate().collect();
        in_order.sort_by_key(|(_, (_, column))| column.rank);

        let mut headings = Vec::new();
        let mut positions = vec![0; in_order.len()];
        for (id, (heading, column)) in in_order {
            positions[id] = headings.len();
            headings.push(heading.clone());
            // Cutting on a character boundary may leave a piece three bytes short.
            let pieces = column.longest_cell.div_ceil(most_cell_bytes - 3);
            for _ in 1..pieces {
                headings.push(format!("{heading}{CONTINUED}"));
            }
        }
        let lines = BufReader::new(self.finished_rows.read_back()?).lines();
        Ok(FinishedTable {
            headings,
            positions,
            most_cell_bytes,
            lines,
        })
    }
}

pub(super) struct FinishedTable {
    pub headings: Vec<String>,
    /// For each [`ColumnId`], the index of its heading.
    positions: Vec<usize>,
    most_cell_bytes: usize,
    lines: Lines<BufReader<File>>,
}

impl FinishedTable {
    /// A cell for each heading. None after the last row.
    pub(super) fn next_row(&mut self) -> io::Result<Option<Vec<String>>> {
        let Some(line) = self.lines.next() else {
            return Ok(None);
        };
        let mut row = vec![String::new(); self.headings.len()];
        for (id, text) in serde_json::from_str::<SparseRow>(&line?)? {
            spread(text, &mut row[self.positions[id]..], self.most_cell_bytes);
        }
        Ok(Some(row))
    }
}

/// Puts text in the first cell, and what does not fit there in those after it.
fn spread(mut text: String, cells: &mut [String], most_cell_bytes: usize) {
    for cell in cells {
        let rest = text.split_off(text.floor_char_boundary(most_cell_bytes));
        *cell = text;
        if rest.is_empty() {
            return;
        }
        text = rest;
    }
}
