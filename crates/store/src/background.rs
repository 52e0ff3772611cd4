//! The work that a server does besides answering requests. Any number of servers may do it at once.

use std::time::Duration;

use chrono::Utc;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use uuid::Uuid;

use crate::write::{Change, Mode, Origin, Write};
use crate::{Actor, Result, Store};

/// Two keep both the rules and PostgreSQL busy. The third is for when one is tied up in an export.
const WORKERS: usize = 3;
const SECOND: Duration = Duration::from_secs(1);

impl Store {
    /// Runs until `stop`. Whatever is under way then is rolled back, and taken up again later.
    pub async fn run_background(&self, stop: CancellationToken, fixity_days: u32) {
        let mut tasks = JoinSet::new();
        for _ in 0..WORKERS {
            tasks.spawn(
                self.clone()
                    .repeat("jobs", SECOND, true, |store| async move { store.work_once().await }),
            );
        }
        tasks.spawn(self.clone().repeat("previews", SECOND / 2, false, |store| async move {
            store.make_preview().await
        }));
        tasks.spawn(self.clone().repeat("related records", SECOND, false, |store| async move {
            store.recheck_stale().await
        }));
        tasks.spawn(self.clone().repeat("counts", SECOND, false, |store| async move {
            store.fold_facets().await.map(|()| false)
        }));
        tasks.spawn(self.clone().repeat("suggestions", 2 * SECOND, false, |store| async move {
            store.fold_values_unless_busy().await
        }));
        tasks.spawn(
            self.clone()
                .repeat("tidying", 60 * SECOND, false, |store| async move { store.tidy().await }),
        );
        let age = chrono::Duration::days(fixity_days.into());
        tasks.spawn(self.clone().repeat("fixity", 60 * SECOND, false, move |store| async move {
            store.check_next_file(Utc::now() - age).await
        }));
        stop.cancelled().await;
        tasks.shutdown().await;
    }

    /// Does `step` for as long as it finds work, then rests. A new job cuts a worker's rest short.
    async fn repeat<F: Future<Output = Result<bool>>>(
        self,
        what: &'static str,
        rest: Duration,
        wakes: bool,
        step: impl Fn(Self) -> F,
    ) {
        loop {
            let woken = self.shared.work.notified();
            match step(self.clone()).await {
                Ok(true) => {}
                Ok(false) if wakes => drop(tokio::time::timeout(rest, woken).await),
                Ok(false) => tokio::time::sleep(rest).await,
                Err(error) => {
                    tracing::warn!(task = what, "{error}");
                    tokio::time::sleep(rest.max(2 * SECOND)).await;
                }
            }
        }
    }

    /// During bulk work the same values come again and again, so folding less often saves most of
    /// it.
    async fn fold_values_unless_busy(&self) -> Result<bool> {
        let waiting = sqlx::query_scalar!(r#"SELECT count(*) AS "count!" FROM value_changes"#)
            .fetch_one(&self.pool)
            .await?;
        if waiting >= 100 || (waiting > 0 && self.backlog().await? == 0) {
            self.fold_values().await?;
        }
        if (1..100).contains(&waiting) && self.backlog().await? == 0 {
            self.settle_indexes().await?;
        }
        Ok(false)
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
    async fn recheck_stale(&self) -> Result<bool> {
        let mut transaction = self.pool.begin().await?;
        let stale = sqlx::query_scalar!(
            "DELETE FROM stale_records
             WHERE id IN (SELECT id FROM stale_records LIMIT 250
                 FOR UPDATE SKIP LOCKED) RETURNING record_id"
        );
        let stale: std::collections::BTreeSet<Uuid> =
            stale.fetch_all(&mut *transaction).await?.into_iter().collect();
        if !stale.is_empty() {
            let writes: Vec<Write> =
                stale.iter().map(|&id| Write::new(id, Change::Recheck)).collect();
            self.write_in(
                &mut transaction,
                &Actor::system(),
                Origin::Batch(Uuid::nil()),
                Mode::Commit,
                &writes,
            )
            .await?;
        }
        transaction.commit().await?;
        Ok(!stale.is_empty())
    }

    /// Does now what a server would do soon: rechecks and roll-ups. For commands that run alone.
    pub async fn catch_up(&self) -> Result<()> {
        while self.work_on(true).await? || self.recheck_stale().await? {}
        self.fold().await
    }

    /// Gives the planner the sizes of tables that a bulk load has outgrown.
    pub async fn refresh_statistics(&self) -> Result<()> {
        let statements = [
            "VACUUM (ANALYZE, SKIP_LOCKED) records, value_counts, value_changes, facet_counts",
            "ANALYZE revisions (record_id, number, at, origin), record_values (place, record_id)",
        ];
        self.settle_indexes().await?;
        for statement in statements {
            sqlx::raw_sql(statement).execute(&self.pool).await?;
        }
        Ok(())
    }

    async fn tidy(&self) -> Result<bool> {
        sqlx::query!(
            "WITH credentials AS (DELETE FROM credentials WHERE expires_at < now()),
                  attempts AS (DELETE FROM sign_in_attempts
                      WHERE blocked_until < now() - interval '1 day'),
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
             SET state = 'failed',
                 error = 'The command that ran this import was interrupted. Undo it before running it again.'
             WHERE state = 'running' AND task ->> 'kind' = 'import' AND task ->> 'upload' IS NULL
               AND touched_at < now() - interval '15 minutes'"
        )
        .execute(&self.pool)
        .await?;
        self.expire_content().await
    }
}
