//! What a cell's text means: several values, and text that must not run as a formula.

use std::borrow::Cow;

/// Joins values with `||`. A bar that could be taken for part of a separator gets a backslash,
/// and backslashes before a bar are doubled; all other text is left as it is.
pub fn join(values: &[&str]) -> String {
    let mut cell = String::new();
    for (index, value) in values.iter().enumerate() {
        if index > 0 {
            double_backslashes(&mut cell);
            cell.push_str("||");
        }
        let is_risky = value.contains("||") || value.starts_with('|') || value.ends_with('|');
        for (bars_before, piece) in value.split('|').enumerate() {
            if bars_before > 0 {
                double_backslashes(&mut cell);
                cell.push_str(if is_risky { "\\|" } else { "|" });
            }
            cell.push_str(piece);
        }
    }
    cell
}

fn double_backslashes(text: &mut String) {
    text.extend(std::iter::repeat_n('\\', final_backslashes(text)));
}

fn final_backslashes(text: &str) -> usize {
    text.len() - text.trim_end_matches('\\').len()
}

/// The reverse of [`join`]. Values are trimmed; empty ones are kept, to line up with their parts.
pub fn split(cell: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut value = String::new();
    let mut rest = cell;
    while let Some((before, after)) = rest.split_once('|') {
        let backslashes = final_backslashes(before);
        value.push_str(&before[..before.len() - backslashes.div_ceil(2)]);
        let is_escaped = backslashes % 2 == 1;
        if !is_escaped && let Some(next_value) = after.strip_prefix('|') {
            values.push(value.trim().to_owned());
            value.clear();
            rest = next_value;
        } else {
            value.push('|');
            rest = after;
        }
    }
    values.push((value + rest).trim().to_owned());
    values
}

/// Looks past apostrophes, so that text which already starts with one survives [`unguard`].
fn could_run(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    bare.len() > 1 && bare.starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub fn guard(cell: &str) -> Cow<'_, str> {
    if could_run(cell) {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

/// The reverse of [`guard`]. An apostrophe before any other text, as in `'Tis`, stays.
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| could_run(rest))
        .unwrap_or(cell)
}
