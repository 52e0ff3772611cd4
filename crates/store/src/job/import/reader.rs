//! Reading files for an import: on a thread of its own, a chunk ahead of the database.

use std::collections::BTreeSet;

use catchword_formats::{
    Format, Incoming, Input, ReadChoices, ReadEvent, ReadOptions, ReadProblem, oai,
    read_batches_with,
};
use catchword_rules::remedy::Mending;
use catchword_rules::text::excerpt;
use catchword_rules::{Original, ark};
use foldhash::{HashMap, HashSet};
use sha2::{Digest, Sha256};
use tokio::sync::mpsc;
use uuid::Uuid;

use crate::job::{CHUNK, Note, NoteKind};
use crate::model::RecordFile;
use crate::write::{EditPolicy, ImportedRecord, Provenance};
use crate::{Actor, Catalog, Result, Store};

/// Beyond this many, a repeated ARK is still caught, but the first one's place is not kept.
const MOST_PLACES: usize = 100_000;

/// How an import treats the records that the site has already. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    pub edits: EditPolicy,
    /// For a harvest, the base URL that was asked. It outranks the one that a response gives.
    pub provider: Option<String>,
    pub choices: ReadChoices,
    /// What is done to each record before it is written.
    pub mending: Mending,
    pub(crate) is_unwatched: bool,
}

#[derive(Default)]
pub(crate) struct ImportChunk {
    pub imports: Vec<(Uuid, ImportedRecord, Provenance)>,
    pub notes: Vec<Note>,
    pub bytes: usize,
    /// The token with which an OAI-PMH response goes on.
    pub resumption: Option<String>,
}

impl ImportChunk {
    pub(crate) fn new_terms<'a>(&'a self, catalog: &'a Catalog) -> BTreeSet<(&'a str, &'a str)> {
        self.imports
            .iter()
            .flat_map(|(_, import, _)| import.new_terms(catalog))
            .collect()
    }

    pub(crate) fn rejected(&self) -> i64 {
        self.notes
            .iter()
            .filter(|note| matches!(note.kind, NoteKind::Rejected | NoteKind::Unreadable))
            .count() as i64
    }
}

pub(crate) struct ImportReader {
    store: Store,
    actor: Actor,
    items: mpsc::Receiver<Vec<ReadEvent>>,
    thread: Option<tokio::task::JoinHandle<()>>,
    /// A hash of each ARK and id so far, and where the first of them stood.
    seen: HashSet<u128>,
    places: HashMap<u128, Box<str>>,
    how: ImportOptions,
    /// That of the file that is being read.
    format: Option<Format>,
    is_dry_run: bool,
}

impl ImportReader {
    pub(crate) fn start(
        store: &Store,
        actor: &Actor,
        inputs: Vec<Input>,
        options: ReadOptions,
        how: ImportOptions,
        is_dry_run: bool,
    ) -> Self {
        let (sender, items) = mpsc::channel(2);
        let choices = how.choices.clone();
        let thread = tokio::task::spawn_blocking(move || {
            read_batches_with(inputs, &options, &choices, CHUNK, |items| {
                sender.blocking_send(items).is_ok()
            });
        });
        Self {
            thread: Some(thread),
            how,
            ..Self::of(store, actor, items, is_dry_run)
        }
    }

    pub(crate) fn of(
        store: &Store,
        actor: &Actor,
        items: mpsc::Receiver<Vec<ReadEvent>>,
        is_dry_run: bool,
    ) -> Self {
        Self {
            store: store.clone(),
            actor: actor.clone(),
            items,
            thread: None,
            seen: HashSet::default(),
            places: HashMap::default(),
            how: ImportOptions::default(),
            format: None,
            is_dry_run,
        }
    }

