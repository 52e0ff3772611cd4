//! What reading a file yields.

use std::path::PathBuf;
use std::sync::Arc;

use catchword_rules::{Entry, Fields, Meaning, Profile, ark, meta};

use crate::Format;
use crate::sheet::Coverage;

#[derive(Debug)]
pub enum Item {
    /// A file was recognized. Its records follow.
    Opened(Source),
    Record(Box<Incoming>),
    /// One record could not be read. Reading goes on.
    Rejected(Problem),
    /// A file, or the rest of it, could not be read.
    Unreadable(Problem),
    /// Something that the user should know, such as a guessed encoding.
    Notice(String),
    /// An OAI-PMH response says that there is more.
    Resumption(String),
}

impl Item {
    /// Roughly the bytes that it holds, for keeping a batch of items small.
    pub fn size(&self) -> usize {
        let Self::Record(record) = self else { return 0 };
        let texts = record.fields.entries().flat_map(|(_, entry)| entry.content.texts());
        texts.map(|(_, text)| text.len() + 50).sum()
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub format: Format,
    pub encoding: &'static str,
    /// For a spreadsheet, each heading with where it goes, written as `--map` takes it.
    pub columns: Vec<(String, Option<String>)>,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct Problem {
    pub place: String,
    pub cause: String,
    /// For a spreadsheet, the row as it was.
    pub row: Vec<String>,
}

impl Problem {
    pub fn new(place: impl Into<String>, cause: impl ToString) -> Self {
        Self { place: place.into(), cause: cause.to_string(), row: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub struct Incoming {
    /// Such as `maps.csv, row 12`.
    pub place: String,
    pub profile: Arc<Profile>,
    pub fields: Fields,
    /// The id that the file gives, which may be Catchword's or another system's.
    pub id: Option<String>,
    /// The revision from which the file was exported.
    pub revision: Option<i32>,
    /// Another system's id, if it is unique enough to recognize the record by next time.
    pub source_id: Option<String>,
    /// For a spreadsheet row, what its columns speak for. Anything else gives the whole record.
    pub coverage: Option<Coverage>,
    pub row: Vec<String>,
    pub files: Vec<Attachment>,
}

/// A file on disk that belongs to a record.
#[derive(Clone, Debug)]
pub struct Attachment {
    pub name: String,
    pub path: PathBuf,
    /// Keeps an unpacked zip on disk until its last file has been stored.
    pub(crate) _unpacked: Option<Arc<tempfile::TempDir>>,
}

impl Incoming {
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

    pub fn ark(&self) -> Option<&str> {
        meta::get(&self.fields, meta::ARK)
    }

    /// Takes an identifier that is nothing but an ARK as the record's own.
    pub(crate) fn adopt_ark(&mut self) {
        let whole = |text: &str| {
            let text = text.trim_start_matches("ark: ");
            ark::find(text).next().filter(|(at, _)| at.len() == text.len()).map(|(_, ark)| ark)
        };
        let own = self
            .profile
            .meaning(Meaning::Identifier, &self.fields)
            .find_map(|value| whole(value.text));
        if let Some(ark) = own {
            meta::set_if_absent(&mut self.fields, meta::ARK, &ark);
        }
    }

    /// Keeps another system's id among the record's identifiers. Catchword's own ids, which come
    /// with a revision, are not identifiers.
    pub fn keep_foreign_id(&mut self) {
        if let Some(id) = self.id.clone().filter(|_| self.revision.is_none()) {
            self.keep_identifier(&id);
        }
    }

    pub fn keep_identifier(&mut self, id: &str) {
        if self.profile.meaning(Meaning::Identifier, &self.fields).all(|value| value.text != id) {
            match self.profile.place_for(Meaning::ForeignIdentifier) {
                Some(place) => self.fields.push(&place.field, Entry::new(place.qualifier(), id)),
                None => self.fields.push("identifier", Entry::new(None, id)),
            }
            self.profile.arrange(&mut self.fields);
        }
    }

    pub fn rejected(&self, cause: impl ToString) -> Problem {
        Problem { row: self.row.clone(), ..Problem::new(&self.place, cause) }
    }
}
