//! `catchword import`.

use std::sync::Arc;

use anyhow::{Context, Result, bail};
use catchword_formats::ReadOptions;
use catchword_rules::Profile;
use catchword_rules::text::{counted, grouped};
use catchword_store::job::{ImportManner, NoteKind, Progress, Tally};
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Store};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use uuid::Uuid;

use crate::reading::{Reading, profile_in_file};
use crate::{FAILED, FAULTS_FOUND};

/// After this many records the planner's idea of the tables is out of date.
const MANY: i64 = 5_000;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    reading: Reading,
    /// Make each scan, or folder of scans, a draft from this template: its name, or a record's file
    #[arg(long)]
    template: Option<String>,
    /// For a record that was edited here: merge (rejecting it if the file changes an edited field
    /// too), keep (the edits win) or overwrite (the file wins)
    #[arg(long, default_value = "merge", value_name = "HOW")]
    edits: EditPolicy,
    /// Say what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Counts {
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
pub struct Reporter {
    bar: ProgressBar,
    tally: Tally,
    kept_edits: i64,
    has_clashes: bool,
    has_unreadable: bool,
    pub resumption: Option<String>,
}

impl Reporter {
    pub fn new() -> Self {
        Self {
            bar: progress_bar(),
            tally: Tally::default(),
            kept_edits: 0,
            has_clashes: false,
            has_unreadable: false,
            resumption: None,
        }
    }

    pub fn hear(&mut self, progress: Progress) {
        self.tally += progress.tally;
        self.resumption = progress.resumption.or(self.resumption.take());
        self.bar.inc(progress.tally.total().unsigned_abs());
        for note in progress.notes {
            let place =
                if note.place.is_empty() { String::new() } else { format!("{}: ", note.place) };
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
            self.bar.suspend(|| eprintln!("{kind}: {place}{}", note.text));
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
        let Tally { created, changed, unchanged, skipped, faulty, alike } = self.tally;
        self.bar.finish_and_clear();
        if let Some(job) = job {
            let closed =
                store.end_import(job, outcome.as_ref().err().map(ToString::to_string)).await;
            outcome.with_context(|| {
                format!("The import stopped after {}", counted(self.tally.total(), "record"))
            })?;
            closed?;
        } else {
            outcome?;
            eprintln!("This was a dry run: nothing was stored.");
        }
        if job.is_some() && created + changed >= MANY {
            store.refresh_statistics().await?;
        }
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
        if as_json {
            let counts = Counts { created, updated: changed, unchanged, rejected: skipped };
            println!("{}", serde_json::to_string(&counts)?);
        } else {
            let [created, changed, unchanged, skipped] =
                [created, changed, unchanged, skipped].map(grouped);
            println!(
                "{created} created, {changed} updated, {unchanged} unchanged, {skipped} rejected."
            );
        }
        Ok(if self.has_unreadable {
            FAILED
        } else if skipped > 0 {
            FAULTS_FOUND
        } else {
            0
        })
    }
}

/// One of the site's profiles. One that is given as a file is added to the site first.
async fn profile(store: &Store, name: &str, is_dry_run: bool) -> Result<Arc<Profile>> {
    let catalog = store.catalog().await?;
    let in_file = if catalog.profile(name).is_ok() {
        None
    } else {
        profile_in_file(name, &catalog.vocabularies)?
    };
    let Some(profile) = in_file else { return Ok(Arc::clone(catalog.profile(name)?)) };
    if !catalog.profile(&profile.name).is_ok_and(|known| known.source == profile.source) {
        if is_dry_run {
            bail!(
                "A dry run cannot add the profile “{}” to the site. Use `catchword check` to try \
                 it.",
                profile.name
            );
        }
        store.save_profile(&Actor::system(), &profile).await?;
        eprintln!("note: The profile “{}” was saved in the site.", profile.name);
    }
    Ok(Arc::new(profile))
}

async fn use_template(store: &Store, name: &str, options: &mut ReadOptions) -> Result<()> {
    if let Some(template) =
        store.templates(&Actor::system()).await?.into_iter().find(|template| template.name == name)
    {
        options.profile = Arc::clone(store.catalog().await?.profile(&template.profile)?);
        options.template = Some(template.fields.0);
        return Ok(());
    }
    let mut first = None;
    catchword_formats::read(name.as_ref(), name, options, |item| match item {
        catchword_formats::Item::Record(record) => {
            first = Some(record.fields);
            std::ops::ControlFlow::Break(())
        }
        _ => std::ops::ControlFlow::Continue(()),
    });
    let mut fields = first.with_context(|| {
        format!("“{name}” is neither the name of a template nor a file with a record in it.")
    })?;
    fields.take(catchword_rules::meta::FIELD);
    options.template = Some(fields);
    Ok(())
}

pub async fn run(
    store: &Store,
    Options { reading, template, edits, dry_run, json }: Options,
) -> Result<u8> {
    let (actor, profile) = (Actor::system(), profile(store, &reading.profile, dry_run).await?);
    let mut options =
        ReadOptions { attaches_neighbours: true, ..store.catalog().await?.read_options(&profile) };
    if let Some(name) = &template {
        use_template(store, name, &mut options).await?;
    }
    let options = reading.options(options)?;
    let inputs = reading.inputs();
    let names: Vec<_> = inputs
        .iter()
        .take(5)
        .map(|input| input.path.file_name().unwrap_or_default().to_string_lossy())
        .collect();
    let job = if dry_run {
        None
    } else {
        Some(store.begin_import(&actor, &format!("Import {}", names.join(", "))).await?)
    };

    let mut reporter = Reporter::new();
    let mut manner = ImportManner::default();
    manner.edits = edits;
    let hear = |progress| reporter.hear(progress);
    let outcome = store.import_files_as(&actor, job, inputs, options, manner, hear).await;
    reporter.finish(store, job, outcome.map_err(Into::into), json).await
}
