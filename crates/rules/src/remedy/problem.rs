//! What findings in different records have in common.

use serde::{Deserialize, Serialize};

use crate::{Entry, Field, Fields, Finding, Profile, Vocabularies, Vocabulary};

/// One rule's findings in one place, such as "creators without a role".
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Problem {
    pub rule: String,
    pub field: String,
    /// Set where the profile treats this qualifier apart from the field's others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub qualifier: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    pub subject: Subject,
}

/// What is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Subject {
    /// A field as a whole, which has too few entries or is not in the profile.
    Field,
    /// An entry's text, or that of one of its parts.
    Value,
    /// An entry's qualifier, which is missing or unknown.
    Qualifier,
}

impl Problem {
    /// `fields` is the record that the finding is about.
    pub fn of(finding: &Finding, profile: &Profile, fields: &Fields) -> Self {
        let entry = finding.entry(fields);
        let subject = match entry {
            None => Subject::Field,
            Some(entry) if is_about_qualifier(finding, entry) => Subject::Qualifier,
            Some(_) => Subject::Value,
        };
        let code = match subject {
            Subject::Field => Some(finding.cause.as_str()),
            Subject::Value => entry.and_then(Entry::qualifier),
            Subject::Qualifier => None,
        };
        let field = profile.field(&finding.field);
        let qualifier =
            code.filter(|&code| field.is_some_and(|field| field.by_qualifier.contains_key(code)));
        Self {
            rule: finding.rule.to_owned(),
            field: finding.field.clone(),
            qualifier: qualifier.map(str::to_owned),
            part: finding.part.clone(),
            subject,
        }
    }

    pub(super) fn includes(&self, finding: &Finding, profile: &Profile, fields: &Fields) -> bool {
        self.rule == finding.rule
            && self.field == finding.field
            && *self == Self::of(finding, profile, fields)
    }

    /// The text by which an entry is known in this group. Where something is missing from the
    /// entry, that is its own text, such as the name that has no role.
    pub(super) fn value_in<'a>(&self, entry: &'a Entry) -> &'a str {
        let at_fault = match self.subject {
            Subject::Qualifier => entry.qualifier(),
            Subject::Field | Subject::Value => entry.content.get(self.part.as_deref()),
        };
        at_fault.unwrap_or(entry.text())
    }

    /// Whether something is absent, as opposed to wrong.
    pub fn is_gap(&self) -> bool {
        finds_gaps(&self.rule)
    }

    /// The vocabulary that a remedy's values must be from, if any.
    pub fn vocabulary<'a>(
        &self,
        profile: &Profile,
        vocabularies: &'a Vocabularies,
    ) -> Option<&'a Vocabulary> {
        let field = profile.field(&self.field)?;
        let name = match self.subject {
            Subject::Qualifier => &field.qualifiers,
            Subject::Field | Subject::Value => {
                let spec = field.spec(self.qualifier_in(field), self.part.as_deref())?;
                &spec.vocabulary
            }
        };
        vocabularies.get(name.as_deref()?).map(AsRef::as_ref)
    }

    /// The qualifier that a new entry takes.
    pub(super) fn qualifier_in<'a>(&'a self, field: &'a Field) -> Option<&'a str> {
        match self.subject {
            Subject::Field => self
                .qualifier
                .as_deref()
                .or(field.default_qualifier.as_deref()),
            Subject::Value | Subject::Qualifier => self.qualifier.as_deref(),
        }
    }

    /// Such as "Creator", "Content Description" or "Creator: Type".
    pub fn place(&self, profile: &Profile, vocabularies: &Vocabularies) -> String {
        let Some(field) = profile.field(&self.field) else {
            return self.field.clone();
        };
        let detail = match (&self.qualifier, &self.part) {
            _ if self.subject == Subject::Qualifier => field.qualifier_label.as_str(),
            (_, Some(part)) => field.part(part).map_or(part, |part| &part.label),
            (Some(code), None) => vocabularies.label(field.qualifiers.as_deref(), code),
            (None, None) => return field.label.clone(),
        };
        if detail.contains(&field.label) {
            detail.to_owned()
        } else {
            format!("{}: {detail}", field.label)
        }
    }
}

pub(super) fn finds_gaps(rule: &str) -> bool {
    matches!(
        rule,
        "required" | "if-applicable" | "agent-incomplete" | "qualifier-missing"
    )
}

fn is_about_qualifier(finding: &Finding, entry: &Entry) -> bool {
    if finding.part.is_some() {
        return false;
    }
    match finding.rule {
        "qualifier-missing" | "agent-incomplete" => true,
        // A finding about a value has that value as its cause.
        "unknown-term" | "retired-term" => entry.content.get(None) != Some(&finding.cause),
        _ => false,
    }
}
