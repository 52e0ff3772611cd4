//! Where a command's output goes.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use catchword_formats::{ExportSummary, Format};
use catchword_rules::text::counted;
use clap::Args;
use tempfile::NamedTempFile;

#[derive(Args)]
pub struct OutputArguments {
    #[arg(long, value_name = "FORMAT", help = Format::codes())]
    pub to: Format,
    /// Write here, and not to standard output
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// Do not guard cells that a spreadsheet would run as formulas
    #[arg(long)]
    pub raw: bool,
}

impl OutputArguments {
    pub fn open(&self) -> Result<(OutputFile, Box<dyn Write + Send>)> {
        let Some(path) = &self.out else {
            let out = BufWriter::with_capacity(1 << 16, io::stdout());
            return Ok((OutputFile(None), Box::new(out)));
        };
        let (output_file, file) = OutputFile::create(path)?;
        Ok((
            output_file,
            Box::new(BufWriter::with_capacity(1 << 16, file)),
        ))
    }

    pub fn report(&self, summary: &ExportSummary) {
        for notice in summary.notices(self.to) {
            eprintln!("note: {notice}");
        }
        eprintln!("Wrote {}.", counted(summary.records, "record"));
    }
}

/// A file that takes its name only once it is whole, so a failure never spoils an older one.
pub struct OutputFile(Option<(NamedTempFile, PathBuf)>);

impl OutputFile {
    pub fn create(path: &Path) -> Result<(Self, File)> {
        Self::open(path).with_context(|| format!("Cannot write {}", path.display()))
    }

    fn open(path: &Path) -> io::Result<(Self, File)> {
        // A device or a pipe is written to, never replaced.
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Ok((Self(None), File::create(path)?));
        }
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let partial = tempfile::Builder::new()
            .prefix(".catchword-")
            .make_in(folder.unwrap_or(Path::new(".")), |name| {
                File::create_new(name)
            })?;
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
