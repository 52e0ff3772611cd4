//! What the public may harvest: records that are published, and those that once were.

use catchword_formats::Format;
use catchword_rules::{Fields, Status, Vocabularies, hub};
use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{load, load_by_ark, originals};
use crate::{Catalog, Error, Record, Result, Store, facet};

// Release 1's name.
pub use HarvestSelection as Selection;

/// Which records a harvester asks for. The times are those of [`Record::public_at`].
#[derive(Clone, Debug, Default)]
pub struct HarvestSelection {
    pub from: Option<DateTime<Utc>>,
    /// Exclusive.
    pub until: Option<DateTime<Utc>>,
    /// With no value, as in `collection:`, any facet of that kind.
    pub facet: Option<String>,
    /// Pages go by id, which no edit changes, so that editing makes a harvest miss nothing.
    pub after: Uuid,
}

impl HarvestSelection {
    /// Whether a record is to be shown whole, and not just as deleted.
    pub fn shows(&self, record: &Record) -> bool {
        let mut facets = record.sets().map(|(kind, code)| facet::of(kind, code));
        let is_in_set = match (self.whole_kind(), &self.facet) {
            (Some(kind), _) => facets.any(|own| own.starts_with(kind)),
            (None, Some(wanted)) => facets.any(|own| own == *wanted),
            (None, None) => true,
        };
        record.is_public() && is_in_set
    }

    fn whole_kind(&self) -> Option<&str> {
        let facet = self.facet.as_deref()?;
        let (_, value) = facet.split_once(':')?;
        value.is_empty().then_some(facet)
    }

    fn one_facet(&self) -> Option<&str> {
        self.facet
            .as_deref()
            .filter(|_| self.whole_kind().is_none())
    }
}

async fn members(
    connection: &mut PgConnection,
    selection: &HarvestSelection,
    most: usize,
) -> Result<Vec<Uuid>> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM records
         WHERE id > $1 AND public_at IS NOT NULL
           AND ($2::timestamptz IS NULL OR public_at >= $2)
           AND ($3::timestamptz IS NULL OR public_at < $3)
           AND ($4::text IS NULL OR facets @> ARRAY[$4])
           AND ($5::text IS NULL OR EXISTS (SELECT FROM unnest(facets) AS own WHERE own ^@ $5))
         ORDER BY id LIMIT $6",
        selection.after,
        selection.from,
        selection.until,
        selection.one_facet(),
        selection.whole_kind(),
        most as i64
    )
    .fetch_all(connection)
    .await?;
    Ok(ids)
}

async fn former_members(
    connection: &mut PgConnection,
    selection: &HarvestSelection,
    most: usize,
) -> Result<Vec<Uuid>> {
    let ids = sqlx::query_scalar!(
        "SELECT DISTINCT id FROM former_sets JOIN records ON id = record_id
         WHERE record_id > $1 AND (facet = $4 OR facet ^@ $5)
           AND ($2::timestamptz IS NULL OR public_at >= $2)
           AND ($3::timestamptz IS NULL OR public_at < $3)
         ORDER BY id LIMIT $6",
        selection.after,
        selection.from,
        selection.until,
        selection.one_facet(),
        selection.whole_kind(),
        most as i64
    )
    .fetch_all(connection)
    .await?;
    Ok(ids)
}

impl Store {
    /// The next records, among them any that have left the set. [`HarvestSelection::shows`] says
    /// which may be shown whole.
    pub async fn harvest(
        &self,
        catalog: &Catalog,
        selection: &HarvestSelection,
        most: usize,
    ) -> Result<(Vec<Record>, Vocabularies)> {
        let mut connection = self.replica.acquire().await?;
        let mut ids = members(&mut connection, selection, most).await?;
        if selection.facet.is_some() {
            ids.extend(former_members(&mut connection, selection, most).await?);
            ids.sort_unstable();
            ids.dedup();
            ids.truncate(most);
        }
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
        let record = load_by_ark(&mut *self.replica.acquire().await?, ark).await?;
        match record.public_at {
            Some(_) => Ok(record),
            None => Err(Error::NotFound("record")),
        }
    }

    /// Each record's public fields as a feed in this format has them: with the address of its
    /// rights, and with the document that it was imported from.
    pub async fn feed_fields(
        &self,
        catalog: &Catalog,
        records: &[Record],
        format: Format,
    ) -> Result<Vec<Fields>> {
        let mut public = self.public_fields(catalog, records).await?;
        let ids: Vec<Uuid> = records.iter().map(|record| record.id).collect();
        let mut connection = self.replica.acquire().await?;
        let mut originals = originals::load(&mut connection, &ids, format).await?;
        for (record, fields) in records.iter().zip(&mut public) {
            let profile = catalog.profile(&record.profile)?;
            hub::add_rights_address(profile, &catalog.vocabularies, fields);
            fields.set_original(originals.remove(&record.id));
        }
        Ok(public)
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
