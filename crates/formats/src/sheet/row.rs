//! A row of any kind of spreadsheet, as text.

pub(crate) struct SheetRow {
    /// From 1, as the user's spreadsheet program shows it.
    pub number: u64,
    /// There may be more or fewer of them than there are headings.
    pub cells: Vec<String>,
}

impl SheetRow {
    pub(crate) fn filled_cells(&self) -> usize {
        count_filled(&self.cells)
    }
}

/// How many cells have more than white space.
pub(super) fn count_filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}
