//! What an imported record makes of a new or an existing one.

use std::collections::BTreeSet;

use catchword_formats::oai;
use catchword_rules::{Entry, Fields, Status, Term, Vocabularies, Vocabulary, limits, meta};
use foldhash::HashSet;
use uuid::Uuid;

use super::base::Base;
use super::candidates::Reimport;
use super::incoming::keep_identifier;
use super::propose::Proposal;
use super::{EditPolicy, Import, Occasion, Provenance, Write};
use crate::file::FileChange;
use crate::rights::Right;
use crate::{Action, Error, Record, Result};

/// Lets a preview treat as known the terms that an administrator's import will add.
pub(super) fn assume_new_terms(
    occasion: &Occasion,
    writes: &[Write],
    vocabularies: &mut Vocabularies,
) {
    let imports = writes.iter().filter_map(|write| write.change.import());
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

fn require_not_empty(import: &Import) -> Result<()> {
    if import.fields.names().all(|name| name == meta::FIELD) {
        return Err(Error::invalid("The record is empty."));
    }
    Ok(())
}

/// A record that was harvested from an unknown provider goes to the first that names itself.
fn claimed_source_id(import: &Import, record: &Record) -> Option<String> {
    let identifier = import.source_id.as_deref().map(|id| oai::split_source_id(id).0);
    if identifier == record.source_id.as_deref() {
        import.source_id.clone()
    } else {
        record.source_id.clone()
    }
}

impl Occasion<'_> {
    pub(super) fn propose_import(
        &self,
        id: Uuid,
        import: &Import,
        provenance: &Provenance,
        current: Option<Record>,
        vocabularies: &Vocabularies,
    ) -> Result<Proposal> {
        let Some(current) = current else { return self.import_new(id, import, provenance, None) };
        if !self.actor.sees(&current.listing.facets) {
            return Err(Error::Forbidden(
                "Its id or ARK belongs to a record outside your collections.".to_owned(),
            ));
        }
        let seen = self.version(&current, provenance.previewed.unwrap_or(current.revision))?;
        if current.removed && !seen.removed {
            return Err(Error::Outdated("It has been discarded since the preview.".to_owned()));
        }
        let lineage = self.lineages.get(&current.id).ok_or(Error::NotFound("revision"))?;
        if current.removed && lineage.has_edits() {
            Right::Discard { creator: current.created_by }.require_of(self.actor).map_err(
                |_| {
                    Error::Forbidden(
                    "It is among the discarded records here, and only a supervisor, or whoever \
                     started it, may restore it."
                        .to_owned(),
                )
                },
            )?;
        }
        if current.removed && (!lineage.has_edits() || import.profile != current.profile) {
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
            occasion: self,
            import,
            provenance,
            profile,
            vocabularies,
            lineage,
            record: &current,
            seen,
            row: import.fields_for(profile, &current),
        })?;
        Ok(Proposal { before: Some(current), ..proposal })
    }

    fn keeps_meta(&self) -> bool {
        self.actor.may(Action::SetMeta)
    }

    /// `removed` is the record of an import that was undone, whose history the new one carries on.
    fn import_new(
        &self,
        id: Uuid,
        import: &Import,
        provenance: &Provenance,
        removed: Option<Record>,
    ) -> Result<Proposal> {
        require_not_empty(import)?;
        let profile = self.catalog.profile(&import.profile)?;
        let mut fields = import.fields.clone();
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
            None => Record { ark, source_id, ..new },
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
        let given = removed.as_ref().map(|_| Base::whole(next.fields.clone(), &next.files));
        Ok(Proposal {
            tolerates_errors: true,
            has_own_stamp,
            approves: true,
            source: Some(provenance.source(import)),
            given,
            ..Proposal::new(removed, next)
        })
    }

    fn import_over(&self, reimport: &Reimport) -> Result<Proposal> {
        let Reimport { import, record: current, seen, .. } = *reimport;
        let request = reimport.request()?;
        let previewed = reimport.provenance.previewed.unwrap_or(current.revision);
        let fields = match self.merged(current, previewed, reimport.merged(&request)?) {
            Err(Error::Clash(mut clash)) if reimport.provenance.edits == EditPolicy::Keep => {
                for field in &clash.fields {
                    clash.merged.set(field, current.fields.get(field).to_vec());
                }
                clash.merged
            }
            merged => merged?,
        };
        let mut next =
            Record { fields, source_id: claimed_source_id(import, current), ..current.clone() };
        if current.removed {
            self.reinstate(&mut next, current)?;
        }
        // A file that the source has given before may have been removed or replaced on purpose.
        for file in import.files.iter().filter(|file| !file.is_among(&request.base.files)) {
            FileChange::Supply(file.clone()).apply(&mut next.files)?;
        }
        let mut given = request.given;
        let keeps_edits = !meta::same_description(&next.fields, given.meant());
        let mut proposal = Proposal { keeps_edits, ..Proposal::new(None, next) };
        if self.keeps_meta() && import.coverage.is_none() && seen.status == current.status {
            let base = Some(&request.base.said).filter(|_| !current.removed);
            take_meta(&mut proposal, current, &import.fields, base);
        } else if import.coverage.is_none() {
            // Its meta was not taken, so it is still news when an administrator imports it.
            given.said.set(meta::FIELD, request.base.said.get(meta::FIELD).to_vec());
        }
        proposal.tolerates_errors |= current.removed;
        proposal.must_change_nothing = reimport.provenance.is_unforeseen;
        proposal.source = Some(request.source);
        proposal.given = Some(given).filter(|_| request.is_new);
        Ok(proposal)
    }
}

