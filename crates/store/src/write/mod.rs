//! The one write path. Every change to a record, from any source, is a [`Write`].
//!
//! It takes many at once and works in four steps, in one transaction:
//!
//! 1. `find`: lock the records, and fetch the revisions that the changes start from.
//! 2. `propose`: work out what each record would become, merging where others have changed it.
//! 3. `judge`: permissions, limits and rules, then the meta stamp and the derived data.
//! 4. `persist`: append the revisions and update everything derived, a statement a table.
//!
//! A refused write does not stop the others. Steps 2 and 3 touch no database.

pub(crate) mod ark;
mod change;
mod context;
mod find;
mod import;
mod judge;
mod limits;
mod persist;
mod proposal;
mod propose;
mod restore;
mod revert;
mod rights;
mod source;

use chrono::{SubsecRound, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

pub use change::{Change, Effect, Origin, Write, Written};
pub(crate) use import::assume_new_terms;
pub(crate) use proposal::AcceptedWrite;
pub use source::{EditPolicy, ImportedRecord, Provenance};
// Release 1's name.
pub use source::ImportedRecord as Import;

use crate::record::CheckContext;
use crate::{Actor, Record, Result, Store};
use context::WriteContext;

/// How often a transaction is run again after another has got in first.
const RETRIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Commit,
    /// Says what would happen, locking and changing nothing.
    Preview,
}

impl Store {
    /// In a transaction of its own. A refusal is an error, and changes nothing.
    pub async fn write(&self, actor: &Actor, origin: Origin, write: Write) -> Result<Written> {
        self.write_many(actor, origin, vec![write]).await?.remove(0)
    }

    /// An outcome for each write, in order. The outer error means that nothing was written.
    pub async fn write_many(
        &self,
        actor: &Actor,
        origin: Origin,
        writes: Vec<Write>,
    ) -> Result<Vec<Result<Written>>> {
        let mut retries = 0;
        loop {
            let mut transaction = self.pool.begin().await?;
            match self
                .write_in(&mut transaction, actor, origin, Mode::Commit, &writes)
                .await
            {
                Ok(outcomes) => {
                    transaction.commit().await?;
                    return Ok(outcomes
                        .into_iter()
                        .map(|outcome| Ok(outcome?.written))
                        .collect());
                }
                // Another request created the same record first. This time it will be found.
                Err(error) if error.is_race() && retries < RETRIES => retries += 1,
                Err(error) => return Err(error),
            }
        }
    }

    /// Brings records' findings up to date with what the transaction has changed around them.
    pub(crate) async fn recheck_in(
        &self,
        transaction: &mut PgConnection,
        ids: impl IntoIterator<Item = Uuid>,
    ) -> Result<()> {
        let writes = Vec::from_iter(ids.into_iter().map(|id| Write::new(id, Change::Recheck)));
        self.write_in(
            transaction,
            &Actor::system(),
            Origin::Upkeep,
            Mode::Commit,
            &writes,
        )
        .await?;
        Ok(())
    }

    pub(crate) async fn write_in(
        &self,
        transaction: &mut PgConnection,
        actor: &Actor,
        origin: Origin,
        mode: Mode,
        writes: &[Write],
    ) -> Result<Vec<Result<AcceptedWrite>>> {
        let catalog = self.hold_catalog(transaction).await?;
        let found = find::current(transaction, writes, mode).await?;
        let histories = find::import_histories(transaction, writes, &found).await?;
        let revisions = find::revisions(transaction, writes, &found, &histories).await?;
        // PostgreSQL keeps microseconds.
        let now = Utc::now().trunc_subsecs(6);
        let context = WriteContext {
            actor,
            origin,
            catalog: &catalog,
            now,
            revisions,
            histories,
        };

        let existing: Vec<&Record> = found.iter().flatten().flatten().collect();
        let ids: Vec<Uuid> = existing.iter().map(|record| record.id).collect();
        let contents = context.contents(existing.into_iter());
        let mut checks = CheckContext::of(transaction, &catalog, actor, &ids, &contents).await?;
        if writes.iter().any(|write| write.change.may_take_fixes()) {
            checks.learn_usage(transaction, &contents).await?;
        }

        let mut proposals = Vec::new();
        for (write, current) in writes.iter().zip(found) {
            proposals.push(current.and_then(|current| context.propose(write, current, &checks)));
        }
        find::refuse_twins(&mut proposals);
        ark::mint(transaction, &catalog, mode, &mut proposals).await?;

        let proposed = proposals.iter().flatten();
        let versions = proposed.flat_map(|proposal| proposal.before.iter().chain([&proposal.next]));
        checks
            .look_again(transaction, &catalog, &context.contents(versions))
            .await?;
        if mode == Mode::Preview {
            let imports = writes.iter().filter_map(|write| write.change.import());
            assume_new_terms(actor, &catalog, imports, &mut checks.vocabularies);
        }
        if proposals
            .iter()
            .flatten()
            .any(|proposal| context.takes_from_others(proposal))
        {
            checks.load_limited_accounts(transaction).await?;
        }

        let judged = proposals
            .into_iter()
            .map(|proposal| context.judge(proposal?, &checks));
        let outcomes: Vec<_> = judged.collect();
        if mode == Mode::Commit {
            persist::all(transaction, &context, writes, &outcomes).await?;
        }
        Ok(outcomes)
    }
}
