//! From a record to an item: what came from DSpace as it came, and the rest by the mapping.

use catchword_rules::crosswalk::{Crosswalk, LeftOut, OutgoingValue};
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Meaning, Term, Vocabularies, pattern};

use super::original::{OriginalRow, RowPieces};
use super::registry::{is_field_name, is_language_tag, split_heading};
use super::value::without_authority;
use crate::outgoing::Outgoing;
use crate::piece_entries::PieceSource;
use crate::piecewise::Edits;

/// Where a record's ARK goes in DSpace, whose registry has no element for one.
const ARK_NAME: &str = "dc.identifier.other";
const COLLECTION: &str = "collection";
/// Repositories keep their authors in one or the other.
const AUTHOR_NAMES: [&str; 2] = ["dc.contributor.author", "dc.creator"];

#[derive(Default)]
pub(crate) struct DspaceItem {
    /// DSpace's own, if the item came from there.
    pub id: Option<String>,
    /// Of its collections, the owning one first.
    pub handles: Vec<String>,
    /// The codes of its other collections.
    pub without_handle: Vec<String>,
    /// Those of the file that it came from, filled or not.
    pub source_headings: Vec<String>,
    /// Those among them that had a value.
    pub filled_headings: Vec<String>,
    pub values: Vec<ItemValue>,
}

pub(crate) struct ItemValue {
    /// Such as `dc.title[en_US]`.
    pub heading: String,
    pub text: String,
    /// What followed the text when it came, such as `::key::600`. Mostly empty.
    pub authority: String,
}

impl ItemValue {
    fn new(name: &str, lang: Option<&str>, text: &str) -> Self {
        let heading = match lang.filter(|lang| is_language_tag(lang)) {
            Some(lang) => format!("{name}[{lang}]"),
            None => name.to_owned(),
        };
        Self::under(&heading, text)
    }

    /// An unknown field, or one that an earlier release stored, may have a key in its text.
    fn under(heading: &str, whole: &str) -> Self {
        let text = without_authority(whole);
        Self {
            heading: heading.to_owned(),
            text: text.to_owned(),
            authority: whole[text.len()..].to_owned(),
        }
    }

    /// Such as `dc.title`.
    pub(crate) fn name(&self) -> &str {
        split_heading(&self.heading).0
    }

    pub(crate) fn lang(&self) -> Option<&str> {
        split_heading(&self.heading).1.filter(|tag| !tag.is_empty())
    }
}

impl DspaceItem {
    /// What DSpace has no place for is added to `left_out`.
    pub(crate) fn of(
        record: &Outgoing,
        vocabularies: &Vocabularies,
        left_out: &mut LeftOut,
    ) -> Self {
        let crosswalk = Crosswalk {
            profile: record.profile,
            vocabularies,
            scheme: Scheme::Dspace,
        };
        let row = OriginalRow::of(record.fields).unwrap_or_default();
        let pieces = RowPieces::new(&row, crosswalk);
        let id = source_id(record).or(row.id.as_deref());
        let mut item = Self {
            id: id.filter(|id| is_dspace_id(id)).map(str::to_owned),
            ..Self::default()
        };
        for column in &row.columns {
            item.source_headings.push(column.heading.clone());
            if !column.values.is_empty() {
                item.filled_headings.push(column.heading.clone());
            }
        }
        let edits = Edits::between(&pieces, record.fields, record.profile, vocabularies);

        let mut lost = LeftOut::new();
        let mut statements = crosswalk.outgoing_part(&edits.rest, record.fields, &mut lost);
        item.add_collections(&mut statements, &edits.rest, crosswalk, &mut lost);
        let replacements = take_replacements(&mut statements, &edits, &pieces, id, &mut lost);
        for (place, replacement) in replacements.into_iter().enumerate() {
            let piece = edits.order[place];
            if edits.is_unedited[piece] {
                let value = ItemValue::under(pieces.heading(piece), pieces.text(piece));
                item.values.push(value);
            }
            item.values.extend(replacement);
        }
        for statement in &statements {
            item.add_statement(statement, &mut lost);
        }
        item.add_unmapped(&edits, crosswalk, &mut lost);
        left_out.append(&mut lost);
        item
    }

    /// For an item that DSpace is to make. One that it has goes back without a new identifier.
    pub(crate) fn add_ark(&mut self, record: &Outgoing) {
        if let Some(ark) = record.ark()
            && record
                .profile
                .meaning(Meaning::Identifier, record.fields)
                .all(|value| value.text != ark)
        {
            self.values.push(ItemValue::new(ARK_NAME, None, ark));
        }
    }

