//! Reading files for an import: on a thread of its own, a chunk ahead of the database.

use catchword_formats::{Format, Incoming, Input, Item, Problem, ReadOptions, oai, read_batches};
use catchword_rules::{Fields, Profile};
use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc;
use uuid::Uuid;

use super::{CHUNK, ImportManner, Note, NoteKind};
use crate::file::RecordFile;
use crate::write::{Import, Provenance};
use crate::{Budgets, Catalog, Result, Store};

/// Beyond this many, a repeated ARK is still caught, but the first one's place is not kept.
const MOST_PLACES: usize = 100_000;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportSettings {
    pub profile: String,
    pub encoding: Option<String>,
    pub map: Vec<(String, String)>,
    pub separator: Option<String>,
    pub constants: Fields,
    pub template: Option<Fields>,
}

impl ImportSettings {
    /// The most that an upload may be, packed or unpacked.
    pub const UPLOAD_BYTES: u64 = Budgets::IMPORT_BYTES;

    pub fn for_upload(&self, catalog: &Catalog) -> Result<ReadOptions> {
        Ok(ReadOptions {
            encoding: self.encoding.clone(),
            map: self.map.clone(),
            separator: self.separator.clone(),
            constants: self.constants.clone(),
            template: self.template.clone(),
            unpacked_limit: Self::UPLOAD_BYTES,
            ..catalog.read_options(catalog.profile(&self.profile)?)
        })
    }
}

impl Catalog {
    pub fn read_options(&self, profile: &std::sync::Arc<Profile>) -> ReadOptions {
        ReadOptions {
            profiles: self.profiles().cloned().collect(),
            vocabularies: self.vocabularies.clone(),
            ..ReadOptions::new(profile)
        }
    }
}

#[derive(Default)]
pub(super) struct Batch {
    pub imports: Vec<(Uuid, Import, Provenance)>,
    pub notes: Vec<Note>,
    pub bytes: usize,
    /// The token with which an OAI-PMH response goes on.
    pub resumption: Option<String>,
}

impl Batch {
    pub fn new_terms<'a>(
        &'a self,
        catalog: &'a Catalog,
    ) -> std::collections::BTreeSet<(&'a str, &'a str)> {
        self.imports.iter().flat_map(|(_, import, _)| import.new_terms(catalog)).collect()
    }

    pub fn rejected(&self) -> i64 {
        self.notes
            .iter()
            .filter(|note| matches!(note.kind, NoteKind::Rejected | NoteKind::Unreadable))
            .count() as i64
    }
}

pub(super) struct Intake {
    store: Store,
    items: mpsc::Receiver<Vec<Item>>,
    reader: Option<tokio::task::JoinHandle<()>>,
    /// A hash of each ARK and id so far, and where the first of them stood.
    seen: HashSet<u128>,
    places: HashMap<u128, Box<str>>,
    manner: ImportManner,
    /// That of the file that is being read.
    format: Option<Format>,
    is_dry_run: bool,
}

impl Intake {
    pub fn start(
        store: &Store,
        inputs: Vec<Input>,
        options: ReadOptions,
        manner: ImportManner,
        is_dry_run: bool,
    ) -> Self {
        let (sender, items) = mpsc::channel(2);
        let reader = tokio::task::spawn_blocking(move || {
            read_batches(inputs, &options, CHUNK, |items| sender.blocking_send(items).is_ok());
        });
        Self { reader: Some(reader), manner, ..Self::of(store, items, is_dry_run) }
    }

    pub fn of(store: &Store, items: mpsc::Receiver<Vec<Item>>, is_dry_run: bool) -> Self {
        Self {
            store: store.clone(),
            items,
            reader: None,
            seen: HashSet::default(),
            places: HashMap::default(),
            manner: ImportManner::default(),
            format: None,
            is_dry_run,
        }
    }

    pub async fn next(&mut self) -> Result<Option<Batch>> {
        let Some(items) = self.items.recv().await else {
            // If the reader panicked, the import must not pass for complete.
            if let Some(reader) = self.reader.take() {
                reader.await?;
            }
            return Ok(None);
        };
        let mut batch = Batch { bytes: items.iter().map(Item::size).sum(), ..Batch::default() };
        for item in items {
            match item {
                Item::Record(record) => match self.admit(*record).await? {
                    Ok(import) => {
                        let provenance = self.provenance(&import);
                        batch.imports.push((Uuid::now_v7(), import, provenance));
                    }
                    Err(problem) => batch.notes.push(Note::of_problem(NoteKind::Rejected, problem)),
                },
                Item::Rejected(problem) => {
                    batch.notes.push(Note::of_problem(NoteKind::Rejected, problem))
                }
                Item::Unreadable(problem) => {
                    batch.notes.push(Note::of_problem(NoteKind::Unreadable, problem))
                }
                Item::Notice(text) => batch.notes.push(Note::new(NoteKind::Notice, "", text)),
                Item::Opened(source) => {
                    self.format = Some(source.format);
                    batch.notes.push(Note::of_source(&source));
                }
                Item::Resumption(token) => batch.resumption = Some(token),
            }
        }
        Ok(Some(batch))
    }

    fn provenance(&self, import: &Import) -> Provenance {
        let in_file = import.source_id.as_deref().and_then(|id| oai::split_source_id(id).1);
        Provenance {
            format: self.format.map(|format| format.code().to_owned()),
            provider: self.manner.provider().or(in_file.map(str::to_owned)),
            edits: self.manner.edits,
            ..Provenance::default()
        }
    }

    /// Turns a record away if it repeats another's ARK or id. Otherwise stores its files.
    async fn admit(&mut self, mut record: Incoming) -> Result<Result<Import, Problem>> {
        if let Some((id, base_url)) = record.source_id.as_mut().zip(self.manner.provider.as_ref()) {
            *id = oai::source_id(oai::split_source_id(id).0, base_url);
        }
        // One UUID has several spellings.
        let own_id = record.id.as_deref().and_then(|id| id.parse::<Uuid>().ok());
        let own_id = own_id.map(|id| id.to_string());
        let source_id = record.source_id.as_deref().filter(|&id| Some(id) != own_id.as_deref());
        let keys = [("ARK", record.ark()), ("id", own_id.as_deref()), ("id", source_id)];
        let keys = keys.map(|(what, key)| key.map(|key| (what, key, fingerprint(key))));
        for (what, key, hash) in keys.iter().flatten() {
            if self.seen.contains(hash) {
                let first = self.places.get(hash).map_or("an earlier record", AsRef::as_ref);
                let key = oai::split_source_id(key).0;
                return Ok(Err(record.rejected(format!(
                    "It has the same {what}, {key}, as {first}. Only the first was taken."
                ))));
            }
        }
        for (_, _, hash) in keys.iter().flatten() {
            self.seen.insert(*hash);
            if self.places.len() < MOST_PLACES {
                self.places.insert(*hash, record.place.as_str().into());
            }
        }
        let mut files = Vec::new();
        for attachment in &record.files {
            match self.store.store_attachment(&attachment.path, self.is_dry_run).await {
                Ok(content) => files.push(RecordFile::new(&attachment.name, &content)),
                Err(error) if error.is_passing() => return Err(error),
                Err(error) => {
                    return Ok(Err(record.rejected(format!(
                        "Its file “{}” could not be stored. {error}",
                        attachment.name
                    ))));
                }
            }
        }
        Ok(Ok(Import::new(record, files)))
    }
}

fn fingerprint(key: &str) -> u128 {
    use sha2::Digest;
    sha2::Sha256::digest(key).iter().take(16).fold(0, |hash, &byte| (hash << 8) | u128::from(byte))
}
