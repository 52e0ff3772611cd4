//! How a rule reports a fault and offers a fix.

use super::context::FieldEntry;
use crate::{Content, Finding, Fix, Severity, Value};

/// Who may apply a fix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Safety {
    /// Keeps the meaning under every reading of the value, so it can be applied in bulk.
    Safe,
    /// A person has to accept it.
    Suggestion,
}

impl Safety {
    pub(super) fn safe_if(is_certain: bool) -> Self {
        if is_certain {
            Self::Safe
        } else {
            Self::Suggestion
        }
    }

    fn fix(self, content: Option<Content>) -> Fix {
        Fix {
            safe: self == Self::Safe,
            content,
            qualifier: None,
            absorbs: None,
        }
    }
}

/// Takes one rule's findings. A message says what is wrong and what to type.
pub(super) struct Reporter<'a> {
    pub rule: &'static str,
    pub severity: Severity,
    pub findings: &'a mut Vec<Finding>,
}

impl Reporter<'_> {
    /// A fault of a field as a whole.
    pub(super) fn field(&mut self, field: &str, message: impl Into<String>) -> FindingBuilder<'_> {
        let finding = self.findings.push_mut(Finding {
            rule: self.rule,
            severity: self.severity,
            field: field.to_owned(),
            index: None,
            message: message.into(),
            fix: None,
            part: None,
            cause: String::new(),
        });
        FindingBuilder {
            finding,
            content: None,
        }
    }

    /// A fault of an entry that is not in any one of its values.
    pub(super) fn entry<'a>(
        &'a mut self,
        at: FieldEntry<'a>,
        message: impl Into<String>,
    ) -> FindingBuilder<'a> {
        let finding = self.field(&at.field.name, message).finding;
        finding.index = Some(at.index);
        FindingBuilder {
            finding,
            content: Some(&at.entry.content),
        }
    }

    /// A fault of one text, which is then the finding's cause.
    pub(super) fn value<'a>(
        &'a mut self,
        value: &Value<'a>,
        message: impl Into<String>,
    ) -> FindingBuilder<'a> {
        self.entry(value.into(), message)
            .in_part(value.part)
            .because(value.text)
    }
}

/// Adds to a finding that is already reported, so it may be dropped at any point.
pub(super) struct FindingBuilder<'a> {
    finding: &'a mut Finding,
    /// The entry as it stands. `None` for a fault of a whole field.
    content: Option<&'a Content>,
}

impl FindingBuilder<'_> {
    /// See [`Finding::cause`].
    pub(super) fn because(self, cause: &str) -> Self {
        cause.clone_into(&mut self.finding.cause);
        self
    }

    /// Makes this one finding a warning, whatever its rule's severity.
    pub(super) fn only_warn(self) {
        self.finding.severity = Severity::Warning;
    }

    /// Names the part at fault, which is the one that a fix then changes.
    pub(super) fn in_part(self, part: Option<&str>) -> Self {
        self.finding.part = part.map(str::to_owned);
        self
    }

    /// Offers new text for the value. A fix that would change nothing is not offered.
    pub(super) fn fix(self, safety: Safety, text: impl Into<String>) -> Self {
        let part = self.finding.part.clone();
        self.fix_part(safety, part.as_deref(), text)
    }

    pub(super) fn is_about(&self, part: &str) -> bool {
        self.finding.part.as_deref() == Some(part)
    }

    /// As [`Self::fix`], for a part that need not be the one at fault.
    pub(super) fn fix_part(
        self,
        safety: Safety,
        part: Option<&str>,
        text: impl Into<String>,
    ) -> Self {
        let mut content = self.content.cloned().unwrap_or_default();
        content.set(part, text);
        content.tidy();
        if Some(&content) != self.content {
            let content = if content.is_empty() {
                None
            } else {
                Some(content)
            };
            self.finding.fix = Some(safety.fix(content));
        }
        self
    }

    pub(super) fn suggest(self, text: impl Into<String>) {
        self.fix(Safety::Suggestion, text);
    }

    pub(super) fn suggest_if_any(self, text: Option<impl Into<String>>) {
        if let Some(text) = text {
            self.suggest(text);
        }
    }

    /// Offers new content for the whole entry, where more than one part changes.
    pub(super) fn suggest_content(self, mut content: Content) {
        content.tidy();
        self.finding.fix = Some(Safety::Suggestion.fix(Some(content)));
    }

    /// Offers to remove the whole entry.
    pub(super) fn remove(self, safety: Safety) {
        self.finding.fix = Some(safety.fix(None));
    }

    /// Offers a new qualifier, along with any new text offered already. An empty one removes it.
    pub(super) fn requalify(self, safety: Safety, code: &str) -> Self {
        let fix = self
            .finding
            .fix
            .get_or_insert_with(|| safety.fix(self.content.cloned()));
        fix.qualifier = Some(code.to_owned());
        fix.safe &= safety == Safety::Safe;
        self
    }

    /// See [`Fix::absorbs`].
    pub(super) fn absorbing(self, index: usize) {
        if let Some(fix) = &mut self.finding.fix {
            fix.absorbs = Some(index);
        }
    }
}
