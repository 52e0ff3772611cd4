//! An import that runs as its records are read, without being staged first. The command line uses
//! it. It leaves a job behind like any other, so it can be looked at and undone in the pages.

use std::collections::VecDeque;

use catchword_formats::{Incoming, Input, ReadEvent, ReadOptions};
use futures_util::StreamExt;
use futures_util::stream::FuturesOrdered;
use sqlx::{PgConnection, Postgres, Transaction};
use tokio::task::{JoinHandle, JoinSet};
use uuid::Uuid;

use super::reader::{ImportChunk, ImportOptions, ImportReader};
use crate::job::chunk::{self, Phase};
use crate::job::report::ChunkReport;
use crate::job::state::Transition;
use crate::job::{
    CHUNK, ImportSettings, Note, NoteKind, State, Tally, Task, authorize, notes, table,
};
use crate::record::rollup::FOLDED_AT_ONCE;
use crate::write::{Change, Mode, Origin, Write};
use crate::{Action, Actor, Error, Result, Store, account};

/// One chunk is being checked while PostgreSQL stores another.
const AT_ONCE: usize = 3;
/// Adding a term waits for every chunk under way, so the terms of this many are added together.
const AHEAD: usize = 24;
const AHEAD_BYTES: usize = AHEAD << 20;

/// What has come of a chunk.
#[derive(Debug, Default)]
pub struct ImportProgress {
    pub tally: Tally,
    pub notes: Vec<Note>,
    /// The token with which an OAI-PMH response goes on.
    pub resumption: Option<String>,
}

impl Store {
    /// Opens a job for [`Self::import_files`] and [`Self::import_records`] to add to.
    pub async fn begin_import(&self, actor: &Actor, title: &str) -> Result<Uuid> {
        let task = Task::Import {
            upload: None,
            name: String::new(),
            settings: ImportSettings::default(),
        };
        let mut connection = self.pool.acquire().await?;
        table::insert(&mut connection, actor, title, &task, State::Running, true).await
    }

