//! What an imported record makes of a new or an existing one.

mod candidates;
mod incoming_meta;
mod merge;

use std::collections::{BTreeMap, BTreeSet};

use catchword_formats::oai;
use catchword_rules::text::excerpt;
use catchword_rules::{Status, Term, Vocabularies, Vocabulary, limits, meta};
use uuid::Uuid;

use super::context::WriteContext;
use super::proposal::{ImportTrace, Proposal};
use super::source::{
    EditPolicy, ImportBase, ImportHistory, ImportedRecord, Provenance, keep_identifier,
};
use crate::file::FileChange;
use crate::model::Right;
use crate::{Action, Actor, Catalog, Error, Record, Result};
use candidates::Reimport;
use incoming_meta::take_meta;
use merge::RequestedChange;

/// Lets a preview treat as known the terms that an administrator's import will add.
pub(crate) fn assume_new_terms<'a>(
    actor: &Actor,
    catalog: &'a Catalog,
    imports: impl Iterator<Item = &'a ImportedRecord>,
    vocabularies: &mut Vocabularies,
) {
    if !actor.may(Action::Administer) {
        return;
    }
    let mut new: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for import in imports {
        for (vocabulary, code) in import.new_terms(catalog) {
            new.entry(vocabulary).or_default().insert(code);
        }
    }
    for (name, codes) in new {
        let Some(known) = vocabularies.get(name) else {
            continue;
        };
        let mut terms = known.terms().to_vec();
        terms.extend(codes.into_iter().map(|code| Term::new(code, code)));
        vocabularies.insert(Vocabulary::new(known.about.clone(), terms));
    }
}

/// The record's own ARK, which is empty if it has none.
fn valid_ark(import: &ImportedRecord) -> Result<&str> {
    let ark = meta::get(&import.fields, meta::ARK).unwrap_or_default();
    let is_well_formed = ark.starts_with("ark:")
        && ark.len() <= limits::NAME_BYTES
        && !ark.contains(char::is_whitespace);
    if ark.is_empty() || is_well_formed {
        return Ok(ark);
    }
    Err(Error::Invalid(format!(
        "Its ARK, “{}”, is not like ark:/67531/metapth38109.",
        excerpt(ark, 60)
    )))
}

fn require_not_empty(import: &ImportedRecord) -> Result<()> {
    if import.fields.names().all(|name| name == meta::FIELD) {
        return Err(Error::invalid("The record is empty."));
    }
    Ok(())
}

/// A record that was harvested from an unknown provider goes to the first that names itself.
fn claimed_source_id(import: &ImportedRecord, record: &Record) -> Option<String> {
    let identifier = import
        .source_id
        .as_deref()
        .map(|id| oai::split_source_id(id).0);
    if identifier == record.source_id.as_deref() {
        import.source_id.clone()
    } else {
        record.source_id.clone()
    }
}

/// Any provider can name any ARK, and nobody looks at a nightly harvest before it is applied.
fn require_own_source(reimport: &Reimport, request: &RequestedChange) -> Result<()> {
    let provenance = reimport.provenance;
    let is_guarded = provenance.is_unwatched && provenance.edits == EditPolicy::Merge;
    let is_change = !meta::same_description(&request.wanted, request.base.meant());
    if is_guarded
        && is_change
        && reimport.record.source_id.is_none()
        && reimport.given_by_source().is_empty()
    {
        return Err(Error::Invalid(format!(
            "Its ARK, {}, is that of a record which did not come from this source. To let the \
             source change it, choose another way to treat edits, and harvest everything again.",
            reimport.record.ark
        )));
    }
    Ok(())
}

