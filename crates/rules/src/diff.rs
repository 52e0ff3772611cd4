//! What changed between two revisions, entry by entry and word by word.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::{Entry, Fields, meta};

/// One field of two revisions, side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldDiff<'a> {
    pub field: &'a str,
    /// Each entry before and after. An unchanged entry is the same on both sides, and an added or
    /// removed one is `None` on one.
    pub rows: Vec<(Option<&'a Entry>, Option<&'a Entry>)>,
}

impl<'a> FieldDiff<'a> {
    fn new(field: &'a str, old: &[&'a Entry], new: &[&'a Entry]) -> Self {
        let mut rows = Vec::new();
        for step in capture_diff_slices(Algorithm::Myers, old, new) {
            let before = &old[step.old_range()];
            let after = &new[step.new_range()];
            for row in 0..before.len().max(after.len()) {
                rows.push((before.get(row).copied(), after.get(row).copied()));
            }
        }
        Self { field, rows }
    }
}

/// The fields that differ, leaving out the meta that every save changes.
pub fn fields<'a>(before: &'a Fields, after: &'a Fields) -> Vec<FieldDiff<'a>> {
    let mut diffs = Vec::new();
    for field in after.names_with(before) {
        let old = compared_entries(before, field);
        let new = compared_entries(after, field);
        if old != new {
            diffs.push(FieldDiff::new(field, &old, &new));
        }
    }
    diffs
}

fn compared_entries<'a>(record: &'a Fields, field: &str) -> Vec<&'a Entry> {
    record
        .get(field)
        .iter()
        .filter(|entry| !is_routine(field, entry))
        .collect()
}

/// Of the stamps, only `system` is anyone's choice.
fn is_routine(field: &str, entry: &Entry) -> bool {
    meta::is_stamp(field, entry) && entry.qualifier() != Some(meta::SYSTEM)
}

/// A stretch of text, never empty. The same and the removed runs spell the old text, and the same
/// and the added ones the new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    Same(String),
    Removed(String),
    Added(String),
}

impl Run {
    fn is_empty(&self) -> bool {
        match self {
            Self::Same(text) | Self::Removed(text) | Self::Added(text) => text.is_empty(),
        }
    }
}

/// Past this many words the changed middle is shown whole, as comparing it takes too long.
const MOST_WORDS: usize = 8_000;

/// Compares whole words, and every space or mark by itself.
pub fn words(before: &str, after: &str) -> Vec<Run> {
    let old = split_words(before);
    let new = split_words(after);
    let start = count_same(old.iter(), new.iter());
    let tail = count_same(old[start..].iter().rev(), new[start..].iter().rev());
    let old_end = old.len() - tail;
    let new_end = new.len() - tail;

    let mut runs = vec![Run::Same(old[..start].concat())];
    runs.extend(compare(&old[start..old_end], &new[start..new_end]));
    runs.push(Run::Same(old[old_end..].concat()));
    runs.retain(|run| !run.is_empty());
    runs
}

fn split_words(text: &str) -> Vec<&str> {
    pattern!(r"[\p{L}\p{N}\p{M}]+|(?s:.)")
        .find_iter(text)
        .map(|word| word.as_str())
        .collect()
}

/// How many items are the same before the first that differ.
fn count_same<T: PartialEq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

fn compare(old: &[&str], new: &[&str]) -> Vec<Run> {
    if old.len() + new.len() > MOST_WORDS {
        return vec![Run::Removed(old.concat()), Run::Added(new.concat())];
    }
    let mut runs = Vec::new();
    for step in capture_diff_slices(Algorithm::Patience, old, new) {
        let before = old[step.old_range()].concat();
        if step.tag() == DiffTag::Equal {
            runs.push(Run::Same(before));
        } else {
            runs.push(Run::Removed(before));
            runs.push(Run::Added(new[step.new_range()].concat()));
        }
    }
    runs
}
