//! Making a record, or one field, as it was in an earlier revision.

use catchword_rules::meta;

use super::context::{RevisionView, WriteContext};
use crate::{Error, Record, Result};

impl WriteContext<'_> {
    pub(super) fn restore(
        &self,
        next: &mut Record,
        past: RevisionView,
        field: Option<&str>,
    ) -> Result<()> {
        match field {
            Some(meta::FIELD) => {
                return Err(Error::invalid(
                    "Meta is written by the system, so it cannot be restored.",
                ));
            }
            Some(field) => next.fields.set(field, past.fields.get(field).to_vec()),
            None => {
                let own = next.fields.take(meta::FIELD);
                next.fields = past.fields.clone();
                next.files = past.files.to_vec();
                next.profile = past.profile.to_owned();
                next.fields.set(meta::FIELD, own);
            }
        }
        self.profile(next)?.sort(&mut next.fields);
        Ok(())
    }

    /// Refuses to go back over a field, or over files, that have changed since revision `base` and
    /// would be restored too. Where the restore meant no change, the later one stays.
    pub(super) fn keep_changes_since(
        &self,
        next: &mut Record,
        current: &Record,
        base: i32,
    ) -> Result<()> {
        let seen = self.version(current, base)?;
        let mut clashes = seen.profile != current.profile;
        for field in seen
            .fields
            .names_with(&current.fields)
            .filter(|&name| name != meta::FIELD)
        {
            let theirs = current.fields.get(field);
            if seen.fields.get(field) == theirs || next.fields.get(field) == theirs {
                continue;
            }
            clashes |= next.fields.get(field) != seen.fields.get(field);
            next.fields.set(field, theirs.to_vec());
        }
        if seen.files != current.files && next.files != current.files {
            clashes |= next.files != seen.files;
            next.files.clone_from(&current.files);
        }
        if clashes {
            return Err(Error::outdated(
                "Someone has changed the same thing since you opened its history, so nothing was \
                 restored. Look at it again.",
            ));
        }
        self.profile(next)?.sort(&mut next.fields);
        Ok(())
    }
}
