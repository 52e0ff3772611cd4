//! What came of a chunk's writes, as counts and notes.

use catchword_rules::text::{excerpt, listed};
use catchword_rules::{Entry, Fields};
use uuid::Uuid;

use super::chunk::ChunkItems;
use super::{Note, NoteKind, PreviewSample, Tallies, Tally};
use crate::model::first_messages;
use crate::write::{AcceptedWrite, Change, Effect, Write, Written};
use crate::{Catalog, Clash, Error, Result};

/// A preview shows this many records before and after, and this many that would gain errors.
const MOST_SAMPLES: i64 = 25;
/// Changes to existing records matter most, so new ones do not crowd them out.
const MOST_NEW_SAMPLES: i64 = 3;

#[derive(Default)]
pub(super) struct ChunkReport {
    pub tally: Tally,
    pub notes: Vec<Note>,
    /// See [`Tallies`] for these two.
    pub kept_edits: i64,
    clashes: i64,
    /// The revisions that were made.
    made: Vec<(Uuid, i32)>,
    /// The revisions that an undo had no right to take back, or that later changes stood in the way of.
    pub left_to_undo: Vec<(Uuid, i32)>,
}

impl ChunkReport {
    pub(super) fn add(
        &mut self,
        catalog: &Catalog,
        write: &Write,
        outcome: &Result<AcceptedWrite>,
        mut refusal: NoteKind,
    ) {
        self.tally.count(outcome);
        if let Change::Revert { revision } = write.change
            && matches!(
                outcome,
                Err(Error::NotFound(_) | Error::Forbidden(_) | Error::Outdated(_))
            )
        {
            self.left_to_undo.push((write.id, revision));
            refusal = NoteKind::LeftToUndo;
        }
        match (outcome, write.change.import()) {
            (Ok(outcome), _) => self.add_accepted(outcome),
            (Err(Error::Clash(clash)), Some(import)) => {
                self.clashes += 1;
                let note = Note::new(refusal, &import.place, describe_clash(catalog, clash));
                let note = note.with_row(&import.row);
                self.notes.push(Note {
                    record_id: Some(clash.current.id),
                    ..note
                });
            }
            (Err(error), Some(import)) => {
                self.notes
                    .push(Note::new(refusal, &import.place, error).with_row(&import.row));
            }
            (Err(Error::NotFound(_)), None) => {
                let cause = "It is not among the records that you can see.";
                self.notes.push(Note::new(refusal, "", cause));
            }
            (Err(error), None) => {
                let note = Note::new(refusal, "", error);
                self.notes.push(Note {
                    record_id: Some(write.id),
                    ..note
                });
            }
        }
    }

    fn add_accepted(&mut self, outcome: &AcceptedWrite) {
        let Written { record, before, .. } = &outcome.written;
        if before
            .as_ref()
            .is_none_or(|before| before.revision != record.revision)
        {
            self.made.push((record.id, record.revision));
        }
        self.kept_edits += i64::from(outcome.keeps_edits());
    }

    /// Adds the counts that a job keeps apart from those of its phases.
    pub(super) fn add_edit_counts(&self, tallies: &mut Tallies) {
        tallies.kept_edits += self.kept_edits;
        tallies.clashes += self.clashes;
    }

    /// What an undo will need.
    pub(super) fn take_made(&mut self) -> ChunkItems {
        ChunkItems::Records(std::mem::take(&mut self.made))
    }
}

/// Gives both versions of each field, so that nobody need open the file to choose between them.
fn describe_clash(catalog: &Catalog, clash: &Clash) -> String {
    let mut sentences = Vec::new();
    for field in &clash.fields {
        sentences.push(format!(
            "{} was changed both here ({}) and in the file ({}).",
            catalog.profile_having(field).label(field),
            differing(field, &clash.current.fields, &clash.merged),
            differing(field, &clash.merged, &clash.current.fields)
        ));
    }
    format!("{} The record was left as it is.", sentences.join(" "))
}

/// The first few values that one version of a field has and the other lacks, or else all of them.
fn differing(field: &str, own: &Fields, other: &Fields) -> String {
    let all = own.get(field).iter();
    let mut entries: Vec<&Entry> = all
        .clone()
        .filter(|entry| !other.get(field).contains(entry))
        .take(3)
        .collect();
    if entries.is_empty() {
        entries = all.take(3).collect();
    }
    let texts = entries
        .iter()
        .map(|entry| format!("“{}”", excerpt(entry.text(), 60)));
    let texts: Vec<String> = texts.collect();
    if texts.is_empty() {
        "removed".to_owned()
    } else {
        listed(&texts, "and")
    }
}

/// The notes that show a preview's first records, given what its earlier chunks came to.
pub(super) fn samples(
    writes: &[Write],
    outcomes: &[Result<AcceptedWrite>],
    so_far: &Tally,
) -> Vec<Note> {
    let mut counted = *so_far;
    let mut changed = Vec::new();
    let mut others = Vec::new();
    for (write, outcome) in writes.iter().zip(outcomes) {
        counted.count(outcome);
        let Ok(AcceptedWrite { written, .. }) = outcome else {
            continue;
        };
        match written.effect {
            Effect::Changed if counted.changed <= MOST_SAMPLES => {
                changed.push(sample(write, written));
            }
            Effect::Created if counted.created <= MOST_NEW_SAMPLES => {
                others.push(sample(write, written));
            }
            _ => {}
        }
        if !written.added_errors.is_empty() && counted.faulty <= MOST_SAMPLES {
            let errors = first_messages(&written.added_errors);
            others.push(note_on(NoteKind::Faulty, write, written, &errors));
        }
    }
    changed.append(&mut others);
    changed
}

fn sample(write: &Write, written: &Written) -> Note {
    note_on(NoteKind::Sample, write, written, "").with_sample(&PreviewSample {
        profile: written.record.profile.clone(),
        before: written
            .before
            .as_ref()
            .map(|before| before.fields.clone())
            .unwrap_or_default(),
        after: written.record.fields.clone(),
    })
}

fn note_on(kind: NoteKind, write: &Write, written: &Written, text: &str) -> Note {
    let title = written.record.title();
    let is_restored = written.before.as_ref().is_some_and(|before| before.removed);
    let place = match write.change.import() {
        Some(import) if is_restored => format!("{}: {title}, which was discarded", import.place),
        Some(import) => format!("{}: {title}", import.place),
        None => title.to_owned(),
    };
    let record_id = written.before.as_ref().map(|before| before.id);
    Note {
        record_id,
        ..Note::new(kind, &place, text)
    }
}
