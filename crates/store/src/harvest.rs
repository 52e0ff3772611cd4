//! What the public may harvest: records that are published, and those that once were.

use catchword_rules::{Status, Vocabularies};
use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Catalog, Error, Record, Result, Store, facet, record};

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub from: Option<DateTime<Utc>>,
    /// Exclusive.
    pub until: Option<DateTime<Utc>>,
    pub facet: Option<String>,
    /// Pages go by id, which no edit changes, so that editing makes a harvest miss nothing.
    pub after: Uuid,
}

impl Record {
    /// The kind and code of each collection and institution that it is in.
    pub fn sets(&self) -> impl Iterator<Item = (&str, &str)> {
        let facets = self.listing.facets.iter().filter_map(|facet| facet.split_once(':'));
        facets.filter(|(kind, _)| matches!(*kind, facet::COLLECTION | facet::INSTITUTION))
    }
}

impl Store {
    /// The next records, of which those that are not public may be shown only as deleted.
    pub async fn harvest(
        &self,
        catalog: &Catalog,
        selection: &Selection,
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
        );
        let ids = ids.fetch_all(&mut *connection).await?;
        let records = record::load(&mut connection, &ids).await?;
        let contents: Vec<_> = records
            .iter()
            .filter_map(|record| {
                Some((catalog.profile(&record.profile).ok()?.as_ref(), &record.fields))
            })
            .collect();
        let vocabularies = catalog.vocabularies_for(&mut connection, contents.into_iter()).await?;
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
        record::load(&mut connection, &ids).await?.pop().ok_or(Error::NotFound("record"))
    }

    pub async fn earliest_publication(&self) -> Result<Option<DateTime<Utc>>> {
        Ok(sqlx::query_scalar!("SELECT min(public_at) FROM records")
            .fetch_one(&self.replica)
            .await?)
    }

    /// The facets of the published records, which say what sets there are.
    pub async fn published_facets(&self) -> Result<facet::Counts> {
        let sets = self.facet_sets().await?;
        Ok(sets
            .tally(&sets.matching(&[vec![facet::of(facet::STATUS, Status::Published.code())]]))
            .1)
    }
}
