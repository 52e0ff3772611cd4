//! What a rule found, and how to mend it.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::{Content, Entry, Fields};

/// An error keeps a record from being submitted or published. A warning never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    /// `error` or `warning`, as profiles and JSON write it.
    pub fn code(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// One fault in one record. It serializes as the API and `check --json` give it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Finding {
    /// The rule's name, such as `edtf`.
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

/// What a finding is known by from one revision to the next.
#[derive(PartialEq, Eq, Hash)]
struct Identity<'a> {
    rule: &'a str,
    field: &'a str,
    cause: &'a str,
}

impl Finding {
    /// Goes by this finding, which may be milder than its rule.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// False for a suggestion, as for no fix at all.
    pub fn has_safe_fix(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.safe)
    }

    /// The entry at fault, in the record that was checked. `None` for a fault of a whole field.
    pub fn entry<'a>(&self, fields: &'a Fields) -> Option<&'a Entry> {
        fields.get(&self.field).get(self.index?)
    }

    /// The errors in `after` that `before` did not have.
    pub fn added_errors(before: &[Self], after: &[Self]) -> Vec<Self> {
        let mut old = HashMap::<_, usize>::new();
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

    fn identity(&self) -> Identity<'_> {
        Identity {
            rule: self.rule,
            field: &self.field,
            cause: &self.cause,
        }
    }

    /// Applies the fix to the record that was checked. Other findings are then out of date.
    pub fn apply(&self, fields: &mut Fields) {
        self.apply_in_place(fields);
        fields.tidy();
    }

    /// Blanks entries where it would remove them, so that other findings' indexes still hold.
    pub(crate) fn apply_in_place(&self, fields: &mut Fields) {
        let Some(fix) = &self.fix else { return };
        let Some(index) = self.index else {
            let content = fix.content.clone().unwrap_or_default();
            fields.push(
                &self.field,
                Entry::with_content(fix.qualifier.as_deref(), content),
            );
            return;
        };
        if let Some(entry) = fields.entry_mut(&self.field, index) {
            entry.content = fix.content.clone().unwrap_or_default();
            if fix.qualifier.is_some() {
                entry.qualifier.clone_from(&fix.qualifier);
            }
        }
        if let Some(entry) = fix
            .absorbs
            .and_then(|other| fields.entry_mut(&self.field, other))
        {
            entry.content = Content::default();
        }
    }
}

/// A change to the entry that a finding is about. For a fault of a whole field, it adds an entry.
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

    /// The outcome in a few words, such as `1846~`, or `None` for a removal. `label` words each
    /// changed text, given its part.
    pub fn outcome(
        &self,
        entry: &Entry,
        label: impl Fn(Option<&str>, &str) -> String,
    ) -> Option<String> {
        let content = self.content.as_ref()?;
        let mut changed = Vec::new();
        for (part, text) in content.texts() {
            if entry.content.get(part) != Some(text) {
                changed.push(label(part, text));
            }
        }
        Some(changed.join("; "))
    }
}
