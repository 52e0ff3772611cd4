//! From a record to a scheme.

use std::collections::BTreeSet;

use super::Crosswalk;
use super::qualifier::QualifierPosition;
use crate::profile::{Direction, Mapping, Scheme};
use crate::vocabulary::rights_address;
use crate::{Fields, Meaning, Term, Value};

/// One text for one target. A value gives several if its mapping has `copy_to` or `uri_to`.
#[derive(Clone, Debug)]
pub struct OutgoingValue<'a> {
    /// As the mapping writes it, such as `date.issued` or `245 00 $a`.
    pub target: &'a str,
    /// What to write there, which for a term is usually its label.
    pub text: String,
    pub value: Value<'a>,
    /// The term that the value is the code of. `None` where `text` is that term's URI.
    pub term: Option<&'a Term>,
    pub qualifier: Option<&'a Term>,
}

/// What an export could not carry, as `field`, `field.qualifier` or `field/part`.
pub type LeftOut = BTreeSet<String>;

impl<'a> Crosswalk<'a> {
    /// Everything in a record that the scheme has a place for. The rest is added to `left_out`.
    pub fn outgoing(&self, fields: &'a Fields, left_out: &mut LeftOut) -> Vec<OutgoingValue<'a>> {
        self.outgoing_part(fields, fields, left_out)
    }

    /// As [`Self::outgoing`], for some `fields` of a `record`. A mapping's `when` is about the whole.
    pub fn outgoing_part(
        &self,
        fields: &'a Fields,
        record: &Fields,
        left_out: &mut LeftOut,
    ) -> Vec<OutgoingValue<'a>> {
        for name in fields.names() {
            if self.profile.field(name).is_none() {
                left_out.insert(name.to_owned());
            }
        }
        let mut outgoing = Vec::new();
        for value in self.profile.values(fields) {
            if let Some(mapping) = self.way_out_of(record, &value) {
                self.send_out(value, mapping, record, &mut outgoing);
            } else if !self.travels_with_name(&value) {
                left_out.insert(self.name_of_loss(&value));
            }
        }
        outgoing
    }

    /// The mapping that takes a value out: one for its qualifier before one for its field.
    pub(super) fn way_out(&self, value: &Value) -> Option<&'a Mapping> {
        self.way_out_of(&Fields::default(), value)
    }

    fn way_out_of(&self, record: &Fields, value: &Value) -> Option<&'a Mapping> {
        let fitting = self
            .mappings(Direction::Out)
            .filter(|mapping| takes(mapping, value) && self.is_open(mapping, record));
        fitting.min_by_key(|mapping| mapping.selector.qualifier.is_none())
    }

    fn is_open(&self, mapping: &Mapping, record: &Fields) -> bool {
        let proviso = self.profile.proviso(mapping);
        proviso
            .and_then(|proviso| proviso.when.as_ref())
            .is_none_or(|condition| condition.holds(record))
    }

    /// MODS and MARC write an agent's type and info as part of its name.
    fn travels_with_name(&self, value: &Value) -> bool {
        matches!(self.scheme, Scheme::Mods | Scheme::Marc)
            && (value.is(Meaning::AgentType) || value.is(Meaning::AgentInfo))
    }

    /// The whole field, unless some of it does go out.
    fn name_of_loss(&self, value: &Value) -> String {
        let field = &value.field.name;
        let mut mappings = self.mappings(Direction::Out);
        if !mappings.any(|mapping| mapping.selector.field == *field) {
            return field.clone();
        }
        match (value.part, value.entry.qualifier()) {
            (Some(part), _) => format!("{field}/{part}"),
            (None, Some(code)) => format!("{field}.{code}"),
            (None, None) => field.clone(),
        }
    }

    fn send_out(
        &self,
        value: Value<'a>,
        mapping: &'a Mapping,
        record: &Fields,
        outgoing: &mut Vec<OutgoingValue<'a>>,
    ) {
        let term = self
            .vocabularies
            .term(value.spec.vocabulary.as_deref(), value.text);
        let qualifiers = value.field.qualifiers.as_deref();
        let qualifier = value
            .entry
            .qualifier()
            .and_then(|code| self.vocabularies.term(qualifiers, code));
        for target in mapping.targets.first().into_iter().chain(&mapping.copy_to) {
            let text = match self.set_text(mapping) {
                Some(text) => text.to_owned(),
                None => text_of(&value, mapping, term, qualifier),
            };
            outgoing.push(OutgoingValue {
                target,
                text,
                value,
                term,
                qualifier,
            });
        }
        if let Some(target) = &mapping.uri_to
            && let Some(term) = term.or_else(|| self.statement_without_address(&value, record))
            && !term.uri.is_empty()
        {
            outgoing.push(OutgoingValue {
                target,
                text: term.uri.clone(),
                value,
                term: None,
                qualifier,
            });
        }
    }

    /// A rights statement in other spelling, unless the record gives its address itself.
    fn statement_without_address(&self, value: &Value, record: &Fields) -> Option<&'a Term> {
        let term = value.rights_statement(self.vocabularies)?;
        let mut entries = record.get(&value.field.name).iter();
        if entries.any(|entry| rights_address(entry.text()).is_some()) {
            return None;
        }
        Some(term)
    }
}

fn takes(mapping: &Mapping, value: &Value) -> bool {
    mapping.selector.field == value.field.name
        && mapping.selector.admits(value.entry)
        && mapping.admits(value.text)
        && mapping.part_in(value.field) == value.part
}

fn text_of(
    value: &Value,
    mapping: &Mapping,
    term: Option<&Term>,
    qualifier: Option<&Term>,
) -> String {
    let text = match term {
        Some(term) if !mapping.codes => &term.label,
        _ => value.text,
    };
    let Some(code) = value.entry.qualifier() else {
        return text.to_owned();
    };
    match QualifierPosition::of(mapping) {
        Some(QualifierPosition::Prefix) => format!("{}: {text}", code.to_lowercase()),
        Some(QualifierPosition::Suffix) => {
            let label = qualifier.map_or(code, |term| &term.label);
            format!("{text}, {}", label.to_lowercase())
        }
        None => text.to_owned(),
    }
}
