//! A report's figures, from which its chart, its table and its CSV are all drawn.

use catchword_store::search::Query;

use crate::dashboard;

pub struct Cell {
    pub records: i64,
    pub href: String,
}

impl Cell {
    pub fn new(records: i64, query: &Query) -> Self {
        Self { records, href: dashboard::link(query) }
    }
}

pub struct Row {
    pub label: String,
    pub cells: Vec<Cell>,
    /// What the cells are parts of.
    pub total: i64,
}

impl Row {
    pub fn summed(label: String, cells: Vec<Cell>) -> Self {
        Self { label, total: cells.iter().map(|cell| cell.records).sum(), cells }
    }

    pub fn percent(&self, cell: &Cell) -> i64 {
        cell.records * 100 / self.total.max(1)
    }
}

/// One part of a stacked bar, in percent of the longest bar.
pub struct Mark<'a> {
    pub series: usize,
    pub start: f64,
    pub width: f64,
    pub cell: &'a Cell,
}

#[derive(Default)]
pub struct Table {
    pub corner: &'static str,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    /// Whether each cell is a share of its row by itself, as in a heat map, and not part of a sum.
    pub is_heat_map: bool,
}

impl Table {
    pub fn marks<'a>(&self, row: &'a Row) -> Vec<Mark<'a>> {
        let longest = self.rows.iter().map(|row| row.total).max().unwrap_or(0).max(1) as f64;
        let mut end = 0.0;
        let mark = |(series, cell): (usize, &'a Cell)| {
            let (start, width) = (end, cell.records as f64 * 100.0 / longest);
            end += width;
            Mark { series, start, width, cell }
        };
        row.cells.iter().enumerate().filter(|(_, cell)| cell.records > 0).map(mark).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(|row| row.total == 0)
    }

    pub fn lines(&self) -> impl Iterator<Item = Vec<String>> {
        let line = |first: &str, cells: Vec<String>, last: String| {
            [vec![first.to_owned()], cells, vec![last]].concat()
        };
        let headings = line(self.corner, self.columns.clone(), "Total".to_owned());
        let rows = self.rows.iter().map(move |row| {
            line(
                &row.label,
                row.cells.iter().map(|cell| cell.records.to_string()).collect(),
                row.total.to_string(),
            )
        });
        std::iter::once(headings).chain(rows)
    }
}
