//! What each kind of change would make of a record.

use catchword_rules::operation::{Operation, PreparedOperation};
use catchword_rules::{Status, crosswalk, meta, withheld};

use super::change::{Change, Origin, Write};
use super::context::{OnClash, WriteContext};
use super::proposal::Proposal;
use super::rights;
use crate::record::CheckContext;
use crate::{Error, Record, Result};

impl WriteContext<'_> {
    pub(super) fn propose(
        &self,
        write: &Write,
        current: Option<Record>,
        checks: &CheckContext,
    ) -> Result<Proposal> {
        if let Some(import) = write.change.import() {
            let provenance = write.change.provenance();
            let vocabularies = &checks.vocabularies;
            return self.propose_import(write.id, import, provenance, current, vocabularies);
        }
        let current = match (&write.change, current) {
            (Change::Create { profile, fields }, None) => {
                let mut fields = fields.clone();
                fields.take(meta::FIELD);
                return Ok(Proposal::new(
                    None,
                    self.new_record(write.id, profile, fields)?,
                ));
            }
            (Change::Reinstate, Some(current)) if self.actor.sees(&current.listing.facets) => {
                current
            }
            (_, Some(current)) if current.is_seen_by(self.actor) => current,
            _ => return Err(Error::NotFound("record")),
        };
        rights::for_change(&write.change, &current).require_of(self.actor)?;
        let mut proposal = Proposal::new(None, current.clone());
        proposal.before = Some(current);
        self.change(&mut proposal, write, checks)?;
        Ok(proposal)
    }

    /// Makes the change to a record that exists.
    fn change(&self, proposal: &mut Proposal, write: &Write, checks: &CheckContext) -> Result<()> {
        let Proposal {
            before: Some(current),
            next,
            ..
        } = proposal
        else {
            return Ok(());
        };
        match &write.change {
            Change::Create { fields, .. } => {
                next.fields = self.merged(current, 1, fields.clone(), OnClash::Refuse)?;
            }
            Change::Edit { base, fields } => {
                next.fields = self.merged(current, *base, fields.clone(), OnClash::Refuse)?;
            }
            Change::Status { to, seen } => {
                self.require_step(current, *to, *seen, &write.note)?;
                self.require_not_withheld(current, *to)?;
                next.status = *to;
                proposal.needs_no_errors = to.forbids_errors();
                proposal.approves = true;
            }
            Change::Systems(systems) => self.set_systems(next, systems)?,
            Change::Assign(assignee) => next.assignee = *assignee,
            Change::Files(change) => change.apply(&mut next.files)?,
            Change::Restore { revision, field } => {
                self.restore(next, self.version(current, *revision)?, field.as_deref())?
            }
            Change::RestoreOver {
                base,
                revision,
                field,
            } => {
                self.restore(next, self.version(current, *revision)?, field.as_deref())?;
                self.keep_changes_since(next, current, *base)?;
            }
            Change::Discard if current.public_at.is_some() => {
                return Err(Error::invalid(
                    "A record that has been published cannot be discarded. Withdraw it instead.",
                ));
            }
            Change::Discard => next.remove(),
            Change::Reinstate if current.removed => self.reinstate(next, current)?,
            Change::Apply { operation, base } => {
                self.apply(next, current, operation, *base, checks)?;
            }
            Change::Revert { revision } => {
                proposal.approves = self.revert(next, current, *revision)?;
                proposal.tolerates_errors = true;
            }
            Change::Import(_)
            | Change::ImportFrom(..)
            | Change::Reinstate
            | Change::Recheck
            | Change::Reindex => {}
        }
        Ok(())
    }

    /// What its source kept from the public takes a decision of its own.
    fn require_not_withheld(&self, record: &Record, to: Status) -> Result<()> {
        let is_batch = matches!(self.origin, Origin::Batch(_));
        if is_batch && to == Status::Published && withheld::is_marked(&record.fields) {
            return Err(Error::invalid(
                "It was not public in the system that it came from. Publish it from its own page, \
                 or remove the note that says so.",
            ));
        }
        Ok(())
    }

    /// A system that has left the vocabulary may stay on a record that has it.
    fn set_systems(&self, record: &mut Record, systems: &[String]) -> Result<()> {
        let are_known = systems.iter().all(|code| {
            self.catalog
                .vocabularies
                .term(Some("systems"), code)
                .is_some()
                || meta::all(&record.fields, meta::SYSTEM).any(|own| own == code)
        });
        if systems.is_empty() || !are_known {
            return Err(Error::invalid(
                "Choose at least one system from the Systems vocabulary.",
            ));
        }
        meta::set_all(&mut record.fields, meta::SYSTEM, systems);
        Ok(())
    }

    /// Refuses a step that the workflow lacks, or that was decided on an outdated record.
    fn require_step(
        &self,
        record: &Record,
        to: Status,
        seen: Option<i32>,
        comment: &str,
    ) -> Result<()> {
        let from = record.status;
        if from != to && !from.leads_to(to) {
            return Err(Error::Invalid(format!(
                "A record that is “{}” cannot be made “{}”.",
                from.label(),
                to.label()
            )));
        }
        if to == Status::Returned && from != to && comment.is_empty() {
            return Err(Error::invalid("Say in a comment what needs mending."));
        }
        let Some(seen) = seen else { return Ok(()) };
        let seen = self.version(record, seen)?;
        let is_held_back = matches!(from, Status::Returned | Status::Withdrawn);
        if is_held_back && from != seen.status && from != to {
            return Err(Error::Outdated(format!(
                "Someone has made the record “{}” since you opened it. Look at it again before \
                 you decide.",
                from.label()
            )));
        }
        if !meta::same_description(seen.fields, &record.fields) || seen.files != record.files {
            return Err(Error::outdated(
                "The record has been edited since you opened it. Look at it again before you \
                 decide.",
            ));
        }

        Ok(())
    }

    fn apply(
        &self,
        next: &mut Record,
        current: &Record,
        operation: &PreparedOperation,
        base: Option<i32>,
        checks: &CheckContext,
    ) -> Result<()> {
        let profile = self.profile(current)?;
        if let Operation::Convert { profile: target } = operation.operation() {
            let target = self.catalog.profile(target)?;
            next.fields =
                crosswalk::convert(&current.fields, profile, target, &checks.vocabularies);
            target.derive(None, &mut next.fields);
            next.profile.clone_from(&target.name);
            return Ok(());
        }
        let base = base.unwrap_or(current.revision);
        let previewed = self.version(current, base)?.fields;
        let facts = checks.facts(profile, previewed, current.id, current.created_by);
        let checker = checks.checker(profile, &facts, self.now.date_naive());
        let mine = operation.try_apply(&checker, previewed.clone())?;
        next.fields = self.merged(current, base, mine, OnClash::Refuse)?;
        Ok(())
    }
}
