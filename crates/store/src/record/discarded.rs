//! Records that are in no list: discarded drafts, and those of imports that were undone.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::model::{Right, shown_title};
use crate::{Actor, Result, Store, facet};

/// Whether a person discarded a record, or the import that made it was undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Removal {
    Discarded,
    Undone,
}

/// A removed record's line in the list from which it can be brought back.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Discarded {
    pub id: Uuid,
    pub ark: String,
    pub title: String,
    pub collections: Vec<String>,
    pub by: String,
    pub at: DateTime<Utc>,
    /// Whether the account that asked may bring it back.
    pub may_reinstate: bool,
}

impl Store {
    /// The removed records within the account's limits, latest first, from the one after `after`.
    /// `words` narrows them to those that have it in their title or ARK.
    pub async fn discarded(
        &self,
        actor: &Actor,
        removal: Removal,
        words: &str,
        after: Option<Uuid>,
        most: usize,
    ) -> Result<Vec<Discarded>> {
        let admitting = actor.admitting_facets();
        let rows = sqlx::query!(
            "SELECT records.id, ark, title, facets, created_by, changed_at, accounts.name
             FROM records
             JOIN revisions ON record_id = records.id AND number = revision
             JOIN accounts ON accounts.id = changed_by
             WHERE records.removed AND (origin = 'undo') = $1
               AND ($2::text[] IS NULL OR facets && $2)
               AND strpos(lower(title || ' ' || ark), lower($3)) > 0
               AND ($4::uuid IS NULL OR (changed_at, records.id) < (
                   SELECT changed_at, id FROM records WHERE id = $4
               ))
             ORDER BY changed_at DESC, records.id DESC LIMIT $5",
            removal == Removal::Undone,
            admitting.as_deref(),
            words.trim(),
            after,
            most as i64
        );
        let prefix = facet::of(facet::COLLECTION, "");
        let mut discarded = Vec::new();
        for row in rows.fetch_all(&self.pool).await? {
            let collections = row
                .facets
                .iter()
                .filter_map(|facet| facet.strip_prefix(&prefix));
            discarded.push(Discarded {
                id: row.id,
                ark: row.ark,
                title: shown_title(&row.title).to_owned(),
                collections: collections.map(str::to_owned).collect(),
                by: row.name,
                at: row.changed_at,
                may_reinstate: Right::Discard {
                    creator: row.created_by,
                }
                .require_of(actor)
                .is_ok(),
            });
        }
        Ok(discarded)
    }
}
