//! Keeping a limited account's writes within its limits.

use catchword_rules::text::listed;

use super::context::WriteContext;
use super::proposal::Proposal;
use crate::model::derived::access_facets;
use crate::{Actor, Error, Result, facet};

impl WriteContext<'_> {
    /// The name of the collection or institution that a facet stands for.
    fn label_of<'f>(&'f self, facet: &'f str) -> &'f str {
        let (kind, code) = facet.split_once(':').unwrap_or_default();
        let vocabulary = if kind == facet::COLLECTION {
            "collections"
        } else {
            "institutions"
        };
        self.catalog.vocabularies.label(Some(vocabulary), code)
    }

    pub(super) fn outside_limits(&self) -> Error {
        let limits = self.actor.limits.iter().flatten();
        let labels: Vec<&str> = limits.take(8).map(|limit| self.label_of(limit)).collect();
        Error::Forbidden(format!(
            "This would put the record outside your collections. Choose one of yours, such as {}.",
            listed(&labels, "or")
        ))
    }

    /// The collections and institutions that a proposal takes a record out of, other than those
    /// within the account's limits.
    fn others_left<'r>(&self, proposal: &'r Proposal) -> Vec<&'r String> {
        let (Some(limits), Some(before)) = (&self.actor.limits, &proposal.before) else {
            return Vec::new();
        };
        let Ok(profile) = self.profile(&proposal.next) else {
            return Vec::new();
        };
        let kept = access_facets(profile, &proposal.next.fields, before.created_by);
        let held = before
            .listing
            .facets
            .iter()
            .filter(|facet| facet::decides_access(facet));
        held.filter(|facet| !kept.contains(facet) && !limits.contains(facet))
            .collect()
    }

    /// Whether someone else may stand to lose the record.
    pub(super) fn takes_from_others(&self, proposal: &Proposal) -> bool {
        !self.others_left(proposal).is_empty()
    }

    /// Refuses to take a record from people who work on it, or from a collection that is neither the
    /// account's nor its institution's. A mistyped code may be mended by anyone.
    pub(super) fn require_nobody_loses(&self, proposal: &Proposal, staff: &[Actor]) -> Result<()> {
        for left in self.others_left(proposal) {
            let has_staff = staff
                .iter()
                .any(|other| other.limits.iter().flatten().any(|own| own == left));
            if has_staff || (self.is_collection(left) && !self.is_own_institutions(proposal)) {
                return Err(Error::Forbidden(format!(
                    "“{}” is not within your limits, so you cannot take the record out of it. Put \
                     it back, or ask a supervisor.",
                    self.label_of(left)
                )));
            }
        }
        Ok(())
    }

    fn is_collection(&self, facet: &str) -> bool {
        match facet.split_once(':') {
            Some((facet::COLLECTION, code)) => {
                self.catalog.is_large("collections")
                    || self
                        .catalog
                        .vocabularies
                        .term(Some("collections"), code)
                        .is_some()
            }
            _ => false,
        }
    }

    fn is_own_institutions(&self, proposal: &Proposal) -> bool {
        let facets = proposal
            .before
            .iter()
            .flat_map(|before| &before.listing.facets);
        let mut institutions = facets.filter(|facet| facet.starts_with(facet::INSTITUTION));
        institutions.any(|facet| self.actor.limits.iter().flatten().any(|own| own == facet))
    }
}
