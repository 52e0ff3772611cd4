//! Placing the values of one MARC field by a profile's mappings.

use std::borrow::Cow;

use catchword_rules::crosswalk::{IncomingValue, Placement};
use catchword_rules::profile::Scheme;
use catchword_rules::{Meaning, pattern};

use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};
use super::subject::thesaurus_of;
use super::target::{MarcTarget, QUALIFIER, closest_target, targets_for};
use super::{dates, kept, name, restated};
use crate::record_builder::RecordBuilder;

/// The subfields that make up a subject heading, with its subdivisions.
const SUBJECT_CODES: [char; 18] = [
    'a', 'b', 'c', 'd', 'f', 'k', 'l', 'm', 'n', 'p', 'q', 'r', 's', 't', 'v', 'x', 'y', 'z',
];

/// Fields whose first indicator is 0 when they are private.
const PRIVATE_TAGS: [&str; 4] = ["541", "542", "561", "583"];
/// Fields that may have the address of a rights statement.
const RIGHTS_TAGS: [&str; 5] = ["506", "540", "542", "845", "856"];

/// Reads the fields of one record into a builder.
pub(super) struct MarcReader<'a, 'b> {
    record: &'a MarcRecord,
    pub builder: &'a mut RecordBuilder<'b>,
    punctuation: Punctuation,
    joins_places: bool,
    exact_dates: Vec<dates::ExactDate<'a>>,
}

impl<'a, 'b> MarcReader<'a, 'b> {
    pub(super) fn new(record: &'a MarcRecord, builder: &'a mut RecordBuilder<'b>) -> Self {
        Self {
            record,
            punctuation: Punctuation::of(record),
            joins_places: builder.has_part(Meaning::PublisherPlace),
            exact_dates: dates::exact_dates(record),
            builder,
        }
    }

    /// Places a value from a fixed position, unless the data fields already gave one of its kind.
    pub(super) fn fill_gap(&mut self, meaning: Meaning, position: &str, text: Option<&str>) {
        if let Some(text) = text
            && !self.builder.has(meaning)
        {
            self.place_at(position, text);
        }
    }

    /// Places a text as if it came from where a mapping's target starts with `position`.
    fn place_at(&mut self, position: &str, text: &str) -> bool {
        let value = IncomingValue {
            text,
            ..IncomingValue::default()
        };
        let closeness = |target: &str| target.starts_with(position).then_some(1);
        self.builder
            .place(Scheme::Marc, &value, closeness)
            .is_some()
    }

