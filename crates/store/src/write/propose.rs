//! What each kind of change would make of a record.

use catchword_rules::merge::merge;
use catchword_rules::operation::{Operation, Prepared};
use catchword_rules::{Fields, Status, crosswalk, meta};
use uuid::Uuid;

use super::{Change, Occasion, Write};
use crate::file::RecordFile;
use crate::index::Listing;
use crate::record::Surroundings;
use crate::{Action, Clash, Error, Record, Result};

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
}

impl Occasion<'_> {
    pub(super) fn propose(
        &self,
        write: &Write,
        current: Option<Record>,
        surroundings: &Surroundings,
    ) -> Result<Proposal> {
        let current = match (&write.change, current) {
            (Change::Import(import), current) => {
                return self.propose_import(write.id, import, current);
            }
            (Change::Create { profile, fields }, None) => {
                let mut fields = fields.clone();
                fields.take(meta::FIELD);
                return Ok(Proposal::new(None, self.new_record(write.id, profile, fields)?));
            }
            (_, Some(current)) if current.is_seen_by(self.actor) => current,
            _ => return Err(Error::NotFound("record")),
        };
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
                self.actor.require(Action::SetMeta)?;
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
            Change::Assign(assignee) => {
                self.actor.require(Action::Review)?;
                next.assignee = *assignee;
            }
            Change::Files(change) => change.apply(&mut next.files)?,
            Change::Restore { revision, field } => {
                self.restore(next, self.version(&current, *revision)?, field.as_deref())?
            }
            Change::Discard if current.public_at.is_some() => {
                return Err(Error::invalid(
                    "A record that has been published cannot be discarded. Withdraw it instead.",
                ));
            }
            Change::Discard => {
                if current.created_by != self.actor.id && !self.actor.may(Action::Review) {
                    return Err(Error::Forbidden(
                        "Only a supervisor, or whoever started a record, may discard it."
                            .to_owned(),
                    ));
                }
                (next.removed, next.status) = (true, Status::Withdrawn);
            }
            Change::Apply { operation, base } => {
                self.apply(next, &current, operation, *base, surroundings)?
            }
            Change::Revert { revision } => {
                self.revert(&mut proposal, &current, *revision)?;
                proposal.tolerates_errors = true;
            }
            Change::Import(_) | Change::Recheck | Change::Reindex => {}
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
            profile: &past.profile,
            status: past.status,
            fields: &past.fields,
            files: &past.files,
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
        if !matches!(to, Status::Review | Status::Draft) {
            self.actor.require(Action::Review)?;
        }
        if from != to && !from.leads_to(to) {
            return Err(Error::Invalid(format!(
                "A record that is “{}” cannot be made “{}”.",
                from.label(),
                to.label()
            )));
        } else if from != to && !self.actor.may_set(from, to) {
            self.actor.require(Action::Review)?;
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

    fn restore(&self, next: &mut Record, past: Version, field: Option<&str>) -> Result<()> {
        match field {
            Some(meta::FIELD) => {
                return Err(Error::invalid(
                    "Meta is written by the system, so it cannot be restored.",
                ));
            }
            Some(field) => next.fields.set(field, past.fields.get(field).to_vec()),
            None => {
                let own = next.fields.take(meta::FIELD);
                (next.fields, next.files, next.profile) =
                    (past.fields.clone(), past.files.to_vec(), past.profile.to_owned());
                next.fields.set(meta::FIELD, own);
            }
        }
        self.profile(next)?.sort(&mut next.fields);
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
        let checker = surroundings.checker(profile, current.id, self.now.date_naive());
        let mine = operation.try_apply(&checker, self.version(current, base)?.fields.clone())?;
        next.fields = self.merged(current, base, mine)?;
        Ok(())
    }

    fn revert(&self, proposal: &mut Proposal, current: &Record, revision: i32) -> Result<()> {
        let next = &mut proposal.next;
        let after = self.version(current, revision)?;
        let is_untouched = meta::same_description(after.fields, &current.fields)
            && after.files == current.files
            && after.status == current.status;
        let edited =
            || Error::Outdated("It has been edited since, so it was kept as it is.".to_owned());
        if revision == 1 {
            is_untouched.then_some(()).ok_or_else(edited)?;
            (next.removed, next.status) = (true, Status::Withdrawn);
            return Ok(());
        }
        let before = self.version(current, revision - 1)?;
        if before.profile != after.profile {
            is_untouched.then_some(()).ok_or_else(edited)?;
            self.restore(next, before, None)?;
        } else {
            let merged = merge(after.fields, before.fields, &current.fields);
            if !merged.clashes.is_empty() {
                return Err(Error::Clash(Box::new(Clash {
                    fields: merged.clashes,
                    merged: merged.fields,
                    current: current.clone(),
                })));
            }
            next.fields = merged.fields;
            self.profile(current)?.sort(&mut next.fields);
        }
        // Going back to just what was approved needs no new approval.
        proposal.approves |= is_untouched && current.approved_revision == Some(revision - 1);
        let next = &mut proposal.next;
        if after.files == current.files {
            next.files = before.files.to_vec();
        }
        if after.status == current.status && before.status != after.status {
            // Publishing what has been edited since would publish something that nobody approved.
            (is_untouched || before.status != Status::Published)
                .then_some(())
                .ok_or_else(edited)?;
            next.status = before.status;
        }
        let systems = |version: Version<'_>| {
            meta::all(version.fields, meta::SYSTEM).map(str::to_owned).collect::<Vec<_>>()
        };
        if systems(after) != systems(before)
            && meta::all(&current.fields, meta::SYSTEM).eq(&systems(after))
        {
            meta::set_all(&mut next.fields, meta::SYSTEM, &systems(before));
        }
        Ok(())
    }
}
