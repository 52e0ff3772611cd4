//! A record's values as MARC fields, by its profile's mappings.

use catchword_rules::crosswalk::{LeftOut, OutgoingValue};
use catchword_rules::profile::Kind;
use catchword_rules::{Meaning, pattern};

use super::heading::{self, Precedents};
use super::imprint::Imprints;
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};
use super::subfields::{add_constants, split_physical_description, split_title};
use super::target::{MarcTarget, QUALIFIER};
use super::{coded, dates, isbd, name_form, standard_numbers};

/// Longer text is carried on in a repeat of its field, to stay within ISO 2709's limit.
const MOST_TEXT_BYTES: usize = 9_000;
/// Notes that are sentences, and so end in a period.
const PROSE_TAGS: [&str; 11] = [
    "500", "504", "505", "518", "520", "521", "522", "540", "545", "546", "561",
];

/// Makes the fields that a record still needs, without punctuation between their subfields.
pub(super) struct FieldMaker<'a> {
    precedents: Precedents<'a>,
    punctuation: Punctuation,
    left_out: &'a mut LeftOut,
    has_main_entry: bool,
    has_title: bool,
    has_lccn: bool,
    fields: Vec<DataField>,
    imprints: Imprints,
}

impl<'a> FieldMaker<'a> {
    /// `record` has the fields that are there already, some of which may not repeat.
    pub(super) fn new(
        record: &MarcRecord,
        precedents: Precedents<'a>,
        left_out: &'a mut LeftOut,
    ) -> Self {
        Self {
            precedents,
            punctuation: Punctuation::of(record),
            left_out,
            has_main_entry: record.main_entry().is_some(),
            has_title: record.has("245", 'a'),
            has_lccn: record.has("010", 'a'),
            fields: Vec::new(),
            imprints: Imprints::default(),
        }
    }

    /// A statement whose target is no data field is for the leader or 008 to say.
    pub(super) fn add(&mut self, statement: &OutgoingValue) {
        let Some(target) = MarcTarget::parse(statement.target) else {
            return;
        };
        match target.tag {
            "100" => {
                let is_main_entry = !std::mem::replace(&mut self.has_main_entry, true);
                self.push(name_form::agent(statement, "creator", is_main_entry));
            }
            "700" => self.push(name_form::agent(statement, "contributor", false)),
            "041" if target.codes[0] == 'a' => self.add_language(statement),
            _ => self.add_text(statement, &target),
        }
    }

    /// With `needs_title`, another title or a supplied one stands in for a main title.
    pub(super) fn finish(mut self, needs_title: bool) -> Vec<DataField> {
        if needs_title && !self.has_title {
            match self.fields.iter_mut().find(|field| field.tag == "246") {
                Some(other) => other.tag = "245".to_owned(),
                None => self.push(plain_field("245", 'a', "[Untitled]")),
            }
        }
        for field in std::mem::take(&mut self.imprints).into_fields() {
            self.push(field);
        }
        self.fields
    }

    /// A subfield is one line.
    fn push(&mut self, mut field: DataField) {
        for subfield in &mut field.subfields {
            if subfield.text.contains(['\t', '\n', '\r']) {
                let line = pattern!(r" *[\t\n\r][\t\n\r ]*").replace_all(&subfield.text, " ");
                subfield.text = line.into_owned();
                self.left_out.insert("line breaks".to_owned());
            }
        }
        self.fields.push(field);
    }

    /// Codes share one 041. A language that has no code is named in a note.
    fn add_language(&mut self, statement: &OutgoingValue) {
        let text = statement.value.text;
        let is_listed = statement.term.is_some() || statement.value.spec.vocabulary.is_none();
        let field = match coded::language_code(text).filter(|_| is_listed) {
            // 008 says all that there is to say.
            Some("zxx") => return,
            // MARC's list lacks these two of ISO's, or had not always one of them.
            Some(code @ ("cnr" | "zgh")) => {
                let subfields = vec![Subfield::new('a', code), Subfield::new('2', "iso639-2b")];
                DataField::new("041", [' ', '7'], subfields)
            }
            Some(code) => plain_field("041", 'a', code),
            None => plain_field("546", 'a', statement.term.map_or(text, |term| &term.label)),
        };
        if text == "oth" {
            self.left_out.insert("the language Other".to_owned());
        }
        if field.tag == "041" && field.indicators[1] == ' ' {
            self.push_into_same(field, |other| other.indicators[1] == ' ');
        } else {
            self.push(field);
        }
    }

