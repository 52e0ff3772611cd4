//! An import that runs as its records are read, without being staged first. The command line uses
//! it. It leaves a job behind like any other, so it can be looked at and undone in the pages.

use std::collections::{BTreeSet, VecDeque};

use catchword_formats::{Incoming, Input, Item, ReadOptions, oai};
use futures_util::StreamExt;
use futures_util::stream::FuturesOrdered;
use tokio::task::JoinSet;
use uuid::Uuid;

use super::chunk::{self, Phase};
use super::intake::{Batch, Intake};
use super::state::Event;
use super::{CHUNK, ImportSettings, Note, NoteKind, State, Tally, Task, authorize, notes};
use crate::rollup::FOLDED_AT_ONCE;
use crate::write::{Change, EditPolicy, Mode, Origin, Write};
use crate::{Action, Actor, Result, Store, account};

/// One chunk is being checked while PostgreSQL stores another.
const AT_ONCE: usize = 3;
/// Adding a term waits for every chunk under way, so the terms of this many are added together.
const AHEAD: usize = 24;

/// How an import treats the records that the site has already. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportManner {
    pub edits: EditPolicy,
    /// For a harvest, the base URL that was asked. It outranks the one that a response gives.
    pub provider: Option<String>,
}

impl ImportManner {
    pub(super) fn provider(&self) -> Option<String> {
        self.provider.as_deref().map(oai::provider)
    }
}

/// What has come of a chunk.
#[derive(Debug, Default)]
pub struct Progress {
    pub tally: Tally,
    pub notes: Vec<Note>,
    pub resumption: Option<String>,
}

impl Store {
    /// Opens a job for [`Self::import_files`] and [`Self::import_records`] to add to.
    pub async fn begin_import(&self, actor: &Actor, title: &str) -> Result<Uuid> {
        let task =
            Task::Import { upload: None, name: String::new(), settings: ImportSettings::default() };
        super::insert(&mut *self.pool.acquire().await?, actor, title, &task, State::Running, true)
            .await
    }

