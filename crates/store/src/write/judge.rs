//! Whether a proposed record may be written, and its meta and derived data if so.

use catchword_rules::{Finding, Status, limits, meta};

use super::change::{Effect, Written};
use super::context::WriteContext;
use super::proposal::{AcceptedWrite, Proposal};
use super::rights;
use crate::model::Listing;
use crate::record::CheckContext;
use crate::{Error, Record, Result};

impl WriteContext<'_> {
    pub(super) fn judge(
        &self,
        mut proposal: Proposal,
        checks: &CheckContext,
    ) -> Result<AcceptedWrite> {
        rights::for_outcome(proposal.before.as_ref(), &proposal.next).require_of(self.actor)?;
        self.require_nobody_loses(&proposal, checks.limited_accounts())?;

        let is_revised = proposal
            .before
            .as_ref()
            .is_none_or(|before| is_revision(before, &proposal));
        let (profile_id, profile) = self.catalog.profile_with_id(&proposal.next.profile)?;
        proposal.next.profile_id = profile_id;
        if is_revised {
            self.stamp(&mut proposal);
            self.stamp_meta(&mut proposal);
            limits::check(&proposal.next.fields)?;
        }
        let findings = checks.findings(profile, &proposal.next);
        let mut added_errors = Vec::new();
        if is_revised && findings.iter().any(Finding::is_error) {
            added_errors = self.weigh_errors(&proposal, &findings, checks)?;
        }

        let Proposal {
            before,
            mut next,
            import,
            ..
        } = proposal;
        next.listing = Listing::of(&next, profile, &findings);
        if !self.actor.sees(&next.listing.facets) {
            return Err(self.outside_limits());
        }
        if is_revised && proposal.must_change_nothing {
            return Err(Error::outdated(
                "It was added or changed here after the preview, which did not show this change. \
                 Import the file again.",
            ));
        }
        let effect = match &before {
            Some(before) if is_revised && before.removed => Effect::Created,
            Some(before) if is_revised || before.assignee != next.assignee => Effect::Changed,
            Some(_) => Effect::Unchanged,
            None => Effect::Created,
        };
        let written = Written {
            effect,
            record: next,
            findings,
            added_errors,
            before,
        };
        Ok(AcceptedWrite { written, import })
    }

    /// The errors that the proposal adds, unless its errors are reason to refuse it.
    fn weigh_errors(
        &self,
        proposal: &Proposal,
        findings: &[Finding],
        checks: &CheckContext,
    ) -> Result<Vec<Finding>> {
        let errors = findings
            .iter()
            .filter(|finding| finding.is_error())
            .cloned();
        if proposal.needs_no_errors {
            return Err(Error::Errors(errors.collect()));
        }
        let added = match &proposal.before {
            Some(before) => {
                let earlier = checks.findings(self.profile(before)?, before);
                Finding::added_errors(&earlier, findings)
            }
            None => errors.collect(),
        };
        let must_add_none = proposal.next.status.forbids_errors() && !proposal.tolerates_errors;
        if must_add_none && !added.is_empty() {
            return Err(Error::Errors(added));
        }
        Ok(added)
    }

    fn stamp(&self, proposal: &mut Proposal) {
        let before = proposal.before.as_ref();
        let next = &mut proposal.next;
        next.revision += 1;
        next.changed_at = self.now;
        next.changed_by = self.actor.id;
        if before.is_some_and(|before| before.status != next.status) {
            next.status_at = self.now;
        }
        let is_published = next.status == Status::Published;
        if is_published || before.is_some_and(Record::is_public) {
            next.public_at = Some(self.now);
        }
        if is_published && (proposal.approves || before.is_none_or(|before| !before.is_public())) {
            next.approved_revision = Some(next.revision);
        }
        let is_edit = before.is_none_or(|before| {
            !meta::same_description(&before.fields, &next.fields) || before.files != next.files
        });
        if is_edit && !next.editors.contains(&self.actor.id) {
            next.editors.push(self.actor.id);
        }
    }

    fn stamp_meta(&self, proposal: &mut Proposal) {
        let next = &mut proposal.next;
        let is_published = next.status == Status::Published;
        let fields = &mut next.fields;
        if meta::get(fields, meta::ARK) != Some(&next.ark) {
            meta::set(fields, meta::ARK, &next.ark);
        }
        meta::set_if_absent(fields, meta::SYSTEM, &self.catalog.settings.default_system);
        if !proposal.has_own_stamp {
            let time = meta::timestamp(self.now);
            meta::set_if_absent(fields, meta::CREATOR, &self.actor.name);
            meta::set_if_absent(fields, meta::CREATED, &time);
            meta::set(fields, meta::MODIFIER, &self.actor.name);
            meta::set(fields, meta::MODIFIED, &time);
        }
        meta::set(
            fields,
            meta::HIDDEN,
            if is_published { "False" } else { "True" },
        );
    }
}

/// Whether the proposal is a new revision. One that changes nothing stamps nothing.
fn is_revision(before: &Record, proposal: &Proposal) -> bool {
    let next = &proposal.next;
    let approves_edits = proposal.approves
        && next.status == Status::Published
        && before.approved_revision != Some(before.revision);
    approves_edits
        || before.status != next.status
        || before.removed != next.removed
        || before.profile != next.profile
        || before.files != next.files
        || before.fields != next.fields
}
