//! A regular expression in a profile.

use std::sync::OnceLock;

use regex::Regex;

/// The shipped profiles have scores of these, and most runs use none.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    source: String,
    compiled: OnceLock<Regex>,
}

impl Pattern {
    pub(crate) fn new(source: &str) -> Result<Self, regex::Error> {
        Ok(Self {
            source: source.to_owned(),
            compiled: OnceLock::from(Regex::new(source)?),
        })
    }

    /// Compiled on first use, so only for a source that a test has compiled.
    pub(crate) fn known_to_be_valid(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            compiled: OnceLock::new(),
        }
    }

    pub(crate) fn regex(&self) -> &Regex {
        self.compiled
            .get_or_init(|| Regex::new(&self.source).expect("a valid pattern"))
    }

    pub(crate) fn is_match(&self, text: &str) -> bool {
        self.regex().is_match(text)
    }
}
