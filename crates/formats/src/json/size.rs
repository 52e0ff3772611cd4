//! Telling how many values JSON holds without parsing it. Parsed, each takes far more memory than
//! its text does, so a limit on bytes alone would not bound memory.

use catchword_rules::limits::{LimitExceeded, RECORD_BYTES, RECORD_PIECES};

/// A record within its limits takes less than this, even with every character escaped.
pub(super) const MOST_BYTES: u64 = 7 * RECORD_BYTES as u64;

/// Counts the commas between values, as the text streams by.
#[derive(Clone, Copy, Default)]
pub(super) struct CommaCounter {
    count: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl CommaCounter {
    /// Fails once there are more than any record has.
    pub(super) fn add(&mut self, bytes: &[u8]) -> Result<(), LimitExceeded> {
        for &byte in bytes {
            match byte {
                _ if self.is_escaped => self.is_escaped = false,
                b'\\' => self.is_escaped = true,
                b'"' => self.is_in_string = !self.is_in_string,
                b',' if !self.is_in_string => self.count += 1,
                _ => {}
            }
        }
        if self.count > RECORD_PIECES {
            Err(LimitExceeded::Entries)
        } else {
            Ok(())
        }
    }
}

/// Refuses JSON with more values than any record within the limits has.
pub fn check_json_size(json: &[u8]) -> Result<(), LimitExceeded> {
    if json.len() <= RECORD_PIECES {
        Ok(())
    } else {
        CommaCounter::default().add(json)
    }
}
