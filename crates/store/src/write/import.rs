//! What an imported record makes of a new or an existing one.

use std::collections::BTreeSet;

use catchword_formats::Incoming;
use catchword_formats::sheet::Coverage;
use catchword_rules::{
    Entry, Fields, Meaning, Profile, Status, Term, Vocabularies, Vocabulary, limits, meta,
};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::propose::Proposal;
use super::{Change, Occasion, Write};
use crate::file::{FileChange, RecordFile};
use crate::{Action, Catalog, Error, Record, Result};

/// An [`Incoming`] record whose files have been stored, in a form that a job can keep.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Import {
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

impl Import {
    pub fn new(incoming: Incoming, files: Vec<RecordFile>) -> Self {
        let Incoming { place, profile, fields, id, revision, source_id, coverage, row, .. } =
            incoming;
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

    /// The collections and institutions in it that the site lacks, as vocabulary and code.
    pub(crate) fn new_terms<'a>(
        &'a self,
        catalog: &'a Catalog,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        let profile = catalog.profile(&self.profile).ok();
        let meanings = profile.into_iter().flat_map(|profile| {
            [Meaning::Collection, Meaning::Institution]
                .map(|meaning| profile.meaning(meaning, &self.fields))
        });
        meanings.flatten().filter_map(|value| {
            let vocabulary = value.spec.vocabulary.as_deref()?;
            // A label or another letter case is a slip with a safe fix, not a new collection.
            let is_new = catalog.vocabularies.get(vocabulary)?.resolve(value.text).is_none();
            (is_new && value.text.len() <= limits::NAME_BYTES && !value.text.contains("{{{"))
                .then_some((vocabulary, value.text))
        })
    }
}

/// Lets a preview treat as known the terms that an administrator's import will add.
pub(super) fn assume_new_terms(
    occasion: &Occasion,
    writes: &[Write],
    vocabularies: &mut Vocabularies,
) {
    let imports = writes.iter().filter_map(|write| {
        if let Change::Import(import) = &write.change { Some(import) } else { None }
    });
    let new: BTreeSet<_> = imports
        .filter(|_| occasion.actor.may(Action::Administer))
        .flat_map(|import| import.new_terms(occasion.catalog))
        .collect();
    for name in new.iter().map(|(name, _)| *name).collect::<BTreeSet<_>>() {
        if let Some(known) = vocabularies.get(name) {
            let added =
                new.iter().filter(|(own, _)| *own == name).map(|(_, code)| Term::new(*code, *code));
            vocabularies.insert(Vocabulary::new(
                known.about.clone(),
                known.terms().iter().cloned().chain(added).collect(),
            ));
        }
    }
}

fn keep_identifier(profile: &std::sync::Arc<Profile>, fields: &mut Fields, id: &str) {
    let mut record = Incoming::new(String::new(), profile, std::mem::take(fields));
    record.keep_identifier(id);
    *fields = record.fields;
}

