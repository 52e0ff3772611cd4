//! What reading a file yields.

use std::sync::Arc;

use catchword_rules::crosswalk::settle_terms;
use catchword_rules::{Entry, Field, Fields, Meaning, Profile, Vocabularies, ark, meta};

use crate::attachment::Attachment;
use crate::column_target::ColumnTarget;
use crate::coverage::Coverage;
use crate::format::Format;

/// Roughly what a value takes in memory beside its text.
const BYTES_PER_VALUE: usize = 50;

/// One thing that reading found. Events come in the order of the file.
#[derive(Debug)]
pub enum ReadEvent {
    /// A file was recognized. Its records follow.
    Opened(SourceFile),
    /// A record that is within the limits. The profile's rules have not been run on it.
    Record(Box<Incoming>),
    /// One record could not be read. Reading goes on.
    Rejected(ReadProblem),
    /// A file, or the rest of it, could not be read.
    Unreadable(ReadProblem),
    /// Something that the user should know, such as a guessed encoding.
    Notice(String),
    /// An OAI-PMH response says that there is more, and gives this token to ask with.
    Resumption(String),
}

impl ReadEvent {
    /// Roughly the bytes that it holds, for keeping a batch of events small.
    pub fn size(&self) -> usize {
        let Self::Record(record) = self else { return 0 };
        let texts = record
            .fields
            .entries()
            .flat_map(|(_, entry)| entry.content.texts());
        let values: usize = texts.map(|(_, text)| text.len() + BYTES_PER_VALUE).sum();
        let original = record.fields.original();
        values + original.map_or(0, |original| original.document.len())
    }
}

/// What a file turned out to be. A folder or zip gives one for each file of records in it.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// What messages call it, such as `maps.zip/sheets/maps.csv`.
    pub name: String,
    /// For XML, the format of its first record.
    pub format: Format,
    /// Such as `UTF-8`, `windows-1252` or `MARC-8`.
    pub encoding: &'static str,
    /// For a spreadsheet, each heading with where it goes, written as `--map` takes it. That is
    /// empty for a column that is dropped, and None for one that the profile does not know.
    pub columns: Vec<(String, Option<String>)>,
}

/// Why a record or a file was not read, in words for the user.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct ReadProblem {
    /// Such as `maps.csv, row 12`.
    pub place: String,
    /// Whole sentences, with advice where there is any.
    pub cause: String,
    /// For a spreadsheet, the row as it was.
    pub row: Vec<String>,
}

impl ReadProblem {
    /// A problem without a row. [`Incoming::rejected`] makes one that has its record's.
    pub fn new(place: impl Into<String>, cause: impl ToString) -> Self {
        Self {
            place: place.into(),
            cause: cause.to_string(),
            row: Vec::new(),
        }
    }
}

/// A record as a file gives it, with what an import needs to find the one that it updates.
#[derive(Clone, Debug)]
pub struct Incoming {
    /// Such as `maps.csv, row 12`.
    pub place: String,
    /// The one that the file names for this record, or else the one that was asked for.
    pub profile: Arc<Profile>,
    /// With unknown fields for whatever the profile has no place for.
    pub fields: Fields,
    /// The id that the file gives, which may be Catchword's or another system's.
    pub id: Option<String>,
    /// The revision from which the file was exported.
    pub revision: Option<i32>,
    /// Another system's id, if it is unique enough to recognize the record by next time.
    pub source_id: Option<String>,
    /// For a spreadsheet row, what its columns speak for. Anything else gives the whole record.
    pub coverage: Option<Coverage>,
    /// For a spreadsheet, the cells as they were, to hand back if the record is rejected.
    pub row: Vec<String>,
    /// In the order of the item's pages.
    pub files: Vec<Attachment>,
}

impl Incoming {
    /// A whole record with no id and no files.
    pub fn new(place: String, profile: &Arc<Profile>, fields: Fields) -> Self {
        Self {
            place,
            profile: Arc::clone(profile),
            fields,
            id: None,
            revision: None,
            source_id: None,
            coverage: None,
            row: Vec::new(),
            files: Vec::new(),
        }
    }

