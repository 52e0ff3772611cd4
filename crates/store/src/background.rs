//! The work that a server does besides answering requests. Any number of servers may do it at once.

use std::time::Duration;

use chrono::Utc;
use tokio::runtime::{Builder, Runtime};
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use uuid::Uuid;

use crate::job::Wanted;
use crate::rollup::FOLDED_AT_ONCE;
use crate::{Result, Store};

/// Two keep both the rules and PostgreSQL busy. The third is for when one is tied up in an export.
const WORKERS: usize = 3;
/// A worker holds one while it briefly needs a second. The other tasks take turns with the rest.
const CONNECTIONS: u32 = 2 * WORKERS as u32 + 2;
/// Storage that failed is often back soon, and its files should not stay flagged for months.
const UNREADABLE_RETRY: Duration = Duration::from_secs(3_600);
const SECOND: Duration = Duration::from_secs(1);

/// A runtime whose threads give way to those that people are waiting for.
pub fn bulk_runtime() -> std::io::Result<Runtime> {
    let give_way = || {
        // Elsewhere it would slow the whole process. It is only a courtesy, so it may fail.
        if cfg!(target_os = "linux") {
            let _ = rustix::process::setpriority_process(None, 10);
        }
    };
    Builder::new_multi_thread().enable_all().on_thread_start(give_way).build()
}

impl Store {
    /// Runs until `stop`. Whatever is under way then is rolled back, and taken up again later.
    ///
    /// It has threads and connections of its own, so that no request waits behind a job for either.
    pub async fn run_background(&self, stop: CancellationToken, fixity_days: u32) -> Result<()> {
        let (site, stop) = (self.clone(), stop.child_token());
        let _stop_when_dropped = stop.clone().drop_guard();
        let run = move || {
            let runtime = bulk_runtime()?;
            runtime.block_on(async {
                site.with_own_connections(CONNECTIONS).run_tasks(stop, fixity_days).await;
            });
            runtime.shutdown_background();
            Ok(())
        };
        tokio::task::spawn_blocking(run).await?
    }

    async fn run_tasks(&self, stop: CancellationToken, fixity_days: u32) {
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
            store.settle_unless_busy().await
        }));
        tasks.spawn(
            self.clone()
                .repeat("tidying", 60 * SECOND, false, |store| async move { store.tidy().await }),
        );
        let age = chrono::Duration::days(fixity_days.into());
        tasks.spawn(self.clone().repeat("fixity", 60 * SECOND, false, move |store| async move {
            store.check_next_file(Utc::now() - age, Utc::now() - UNREADABLE_RETRY).await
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

    /// During bulk work the same values come again and again, so waiting saves most of the work.
    async fn settle_unless_busy(&self) -> Result<bool> {
        let site = sqlx::query!(
            r#"SELECT (SELECT count(*) FROM value_changes) AS "changes!", EXISTS (
                   SELECT FROM jobs
                   WHERE state IN ('running', 'undoing') AND touched_at > now() - interval '5 s'
               ) AS "is_busy!""#
        );
        let site = site.fetch_one(&self.pool).await?;
        if !site.is_busy || site.changes >= FOLDED_AT_ONCE as i64 {
            self.fold_values().await?;
        }
        if !site.is_busy {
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
        let has_followed = self.follow_relations().await?;
        let mut transaction = self.pool.begin().await?;
        let stale = sqlx::query_scalar!(
            "DELETE FROM stale_records
             WHERE id IN (SELECT id FROM stale_records LIMIT 250 FOR UPDATE SKIP LOCKED)
             RETURNING record_id"
        );
        let stale: std::collections::BTreeSet<Uuid> =
            stale.fetch_all(&mut *transaction).await?.into_iter().collect();
        if !stale.is_empty() {
            self.recheck_in(&mut transaction, stale.iter().copied()).await?;
        }
        transaction.commit().await?;
        Ok(has_followed || !stale.is_empty())
    }

    /// Does now what a server would do soon: rechecks and roll-ups. For commands that run alone.
    pub async fn catch_up(&self) -> Result<()> {
        while self.work_on(Wanted::Rechecks).await? || self.recheck_stale().await? {}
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

    async fn tidy(&self) -> Result<bool> {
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
