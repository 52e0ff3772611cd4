//! Records that may describe the same item.

use catchword_rules::text::plain_words;
use catchword_rules::{Fields, Meaning, Profile};
use uuid::Uuid;

use crate::search::{Hit, Paging, Query};
use crate::{Actor, Catalog, Result, Store, index};

#[derive(Clone, Debug)]
pub struct Duplicate {
    pub hit: Hit,
    /// What the two have in common, such as "the same title and date".
    pub reason: String,
}

impl Store {
    /// Other records, among those that the account sees, with an identifier of this one's, or with
    /// its title and date.
    pub async fn duplicates(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        profile: &Profile,
        id: Uuid,
        fields: &Fields,
    ) -> Result<Vec<Duplicate>> {
        let mut searches = Vec::new();
        for value in profile
            .meaning(Meaning::UniqueIdentifier, fields)
            .take(5)
            .filter(|value| !value.text.contains("{{{"))
        {
            let phrase = format!("{}:\"{}\"", value.field.name, plain_words(value.text));
            let query = Query::default()
                .and("q", phrase)
                .and("field", &value.field.name)
                .and("qualifier", value.entry.qualifier().unwrap_or_default());
            searches.push((
                query.and("value", value.text),
                format!("the same identifier, {}", value.text),
            ));
        }
        if let (Some(title), Some(date)) =
            (profile.title(fields), profile.first(Meaning::MainDate, fields))
        {
            let namesakes = sqlx::query_scalar!(
                "SELECT id FROM records WHERE title_key = $1 AND date = $2 AND id <> $3 LIMIT 20",
                index::title_key(title),
                date,
                id
            );
            let namesakes = self.records(actor, &namesakes.fetch_all(&self.pool).await?).await?;
            let query = namesakes
                .iter()
                .filter(|other| {
                    plain_words(other.title())
                        == plain_words(&catchword_rules::text::excerpt(title, 200))
                })
                .fold(Query::default(), |query, other| query.and("id", other.id));
            searches.extend(
                (!query.is_everything()).then(|| (query, "the same title and date".to_owned())),
            );
        }
        let mut duplicates: Vec<Duplicate> = Vec::new();
        for (query, reason) in searches {
            // Checking a few hits against the account's limits is far quicker than filtering by
            // them.
            for hit in self.find(&Actor::system(), catalog, &query, Paging::first(20)).await? {
                if hit.id != id
                    && hit.is_seen_by(actor)
                    && duplicates.iter().all(|known| known.hit.id != hit.id)
                {
                    duplicates.push(Duplicate { hit, reason: reason.clone() });
                }
            }
        }
        duplicates.truncate(5);
        Ok(duplicates)
    }
}
