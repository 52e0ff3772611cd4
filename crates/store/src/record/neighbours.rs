//! Finding the records that share an identifier or a series with one, among those an account sees.

use catchword_rules::neighbours::{
    Issue, Membership, NEAREST, Neighbours, Sharer, item_identifiers,
};
use catchword_rules::{Fields, Profile, Value};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::model::derived::{SeriesPlace, identifier_hash, series_keys};
use crate::{Actor, Result};

/// An identifier that very many records have is compared with some of them.
const MOST_SHARERS: i64 = 20;

/// `id` is the record's own, which is no neighbour of itself.
pub(super) async fn of(
    connection: &mut PgConnection,
    viewer: &Actor,
    id: Uuid,
    profile: &Profile,
    fields: &Fields,
) -> Result<Neighbours> {
    let values: Vec<Value> = profile.values(fields).collect();
    let keys: Vec<String> = item_identifiers(&values)
        .into_iter()
        .map(|identifier| identifier.key)
        .collect();
    let mut neighbours = Neighbours::default();
    if !keys.is_empty() {
        neighbours.sharers = sharers(connection, viewer, id, &keys).await?;
    }
    if let Some(membership) = Membership::of(&values) {
        add_members(connection, viewer, id, &membership, &mut neighbours).await?;
    }
    Ok(neighbours)
}

async fn sharers(
    connection: &mut PgConnection,
    viewer: &Actor,
    id: Uuid,
    keys: &[String],
) -> Result<Vec<Sharer>> {
    let hashes: Vec<i64> = keys.iter().map(|key| identifier_hash(key)).collect();
    let admitting = viewer.admitting_facets();
    // OFFSET 0 keeps the planner to the fingerprints' index, whatever it expects to find.
    let sharers = sqlx::query_as!(
        Sharer,
        r#"SELECT key AS "key!", title, ark
           FROM unnest($1::text[], $2::bigint[]) AS own (key, hash) CROSS JOIN LATERAL (
               SELECT title, ark FROM (
                   SELECT id, title, ark, removed, facets FROM records
                   WHERE fingerprints @> ARRAY[hash] OFFSET 0
               ) AS alike
               WHERE id <> $3 AND NOT removed AND ($4::text[] IS NULL OR facets && $4)
               LIMIT $5
           ) AS others
           ORDER BY ark"#,
        keys,
        &hashes,
        id,
        admitting.as_deref(),
        MOST_SHARERS
    );
    Ok(sharers.fetch_all(connection).await?)
}

async fn add_members(
    connection: &mut PgConnection,
    viewer: &Actor,
    id: Uuid,
    membership: &Membership,
    neighbours: &mut Neighbours,
) -> Result<()> {
    let keys = series_keys(membership).into_iter();
    let (series, targets): (Vec<String>, Vec<String>) =
        keys.map(|key| (key.series, key.target)).unzip();
    let admitting = viewer.admitting_facets();
    // A tilde sorts after every digit, and so after the series' last member.
    let members = sqlx::query!(
        r#"SELECT target AS "target!", title AS "title!", ark AS "ark!"
           FROM unnest($1::text[], $2::text[]) AS own (series, place) CROSS JOIN LATERAL (
               (
                   SELECT target, title, ark FROM record_links JOIN records ON id = record_id
                   WHERE target > series AND target < place
                     AND id <> $3 AND ($4::text[] IS NULL OR facets && $4)
                   ORDER BY target DESC LIMIT $5
               ) UNION ALL (
                   SELECT target, title, ark FROM record_links JOIN records ON id = record_id
                   WHERE target >= place AND target < series || '~'
                     AND id <> $3 AND ($4::text[] IS NULL OR facets && $4)
                   ORDER BY target LIMIT $5
               )
           ) AS others
           ORDER BY target, ark"#,
        &series,
        &targets,
        id,
        admitting.as_deref(),
        NEAREST as i64
    );
    for member in members.fetch_all(connection).await? {
        let Some(place) = SeriesPlace::read(&member.target) else {
            continue;
        };
        match place.numbering {
            Some(numbering) => neighbours.issues.push(Issue {
                numbering,
                year: place.year,
                title: member.title,
                ark: member.ark,
            }),
            None => neighbours.years.extend(place.year),
        }
    }
    Ok(())
}