    /// The ARK in the record's meta, such as `ark:/99999/x1`. It may be another site's.
    pub fn ark(&self) -> Option<&str> {
        meta::get(&self.fields, meta::ARK)
    }

    /// Keeps another system's id among the record's identifiers. Catchword's own ids, which come
    /// with a revision, are not identifiers.
    pub fn keep_foreign_id(&mut self) {
        if self.revision.is_none()
            && let Some(id) = self.id.clone()
        {
            self.keep_identifier(&id);
        }
    }

    /// Adds an id where the profile keeps other systems', unless some identifier already says it.
    pub fn keep_identifier(&mut self, id: &str) {
        if self.identifiers().any(|identifier| identifier == id) {
            return;
        }
        match self.profile.place_for(Meaning::ForeignIdentifier) {
            Some(place) => self
                .fields
                .push(&place.field, Entry::new(place.qualifier(), id)),
            None => self.fields.push("identifier", Entry::new(None, id)),
        }
        self.profile.arrange(&mut self.fields);
    }

    /// The problem to report when this record is refused, with its place and its row.
    pub fn rejected(&self, cause: impl ToString) -> ReadProblem {
        ReadProblem {
            row: self.row.clone(),
            ..ReadProblem::new(&self.place, cause)
        }
    }

    /// For a record from another system. See [`settle_terms`].
    pub(crate) fn settle_terms(&mut self, vocabularies: &Vocabularies) {
        self.profile.arrange(&mut self.fields);
        settle_terms(&self.profile, vocabularies, &mut self.fields);
    }

    /// Takes an identifier that is nothing but an ARK as the record's own.
    pub(crate) fn adopt_ark(&mut self) {
        let own = self.identifiers().find_map(as_whole_ark);
        if let Some(ark) = own {
            meta::set_if_absent(&mut self.fields, meta::ARK, &ark);
        }
    }

    /// Adds the values set for all records. Where only one is allowed, it replaces the record's.
    pub(crate) fn add_constants(&mut self, constants: &Fields) {
        for (name, constant) in constants.entries() {
            let field = self.profile.field(name);
            if field.is_some_and(|field| fill_part(field, constant, &mut self.fields)) {
                continue;
            }
            self.fields.retain(|other_name, entry| {
                other_name != name || entry == constant || !excludes(field, constant, entry)
            });
            if !self.fields.get(name).contains(constant) {
                self.fields.push(name, constant.clone());
            }
            let is_single = excludes(field, constant, constant);
            if is_single && let Some(coverage) = &mut self.coverage {
                coverage.add(ColumnTarget::of_entry(name, constant, None));
            }
        }
        self.profile.arrange(&mut self.fields);
    }

    fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.profile
            .meaning(Meaning::Identifier, &self.fields)
            .map(|value| value.text)
    }
}

/// A constant for a later part, such as a name's type, goes into the entries that lack that part.
/// Returns false for any other constant, and for one that has to stand as an entry by itself.
fn fill_part(field: &Field, constant: &Entry, fields: &mut Fields) -> bool {
    let Some(first) = field.parts.first() else {
        return false;
    };
    if constant.content.get(Some(&first.name)).is_some() {
        return false;
    }
    let mut entries = fields.get(&field.name).to_vec();
    let mut has_any = false;
    for entry in &mut entries {
        if constant.qualifier.is_some() && constant.qualifier != entry.qualifier {
            continue;
        }
        has_any = true;
        for (part, text) in constant.content.texts() {
            if part.is_some() && entry.content.get(part).is_none() {
                entry.content.set(part, text);
            }
        }
    }
    fields.set(&field.name, entries);
    has_any || first.required
}

/// Whether the field has no room for both entries. An unknown field has room for any.
fn excludes(field: Option<&Field>, one: &Entry, other: &Entry) -> bool {
    let Some(field) = field else { return false };
    !field.repeatable
        || (one.qualifier == other.qualifier && !field.slot(one.qualifier()).repeatable)
}

/// The ARK that a text is, as opposed to one that it mentions.
fn as_whole_ark(text: &str) -> Option<String> {
    let text = text.trim_start_matches("ark: ");
    let (found_at, ark) = ark::find_qualified(text).next()?;
    if found_at.len() == text.len() {
        Some(ark)
    } else {
        None
    }
}
