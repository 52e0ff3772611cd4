//! A record's texts, each joined with what the profile says about it.

use super::field::{Field, Part};
use super::meaning::Meaning;
use super::spec::Spec;
use crate::{Entry, Term, Vocabularies};

/// One piece of text in a record, with what the profile says about it.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    pub field: &'a Field,
    /// The entry, counted from 0 within the field.
    pub index: usize,
    pub entry: &'a Entry,
    pub part: Option<&'a str>,
    pub text: &'a str,
    pub spec: &'a Spec,
}

impl<'a> Value<'a> {
    /// Goes by the value's place in the profile, never by its text.
    pub fn is(&self, meaning: Meaning) -> bool {
        self.spec.means(meaning)
    }

    /// The part of the same entry that has this meaning, and its text if it is filled.
    pub fn sibling(&self, meaning: Meaning) -> Option<(&'a Part, Option<&'a str>)> {
        let part = self.field.part_meaning(meaning)?;
        Some((part, self.entry.content.get(Some(&part.name))))
    }

    /// The text as people read it: a term's label in place of its code.
    pub fn label(&self, vocabularies: &'a Vocabularies) -> &'a str {
        vocabularies.label(self.spec.vocabulary.as_deref(), self.text)
    }

    /// The rights statement that the text names, however it is capitalized and punctuated.
    pub(crate) fn rights_statement<'v>(&self, vocabularies: &'v Vocabularies) -> Option<&'v Term> {
        if !self.is(Meaning::RightsStatement) {
            return None;
        }
        let statements = vocabularies.get(self.spec.vocabulary.as_deref()?)?;
        statements.with_same_letters(self.text)
    }
}

impl Field {
    /// Each text of `entries`, apart from "not applicable" marks and parts that this field lacks.
    pub fn values<'a>(&'a self, entries: &'a [Entry]) -> impl Iterator<Item = Value<'a>> {
        entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !self.is_waived_by(entry))
            .flat_map(|(index, entry)| self.values_of_entry(index, entry))
    }

    fn values_of_entry<'a>(
        &'a self,
        index: usize,
        entry: &'a Entry,
    ) -> impl Iterator<Item = Value<'a>> {
        entry.content.texts().filter_map(move |(part, text)| {
            let spec = self.spec(entry.qualifier(), part)?;
            Some(Value {
                field: self,
                index,
                entry,
                part,
                text,
                spec,
            })
        })
    }
}
