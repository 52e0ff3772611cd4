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

mod base;
mod candidates;
mod find;
mod import;
mod incoming;
mod judge;
mod lineage;
mod persist;
mod propose;
mod reach;
mod reimport;
mod restore;
mod revert;
mod row;
mod source;

use std::sync::Arc;

use catchword_rules::operation::Prepared;
use catchword_rules::{Fields, Finding, Profile, Status};
use chrono::{DateTime, SubsecRound, Utc};
use foldhash::HashMap;
use sqlx::PgConnection;
use uuid::Uuid;

pub use incoming::Import;
pub use source::{EditPolicy, Provenance};

use self::base::Base;
use self::lineage::Lineage;
use crate::file::FileChange;
use crate::record::{Past, Surroundings};
use crate::{Actor, Catalog, Record, Result, Store};

#[derive(Clone, Debug)]
pub struct Write {
    /// For a new record, the id that it is to have.
    pub id: Uuid,
    pub change: Change,
    /// Shown in the history. For a return, the reviewer's comment.
    pub note: String,
}

impl Write {
    pub fn new(id: Uuid, change: Change) -> Self {
        Self { id, change, note: String::new() }
    }

    pub fn noting(self, note: &str) -> Self {
        Self { note: note.trim().replace('\0', ""), ..self }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// Doing it twice with one id makes one record.
    Create {
        profile: String,
        fields: Fields,
    },
    /// The editor's version of revision `base`, to be merged with whatever has happened since.
    Edit {
        base: i32,
        fields: Fields,
    },
    /// With `seen`, it is refused if the record's description has changed since that revision.
    Status {
        to: Status,
        seen: Option<i32>,
    },
    Systems(Vec<String>),
    Assign(Option<i64>),
    Files(FileChange),
    /// The record, or one field, as it was in a revision.
    Restore {
        revision: i32,
        field: Option<String>,
    },
    /// As `Restore`, for someone who was looking at revision `base`. What others have changed since
    /// then stays.
    RestoreOver {
        base: i32,
        revision: i32,
        field: Option<String>,
    },
    Discard,
    /// Brings back a record that was discarded, or whose import was undone.
    Reinstate,
    Import(Box<Import>),
    /// As `Import`, from a job that knows where the record came from.
    ImportFrom(Box<Import>, Provenance),
    /// A batch operation, on the revision that was previewed or else on the latest.
    Apply {
        operation: Arc<Prepared>,
        base: Option<i32>,
    },
    /// Takes back what a revision did, keeping what has been done since.
    Revert {
        revision: i32,
    },
    /// Changes nothing, but brings findings and other derived data up to date.
    Recheck,
    /// As `Recheck`, but trusting nothing that was derived before.
    Reindex,
}

impl Change {
    pub(crate) fn import(&self) -> Option<&Import> {
        match self {
            Self::Import(import) | Self::ImportFrom(import, _) => Some(import),
            _ => None,
        }
    }

    fn provenance(&self) -> &Provenance {
        match self {
            Self::ImportFrom(_, provenance) => provenance,
            _ => Provenance::UNKNOWN,
        }
    }
}

/// How a change came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    Form,
    Api,
    Restore,
    Import(Uuid),
    Batch(Uuid),
    Undo(Uuid),
    /// Catchword's own rechecking, which makes no revisions.
    Upkeep,
}

impl Origin {
    fn parts(self) -> (&'static str, Option<Uuid>) {
        match self {
            Self::Form => ("form", None),
            Self::Api => ("api", None),
            Self::Restore => ("restore", None),
            Self::Import(job) => ("import", Some(job)),
            Self::Batch(job) => ("batch", Some(job)),
            Self::Undo(job) => ("undo", Some(job)),
            Self::Upkeep => ("upkeep", None),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Created,
    Changed,
    Unchanged,
}

#[derive(Clone, Debug)]
pub struct Written {
    pub effect: Effect,
    pub record: Record,
    pub findings: Vec<Finding>,
    /// The errors among the findings that the record did not have before.
    pub added_errors: Vec<Finding>,
    /// The record as it was.
    pub before: Option<Record>,
}

/// An accepted write, with what only the store needs to know of it.
pub(crate) struct Outcome {
    pub written: Written,
    /// An import has left edits standing that its file lacks.
    pub keeps_edits: bool,
    /// For an import, its source, and what that gave if it is news.
    source: Option<String>,
    given: Option<Base>,
}

/// What every step knows.
struct Occasion<'a> {
    actor: &'a Actor,
    origin: Origin,
    catalog: &'a Catalog,
    now: DateTime<Utc>,
    revisions: HashMap<(Uuid, i32), Past>,
    /// For the records that are being imported again.
    lineages: HashMap<Uuid, Lineage>,
}

impl Occasion<'_> {
    fn profile(&self, record: &Record) -> Result<&Profile> {
        self.catalog.profile(&record.profile).map(AsRef::as_ref)
    }

