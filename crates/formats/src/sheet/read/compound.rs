//! CONTENTdm's compound objects.
//!
//! An export lists an object's items and then the object, whose file ends in `.cpd`, but does not
//! say where the items begin. They are taken to be the rows just before it whose file numbers run
//! up to its own and that read like pages of it.

use std::collections::VecDeque;

use catchword_rules::text::counted;
use catchword_rules::{Entry, Meaning, Profile, Vocabularies, pattern};

use super::parents::ParentColumns;
use super::plan::ColumnPlan;
use super::sheet::Sheet;
use crate::incoming::Incoming;
use crate::read_error::ReadError;
use crate::sheet::row::count_filled;
use crate::sink::Sink;

/// How many rows are held back in case an object follows them.
const MOST_ITEMS: usize = 2_000;
/// Fewer are held back if their cells have more text than this.
const MOST_HELD_BYTES: usize = 32 << 20;

/// Passes records on in their order, having marked the objects and their items.
pub(super) struct CompoundFinder {
    /// None for a sheet that has no compound objects to find.
    columns: Option<CompoundColumns>,
    parents: Option<ParentColumns>,
    waiting: VecDeque<Incoming>,
    held_bytes: usize,
    objects: u64,
}

impl CompoundFinder {
    pub(super) fn new(sheet: &Sheet, plan: &ColumnPlan) -> Self {
        Self {
            columns: CompoundColumns::of(sheet),
            parents: ParentColumns::of(plan),
            waiting: VecDeque::new(),
            held_bytes: 0,
            objects: 0,
        }
    }

    pub(super) fn push(&mut self, mut record: Incoming, sink: &mut Sink) -> Result<(), ReadError> {
        if self.columns.is_some() || self.parents.is_some() {
            self.held_bytes += row_bytes(&record);
        }
        if let Some(parents) = &mut self.parents {
            parents.note_parent_of(&record);
            self.waiting.push_back(record);
            return self.send_all_but(MOST_ITEMS, sink);
        }
        let Some(columns) = self.columns else {
            return sink.record(record);
        };
        if !columns.is_object(&record) {
            self.waiting.push_back(record);
            return self.send_all_but(MOST_ITEMS, sink);
        }
        let key = cell_at(columns.file_path, &record).to_owned();
        let first_item = self.waiting.len() - self.count_items_of(&record, columns);
        for (index, item) in self.waiting.range_mut(first_item..).enumerate() {
            if record.profile.place_for(Meaning::CompoundKey).is_none() {
                let vocabularies = &sink.options.vocabularies;
                relate(item, "Is part of", &record, vocabularies);
                relate(&mut record, "Has part", item, vocabularies);
            }
            mark(item, Meaning::PartOf, &key);
            mark(item, Meaning::Position, &(index + 1).to_string());
        }
        mark(&mut record, Meaning::CompoundKey, &key);
        self.objects += 1;
        self.waiting.push_back(record);
        self.send_all_but(0, sink)
    }

    /// Sends the records that were still held back.
    pub(super) fn finish(mut self, file_name: &str, sink: &mut Sink) -> Result<(), ReadError> {
        self.send_all_but(0, sink)?;
        for notice in self.parents.iter().flat_map(ParentColumns::notices) {
            sink.notice(file_name, &notice)?;
        }
        if self.objects == 0 {
            return Ok(());
        }
        let mut notice = format!(
            "Found {}. Their items were judged from the rows before each, so look them over.",
            counted(self.objects, "compound object")
        );
        if sink
            .options
            .profile
            .place_for(Meaning::CompoundKey)
            .is_none()
        {
            notice.push_str(
                " They become related records. Once they are in, “Mend problems” offers each \
                 relation its ARK.",
            );
        }
        sink.notice(file_name, &notice)
    }

    /// How many of the last waiting records belong to the object.
    fn count_items_of(&self, object: &Incoming, columns: CompoundColumns) -> usize {
        let Some(object_number) = columns.file_number(object) else {
            return 0;
        };
        let mut count = 0;
        for (item, expected) in self.waiting.iter().rev().zip((0..object_number).rev()) {
            if columns.file_number(item) != Some(expected) || !reads_as_item(item, object) {
                break;
            }
            count += 1;
        }
        count
    }

