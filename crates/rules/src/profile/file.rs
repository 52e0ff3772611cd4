//! Reading a profile's TOML, and checking that what it names exists.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::declared_check::{DeclaredCheck, read_checks};
use super::declared_field::Declared;
use super::declared_mapping::{DcEquivalents, DeclaredMapping};
use super::mapping::Scheme;
use super::mistake::{Mistake, Mistakes};
use super::{Profile, SHIPPED_SOURCES};
use crate::schema::{Field, Kind, Level, Selector};
use crate::{Severity, Vocabularies, rule_book};

/// The fields that every profile ends with, and the crosswalks of one that maps only Dublin Core.
const COMMON: &str = include_str!("../../../../profiles/common.toml");

/// A TOML table in the order written, whose keys know where they stand.
type SpannedTable<T> = IndexMap<Spanned<String>, T>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProfileFile {
    name: Spanned<String>,
    label: String,
    #[serde(default)]
    description: String,
    fields: Vec<Spanned<Declared>>,
    #[serde(default)]
    rules: SpannedTable<Severity>,
    #[serde(default)]
    checks: Vec<Spanned<DeclaredCheck>>,
    #[serde(default)]
    completeness: SpannedTable<u16>,
    #[serde(default)]
    levels: Vec<Spanned<Level>>,
    #[serde(default)]
    mappings: BTreeMap<Scheme, SpannedTable<DeclaredMapping>>,
}

#[derive(Deserialize)]
struct CommonFile {
    fields: Vec<Declared>,
    from_dc: DcEquivalents,
}

impl Profile {
    /// Reads a profile that may use the `known` vocabularies, or lists every mistake in it.
    pub fn parse(source: &str, known: &Vocabularies) -> Result<Self, Vec<Mistake>> {
        let source = source.trim_start_matches('\u{FEFF}');
        let file = parse_toml(source)?;
        let common: CommonFile = toml::from_str(COMMON).expect("the common fields are valid");
        let offsets: Vec<usize> = file.fields.iter().map(|field| field.span().start).collect();
        let fields = with_common_fields(file.fields, common.fields);
        let mut profile = Self {
            name: file.name.get_ref().clone(),
            label: file.label,
            description: file.description,
            positions: positions_of(&fields),
            fields,
            rules: Vec::new(),
            completeness: Vec::new(),
            levels: Vec::new(),
            source: source.to_owned(),
            checks: Vec::new(),
            mappings: BTreeMap::new(),
            provisos: Vec::new(),
        };

        let mut mistakes = Mistakes::new(source);
        check_profile_name(&file.name, &mut mistakes);
        for (field, offset) in profile.fields.iter().zip(offsets) {
            profile.check_field_names(field, offset, &mut mistakes);
            check_vocabularies(field, offset, known, &mut mistakes);
            profile.check_references(field, offset, &mut mistakes);
        }
        let is_shipped = SHIPPED_SOURCES.contains(&source);
        profile.checks = read_checks(&file.checks, profile.schema(), is_shipped, &mut mistakes);
        profile.read_rules(&file.rules, &mut mistakes);
        profile.read_weights(file.completeness, &mut mistakes);
        profile.read_levels(file.levels, &mut mistakes);
        for (scheme, table) in file.mappings {
            profile.read_mappings(scheme, table, &mut mistakes);
        }
        profile.complete_mappings(&common.from_dc);

        let mistakes = mistakes.into_sorted();
        if mistakes.is_empty() {
            Ok(profile)
        } else {
            Err(mistakes)
        }
    }

    fn require_field(&self, name: &str, offset: usize, mistakes: &mut Mistakes) {
        if self.field(name).is_none() {
            mistakes.add_near(
                offset,
                name,
                format!("The profile has no field named “{name}”."),
            );
        }
    }

    fn check_field_names(&self, field: &Field, offset: usize, mistakes: &mut Mistakes) {
        let name = &field.name;
        check_name(name, offset, mistakes);
        for part in &field.parts {
            check_name(&part.name, offset, mistakes);
        }
        let is_repeated = self
            .field(name)
            .is_some_and(|last| !std::ptr::eq(last, field));
        if is_repeated || field.is_automatic() {
            mistakes.add_near(
                offset,
                name,
                format!("There is already a field named “{name}”."),
            );
        }
    }

    /// Checks that the qualifiers, parts and other fields that a field refers to exist.
    fn check_references(&self, field: &Field, offset: usize, mistakes: &mut Mistakes) {
        let name = &field.name;
        if field.qualifiers.is_none() && !field.by_qualifier.is_empty() {
            let message = format!("“{name}” needs `qualifiers` to use `by_qualifier`.");
            mistakes.add_near(offset, "by_qualifier", message);
        }
        for part in &field.needs_one_of {
            if field.part(part).is_none() {
                mistakes.add_near(
                    offset,
                    part,
                    format!("“{name}” has no part named “{part}”."),
                );
            }
        }
        for condition in field.required_when.iter().chain(&field.required_unless) {
            self.require_field(&condition.field, offset, mistakes);
        }
        if let Some(source) = &field.derived_from {
            self.require_field(source, offset, mistakes);
        }
    }

