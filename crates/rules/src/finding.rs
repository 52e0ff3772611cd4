//! What a rule found, and how to mend it.

use serde::{Deserialize, Serialize};

use crate::{Content, Entry, Fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn code(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Finding {
    pub rule: &'static str,
    pub severity: Severity,
    pub field: String,
    /// The entry, counted from 0 within the field, unless the field as a whole is at fault.
    pub index: Option<usize>,
    pub message: String,
    pub fix: Option<Fix>,
    /// The part at fault, in an entry that has parts.
    #[serde(skip)]
    pub part: Option<String>,
    /// What is wrong, apart from where: the same fault has the same cause after rows move.
    #[serde(skip)]
    pub cause: String,
}

impl Finding {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn has_safe_fix(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.safe)
    }

    /// The entry that this finding is about.
    pub fn entry<'a>(&self, fields: &'a Fields) -> Option<&'a Entry> {
        fields.get(&self.field).get(self.index?)
    }

    /// The errors in `after` that `before` did not have.
    pub fn added_errors(before: &[Self], after: &[Self]) -> Vec<Self> {
        let mut old = std::collections::HashMap::<_, usize>::new();
        for finding in before.iter().filter(|finding| finding.is_error()) {
            *old.entry(finding.identity()).or_default() += 1;
        }
        let mut added = Vec::new();
        for finding in after.iter().filter(|finding| finding.is_error()) {
            match old.get_mut(&finding.identity()) {
                Some(count) if *count > 0 => *count -= 1,
                _ => added.push(finding.clone()),
            }
        }
        added
    }

    fn identity(&self) -> (&str, &str, &str) {
        (self.rule, &self.field, &self.cause)
    }

    /// Applies the fix to the record that was checked. Other findings are then out of date.
    pub fn apply(&self, fields: &mut Fields) {
        self.apply_in_place(fields);
        fields.tidy();
    }

    /// Blanks entries where it would remove them, so that other findings' indexes still hold.
    pub(crate) fn apply_in_place(&self, fields: &mut Fields) {
        let (Some(fix), Some(index)) = (&self.fix, self.index) else { return };
        if let Some(entry) = fields.entry_mut(&self.field, index) {
            entry.content = fix.content.clone().unwrap_or_default();
            if fix.qualifier.is_some() {
                entry.qualifier.clone_from(&fix.qualifier);
            }
        }
        if let Some(entry) = fix.absorbs.and_then(|other| fields.entry_mut(&self.field, other)) {
            entry.content = Content::default();
        }
    }
}

/// A change to the entry that a finding is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Fix {
    /// A safe fix keeps the meaning and may be applied in bulk. Any other is a suggestion.
    pub safe: bool,
    /// The entry's new content, or nothing to remove the entry.
    pub content: Option<Content>,
    /// The entry's new qualifier, if that changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub qualifier: Option<String>,
    /// Another entry of the field that the new content takes in, and which is removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorbs: Option<usize>,
}

impl Fix {
    /// The new content, when it is plain text.
    pub fn text(&self) -> Option<&str> {
        self.content.as_ref()?.get(None)
    }

    /// The outcome in a few words, such as `1846~`, or nothing for a removal.
    pub fn outcome(
        &self,
        entry: &Entry,
        label: impl Fn(Option<&str>, &str) -> String,
    ) -> Option<String> {
        let content = self.content.as_ref()?;
        let changed = content.texts().filter(|&(part, text)| entry.content.get(part) != Some(text));
        let changed: Vec<String> = changed.map(|(part, text)| label(part, text)).collect();
        Some(changed.join("; "))
    }
}
