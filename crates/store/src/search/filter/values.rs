//! The conditions on what a record's fields hold.

use catchword_rules::{Field, Profile};

use super::parameters::parsed;
use crate::model::derived::{EntryPattern, place_name};
use crate::search::Query;
use crate::search::condition::SearchCondition;
use crate::{Catalog, Result};

/// What `qualifier`, `part`, `value` and `entries` ask of a field.
pub(super) fn in_field(catalog: &Catalog, query: &Query, field: &str) -> Result<SearchCondition> {
    let qualifier = match query.get("qualifier") {
        Some(Query::NO_QUALIFIER) => Some(""),
        other => other,
    };
    let any_text = EntryPattern {
        place: place_name(catalog.profile_having(field), field, query.get("part")),
        qualifier: qualifier.map(str::to_owned),
        text: None,
    };
    if let Some(entries) = query.get("entries") {
        let count = parsed(
            "entries",
            entries.trim_end_matches('+'),
            "a number, such as 2 or 1+",
        )?;
        if entries.ends_with('+') {
            return Ok(SearchCondition::HasAtLeast(any_text, count));
        }
        return Ok(SearchCondition::HasExactly(any_text, count));
    }
    let mut patterns = Vec::new();
    for value in query.all("value") {
        patterns.push(EntryPattern {
            text: Some(value.to_owned()),
            ..any_text.clone()
        });
    }
    if patterns.is_empty() {
        patterns.push(any_text);
    }
    Ok(SearchCondition::HasAny(patterns))
}

/// Every place in any profile where a vocabulary's code can stand.
pub(super) fn term_uses(catalog: &Catalog, vocabulary: &str, code: &str) -> Vec<EntryPattern> {
    let mut uses = Vec::new();
    for profile in catalog.profiles() {
        let fields = profile.fields.iter();
        for pattern in fields.flat_map(|field| uses_in(profile, field, vocabulary, code)) {
            if !uses.contains(&pattern) {
                uses.push(pattern);
            }
        }
    }
    uses
}

fn uses_in(profile: &Profile, field: &Field, vocabulary: &str, code: &str) -> Vec<EntryPattern> {
    let as_value = EntryPattern {
        place: field.name.clone(),
        qualifier: None,
        text: Some(code.to_owned()),
    };
    let mut uses = Vec::new();
    if field.qualifiers.as_deref() == Some(vocabulary) {
        uses.push(EntryPattern {
            qualifier: Some(code.to_owned()),
            text: None,
            ..as_value.clone()
        });
    }
    if field.slot.spec.source() == Some(vocabulary) {
        uses.push(as_value.clone());
    }
    for (qualifier, slot) in &field.by_qualifier {
        if slot.spec.source() == Some(vocabulary) {
            uses.push(EntryPattern {
                qualifier: Some(qualifier.clone()),
                ..as_value.clone()
            });
        }
    }
    for part in &field.parts {
        if part.spec.source() == Some(vocabulary) {
            let place = place_name(profile, &field.name, Some(&part.name));
            uses.push(EntryPattern {
                place,
                ..as_value.clone()
            });
        }
    }
    uses
}
