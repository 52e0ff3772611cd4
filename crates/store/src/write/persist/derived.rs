//! Bringing what is derived from records up to date with them.

use std::collections::BTreeMap;

use sqlx::PgConnection;
use uuid::Uuid;

use super::PendingRecord;
use crate::Result;
use crate::model::derived;
use crate::record::relations::RelationChanges;
use crate::record::rollup::CountChanges;

/// Touches only the shelves that changed.
pub(super) async fn values(
    connection: &mut PgConnection,
    pending: &[PendingRecord<'_>],
) -> Result<()> {
    let rebuilt: Vec<Uuid> = pending
        .iter()
        .filter(|each| each.rebuilds())
        .map(|each| each.record.id)
        .collect();
    if !rebuilt.is_empty() {
        sqlx::query!(
            "WITH links AS (DELETE FROM record_links WHERE record_id = ANY ($1))
             DELETE FROM record_values WHERE record_id = ANY ($1)",
            &rebuilt
        )
        .execute(&mut *connection)
        .await?;
    }
    let mut emptied = BTreeMap::<i16, Vec<Uuid>>::new();
    let mut ids = Vec::new();
    let mut shelves = Vec::new();
    let mut lines = Vec::new();
    for each in pending {
        let new = derived::shelves(each.profile, each.record);
        let old = each
            .trusted_before()
            .map(|(record, profile)| derived::shelves(profile, record));
        let old = old.unwrap_or_default();
        for shelf in old.keys().filter(|shelf| !new.contains_key(shelf)) {
            emptied.entry(*shelf).or_default().push(each.record.id);
        }
        for (shelf, new_lines) in new {
            if old.get(&shelf) != Some(&new_lines) {
                ids.push(each.record.id);
                shelves.push(shelf);
                lines.push(new_lines);
            }
        }
    }
    for (shelf, ids) in emptied {
        sqlx::query!(
            "DELETE FROM record_values WHERE shelf = $1 AND record_id = ANY ($2)",
            shelf,
            &ids
        )
        .execute(&mut *connection)
        .await?;
    }
    if !ids.is_empty() {
        sqlx::query!(
            "INSERT INTO record_values SELECT * FROM unnest($1::uuid[], $2::smallint[], $3::text[])
             ON CONFLICT (record_id, shelf) DO UPDATE SET lines = excluded.lines",
            &ids,
            &shelves,
            &lines
        )
        .execute(connection)
        .await?;
    }
    Ok(())
}

/// Stores what records refer to, and notes what that means for the records at the other end.
pub(super) async fn links(
    connection: &mut PgConnection,
    pending: &[PendingRecord<'_>],
) -> Result<()> {
    let mut gone = Vec::new();
    let mut added = Vec::new();
    let mut changes = RelationChanges::default();
    for each in pending {
        let PendingRecord {
            record, profile, ..
        } = *each;
        let before = each.trusted_before();
        let old = before
            .map(|(before, profile)| derived::links(profile, before))
            .unwrap_or_default();
        let new = derived::links(profile, record);
        gone.extend(
            old.difference(&new)
                .map(|target| (record.id, target.clone())),
        );
        added.extend(
            new.difference(&old)
                .map(|target| (record.id, target.clone())),
        );
        changes.note_links(record, old.symmetric_difference(&new));
        changes.note_record(each.before.map(|(before, _)| before), record);
    }
    let (gone_ids, gone_targets): (Vec<Uuid>, Vec<String>) = gone.into_iter().unzip();
    let (added_ids, added_targets): (Vec<Uuid>, Vec<String>) = added.into_iter().unzip();
    if !gone_ids.is_empty() || !added_ids.is_empty() {
        sqlx::query!(
            "WITH gone AS (
                 DELETE FROM record_links
                 WHERE (record_id, target) IN (SELECT * FROM unnest($1::uuid[], $2::text[]))
             ), added AS (
                 INSERT INTO record_links SELECT * FROM unnest($3::uuid[], $4::text[])
             )
             UPDATE contents SET attached = true WHERE sha256 = ANY ($4) AND NOT attached",
            &gone_ids,
            &gone_targets,
            &added_ids,
            &added_targets
        )
        .execute(&mut *connection)
        .await?;
    }
    changes.append(connection).await
}

pub(super) fn counts<'a>(pending: &[PendingRecord<'a>]) -> CountChanges<'a> {
    let mut changes = CountChanges::default();
    for each in pending {
        if let Some((record, profile)) = each.before {
            changes.count(record, profile, -1);
        }
        changes.count(each.record, each.profile, 1);
    }
    changes
}
