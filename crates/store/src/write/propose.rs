//! What each kind of change would make of a record.

use catchword_rules::merge::merge;
use catchword_rules::operation::{Operation, Prepared};
use catchword_rules::{Fields, Status, crosswalk, meta};
use uuid::Uuid;

use super::base::Base;
use super::{Change, Occasion, Write};
use crate::file::RecordFile;
use crate::index::Listing;
use crate::record::Surroundings;
use crate::rights::Right;
use crate::{Clash, Error, Record, Result};

pub(super) struct Proposal {
    pub before: Option<Record>,
    /// The record with its new content and status, not yet stamped.
    pub next: Record,
    /// Someone is submitting or publishing it, so it must have no errors at all.
    pub needs_no_errors: bool,
    /// It is a state that was, or is elsewhere, accepted, so its errors are only flagged.
    pub tolerates_errors: bool,
    /// An import has said who last changed it and when.
    pub has_own_stamp: bool,
    /// What is published by this change counts as approved.
    pub approves: bool,
    /// Nobody has been shown what it would change.
    pub must_change_nothing: bool,
    /// See [`super::Outcome`] for these three.
    pub keeps_edits: bool,
    pub source: Option<String>,
    pub given: Option<Base>,
}

impl Proposal {
    pub fn new(before: Option<Record>, next: Record) -> Self {
        Self {
            before,
            next,
            needs_no_errors: false,
            tolerates_errors: false,
            has_own_stamp: false,
            approves: false,
            must_change_nothing: false,
            keeps_edits: false,
            source: None,
            given: None,
        }
    }
}

/// A revision's content, borrowed from the record itself when it is the latest.
#[derive(Clone, Copy)]
pub(super) struct Version<'a> {
    pub profile: &'a str,
    pub status: Status,
    pub fields: &'a Fields,
    pub files: &'a [RecordFile],
    pub removed: bool,
}

impl Version<'_> {
    pub fn as_base(self) -> Base {
        Base::whole(self.fields.clone(), self.files)
    }
}

