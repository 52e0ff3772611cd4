//! A record as rows of a form, and back.
//!
//! A control is named `field.key.slot`. The key only holds a row's controls together: the order of
//! entries is the order in which they are sent, so moving a row renames nothing.

use catchword_rules::{Entry, Field, Fields, Profile, Vocabularies};
use indexmap::IndexMap;

use crate::http::Parameters;
use crate::show::{escaped, unescaped};

/// One control's place in an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ControlSlot {
    Qualifier,
    Language,
    Text,
    Part(String),
}

impl ControlSlot {
    fn parse(name: &str) -> Option<Self> {
        match name {
            "qualifier" => Some(Self::Qualifier),
            "lang" => Some(Self::Language),
            "value" => Some(Self::Text),
            _ => name
                .strip_prefix("part-")
                .map(|part| Self::Part(unescaped(part))),
        }
    }

    pub fn name(&self, field: &str, key: &str) -> String {
        let slot = match self {
            Self::Qualifier => "qualifier",
            Self::Language => "lang",
            Self::Text => "value",
            Self::Part(part) => &format!("part-{}", escaped(part)),
        };
        format!("{}.{slot}", row_id(field, key))
    }

    pub fn get<'a>(&self, entry: &'a Entry) -> &'a str {
        let text = match self {
            Self::Qualifier => entry.qualifier(),
            Self::Language => entry.lang.as_deref(),
            Self::Text => entry.content.get(None),
            Self::Part(part) => entry.content.get(Some(part)),
        };
        text.unwrap_or_default()
    }

    fn set(&self, entry: &mut Entry, text: &str) {
        match self {
            Self::Qualifier => entry.qualifier = Some(text.to_owned()),
            Self::Language => entry.lang = Some(text.to_owned()),
            Self::Text => entry.content.set(None, text),
            Self::Part(part) => entry.content.set(Some(part), text),
        }
    }

    fn vocabulary<'a>(&self, field: &'a Field, entry: &Entry) -> Option<&'a str> {
        match self {
            Self::Qualifier => field.qualifiers.as_deref(),
            Self::Language => None,
            Self::Text => field.slot(entry.qualifier()).spec.vocabulary.as_deref(),
            Self::Part(part) => field.part(part)?.spec.vocabulary.as_deref(),
        }
    }
}

pub fn row_id(field: &str, key: &str) -> String {
    format!("{}.{key}", escaped(field))
}

#[derive(Clone, Debug, Default)]
pub struct EntryRow {
    pub key: String,
    /// It may be blank, which a record's entry never is.
    pub entry: Entry,
    /// Where a term's label was typed, and its code is still to be looked up.
    labels: Vec<ControlSlot>,
}

impl EntryRow {
    pub fn new(key: impl ToString, entry: Entry) -> Self {
        Self {
            key: key.to_string(),
            entry,
            labels: Vec::new(),
        }
    }

    pub fn blank(key: &str, qualifier: Option<&str>) -> Self {
        Self::new(key, Entry::new(qualifier, ""))
    }

