//! Mappings as a profile's TOML writes them, and those that are derived from its Dublin Core.

use std::collections::BTreeMap;

use regex::Regex;
use serde::Deserialize;

use super::mapping::{Direction, Mapping, Proviso, Scheme};
use crate::schema::{Condition, Selector};

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a target in quotes, a list of them, or a table with `to`"
)]
pub(super) enum DeclaredMapping {
    Targets(DeclaredTargets),
    Table(Box<MappingTable>),
    Tables(Vec<MappingTable>),
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
pub(super) enum DeclaredTargets {
    One(String),
    Several(Vec<String>),
}

impl DeclaredTargets {
    fn into_vec(self) -> Vec<String> {
        match self {
            Self::One(target) => vec![target],
            Self::Several(targets) => targets,
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct MappingTable {
    to: Option<DeclaredTargets>,
    copy_to: Option<String>,
    uri_to: Option<String>,
    only: Option<Direction>,
    codes: bool,
    prefix: bool,
    suffix: bool,
    matching: Option<String>,
    when: Option<Condition>,
    set_text: Option<String>,
}

impl DeclaredMapping {
    /// `key` is `field`, `field.qualifier` or `field/part`. The error is a sentence for people.
    pub(super) fn build(
        self,
        key: &str,
        scheme: Scheme,
    ) -> Result<Vec<(Mapping, Proviso)>, String> {
        let tables = match self {
            Self::Targets(to) => vec![MappingTable {
                to: Some(to),
                ..MappingTable::default()
            }],
            Self::Table(table) => vec![*table],
            Self::Tables(tables) => tables,
        };
        tables
            .into_iter()
            .map(|table| table.build(key, scheme))
            .collect()
    }
}

impl MappingTable {
    fn build(self, key: &str, scheme: Scheme) -> Result<(Mapping, Proviso), String> {
        let proviso = Proviso {
            when: self.when,
            set_text: self.set_text,
        };
        // Conversions and the other schemes follow from Dublin Core value by value.
        if scheme == Scheme::Dc && !proviso.is_empty() {
            return Err("A mapping to Dublin Core takes no `when` or `set_text`.".to_owned());
        }
        let targets = self.to.map(DeclaredTargets::into_vec).unwrap_or_default();
        if targets.is_empty() {
            return Err(format!("The mapping of “{key}” needs a target in `to`."));
        }
        for target in targets.iter().chain(&self.copy_to).chain(&self.uri_to) {
            if !scheme.admits(target) {
                return Err(format!(
                    "“{target}” is not a target like {}.",
                    scheme.example()
                ));
            }
        }
        let matching = self.matching.as_deref().map(Regex::new).transpose();
        let matching = matching.map_err(|error| format!("`matching` is not a pattern: {error}"))?;
        let (selector, part) = match key.split_once('/') {
            Some((selector, part)) => (selector, Some(part.to_owned())),
            None => (key, None),
        };
        let mapping = Mapping {
            selector: Selector::parse(selector),
            part,
            targets,
            copy_to: self.copy_to,
            uri_to: self.uri_to,
            only: self.only,
            codes: self.codes,
            prefix: self.prefix,
            suffix: self.suffix,
            matching,
        };
        Ok((mapping, proviso))
    }
}

/// For each scheme, where each Dublin Core term goes in it.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct DcEquivalents(BTreeMap<Scheme, BTreeMap<String, DeclaredTargets>>);

impl DcEquivalents {
    /// A profile's mappings to `scheme`, given those to Dublin Core.
    pub(super) fn translate(&self, dc_mappings: &[Mapping], scheme: Scheme) -> Vec<Mapping> {
        let mut mappings = Vec::new();
        for mapping in dc_mappings {
            let terms = mapping.targets.iter();
            let targets: Vec<String> = terms.flat_map(|term| self.targets(term, scheme)).collect();
            if targets.is_empty() {
                continue;
            }
            mappings.push(Mapping {
                targets,
                copy_to: None,
                uri_to: None,
                suffix: mapping.suffix && scheme == Scheme::Dspace,
                ..mapping.clone()
            });
        }
        mappings
    }

    /// A refinement that has no targets of its own takes those of its element.
    fn targets(&self, term: &str, scheme: Scheme) -> Vec<String> {
        let Some(table) = self.0.get(&scheme) else {
            return Vec::new();
        };
        // DSpace's fields are Dublin Core's. Its table has only those that its registries lack.
        if scheme == Scheme::Dspace {
            let stock = table.get(term).cloned();
            let mut targets = stock.map(DeclaredTargets::into_vec).unwrap_or_default();
            targets.push(format!("dc.{}", term.to_lowercase()));
            return targets;
        }
        let element = term.split('.').next().unwrap_or(term);
        match table.get(term).or_else(|| table.get(element)) {
            Some(targets) => targets.clone().into_vec(),
            None => Vec::new(),
        }
    }
}
