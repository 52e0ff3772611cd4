//! Attempting a chunk, and what follows when that fails.

use std::panic::AssertUnwindSafe;

use futures_util::FutureExt;

use super::chunk::{Attempt, JobKinds, Phase};
use crate::{Error, Result, Store};

/// One fewer than there are workers, so that exports and harvests never hold up every other job.
pub(crate) const EXPORTING_WORKERS: usize = 2;

const KEEPS_CRASHING: &str = "The server stopped each time that it worked on this job. It may \
    have too little memory for these records.";

/// Whether the same chunk might go through a little later.
fn is_worth_retrying(error: &Error) -> bool {
    !matches!(
        error,
        Error::NotFound(_) | Error::Forbidden(_) | Error::Invalid(_) | Error::TooLarge(_)
    )
}

impl Store {
    /// Attempts the next waiting chunk of any job, and returns whether there was one.
    pub async fn work_once(&self) -> Result<bool> {
        self.work_on(JobKinds::Any).await
    }

    pub(crate) async fn work_on(&self, mut wanted: JobKinds) -> Result<bool> {
        let export_turn = self.shared.exporting.try_acquire().ok();
        if wanted == JobKinds::Any && export_turn.is_none() {
            wanted = JobKinds::AllButExports;
        }
        let mut connection = self.pool.acquire().await?;
        let attempt = Attempt::begin(&mut connection, wanted, self.budgets()).await?;
        drop(connection);
        let Some(attempt) = attempt else {
            return Ok(false);
        };
        let _export_turn = export_turn.filter(|_| attempt.chunk == 0);

        if let Err(error) = self.attempt(&attempt).await {
            self.note_failure(&attempt, &error).await?;
        } else if attempt.phase == Phase::Undo {
            self.take_back_unused_terms().await?;
        }
        self.shared.work.notify_waiters();
        Ok(true)
    }

    async fn attempt(&self, attempt: &Attempt) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let Some(items) = attempt.lock(&mut transaction).await? else {
            return Ok(());
        };
        // Only a crash leaves an attempt unjudged, and so lets the count pass its limit.
        if attempt.number > self.budgets().chunk_attempts {
            return Err(Error::Setup(KEEPS_CRASHING.to_owned()));
        }
        let work = AssertUnwindSafe(self.work(&mut transaction, attempt, &items));
        match work.catch_unwind().await {
            Ok(outcome) => outcome?,
            Err(_) => {
                return Err(Error::invalid(
                    "Catchword failed on this job. Its log says where.",
                ));
            }
        }
        transaction.commit().await?;
        Ok(())
    }

    async fn note_failure(&self, attempt: &Attempt, error: &Error) -> Result<()> {
        let is_final = !is_worth_retrying(error) || attempt.number >= self.budgets().chunk_attempts;
        let consequence = if is_final {
            "The job has failed"
        } else {
            "It will be tried again"
        };
        tracing::warn!(
            job = %attempt.job_id,
            chunk = attempt.chunk,
            phase = ?attempt.phase,
            attempt = attempt.number,
            cause = %error,
            "A chunk of a job failed. {consequence}."
        );
        let mut connection = self.pool.acquire().await?;
        attempt.postpone(&mut connection, self.budgets()).await?;
        drop(connection);
        if is_final {
            self.halt(attempt.job_id, Some(error.to_string())).await?;
        }
        Ok(())
    }
}
