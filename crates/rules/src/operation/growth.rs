//! Keeping an operation within a record's limits while it builds new text, and not only afterwards.

use regex::Regex;

use crate::limits::{LimitExceeded, RECORD_BYTES, VALUE_BYTES};

/// Counts what an operation adds to one field.
pub(super) struct Growth<'a> {
    field: &'a str,
    added: usize,
}

impl<'a> Growth<'a> {
    pub(super) fn of(field: &'a str) -> Self {
        Self { field, added: 0 }
    }

    pub(super) fn add(&mut self, bytes: usize) -> Result<(), LimitExceeded> {
        self.added += bytes;
        if self.added > RECORD_BYTES {
            Err(LimitExceeded::Bytes)
        } else {
            Ok(())
        }
    }

    fn require_value_fits(&self, bytes: usize) -> Result<(), LimitExceeded> {
        if bytes > VALUE_BYTES {
            Err(LimitExceeded::Value(self.field.to_owned()))
        } else {
            Ok(())
        }
    }

    /// `new`, to stand in place of `old`.
    pub(super) fn swap(&mut self, old: &str, new: &str) -> Result<String, LimitExceeded> {
        self.require_value_fits(new.len())?;
        self.add(new.len().saturating_sub(old.len()))?;
        Ok(new.to_owned())
    }

    /// Works out the size first, so that text past a limit is never built.
    pub(super) fn replace_text(
        &mut self,
        text: &str,
        from: &str,
        to: &str,
    ) -> Result<String, LimitExceeded> {
        let matches = text.matches(from).count();
        let kept = text.len() - matches * from.len();
        let bytes = kept.saturating_add(matches.saturating_mul(to.len()));
        self.require_value_fits(bytes)?;
        self.add(bytes.saturating_sub(text.len()))?;
        Ok(text.replace(from, to))
    }

    /// The size is not known ahead, so it is checked after each match.
    pub(super) fn replace_pattern(
        &mut self,
        text: &str,
        pattern: &Regex,
        to: &str,
    ) -> Result<String, LimitExceeded> {
        let mut replaced = String::new();
        let mut done = 0;
        for groups in pattern.captures_iter(text) {
            let found = groups.get_match();
            replaced.push_str(&text[done..found.start()]);
            groups.expand(to, &mut replaced);
            self.require_value_fits(replaced.len())?;
            done = found.end();
        }
        replaced.push_str(&text[done..]);
        self.swap(text, &replaced)
    }
}
