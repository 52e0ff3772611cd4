//! A row of any kind of spreadsheet, as text.

#[derive(Default)]
pub(crate) struct SheetRow {
    /// From 1, as the user's spreadsheet program shows it.
    pub number: u64,
    /// There may be more or fewer of them than there are headings.
    pub cells: Vec<String>,
    /// The columns whose formulas were never calculated.
    pub unread: Vec<usize>,
    /// The addresses that cells link to, by column.
    pub links: Vec<(usize, String)>,
    pub is_hidden: bool,
}

impl SheetRow {
    pub(super) fn new(number: u64, cells: Vec<String>) -> Self {
        Self {
            number,
            cells,
            ..Self::default()
        }
    }

    /// Lengthens the row if it ends before this column.
    pub(super) fn set_cell(&mut self, column: usize, text: String) {
        if self.cells.len() <= column {
            self.cells.resize(column + 1, String::new());
        }
        self.cells[column] = text;
    }

    pub(crate) fn filled_cells(&self) -> usize {
        count_filled(&self.cells)
    }
}

/// How many cells have more than white space.
pub(super) fn count_filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// A trimmed cell, which is empty also past the row's end.
pub(super) fn cell_at(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", |cell| cell.trim())
}
