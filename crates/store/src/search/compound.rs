//! Compound objects: which items an object has, and which object an item is in.

use catchword_rules::{Meaning, Profile};
use uuid::Uuid;

use super::{Paging, Query};
use crate::{Actor, Catalog, Record, Result, Store};

const MOST_ITEMS: usize = 2_000;

/// A record's place among compound objects.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Compound {
    /// The object that it is an item of.
    pub whole: Option<Record>,
    /// Its own items, in order.
    pub items: Vec<Record>,
}

impl Store {
    /// With the records that the account sees, or without one, with those that are published.
    pub async fn compound(
        &self,
        actor: Option<&Actor>,
        catalog: &Catalog,
        record: &Record,
    ) -> Result<Compound> {
        let profile = catalog.profile(&record.profile)?;
        let is_shown = |other: &Record| match actor {
            Some(actor) => other.is_seen_by(actor),
            None => other.is_public(),
        };
        let mut compound = Compound::default();
        if let Some(key) = profile.first(Meaning::PartOf, &record.fields) {
            let objects = self
                .with_key(catalog, profile, Meaning::CompoundKey, key)
                .await?;
            compound.whole = object_of(record, &objects).cloned().filter(is_shown);
        }
        if let Some(key) = profile.first(Meaning::CompoundKey, &record.fields) {
            let objects = self
                .with_key(catalog, profile, Meaning::CompoundKey, key)
                .await?;
            compound.items = self
                .with_key(catalog, profile, Meaning::PartOf, key)
                .await?;
            compound.items.retain(|item| {
                is_shown(item) && object_of(item, &objects).is_some_and(|own| own.id == record.id)
            });
            compound.items.sort_by_key(|item| {
                let position = profile.first(Meaning::Position, &item.fields);
                (position.and_then(|text| text.parse::<u32>().ok()), item.id)
            });
        }
        Ok(compound)
    }

    /// The records that have this key as their own, or as their object's, whoever may see them.
    async fn with_key(
        &self,
        catalog: &Catalog,
        profile: &Profile,
        meaning: Meaning,
        key: &str,
    ) -> Result<Vec<Record>> {
        let Some(place) = profile.place_for(meaning) else {
            return Ok(Vec::new());
        };
        let query = Query::default()
            .and("field", &place.field)
            .and("qualifier", place.qualifier().unwrap_or_default())
            .and("value", key);
        let system = Actor::system();
        let hits = self
            .find(&system, catalog, &query, Paging::first(MOST_ITEMS))
            .await?;
        let ids: Vec<Uuid> = hits.iter().map(|hit| hit.id).collect();
        self.records(&system, &ids).await
    }
}

/// Two sheets may each have an object `1`. An item's is the one that came in with it.
fn object_of<'a>(item: &Record, objects: &'a [Record]) -> Option<&'a Record> {
    objects
        .iter()
        .min_by_key(|object| (object.created_at - item.created_at).abs())
}
