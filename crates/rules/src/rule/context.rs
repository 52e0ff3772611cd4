//! What a rule looks at, and how it reports.

use super::Checker;
use crate::{Content, Entry, Field, Fields, Finding, Fix, Meaning, Severity, Value, Vocabulary};

pub(super) struct Context<'a> {
    pub checker: &'a Checker<'a>,
    pub fields: &'a Fields,
    /// Every value that people write, so not meta.
    pub values: Vec<Value<'a>>,
}

impl<'a> Context<'a> {
    pub fn new(checker: &'a Checker<'a>, fields: &'a Fields) -> Self {
        let values = checker.profile.values(fields).filter(|value| !value.field.is_automatic());
        Self { checker, fields, values: values.collect() }
    }

    pub fn all(&self, meaning: Meaning) -> impl Iterator<Item = &Value<'a>> + Clone {
        self.values.iter().filter(move |value| value.is(meaning))
    }

    pub fn first(&self, meaning: Meaning) -> Option<&Value<'a>> {
        self.all(meaning).next()
    }

    /// The values with a meaning that are no longer placeholders, and so can be judged.
    pub fn written(&self, meaning: Meaning) -> impl Iterator<Item = &Value<'a>> + Clone {
        self.all(meaning).filter(|value| super::find_placeholder(value.text).is_none())
    }

    /// Each field that people fill, with its entries.
    pub fn editable(&self) -> impl Iterator<Item = (&'a Field, &'a [Entry])> + use<'a> {
        let fields = self.fields;
        let editable = self.checker.profile.fields.iter().filter(|field| !field.is_automatic());
        editable.map(move |field| (field, fields.get(&field.name)))
    }

    pub fn vocabulary(&self, name: Option<&str>) -> Option<&'a Vocabulary> {
        self.checker.vocabularies.get(name?).map(AsRef::as_ref)
    }

    pub fn qualifier_label<'b>(&'b self, field: &Field, code: &'b str) -> &'b str {
        self.checker.vocabularies.label(field.qualifiers.as_deref(), code)
    }
}

pub(super) struct Report<'a> {
    pub rule: &'static str,
    pub severity: Severity,
    pub findings: &'a mut Vec<Finding>,
}

impl Report<'_> {
    /// A fault of a field as a whole.
    pub fn field(&mut self, field: &str, message: impl Into<String>) -> Reported<'_> {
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
        Reported { finding, content: None }
    }

    /// A fault of an entry that is not in any one of its values.
    pub fn entry<'a>(
        &'a mut self,
        field: &str,
        (index, entry): (usize, &'a Entry),
        message: impl Into<String>,
    ) -> Reported<'a> {
        let Reported { finding, .. } = self.field(field, message);
        finding.index = Some(index);
        Reported { finding, content: Some(&entry.content) }
    }

    pub fn value<'a>(&'a mut self, value: &Value<'a>, message: impl Into<String>) -> Reported<'a> {
        let reported = self.entry(&value.field.name, (value.index, value.entry), message);
        reported.in_part(value.part).because(value.text)
    }
}

/// A finding just made, to which a fix can be added.
pub(super) struct Reported<'a> {
    finding: &'a mut Finding,
    content: Option<&'a Content>,
}

impl Reported<'_> {
    /// See [`Finding::cause`].
    pub fn because(self, cause: &str) -> Self {
        cause.clone_into(&mut self.finding.cause);
        self
    }

    /// Makes this one finding a warning, whatever its rule's severity.
    pub fn only_warn(self) {
        self.finding.severity = Severity::Warning;
    }

    pub fn in_part(self, part: Option<&str>) -> Self {
        self.finding.part = part.map(str::to_owned);
        self
    }

    pub fn safe(self, text: impl Into<String>) -> Self {
        self.fix(true, text)
    }

    pub fn suggest(self, text: impl Into<String>) -> Self {
        self.fix(false, text)
    }

    pub fn suggest_if(self, text: Option<String>) -> Self {
        match text {
            Some(text) => self.suggest(text),
            None => self,
        }
    }

    /// Offers new text for the value. A fix that would change nothing is not offered.
    pub fn fix(self, safe: bool, text: impl Into<String>) -> Self {
        let mut content = self.content.cloned().unwrap_or_default();
        content.set(self.finding.part.as_deref(), text);
        content.tidy();
        if Some(&content) != self.content {
            let content = Some(content).filter(|content| !content.is_empty());
            self.finding.fix = Some(Fix { safe, content, qualifier: None, absorbs: None });
        }
        self
    }

    pub fn remove(self, safe: bool) {
        self.finding.fix = Some(Fix { safe, content: None, qualifier: None, absorbs: None });
    }

    /// Offers a new qualifier, along with any new text offered already.
    pub fn requalify(self, safe: bool, code: &str) -> Self {
        let unchanged =
            || Fix { safe, content: self.content.cloned(), qualifier: None, absorbs: None };
        let fix = self.finding.fix.get_or_insert_with(unchanged);
        fix.qualifier = Some(code.to_owned());
        fix.safe &= safe;
        self
    }

    pub fn absorbing(self, index: Option<usize>) {
        if let Some(fix) = &mut self.finding.fix {
            fix.absorbs = index;
        }
    }
}

/// A value in quotes, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    format!("“{}”", crate::text::excerpt(text, 60))
}
