//! Telling the user how long work is going, and how an import went.

use anyhow::{Context, Result};
use catchword_rules::text::{counted, grouped};
use catchword_store::job::{ImportProgress, NoteKind, Tally};
use catchword_store::{Actor, Store};
use indicatif::{ProgressBar, ProgressStyle};
use uuid::Uuid;

use crate::exit::{FAILED, FAULTS_FOUND, SUCCEEDED};

/// After this many records the planner's idea of the tables is out of date.
const MANY: i64 = 5_000;

/// The job that an import adds to. A dry run has none.
pub async fn begin_job(store: &Store, title: &str, is_dry_run: bool) -> Result<Option<Uuid>> {
    if is_dry_run {
        return Ok(None);
    }
    Ok(Some(store.begin_import(&Actor::system(), title).await?))
}

#[derive(serde::Serialize)]
struct ImportCounts {
    created: i64,
    updated: i64,
    unchanged: i64,
    rejected: i64,
}

/// It draws only on a terminal.
pub fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} records, {elapsed}");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}

/// Tells the user how an import is going, and how it went.
pub struct ImportReporter {
    bar: ProgressBar,
    tally: Tally,
    kept_edits: i64,
    has_clashes: bool,
    has_unreadable: bool,
}

impl ImportReporter {
    pub fn new() -> Self {
        Self {
            bar: progress_bar(),
            tally: Tally::default(),
            kept_edits: 0,
            has_clashes: false,
            has_unreadable: false,
        }
    }

    pub fn hear(&mut self, progress: ImportProgress) {
        self.tally += progress.tally;
        self.bar.inc(progress.tally.total().unsigned_abs());
        for note in progress.notes {
            let place = if note.place.is_empty() {
                String::new()
            } else {
                format!("{}: ", note.place)
            };
            let kind = match note.kind {
                NoteKind::Notice => "note",
                NoteKind::Unreadable => "error",
                NoteKind::Rejected | NoteKind::Refused | NoteKind::Expected => "rejected",
                NoteKind::KeptEdits => {
                    self.kept_edits += note.count();
                    continue;
                }
                _ => continue,
            };
            // Only a clash is about a record that is here.
            self.has_clashes |= note.record_id.is_some();
            self.has_unreadable |= note.kind == NoteKind::Unreadable;
            self.bar
                .suspend(|| eprintln!("{kind}: {place}{}", note.text));
        }
    }

    /// Closes the job, if there is one, and prints the counts.
    pub async fn finish(
        self,
        store: &Store,
        job: Option<Uuid>,
        outcome: Result<()>,
        as_json: bool,
    ) -> Result<u8> {
        let Tally {
            created,
            changed,
            skipped,
            ..
        } = self.tally;
        self.bar.finish_and_clear();
        if let Some(job) = job {
            let closed = store
                .end_import(job, outcome.as_ref().err().map(ToString::to_string))
                .await;
            outcome.with_context(|| {
                format!(
                    "The import stopped after {}",
                    counted(self.tally.total(), "record")
                )
            })?;
            closed?;
        } else {
            outcome?;
            eprintln!("This was a dry run: nothing was stored.");
        }
        if job.is_some() && created + changed >= MANY {
            store.refresh_statistics().await?;
        }
        self.print_advice();
        self.print_counts(as_json)?;
        if self.has_unreadable {
            return Ok(FAILED);
        }
        Ok(if skipped > 0 { FAULTS_FOUND } else { SUCCEEDED })
    }

    fn print_advice(&self) {
        let Tally { faulty, alike, .. } = self.tally;
        if faulty > 0 {
            eprintln!(
                "note: Errors are flagged in {}. The Records page lists them by rule.",
                counted(faulty, "record")
            );
        }
        if self.kept_edits > 0 {
            eprintln!(
                "note: Edits that were made here stay in {}. --edits overwrite would replace them.",
                counted(self.kept_edits, "record")
            );
        }
        if self.has_clashes {
            eprintln!(
                "note: Where both changed one field, --edits keep keeps the edit, and --edits \
                 overwrite takes the file's value."
            );
        }
        if alike > 0 {
            eprintln!(
                "note: {} would share an identifier, or a title and date, with one in the site.",
                counted(alike, "new record")
            );
        }
    }

    fn print_counts(&self, as_json: bool) -> Result<()> {
        let Tally {
            created,
            changed,
            unchanged,
            skipped,
            ..
        } = self.tally;
        if as_json {
            let counts = ImportCounts {
                created,
                updated: changed,
                unchanged,
                rejected: skipped,
            };
            println!("{}", serde_json::to_string(&counts)?);
        } else {
            let [created, changed, unchanged, skipped] =
                [created, changed, unchanged, skipped].map(grouped);
            println!(
                "{created} created, {changed} updated, {unchanged} unchanged, {skipped} rejected."
            );
        }
        Ok(())
    }
}
