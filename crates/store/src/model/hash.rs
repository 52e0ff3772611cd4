//! Hashes that are the same in every release, and so can be stored.

use sha2::{Digest, Sha256};

pub(crate) fn stable_hash<'a>(texts: impl IntoIterator<Item = &'a str>) -> i64 {
    let mut hash = Sha256::new();
    for text in texts {
        hash.update(text);
        hash.update([0]);
    }
    let mut first_bytes = [0; 8];
    first_bytes.copy_from_slice(&hash.finalize()[..8]);
    i64::from_be_bytes(first_bytes)
}
