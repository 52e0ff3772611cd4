//! A record as people read it: labels in place of codes, and links where there are addresses.

use catchword_rules::{Entry, Fields, Finding, Profile, Vocabularies, ark, meta};

use super::field_id;
use super::notes::{NoteWriter, Notes, Remark};

use crate::show;

pub struct TextPiece {
    pub text: String,
    pub href: Option<String>,
}

impl TextPiece {
    fn new(text: &str, href: Option<String>) -> Self {
        Self {
            text: text.to_owned(),
            href,
        }
    }
}

#[derive(Default)]
pub struct DescribedEntry {
    pub qualifier: String,
    pub main: Vec<TextPiece>,
    /// The parts after the first, each with its label.
    pub parts: Vec<(String, String)>,
    pub lang: Option<String>,
    pub notes: Notes,
}

impl DescribedEntry {
    /// All of it as one text, for comparing versions.
    pub fn text(&self) -> String {
        let mut text = String::new();
        if !self.qualifier.is_empty() {
            text.extend([&self.qualifier, ": "]);
        }
        text.extend(self.main.iter().map(|piece| piece.text.as_str()));
        for (label, part) in &self.parts {
            text.extend([" · ", label, ": ", part]);
        }
        if let Some(tag) = &self.lang {
            text.extend([" [", tag, "]"]);
        }
        text
    }
}

pub struct DescribedField {
    pub id: String,

    pub label: String,
    pub lines: Vec<DescribedEntry>,
    pub notes: Notes,
}

#[derive(Clone, Copy)]
pub struct Describer<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
}

impl Describer<'_> {
    pub fn line(&self, name: &str, entry: &Entry) -> DescribedEntry {
        let field = self.profile.field(name);
        let texts = field.map_or_else(
            || entry.content.texts().collect(),
            |field| field.texts_in_order(entry),
        );
        let mut line = DescribedEntry {
            lang: entry.lang.clone(),
            ..DescribedEntry::default()
        };
        if let Some(code) = entry.qualifier() {
            line.qualifier = self
                .vocabularies
                .label(field.and_then(|field| field.qualifiers.as_deref()), code)
                .to_owned();
        }
        for (part, text) in texts {
            let vocabulary =
                field.and_then(|field| field.spec(entry.qualifier(), part)?.vocabulary.as_deref());
            let text = self.vocabularies.label(vocabulary, text);
            let is_first = field
                .and_then(|field| field.parts.first())
                .map(|first| first.name.as_str())
                == part;
            match part.filter(|_| !is_first) {
                Some(part) => {
                    let label = field
                        .and_then(|field| field.part(part))
                        .map_or(part, |part| &part.label);
                    line.parts.push((label.to_owned(), text.to_owned()));
                }
                None => line.main = pieces(text),
            }
        }
        line
    }

    pub fn field(&self, name: &str, entries: &[Entry]) -> DescribedField {
        let mut lines: Vec<DescribedEntry> =
            entries.iter().map(|entry| self.line(name, entry)).collect();
        for value in self
            .profile
            .field(name)
            .into_iter()
            .flat_map(|field| field.values(entries))
        {
            let reading =
                Notes::remark(&value).filter(|remark| matches!(remark, Remark::InWords(_)));
            lines[value.index].notes.remarks.extend(reading);
        }
        let label = self.profile.label(name).to_owned();
        DescribedField {
            id: field_id(name),
            label,
            lines,
            notes: Notes::default(),
        }
    }

    pub fn meta(&self, fields: &Fields) -> DescribedField {
        self.field(meta::FIELD, fields.get(meta::FIELD))
    }

    /// Every field but meta.
    pub fn record(&self, fields: &Fields) -> Vec<DescribedField> {
        let described = fields.iter().filter(|(name, _)| *name != meta::FIELD);
        described
            .map(|(name, entries)| self.field(name, entries))
            .collect()
    }
}

/// Every field but meta that has entries or findings, with each finding in its place.
pub fn with_findings(note_writer: NoteWriter, findings: &[Finding]) -> Vec<DescribedField> {
    let NoteWriter {
        profile,
        vocabularies,
        fields,
        ..
    } = note_writer;
    let own = profile
        .fields
        .iter()
        .filter(|field| !field.is_automatic())
        .map(|field| field.name.as_str());
    let names = own.chain(fields.names().filter(|name| profile.field(name).is_none()));
    let mut described = Vec::new();
    for name in names {
        let mut field = Describer {
            profile,
            vocabularies,
        }
        .field(name, fields.get(name));
        for finding in findings.iter().filter(|finding| finding.field == name) {
            let notes = match finding.index.and_then(|index| field.lines.get_mut(index)) {
                Some(line) => &mut line.notes,
                None => &mut field.notes,
            };
            notes.findings.push(note_writer.note(finding));
        }
        if !field.lines.is_empty() || !field.notes.findings.is_empty() {
            described.push(field);
        }
    }
    described
}

fn pieces(text: &str) -> Vec<TextPiece> {
    if show::is_web_address(text) {
        return vec![TextPiece::new(text, Some(text.to_owned()))];
    }
    let mut pieces = Vec::new();
    let mut start = 0;
    for (range, ark) in ark::find_qualified(text) {
        pieces.push(TextPiece::new(&text[start..range.start], None));
        start = range.end;
        pieces.push(TextPiece::new(&text[range], Some(format!("/{ark}"))));
    }
    pieces.push(TextPiece::new(&text[start..], None));
    pieces
}
