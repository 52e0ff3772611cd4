//! What is said beside a value: its findings, with their fixes, and remarks such as a date in
//! words.

use std::hash::{DefaultHasher, Hash, Hasher};

use askama::Template;
use catchword_rules::date::Date;
use catchword_rules::profile::Kind;
use catchword_rules::text::excerpt;
use catchword_rules::{Fields, Finding, Meaning, Profile, Value, Vocabularies, ark, rule};
use catchword_store::Catalog;

use super::field_id;
use crate::http::Link;
use crate::show::{escaped, is_web_address};

#[derive(Clone, Debug)]
pub struct FindingNote {
    /// Names the finding for as long as its value stays as it is.
    pub id: String,
    pub severity: &'static str,
    pub rule: &'static str,
    pub field: String,
    pub message: String,
    /// The id of the row or field that it is about.
    pub anchor: String,
    /// How the name of the control at fault ends. It is empty if the whole entry is at fault.
    pub control: String,
    /// What one click can do about it, as the action and its button's label.
    pub offers: Vec<(String, String)>,
}

impl FindingNote {
    /// What follows the field's label in a list, without saying that label twice.
    pub fn after_label(&self) -> String {
        let rest = self
            .message
            .strip_prefix(&self.field)
            .filter(|rest| rest.starts_with(' '));
        rest.map_or_else(|| format!(": {}", self.message), str::to_owned)
    }
}

#[derive(Clone, Debug)]
pub enum Remark {
    InWords(String),
    Record(Link),
}

#[derive(Clone, Debug, Default, Template)]
#[template(path = "editor/notes.html")]
pub struct Notes {
    pub findings: Vec<FindingNote>,
    pub remarks: Vec<Remark>,
}

impl Notes {
    pub fn has_error_in(&self, control: &str) -> bool {
        self.findings
            .iter()
            .any(|note| note.severity == "error" && control.ends_with(&note.control))
    }

    pub fn remark(value: &Value) -> Option<Remark> {
        if value.is(Meaning::Relation) {
            let (_, ark) = ark::find(value.text).last()?;
            let mut words = value.text.split_whitespace();
            let typed = words.find(|word| is_web_address(word) && word.contains(&ark));
            let typed = typed.map(str::to_owned);
            return Some(Remark::Record(Link::new(
                typed.unwrap_or(format!("/{ark}")),
                ark,
            )));
        }
        let date = Date::parse(value.text)
            .ok()
            .filter(|_| value.spec.kind == Kind::Date)?;
        Some(date.in_words())
            .filter(|words| words != value.text)
            .map(Remark::InWords)
    }
}

/// Writes notes for the findings of one record.
#[derive(Clone, Copy)]
pub struct NoteWriter<'a> {
    pub catalog: &'a Catalog,
    pub vocabularies: &'a Vocabularies,
    pub profile: &'a Profile,
    pub fields: &'a Fields,
}

impl<'a> NoteWriter<'a> {
    pub fn id(&self, finding: &Finding) -> String {
        let mut hasher = DefaultHasher::new();
        let Finding {
            rule,
            field,
            index,
            message,
            ..
        } = finding;
        (rule, field, index, message, finding.entry(self.fields)).hash(&mut hasher);
        format!("{:x}", hasher.finish())
    }

    pub fn note(&self, finding: &Finding) -> FindingNote {
        let id = self.id(finding);
        let mut offers = Vec::new();
        if let Some(label) = finding.describe_fix(self.profile, self.vocabularies, self.fields) {
            offers.push((format!("fix {id}"), label));
        }
        if let Some((_, text)) = self.missing_term(finding) {
            let label = format!("Propose “{}” as a term", excerpt(text, 40));
            offers.push((format!("propose {id}"), label));
        }
        if finding.cause == rule::ONE_WAY {
            offers.push((
                format!("reciprocate {id}"),
                "Add it to the other record".to_owned(),
            ));
        }
        FindingNote {
            offers,
            id,
            severity: finding.severity.code(),
            rule: finding.rule,
            field: self.profile.label(&finding.field).to_owned(),
            message: finding.message.clone(),
            anchor: field_id(&finding.field),
            control: finding
                .part
                .iter()
                .map(|part| format!(".part-{}", escaped(part)))
                .collect(),
        }
    }

    /// The vocabulary and the text of a term that could be proposed to end this finding.
    pub fn missing_term(&self, finding: &Finding) -> Option<(&'a str, &'a str)> {
        if finding.rule != "unknown-term" || !finding.is_error() || finding.has_safe_fix() {
            return None;
        }
        let field = self.profile.field(&finding.field)?;
        let entry = finding.entry(self.fields)?;
        let part = finding.part.as_deref();
        let value = field
            .spec(entry.qualifier(), part)?
            .vocabulary
            .as_deref()
            .zip(entry.content.get(part));
        let qualifier = field.qualifiers.as_deref().zip(entry.qualifier());
        let mut candidates = value.into_iter().chain(qualifier);
        candidates.find(|(vocabulary, text)| self.is_missing(vocabulary, text))
    }

    fn is_missing(&self, vocabulary: &str, text: &str) -> bool {
        let proposal = (vocabulary.to_owned(), text.to_owned());
        self.vocabularies.term(Some(vocabulary), text).is_none()
            && !self.catalog.proposals.contains(&proposal)
    }
}
