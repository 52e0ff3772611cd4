//! How files are to be read, for every command that reads them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use anyhow::{Context, Result, anyhow, bail};
use catchword_formats::{Format, Incoming, Input, ReadEvent, ReadOptions, read_batches, sheet};
use catchword_rules::{Profile, Vocabularies};
use clap::Args;

const BATCH: usize = 256;

#[derive(Args)]
pub struct InputArguments {
    /// Files, folders or zips. Formats are detected from the content
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// untl, tamu, hrc, one of the site's own, or a profile's file
    #[arg(long, default_value = "untl")]
    pub profile: String,
    /// Send a column to a field, or with no target drop it. Or name a file of such lines
    #[arg(long, value_name = "HEADING=TARGET")]
    map: Vec<String>,
    /// Also split spreadsheet cells at this, such as ";", in fields that repeat
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    separator: Option<String>,
    /// Give every record a value
    #[arg(long, value_name = "TARGET=VALUE")]
    set: Vec<String>,
    /// The text's encoding, such as windows-1252, if it is detected wrongly
    #[arg(long)]
    encoding: Option<String>,
    /// Read spreadsheets as csv, tsv, dspace or contentdm, if they are detected wrongly
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

/// The profile in a file, or nothing if no file has that name.
pub fn profile_in_file(name: &str, vocabularies: &Vocabularies) -> Result<Option<Profile>> {
    if !Path::new(name).is_file() {
        return Ok(None);
    }
    let source =
        std::fs::read_to_string(name).with_context(|| format!("Cannot read the profile {name}"))?;
    let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let mistakes = match Profile::parse(&source, vocabularies) {
        Ok(profile) => return Ok(Some(profile)),
        Err(mistakes) => mistakes,
    };
    let lines = mistakes
        .iter()
        .map(|mistake| format!("{name}:{}: {}", mistake.line, mistake.message));
    bail!(
        "The profile has mistakes.\n{}",
        lines.collect::<Vec<_>>().join("\n")
    )
}

impl InputArguments {
    fn column_map(&self) -> Result<Vec<(String, String)>> {
        let mut lines = Vec::new();
        for given in &self.map {
            match std::fs::read_to_string(given) {
                Ok(file) => lines.extend(
                    file.trim_start_matches('\u{feff}')
                        .lines()
                        .map(str::to_owned),
                ),
                Err(_) => lines.push(given.clone()),
            }
        }
        let mut map = Vec::new();
        for line in lines.iter().filter(|line| !line.trim().is_empty()) {
            let Some((heading, target)) = line.rsplit_once('=') else {
                bail!("--map takes HEADING=TARGET, or a file of such lines. “{line}” is neither.");
            };
            map.push((heading.trim().to_owned(), target.trim().to_owned()));
        }
        Ok(map)
    }

    /// The `usual` options, with what the command line adds.
    pub fn options(&self, usual: ReadOptions) -> Result<ReadOptions> {
        let mut options = ReadOptions {
            encoding: self.encoding.clone(),
            dialect: self.from,
            separator: self.separator.clone(),
            map: self.column_map()?,
            ..usual
        };
        for given in &self.set {
            let (target, text) = given
                .split_once('=')
                .with_context(|| format!("--set takes TARGET=VALUE, not “{given}”."))?;
            sheet::parse_constant(
                target,
                text,
                &options.profile,
                &options.vocabularies,
                &mut options.constants,
            )
            .map_err(|cause| anyhow!(cause))?;
        }
        Ok(options)
    }

    fn options_without_site(&self) -> Result<ReadOptions> {
        let name = &self.profile;
        if let Some(shipped) = Profile::shipped_named(name) {
            return self.options(ReadOptions::new(shipped));
        }
        let Some(profile) = profile_in_file(name, Vocabularies::shipped())? else {
            bail!(
                "There is no profile “{name}”. Use untl, tamu, hrc, or the path of a profile's file."
            );
        };
        self.options(ReadOptions::new(&Arc::new(profile)))
    }

    pub fn inputs(&self) -> Vec<Input> {
        self.paths.iter().cloned().map(Input::from).collect()
    }

    /// Hands over the records in batches while another thread reads on, and reports what could not
    /// be read. Returns how many such things there were.
    pub fn each_batch(&self, mut take: impl FnMut(Vec<Incoming>) -> Result<()>) -> Result<u64> {
        let options = self.options_without_site()?;
        let (sender, batches) = mpsc::sync_channel(2);
        std::thread::scope(|scope| {
            scope.spawn(move || {
                read_batches(self.inputs(), &options, BATCH, |items| {
                    sender.send(items).is_ok()
                });
            });
            let mut problems = 0;
            for items in batches {
                let mut records = Vec::with_capacity(items.len());
                for item in items {
                    match item {
                        ReadEvent::Record(mut record) => {
                            record.profile.derive(None, &mut record.fields);
                            records.push(*record);
                        }
                        ReadEvent::Rejected(problem) | ReadEvent::Unreadable(problem) => {
                            problems += 1;
                            eprintln!("error: {problem}");
                        }
                        ReadEvent::Notice(notice) => eprintln!("note: {notice}"),
                        ReadEvent::Opened(_) | ReadEvent::Resumption(_) => {}
                    }
                }
                take(records)?;
            }
            Ok(problems)
        })
    }

    /// As [`Self::each_batch`], a record at a time.
    pub fn each_record(&self, mut take: impl FnMut(Incoming) -> Result<()>) -> Result<u64> {
        self.each_batch(|records| records.into_iter().try_for_each(&mut take))
    }
}
