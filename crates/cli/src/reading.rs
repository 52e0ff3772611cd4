//! How files are to be read, for every command that reads them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use anyhow::{Context, Result, anyhow, bail};
use catchword_formats::{
    Format, Incoming, Input, ReadEvent, ReadOptions, Recipe, read_batches_with, sheet,
};
use catchword_rules::{Checker, Profile, Vocabularies};
use clap::Args;
use rayon::iter::{IntoParallelRefMutIterator, ParallelIterator};

const BATCH: usize = 256;

#[derive(Args)]
pub struct InputArguments {
    /// Files, folders or zips. Formats are detected from the content
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// untl, dc, tamu, hrc, one of the site's own, or a profile's file
    #[arg(long, default_value = "untl")]
    profile: String,
    /// Start from the choices of an earlier import: a recipe's file, or for `import` its name
    #[arg(long, conflicts_with = "profile")]
    pub recipe: Option<String>,
    /// The sheet to read, in a workbook that has several
    #[arg(long)]
    sheet: Option<String>,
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
    /// Apply the safe fixes
    #[arg(long)]
    fix: bool,
    /// Apply the safe fixes, and take this rule's suggestions too. It may be repeated
    #[arg(long, value_name = "RULE")]
    fix_rule: Vec<String>,
}

/// What came of reading files without a site.
#[derive(Default)]
pub struct ReadOutcome {
    /// How many files and records could not be read.
    pub problems: u64,
    /// How many fixes and remedies were applied, if any were asked for.
    pub fixes: Option<usize>,
}

fn recipe_in_file(path: &str) -> Result<Recipe> {
    let json = std::fs::read_to_string(path).with_context(|| {
        format!("Cannot read the recipe {path}. Download its file from the Import page")
    })?;
    serde_json::from_str(json.trim_start_matches('\u{feff}'))
        .with_context(|| format!("{path} is not a recipe"))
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

    /// The recipe that was `saved` in the site or is in a file, with what the other flags add.
    pub fn recipe(&self, saved: Option<Recipe>) -> Result<Recipe> {
        let mut recipe = match (saved, &self.recipe) {
            (Some(saved), _) => saved,
            (None, Some(path)) => recipe_in_file(path)?,
            (None, None) => Recipe::for_profile(&self.profile),
        };
        recipe.encoding = self.encoding.clone().or(recipe.encoding);
        recipe.sheet = self.sheet.clone().or(recipe.sheet);
        recipe.separator = self.separator.clone().or(recipe.separator);
        recipe.map.extend(self.column_map()?);
        recipe.mending.safe_fixes |= self.fix || !self.fix_rule.is_empty();
        recipe
            .mending
            .fix_rules
            .extend(self.fix_rule.iter().cloned());
        recipe.mending.validate()?;
        Ok(recipe)
    }

    /// The `usual` options, with what the recipe and the other flags add.
    pub fn options(&self, recipe: &Recipe, usual: ReadOptions) -> Result<ReadOptions> {
        let mut options = ReadOptions {
            dialect: self.from,
            ..recipe.options(usual)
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

    fn options_without_site(&self, recipe: &Recipe) -> Result<ReadOptions> {
        let name = &recipe.profile;
        if let Some(shipped) = Profile::shipped_named(name) {
            return self.options(recipe, ReadOptions::new(shipped));
        }
        let Some(profile) = profile_in_file(name, Vocabularies::shipped())? else {
            bail!(
                "There is no profile “{name}”. Use untl, dc, tamu, hrc, or the path of a profile's file."
            );
        };
        self.options(recipe, ReadOptions::new(&Arc::new(profile)))
    }

    pub fn fixes_only_safely(&self) -> bool {
        self.fix_rule.is_empty() && self.recipe.is_none()
    }

    pub fn inputs(&self) -> Vec<Input> {
        self.paths.iter().cloned().map(Input::from).collect()
    }

    /// Hands over the records in batches while another thread reads on, and reports what could not
    /// be read.
    pub fn each_batch(
        &self,
        mut take: impl FnMut(Vec<Incoming>) -> Result<()>,
    ) -> Result<ReadOutcome> {
        let recipe = self.recipe(None)?;
        let options = self.options_without_site(&recipe)?;
        let choices = recipe.choices();
        let (sender, batches) = mpsc::sync_channel(2);
        std::thread::scope(|scope| {
            scope.spawn(move || {
                read_batches_with(self.inputs(), &options, &choices, BATCH, |items| {
                    sender.send(items).is_ok()
                });
            });
            let mut outcome = ReadOutcome::default();
            for items in batches {
                let mut records = Vec::with_capacity(items.len());
                for item in items {
                    match item {
                        ReadEvent::Record(mut record) => {
                            record.profile.derive(None, &mut record.fields);
                            records.push(*record);
                        }
                        ReadEvent::Rejected(problem) | ReadEvent::Unreadable(problem) => {
                            outcome.problems += 1;
                            eprintln!("error: {problem}");
                        }
                        ReadEvent::Notice(notice) => eprintln!("note: {notice}"),
                        ReadEvent::Opened(_) | ReadEvent::Resumption(_) => {}
                    }
                }
                if !recipe.mending.is_empty() {
                    let applied = records.par_iter_mut().map(|record| mend(&recipe, record));
                    *outcome.fixes.get_or_insert(0) += applied.sum::<usize>();
                }
                take(records)?;
            }
            Ok(outcome)
        })
    }

    /// As [`Self::each_batch`], a record at a time.
    pub fn each_record(&self, mut take: impl FnMut(Incoming) -> Result<()>) -> Result<ReadOutcome> {
        self.each_batch(|records| records.into_iter().try_for_each(&mut take))
    }
}

fn mend(recipe: &Recipe, record: &mut Incoming) -> usize {
    let checker = Checker::new(&record.profile, Vocabularies::shipped());
    recipe.mending.apply(&checker, &mut record.fields)
}
