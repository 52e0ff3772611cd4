//! Finding the row of headings, below whatever people put above it.

use catchword_rules::pattern;

use super::Row;
use super::heading::Headings;
use crate::ReadOptions;

/// How far down the headings may be, below a title or notes.
pub(super) const MOST_PREAMBLE: usize = 20;

pub(super) fn mapped<'a>(heading: &str, options: &'a ReadOptions) -> Option<&'a str> {
    let mut map = options.map.iter().rev();
    map.find(|(from, _)| from.trim().to_lowercase() == heading.trim().to_lowercase())
        .map(|(_, to)| to.as_str())
}

pub(super) fn known_headings(cells: &[String], options: &ReadOptions) -> usize {
    let headings = Headings { profile: &options.profile, vocabularies: &options.vocabularies };
    let short = cells.iter().filter(|cell| (1..200).contains(&cell.len()));
    short.filter(|cell| mapped(cell, options).is_some() || headings.parse(cell).1).count()
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// A sheet that was pasted from a chat or a wiki may still have its code fence.
pub(super) fn says_anything(cells: &[String]) -> bool {
    let is_fence = cells.first().is_some_and(|cell| pattern!(r"^```[a-z]*$").is_match(cell));
    filled(cells) > usize::from(is_fence)
}

/// What a row below the headings seems to be, if that is not a record.
pub(super) fn looks_like_no_record(cells: &[String]) -> Option<&'static str> {
    let is_aside = |cell: &&String| pattern!(r"^\s*([-–—]+|\(.*\))\s*$").is_match(cell);
    if cells.first().is_some_and(|cell| pattern!(r"^(?i-u:totals?):?$").is_match(cell.trim())) {
        Some("a total")
    } else {
        (cells.iter().filter(is_aside).count() * 4 > filled(cells) * 3).then_some("units or notes")
    }
}

/// Which of the top rows holds the headings.
pub(super) fn heading_row(top: &[Row], options: &ReadOptions) -> Option<usize> {
    let widest = top.iter().map(|(_, cells)| filled(cells)).max()?;
    let is_wide = |cells: &[String]| {
        filled(cells) * 2 > widest || (filled(cells) > 2 && filled(cells) * 4 > widest)
    };
    let first = top.iter().position(|(_, cells)| is_wide(cells))?;
    // With no heading known, it is a table only if most of its rows are as wide as its first.
    let (headings, below) = (&top[first].1, &top[first + 1..]);
    let as_wide = below.iter().filter(|(_, cells)| cells.len() == headings.len()).count();
    let is_table =
        widest > 1 && as_wide * 3 > below.len() * 2 && headings.iter().all(|cell| cell.len() < 200);

    // Values such as "Creator" turn up in data too, so a row passes over one that could be the
    // headings only if a good part of it is known.
    let recognized = top.iter().enumerate().position(|(at, (_, cells))| {
        let known = known_headings(cells, options);
        let is_convincing = at <= first || !is_table || known * 3 >= filled(cells);
        is_convincing && (known > 1 || (known == 1 && is_wide(cells)))
    });
    recognized.filter(|&row| row <= first + 3 || !is_table).or(is_table.then_some(first))
}