impl Occasion<'_> {
    pub(super) fn propose(
        &self,
        write: &Write,
        current: Option<Record>,
        surroundings: &Surroundings,
    ) -> Result<Proposal> {
        if let Some(import) = write.change.import() {
            let provenance = write.change.provenance();
            let vocabularies = &surroundings.vocabularies;
            return self.propose_import(write.id, import, provenance, current, vocabularies);
        }
        let current = match (&write.change, current) {
            (Change::Create { profile, fields }, None) => {
                let mut fields = fields.clone();
                fields.take(meta::FIELD);
                return Ok(Proposal::new(None, self.new_record(write.id, profile, fields)?));
            }
            (Change::Reinstate, Some(current)) if self.actor.sees(&current.listing.facets) => {
                current
            }
            (_, Some(current)) if current.is_seen_by(self.actor) => current,
            _ => return Err(Error::NotFound("record")),
        };
        Right::for_change(&write.change, &current).require_of(self.actor)?;
        let mut proposal = Proposal::new(None, current.clone());
        let next = &mut proposal.next;
        match &write.change {
            Change::Create { fields, .. } => {
                next.fields = self.merged(&current, 1, fields.clone())?
            }
            Change::Edit { base, fields } => {
                next.fields = self.merged(&current, *base, fields.clone())?
            }
            Change::Status { to, seen } => {
                self.propose_status(&mut proposal, *to, *seen, &write.note)?
            }
            Change::Systems(systems) => {
                let is_known = |code: &String| {
                    self.catalog.vocabularies.term(Some("systems"), code).is_some()
                        || meta::all(&current.fields, meta::SYSTEM).any(|own| own == code)
                };
                if systems.is_empty() || !systems.iter().all(is_known) {
                    return Err(Error::invalid(
                        "Choose at least one system from the Systems vocabulary.",
                    ));
                }
                meta::set_all(&mut next.fields, meta::SYSTEM, systems);
            }
            Change::Assign(assignee) => next.assignee = *assignee,
            Change::Files(change) => change.apply(&mut next.files)?,
            Change::Restore { revision, field } => {
                self.restore(next, self.version(&current, *revision)?, field.as_deref())?
            }
            Change::RestoreOver { base, revision, field } => {
                self.restore(next, self.version(&current, *revision)?, field.as_deref())?;
                self.keep_changes_since(next, &current, *base)?;
            }
            Change::Discard if current.public_at.is_some() => {
                return Err(Error::invalid(
                    "A record that has been published cannot be discarded. Withdraw it instead.",
                ));
            }
            Change::Discard => next.remove(),
            Change::Reinstate if current.removed => self.reinstate(next, &current)?,
            Change::Apply { operation, base } => {
                self.apply(next, &current, operation, *base, surroundings)?
            }
            Change::Revert { revision } => {
                self.revert(&mut proposal, &current, *revision)?;
                proposal.tolerates_errors = true;
            }
            Change::Import(_)
            | Change::ImportFrom(..)
            | Change::Reinstate
            | Change::Recheck
            | Change::Reindex => {}
        }
        Ok(Proposal { before: Some(current), ..proposal })
    }

    pub(super) fn new_record(&self, id: Uuid, profile: &str, mut fields: Fields) -> Result<Record> {
        let (profile_id, parsed) = self.catalog.profile_with_id(profile)?;
        parsed.arrange(&mut fields);
        parsed.derive(None, &mut fields);
        Ok(Record {
            id,
            ark: String::new(),
            source_id: None,
            profile: profile.to_owned(),
            profile_id,
            status: Status::Draft,
            revision: 0,
            approved_revision: None,
            removed: false,
            created_by: self.actor.id,
            changed_by: self.actor.id,
            assignee: None,
            editors: Vec::new(),
            created_at: self.now,
            changed_at: self.now,
            status_at: self.now,
            public_at: None,
            listing: Listing::default(),
            fields,
            files: Vec::new(),
        })
    }

    pub(super) fn version<'r>(&'r self, record: &'r Record, number: i32) -> Result<Version<'r>> {
        if number == record.revision {
            return Ok(Version {
                profile: &record.profile,
                status: record.status,
                fields: &record.fields,
                files: &record.files,
                removed: record.removed,
            });
        }
        let missing = || {
            Error::Outdated(format!(
                "The record has no revision {number}. Its latest is {}.",
                record.revision
            ))
        };
        let past = self.revisions.get(&(record.id, number)).ok_or_else(missing)?;
        Ok(Version {
            profile: &past.content.profile,
            status: past.content.status,
            fields: &past.content.fields,
            files: &past.content.files,
            removed: past.removed,
        })
    }

    /// `mine`, which was made from revision `base`, together with the changes made since.
    pub(super) fn merged(&self, current: &Record, base: i32, mut mine: Fields) -> Result<Fields> {
        let (base, profile) = (self.version(current, base)?, self.profile(current)?);
        profile.arrange(&mut mine);
        // Derived values follow their source, unless this very change sets them.
        if !meta::same_description(base.fields, &mine) {
            profile.derive(Some(base.fields), &mut mine);
        }
        let mut merged = merge(base.fields, &mine, &current.fields);
        profile.sort(&mut merged.fields);
        if merged.clashes.is_empty() {
            return Ok(merged.fields);
        }
        Err(Error::Clash(Box::new(Clash {
            fields: merged.clashes,
            merged: merged.fields,
            current: current.clone(),
        })))
    }

    fn propose_status(
        &self,
        proposal: &mut Proposal,
        to: Status,
        seen: Option<i32>,
        comment: &str,
    ) -> Result<()> {
        let (record, from) = (&proposal.next, proposal.next.status);
        if from != to && !from.leads_to(to) {
            return Err(Error::Invalid(format!(
                "A record that is “{}” cannot be made “{}”.",
                from.label(),
                to.label()
            )));
        } else if to == Status::Returned && from != to && comment.is_empty() {
            return Err(Error::invalid("Say in a comment what needs mending."));
        }
        if let Some(seen) = seen.map(|number| self.version(record, number)).transpose()?
            && (!meta::same_description(seen.fields, &record.fields) || seen.files != record.files)
        {
            return Err(Error::Outdated(
                "The record has been edited since you opened it. Look at it again before you \
                 decide."
                    .to_owned(),
            ));
        }
        (proposal.next.status, proposal.needs_no_errors, proposal.approves) =
            (to, to.forbids_errors(), true);
        Ok(())
    }

    fn apply(
        &self,
        next: &mut Record,
        current: &Record,
        operation: &Prepared,
        base: Option<i32>,
        surroundings: &Surroundings,
    ) -> Result<()> {
        let profile = self.profile(current)?;
        if let Operation::Convert { profile: target } = operation.operation() {
            let target = self.catalog.profile(target)?;
            next.fields =
                crosswalk::convert(&current.fields, profile, target, &surroundings.vocabularies);
            target.derive(None, &mut next.fields);
            next.profile.clone_from(&target.name);
            return Ok(());
        }
        let base = base.unwrap_or(current.revision);
        let previewed = self.version(current, base)?.fields;
        let site = surroundings.site_facts(profile, previewed, current.created_by);
        let checker = surroundings.checker(profile, &site, current.id, self.now.date_naive());
        let mine = operation.try_apply(&checker, previewed.clone())?;
        next.fields = self.merged(current, base, mine)?;
        Ok(())
    }

    /// It comes back in the status that it had, but never straight into review or publication.
    pub(super) fn reinstate(&self, next: &mut Record, removed: &Record) -> Result<()> {
        next.removed = false;
        next.status = match self.version(removed, removed.revision - 1)?.status {
            Status::Review | Status::Published => Status::Draft,
            status => status,
        };
        Ok(())
    }
}
