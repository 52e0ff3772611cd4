//! Taking back what a revision did, and keeping what has been done since.

use catchword_rules::{Fields, Status, meta};

use super::context::{OnClash, RevisionView, WriteContext, merge_fields};
use crate::{Error, Record, Result};

fn edited_since() -> Error {
    Error::outdated(
        "It has been edited since, or its status changed, so it was kept as it is. Once that is \
 undone, this can be too.",
    )
}

fn is_as_left(current: &Record, left: RevisionView) -> bool {
    meta::same_description(left.fields, &current.fields)
        && left.files == current.files
        && left.status == current.status
}

fn systems(fields: &Fields) -> Vec<&str> {
    meta::all(fields, meta::SYSTEM).collect()
}

impl WriteContext<'_> {
    /// Returns whether the record is back at just what was approved, and so needs no new approval.
    pub(super) fn revert(
        &self,
        next: &mut Record,
        current: &Record,
        revision: i32,
    ) -> Result<bool> {
        let after = self.version(current, revision)?;
        let before = if revision > 1 {
            Some(self.version(current, revision - 1)?)
        } else {
            None
        };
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
            return Ok(false);
        };

        if before.profile == after.profile {
            let profile = self.profile(current)?;
            next.fields = merge_fields(
                after.fields,
                before.fields,
                &current.fields,
                current,
                profile,
                OnClash::Refuse,
            )?;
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
        Ok(is_untouched && current.approved_revision == Some(revision - 1))
    }
}