fn is_change_stamp(entry: &Entry) -> bool {
    matches!(entry.qualifier(), Some(meta::MODIFIER | meta::MODIFIED))
}

/// The meta that is more than a stamp or a copy of the record's status and ARK.
fn lasting_meta(entries: &[Entry]) -> HashSet<&Entry> {
    let is_copy = |entry: &Entry| matches!(entry.qualifier(), Some(meta::HIDDEN | meta::ARK));
    entries.iter().filter(|entry| !is_change_stamp(entry) && !is_copy(entry)).collect()
}

/// Lets stand the incoming meta that differs from the base's. The record keeps the rest of its own.
fn take_meta(proposal: &mut Proposal, current: &Record, incoming: &Fields, base: Option<&Fields>) {
    let next = &mut proposal.next;
    let is_new = |entry: &Entry| {
        let qualifier = entry.qualifier().unwrap_or_default();
        base.is_none_or(|base| !meta::all(base, qualifier).eq(meta::all(incoming, qualifier)))
    };
    let is_taken =
        |entry: &&Entry| if is_change_stamp(entry) { !proposal.keeps_edits } else { is_new(entry) };
    let mut entries: Vec<Entry> =
        incoming.get(meta::FIELD).iter().filter(is_taken).cloned().collect();
    let taken: HashSet<Option<String>> = entries.iter().map(|own| own.qualifier.clone()).collect();
    let own = current.fields.get(meta::FIELD);
    entries.extend(own.iter().filter(|entry| !taken.contains(&entry.qualifier)).cloned());

    let hidden = meta::hidden(incoming);
    if base.is_none_or(|base| meta::hidden(base) != hidden) {
        next.status = match (hidden, next.status) {
            (Some(false), _) => Status::Published,
            (Some(true), Status::Published) => Status::Withdrawn,
            (_, status) => status,
        };
    }
    // An older file's stamp alone is no change, or importing it again would never settle.
    if lasting_meta(&entries) != lasting_meta(own)
        || next.status != current.status
        || !meta::same_description(&next.fields, &current.fields)
    {
        next.fields.set(meta::FIELD, entries);
    }
    let is_public_at_source = hidden == Some(false) && next.status == Status::Published;
    let is_changed = next.fields != current.fields || next.status != current.status;
    proposal.has_own_stamp = taken.contains(&Some(meta::MODIFIED.to_owned()));
    proposal.tolerates_errors = is_public_at_source;
    // The source vouches for its own values, and not for what was edited here.
    proposal.approves = is_public_at_source && is_changed && !proposal.keeps_edits;
}