    /// Closes the job, as done or, with a reason, as failed.
    pub async fn end_import(&self, id: Uuid, failure: Option<String>) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let mut job = table::lock(&mut transaction, id).await?;
        // It may have been taken for interrupted while its provider kept it waiting.
        job.undergo(Transition::Run)?;
        match failure {
            Some(cause) => job.fail(cause)?,
            None => job.undergo(Transition::Finish)?,
        }
        table::save(&mut transaction, &job).await?;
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
        report: impl FnMut(ImportProgress),
    ) -> Result<()> {
        self.import_files_as(
            actor,
            job,
            inputs,
            options,
            ImportOptions::default(),
            report,
        )
        .await
    }

    /// As [`Self::import_files`], with a say in what becomes of records that the site has already.
    pub async fn import_files_as(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        inputs: Vec<Input>,
        options: ReadOptions,
        how: ImportOptions,
        report: impl FnMut(ImportProgress),
    ) -> Result<()> {
        how.mending.validate().map_err(Error::invalid)?;
        let reader = ImportReader::start(self, actor, inputs, options, how, job.is_none());
        self.take_in(actor, job, reader, report).await
    }

    /// As [`Self::import_files`], for records that have been read already.
    pub async fn import_records(
        &self,
        actor: &Actor,
        job: Uuid,
        records: Vec<Incoming>,
        report: impl FnMut(ImportProgress),
    ) -> Result<()> {
        let (sender, receiver) = tokio::sync::mpsc::channel(records.len() / CHUNK + 1);
        let mut items = records
            .into_iter()
            .map(|record| ReadEvent::Record(Box::new(record)))
            .peekable();
        while items.peek().is_some() {
            let _ = sender.send(items.by_ref().take(CHUNK).collect()).await;
        }
        drop(sender);
        self.take_in(
            actor,
            Some(job),
            ImportReader::of(self, actor, receiver, false),
            report,
        )
        .await
    }

    async fn take_in(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        mut reader: ImportReader,
        mut report: impl FnMut(ImportProgress),
    ) -> Result<()> {
        let mut ahead = VecDeque::new();
        let mut running = FuturesOrdered::new();
        let mut folding = JoinSet::new();
        for started in 1.. {
            read_ahead(&mut reader, &mut ahead).await?;
            if let Some(job) = job
                && actor.may(Action::Administer)
            {
                self.adopt_terms_ahead(actor, job, &mut ahead).await?;
            }
            let Some(chunk) = ahead.pop_front() else {
                break;
            };
            if running.len() >= AT_ONCE
                && let Some(done) = running.next().await
            {
                report(done??);
            }
            running.push_back(self.spawn_import(actor, job, chunk));

            // Counts are folded in beside the import, so that it never stands still for them.
            if started % FOLDED_AT_ONCE == 0 && job.is_some() {
                if let Some(folded) = folding.join_next().await {
                    folded??;
                }
                let store = self.clone();
                folding.spawn(async move { store.fold().await });
            }
        }
        while let Some(done) = running.next().await {
            report(done??);
        }
        while let Some(folded) = folding.join_next().await {
            folded??;
        }
        Ok(())
    }

    fn spawn_import(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        chunk: ImportChunk,
    ) -> JoinHandle<Result<ImportProgress>> {
        let store = self.clone();
        let actor = actor.clone();
        tokio::spawn(async move { store.import_chunk(&actor, job, chunk).await })
    }

    /// If the next chunk names new collections or institutions, adds those of all that are read.
    async fn adopt_terms_ahead(
        &self,
        actor: &Actor,
        job: Uuid,
        ahead: &mut VecDeque<ImportChunk>,
    ) -> Result<()> {
        let catalog = self.catalog().await?;
        if ahead
            .front()
            .is_none_or(|next| next.new_terms(&catalog).is_empty())
        {
            return Ok(());
        }
        let codes = ahead
            .iter()
            .flat_map(|chunk| chunk.new_terms(&catalog))
            .collect();
        for notice in self.adopt_terms(actor, &catalog, job, codes).await? {
            ahead[0].notes.push(Note::new(NoteKind::Notice, "", notice));
        }
        Ok(())
    }

    async fn import_chunk(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        chunk: ImportChunk,
    ) -> Result<ImportProgress> {
        let rejected = chunk.rejected();
        let mut writes = Vec::new();
        for (id, import, provenance) in chunk.imports {
            writes.push(Write::new(
                id,
                Change::ImportFrom(Box::new(import), provenance),
            ));
        }
        let (mut transaction, mut report) = self.write_until_unraced(actor, job, &writes).await?;
        report.tally.skipped += rejected;
        report.notes.splice(..0, chunk.notes);
        if let Some(job) = job {
            add_to_job(&mut transaction, job, actor, &mut report).await?;
        }
        transaction.commit().await?;

        if report.kept_edits > 0 {
            report
                .notes
                .push(Note::of_count(NoteKind::KeptEdits, report.kept_edits));
        }
        Ok(ImportProgress {
            tally: report.tally,
            notes: report.notes,
            resumption: chunk.resumption,
        })
    }

    /// Chunks run side by side, so two may try to create one record. The later one starts again.
    async fn write_until_unraced(
        &self,
        actor: &Actor,
        job: Option<Uuid>,
        writes: &[Write],
    ) -> Result<(Transaction<'static, Postgres>, ChunkReport)> {
        let origin = Origin::Import(job.unwrap_or_default());
        let mode = if job.is_some() {
            Mode::Commit
        } else {
            Mode::Preview
        };
        let mut attempts = 1;
        loop {
            let mut transaction = self.pool.begin().await?;
            if !account::acting(&mut transaction, actor.id)
                .await?
                .covers(actor)
            {
                return Err(authorize::no_longer(actor));
            }
            match self
                .write_chunk(&mut transaction, actor, origin, mode, writes)
                .await
            {
                Ok((_, report)) => return Ok((transaction, report)),
                Err(error) if error.is_race() && attempts < self.budgets().chunk_attempts => {
                    attempts += 1;
                }
                Err(error) => return Err(error),
            }
        }
    }
}

async fn read_ahead(reader: &mut ImportReader, ahead: &mut VecDeque<ImportChunk>) -> Result<()> {
    while ahead.len() < AHEAD
        && ahead.iter().map(|chunk| chunk.bytes).sum::<usize>() < AHEAD_BYTES
        && let Some(chunk) = reader.next().await?
    {
        ahead.push_back(chunk);
    }
    Ok(())
}

/// Files a written chunk under its job, so that it is counted and can be undone.
async fn add_to_job(
    transaction: &mut PgConnection,
    id: Uuid,
    actor: &Actor,
    report: &mut ChunkReport,
) -> Result<()> {
    let mut job = table::lock(transaction, id).await?;
    job.undergo(Transition::Run)?;
    job.chunks += 1;
    job.tally.run += report.tally;
    job.tally.ran_as = Some(actor.into());
    report.add_edit_counts(&mut job.tally);
    chunk::add(
        transaction,
        id,
        job.chunks,
        Phase::Applied,
        &report.take_made(),
    )
    .await?;
    notes::add(transaction, id, &report.notes).await?;
    table::save(transaction, &job).await
}