    pub fn is_blank(&self) -> bool {
        self.entry.content.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct FormRows(IndexMap<String, Vec<EntryRow>>);

impl FormRows {
    pub fn of(fields: &Fields) -> Self {
        let mut form = Self::default();
        for (field, entries) in fields.iter() {
            form.set(field, entries);
        }
        form
    }

    /// A lookup sends its code, then the label that it `:shown`, then what is `:typed` in it now.
    pub fn parse(posted: &Parameters) -> Self {
        let mut fields = IndexMap::<&str, IndexMap<&str, EntryRow>>::new();
        let mut shown = "";
        for (name, text) in posted.pairs() {
            let (name, role) = name.split_once(':').unwrap_or((name, ""));
            let [field, key, slot] = name.split('.').collect::<Vec<_>>()[..] else {
                continue;
            };
            let Some(slot) = ControlSlot::parse(slot) else {
                continue;
            };
            let rows = fields.entry(field).or_default();
            let row = rows
                .entry(key)
                .or_insert_with(|| EntryRow::new(key, Entry::default()));
            match role {
                "shown" => shown = text,
                "typed" if text == shown => {}
                "typed" => {
                    slot.set(&mut row.entry, text);
                    row.labels.push(slot);
                }
                _ => slot.set(&mut row.entry, text),
            }
        }
        let mut form = Self::default();
        for (name, rows) in fields {
            let mut rows: Vec<EntryRow> = rows.into_values().collect();
            for row in &mut rows {
                row.entry.tidy();
            }
            form.0.insert(unescaped(name), rows);
        }
        form
    }

    pub fn has_labels(&self) -> bool {
        self.0.values().flatten().any(|row| !row.labels.is_empty())
    }

    /// Puts codes in place of typed labels. Text that names no term stays, and is flagged.
    pub fn look_up_labels(&mut self, profile: &Profile, vocabularies: &Vocabularies) {
        for (name, rows) in &mut self.0 {
            let Some(field) = profile.field(name) else {
                continue;
            };
            for row in rows {
                for slot in std::mem::take(&mut row.labels) {
                    let vocabulary = slot.vocabulary(field, &row.entry);
                    let vocabulary = vocabulary.and_then(|name| vocabularies.get(name));
                    let typed = slot.get(&row.entry);
                    if let Some(term) = vocabulary.and_then(|all| all.resolve_answer(typed)) {
                        slot.set(&mut row.entry, &term.code);
                    }
                }
            }
        }
    }

    pub fn fields(&self, profile: &Profile) -> Fields {
        let mut fields = Fields::default();
        for (name, rows) in &self.0 {
            fields.set(name, rows.iter().map(|row| row.entry.clone()).collect());
        }
        profile.arrange(&mut fields);
        fields
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn rows(&self, field: &str) -> &[EntryRow] {
        self.0.get(field).map_or(&[], Vec::as_slice)
    }

    pub fn set(&mut self, field: &str, entries: &[Entry]) {
        let rows = entries
            .iter()
            .enumerate()
            .map(|(key, entry)| EntryRow::new(key, entry.clone()));
        self.0.insert(field.to_owned(), rows.collect());
    }

    /// Adds a blank row, and returns its id.
    pub fn add(&mut self, field: &str, qualifier: Option<&str>) -> String {
        let rows = self.0.entry(field.to_owned()).or_default();
        let keys = rows.iter().filter_map(|row| row.key.parse::<u32>().ok());
        let key = keys.max().map_or(0, |last| u64::from(last) + 1).to_string();
        rows.push(EntryRow::blank(&key, qualifier));
        row_id(field, &key)
    }

    /// Does `remove`, `up` or `down` to the row with this id.
    pub fn rearrange(&mut self, verb: &str, id: &str) {
        let Some((field, key)) = id.split_once('.') else {
            return;
        };
        let Some(rows) = self.0.get_mut(&unescaped(field)) else {
            return;
        };
        let Some(at) = rows.iter().position(|row| row.key == key) else {
            return;
        };
        match verb {
            "remove" => {
                rows.remove(at);
            }
            "up" if at > 0 => rows.swap(at, at - 1),
            "down" if at + 1 < rows.len() => rows.swap(at, at + 1),
            _ => {}
        }
    }

    /// Gives a blank row to each entry that the profile requires and the form still lacks.
    pub fn prompt_for_required(&mut self, profile: &Profile) {
        for field in &profile.fields {
            for (qualifier, slot) in &field.by_qualifier {
                let rows = self.rows(&field.name).iter();
                let present = rows
                    .filter(|row| row.entry.qualifier() == Some(qualifier))
                    .count();
                for _ in present..slot.required {
                    self.add(&field.name, Some(qualifier));
                }
            }
            for _ in self.rows(&field.name).len()..field.slot.required {
                self.add(&field.name, field.default_qualifier.as_deref());
            }
        }
    }
}
