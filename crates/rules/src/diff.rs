//! What changed between two revisions, entry by entry and word by word.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::{Entry, Fields, meta};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldDiff<'a> {
    pub field: &'a str,
    /// Each entry before and after. An unchanged entry is the same on both sides.
    pub rows: Vec<(Option<&'a Entry>, Option<&'a Entry>)>,
}

/// The fields that differ, leaving out the meta that every save changes.
pub fn fields<'a>(before: &'a Fields, after: &'a Fields) -> Vec<FieldDiff<'a>> {
    let compared = |record: &'a Fields, field: &str| -> Vec<&'a Entry> {
        let is_routine = |entry: &&Entry| {
            meta::is_stamp(field, entry) && entry.qualifier() != Some(meta::SYSTEM)
        };
        record.get(field).iter().filter(|entry| !is_routine(entry)).collect()
    };
    let mut diffs = Vec::new();
    for field in after.names_with(before) {
        let (old, new) = (compared(before, field), compared(after, field));
        if old == new {
            continue;
        }
        let mut rows = Vec::new();
        for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
            let (old, new) = (&old[step.old_range()], &new[step.new_range()]);
            let pair = |at: usize| (old.get(at).copied(), new.get(at).copied());
            rows.extend((0..old.len().max(new.len())).map(pair));
        }
        diffs.push(FieldDiff { field, rows });
    }
    diffs
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    Same(String),
    Removed(String),
    Added(String),
}

/// Past this many words the changed middle is shown whole, as comparing it takes too long.
const MOST_WORDS: usize = 8_000;

pub fn words(before: &str, after: &str) -> Vec<Run> {
    let split = |text| -> Vec<&str> {
        pattern!(r"[\p{L}\p{N}\p{M}]+|(?s:.)").find_iter(text).map(|word| word.as_str()).collect()
    };
    let (old, new) = (split(before), split(after));
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let tails = old[start..].iter().rev().zip(new[start..].iter().rev());
    let tail = tails.take_while(|(a, b)| a == b).count();
    let (removed, added) = (&old[start..old.len() - tail], &new[start..new.len() - tail]);

    let mut runs = vec![Run::Same(old[..start].concat())];
    if removed.len() + added.len() > MOST_WORDS {
        runs.extend([Run::Removed(removed.concat()), Run::Added(added.concat())]);
    } else {
        for step in capture_diff_slices(Algorithm::Patience, removed, added) {
            let (old, new) = (removed[step.old_range()].concat(), added[step.new_range()].concat());
            match step.tag() {
                DiffTag::Equal => runs.push(Run::Same(old)),
                _ => runs.extend([Run::Removed(old), Run::Added(new)]),
            }
        }
    }
    runs.push(Run::Same(old[old.len() - tail..].concat()));
    runs.retain(|(Run::Same(text) | Run::Removed(text) | Run::Added(text))| !text.is_empty());
    runs
}
