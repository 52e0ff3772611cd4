//! What a cell's text means: several values, and text that must not run as a formula.

use std::borrow::Cow;

/// Joins values with `||`. A bar that could be taken for part of a separator gets a backslash,
/// and backslashes before a bar are doubled; all other text is left as it is.
pub fn join(values: &[&str]) -> String {
    let mut cell = String::new();
    for (at, value) in values.iter().enumerate() {
        if at > 0 {
            double_backslashes(&mut cell);
            cell.push_str("||");
        }
        let is_risky = value.contains("||") || value.starts_with('|') || value.ends_with('|');
        for (at, piece) in value.split('|').enumerate() {
            if at > 0 {
                double_backslashes(&mut cell);
                cell.push_str(if is_risky { "\\|" } else { "|" });
            }
            cell.push_str(piece);
        }
    }
    cell
}

fn double_backslashes(text: &mut String) {
    let count = text.len() - text.trim_end_matches('\\').len();
    text.extend(std::iter::repeat_n('\\', count));
}

/// The reverse of [`join`]. Values are trimmed; empty ones are kept, to line up with their parts.
pub fn split(cell: &str) -> Vec<String> {
    let (mut values, mut value, mut rest) = (Vec::new(), String::new(), cell);
    while let Some((before, after)) = rest.split_once('|') {
        let backslashes = before.len() - before.trim_end_matches('\\').len();
        value.push_str(&before[..before.len() - backslashes.div_ceil(2)]);
        rest = match after.strip_prefix('|').filter(|_| backslashes % 2 == 0) {
            Some(next) => {
                values.push(std::mem::take(&mut value).trim().to_owned());
                next
            }
            None => {
                value.push('|');
                after
            }
        };
    }
    values.push((value + rest).trim().to_owned());
    values
}

fn could_run(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    bare.len() > 1 && bare.starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub fn guard(cell: &str) -> Cow<'_, str> {
    if could_run(cell) { format!("'{cell}").into() } else { cell.into() }
}

pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| could_run(rest)).unwrap_or(cell)
}
