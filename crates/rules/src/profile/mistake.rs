//! What is wrong with a profile's TOML, and on which line.

/// One fault in a profile, in words for the administrator who wrote it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct Mistake {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

/// Collects mistakes, so that all of them can be shown at once.
pub(super) struct Mistakes<'a> {
    source: &'a str,
    found: Vec<Mistake>,
}

impl<'a> Mistakes<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self {
            source,
            found: Vec::new(),
        }
    }

    /// Notes a mistake on the line that has the byte at `offset`.
    pub(super) fn add(&mut self, offset: usize, message: impl Into<String>) {
        let before = self.source.bytes().take(offset);
        let line = before.filter(|&byte| byte == b'\n').count() + 1;
        self.found.push(Mistake {
            line,
            message: message.into(),
        });
    }

    /// Notes a mistake on the first line from `offset` on that has `culprit`, or else at `offset`.
    pub(super) fn add_near(&mut self, offset: usize, culprit: &str, message: String) {
        let rest = self.source.get(offset..).unwrap_or_default();
        self.add(offset + rest.find(culprit).unwrap_or(0), message);
    }

    /// By line, and each once.
    pub(super) fn into_sorted(mut self) -> Vec<Mistake> {
        self.found.sort_by_key(|mistake| mistake.line);
        self.found.dedup();
        self.found
    }
}
