//! `catchword convert` and `catchword export`: records on their way out.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use catchword_formats::{Exporter, Format, Outgoing, Summary};
use catchword_rules::text::counted;
use catchword_rules::{Checker, Vocabularies};
use catchword_store::search::Query;
use catchword_store::{Actor, Export, Store, facet};
use clap::Args;
use tempfile::NamedTempFile;

use crate::FAILED;
use crate::import::progress_bar;
use crate::reading::Reading;
use crate::site::say_if_unknown;

#[derive(Args)]
struct Writing {
    /// untl, untl-json, csv, tsv, xlsx, dc, mods, marcxml, marc, dspace, contentdm, premis, saf or
    /// bagit
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Write here, and not to standard output
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// Do not guard cells that a spreadsheet would run as formulas
    #[arg(long)]
    raw: bool,
}

/// A file that takes its name only once it is whole, so a failure never spoils an older one.
pub struct Destination(Option<(NamedTempFile, PathBuf)>);

impl Destination {
    pub fn create(path: &Path) -> Result<(Self, std::fs::File)> {
        let failed = || format!("Cannot write {}", path.display());
        // A device or a pipe is written to, never replaced.
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Ok((Self(None), std::fs::File::create(path).with_context(failed)?));
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let partial = tempfile::Builder::new()
            .prefix(".catchword-")
            .make_in(folder, |name| std::fs::File::create_new(name))
            .with_context(failed)?;
        let file = partial.as_file().try_clone()?;
        Ok((Self(Some((partial, path.to_owned()))), file))
    }

    /// Whether keeping the file would replace another.
    pub fn is_taken(&self) -> bool {
        self.0.as_ref().is_some_and(|(_, path)| path.exists())
    }

    /// The same file, to be kept under another name in its folder.
    pub fn renamed(self, path: &Path) -> Self {
        Self(self.0.map(|(partial, _)| (partial, path.to_owned())))
    }

    pub fn keep(self) -> Result<()> {
        if let Some((partial, path)) = self.0 {
            partial.as_file().sync_all()?;
            partial.persist(path)?;
        }
        Ok(())
    }
}

impl Writing {
    fn open(&self) -> Result<(Destination, Box<dyn Write + Send>)> {
        let Some(path) = &self.out else {
            return Ok((
                Destination(None),
                Box::new(BufWriter::with_capacity(1 << 16, io::stdout())),
            ));
        };
        let (destination, file) = Destination::create(path)?;
        Ok((destination, Box::new(BufWriter::with_capacity(1 << 16, file))))
    }

    fn report(&self, summary: &Summary) {
        summary.notices(self.to).iter().for_each(|notice| eprintln!("note: {notice}"));
        eprintln!("Wrote {}.", counted(summary.records, "record"));
    }
}

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
    /// Apply the safe fixes
    #[arg(long)]
    fix: bool,
}

pub fn run(Options { reading, writing, fix }: &Options) -> Result<u8> {
    let start = || -> Result<_> {
        let (destination, out) = writing.open()?;
        let options = catchword_formats::ExportOptions { raw: writing.raw, open_file: None };
        Ok((destination, Exporter::new(writing.to, out, options)?))
    };
    // Output starts with the first record, so unreadable input leaves no empty document.
    let (vocabularies, mut started, mut fixes) = (Vocabularies::shipped(), None, 0);
    let problems = reading.each_record(|mut record| {
        if !writing.to.has_ids() {
            record.keep_foreign_id();
        }
        if *fix {
            fixes +=
                Checker::new(&record.profile, vocabularies).apply_safe_fixes(&mut record.fields);
        }
        let (_, exporter) = match &mut started {
            Some(started) => started,
            none => none.insert(start()?),
        };
        let outgoing = Outgoing {
            id: record.id.as_deref(),
            revision: record.revision,
            ..Outgoing::new(&record.profile, &record.fields)
        };
        Ok(exporter.write(&outgoing, vocabularies)?)
    })?;
    let (destination, exporter) = match started {
        Some(started) => started,
        None if problems > 0 => return Ok(FAILED),
        None => start()?,
    };
    let summary = exporter.finish()?;
    destination.keep()?;
    writing.report(&summary);
    if *fix {
        eprintln!("Safe fixes applied: {fixes}.");
    }
    Ok(if problems > 0 { FAILED } else { 0 })
}

#[derive(Args)]
pub struct ExportOptions {
    #[command(flatten)]
    writing: Writing,
    /// Only this collection; may be repeated
    #[arg(long, value_name = "CODE")]
    collection: Vec<String>,
    /// Only records with this status; may be repeated
    #[arg(long)]
    status: Vec<String>,
    /// Only records of this profile
    #[arg(long)]
    profile: Option<String>,
    /// Only the records of a search: what follows the ? in its address
    #[arg(long, default_value = "", hide_default_value = true)]
    query: String,
}

pub async fn export(store: &Store, options: ExportOptions) -> Result<u8> {
    say_if_unknown(store, "collections", &options.collection).await?;
    let filters = [
        (facet::COLLECTION, options.collection),
        (facet::STATUS, options.status),
        (facet::PROFILE, Vec::from_iter(options.profile)),
    ];
    let pairs =
        filters.iter().flat_map(|(kind, values)| values.iter().map(move |value| (kind, value)));
    let query =
        pairs.fold(Query::parse(&options.query), |query, (kind, value)| query.and(kind, value));
    let (writing, bar) = (options.writing, progress_bar());
    let (destination, out) = writing.open()?;
    let export = Export { query, format: writing.to.code().to_owned(), raw: writing.raw };
    let summary =
        store.export(&Actor::system(), &export, out, |records| bar.inc(records as u64)).await?;
    destination.keep()?;
    bar.finish_and_clear();
    writing.report(&summary);
    Ok(0)
}