    fn read_rules(&mut self, declared: &SpannedTable<Severity>, mistakes: &mut Mistakes) {
        for key in declared.keys() {
            let name = key.get_ref();
            if rule_book::named(name).is_none() {
                mistakes.add(
                    key.span().start,
                    format!("There is no rule named “{name}”."),
                );
            }
        }
        for &rule in rule_book::ALL {
            let severity = match declared.iter().find(|(key, _)| key.get_ref() == rule.name) {
                Some((_, &severity)) => Some(severity),
                None if self.checks.iter().any(|check| check.rule == rule.name) => {
                    Some(Severity::Warning)
                }
                None => rule.by_default,
            };
            if let Some(severity) = severity {
                self.rules.push((rule, severity));
            }
        }
    }

    /// Without weights, each required field counts the same.
    fn read_weights(&mut self, declared: SpannedTable<u16>, mistakes: &mut Mistakes) {
        if declared.is_empty() {
            for field in &self.fields {
                if field.is_required() && field.required_unless.is_none() {
                    self.completeness.push((Selector::parse(&field.name), 1));
                }
            }
        }
        for (key, weight) in declared {
            let selector = Selector::parse(key.get_ref());
            self.require_field(&selector.field, key.span().start, mistakes);
            self.completeness.push((selector, weight.into()));
        }
    }

    fn read_levels(&mut self, declared: Vec<Spanned<Level>>, mistakes: &mut Mistakes) {
        for level in declared {
            for selector in level.get_ref().needs.iter().flat_map(|need| &need.any) {
                self.require_field(&selector.field, level.span().start, mistakes);
            }
            self.levels.push(level.into_inner());
        }
    }

    fn read_mappings(
        &mut self,
        scheme: Scheme,
        table: SpannedTable<DeclaredMapping>,
        mistakes: &mut Mistakes,
    ) {
        for (key, declared) in table {
            let offset = key.span().start;
            match declared.build(key.get_ref(), scheme) {
                Ok(mappings) => {
                    for (mapping, proviso) in mappings {
                        self.require_field(&mapping.selector.field, offset, mistakes);
                        if let Some(condition) = &proviso.when {
                            self.require_field(&condition.field, offset, mistakes);
                        }
                        self.add_mapping(scheme, mapping, proviso);
                    }
                }
                Err(message) => mistakes.add(offset, message),
            }
        }
    }

    /// Derives each scheme that the profile does not map from its Dublin Core mapping.
    fn complete_mappings(&mut self, equivalents: &DcEquivalents) {
        let dc = self.mappings(Scheme::Dc).to_vec();
        for scheme in [Scheme::Dspace, Scheme::Mods, Scheme::Marc] {
            self.mappings
                .entry(scheme)
                .or_insert_with(|| equivalents.translate(&dc, scheme));
        }
    }
}

fn parse_toml(source: &str) -> Result<ProfileFile, Vec<Mistake>> {
    toml::from_str(source).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let mut mistakes = Mistakes::new(source);
        mistakes.add(offset, error.message());
        mistakes.into_sorted()
    })
}

/// The profile's own fields, and after them the common ones that it does not declare itself.
fn with_common_fields(own: Vec<Spanned<Declared>>, common: Vec<Declared>) -> Vec<Field> {
    let mut fields = Vec::new();
    for declared in own {
        fields.push(declared.into_inner().into_field());
    }
    for declared in common {
        let field = declared.into_field();
        if fields.iter().all(|own| own.name != field.name) {
            fields.push(field);
        }
    }
    fields
}

fn positions_of(fields: &[Field]) -> foldhash::HashMap<String, usize> {
    fields
        .iter()
        .enumerate()
        .map(|(position, field)| (field.name.clone(), position))
        .collect()
}

fn check_profile_name(name: &Spanned<String>, mistakes: &mut Mistakes) {
    if !pattern!("^[a-z][a-z0-9_-]{0,39}$").is_match(name.get_ref()) {
        mistakes.add(
            name.span().start,
            "A profile's name is lower-case letters, digits, - and _.",
        );
    }
}

/// Checks the name of a field or of a part.
fn check_name(name: &str, offset: usize, mistakes: &mut Mistakes) {
    if !pattern!("^[A-Za-z][A-Za-z0-9_]{0,39}$").is_match(name) {
        let message =
            format!("“{name}” cannot be a name. Start with a letter; use letters, digits and _.");
        mistakes.add_near(offset, name, message);
    }
}

/// Checks where a field's terms, qualifiers and suggestions come from.
fn check_vocabularies(field: &Field, offset: usize, known: &Vocabularies, mistakes: &mut Mistakes) {
    let of_values = field.specs().filter_map(|spec| spec.vocabulary.as_ref());
    for name in of_values.chain(&field.qualifiers) {
        if known.get(name).is_none() {
            let message = format!("There is no vocabulary named “{name}”. Create it first.");
            mistakes.add_near(offset, &format!("\"{name}\""), message);
        }
    }
    let mut holding_terms = field
        .specs()
        .filter(|spec| matches!(spec.kind, Kind::Term | Kind::Choice));
    if holding_terms.any(|spec| spec.vocabulary.is_none()) {
        let message = format!("“{}” holds terms, so it needs a `vocabulary`.", field.name);
        mistakes.add_near(offset, "kind", message);
    }
    for pool in field.specs().filter_map(|spec| spec.suggest.as_ref()) {
        if !pattern!("^[a-z-]{1,40}$").is_match(pool) {
            let message = format!(
                "“{pool}” cannot name a pool of suggestions. Use lower-case letters and -."
            );
            mistakes.add_near(offset, pool, message);
        }
    }
}
