//! How large a record may be.

use crate::Fields;

pub const VALUE_BYTES: usize = 1 << 20;
pub const RECORD_BYTES: usize = 8 << 20;
pub const RECORD_ENTRIES: usize = 10_000;
/// A record within its limits is written with fewer elements, JSON values or form controls than
/// this. Readers count them as they go, to refuse a larger one before it is all in memory.
pub const RECORD_PIECES: usize = 20 * RECORD_ENTRIES;
/// Names and qualifiers are keys of database indexes, which cannot hold long text.
pub const NAME_BYTES: usize = 255;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exceeded {
    #[error("A value in “{0}” is larger than the limit of 1 MB. Shorten it or split it.")]
    Value(String),
    #[error("The record is larger than the limit of 8 MB. Shorten it or split it.")]
    Bytes,
    #[error("The record has more entries than the limit of 10,000. Split it into several.")]
    Entries,
    #[error("The field name or qualifier “{0}…” is longer than the limit of 255 bytes.")]
    Name(String),
}

/// Refuses a record past a limit. The meta that the system writes is not counted against it.
pub fn check(fields: &Fields) -> Result<(), Exceeded> {
    let (mut entries, mut bytes) = (0, 0);
    for (field, entry) in fields.entries() {
        let long_name = [Some(field), entry.qualifier(), entry.lang.as_deref()]
            .into_iter()
            .chain(entry.content.texts().map(|(part, _)| part))
            .flatten()
            .find(|name| name.len() > NAME_BYTES);
        if let Some(name) = long_name {
            return Err(Exceeded::Name(name.chars().take(40).collect()));
        }
        if entry.content.texts().any(|(_, text)| text.len() > VALUE_BYTES) {
            return Err(Exceeded::Value(field.to_owned()));
        }
        if !crate::meta::is_stamp(field, entry) {
            entries += 1;
            bytes += entry.content.texts().map(|(_, text)| text.len()).sum::<usize>();
        }
    }
    if entries > RECORD_ENTRIES {
        Err(Exceeded::Entries)
    } else if bytes > RECORD_BYTES {
        Err(Exceeded::Bytes)
    } else {
        Ok(())
    }
}
