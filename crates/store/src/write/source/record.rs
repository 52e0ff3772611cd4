//! A record on its way in.

use std::sync::Arc;

use catchword_formats::Incoming;
use catchword_formats::sheet::Coverage;
use catchword_rules::{Fields, Meaning, Profile, Value, limits, meta};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::model::RecordFile;
use crate::{Catalog, Record};

/// An [`Incoming`] record whose files have been stored, in a form that a job can keep.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ImportedRecord {
    pub place: String,
    pub profile: String,
    pub fields: Fields,
    pub id: Option<String>,
    pub revision: Option<i32>,
    pub source_id: Option<String>,

    pub coverage: Option<Coverage>,
    pub row: Vec<String>,
    pub files: Vec<RecordFile>,
}

impl ImportedRecord {
    /// A source id that is too long to store is dropped.
    pub fn new(incoming: Incoming, files: Vec<RecordFile>) -> Self {
        let Incoming {
            place,
            profile,
            fields,
            id,
            revision,
            source_id,
            coverage,
            row,
            ..
        } = incoming;
        let source_id =
            source_id.filter(|id| id.len() < 2 * limits::NAME_BYTES && !id.contains('\0'));
        Self {
            place,
            profile: profile.name.clone(),
            fields,
            id,
            revision,
            source_id,
            coverage,
            row,
            files,
        }
    }

    pub(crate) fn own_id(&self) -> Option<Uuid> {
        self.id.as_deref()?.parse().ok()
    }

    /// An export of a Catchword site keeps its ids. Any other id becomes an identifier.
    pub(crate) fn kept_id(&self) -> Option<Uuid> {
        self.own_id().filter(|_| self.revision.is_some())
    }

    /// The file's fields for a record that exists, made up as they were when it was first imported.
    pub(crate) fn fields_for(&self, profile: &Arc<Profile>, record: &Record) -> Fields {
        let mut fields = self.fields.clone();
        let ark = meta::get(&self.fields, meta::ARK);
        if let Some(foreign) = ark.filter(|ark| record.source_id.as_deref() == Some(ark)) {
            keep_identifier(profile, &mut fields, foreign);
        }
        let is_catchwords = self.kept_id().is_some() || self.own_id() == Some(record.id);
        if let Some(foreign) = self.id.as_deref().filter(|_| !is_catchwords) {
            keep_identifier(profile, &mut fields, foreign);
        }
        if self.coverage.is_none() {
            fields.retain(|name, entry| {
                !is_own_address(entry.text(), record) || record.fields.get(name).contains(entry)
            });
            profile.derive(None, &mut fields);
        }
        fields
    }

    /// The collections and institutions in it that the site lacks, as vocabulary and code.
    pub(crate) fn new_terms<'a>(
        &'a self,
        catalog: &'a Catalog,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        let profile = catalog.profile(&self.profile).ok();
        let values = profile.into_iter().flat_map(|profile| {
            let collections = profile.meaning(Meaning::Collection, &self.fields);
            collections.chain(profile.meaning(Meaning::Institution, &self.fields))
        });
        values.filter_map(|value| as_new_term(catalog, value))
    }
}

/// Feeds give the addresses of a record's page and thumbnail, which are nothing new to the record.
fn is_own_address(text: &str, record: &Record) -> bool {
    let page = text.strip_suffix("/thumbnail").unwrap_or(text);
    // In MARC, the thumbnail's address has this word beside it.
    let is_link = text == "Thumbnail" || (page.starts_with("http") && page.ends_with(&record.ark));
    is_link && record.public_at.is_some()
}

fn as_new_term<'a>(catalog: &Catalog, value: Value<'a>) -> Option<(&'a str, &'a str)> {
    let vocabulary = value.spec.vocabulary.as_deref()?;
    // A label or another letter case is a slip with a safe fix, not a new collection.
    let is_known = catalog
        .vocabularies
        .get(vocabulary)?
        .resolve(value.text)
        .is_some();
    if is_known || value.text.len() > limits::NAME_BYTES || value.text.contains("{{{") {
        return None;
    }
    Some((vocabulary, value.text))
}

pub(crate) fn keep_identifier(profile: &Arc<Profile>, fields: &mut Fields, id: &str) {
    let mut record = Incoming::new(String::new(), profile, std::mem::take(fields));
    record.keep_identifier(id);
    *fields = record.fields;
}
