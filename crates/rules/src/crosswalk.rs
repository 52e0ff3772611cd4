//! Carrying values between a profile and another scheme, by the profile's mappings.
//!
//! This module decides *where* a value goes. The syntax of each scheme is `catchword-formats`'.

use std::collections::BTreeSet;

use crate::date::Date;
use crate::geocode::Geocode;
use crate::profile::{Direction, Kind, Mapping, Scheme, Spec};
use crate::vocabulary::is_no_answer;
use crate::{Content, Entry, Field, Fields, Meaning, Profile, Term, Value, Vocabularies, meta};

#[derive(Clone, Copy)]
pub struct Crosswalk<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
    pub scheme: Scheme,
}

/// A value on its way out.
#[derive(Clone, Debug)]
pub struct Statement<'a> {
    pub target: &'a str,
    pub text: String,
    pub value: Value<'a>,
    pub term: Option<&'a Term>,
    pub qualifier: Option<&'a Term>,
}

/// A value on its way in.
#[derive(Clone, Debug, Default)]
pub struct Arrival<'a> {
    pub text: &'a str,
    pub lang: Option<&'a str>,
    /// Codes or labels that the source offers as its qualifier: roles, types, authorities.
    pub qualifiers: Vec<&'a str>,
    /// For a name, `per`, `org` or `event`.
    pub agent_type: Option<&'a str>,
    pub agent_info: Option<&'a str>,
}

/// What an export could not carry, as `field`, `field.qualifier` or `field/part`.
pub type LeftOut = BTreeSet<String>;

impl<'a> Crosswalk<'a> {
    fn mappings(&self, direction: Direction) -> impl Iterator<Item = &'a Mapping> + use<'a> {
        let all = self.profile.mappings(self.scheme).iter();
        all.filter(move |mapping| mapping.only.is_none_or(|only| only == direction))
    }

