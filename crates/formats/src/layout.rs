//! How a spreadsheet was understood, for showing to whoever imports it.

/// What the reader made of a sheet, before any of its rows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SheetLayout {
    /// The names of a workbook's sheets. Empty for a CSV.
    pub sheets: Vec<String>,
    /// The one among them that was read.
    pub sheet: Option<String>,
    /// One for each of [`crate::SourceFile::columns`].
    pub columns: Vec<ColumnLayout>,
}

/// What was inferred about one column.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ColumnLayout {
    /// If its target is a guess, the reason in a few words, such as "Its values are dates".
    pub guess: Option<String>,
    /// What its cells are split at besides `||`, such as `;`.
    pub separator: Option<String>,
}
