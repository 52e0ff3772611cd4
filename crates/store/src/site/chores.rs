//! The small tasks that keep counts, findings and indexes current, and clear away what has expired.

use std::collections::BTreeSet;

use uuid::Uuid;

use crate::job::JobKinds;
use crate::record::rollup::FOLDED_AT_ONCE;
use crate::{Result, Store};

impl Store {
    /// During bulk work the same values come again and again, so waiting saves most of the work.
    /// `settled` is the database's snapshot when all was last settled: until a transaction has
    /// written something since, there is nothing to do.
    pub(super) async fn settle_unless_busy(&self, settled: &mut String) -> Result<()> {
        let site = sqlx::query!(
            r#"SELECT pg_current_snapshot()::text AS "snapshot!",
                      (SELECT count(*) FROM value_changes) AS "changes!",
                      EXISTS (
                          SELECT FROM jobs
                          WHERE state IN ('running', 'undoing')
                            AND touched_at > now() - interval '5 s'
                      ) AS "is_busy!""#
        )
        .fetch_one(&self.pool)
        .await?;
        if site.snapshot == *settled {
            return Ok(());
        }
        if !site.is_busy || site.changes >= FOLDED_AT_ONCE as i64 {
            self.fold_values().await?;
        }
        if !site.is_busy {
            self.settle_indexes().await?;
            *settled = site.snapshot;
        }
        Ok(())
    }

    /// A GIN index keeps new entries in a list that every search reads whole. That suits bulk work,
    /// but between saves the list is better empty.
    async fn settle_indexes(&self) -> Result<()> {
        sqlx::query!(
            "SELECT count(gin_clean_pending_list(name::regclass))
             FROM unnest(ARRAY['records_words', 'records_facets', 'value_counts_words']) AS name"
        )
        .fetch_one(&self.pool)
        .await?;
        Ok(())
    }

    /// Rechecks some of the records whose related records have changed.
    pub(super) async fn recheck_stale(&self) -> Result<bool> {
        let has_followed = self.follow_relations().await?;
        let mut transaction = self.pool.begin().await?;
        let stale = sqlx::query_scalar!(
            "DELETE FROM stale_records
             WHERE id IN (SELECT id FROM stale_records LIMIT 250 FOR UPDATE SKIP LOCKED)
             RETURNING record_id"
        )
        .fetch_all(&mut *transaction)
        .await?;
        let stale: BTreeSet<Uuid> = stale.into_iter().collect();
        if !stale.is_empty() {
            self.recheck_in(&mut transaction, stale.iter().copied())
                .await?;
        }
        transaction.commit().await?;
        Ok(has_followed || !stale.is_empty())
    }

    /// Does now what a server would do soon: rechecks and roll-ups. For commands that run alone.
    pub async fn catch_up(&self) -> Result<()> {
        while self.work_on(JobKinds::Rechecks).await? || self.recheck_stale().await? {}
        self.fold().await
    }

    /// Gives the planner the sizes of tables that a bulk load has outgrown.
    pub async fn refresh_statistics(&self) -> Result<()> {
        let statements = [
            "VACUUM (SKIP_LOCKED) value_changes",
            "ANALYZE (SKIP_LOCKED) records, revisions, record_values, value_counts, facet_counts",
        ];
        self.settle_indexes().await?;
        for statement in statements {
            sqlx::raw_sql(statement).execute(&self.pool).await?;
        }
        Ok(())
    }

    pub(super) async fn tidy(&self) -> Result<bool> {
        sqlx::query!(
            "WITH credentials AS (DELETE FROM credentials WHERE expires_at < now()),
                  attempts AS (
                      DELETE FROM sign_in_attempts WHERE blocked_until < now() - interval '1 day'
                  ),
                  addresses AS (
                      DELETE FROM known_addresses WHERE signed_in_at < now() - interval '90 days'
                  ),
                  presence AS (DELETE FROM presence WHERE seen_at < now() - interval '1 hour'),
                  -- Their uploads and downloads expire a day later.
                  unfinished AS (
                      DELETE FROM jobs WHERE created_at < now() - interval '7 days'
                        AND (state IN ('draft', 'preview') OR task ->> 'kind' = 'export')
                  ),
                  unresumable AS (
                      DELETE FROM job_chunks USING jobs
                      WHERE jobs.id = job_id AND phase = 'ready'
                        AND state IN ('cancelled', 'failed')
                        AND created_at < now() - interval '7 days'
                  )
             UPDATE jobs
             SET state = 'failed', error = $1
             WHERE state = 'running' AND task ->> 'kind' = 'import' AND task ->> 'upload' IS NULL
               AND touched_at < now() - interval '15 minutes'",
            "The command that ran this import was interrupted. Undo it before running it again."
        )
        .execute(&self.pool)
        .await?;
        self.expire_content().await
    }
}
