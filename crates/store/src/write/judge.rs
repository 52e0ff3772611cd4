//! Whether a proposed record may be written, and its meta and derived data if so.

use catchword_rules::{Finding, Status, limits, meta};

use super::propose::Proposal;
use super::{Effect, Occasion, Outcome, Written};
use crate::index::Listing;
use crate::record::Surroundings;
use crate::rights::Right;
use crate::{Actor, Error, Record, Result};

impl Occasion<'_> {
    pub(super) fn judge(
        &self,
        mut proposal: Proposal,
        surroundings: &Surroundings,
        staff: &[Actor],
    ) -> Result<Outcome> {
        Right::for_outcome(proposal.before.as_ref(), &proposal.next).require_of(self.actor)?;
        self.require_nobody_loses(&proposal, staff)?;
        let is_revised =
            proposal.before.as_ref().is_none_or(|before| is_revision(before, &proposal));
        let (profile_id, profile) = self.catalog.profile_with_id(&proposal.next.profile)?;
        proposal.next.profile_id = profile_id;
        if is_revised {
            self.stamp(&mut proposal);
            limits::check(&proposal.next.fields)?;
        }
        let Proposal { before, mut next, keeps_edits, source, given, .. } = proposal;
        let findings = surroundings.findings(profile, &next);
        let errors =
            || findings.iter().filter(|finding| finding.is_error()).cloned().collect::<Vec<_>>();
        let added_errors = match &before {
            _ if !is_revised || !findings.iter().any(Finding::is_error) => Vec::new(),
            Some(before) => Finding::added_errors(
                &surroundings.findings(self.profile(before)?, before),
                &findings,
            ),
            None => errors(),
        };
        if is_revised && proposal.needs_no_errors && findings.iter().any(Finding::is_error) {
            return Err(Error::Errors(errors()));
        } else if next.status.forbids_errors()
            && !proposal.tolerates_errors
            && !added_errors.is_empty()
        {
            return Err(Error::Errors(added_errors));
        }

        next.listing = Listing::of(&next, profile, &findings);
        if !self.actor.sees(&next.listing.facets) {
            return Err(self.outside_limits());
        }
        if is_revised && proposal.must_change_nothing {
            return Err(Error::Outdated(
                "It was added or changed here after the preview, which did not show this change. \
                 Import the file again."
                    .to_owned(),
            ));
        }
        let effect = match &before {
            Some(before) if is_revised && before.removed => Effect::Created,
            Some(before) if is_revised || before.assignee != next.assignee => Effect::Changed,
            Some(_) => Effect::Unchanged,
            None => Effect::Created,
        };
        let written = Written { effect, record: next, findings, added_errors, before };
        Ok(Outcome { written, keeps_edits, source, given })
    }

    fn stamp(&self, proposal: &mut Proposal) {
        let (before, next) = (proposal.before.as_ref(), &mut proposal.next);
        (next.revision, next.changed_at, next.changed_by) =
            (next.revision + 1, self.now, self.actor.id);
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

        let (fields, time) = (&mut next.fields, meta::timestamp(self.now));
        if meta::get(fields, meta::ARK) != Some(&next.ark) {
            meta::set(fields, meta::ARK, &next.ark);
        }
        meta::set_if_absent(fields, meta::SYSTEM, &self.catalog.settings.default_system);
        if !proposal.has_own_stamp {
            meta::set_if_absent(fields, meta::CREATOR, &self.actor.name);
            meta::set_if_absent(fields, meta::CREATED, &time);
            meta::set(fields, meta::MODIFIER, &self.actor.name);
            meta::set(fields, meta::MODIFIED, &time);
        }
        meta::set(fields, meta::HIDDEN, if is_published { "False" } else { "True" });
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
