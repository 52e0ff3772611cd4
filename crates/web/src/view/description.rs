//! A record as people read it: labels in place of codes, and links where there are addresses.

use catchword_rules::{Entry, Fields, Finding, Profile, Vocabularies, ark, meta};

use super::notes::{Noter, Notes};
use crate::editor::field_id;
use crate::show;

pub struct Piece {
    pub text: String,
    pub href: Option<String>,
}

#[derive(Default)]
pub struct Line {
    pub qualifier: String,
    pub main: Vec<Piece>,
    /// The parts after the first, each with its label.
    pub parts: Vec<(String, String)>,
    pub lang: Option<String>,
    pub notes: Notes,
}

impl Line {
    /// All of it as one text, for comparing versions.
    pub fn text(&self) -> String {
        let qualifier = Some(&self.qualifier)
            .filter(|label| !label.is_empty())
            .map(|label| format!("{label}: "));
        let main = self.main.iter().map(|piece| piece.text.clone());
        let parts = self.parts.iter().map(|(label, text)| format!(" · {label}: {text}"));
        let lang = self.lang.iter().map(|tag| format!(" [{tag}]"));
        qualifier.into_iter().chain(main).chain(parts).chain(lang).collect()
    }
}

pub struct Described {
    pub id: String,

    pub label: String,
    pub lines: Vec<Line>,
    pub notes: Notes,
}

#[derive(Clone, Copy)]
pub struct Describer<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
}

impl Describer<'_> {
    pub fn line(&self, name: &str, entry: &Entry) -> Line {
        let field = self.profile.field(name);
        let texts = field
            .map_or_else(|| entry.content.texts().collect(), |field| field.texts_in_order(entry));
        let mut line = Line { lang: entry.lang.clone(), ..Line::default() };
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
            let is_first =
                field.and_then(|field| field.parts.first()).map(|first| first.name.as_str())
                    == part;
            match part.filter(|_| !is_first) {
                Some(part) => {
                    let label =
                        field.and_then(|field| field.part(part)).map_or(part, |part| &part.label);
                    line.parts.push((label.to_owned(), text.to_owned()));
                }
                None => line.main = pieces(text),
            }
        }
        line
    }

    pub fn field(&self, name: &str, entries: &[Entry]) -> Described {
        let mut lines: Vec<Line> = entries.iter().map(|entry| self.line(name, entry)).collect();
        for value in self.profile.field(name).into_iter().flat_map(|field| field.values(entries)) {
            let reading = Notes::remark(&value)
                .filter(|remark| matches!(remark, super::notes::Remark::Reading(_)));
            lines[value.index].notes.remarks.extend(reading);
        }
        let label = self.profile.label(name).to_owned();
        Described { id: field_id(name), label, lines, notes: Notes::default() }
    }

    pub fn meta(&self, fields: &Fields) -> Described {
        self.field(meta::FIELD, fields.get(meta::FIELD))
    }

    /// Every field but meta.
    pub fn record(&self, fields: &Fields) -> Vec<Described> {
        let described = fields.iter().filter(|(name, _)| *name != meta::FIELD);
        described.map(|(name, entries)| self.field(name, entries)).collect()
    }
}

/// Every field but meta that has entries or findings, with each finding in its place.
pub fn with_findings(noter: Noter, findings: &[Finding]) -> Vec<Described> {
    let Noter { profile, vocabularies, fields, .. } = noter;
    let own = profile
        .fields
        .iter()
        .filter(|field| !field.is_automatic())
        .map(|field| field.name.as_str());
    let names = own.chain(fields.names().filter(|name| profile.field(name).is_none()));
    let described = names.map(|name| {
        let mut field = Describer { profile, vocabularies }.field(name, fields.get(name));
        for finding in findings.iter().filter(|finding| finding.field == name) {
            let line = finding.index.and_then(|index| field.lines.get_mut(index));
            line.map_or(&mut field.notes, |line| &mut line.notes)
                .findings
                .push(noter.note(finding));
        }
        field
    });
    described.filter(|field| !field.lines.is_empty() || !field.notes.findings.is_empty()).collect()
}

fn pieces(text: &str) -> Vec<Piece> {
    let piece = |text: &str, href: Option<String>| Piece { text: text.to_owned(), href };
    if show::is_web_address(text) {
        return vec![piece(text, Some(text.to_owned()))];
    }
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (range, ark) in ark::find(text) {
        pieces.extend([
            piece(&text[done..range.start], None),
            piece(&text[range.clone()], Some(format!("/{ark}"))),
        ]);
        done = range.end;
    }
    pieces.push(piece(&text[done..], None));
    pieces
}