    /// DSpace needs the collections, whether or not the profile maps them.
    fn add_collections(
        &mut self,
        statements: &mut Vec<OutgoingValue>,
        fields: &Fields,
        crosswalk: Crosswalk,
        lost: &mut LeftOut,
    ) {
        let profile = crosswalk.profile;
        if profile.field(COLLECTION).is_none() {
            lost.remove(COLLECTION);
            for entry in fields.get(COLLECTION) {
                self.add_collection(entry.text(), None);
            }
        }
        let mapped = statements.extract_if(.., |statement| statement.target == COLLECTION);
        let mut values: Vec<_> = mapped.map(|statement| statement.value).collect();
        if values.is_empty() {
            values.extend(profile.meaning(Meaning::Collection, fields));
        }
        for value in values {
            lost.remove(&value.field.name);
            let vocabulary = value.spec.vocabulary.as_deref();
            self.add_collection(
                value.text,
                crosswalk.vocabularies.term(vocabulary, value.text),
            );
        }
    }

    fn add_collection(&mut self, code: &str, term: Option<&Term>) {
        match handle_in(code).or_else(|| handle_in(&term?.uri)) {
            Some(handle) if self.handles.iter().any(|other| other == handle) => {}
            Some(handle) => self.handles.push(handle.to_owned()),
            None => self.without_handle.push(code.to_owned()),
        }
    }

    fn add_statement(&mut self, statement: &OutgoingValue, lost: &mut LeftOut) {
        // An import keeps the id among the record's identifiers, but it is no value of the item.
        if statement.value.is(Meaning::ForeignIdentifier)
            && self.id.as_deref() == Some(statement.value.text)
        {
            return;
        }
        // Such as `filename`, which is for the tools that build archives.
        if !is_field_name(statement.target) {
            lost.insert(statement.value.field.name.clone());
            return;
        }
        let lang = statement.value.entry.lang.as_deref();
        let mut value = ItemValue::new(statement.target, lang, &statement.text);
        if AUTHOR_NAMES.contains(&statement.target)
            && let Some(author) = self.values.iter().find(|other| {
                AUTHOR_NAMES.contains(&other.name()) && (lang.is_none() || other.lang() == lang)
            })
            && self.source_headings.contains(&author.heading)
        {
            value.heading.clone_from(&author.heading);
        }
        self.values.push(value);
    }

    /// An unknown field with one of DSpace's names came from there, and goes back under it.
    fn add_unmapped(&mut self, edits: &Edits, crosswalk: Crosswalk, lost: &mut LeftOut) {
        for (name, entries) in edits.rest.iter() {
            if crosswalk.profile.field(name).is_some() || !is_field_name(name) {
                continue;
            }
            lost.remove(name);
            for (index, entry) in entries.iter().enumerate() {
                if edits.piece_replaced_by(name, index).is_none() {
                    let value = ItemValue::new(name, entry.lang.as_deref(), entry.text());
                    self.values.push(value);
                }
            }
        }
    }
}

/// For each piece, the edited value that stands in its place. It stays in the piece's column,
/// since DSpace replaces a value only by one under the same heading.
fn take_replacements(
    statements: &mut Vec<OutgoingValue>,
    edits: &Edits,
    pieces: &RowPieces,
    id: Option<&str>,
    lost: &mut LeftOut,
) -> Vec<Option<ItemValue>> {
    let mut replacements = Vec::new();
    replacements.resize_with(pieces.piece_count(), || None);
    for (field, entries) in edits.rest.iter() {
        for (index, entry) in entries.iter().enumerate() {
            let Some(piece) = edits.piece_replaced_by(field, index) else {
                continue;
            };
            if id == Some(entry.text()) {
                continue;
            }
            let position = statements.iter().position(|statement| {
                statement.value.field.name == field && statement.value.index == index
            });
            let statement = position.map(|position| statements.remove(position));
            if statement.is_none() && entries.len() == 1 {
                lost.remove(field);
            }
            let heading = pieces.heading(piece);
            let (name, old_lang) = split_heading(heading);
            let text = match &statement {
                // The column says what a prefix would, and one for codes takes no label.
                Some(mapped) if !mapped.text.ends_with(entry.text()) && !name.ends_with(".iso") => {
                    &mapped.text
                }
                _ => entry.text(),
            };
            let lang = entry.lang.as_deref().or(old_lang);
            replacements[piece] = Some(ItemValue::new(name, lang, text));
        }
    }
    replacements
}

/// The last part of a source id such as `dspace:1969.1:7`.
fn source_id<'a>(record: &Outgoing<'a>) -> Option<&'a str> {
    let (_handle_prefix, id) = record.source_id?.strip_prefix("dspace:")?.split_once(':')?;
    Some(id)
}

/// DSpace has had numbers and then UUIDs. It stops at any other id.
fn is_dspace_id(id: &str) -> bool {
    pattern!("^([0-9]+|[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})$").is_match(id)
}

/// A handle such as `1969.1/42`, by itself or in its address.
fn handle_in(text: &str) -> Option<&str> {
    let handle = pattern!(
        r"^(?:hdl:|https?://hdl\.handle\.net/|https?://[^ ]+/handle/)?([0-9]+(?:\.[0-9A-Za-z]+)*/[0-9A-Za-z._-]+)/?$"
    );
    Some(handle.captures(text)?.get(1)?.as_str())
}
