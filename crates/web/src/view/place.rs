//! Choosing a place in records: a field, and perhaps one of its qualifiers or parts.

use catchword_rules::Field;
use catchword_rules::operation::Place;
use catchword_store::search::Query;
use catchword_store::{Catalog, facet};
use serde::Deserialize;

use crate::http::Choice;

/// What the controls of `job/place.html` send.
#[derive(Clone, Default, Deserialize)]
pub struct PlaceForm {
    pub field: String,
    /// Empty for any, and [`Query::NO_QUALIFIER`] for entries without one.
    pub qualifier: String,
    pub part: String,
}

impl PlaceForm {
    pub fn place(&self) -> Place {
        let qualifier = match self.qualifier.as_str() {
            "" => None,
            Query::NO_QUALIFIER => Some(String::new()),
            code => Some(code.to_owned()),
        };
        let part = Some(self.part.clone()).filter(|part| !part.is_empty());
        Place {
            field: self.field.clone(),
            qualifier,
            part,
        }
    }
}

/// What those controls offer.
pub struct PlaceChoices {
    pub fields: Vec<Choice>,
    pub qualifiers: Vec<Choice>,
    pub parts: Vec<Choice>,
    /// Whether entries without a qualifier are chosen.
    pub is_unqualified: bool,
}

impl PlaceChoices {
    /// Offers the fields of the profiles that were counted, and the `unknown` ones that records
    /// have although their profiles do not.
    pub fn new(
        catalog: &Catalog,
        chosen: &PlaceForm,
        counts: &facet::Counts,
        unknown: &[String],
    ) -> Self {
        let mut fields = field_choices(catalog, &chosen.field, |field| !field.is_automatic());
        fields.retain(|choice| choice.is_chosen || is_in_use(catalog, counts, &choice.value));
        for name in unknown {
            if fields.iter().all(|choice| choice.value != *name) {
                let label = format!("{name} (unknown field)");
                fields.push(Choice::new(name, label, *name == chosen.field));
            }
        }
        let parts = catalog
            .field(&chosen.field)
            .into_iter()
            .flat_map(|field| &field.parts);
        Self {
            fields,
            qualifiers: qualifier_choices(catalog, &chosen.field, &chosen.qualifier),
            parts: Choice::among(parts.map(|part| (&part.name, &part.label)), &chosen.part),
            is_unqualified: chosen.qualifier == Query::NO_QUALIFIER,
        }
    }
}

/// Whether a profile of the counted records has the field. With no records, any may.
fn is_in_use(catalog: &Catalog, counts: &facet::Counts, field: &str) -> bool {
    let Some(counted) = counts.get(facet::PROFILE) else {
        return true;
    };
    let mut profiles = counted
        .iter()
        .filter_map(|(name, _)| catalog.profile(name).ok());
    profiles.any(|profile| profile.field(field).is_some())
}

fn qualifier_choices(catalog: &Catalog, name: &str, chosen: &str) -> Vec<Choice> {
    let vocabulary = catalog
        .profiles()
        .find_map(|profile| profile.field(name)?.qualifiers.as_deref());
    let terms = vocabulary
        .and_then(|name| catalog.vocabularies.get(name))
        .into_iter()
        .flat_map(|all| all.terms());
    let mut choices = Choice::among(terms.map(|term| (&term.code, &term.label)), chosen);
    if !chosen.is_empty()
        && chosen != Query::NO_QUALIFIER
        && choices.iter().all(|choice| !choice.is_chosen)
    {
        choices.push(Choice::new(chosen, chosen, true));
    }
    choices
}

/// Each field name of the profiles in use once, with its label.
pub fn field_choices(
    catalog: &Catalog,
    chosen: &str,
    admits: impl Fn(&Field) -> bool,
) -> Vec<Choice> {
    let mut fields = indexmap::IndexMap::new();
    for (rank, profile) in catalog.profiles().enumerate() {
        let is_in_use = catalog.uses_profile(&profile.name);
        let offered = profile
            .fields
            .iter()
            .filter(|field| is_in_use || field.name == chosen);
        for field in offered.filter(|field| admits(field)) {
            let origin = if rank == 0 {
                String::new()
            } else {
                format!(" ({})", profile.label)
            };
            fields
                .entry(&field.name)
                .or_insert_with(|| format!("{}{origin}", field.label));
        }
    }
    Choice::among(fields, chosen)
}