    pub(crate) async fn next(&mut self) -> Result<Option<ImportChunk>> {
        let Some(items) = self.items.recv().await else {
            // If the reader panicked, the import must not pass for complete.
            if let Some(thread) = self.thread.take() {
                thread.await?;
            }
            return Ok(None);
        };
        let mut chunk = ImportChunk {
            bytes: items.iter().map(ReadEvent::size).sum(),
            ..ImportChunk::default()
        };
        for item in items {
            match item {
                ReadEvent::Record(record) => match self.admit(*record).await? {
                    Ok(import) => {
                        let provenance = self.provenance(&import);
                        chunk.imports.push((Uuid::now_v7(), import, provenance));
                    }
                    Err(problem) => chunk
                        .notes
                        .push(Note::of_problem(NoteKind::Rejected, problem)),
                },
                ReadEvent::Rejected(problem) => chunk
                    .notes
                    .push(Note::of_problem(NoteKind::Rejected, problem)),
                ReadEvent::Unreadable(problem) => chunk
                    .notes
                    .push(Note::of_problem(NoteKind::Unreadable, problem)),
                ReadEvent::Notice(text) => chunk.notes.push(Note::new(NoteKind::Notice, "", text)),
                ReadEvent::Opened(source) => {
                    self.format = Some(source.format);
                    chunk.notes.push(Note::of_source(&source));
                }
                ReadEvent::Resumption(token) => chunk.resumption = Some(token),
            }
        }
        if !self.how.mending.is_empty() {
            self.store
                .mend_imports(&self.actor, &self.how.mending, &mut chunk.imports)
                .await?;
        }
        Ok(Some(chunk))
    }

    fn provenance(&self, import: &ImportedRecord) -> Provenance {
        let asked = self.how.provider.as_deref().map(oai::provider);
        let in_file = import
            .source_id
            .as_deref()
            .and_then(|id| oai::split_source_id(id).1);
        Provenance {
            format: self.format.map(|format| format.code().to_owned()),
            provider: asked.or(in_file.map(str::to_owned)),
            edits: self.how.edits,
            is_unwatched: self.how.is_unwatched,
            original: import
                .fields
                .original()
                .map(|original| Original::clone(original)),
            ..Provenance::default()
        }
    }

    /// Remembers the record's ARK and ids, unless an earlier record has one of them.
    fn note_keys(&mut self, record: &Incoming) -> Result<(), String> {
        // One UUID has several spellings.
        let own_id = record.id.as_deref().and_then(|id| id.parse::<Uuid>().ok());
        let own_id = own_id.map(|id| id.to_string());
        let source_id = record
            .source_id
            .as_deref()
            .filter(|&id| Some(id) != own_id.as_deref());

        let ark = record.ark().and_then(ark::key);
        let mut hashes = Vec::new();
        for (what, key) in [
            ("ARK", ark.as_deref()),
            ("id", own_id.as_deref()),
            ("id", source_id),
        ] {
            let Some(key) = key else { continue };
            let hash = fingerprint(key);
            if self.seen.contains(&hash) {
                let first = self
                    .places
                    .get(&hash)
                    .map_or("an earlier record", AsRef::as_ref);
                let (key, _) = oai::split_source_id(key);
                return Err(format!(
                    "It has the same {what}, {key}, as {first}. Only the first was taken."
                ));
            }
            hashes.push(hash);
        }
        for hash in hashes {
            self.seen.insert(hash);
            if self.places.len() < MOST_PLACES {
                self.places.insert(hash, record.place.as_str().into());
            }
        }
        Ok(())
    }

    /// Turns a record away if it repeats another's ARK or id. Otherwise stores its files.
    async fn admit(&mut self, mut record: Incoming) -> Result<Result<ImportedRecord, ReadProblem>> {
        if let Some((id, base_url)) = record.source_id.as_mut().zip(self.how.provider.as_ref()) {
            *id = oai::source_id(oai::split_source_id(id).0, base_url);
        }
        if let Err(cause) = self.note_keys(&record) {
            return Ok(Err(record.rejected(cause)));
        }
        let mut files = Vec::new();
        for attachment in &record.files {
            match self
                .store
                .store_attachment(&attachment.path, self.is_dry_run)
                .await
            {
                Ok(content) => files.push(RecordFile {
                    label: excerpt(&attachment.label.replace(char::is_control, " "), 200),
                    ..RecordFile::new(&attachment.name, &content)
                }),
                Err(error) if error.is_passing() => return Err(error),
                Err(error) => {
                    return Ok(Err(record.rejected(format!(
                        "Its file “{}” could not be stored. {error}",
                        attachment.name
                    ))));
                }
            }
        }
        Ok(Ok(ImportedRecord::new(record, files)))
    }
}

fn fingerprint(key: &str) -> u128 {
    Sha256::digest(key)
        .iter()
        .take(16)
        .fold(0, |hash, &byte| (hash << 8) | u128::from(byte))
}
