//! What the public may harvest: records that are published, and those that once were.

use catchword_rules::{Status, Vocabularies};
use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::load;
use crate::{Catalog, Error, Record, Result, Store, facet};

// Release 1's name.
pub use HarvestSelection as Selection;

/// Which records a harvester asks for. The times are those of [`Record::public_at`].
#[derive(Clone, Debug, Default)]
pub struct HarvestSelection {
    pub from: Option<DateTime<Utc>>,
    /// Exclusive.
    pub until: Option<DateTime<Utc>>,
    pub facet: Option<String>,
    /// Pages go by id, which no edit changes, so that editing makes a harvest miss nothing.
    pub after: Uuid,
}

impl Store {
    /// The next records, of which those that are not public may be shown only as deleted.
    pub async fn harvest(
        &self,
        catalog: &Catalog,
        selection: &HarvestSelection,
        most: usize,
    ) -> Result<(Vec<Record>, Vocabularies)> {
        let mut connection = self.replica.acquire().await?;
        let ids = sqlx::query_scalar!(
            "SELECT id FROM records
             WHERE id > $1 AND public_at IS NOT NULL
               AND ($2::timestamptz IS NULL OR public_at >= $2)
               AND ($3::timestamptz IS NULL OR public_at < $3)
               AND ($4::text IS NULL OR facets @> ARRAY[$4])
             ORDER BY id LIMIT $5",
            selection.after,
            selection.from,
            selection.until,
            selection.facet,
            most as i64
        )
        .fetch_all(&mut *connection)
        .await?;
        let records = load(&mut connection, &ids).await?;
        let contents: Vec<_> = records
            .iter()
            .filter_map(|record| {
                Some((
                    catalog.profile(&record.profile).ok()?.as_ref(),
                    &record.fields,
                ))
            })
            .collect();
        let vocabularies = catalog.vocabularies_for(&mut connection, &contents).await?;
        Ok((records, vocabularies))
    }

    /// A record that is, or has been, published.
    pub async fn harvest_one(&self, ark: &str) -> Result<Record> {
        let mut connection = self.replica.acquire().await?;
        let ids = sqlx::query_scalar!(
            "SELECT id FROM records WHERE ark = $1 AND public_at IS NOT NULL",
            ark
        )
        .fetch_all(&mut *connection)
        .await?;
        load(&mut connection, &ids)
            .await?
            .pop()
            .ok_or(Error::NotFound("record"))
    }

    /// No record's datestamp is earlier. `None` if nothing has ever been published.
    pub async fn earliest_publication(&self) -> Result<Option<DateTime<Utc>>> {
        Ok(sqlx::query_scalar!("SELECT min(public_at) FROM records")
            .fetch_one(&self.replica)
            .await?)
    }

    /// The facets of the published records, which say what sets there are.
    pub async fn published_facets(&self) -> Result<facet::Counts> {
        let sets = self.facet_sets().await?;
        let published = vec![facet::of(facet::STATUS, Status::Published.code())];
        let (_, counts) = sets.tally(&sets.matching(&[published]));
        Ok(counts)
    }
}