    /// Adds the subfields to the first field with the same tag that has room, if there is one.
    fn push_into_same(&mut self, field: DataField, has_room: impl Fn(&DataField) -> bool) {
        let mut fields = self.fields.iter();
        let same = fields.position(|other| other.tag == field.tag && has_room(other));
        self.push(field);
        if let Some(index) = same
            && let Some(field) = self.fields.pop()
        {
            self.fields[index].subfields.extend(field.subfields);
        }
    }

    fn add_text(&mut self, statement: &OutgoingValue, target: &MarcTarget) {
        let mut text = format!("{}{}", target.prefix, statement.text);
        let is_date = statement.value.spec.kind == Kind::Date;
        if is_date && target.tag.starts_with('5') && !pattern!("^[0-9-]+$").is_match(&text) {
            text = dates::in_words(&text).unwrap_or(text);
        } else if PROSE_TAGS.contains(&target.tag)
            && target.codes[0] == 'a'
            && statement.term.is_none()
        {
            isbd::end_note(&mut text, self.punctuation);
        }
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(MOST_TEXT_BYTES));
            rest = after;
            let mut field = self.field_for(piece, statement, target);
            standard_numbers::conform(&mut field);
            let code = target.codes[0];
            if field.is_imprint() && target.constants.is_empty() {
                self.imprints.add(field, statement);
            } else if field.tag == "502" && code != 'a' {
                self.push_into_same(field, |other| {
                    other.first('a').or(other.first(code)).is_none()
                });
            } else {
                self.push(field);
            }
        }
    }

    fn field_for(
        &mut self,
        text: &str,
        statement: &OutgoingValue,
        target: &MarcTarget,
    ) -> DataField {
        let code = target.codes[0];
        let indicators = target
            .indicators
            .map(|sign| if sign == '*' { ' ' } else { sign });
        let mut field = DataField::new(target.tag, indicators, vec![Subfield::new(code, text)]);
        match target.tag {
            "245" if std::mem::replace(&mut self.has_title, true) => {
                field = DataField::new("246", ['3', ' '], split_title(text));
            }
            "245" | "246" if code == 'a' && target.codes.contains(&'b') => {
                field.subfields = split_title(text);
            }
            "010" if std::mem::replace(&mut self.has_lccn, true) => {
                field = DataField::new("024", ['8', ' '], field.subfields);
            }
            // 653 has no subdivisions.
            "653" if text.contains("--") && target.constants.is_empty() => {
                return heading::field("650", [' ', '4'], text, None, &self.precedents);
            }
            "300" => field.subfields = split_physical_description(code, text),
            "600" | "610" | "611" | "630" | "648" | "650" | "651" | "655" if code == 'a' => {
                return self.heading(field, statement, target);
            }
            _ => {}
        }
        add_constants(&mut field, statement, target);
        field
    }

    fn heading(
        &self,
        plain: DataField,
        statement: &OutgoingValue,
        target: &MarcTarget,
    ) -> DataField {
        let text = &plain.subfields[0].text;
        let mut constants = target.constants.iter();
        let names_qualifier = constants.any(|one| one.code == '2' && one.text == QUALIFIER);
        let qualifier = statement.value.entry.qualifier();
        if names_qualifier && qualifier.is_none() && !text.contains("--") {
            return plain_field("653", 'a', text);
        }
        let tag = match qualifier.map(str::to_lowercase).as_deref() {
            Some("lcgft") if names_qualifier => "655",
            Some("tgn") if names_qualifier => "651",
            _ if statement.value.is(Meaning::NamedPerson) && plain.tag == "650" => "600",
            _ => &plain.tag,
        };
        let mut field = heading::field(tag, plain.indicators, text, qualifier, &self.precedents);
        if names_qualifier {
            heading::name_source(&mut field, qualifier.unwrap_or("other"));
        } else {
            add_constants(&mut field, statement, target);
        }
        field
    }
}

fn plain_field(tag: &str, code: char, text: &str) -> DataField {
    DataField::new(tag, [' ', ' '], vec![Subfield::new(code, text)])
}