    fn send_all_but(&mut self, kept: usize, sink: &mut Sink) -> Result<(), ReadError> {
        while (self.waiting.len() > kept || self.held_bytes > MOST_HELD_BYTES)
            && let Some(mut record) = self.waiting.pop_front()
        {
            self.held_bytes -= row_bytes(&record);
            if let Some(parents) = &mut self.parents {
                parents.mark_if_object(&mut record);
            }
            sink.record(record)?;
        }
        Ok(())
    }
}

/// The indexes of the columns that tell objects from items.
#[derive(Clone, Copy)]
struct CompoundColumns {
    file_name: usize,
    file_path: usize,
}

impl CompoundColumns {
    /// None if it is not CONTENTdm's, or if the sheet states its structure itself.
    fn of(sheet: &Sheet) -> Option<Self> {
        let profile = &sheet.options.profile;
        let is_stated = states_structure(sheet, profile).unwrap_or(false);
        if is_stated || !sheet.is_contentdm() {
            return None;
        }
        let file_name = sheet.column("CONTENTdm file name")?;
        let file_path = sheet.column("CONTENTdm file path").unwrap_or(file_name);
        Some(Self {
            file_name,
            file_path,
        })
    }

    fn is_object(self, record: &Incoming) -> bool {
        cell_at(self.file_name, record)
            .to_lowercase()
            .ends_with(".cpd")
    }

    /// The 12 of `12.jp2`.
    fn file_number(self, record: &Incoming) -> Option<u64> {
        cell_at(self.file_name, record)
            .split('.')
            .next()?
            .parse()
            .ok()
    }
}

fn states_structure(sheet: &Sheet, profile: &Profile) -> Option<bool> {
    let structure = profile.field(&profile.place_for(Meaning::CompoundKey)?.field)?;
    Some(
        sheet
            .headings
            .iter()
            .any(|heading| heading.starts_with(&structure.label)),
    )
}

/// Names the other record by its title and its address in CONTENTdm, since it has no ARK yet.
fn relate(record: &mut Incoming, kind: &str, other: &Incoming, vocabularies: &Vocabularies) {
    let Some(place) = record.profile.place_for(Meaning::Relation) else {
        return;
    };
    let kinds = record
        .profile
        .field(&place.field)
        .and_then(|field| vocabularies.get(field.qualifiers.as_deref()?));
    let term = kinds.and_then(|kinds| kinds.resolve(kind));
    let mut names = Vec::from_iter(other.profile.title(&other.fields));
    names.extend(other.source_id.as_deref());
    let entry = Entry::new(term.map(|term| term.code.as_str()), names.join(", "));
    record.fields.push(&place.field, entry);
}

fn row_bytes(record: &Incoming) -> usize {
    record.row.iter().map(String::len).sum()
}

fn cell_at(index: usize, record: &Incoming) -> &str {
    record.row.get(index).map_or("", |cell| cell.trim())
}

/// An item says much less than its object does, or is called something like "Page 2".
fn reads_as_item(item: &Incoming, object: &Incoming) -> bool {
    let page = pattern!(
        r"(?i)\b(page|p\.|side|leaf|front|back|cover|recto|verso|spine|part|image|transcript|audio|photograph)\b( ?[0-9ivx]+[a-z]?)?\.?$"
    );
    let title = item.profile.title(&item.fields).unwrap_or_default();
    let is_sparse = count_filled(&item.row) * 3 < count_filled(&object.row) * 2;
    let is_namesake = object.profile.title(&object.fields) == Some(title);
    is_sparse || is_namesake || title.is_empty() || page.is_match(title)
}

fn mark(record: &mut Incoming, meaning: Meaning, text: &str) {
    if let Some(place) = record.profile.place_for(meaning) {
        record
            .fields
            .push(&place.field, Entry::new(place.qualifier(), text));
    }
}