    /// The mapping that takes a value out: one for its qualifier before one for its field.
    fn way_out(&self, value: &Value) -> Option<&'a Mapping> {
        let first_part = value.field.parts.first().map(|part| part.name.as_str());
        let fitting = self.mappings(Direction::Out).filter(|mapping| {
            mapping.selector.field == value.field.name
                && mapping.selector.admits(value.entry)
                && mapping.admits(value.text)
                && mapping.part.as_deref().or(first_part) == value.part
        });
        fitting.min_by_key(|mapping| mapping.selector.qualifier.is_none())
    }

    /// Everything in a record that the scheme has a place for. The rest is added to `left_out`.
    pub fn outgoing(&self, fields: &'a Fields, left_out: &mut LeftOut) -> Vec<Statement<'a>> {
        let mut statements = Vec::new();
        for name in fields.names().filter(|&name| self.profile.field(name).is_none()) {
            left_out.insert(name.to_owned());
        }
        for value in self.profile.values(fields) {
            match self.way_out(&value) {
                Some(mapping) => self.state(value, mapping, &mut statements),
                None if self.travels_with_name(&value) => {}
                None => {
                    let field = &value.field.name;
                    let is_partly_mapped =
                        self.mappings(Direction::Out).any(|other| other.selector.field == *field);
                    left_out.insert(match (value.part, value.entry.qualifier()) {
                        (Some(part), _) if is_partly_mapped => format!("{field}/{part}"),
                        (None, Some(code)) if is_partly_mapped => format!("{field}.{code}"),
                        _ => field.clone(),
                    });
                }
            }
        }
        statements
    }

    fn travels_with_name(&self, value: &Value) -> bool {
        matches!(self.scheme, Scheme::Mods | Scheme::Marc)
            && (value.is(Meaning::AgentType) || value.is(Meaning::AgentInfo))
    }

    fn state(&self, value: Value<'a>, mapping: &'a Mapping, statements: &mut Vec<Statement<'a>>) {
        let term = self.vocabularies.term(value.spec.vocabulary.as_deref(), value.text);
        let code = value.entry.qualifier();
        let qualifier =
            code.and_then(|code| self.vocabularies.term(value.field.qualifiers.as_deref(), code));
        let text = term.filter(|_| !mapping.codes).map_or(value.text, |term| &term.label);
        let text = match code {
            Some(code) if mapping.prefix => format!("{}: {text}", code.to_lowercase()),
            Some(code) if mapping.suffix => {
                format!("{text}, {}", qualifier.map_or(code, |term| &term.label).to_lowercase())
            }
            _ => text.to_owned(),
        };
        for target in mapping.targets.iter().take(1).chain(&mapping.copy_to) {
            statements.push(Statement { target, text: text.clone(), value, term, qualifier });
        }
        if let (Some(target), Some(term)) =
            (&mapping.uri_to, term.filter(|term| !term.uri.is_empty()))
        {
            statements.push(Statement {
                target,
                text: term.uri.clone(),
                value,
                term: None,
                qualifier,
            });
        }
    }

    /// Puts a value where it best belongs, and returns whether the profile has a place for it.
    ///
    /// `closeness` says how well a target matches the value's source, higher being better. Among
    /// equals, the first mapping that suits the text and still has room for it wins.
    pub fn place(
        &self,
        fields: &mut Fields,
        arrival: &Arrival,
        closeness: impl Fn(&str) -> Option<u8>,
    ) -> bool {
        let candidates = self.mappings(Direction::In).filter_map(|mapping| {
            let targets = mapping.targets.iter().chain(&mapping.uri_to);
            let closeness = targets.filter_map(|target| closeness(target)).max()?;
            let field = self.profile.field(&mapping.selector.field)?;
            mapping.admits(arrival.text).then_some((mapping, field, closeness))
        });
        let best = candidates.min_by_key(|&(mapping, field, closeness)| {
            let spec = spec_for(mapping, field);
            let suits = mapping.matching.is_some()
                || spec.is_none_or(|spec| self.suits(spec, arrival.text));
            let is_unqualified = self.qualifier(arrival, mapping, field).0.is_none()
                && field.qualifiers.is_some()
                && !field.qualifier_optional;
            // A date that is not EDTF is still a date, where the source says that it is one.
            let is_misfit = !suits && spec.is_some_and(|spec| spec.kind != Kind::Date);
            let is_full = !has_room(fields, mapping, field);
            (
                is_misfit && spec.is_some_and(|spec| self.is_closed(spec)),
                is_full,
                is_unqualified,
                std::cmp::Reverse(closeness),
                !suits,
            )
        });
        let Some((mapping, field, _)) = best else { return false };
        let copies = self
            .mappings(Direction::Out)
            .filter(|other| other.copy_to.as_deref().and_then(&closeness).is_some());
        let mut originals = copies.flat_map(|other| other.selector.entries(fields));
        if originals.any(|entry| entry.text() == arrival.text) {
            return true;
        }
        drop(originals);
        self.put(fields, arrival, mapping, field);
        true
    }

    fn suits(&self, spec: &Spec, text: &str) -> bool {
        match (spec.kind, spec.vocabulary.as_deref().and_then(|name| self.vocabularies.get(name))) {
            (_, Some(vocabulary)) => vocabulary.resolve(text).is_some(),
            (Kind::Date, _) => Date::parse_leniently(text).is_some(),
            (Kind::Point, _) => Geocode::parse(text).is_some_and(|code| code.is_point()),
            (Kind::Box, _) => Geocode::parse(text).is_some_and(|code| !code.is_point()),
            _ => true,
        }
    }

    fn is_closed(&self, spec: &Spec) -> bool {
        let vocabulary = spec.vocabulary.as_deref().and_then(|name| self.vocabularies.get(name));
        vocabulary.is_none_or(|terms| terms.about.closed && !terms.about.per_site)
    }

    /// The qualifier that a value would get by this mapping, and its text without it.
    fn qualifier<'b>(
        &'b self,
        arrival: &Arrival<'b>,
        mapping: &'b Mapping,
        field: &Field,
    ) -> (Option<&'b str>, &'b str) {
        let (found, text) =
            split_qualifier(self.vocabularies, field, arrival.text, mapping.prefix, mapping.suffix);
        let qualifiers = field.qualifiers.as_deref().and_then(|name| self.vocabularies.get(name));
        let offered = || arrival.qualifiers.iter().find_map(|name| qualifiers?.resolve(name));
        let qualifier = (mapping.selector.qualifier())
            .or(found)
            .or_else(|| offered().map(|term| term.code.as_str()));
        (qualifier, text)
    }

    fn put(&self, fields: &mut Fields, arrival: &Arrival, mapping: &Mapping, field: &Field) {
        let (qualifier, text) = self.qualifier(arrival, mapping, field);
        let part = mapping.part.as_deref().or(field.parts.first().map(|part| part.name.as_str()));
        let vocabulary = field
            .spec(qualifier, part)
            .and_then(|spec| self.vocabularies.get(spec.vocabulary.as_deref()?));
        let term = vocabulary.and_then(|vocabulary| {
            // What goes back to DSpace must read as it came, so only an exact label is coded.
            let is_exact = |term: &&Term| !mapping.codes && term.label == text;
            let may_respell =
                vocabulary.about.closed && self.scheme != Scheme::Dspace && !is_no_answer(text);
            vocabulary.resolve(text).filter(|term| may_respell || is_exact(term))
        });
        let text = term.map_or(text, |term| &term.code);
        if self.is_stated(fields, mapping, field, text, vocabulary.is_some()) {
            return;
        }

        // A publisher's place and name arrive one after the other and make one entry.
        let last = fields.get(&field.name).len().saturating_sub(1);
        let unfinished = fields.entry_mut(&field.name, last);
        if let Some(entry) =
            unfinished.filter(|entry| part.is_some() && entry.content.get(part).is_none())
        {
            return entry.content.set(part, text);
        }
        let mut content = Content::default();
        content.set(part, text);
        for (meaning, text) in
            [(Meaning::AgentType, arrival.agent_type), (Meaning::AgentInfo, arrival.agent_info)]
        {
            if let (Some(part), Some(text)) =
                (field.parts.iter().find(|part| part.spec.means(meaning)), text)
            {
                content.set(Some(&part.name), text);
            }
        }
        let lang = arrival.lang.map(str::to_owned);
        fields.push(&field.name, Entry { lang, ..Entry::with_content(qualifier, content) });
    }

    /// Whether the value only repeats one that a scheme gives twice: as code and label, or as URI.
    fn is_stated(
        &self,
        fields: &Fields,
        mapping: &Mapping,
        field: &Field,
        text: &str,
        is_term: bool,
    ) -> bool {
        let may_repeat = is_term && self.scheme != Scheme::Dspace;
        field.values(fields.get(&field.name)).any(|value| {
            let term = self.vocabularies.term(value.spec.vocabulary.as_deref(), value.text);
            (may_repeat && value.text == text)
                || (mapping.uri_to.is_some() && term.is_some_and(|term| term.uri == text))
        })
    }
}

