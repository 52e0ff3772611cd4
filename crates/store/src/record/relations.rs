//! Keeping what a record shows of its relations in step with the records that they name.

use catchword_rules::{Fields, Meaning, Profile};
use foldhash::HashSet;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::model::derived::{arks_in, related_arks};
use crate::{Catalog, Record, Result, Store, facet};

/// What one transaction does that bears on relations: a row of `relation_changes`.
#[derive(Default)]
pub(crate) struct RelationChanges {
    linked: Vec<String>,
    moved: Vec<String>,
    revealed_or_hidden: Vec<String>,
}

impl RelationChanges {
    /// For the links that a record has gained or lost. It is rechecked itself too, as the records
    /// that it names may have been on their way in while it was checked.
    pub(crate) fn note_links<'a>(
        &mut self,
        record: &Record,
        targets: impl Iterator<Item = &'a String>,
    ) {
        let known = self.linked.len();
        self.linked
            .extend(targets.filter(|target| target.starts_with("ark:")).cloned());
        if self.linked.len() > known {
            self.linked.push(record.ark.clone());
        }
    }

    pub(crate) fn note_record(&mut self, before: Option<&Record>, next: &Record) {
        let was_hidden = before.is_some_and(|before| !before.is_public());
        let has_turned = was_hidden == next.is_public();
        let has_moved = before.is_none_or(|before| {
            before.removed != next.removed
                || facet::scope_id(&before.listing.facets) != facet::scope_id(&next.listing.facets)
        });
        if has_turned {
            self.revealed_or_hidden.push(next.ark.clone());
        }
        if has_turned || has_moved {
            self.moved.push(next.ark.clone());
        }
    }

    pub(crate) async fn append(self, connection: &mut PgConnection) -> Result<()> {
        if !self.linked.is_empty() || !self.moved.is_empty() {
            sqlx::query!(
                "INSERT INTO relation_changes VALUES ($1, $2, $3)",
                &self.linked,
                &self.moved,
                &self.revealed_or_hidden
            )
            .execute(connection)
            .await?;
        }
        Ok(())
    }
}

/// The record's public fields, less the relations that name one of the `hidden` ARKs.
fn public_fields(profile: &Profile, record: &Record, hidden: &HashSet<String>) -> Fields {
    let mut public = profile.public(&record.fields);
    let mut withheld = Vec::new();
    for relation in profile.meaning(Meaning::Relation, &public) {
        if arks_in(relation.text).any(|ark| hidden.contains(&ark)) {
            withheld.push((relation.field.name.clone(), relation.entry.clone()));
        }
    }
    public.retain(|field, entry| {
        !withheld
            .iter()
            .any(|(own, same)| own == field && same == entry)
    });
    public
}

impl Store {
    /// Each record as the public may see it. A relation gives the other record's title, so it is
    /// shown only while that one is published too.
    pub async fn public_fields(
        &self,
        catalog: &Catalog,
        records: &[Record],
    ) -> Result<Vec<Fields>> {
        let mut arks = Vec::new();
        for record in records {
            arks.extend(related_arks(
                catalog.profile(&record.profile)?,
                &record.fields,
            ));
        }
        let mut hidden = HashSet::default();
        if !arks.is_empty() {
            let unpublished = sqlx::query_scalar!(
                "SELECT ark FROM records WHERE ark = ANY ($1) AND status <> 'published'",
                &arks
            )
            .fetch_all(&self.pool)
            .await?;
            hidden.extend(unpublished);
        }
        let mut public = Vec::new();
        for record in records {
            public.push(public_fields(
                catalog.profile(&record.profile)?,
                record,
                &hidden,
            ));
        }
        Ok(public)
    }

    /// Turns some waiting changes into records to recheck, and returns whether there were any.
    pub(crate) async fn follow_relations(&self) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        let rows = sqlx::query!(
            "DELETE FROM relation_changes
             WHERE ctid = ANY (ARRAY(
                 SELECT ctid FROM relation_changes LIMIT 40 FOR UPDATE SKIP LOCKED
             ))
             RETURNING linked, moved, revealed_or_hidden"
        )
        .fetch_all(&mut *transaction)
        .await?;
        if rows.is_empty() {
            return Ok(false);
        }
        // A trigger leaves such a row when an account's limits change, which can bear on any relation.
        if rows.iter().any(|row| row.moved.is_none()) {
            sqlx::query!(
                "INSERT INTO stale_records (record_id)
                 SELECT DISTINCT record_id FROM record_links JOIN records ON ark = target
                 WHERE target LIKE 'ark:%' AND status <> 'published'"
            )
            .execute(&mut *transaction)
            .await?;
        }
        let mut changes = RelationChanges::default();
        for row in rows {
            changes.linked.extend(row.linked);
            changes.moved.extend(row.moved.into_iter().flatten());
            changes.revealed_or_hidden.extend(row.revealed_or_hidden);
        }
        follow(&mut transaction, changes).await?;
        transaction.commit().await?;
        Ok(true)
    }
}

async fn follow(connection: &mut PgConnection, changes: RelationChanges) -> Result<()> {
    let links = sqlx::query!(
        "SELECT record_id, target FROM record_links WHERE target = ANY ($1)",
        &changes.moved
    )
    .fetch_all(&mut *connection)
    .await?;
    sqlx::query!(
        "INSERT INTO stale_records (record_id)
         SELECT id FROM records WHERE ark = ANY ($1) UNION SELECT unnest($2::uuid[])",
        &changes.linked,
        &links.iter().map(|link| link.record_id).collect::<Vec<_>>()
    )
    .execute(&mut *connection)
    .await?;

    let turned = HashSet::from_iter(changes.revealed_or_hidden);
    let changed = links.iter().filter(|link| turned.contains(&link.target));
    let changed: Vec<Uuid> = changed.map(|link| link.record_id).collect();
    // What the public sees of these has changed, so harvesters must fetch them again.
    sqlx::query!(
        "UPDATE records SET public_at = clock_timestamp()
         WHERE id = ANY (ARRAY(
             SELECT id FROM records WHERE id = ANY ($1) AND status = 'published'
             ORDER BY id FOR NO KEY UPDATE
         ))",
        &changed
    )
    .execute(connection)
    .await?;
    Ok(())
}
