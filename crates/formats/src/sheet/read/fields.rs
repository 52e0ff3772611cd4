//! From a row's cells to a record's entries.

use std::borrow::Cow;

use catchword_rules::crosswalk::{Crosswalk, QualifierPosition, take_qualifier};
use catchword_rules::profile::{Kind, Scheme};
use catchword_rules::{Content, Entry, Fields, Profile, Term, Vocabulary};
use indexmap::IndexMap;

use super::plan::{ColumnPlan, unheaded_column};
use super::sheet::Sheet;
use crate::column_target::ColumnTarget;
use crate::dspace::DspaceValue;
use crate::sheet::cell;
use crate::sheet::heading::{CONTINUED, Heading};

/// The values of one kind of entry, by part. The first name goes with the first type, and so on.
type ValuesByPart = IndexMap<Option<String>, Vec<String>>;

pub(super) struct FieldsReader<'a> {
    pub sheet: &'a Sheet<'a>,
    pub plan: &'a ColumnPlan,
    /// The row's own, which is the one that the plan is for.
    pub profile: &'a Profile,
}

impl FieldsReader<'_> {
    pub(super) fn read(&self, cells: &[String]) -> Fields {
        let mut fields = Fields::default();
        for (kind, values) in &self.values_by_kind(cells) {
            self.add_entries(&mut fields, kind, values);
        }
        // Where these go depends on which fields still have room, so they come last.
        self.add_dspace_values(&mut fields, cells);
        fields
    }

    fn values_by_kind(&self, cells: &[String]) -> IndexMap<ColumnTarget, ValuesByPart> {
        let mut by_kind: IndexMap<ColumnTarget, ValuesByPart> = IndexMap::new();
        for index in 0..cells.len() {
            let Some(text) = self.text_at(index, cells) else {
                continue;
            };
            let target = match self.plan.meanings.get(index) {
                Some(Heading::Known(target) | Heading::Unknown(target)) => target,
                Some(_) => continue,
                None => &unheaded_column(index),
            };
            let by_part = by_kind.entry(target.without_part()).or_default();
            by_part
                .entry(target.part.clone())
                .or_default()
                .extend(self.values_in(&text, target));
        }
        by_kind
    }

    fn add_entries(&self, fields: &mut Fields, kind: &ColumnTarget, by_part: &ValuesByPart) {
        let count = by_part.values().map(Vec::len).max().unwrap_or(0);
        for index in 0..count {
            let mut content = Content::default();
            for (part, values) in by_part {
                if let Some(text) = values.get(index).filter(|text| !text.is_empty()) {
                    content.set(part.as_deref(), text);
                }
            }
            let mut entry = Entry {
                qualifier: kind.qualifier.clone(),
                content,
                lang: kind.lang.clone(),
            };
            if self.sheet.has_roles_in_text(kind, self.profile)
                && let Some(field) = self.profile.field(&kind.field)
            {
                let vocabularies = &self.sheet.options.vocabularies;
                let position = Some(QualifierPosition::Suffix);
                let name = take_qualifier(vocabularies, field, entry.text(), position);
                entry = Entry::new(name.qualifier, name.text);
            }
            fields.push(&kind.field, entry);
        }
    }

    fn add_dspace_values(&self, fields: &mut Fields, cells: &[String]) {
        let crosswalk = Crosswalk {
            profile: self.profile,
            ..self.sheet.options.crosswalk(Scheme::Dspace)
        };
        for (index, meaning) in self.plan.meanings.iter().enumerate() {
            let Heading::Dspace { name, lang } = meaning else {
                continue;
            };
            let Some(text) = self.text_at(index, cells) else {
                continue;
            };
            for text in cell::split(&text).iter().filter(|text| !text.is_empty()) {
                DspaceValue {
                    name,
                    text,
                    lang: lang.as_deref(),
                }
                .place(fields, crosswalk);
            }
        }
    }

    /// A cell's text with that of the cells which continue it. None for a blank cell, and for one
    /// that is itself a continuation.
    fn text_at<'r>(&self, index: usize, cells: &'r [String]) -> Option<Cow<'r, str>> {
        let own = cells.get(index)?;
        if own.trim().is_empty() || self.is_continuation(index) {
            return None;
        }
        let mut text = Cow::from(own);
        for next in (index + 1..cells.len()).take_while(|&next| self.is_continuation(next)) {
            text.to_mut().push_str(&cells[next]);
        }
        Some(text)
    }

    fn is_continuation(&self, index: usize) -> bool {
        index > 0
            && self
                .sheet
                .headings
                .get(index)
                .is_some_and(|heading| heading.ends_with(CONTINUED))
    }

    /// The values in a cell, with terms as their codes. Empty ones are kept, to line up parts.
    fn values_in(&self, text: &str, target: &ColumnTarget) -> Vec<String> {
        let mut values = if !self.sheet.is_contentdm() {
            cell::split(text)
        } else if self.is_repeatable(target) {
            split_trimmed(text, ";").collect()
        } else {
            vec![text.trim().to_owned()]
        };
        if let Some(separator) = &self.sheet.options.separator
            && self.is_list(target)
        {
            values = values
                .iter()
                .flat_map(|value| split_trimmed(value, separator))
                .collect();
        }
        if let Some(vocabulary) = target.vocabulary(self.profile, &self.sheet.options.vocabularies)
        {
            for value in &mut values {
                if let Some(term) = self.term_meant_by(value, vocabulary) {
                    value.clone_from(&term.code);
                }
            }
        }
        values
    }

    fn is_repeatable(&self, target: &ColumnTarget) -> bool {
        let Some(field) = self.profile.field(&target.field) else {
            return false;
        };
        field.repeatable && field.slot(target.qualifier.as_deref()).repeatable
    }

    /// Prose and coordinates may repeat too, but have semicolons of their own.
    fn is_list(&self, target: &ColumnTarget) -> bool {
        let kind = target.spec(self.profile).map(|spec| spec.kind);
        self.is_repeatable(target) && matches!(kind, Some(Kind::Text | Kind::Term))
    }

    /// A blank workbook's lists offer `English [eng]`; CONTENTdm has the label alone.
    fn term_meant_by<'v>(&self, value: &str, vocabulary: &'v Vocabulary) -> Option<&'v Term> {
        match term_chosen_from_list(value, vocabulary) {
            None if self.sheet.is_contentdm() => {
                vocabulary.resolve(value).filter(|term| term.label == value)
            }
            chosen => chosen,
        }
    }
}

fn split_trimmed(text: &str, separator: &str) -> impl Iterator<Item = String> {
    text.split(separator).map(|piece| piece.trim().to_owned())
}

/// The label may be one that the term had when the workbook was made.
fn term_chosen_from_list<'v>(value: &str, vocabulary: &'v Vocabulary) -> Option<&'v Term> {
    let (label, code) = value.strip_suffix(']')?.rsplit_once(" [")?;
    let term = vocabulary.get(code)?;
    let has_label = term.label == label || term.former_labels.iter().any(|former| former == label);
    has_label.then_some(term)
}