fn spec_for<'a>(mapping: &Mapping, field: &'a Field) -> Option<&'a Spec> {
    field.spec(mapping.selector.qualifier(), mapping.part.as_deref())
}

fn has_room(fields: &Fields, mapping: &Mapping, field: &Field) -> bool {
    let qualifier = mapping.selector.qualifier();
    let is_single = qualifier.is_some() && !field.slot(qualifier).repeatable;
    let is_taken = mapping.selector.entries(fields).next().is_some();
    !(is_taken && (is_single || !field.repeatable))
}

/// Takes a known qualifier off the front (`oclc: 123`) or the end (`Weeks, Edward, editor`).
pub fn split_qualifier<'a>(
    vocabularies: &'a Vocabularies,
    field: &Field,
    text: &'a str,
    prefix: bool,
    suffix: bool,
) -> (Option<&'a str>, &'a str) {
    let split = match (prefix, suffix) {
        (true, _) => text.split_once(": "),
        (_, true) => text.rsplit_once(", ").map(|(name, role)| (role, name)),
        _ => None,
    };
    let known = split.and_then(|(name, rest)| {
        let term = vocabularies.get(field.qualifiers.as_deref()?)?.resolve(name)?;
        // "Garfunkel, Art" has no role: a role is its whole label, in lower case.
        (prefix || term.label.to_lowercase() == name).then_some((Some(term.code.as_str()), rest))
    });
    known.unwrap_or((None, text))
}

