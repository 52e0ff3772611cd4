//! The work that a server does besides answering requests. Any number of servers may do it at once.

use std::time::Duration;

use chrono::Utc;
use tokio::runtime::{Builder, Runtime};
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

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
    Builder::new_multi_thread()
        .enable_all()
        .on_thread_start(give_way)
        .build()
}

fn give_way() {
    // Elsewhere it would slow the whole process. It is only a courtesy, so it may fail.
    if cfg!(target_os = "linux") {
        let _ = rustix::process::setpriority_process(None, 10);
    }
}

/// Something that is done again and again for as long as the server runs.
enum Chore {
    Jobs,
    Previews,
    RelatedRecords,
    Counts,
    Suggestions { settled: String },
    Tidying,
    NightlyHarvests,
    Fixity { interval: chrono::Duration },
}

impl Chore {
    /// Its name in the log, and how long it rests when it finds nothing to do.
    fn schedule(&self) -> (&'static str, Duration) {
        match self {
            Self::Jobs => ("jobs", SECOND),
            Self::Previews => ("previews", SECOND / 2),
            Self::RelatedRecords => ("related records", SECOND),
            Self::Counts => ("counts", SECOND),
            Self::Suggestions { .. } => ("suggestions", 2 * SECOND),
            Self::Tidying => ("tidying", 60 * SECOND),
            Self::NightlyHarvests => ("nightly harvests", 60 * SECOND),
            Self::Fixity { .. } => ("fixity", 60 * SECOND),
        }
    }

    /// Returns whether there may be more to do at once.
    async fn step(&mut self, store: &Store) -> Result<bool> {
        match self {
            Self::Jobs => store.work_once().await,
            Self::Previews => store.make_preview().await,
            Self::RelatedRecords => store.recheck_stale().await,
            Self::Counts => {
                store.fold_facets().await?;
                Ok(false)
            }
            Self::Suggestions { settled } => {
                store.settle_unless_busy(settled).await?;
                Ok(false)
            }
            Self::Tidying => store.tidy().await,
            Self::NightlyHarvests => store.start_nightly_harvest().await,
            Self::Fixity { interval } => {
                let now = Utc::now();
                store
                    .check_next_file(now - *interval, now - UNREADABLE_RETRY)
                    .await
            }
        }
    }

    async fn repeat(mut self, store: Store) {
        let (name, rest) = self.schedule();
        loop {
            let new_job = store.shared.work.notified();
            match self.step(&store).await {
                Ok(true) => {}
                Ok(false) if matches!(self, Self::Jobs) => {
                    let _ = tokio::time::timeout(rest, new_job).await;
                }
                Ok(false) => tokio::time::sleep(rest).await,
                Err(error) => {
                    tracing::warn!(task = name, "{error}");
                    tokio::time::sleep(rest.max(2 * SECOND)).await;
                }
            }
        }
    }
}

impl Store {
    /// Runs until `stop`. Whatever is under way then is rolled back, and taken up again later.
    ///
    /// It has threads and connections of its own, so that no request waits behind a job for either.
    pub async fn run_background(&self, stop: CancellationToken, fixity_days: u32) -> Result<()> {
        let stop = stop.child_token();
        let _stop_when_dropped = stop.clone().drop_guard();
        let store = self.clone();
        tokio::task::spawn_blocking(move || store.block_on_chores(&stop, fixity_days)).await?
    }

    fn block_on_chores(&self, stop: &CancellationToken, fixity_days: u32) -> Result<()> {
        let mut chores = vec![
            Chore::Previews,
            Chore::RelatedRecords,
            Chore::Counts,
            Chore::Suggestions {
                settled: String::new(),
            },
            Chore::Tidying,
            Chore::NightlyHarvests,
            Chore::Fixity {
                interval: chrono::Duration::days(fixity_days.into()),
            },
        ];
        chores.extend((0..WORKERS).map(|_| Chore::Jobs));

        let runtime = bulk_runtime()?;
        runtime.block_on(async {
            let store = self.with_own_connections(CONNECTIONS);
            let mut tasks = JoinSet::new();
            for chore in chores {
                tasks.spawn(chore.repeat(store.clone()));
            }
            stop.cancelled().await;
            tasks.shutdown().await;
        });
        runtime.shutdown_background();
        Ok(())
    }
}
