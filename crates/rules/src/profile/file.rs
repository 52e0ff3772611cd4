//! Reading a profile's TOML, and saying on which line it goes wrong.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::mapping::{DeclaredMapping, Targets};
use super::{Condition, Field, Kind, Level, Mapping, Meaning, Obligation, Part, Profile};
use super::{Scheme, Selector, Slot, Spec};
use crate::{Severity, Vocabularies, rule};

/// The fields that every profile ends with, and the crosswalks of one that maps only Dublin Core.
const COMMON: &str = include_str!("../../../../profiles/common.toml");

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct Mistake {
    pub line: usize,
    pub message: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    name: Spanned<String>,
    label: String,
    #[serde(default)]
    description: String,
    fields: Vec<Spanned<Declared>>,
    #[serde(default)]
    rules: IndexMap<Spanned<String>, Severity>,
    #[serde(default)]
    completeness: IndexMap<Spanned<String>, u16>,
    #[serde(default)]
    levels: Vec<Spanned<Level>>,
    #[serde(default)]
    mappings: BTreeMap<Scheme, IndexMap<Spanned<String>, DeclaredMapping>>,
}

#[derive(Deserialize)]
struct Common {
    fields: Vec<Spanned<Declared>>,
    from_dc: BTreeMap<Scheme, BTreeMap<String, Targets>>,
}

/// A field, one of its qualifiers or one of its parts, as written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Declared {
    name: String,
    label: Option<String>,
    help: String,
    aliases: Vec<String>,
    obligation: Option<Obligation>,
    required: Option<usize>,
    required_when: Option<Condition>,
    required_unless: Option<Condition>,
    repeatable: Option<bool>,
    once_per_qualifier: bool,
    searchable: Option<bool>,
    public: Option<bool>,
    section: Option<String>,
    qualifiers: Option<String>,
    qualifier_label: Option<String>,
    qualifier_optional: bool,
    default_qualifier: Option<String>,
    default: Option<String>,
    derived_from: Option<String>,
    kind: Option<Kind>,
    vocabulary: Option<String>,
    any_case: bool,
    suggest: Option<String>,
    example: Option<String>,
    means: Vec<Meaning>,
    needs_one_of: Vec<String>,
    parts: Vec<Declared>,
    by_qualifier: IndexMap<String, Declared>,
}

impl Declared {
    fn spec(&self, inherited: &Spec) -> Spec {
        let kind_by_default = if self.vocabulary.is_some() { Kind::Term } else { inherited.kind };
        Spec {
            kind: self.kind.unwrap_or(kind_by_default),
            vocabulary: self.vocabulary.clone().or_else(|| inherited.vocabulary.clone()),
            suggest: self.suggest.clone().or_else(|| inherited.suggest.clone()),
            example: self.example.clone().or_else(|| inherited.example.clone()),
            any_case: self.any_case || inherited.any_case,
            meanings: inherited.meanings.with(&self.means),
        }
    }

    fn label(&self) -> String {
        self.label.clone().unwrap_or_else(|| crate::text::capitalized(&self.name))
    }

    fn into_field(self) -> Field {
        let slot = Slot {
            spec: self.spec(&Spec::default()),
            required: self
                .required
                .unwrap_or((self.obligation == Some(Obligation::Mandatory)).into()),
            repeatable: !self.once_per_qualifier,
            public: self.public.unwrap_or(true),
        };
        let qualified = |declared: &Self| Slot {
            spec: declared.spec(&slot.spec),
            required: declared.required.unwrap_or(0),
            repeatable: declared.repeatable.unwrap_or(slot.repeatable),
            public: declared.public.unwrap_or(slot.public),
        };
        let by_qualifier =
            self.by_qualifier.iter().map(|(code, one)| (code.clone(), qualified(one)));
        let part = |declared: &Self| Part {
            name: declared.name.clone(),
            label: declared.label(),
            required: declared.required.is_some_and(|count| count > 0),
            spec: declared.spec(&Spec::default()),
        };
        let is_required =
            slot.required > 0 || self.by_qualifier.values().any(|one| one.required > Some(0));
        Field {
            label: self.label(),
            obligation: if is_required {
                Obligation::Mandatory
            } else {
                self.obligation.unwrap_or_default()
            },
            repeatable: self.repeatable.unwrap_or(true),
            searchable: self.searchable.unwrap_or(true),
            qualifier_label: self.qualifier_label.unwrap_or_else(|| "Type".to_owned()),
            parts: self.parts.iter().map(part).collect(),
            by_qualifier: by_qualifier.collect(),
            slot,
            name: self.name,
            help: self.help,
            aliases: self.aliases,
            required_when: self.required_when,
            required_unless: self.required_unless,
            section: self.section,
            qualifiers: self.qualifiers,
            qualifier_optional: self.qualifier_optional,
            default_qualifier: self.default_qualifier,
            default: self.default,
            derived_from: self.derived_from,
            needs_one_of: self.needs_one_of,
        }
    }
}

