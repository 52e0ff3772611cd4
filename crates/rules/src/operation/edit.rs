//! What each operation does to a record's entries.

use regex::Regex;

use super::growth::Growth;
use super::place::Place;
use crate::limits::{LimitExceeded, RECORD_ENTRIES};
use crate::profile::Spec;
use crate::{Content, Entry, Field, Fields, Profile};

/// After an error the record is half changed, and must be thrown away.
pub(super) struct RecordEditor<'a> {
    pub profile: &'a Profile,
    pub fields: &'a mut Fields,
}

impl RecordEditor<'_> {
    pub(super) fn replace_values(
        &mut self,
        place: &Place,
        is_replaced: impl Fn(&str) -> bool,
        to: &str,
    ) -> Result<(), LimitExceeded> {
        self.rewrite(place, |growth, text| {
            let new_text = if is_replaced(text) { to } else { text };
            growth.swap(text, new_text)
        })
    }

    pub(super) fn replace_text(
        &mut self,
        place: &Place,
        from: &str,
        to: &str,
    ) -> Result<(), LimitExceeded> {
        self.rewrite(place, |growth, text| growth.replace_text(text, from, to))
    }

    pub(super) fn replace_pattern(
        &mut self,
        place: &Place,
        pattern: &Regex,
        to: &str,
    ) -> Result<(), LimitExceeded> {
        self.rewrite(place, |growth, text| {
            growth.replace_pattern(text, pattern, to)
        })
    }

    /// Each piece gets its own copy of the entry's qualifier and other parts.
    pub(super) fn split(&mut self, place: &Place, separator: &str) -> Result<(), LimitExceeded> {
        let mut growth = Growth::of(&place.field);
        for entry in self.fields.take(&place.field) {
            let part = place.part_of(&entry, self.profile);
            let text = entry.content.get(part).unwrap_or_default();
            if !place.admits(&entry) || !text.contains(separator) {
                self.fields.push(&place.field, entry);
                continue;
            }
            let mut emptied = entry.clone();
            emptied.content.set(part, "");
            let bytes_of_other_parts = emptied.content.text_bytes();
            for piece in text
                .split(separator)
                .map(str::trim)
                .filter(|piece| !piece.is_empty())
            {
                if self.fields.get(&place.field).len() >= RECORD_ENTRIES {
                    return Err(LimitExceeded::Entries);
                }
                growth.add(bytes_of_other_parts)?;
                let mut own = emptied.clone();
                own.content.set(part, piece);
                self.fields.push(&place.field, own);
            }
        }
        Ok(())
    }

    pub(super) fn add(&mut self, place: &Place, value: &str) {
        let mut entry = Entry::with_content(place.qualifier.as_deref(), Content::default());
        entry.content.set(place.part_or_first(self.profile), value);
        self.add_once(&place.field, entry);
    }

    /// A part is set only where the field has it, since setting it would cost plain text its value.
    pub(super) fn set(
        &mut self,
        place: &Place,
        value: &str,
        only_empty: bool,
    ) -> Result<(), LimitExceeded> {
        let field = self.profile.field(&place.field);
        let part = place.part_or_first(self.profile);
        if part.is_some_and(|part| field.is_none_or(|field| field.part(part).is_none())) {
            return Ok(());
        }
        let mut entries = self.fields.get(&place.field).to_vec();
        if only_empty && part.is_none() && !entries.iter().any(|entry| place.admits(entry)) {
            if field.is_some() {
                self.add(place, value);
            }
            return Ok(());
        }
        let mut growth = Growth::of(&place.field);
        for entry in entries.iter_mut().filter(|entry| place.admits(entry)) {
            let old = entry.content.get(part);
            if old.is_none() || !only_empty {
                let text = growth.swap(old.unwrap_or_default(), value)?;
                entry.content.set(part, text);
            }
        }
        self.fields.put_back(&place.field, entries);
        Ok(())
    }

    /// Removes only the part, where the place names one, and otherwise the whole entry.
    pub(super) fn remove(&mut self, place: &Place, value: Option<&str>) {
        let mut entries = self.fields.get(&place.field).to_vec();
        for entry in &mut entries {
            let lacks_part = place.part.is_some() && !entry.content.has_parts();
            if place.selects(entry, value, self.profile) && !lacks_part {
                entry.content.set(place.part.as_deref(), "");
            }
        }
        self.fields.put_back(&place.field, entries);
    }

    pub(super) fn change_qualifier(&mut self, place: &Place, value: Option<&str>, to: &str) {
        let mut entries = self.fields.get(&place.field).to_vec();
        for entry in &mut entries {
            if place.selects(entry, value, self.profile) {
                entry.qualifier = Some(to.to_owned());
            }
        }
        self.fields.put_back(&place.field, entries);
    }

    pub(super) fn move_entries(
        &mut self,
        place: &Place,
        value: Option<&str>,
        to_field: &str,
        to_qualifier: Option<&str>,
    ) {
        let entries = self.fields.take(&place.field).into_iter();
        let (moved, kept): (Vec<Entry>, Vec<Entry>) =
            entries.partition(|entry| place.selects(entry, value, self.profile));
        self.fields.set(&place.field, kept);
        for mut entry in moved {
            if let Some(source) = self.profile.field(&place.field) {
                refit(&mut entry, source, self.profile.field(to_field));
            }
            if let Some(code) = to_qualifier {
                entry.qualifier = Some(code.to_owned());
            }
            self.add_once(to_field, entry);
        }
    }

    pub(super) fn replace_term(&mut self, vocabulary: &str, from: &str, to: &str) {
        for field in self
            .profile
            .fields
            .iter()
            .filter(|field| !field.is_automatic())
        {
            let has_such_qualifiers = field.qualifiers.as_deref() == Some(vocabulary);
            let mut entries = self.fields.get(&field.name).to_vec();
            for entry in &mut entries {
                let qualifier = entry.qualifier.as_deref();
                for (part, text) in entry.content.texts_mut() {
                    let source = field.spec(qualifier, part).and_then(Spec::source);
                    if text == from && source == Some(vocabulary) {
                        to.clone_into(text);
                    }
                }
                if has_such_qualifiers && qualifier == Some(from) {
                    entry.qualifier = Some(to.to_owned());
                }
            }
            self.fields.put_back(&field.name, entries);
        }
    }

    /// Gives each value in a place new text.
    fn rewrite(
        &mut self,
        place: &Place,
        new_text: impl Fn(&mut Growth, &str) -> Result<String, LimitExceeded>,
    ) -> Result<(), LimitExceeded> {
        let mut growth = Growth::of(&place.field);
        let mut entries = self.fields.get(&place.field).to_vec();
        for entry in entries.iter_mut().filter(|entry| place.admits(entry)) {
            let part = place.part_of(entry, self.profile);
            if let Some(text) = entry.content.get(part) {
                let text = new_text(&mut growth, text)?;
                entry.content.set(part, text);
            }
        }
        self.fields.put_back(&place.field, entries);
        Ok(())
    }

    fn add_once(&mut self, field: &str, mut entry: Entry) {
        entry.tidy();
        if !self.fields.get(field).contains(&entry) {
            self.fields.push(field, entry);
        }
    }
}

/// Takes from an entry what its new field has no place for: its qualifier, and its parts.
fn refit(entry: &mut Entry, source: &Field, target: Option<&Field>) {
    if target.is_none_or(|target| target.qualifiers != source.qualifiers) {
        entry.qualifier = None;
    }
    if target.is_some_and(|target| target.parts.is_empty()) {
        entry.content = Content::Text(as_one_text(entry, source));
    }
}

/// Parts that hold a code, such as an agent's type, are left out.
fn as_one_text(entry: &Entry, field: &Field) -> String {
    let mut texts = Vec::new();
    for (name, text) in field.texts_in_order(entry) {
        let part = name.and_then(|name| field.part(name));
        if part.is_none_or(|part| part.spec.vocabulary.is_none()) {
            texts.push(text);
        }
    }
    texts.join("; ")
}
