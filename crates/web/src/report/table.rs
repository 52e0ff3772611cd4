//! A report's figures, from which its chart, its table and its CSV are all drawn.

use catchword_store::search::Query;

use crate::view::records_link;

pub struct ReportCell {
    pub records: i64,
    pub href: String,
}

impl ReportCell {
    pub fn new(records: i64, query: &Query) -> Self {
        Self {
            records,
            href: records_link(query),
        }
    }
}

pub struct ReportRow {
    pub label: String,
    pub cells: Vec<ReportCell>,
    /// What the cells are parts of.
    pub total: i64,
}

impl ReportRow {
    pub fn summed(label: String, cells: Vec<ReportCell>) -> Self {
        Self {
            label,
            total: cells.iter().map(|cell| cell.records).sum(),
            cells,
        }
    }

    pub fn percent(&self, cell: &ReportCell) -> i64 {
        cell.records * 100 / self.total.max(1)
    }
}

/// One part of a stacked bar, in percent of the longest bar.
pub struct Mark<'a> {
    pub series: usize,
    pub start: f64,
    pub width: f64,
    pub cell: &'a ReportCell,
}

#[derive(Default)]
pub struct ReportTable {
    pub corner: &'static str,
    pub columns: Vec<String>,
    pub rows: Vec<ReportRow>,
    /// Whether each cell is a share of its row by itself, as in a heat map, and not part of a sum.
    pub is_heat_map: bool,
    /// Whether a record may count in several cells of a row, so that they cannot be stacked.
    pub overlaps: bool,
}

impl ReportTable {
    /// Without rows yet.
    pub fn new<'a>(corner: &'static str, columns: impl IntoIterator<Item = &'a str>) -> Self {
        let columns = columns.into_iter().map(str::to_owned).collect();
        Self {
            corner,
            columns,
            ..Self::default()
        }
    }

    pub fn marks<'a>(&self, row: &'a ReportRow) -> Vec<Mark<'a>> {
        let longest = self
            .rows
            .iter()
            .map(|row| row.total)
            .max()
            .unwrap_or(0)
            .max(1) as f64;
        let mut marks = Vec::new();
        let mut start = 0.0;
        for (series, cell) in row
            .cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.records > 0)
        {
            let width = cell.records as f64 * 100.0 / longest;
            marks.push(Mark {
                series,
                start,
                width,
                cell,
            });
            start += width;
        }
        marks
    }

    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(|row| row.total == 0)
    }

    /// As CSV has it, headings first.
    pub fn lines(&self) -> Vec<Vec<String>> {
        let mut headings = vec![self.corner.to_owned()];
        headings.extend(self.columns.iter().cloned());
        headings.push("Total".to_owned());

        let mut lines = vec![headings];
        for row in &self.rows {
            let mut line = vec![row.label.clone()];
            line.extend(row.cells.iter().map(|cell| cell.records.to_string()));
            line.push(row.total.to_string());
            lines.push(line);
        }
        lines
    }
}
