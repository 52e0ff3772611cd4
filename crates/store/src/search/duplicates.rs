//! Records that may describe the same item.

use std::collections::BTreeSet;

use catchword_rules::{Fields, Profile};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::model::derived::fingerprints;
use crate::model::shown_title;
use crate::{Actor, Record, Result, Store};

/// Another record that may describe the same item. It is only ever a hint.
#[derive(Clone, Debug)]
pub struct Duplicate {
    pub id: Uuid,
    pub title: String,
    /// What the two have in common, such as "the same title and date".
    pub reason: String,
}

const BY_TITLE_AND_DATE: &str = "the same title and date";

impl Duplicate {
    /// Whether the two share an identifier, and not just a title and date.
    pub fn is_by_identifier(&self) -> bool {
        self.reason != BY_TITLE_AND_DATE
    }
}

/// How many of these new records are like one that the account can see already.
pub(crate) async fn count_alike(
    connection: &mut PgConnection,
    actor: &Actor,
    records: &[&Record],
) -> Result<i64> {
    let fingerprints = records
        .iter()
        .flat_map(|record| &record.listing.fingerprints);
    let hashes = Vec::from_iter(BTreeSet::from_iter(fingerprints.copied()));
    let admitting = actor.admitting_facets();
    // Asked only whether one exists, the planner would read the table in hope of an early find.
    let known = sqlx::query_scalar!(
        r#"SELECT hash AS "hash!" FROM unnest($1::bigint[]) AS hash
           WHERE 0 < (
               SELECT count(*) FROM records
               WHERE fingerprints @> ARRAY[hash] AND NOT removed
                 AND ($2::text[] IS NULL OR facets && $2)
           )"#,
        &hashes,
        admitting.as_deref()
    )
    .fetch_all(connection)
    .await?;
    let alike = records.iter().filter(|record| {
        record
            .listing
            .fingerprints
            .iter()
            .any(|hash| known.contains(hash))
    });
    Ok(alike.count() as i64)
}

impl Store {
    /// A few other records, among those that the account sees, with an identifier of this one's,
    /// or with its title and date.
    pub async fn duplicates(
        &self,
        actor: &Actor,
        profile: &Profile,
        id: Uuid,
        fields: &Fields,
    ) -> Result<Vec<Duplicate>> {
        let own = fingerprints(profile, fields);
        if own.is_empty() {
            return Ok(Vec::new());
        }
        let hashes: Vec<i64> = own.iter().map(|fingerprint| fingerprint.hash).collect();
        let admitting = actor.admitting_facets();
        // Materializing keeps the planner to the fingerprints' index, whatever it expects to find.
        let others = sqlx::query!(
            "WITH alike AS MATERIALIZED (
                 SELECT id, title, fingerprints, removed, facets FROM records
                 WHERE fingerprints && $1
             )
             SELECT id, title, fingerprints FROM alike
             WHERE id <> $2 AND NOT removed AND ($3::text[] IS NULL OR facets && $3)
             LIMIT 5",
            &hashes,
            id,
            admitting.as_deref()
        )
        .fetch_all(&self.pool)
        .await?;
        let duplicates = others.into_iter().map(|other| {
            let shared = own
                .iter()
                .find(|own| other.fingerprints.contains(&own.hash));
            let reason = match shared.and_then(|shared| shared.identifier) {
                Some(identifier) => format!("the same identifier, {identifier}"),
                None => BY_TITLE_AND_DATE.to_owned(),
            };
            Duplicate {
                id: other.id,
                title: shown_title(&other.title).to_owned(),
                reason,
            }
        });
        Ok(duplicates.collect())
    }
}