/// How well a Dublin Core target matches a source term, such as `date.issued`.
pub fn dc_closeness(target: &str, source: &str) -> Option<u8> {
    let element = |term: &str| term.split('.').next().map(str::to_ascii_lowercase);
    if target.eq_ignore_ascii_case(source) {
        Some(2)
    } else if element(target) == element(source) {
        // Simple Dublin Core has no refinements, so every refinement of its element is as close.
        Some(if source.contains('.') { (!target.contains('.')).into() } else { 2 })
    } else {
        None
    }
}

/// Moves a record to another profile through both profiles' Dublin Core mappings.
///
/// A value with no place in `to` stays in a field named for where it came from, and is flagged.
pub fn convert(
    fields: &Fields,
    from: &Profile,
    to: &Profile,
    vocabularies: &Vocabularies,
) -> Fields {
    if from.name == to.name {
        return fields.clone();
    }
    let out = Crosswalk { profile: from, vocabularies, scheme: Scheme::Dc };
    let into = Crosswalk { profile: to, ..out };
    let mut converted = Fields::default();
    for (name, entries) in fields.iter() {
        let Some(field) = from.field(name) else {
            entries.iter().for_each(|entry| converted.push(name, entry.clone()));
            continue;
        };
        for entry in entries {
            match counterpart(field, entry, to) {
                Some(other) => converted.push(other, entry.clone()),
                None => convert_entry(&out, &into, field, entry, &mut converted),
            }
        }
    }
    to.arrange(&mut converted);
    converted
}

/// The field of `to` that takes the entry as it is: the same field, or its collections.
fn counterpart<'a>(field: &Field, entry: &Entry, to: &'a Profile) -> Option<&'a str> {
    let (qualifier, slot) = (entry.qualifier(), field.slot(entry.qualifier()));
    let by_meaning =
        [Meaning::Collection, Meaning::Institution].into_iter().find(|&one| slot.spec.means(one));
    let other = match by_meaning.and_then(|meaning| to.place_for(meaning)) {
        Some(selector) => to.field(&selector.field)?,
        None => to.field(&field.name)?,
    };
    let is_alike = other.qualifiers == field.qualifiers
        && other.slot(qualifier).spec.vocabulary == slot.spec.vocabulary
        && other.slot(qualifier).public == slot.public
        && other.parts.iter().map(|part| &part.name).eq(field.parts.iter().map(|part| &part.name));
    (is_alike || field.name == meta::FIELD).then_some(&other.name)
}

fn convert_entry(
    out: &Crosswalk,
    into: &Crosswalk,
    field: &Field,
    entry: &Entry,
    converted: &mut Fields,
) {
    let mut rest = entry.clone();
    // What is private here must not land in a field that is public there.
    let may_move = field.slot(entry.qualifier()).public;
    for value in field.values(std::slice::from_ref(entry)).filter(|_| may_move) {
        let Some(mapping) = out.way_out(&value) else { continue };
        let role =
            entry.qualifier().map(|code| out.vocabularies.label(field.qualifiers.as_deref(), code));
        let arrival = Arrival {
            text: value.label(out.vocabularies),
            lang: entry.lang.as_deref(),
            qualifiers: entry.qualifier().into_iter().chain(role).collect(),
            ..Arrival::default()
        };
        if into.place(converted, &arrival, |target| dc_closeness(target, &mapping.targets[0])) {
            rest.content.set(value.part, "");
        }
    }
    rest.tidy();
    if !rest.content.is_empty() {
        // Under its own name it could pass for an entry of a field that means something else.
        let is_taken = into.profile.field(&field.name).is_some();
        let name = if is_taken {
            format!("{}:{}", out.profile.name, field.name)
        } else {
            field.name.clone()
        };
        converted.push(&name, rest);
    }
}
