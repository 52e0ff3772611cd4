//! How large a record may be.

use crate::{Entry, Fields, meta};

/// The name under which [`LimitExceeded`] was released.
pub use LimitExceeded as Exceeded;

/// 1 MB of UTF-8 for one text, which is room for a long transcript.
pub const VALUE_BYTES: usize = 1 << 20;
/// 8 MB for all of a record's texts. Names and qualifiers are not counted.
pub const RECORD_BYTES: usize = 8 << 20;
/// In all fields together. An entry with parts counts once.
pub const RECORD_ENTRIES: usize = 10_000;
/// A record within its limits is written with fewer elements, JSON values or form controls than
/// this. Readers count them as they go, to refuse a larger one before it is all in memory.
pub const RECORD_PIECES: usize = 20 * RECORD_ENTRIES;
/// Names and qualifiers are keys of database indexes, which cannot hold long text.
pub const NAME_BYTES: usize = 255;

/// Displays as a sentence that names the limit and says what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// With the name of the field.
    #[error("A value in “{0}” is larger than the limit of 1 MB. Shorten it or split it.")]
    Value(String),
    #[error("The record is larger than the limit of 8 MB. Shorten it or split it.")]
    Bytes,
    #[error("The record has more entries than the limit of 10,000. Split it into several.")]
    Entries,
    /// With the start of the name.
    #[error("The field name or qualifier “{0}…” is longer than the limit of 255 bytes.")]
    Name(String),
}

/// Refuses a record past a limit. The meta that the system writes is not counted against it.
pub fn check(fields: &Fields) -> Result<(), LimitExceeded> {
    let mut entries = 0;
    let mut bytes = 0;
    for (field, entry) in fields.entries() {
        check_entry(field, entry)?;
        if !meta::is_stamp(field, entry) {
            entries += 1;
            bytes += entry.content.text_bytes();
        }
    }
    if entries > RECORD_ENTRIES {
        Err(LimitExceeded::Entries)
    } else if bytes > RECORD_BYTES {
        Err(LimitExceeded::Bytes)
    } else {
        Ok(())
    }
}

fn check_entry(field: &str, entry: &Entry) -> Result<(), LimitExceeded> {
    let tags = [Some(field), entry.qualifier(), entry.lang.as_deref()];
    let parts = entry.content.texts().map(|(part, _)| part);
    for name in tags.into_iter().chain(parts).flatten() {
        if name.len() > NAME_BYTES {
            return Err(LimitExceeded::Name(name.chars().take(40).collect()));
        }
    }
    if entry
        .content
        .texts()
        .any(|(_, text)| text.len() > VALUE_BYTES)
    {
        return Err(LimitExceeded::Value(field.to_owned()));
    }
    Ok(())
}
