//! The sets that have published records.

use super::request::SETS;
use crate::http::{Result, Visit};

pub struct OaiSet {
    pub spec: String,
    pub name: String,
    pub description: String,
    /// `None` for a set of sets, since a record may be in several of those.
    pub records: Option<i64>,
}

/// Each kind's own set comes before those within it.
pub async fn published(visit: &Visit) -> Result<Vec<OaiSet>> {
    let counts = visit.store.published_facets().await?;
    let vocabularies = &visit.catalog.vocabularies;
    let mut sets = Vec::new();
    for kind in SETS {
        let Some(counted) = counts.get(kind.facet).filter(|all| !all.is_empty()) else {
            continue;
        };
        sets.push(OaiSet {
            spec: kind.spec(""),
            name: kind.name.to_owned(),
            description: String::new(),
            records: None,
        });
        for (code, records) in counted {
            let term = vocabularies.term(Some(kind.vocabulary), code);
            sets.push(OaiSet {
                spec: kind.spec(code),
                name: term.map_or(code, |term| &term.label).clone(),
                description: term.map(|term| term.definition.clone()).unwrap_or_default(),
                records: Some(*records),
            });
        }
    }
    Ok(sets)
}
