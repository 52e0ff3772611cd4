//! The meta and the status that an administrator's import brings to a record that exists.

use catchword_rules::{Entry, Fields, Status, meta};
use foldhash::HashSet;

use crate::Record;
use crate::write::proposal::Proposal;

fn is_change_stamp(entry: &Entry) -> bool {
    matches!(entry.qualifier(), Some(meta::MODIFIER | meta::MODIFIED))
}

/// The meta that is more than a stamp or a copy of the record's status and ARK.
fn lasting_meta(entries: &[Entry]) -> HashSet<&Entry> {
    entries
        .iter()
        .filter(|entry| !is_change_stamp(entry) && !is_copy(entry))
        .collect()
}

fn is_copy(entry: &Entry) -> bool {
    matches!(entry.qualifier(), Some(meta::HIDDEN | meta::ARK))
}

/// Whether the file's entries with this one's qualifier are other than the base's.
fn is_news(entry: &Entry, incoming: &Fields, base: Option<&Fields>) -> bool {
    let qualifier = entry.qualifier().unwrap_or_default();
    base.is_none_or(|base| !meta::all(base, qualifier).eq(meta::all(incoming, qualifier)))
}

/// Lets stand the incoming meta that differs from the base's. The record keeps the rest of its own.
pub(super) fn take_meta(
    proposal: &mut Proposal,
    current: &Record,
    incoming: &Fields,
    base: Option<&Fields>,
    keeps_edits: bool,
) {
    let next = &mut proposal.next;
    let mut entries = incoming.get(meta::FIELD).to_vec();
    entries.retain(|entry| {
        if is_change_stamp(entry) {
            !keeps_edits
        } else {
            is_news(entry, incoming, base)
        }
    });
    let taken: HashSet<Option<String>> = entries.iter().map(|own| own.qualifier.clone()).collect();
    let own = current.fields.get(meta::FIELD);
    entries.extend(
        own.iter()
            .filter(|entry| !taken.contains(&entry.qualifier))
            .cloned(),
    );

    let hidden = meta::hidden(incoming);
    if base.is_none_or(|base| meta::hidden(base) != hidden) {
        next.status = match (hidden, next.status) {
            (Some(false), _) => Status::Published,
            (Some(true), Status::Published) => Status::Withdrawn,
            (_, status) => status,
        };
    }
    // An older file's stamp alone is no change, or importing it again would never settle.
    if lasting_meta(&entries) != lasting_meta(own)
        || next.status != current.status
        || !meta::same_description(&next.fields, &current.fields)
    {
        next.fields.set(meta::FIELD, entries);
    }
    let is_public_at_source = hidden == Some(false) && next.status == Status::Published;
    let is_changed = next.fields != current.fields || next.status != current.status;
    proposal.has_own_stamp = taken.contains(&Some(meta::MODIFIED.to_owned()));
    proposal.tolerates_errors = is_public_at_source;
    // The source vouches for its own values, and not for what was edited here.
    proposal.approves = is_public_at_source && is_changed && !keeps_edits;
}