    /// Each record's content with its profile.
    fn contents<'r>(
        &'r self,
        records: impl Iterator<Item = &'r Record>,
    ) -> Vec<(&'r Profile, &'r Fields)> {
        records.filter_map(|record| Some((self.profile(record).ok()?, &record.fields))).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Commit,
    /// Says what would happen, locking and changing nothing.
    Preview,
}

impl Store {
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
        let mut attempts = 0;
        loop {
            let mut transaction = self.pool.begin().await?;
            match self.write_in(&mut transaction, actor, origin, Mode::Commit, &writes).await {
                // Another request created the same record first. This time it will be found.
                Err(error) if error.is_race() && attempts < 3 => attempts += 1,
                outcomes => {
                    let outcomes = outcomes?;
                    transaction.commit().await?;
                    let written = |outcome: Result<Outcome>| Ok(outcome?.written);
                    return Ok(outcomes.into_iter().map(written).collect());
                }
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
        self.write_in(transaction, &Actor::system(), Origin::Upkeep, Mode::Commit, &writes).await?;
        Ok(())
    }

    pub(crate) async fn write_in(
        &self,
        transaction: &mut PgConnection,
        actor: &Actor,
        origin: Origin,
        mode: Mode,
        writes: &[Write],
    ) -> Result<Vec<Result<Outcome>>> {
        let catalog = self.hold_catalog(transaction).await?;
        let found = find::current(transaction, writes, mode).await?;
        let lineages = Lineage::of_all(transaction, writes, &found).await?;
        let revisions = find::revisions(transaction, writes, &found, &lineages).await?;
        // PostgreSQL keeps microseconds.
        let occasion = Occasion {
            actor,
            origin,
            catalog: &catalog,
            now: Utc::now().trunc_subsecs(6),
            revisions,
            lineages,
        };

        let existing = || found.iter().filter_map(|found| found.as_ref().ok()?.as_ref());
        let ids: Vec<Uuid> = existing().map(|record| record.id).collect();
        let mut surroundings =
            Surroundings::of(transaction, &catalog, actor, &ids, &occasion.contents(existing()))
                .await?;
        let propose =
            |(write, found): (_, Result<_>)| occasion.propose(write, found?, &surroundings);
        let mut proposals: Vec<_> = writes.iter().zip(found).map(propose).collect();

        find::refuse_twins(&mut proposals);
        find::mint_arks(transaction, &catalog, mode, proposals.iter_mut().flatten()).await?;
        let versions = proposals
            .iter()
            .flatten()
            .flat_map(|proposal| proposal.before.iter().chain([&proposal.next]));
        surroundings.look_again(transaction, &catalog, &occasion.contents(versions)).await?;
        if mode == Mode::Preview {
            import::assume_new_terms(&occasion, writes, &mut surroundings.vocabularies);
        }
        let staff = reach::staff_at_stake(transaction, &occasion, &proposals).await?;
        let verdicts: Vec<_> = proposals
            .into_iter()
            .map(|proposal| occasion.judge(proposal?, &surroundings, &staff))
            .collect();

        if mode == Mode::Commit {
            let accepted = writes
                .iter()
                .zip(&verdicts)
                .filter_map(|(write, verdict)| Some((write, verdict.as_ref().ok()?)));
            persist::all(transaction, &occasion, accepted.collect()).await?;
        }
        Ok(verdicts)
    }
}