impl Occasion<'_> {
    pub(super) fn propose_import(
        &self,
        id: Uuid,
        import: &Import,
        current: Option<Record>,
    ) -> Result<Proposal> {
        let mut proposal = match current {
            None => self.import_new(id, import, None)?,
            Some(current) if !self.actor.sees(&current.listing.facets) => {
                return Err(Error::Forbidden(
                    "Its id or ARK belongs to a record outside your collections.".to_owned(),
                ));
            }
            Some(current) if current.removed => self.import_new(id, import, Some(current))?,
            Some(current) => self.import_over(import, current)?,
        };
        for file in &import.files {
            FileChange::Supply(file.clone()).apply(&mut proposal.next.files)?;
        }
        Ok(proposal)
    }

    fn keeps_meta(&self) -> bool {
        self.actor.may(Action::SetMeta)
    }

    /// `removed` is the record of an import that was undone, whose history the new one carries on.
    fn import_new(&self, id: Uuid, import: &Import, removed: Option<Record>) -> Result<Proposal> {
        if import.fields.names().all(|name| name == meta::FIELD) {
            return Err(Error::invalid("The record is empty."));
        }
        let (profile, mut fields) = (self.catalog.profile(&import.profile)?, import.fields.clone());
        let mut ark = meta::get(&fields, meta::ARK).unwrap_or_default().to_owned();
        if ark.len() > limits::NAME_BYTES
            || ark.contains(char::is_whitespace)
            || !(ark.is_empty() || ark.starts_with("ark:"))
        {
            return Err(Error::Invalid(format!(
                "Its ARK, “{}”, is not like ark:/67531/metapth38109.",
                catchword_rules::text::excerpt(&ark, 60)
            )));
        }
        let mut source_id = import.source_id.clone();
        if !self.keeps_meta() {
            fields.take(meta::FIELD);
            if !ark.is_empty() && removed.is_none() {
                keep_identifier(profile, &mut fields, &ark);
                source_id = Some(std::mem::take(&mut ark));
            }
        }
        // A Catchword export from another site keeps its ids. Any other id becomes an identifier.
        let own_id = import.own_id().filter(|_| import.revision.is_some());
        if let Some(foreign) = import.id.as_deref().filter(|_| own_id.is_none()) {
            keep_identifier(profile, &mut fields, foreign);
        }
        let mut next = Record {
            ark,
            source_id,
            ..self.new_record(own_id.unwrap_or(id), &import.profile, fields)?
        };
        if let Some(removed) = &removed {
            next = Record {
                profile: next.profile,
                fields: next.fields,
                files: Vec::new(),
                removed: false,
                status: Status::Draft,
                ..removed.clone()
            };
        }
        if meta::hidden(&next.fields) == Some(false) {
            next.status = Status::Published;
        }
        let has_own_stamp = meta::get(&next.fields, meta::CREATED).is_some()
            || meta::get(&next.fields, meta::MODIFIED).is_some();
        Ok(Proposal {
            tolerates_errors: true,
            has_own_stamp,
            approves: true,
            ..Proposal::new(removed, next)
        })
    }

    fn import_over(&self, import: &Import, current: Record) -> Result<Proposal> {
        if import.profile != current.profile {
            return Err(Error::Invalid(format!(
                "It is a record of the profile “{}” here, but was read as “{}”. Import it with \
                 its own profile.",
                current.profile, import.profile
            )));
        }
        // A revision number means something only on the site that gave the id.
        let is_ours = import.own_id() == Some(current.id);
        let base = import
            .revision
            .filter(|&number| is_ours && self.version(&current, number).is_ok())
            .unwrap_or(current.revision);
        let mut row = import.fields.clone();
        let profile = self.catalog.profile(&import.profile)?;
        let foreign = [
            import.id.as_deref().filter(|_| !is_ours),
            meta::get(&import.fields, meta::ARK).filter(|ark| *ark != current.ark),
        ];
        for id in foreign.into_iter().flatten().filter(|id| {
            profile.meaning(Meaning::Identifier, &current.fields).any(|value| value.text == *id)
        }) {
            keep_identifier(profile, &mut row, id);
        }
        let mine = match &import.coverage {
            Some(coverage) => coverage.apply(self.version(&current, base)?.fields, &row),
            None if row.names().all(|name| name == meta::FIELD) => {
                return Err(Error::invalid("The record is empty."));
            }
            None => row,
        };
        let mut next = Record { fields: self.merged(&current, base, mine)?, ..current.clone() };
        let mut proposal = Proposal::new(None, next.clone());
        if self.keeps_meta() && import.coverage.is_none() {
            self.take_meta(&mut next, &current, &import.fields, &mut proposal);
        }
        Ok(Proposal { before: Some(current), next, ..proposal })
    }

    /// Lets the incoming meta stand, with the record's own for whatever it leaves out.
    fn take_meta(
        &self,
        next: &mut Record,
        current: &Record,
        incoming: &Fields,
        proposal: &mut Proposal,
    ) {
        next.status = match (meta::hidden(incoming), current.status) {
            (Some(false), _) => Status::Published,
            (Some(true), Status::Published) => Status::Withdrawn,
            (_, status) => status,
        };
        let given = incoming.get(meta::FIELD);
        let is_given =
            |entry: &&Entry| given.iter().any(|other| other.qualifier == entry.qualifier);
        let entries: Vec<Entry> = given
            .iter()
            .chain(current.fields.get(meta::FIELD).iter().filter(|entry| !is_given(entry)))
            .cloned()
            .collect();
        // An older file's stamp alone is no change, or importing it again would never settle.
        let matters = |entry: &&Entry| {
            !matches!(
                entry.qualifier(),
                Some(meta::MODIFIER | meta::MODIFIED | meta::HIDDEN | meta::ARK)
            )
        };
        let is_same_meta = entries.iter().filter(matters).collect::<foldhash::HashSet<_>>()
            == current.fields.get(meta::FIELD).iter().filter(matters).collect();
        if !is_same_meta
            || next.status != current.status
            || !meta::same_description(&next.fields, &current.fields)
        {
            next.fields.set(meta::FIELD, entries);
        }
        let publishes = meta::hidden(incoming) == Some(false);
        (proposal.has_own_stamp, proposal.tolerates_errors) =
            (meta::get(incoming, meta::MODIFIED).is_some(), publishes);
        proposal.approves =
            publishes && (next.fields != current.fields || next.status != current.status);
    }
}
