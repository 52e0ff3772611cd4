//! From a row's cells to a record's entries.

use std::borrow::Cow;

use catchword_rules::crosswalk::{Crosswalk, QualifierPosition, take_qualifier};
use catchword_rules::profile::{Kind, Scheme};
use catchword_rules::{Content, Entry, Fields, Profile, Term, Vocabulary, pattern};

use super::joined::{add_companions, linked_agent};
use super::plan::{ColumnPlan, unheaded_column};
use super::sheet::{Origin, Sheet};
use super::splitting::split_with_care;
use crate::column_target::ColumnTarget;
use crate::dspace::{DspaceValue, without_authority};
use crate::sheet::cell;
use crate::sheet::guess::{Topic, json_list, point_in};
use crate::sheet::heading::{CONTINUED, Heading};

/// The values of one kind of entry, by part. The first name goes with the first type, and so on.
type ValuesByPart<'a> = Vec<(Option<&'a str>, Vec<String>)>;

pub(super) struct FieldsReader<'a> {
    pub sheet: &'a Sheet<'a>,
    pub plan: &'a ColumnPlan,
    /// The row's own, which is the one that the plan is for.
    pub profile: &'a Profile,
}

impl FieldsReader<'_> {
    pub(super) fn read(&self, cells: &[String]) -> Fields {
        let mut fields = Fields::default();
        let kinds = self.plan.kinds.iter();
        for (kind, indexes) in kinds.take_while(|(_, indexes)| indexes[0] < cells.len()) {
            self.add_entries(&mut fields, kind, self.values_by_part(indexes, cells));
        }
        for (index, text) in cells.iter().enumerate().skip(self.plan.meanings.len()) {
            for value in cell::split(text)
                .into_iter()
                .filter(|value| !value.is_empty())
            {
                fields.push(&unheaded_column(index).field, Entry::new(None, value));
            }
        }
        add_companions(&mut fields, &self.plan.columns, cells, self.profile);
        // Where these go depends on which fields still have room, so they come last.
        self.add_dspace_values(&mut fields, cells);
        fields
    }

    fn values_by_part(&self, indexes: &[usize], cells: &[String]) -> ValuesByPart<'_> {
        let mut by_part = ValuesByPart::new();
        for &index in indexes {
            if let Some(text) = self.text_at(index, cells)
                && let Heading::Known(target) | Heading::Unknown(target) =
                    &self.plan.meanings[index]
            {
                let part = target.part.as_deref();
                let values = self.values_in(&text, target, index);
                match by_part.iter_mut().find(|(own, _)| *own == part) {
                    Some((_, earlier)) => earlier.extend(values),
                    None => by_part.push((part, values)),
                }
            }
        }
        by_part
    }

    fn add_entries(&self, fields: &mut Fields, kind: &ColumnTarget, mut by_part: ValuesByPart) {
        let count = by_part
            .iter()
            .map(|(_, values)| values.len())
            .max()
            .unwrap_or(0);
        for index in 0..count {
            let mut content = Content::default();
            for (part, values) in &mut by_part {
                if let Some(text) = values.get_mut(index).filter(|text| !text.is_empty()) {
                    content.set(*part, std::mem::take(text));
                }
            }
            let mut entry = Entry {
                qualifier: kind.qualifier.clone(),
                content,
                lang: kind.lang.clone(),
            };
            if self.sheet.origin == Origin::Other
                && entry.text().starts_with("relators:")
                && self
                    .profile
                    .field(&kind.field)
                    .is_some_and(|field| field.specs().any(|spec| spec.is_name()))
                && let Some((field, agent)) = linked_agent(entry.text(), self.profile)
            {
                fields.push(field, agent);
                continue;
            }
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
            let values = self.split_further(cell::split(&text), index);
            for text in values.iter().filter(|text| !text.is_empty()) {
                let text = without_authority(text);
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
    fn values_in(&self, text: &str, target: &ColumnTarget, index: usize) -> Vec<String> {
        let column = &self.plan.columns[index];
        let is_foreign = self.sheet.origin == Origin::Other && column.target.is_some();
        let mut values = match json_list(text) {
            Some(listed) if is_foreign && target.is_repeatable(self.profile) => listed,
            _ if !self.sheet.is_contentdm() => self.split_further(cell::split(text), index),
            _ if self.has_semicolons_between(target) => {
                self.split_further(split_trimmed(text, ";").collect(), index)
            }
            _ => self.split_further(vec![text.trim().to_owned()], index),
        };
        if is_foreign {
            for value in &mut values {
                self.take_off_notation(value, index);
            }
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

    /// At the user's separator, or else at the column's own.
    fn split_further(&self, values: Vec<String>, index: usize) -> Vec<String> {
        let column = &self.plan.columns[index];
        if let Some(separator) = &self.sheet.options.separator
            && column
                .target
                .as_ref()
                .is_some_and(|target| target.is_list(self.profile))
        {
            return values
                .iter()
                .flat_map(|value| split_trimmed(value, separator))
                .collect();
        }
        match column.separator {
            Some(separator) => values
                .iter()
                .flat_map(|value| split_with_care(value, separator))
                .collect(),
            None => values,
        }
    }

    /// Rewrites another system's way of giving a term or a point.
    fn take_off_notation(&self, value: &mut String, index: usize) {
        let prefix = match self.plan.columns[index].topic {
            Some(Topic::Type) => pattern!("^dctype:"),
            // Workbench may name a term's vocabulary before it.
            Some(Topic::Subject | Topic::Place | Topic::Genre)
                if self.sheet.headings[index].starts_with("field_") =>
            {
                pattern!(
                    "^(subject|geo_location|genre|person|family|corporate_body|temporal_subjects):"
                )
            }
            Some(Topic::Coordinates) => {
                if let Some(point) = point_in(value) {
                    *value = point;
                }
                return;
            }
            _ => return,
        };
        let length = prefix.find(value).map_or(0, |found| found.len());
        value.drain(..length);
    }

    /// In CONTENTdm. Prose and coordinates have semicolons of their own.
    fn has_semicolons_between(&self, target: &ColumnTarget) -> bool {
        let kind = target.spec(self.profile).map(|spec| spec.kind);
        target.is_repeatable(self.profile)
            && !matches!(kind, Some(Kind::LongText | Kind::Point | Kind::Box))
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