    /// The field in the form that mappings expect.
    pub(super) fn restate<'f>(&self, source: &'f DataField) -> Cow<'f, DataField> {
        let mut field = Cow::Borrowed(source);
        if source.tag == "880"
            && let Some(linked) = restated::original_script(source)
        {
            field = Cow::Owned(linked);
        }
        if let Some(restated) = restated::restated(&field, self.punctuation, self.joins_places) {
            field = Cow::Owned(restated);
        }
        if let Some(exact) = dates::with_exact_date(&field, &self.exact_dates) {
            field = Cow::Owned(exact);
        }
        field
    }

    /// Places the field's values, or keeps it whole. Returns the subfields that are left over.
    pub(super) fn place_main<'f>(
        &mut self,
        field: &'f DataField,
        source: &DataField,
    ) -> Vec<&'f Subfield> {
        if self.exact_dates.iter().any(|date| date.is_from(source)) {
            return Vec::new();
        }
        let taken_codes = self.place_field(field, source);
        if taken_codes.is_empty() {
            kept::keep_data_field(&mut self.builder.fields, source);
            return Vec::new();
        }
        let subfields = field.subfields.iter();
        subfields
            .filter(|subfield| !taken_codes.contains(&subfield.code) && !subfield.is_link())
            .collect()
    }

    pub(super) fn place_aside(
        &mut self,
        field: &DataField,
        source: &DataField,
        subfield: &Subfield,
    ) {
        if !self.place_as_note(field, subfield) {
            kept::keep_subfield(&mut self.builder.fields, &source.tag, subfield);
        }
    }

    /// Returns the codes of the subfields that found a place. `source` is the field as it came.
    fn place_field(&mut self, field: &DataField, source: &DataField) -> Vec<char> {
        let tag = field.tag.as_str();
        if PRIVATE_TAGS.contains(&tag) && field.indicators[0] == '0' {
            return self.place_private(field);
        }
        if RIGHTS_TAGS.contains(&tag) {
            let mut has_statement = false;
            for subfield in &field.subfields {
                has_statement |= self.builder.add_rights_address(&subfield.text);
            }
            if has_statement && tag == "856" {
                return Vec::new();
            }
        }
        if name::is_name(field) {
            name::place(field, source, self.record, self.builder)
        } else if name::names_another_work(field) {
            Vec::new()
        } else if tag == "856" && field.indicators[1] == '2' {
            self.place_related_addresses(field)
        } else {
            self.place_values(field)
        }
    }

    fn place_private(&mut self, field: &DataField) -> Vec<char> {
        let texts: Vec<&str> = field
            .subfields
            .iter()
            .map(|subfield| subfield.text.trim())
            .collect();
        if !self.builder.add(Meaning::StaffNote, &texts.join(" ")) {
            return Vec::new();
        }
        field
            .subfields
            .iter()
            .map(|subfield| subfield.code)
            .collect()
    }

    /// Such as a table of contents online, whose address and format are not the item's.
    fn place_related_addresses(&mut self, field: &DataField) -> Vec<char> {
        let mut taken_codes = Vec::new();
        for address in field.all('u') {
            if self.place_at("787", address.trim()) {
                taken_codes.push('u');
            }
        }
        taken_codes
    }

    /// For the subfields that are notes in themselves.
    fn place_as_note(&mut self, field: &DataField, subfield: &Subfield) -> bool {
        let is_title = field.tag == "245" || (field.tag == "246" && field.first('6').is_some());
        match subfield.code {
            'c' if is_title => {
                let text = self.punctuation.trim(&field.tag, &subfield.text);
                self.builder.add(
                    Meaning::DisplayNote,
                    &format!("Statement of responsibility: {text}"),
                )
            }
            'x' if field.tag == "856" => self.builder.add(Meaning::StaffNote, &subfield.text),
            _ => false,
        }
    }

    /// Places each value of a field, and returns the codes of the subfields that they took.
    fn place_values(&mut self, field: &DataField) -> Vec<char> {
        let targets = targets_for(&field.tag, self.builder.profile());
        let mut taken_codes = Vec::new();
        // Those of subfields that went into one value together, which is not to be placed again.
        let mut joined_codes = Vec::new();
        for subfield in &field.subfields {
            if joined_codes.contains(&subfield.code) {
                continue;
            }
            let Some(target) = closest_target(&targets, field, subfield) else {
                continue;
            };
            let codes = if field.tag.starts_with('6') && field.tag != "653" {
                &SUBJECT_CODES[..]
            } else {
                &target.codes
            };
            let is_joined = codes.len() > 1;
            let text = if is_joined {
                &self.punctuation.join(field, codes)
            } else {
                self.punctuation.trim(&field.tag, &subfield.text)
            };
            let text = without_prefixes(text, target, subfield.code);
            for value in split_values(&field.tag, &text) {
                let Some(placement) = self.place_value(value, field, subfield) else {
                    continue;
                };
                taken_codes.extend(codes);
                for constant in &target.constants {
                    let offered = field.first(constant.code).unwrap_or_default();
                    if constant.text != QUALIFIER || self.builder.says(placement, offered) {
                        taken_codes.push(constant.code);
                    }
                }
                if let Some(thesaurus) = thesaurus_of(field) {
                    if self.builder.name_thesaurus(placement, value, thesaurus) {
                        taken_codes.push('2');
                    } else if field.first('2').is_none() {
                        self.builder.remarks.pass_over_attribute(&field.tag, "ind2");
                    }
                }
                if is_joined {
                    joined_codes.extend(codes);
                }
            }
        }
        taken_codes
    }

    /// None if the profile has no place for this text from that subfield.
    fn place_value(
        &mut self,
        text: &str,
        field: &DataField,
        subfield: &Subfield,
    ) -> Option<Placement<'b>> {
        if text.is_empty() {
            return None;
        }
        // $2 names a thesaurus or a kind of identifier, and $i a relationship.
        let mut qualifiers: Vec<&str> = field.all('2').chain(field.all('i')).collect();
        if field.tag == "024" {
            qualifiers.extend(field.all('q'));
        }
        let value = IncomingValue {
            text,
            qualifiers,
            ..IncomingValue::default()
        };
        self.builder.place(Scheme::Marc, &value, |target| {
            // Most targets are for another tag, and are not worth taking apart.
            if !target.starts_with(&field.tag) {
                return None;
            }
            MarcTarget::parse(target)?.closeness(field, subfield)
        })
    }
}

/// Takes off the target's own prefix, the `c` of `c1911`, the brackets of `[1911]` and the
/// `ocm` of `(OCoLC)ocm123`.
fn without_prefixes<'a>(text: &'a str, target: &MarcTarget, code: char) -> Cow<'a, str> {
    let text = text.strip_prefix(target.prefix).unwrap_or(text);
    match (target.tag, code) {
        ("260" | "264", 'c') => pattern!(r"^\[?[c©℗]? ?([0-9]{4}\??)\]?$").replace(text, "$1"),
        ("035", _) if !target.prefix.is_empty() => {
            text.trim_start_matches(char::is_alphabetic).into()
        }
        _ => text.into(),
    }
}

/// Before 2001 several language codes were run together. Any other subfield is one value.
fn split_values<'a>(tag: &str, text: &'a str) -> Vec<&'a str> {
    if tag == "041" && pattern!("^([a-z]{3})+$").is_match(text) {
        return (0..text.len())
            .step_by(3)
            .map(|start| &text[start..start + 3])
            .collect();
    }
    vec![text]
}