    /// Closes the job, as done or, with a reason, as failed.
    pub async fn end_import(&self, id: Uuid, failure: Option<String>) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let mut job = super::lock(&mut transaction, id).await?;
        // It may have been taken for interrupted while its provider kept it waiting.
        job.undergo(Event::Run)?;
        match failure {
            Some(cause) => job.fail(cause)?,
            None => job.undergo(Event::Finish)?,
        }
        super::save(&mut transaction, &job).await?;
        transaction.commit().await?;
        self.catch_up().await
    }

    /// Imports files, folders and zips. Without a `job` it is a dry run, and stores nothing.
    pub async fn import_files(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        inputs: Vec<Input>,
        options: ReadOptions,
        report: impl FnMut(Progress),
    ) -> Result<()> {
        self.import_files_as(actor, job, inputs, options, ImportManner::default(), report).await
    }

    /// As [`Self::import_files`], in another manner than the usual one.
    pub async fn import_files_as(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        inputs: Vec<Input>,
        options: ReadOptions,
        manner: ImportManner,
        report: impl FnMut(Progress),
    ) -> Result<()> {
        let intake = Intake::start(self, inputs, options, manner, job.is_none());
        self.take_in(actor, job, intake, report).await
    }

    pub async fn import_records(
        &self,
        actor: &Actor,
        job: Uuid,
        records: Vec<Incoming>,
        report: impl FnMut(Progress),
    ) -> Result<()> {
        let (sender, receiver) = tokio::sync::mpsc::channel(records.len() / CHUNK + 1);
        let mut items = records.into_iter().map(|record| Item::Record(Box::new(record))).peekable();
        while items.peek().is_some() {
            let _ = sender.send(items.by_ref().take(CHUNK).collect()).await;
        }
        drop(sender);
        self.take_in(actor, Some(job), Intake::of(self, receiver, false), report).await
    }

    async fn take_in(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        mut intake: Intake,
        mut report: impl FnMut(Progress),
    ) -> Result<()> {
        let (mut running, mut ahead, mut started) = (FuturesOrdered::new(), VecDeque::new(), 0);
        let mut folding = JoinSet::new();
        loop {
            while ahead.len() < AHEAD
                && ahead.iter().map(|batch: &Batch| batch.bytes).sum::<usize>() < AHEAD << 20
                && let Some(batch) = intake.next().await?
            {
                ahead.push_back(batch);
            }
            if job.is_some() && actor.may(Action::Administer) {
                self.adopt_terms_ahead(actor, &mut ahead).await?;
            }
            let batch = ahead.pop_front();
            while running.len() >= if batch.is_some() { AT_ONCE } else { 1 } {
                let done: Option<Result<Progress>> = running.next().await.transpose()?;
                done.transpose()?.into_iter().for_each(&mut report);
            }
            let Some(batch) = batch else {
                return folding.join_next().await.transpose()?.unwrap_or(Ok(()));
            };
            let (store, actor) = (self.clone(), actor.clone());
            running.push_back(tokio::spawn(
                async move { store.import_chunk(&actor, job, batch).await },
            ));
            started += 1;
            // Counts are folded in beside the import, so that it never stands still for them.
            if started % FOLDED_AT_ONCE == 0 && job.is_some() {
                folding.join_next().await.transpose()?.transpose()?;
                let store = self.clone();
                folding.spawn(async move { store.fold().await });
            }
        }
    }

    /// If the next chunk names new collections or institutions, adds those of all that are read.
    async fn adopt_terms_ahead(&self, actor: &Actor, ahead: &mut VecDeque<Batch>) -> Result<()> {
        let catalog = self.catalog().await?;
        if ahead.front().is_none_or(|next| next.new_terms(&catalog).is_empty()) {
            return Ok(());
        }
        let codes = ahead.iter().fold(BTreeSet::new(), |mut codes, batch| {
            codes.append(&mut batch.new_terms(&catalog));
            codes
        });
        for notice in self.adopt_terms(actor, &catalog, codes).await? {
            ahead[0].notes.push(Note::new(NoteKind::Notice, "", notice));
        }
        Ok(())
    }

    async fn import_chunk(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        batch: Batch,
    ) -> Result<Progress> {
        let rejected = batch.rejected();
        let mut writes = Vec::new();
        for (id, import, provenance) in batch.imports {
            writes.push(Write::new(id, Change::ImportFrom(Box::new(import), provenance)));
        }
        let origin = Origin::Import(job.unwrap_or_default());
        let mode = if job.is_some() { Mode::Commit } else { Mode::Preview };
        let mut attempts = 1;
        let (mut transaction, mut report) = loop {
            let mut transaction = self.pool.begin().await?;
            if !account::acting(&mut transaction, actor.id).await?.covers(actor) {
                return Err(authorize::no_longer(actor));
            }
            match self.write_chunk(&mut transaction, actor, origin, mode, &writes).await {
                Err(error) if error.is_race() && attempts < self.budgets().chunk_attempts => {
                    attempts += 1;
                }
                outcome => break (transaction, outcome?.1),
            }
        };
        report.tally.skipped += rejected;
        report.notes.splice(..0, batch.notes);
        if let Some(id) = job {
            let mut job = super::lock(&mut transaction, id).await?;
            job.undergo(Event::Run)?;
            job.chunks += 1;
            job.tally.run += report.tally;
            job.tally.kept_edits += report.kept_edits;
            job.tally.clashes += report.clashes;
            job.tally.ran_as = Some(actor.into());
            let made = report.take_made();
            chunk::add(&mut transaction, id, job.chunks, Phase::Applied, &made).await?;
            notes::add(&mut transaction, id, &report.notes).await?;
            super::save(&mut transaction, &job).await?;
        }
        transaction.commit().await?;
        if report.kept_edits > 0 {
            report.notes.push(Note::of_count(NoteKind::KeptEdits, report.kept_edits));
        }
        Ok(Progress { tally: report.tally, notes: report.notes, resumption: batch.resumption })
    }
}
