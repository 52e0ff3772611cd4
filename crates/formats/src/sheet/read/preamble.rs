//! Finding the row of headings, below whatever people put above it.

use catchword_rules::pattern;

use crate::read_options::ReadOptions;
use crate::sheet::guess::{Topic, topic_of};
use crate::sheet::heading::HeadingSyntax;
use crate::sheet::row::SheetRow;

/// How far down the headings may be, below a title or notes.
pub(super) const MOST_PREAMBLE_ROWS: usize = 20;
/// A cell this long is prose, not a heading.
const TOO_LONG_FOR_A_HEADING: usize = 200;

/// How many of a row's cells are headings that the profile knows or that the user mapped.
pub(super) fn known_headings(row: &SheetRow, options: &ReadOptions) -> usize {
    let syntax = HeadingSyntax {
        profile: &options.profile,
        vocabularies: &options.vocabularies,
    };
    let short = row
        .cells
        .iter()
        .filter(|cell| (1..TOO_LONG_FOR_A_HEADING).contains(&cell.len()));
    let mut known = 0;
    let mut familiar = 0;
    for cell in short {
        if options.mapped_target(cell).is_some() || syntax.parse(cell).is_known() {
            known += 1;
        } else if topic_of(cell)
            .is_some_and(|topic| !matches!(topic, Topic::Private | Topic::StaffNote))
        {
            familiar += 1;
        }
    }
    // A familiar word or two may as well be a title or a note above the headings.
    if known + familiar > 2 {
        known + familiar
    } else {
        known
    }
}

/// A sheet that was pasted from a chat or a wiki may still have its code fence.
pub(super) fn is_fence(row: &SheetRow) -> bool {
    let first = row.cells.first();
    first.is_some_and(|cell| cell.starts_with("```") && pattern!(r"^```[a-z]*$").is_match(cell))
        && row.filled_cells() == 1
}

/// The index among the top rows of the one that holds the headings.
pub(super) fn find_heading_row(top: &[SheetRow], options: &ReadOptions) -> Option<usize> {
    let widest = top.iter().map(SheetRow::filled_cells).max()?;
    let first_wide = top.iter().position(|row| is_wide(row, widest))?;
    let is_table = widest > 1 && heads_a_table(&top[first_wide], &top[first_wide + 1..]);

    for (index, row) in top.iter().enumerate() {
        let known = known_headings(row, options);
        let could_be_headings = known > 1 || (known == 1 && is_wide(row, widest));
        // Values such as "Creator" turn up in data too, so a row passes over one that could be the
        // headings only if it is close below, and a good part of it is known.
        let is_within_table = is_table && index > first_wide;
        let is_convincing = index <= first_wide + 3 && known * 3 >= row.filled_cells();
        if could_be_headings && (!is_within_table || is_convincing) {
            return Some(index);
        }
    }
    is_table.then_some(first_wide)
}

/// Whether a row has too many cells filled to be a title or a note.
fn is_wide(row: &SheetRow, widest: usize) -> bool {
    let filled = row.filled_cells();
    filled * 2 > widest || (filled > 2 && filled * 4 > widest)
}

/// With no heading known, it is a table only if most of its rows are as wide as its first.
fn heads_a_table(first: &SheetRow, below: &[SheetRow]) -> bool {
    let as_wide = below
        .iter()
        .filter(|row| row.cells.len() == first.cells.len())
        .count();
    as_wide * 3 > below.len() * 2
        && first
            .cells
            .iter()
            .all(|cell| cell.len() < TOO_LONG_FOR_A_HEADING)
}
