//! Taking back what a revision did, and keeping what has been done since.

use catchword_rules::merge::merge;
use catchword_rules::{Fields, Status, meta};

use super::Occasion;
use super::propose::{Proposal, Version};
use crate::{Clash, Error, Record, Result};

fn edited_since() -> Error {
    Error::Outdated("It has been edited since, so it was kept as it is.".to_owned())
}

fn is_as_left(current: &Record, left: Version) -> bool {
    meta::same_description(left.fields, &current.fields)
        && left.files == current.files
        && left.status == current.status
}

fn systems(fields: &Fields) -> Vec<&str> {
    meta::all(fields, meta::SYSTEM).collect()
}

impl Occasion<'_> {
    pub(super) fn revert(
        &self,
        proposal: &mut Proposal,
        current: &Record,
        revision: i32,
    ) -> Result<()> {
        let next = &mut proposal.next;
        let after = self.version(current, revision)?;
        let before = if revision > 1 { Some(self.version(current, revision - 1)?) } else { None };
        let is_untouched = is_as_left(current, after);
        let Some(before) = before.filter(|before| !before.removed) else {
            // The revision brought the record in, or back.
            if !is_untouched {
                return Err(edited_since());
            }
            if let Some(before) = before {
                self.restore(next, before, None)?;
            }
            next.remove();
            return Ok(());
        };

        if before.profile == after.profile {
            next.fields = self.without_change(current, before, after)?;
        } else if is_untouched {
            self.restore(next, before, None)?;
        } else {
            return Err(edited_since());
        }
        if after.files == current.files {
            next.files = before.files.to_vec();
        }
        if after.status == current.status && before.status != after.status {
            // Publishing what has been edited since would publish something that nobody approved.
            if before.status == Status::Published && !is_untouched {
                return Err(edited_since());
            }
            next.status = before.status;
        }
        if systems(after.fields) != systems(before.fields)
            && systems(after.fields) == systems(&current.fields)
        {
            meta::set_all(&mut next.fields, meta::SYSTEM, &systems(before.fields));
        }
        // Going back to just what was approved needs no new approval.
        proposal.approves = is_untouched && current.approved_revision == Some(revision - 1);
        Ok(())
    }

    fn without_change(&self, current: &Record, before: Version, after: Version) -> Result<Fields> {
        let mut merged = merge(after.fields, before.fields, &current.fields);
        if !merged.clashes.is_empty() {
            let current = current.clone();
            let clash = Clash { fields: merged.clashes, merged: merged.fields, current };
            return Err(Error::Clash(Box::new(clash)));
        }
        self.profile(current)?.sort(&mut merged.fields);
        Ok(merged.fields)
    }
}
