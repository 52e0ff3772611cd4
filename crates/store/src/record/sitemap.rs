//! The published records, in parts of a size that search engines take.

use std::time::{Duration, Instant};

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Result, Store};

/// The most that the sitemap protocol allows in one file.
const MOST_ENTRIES: i64 = 50_000;
/// Finding where the parts begin reads every record, and anyone may ask for it.
const PARTS_KEPT: Duration = Duration::from_secs(3_600);

/// A published record, and when what the public sees of it last changed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SitemapEntry {
    pub ark: String,
    pub changed_at: DateTime<Utc>,
}

/// The ids at which the parts after the first begin, and when they were found.
pub(crate) type SitemapParts = Option<(Instant, Vec<Uuid>)>;

impl Store {
    /// The ids at which the second and later parts begin. A small site has none.
    pub async fn sitemap_boundaries(&self) -> Result<Vec<Uuid>> {
        let mut kept = self.shared.sitemap.lock().await;
        if let Some((found_at, boundaries)) = &*kept
            && found_at.elapsed() < PARTS_KEPT
        {
            return Ok(boundaries.clone());
        }
        let boundaries = sqlx::query_scalar!(
            r#"SELECT id AS "id!" FROM (
                   SELECT id, row_number() OVER (ORDER BY id) - 1 AS place
                   FROM records WHERE status = 'published' AND NOT removed
               ) AS published
               WHERE place > 0 AND place % $1 = 0"#,
            self.budgets().sitemap_entries
        )
        .fetch_all(&self.replica)
        .await?;
        *kept = Some((Instant::now(), boundaries.clone()));
        Ok(boundaries)
    }

    /// The published records from one id up to, but not including, another.
    pub async fn sitemap_entries(&self, from: Uuid, before: Uuid) -> Result<Vec<SitemapEntry>> {
        let entries = sqlx::query_as!(
            SitemapEntry,
            r#"SELECT ark, coalesce(public_at, changed_at) AS "changed_at!" FROM records
               WHERE id >= $1 AND id < $2 AND status = 'published' AND NOT removed
               ORDER BY id LIMIT $3"#,
            from,
            before,
            MOST_ENTRIES
        )
        .fetch_all(&self.replica)
        .await?;
        Ok(entries)
    }
}
