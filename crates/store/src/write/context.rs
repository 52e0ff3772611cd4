//! What every step of the write path knows, and the merge that they share.

use catchword_rules::merge::merge;
use catchword_rules::{Fields, Profile, Status, meta};
use chrono::{DateTime, Utc};
use foldhash::HashMap;
use uuid::Uuid;

use super::change::Origin;
use super::source::{ImportBase, ImportHistory};
use crate::model::{Listing, RecordFile};
use crate::record::PastRevision;
use crate::{Actor, Catalog, Clash, Error, Record, Result};

pub(super) struct WriteContext<'a> {
    pub actor: &'a Actor,
    pub origin: Origin,
    pub catalog: &'a Catalog,
    pub now: DateTime<Utc>,
    /// The earlier revisions that the changes start from.
    pub revisions: HashMap<(Uuid, i32), PastRevision>,
    /// For the records that are being imported again.
    pub histories: HashMap<Uuid, ImportHistory>,
}

/// A revision's content, borrowed from the record itself when it is the latest.
#[derive(Clone, Copy)]
pub(super) struct RevisionView<'a> {
    pub profile: &'a str,
    pub status: Status,
    pub fields: &'a Fields,
    pub files: &'a [RecordFile],
    pub removed: bool,
}

impl RevisionView<'_> {
    pub(super) fn as_base(self) -> ImportBase {
        ImportBase::whole(self.fields.clone(), self.files)
    }
}

/// What a merge does with a field that both sides have changed, differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnClash {
    Refuse,
    KeepTheirs,
}

/// The changes from `base` to `mine`, together with those from `base` to `theirs`.
pub(super) fn merge_fields(
    base: &Fields,
    mine: &Fields,
    theirs: &Fields,
    record: &Record,
    profile: &Profile,
    on_clash: OnClash,
) -> Result<Fields> {
    let mut merged = merge(base, mine, theirs);
    if on_clash == OnClash::KeepTheirs {
        for field in std::mem::take(&mut merged.clashes) {
            merged.fields.set(&field, theirs.get(&field).to_vec());
        }
    }
    profile.sort(&mut merged.fields);
    if merged.clashes.is_empty() {
        return Ok(merged.fields);
    }
    let clash = Clash {
        fields: merged.clashes,
        merged: merged.fields,
        current: record.clone(),
    };
    Err(Error::Clash(Box::new(clash)))
}

/// Puts an edit of `base` in order. Derived values follow their source, unless the edit sets them.
pub(super) fn complete_edit(profile: &Profile, base: &Fields, edit: &mut Fields) {
    profile.arrange(edit);
    if !meta::same_description(base, edit) {
        profile.derive(Some(base), edit);
    }
}

impl WriteContext<'_> {
    pub(super) fn profile(&self, record: &Record) -> Result<&Profile> {
        self.catalog.profile(&record.profile).map(AsRef::as_ref)
    }

    /// Each record's content with its profile.
    pub(super) fn contents<'r>(
        &'r self,
        records: impl Iterator<Item = &'r Record>,
    ) -> Vec<(&'r Profile, &'r Fields)> {
        records
            .filter_map(|record| Some((self.profile(record).ok()?, &record.fields)))
            .collect()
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

    pub(super) fn version<'r>(
        &'r self,
        record: &'r Record,
        number: i32,
    ) -> Result<RevisionView<'r>> {
        if number == record.revision {
            return Ok(RevisionView {
                profile: &record.profile,
                status: record.status,
                fields: &record.fields,
                files: &record.files,
                removed: record.removed,
            });
        }
        let Some(past) = self.revisions.get(&(record.id, number)) else {
            return Err(Error::Outdated(format!(
                "The record has no revision {number}. Its latest is {}.",
                record.revision
            )));
        };
        Ok(RevisionView {
            profile: &past.content.profile,
            status: past.content.status,
            fields: &past.content.fields,
            files: &past.content.files,
            removed: past.removed,
        })
    }

    /// `mine`, which was made from revision `base`, together with the changes made since.
    pub(super) fn merged(
        &self,
        current: &Record,
        base: i32,
        mut mine: Fields,
        on_clash: OnClash,
    ) -> Result<Fields> {
        let base = self.version(current, base)?.fields;
        let profile = self.profile(current)?;
        complete_edit(profile, base, &mut mine);
        merge_fields(base, &mine, &current.fields, current, profile, on_clash)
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