struct Mistakes<'a> {
    source: &'a str,
    found: Vec<Mistake>,
}

impl Mistakes<'_> {
    /// Notes a mistake on the first line from `offset` that has `culprit`.
    fn add(&mut self, offset: usize, culprit: &str, message: String) {
        let ahead = self.source.get(offset..).and_then(|rest| rest.find(culprit)).unwrap_or(0);
        let before = self.source.bytes().take(offset + ahead);
        self.found
            .push(Mistake { line: before.filter(|&byte| byte == b'\n').count() + 1, message });
    }

    fn need_field(&mut self, profile: &Profile, offset: usize, name: &str) {
        if profile.field(name).is_none() {
            self.add(offset, name, format!("The profile has no field named “{name}”."));
        }
    }

    fn check_field(
        &mut self,
        profile: &Profile,
        offset: usize,
        field: &Field,
        known: &Vocabularies,
    ) {
        let name = &field.name;
        for name in std::iter::once(name).chain(field.parts.iter().map(|part| &part.name)) {
            if !pattern!("^[A-Za-z][A-Za-z0-9_]{0,39}$").is_match(name) {
                let message = format!(
                    "“{name}” cannot be a name. Start with a letter; use letters, digits and _."
                );
                self.add(offset, name, message);
            }
        }
        if profile.field(name).is_some_and(|last| !std::ptr::eq(last, field))
            || field.is_automatic()
        {
            self.add(offset, name, format!("There is already a field named “{name}”."));
        }
        let vocabularies = field.specs().filter_map(|spec| spec.vocabulary.as_ref());
        for missing in
            vocabularies.chain(&field.qualifiers).filter(|name| known.get(name).is_none())
        {
            let message = format!("There is no vocabulary named “{missing}”. Create it first.");
            self.add(offset, &format!("\"{missing}\""), message);
        }
        if field
            .specs()
            .any(|spec| matches!(spec.kind, Kind::Term | Kind::Choice) && spec.vocabulary.is_none())
        {
            self.add(offset, "kind", format!("“{name}” holds terms, so it needs a `vocabulary`."));
        }
        for pool in field
            .specs()
            .filter_map(|spec| spec.suggest.as_ref())
            .filter(|pool| !pattern!("^[a-z-]{1,40}$").is_match(pool))
        {
            self.add(
                offset,
                pool,
                format!(
                    "“{pool}” cannot name a pool of suggestions. Use lower-case letters and -."
                ),
            );
        }
        if field.qualifiers.is_none() && !field.by_qualifier.is_empty() {
            self.add(
                offset,
                "by_qualifier",
                format!("“{name}” needs `qualifiers` to use `by_qualifier`."),
            );
        }
        for part in field.needs_one_of.iter().filter(|part| field.part(part).is_none()) {
            self.add(offset, part, format!("“{name}” has no part named “{part}”."));
        }
        let conditions = field.required_when.iter().chain(&field.required_unless);
        for other in conditions.map(|condition| &condition.field).chain(&field.derived_from) {
            self.need_field(profile, offset, other);
        }
    }
}