impl WriteContext<'_> {
    pub(super) fn propose_import(
        &self,
        id: Uuid,
        import: &ImportedRecord,
        provenance: &Provenance,
        current: Option<Record>,
        vocabularies: &Vocabularies,
    ) -> Result<Proposal> {
        let Some(current) = current else {
            return self.import_new(id, import, provenance, None);
        };
        if !self.actor.sees(&current.listing.facets) {
            return Err(Error::forbidden(
                "Its id or ARK belongs to a record outside your collections.",
            ));
        }
        let seen = self.version(&current, provenance.previewed.unwrap_or(current.revision))?;
        if current.removed && !seen.removed {
            return Err(Error::outdated("It has been discarded since the preview."));
        }
        let history = self
            .histories
            .get(&current.id)
            .ok_or(Error::NotFound("revision"))?;
        self.require_may_restore(&current, history)?;
        if provenance.is_unwatched && current.removed && history.has_edits() {
            return Err(Error::invalid(
                "It was discarded here, and stays so. To have it back, restore it from the \
                 discarded records.",
            ));
        }
        if current.removed && (!history.has_edits() || import.profile != current.profile) {
            return self.import_new(id, import, provenance, Some(current));
        }
        if import.profile != current.profile || import.profile != seen.profile {
            return Err(Error::Invalid(format!(
                "It is a record of the profile “{}” here, but was read as “{}”. Import it with \
                 its own profile.",
                current.profile, import.profile
            )));
        }
        if import.coverage.is_none() {
            require_not_empty(import)?;
        }
        let profile = self.catalog.profile(&import.profile)?;
        let proposal = self.import_over(&Reimport {
            context: self,
            import,
            provenance,
            profile,
            vocabularies,
            history,
            record: &current,
            seen,
            row: import.fields_for(profile, &current),
        })?;
        Ok(Proposal {
            before: Some(current),
            ..proposal
        })
    }

    /// Importing over a discarded record brings back whatever people had done to it.
    fn require_may_restore(&self, record: &Record, history: &ImportHistory) -> Result<()> {
        let right = Right::Discard {
            creator: record.created_by,
        };
        if record.removed && history.has_edits() && right.require_of(self.actor).is_err() {
            return Err(Error::forbidden(
                "It is among the discarded records here, and only a supervisor, or whoever \
                 started it, may restore it.",
            ));
        }
        Ok(())
    }

    fn keeps_meta(&self) -> bool {
        self.actor.may(Action::SetMeta)
    }

    /// `removed` is the record of an import that was undone, whose history the new one carries on.
    fn import_new(
        &self,
        id: Uuid,
        import: &ImportedRecord,
        provenance: &Provenance,
        removed: Option<Record>,
    ) -> Result<Proposal> {
        require_not_empty(import)?;
        let profile = self.catalog.profile(&import.profile)?;
        let mut fields = import.fields.clone();
        let mut ark = valid_ark(import)?.to_owned();
        let mut source_id = import.source_id.clone();
        if !self.keeps_meta() {
            fields.take(meta::FIELD);
            if !ark.is_empty() && removed.as_ref().is_none_or(|removed| removed.ark != ark) {
                keep_identifier(profile, &mut fields, &ark);
                source_id = Some(std::mem::take(&mut ark));
            }
        }
        if let Some(foreign) = import.id.as_deref().filter(|_| import.kept_id().is_none()) {
            keep_identifier(profile, &mut fields, foreign);
        }
        let new = self.new_record(import.kept_id().unwrap_or(id), &import.profile, fields)?;
        let mut next = match &removed {
            None => Record {
                ark,
                source_id,
                ..new
            },
            Some(removed) => Record {
                source_id: claimed_source_id(import, removed),
                profile: new.profile,
                fields: new.fields,
                files: Vec::new(),
                removed: false,
                status: Status::Draft,
                ..removed.clone()
            },
        };
        if meta::hidden(&next.fields) == Some(false) {
            next.status = Status::Published;
        }
        for file in &import.files {
            FileChange::Supply(file.clone()).apply(&mut next.files)?;
        }
        let has_own_stamp = meta::get(&next.fields, meta::CREATED).is_some()
            || meta::get(&next.fields, meta::MODIFIED).is_some();
        let given = removed
            .as_ref()
            .map(|_| ImportBase::whole(next.fields.clone(), &next.files));
        Ok(Proposal {
            tolerates_errors: true,
            has_own_stamp,
            approves: true,
            import: Some(ImportTrace {
                source: provenance.source(import),
                given,
                keeps_edits: false,
            }),
            ..Proposal::new(removed, next)
        })
    }

    fn import_over(&self, reimport: &Reimport) -> Result<Proposal> {
        let Reimport {
            import,
            record: current,
            seen,
            ..
        } = *reimport;
        let request = reimport.request()?;
        require_own_source(reimport, &request)?;
        let previewed = reimport.provenance.previewed.unwrap_or(current.revision);
        let as_previewed = reimport.merged(&request)?;
        let fields = self.merged(current, previewed, as_previewed, reimport.on_clash())?;
        let mut next = Record {
            fields,
            source_id: claimed_source_id(import, current),
            ..current.clone()
        };
        if current.removed {
            self.reinstate(&mut next, current)?;
        }
        // A file that the source has given before may have been removed or replaced on purpose.
        for file in import
            .files
            .iter()
            .filter(|file| !file.is_among(&request.base.files))
        {
            FileChange::Supply(file.clone()).apply(&mut next.files)?;
        }
        let mut given = request.given;
        let keeps_edits = !meta::same_description(&next.fields, given.meant());
        let mut proposal = Proposal::new(None, next);
        if self.keeps_meta() && import.coverage.is_none() && seen.status == current.status {
            let base = Some(&request.base.said).filter(|_| !current.removed);
            take_meta(&mut proposal, current, &import.fields, base, keeps_edits);
        } else if import.coverage.is_none() {
            // Its meta was not taken, so it is still news when an administrator imports it.
            given
                .said
                .set(meta::FIELD, request.base.said.get(meta::FIELD).to_vec());
        }
        proposal.tolerates_errors |= current.removed;
        proposal.must_change_nothing = reimport.provenance.is_unforeseen;
        let given = request.is_new.then_some(given);
        proposal.import = Some(ImportTrace {
            source: request.source,
            given,
            keeps_edits,
        });
        Ok(proposal)
    }
}