impl Profile {
    /// Reads a profile that may use the `known` vocabularies, or lists every mistake in it.
    pub fn parse(source: &str, known: &Vocabularies) -> Result<Self, Vec<Mistake>> {
        let source = source.trim_start_matches('\u{FEFF}');
        let mut mistakes = Mistakes { source, found: Vec::new() };
        let file: File = match toml::from_str(source) {
            Ok(file) => file,
            Err(error) => {
                mistakes.add(
                    error.span().map_or(0, |span| span.start),
                    "",
                    error.message().to_owned(),
                );
                return Err(mistakes.found);
            }
        };
        let common: Common = toml::from_str(COMMON).expect("the common fields are valid");
        let offsets: Vec<usize> = file.fields.iter().map(|field| field.span().start).collect();
        let mut fields: Vec<Field> =
            file.fields.into_iter().map(|field| field.into_inner().into_field()).collect();
        for field in common.fields.into_iter().map(|field| field.into_inner().into_field()) {
            if fields.iter().all(|own| own.name != field.name) {
                fields.push(field);
            }
        }
        let mut profile = Self {
            name: file.name.get_ref().clone(),
            label: file.label,
            description: file.description,
            positions: fields
                .iter()
                .enumerate()
                .map(|(at, field)| (field.name.clone(), at))
                .collect(),
            fields,
            rules: Vec::new(),
            completeness: Vec::new(),
            levels: Vec::new(),
            source: source.to_owned(),
            mappings: BTreeMap::new(),
        };

        if !pattern!("^[a-z][a-z0-9_-]{0,39}$").is_match(&profile.name) {
            let message = "A profile's name is lower-case letters, digits, - and _.".to_owned();
            mistakes.add(file.name.span().start, "", message);
        }
        for (field, offset) in profile.fields.iter().zip(offsets) {
            mistakes.check_field(&profile, offset, field, known);
        }
        profile.read_rules(&file.rules, &mut mistakes);
        profile.read_weights(file.completeness, &mut mistakes);
        for level in file.levels {
            for selector in level.get_ref().needs.iter().flat_map(|need| &need.any) {
                mistakes.need_field(&profile, level.span().start, &selector.field);
            }
            profile.levels.push(level.into_inner());
        }
        for (scheme, table) in file.mappings {
            profile.read_mappings(scheme, table, &mut mistakes);
        }
        profile.complete_mappings(&common.from_dc);

        mistakes.found.sort_by_key(|mistake| mistake.line);
        mistakes.found.dedup();
        if mistakes.found.is_empty() { Ok(profile) } else { Err(mistakes.found) }
    }

    fn read_rules(
        &mut self,
        declared: &IndexMap<Spanned<String>, Severity>,
        mistakes: &mut Mistakes,
    ) {
        for name in declared.keys().filter(|name| rule::named(name.get_ref()).is_none()) {
            mistakes.add(
                name.span().start,
                "",
                format!("There is no rule named “{}”.", name.get_ref()),
            );
        }
        let severity = |rule: &rule::Rule| {
            let declared = declared.iter().find(|(name, _)| name.get_ref() == rule.name);
            declared.map(|(_, &severity)| severity).or(rule::by_default(rule))
        };
        self.rules = rule::ALL.iter().filter_map(|&rule| Some((rule, severity(rule)?))).collect();
    }

    /// Without weights, each required field counts the same.
    fn read_weights(&mut self, declared: IndexMap<Spanned<String>, u16>, mistakes: &mut Mistakes) {
        for (key, weight) in declared {
            let selector = Selector::parse(key.get_ref());
            mistakes.need_field(self, key.span().start, &selector.field);
            self.completeness.push((selector, weight.into()));
        }
        if self.completeness.is_empty() {
            let required = self
                .fields
                .iter()
                .filter(|field| field.is_required() && field.required_unless.is_none());
            self.completeness = required.map(|field| (Selector::parse(&field.name), 1)).collect();
        }
    }

    fn read_mappings(
        &mut self,
        scheme: Scheme,
        table: IndexMap<Spanned<String>, DeclaredMapping>,
        mistakes: &mut Mistakes,
    ) {
        for (key, declared) in table {
            match declared.build(key.get_ref(), scheme) {
                Ok(mappings) => {
                    for mapping in &mappings {
                        mistakes.need_field(self, key.span().start, &mapping.selector.field);
                    }
                    self.mappings.entry(scheme).or_default().extend(mappings);
                }
                Err(message) => mistakes.add(key.span().start, "", message),
            }
        }
    }

    /// Derives each scheme that the profile does not map from its Dublin Core mapping.
    fn complete_mappings(&mut self, from_dc: &BTreeMap<Scheme, BTreeMap<String, Targets>>) {
        let dc = self.mappings(Scheme::Dc).to_vec();
        for scheme in [Scheme::Dspace, Scheme::Mods, Scheme::Marc] {
            let translate = |term: &String| match from_dc.get(&scheme) {
                Some(table) => {
                    let targets = table.get(term).or_else(|| table.get(term.split('.').next()?));
                    targets.cloned().map(Targets::into_vec).unwrap_or_default()
                }
                None => vec![format!("dc.{}", term.to_lowercase())],
            };
            let derived = dc.iter().map(|mapping| Mapping {
                targets: mapping.targets.iter().flat_map(translate).collect(),
                copy_to: None,
                uri_to: None,
                suffix: mapping.suffix && scheme == Scheme::Dspace,
                ..mapping.clone()
            });
            self.mappings
                .entry(scheme)
                .or_insert_with(|| derived.filter(|one| !one.targets.is_empty()).collect());
        }
    }
}
