//! Seeing what an uploaded file is, and choosing where its columns go.

use std::path::Path as FilePath;

use askama::Template;
use axum::Json;
use catchword_formats::{ReadChoices, ReadOptions, Recipe, Survey, sheet, survey};
use catchword_rules::text::excerpt;
use catchword_rules::{Fields, Profile};
use catchword_store::job::{ImportSettings, Job, Task};
use catchword_store::suggest::Suggestion;
use catchword_store::write::EditPolicy;
use indexmap::IndexSet;
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Choice, Form, Page, Parameters, Path, Problem, Result, Session, render};
use crate::view::Targets;
use crate::{assets, show};

/// The choice that leaves a column out, as the list has it and as a program may send it.
const DROP: &str = "Drop this column";
const DROP_CODE: &str = "(drop)";
const CONSTANT_ROWS: usize = 3;
const MOST_OFFERED_TARGETS: usize = 60;
const SEPARATORS: [(&str, &str); 4] = [
    ("", "Detect for each column"),
    ("||", "Only two bars (||)"),
    (";", "A semicolon (;), or two bars"),
    ("|", "One bar (|), or two"),
];
const EDIT_POLICIES: [(EditPolicy, &str); 3] = [
    (
        EditPolicy::Merge,
        "Keep the edits, and leave the record out if the file changes an edited field",
    ),
    (
        EditPolicy::Keep,
        "Keep the edits, even in a field that the file changes too",
    ),
    (
        EditPolicy::Overwrite,
        "Replace the edits with the file's values",
    ),
];
const ENCODINGS: [(&str, &str); 10] = [
    ("", "Detect"),
    ("utf-8", "UTF-8"),
    ("windows-1252", "Western (Windows-1252)"),
    ("macintosh", "Western (Mac)"),
    ("windows-1250", "Central European (Windows-1250)"),
    ("windows-1251", "Cyrillic (Windows-1251)"),
    ("utf-16le", "UTF-16"),
    ("shift_jis", "Japanese (Shift JIS)"),
    ("gb18030", "Chinese (GB 18030)"),
    ("euc-kr", "Korean (EUC-KR)"),
];

struct ColumnChoice {
    heading: String,
    samples: Vec<String>,
    /// The label of where it goes. `None` if it has no field.
    target: Option<String>,
    /// Why, if that is a guess.
    guess: Option<String>,
    separator: Option<String>,
    /// What the user has chosen for it, if anything.
    chosen: String,
}

fn target_label(targets: &Targets, heading: &str) -> String {
    if heading.is_empty() {
        DROP.to_owned()
    } else {
        targets.label(heading).to_owned()
    }
}

fn columns(survey: &Survey, map: &[(String, String)], targets: &Targets) -> Vec<ColumnChoice> {
    let mut columns = Vec::new();
    let found = survey.source.iter().flat_map(|source| &source.columns);
    for (at, (heading, target)) in found.enumerate() {
        let cells = survey.rows.iter().filter_map(|row| row.get(at));
        let filled = cells.filter(|cell| !cell.trim().is_empty());
        let samples: IndexSet<String> = filled.map(|cell| excerpt(cell, 70)).collect();
        let layout = survey.layout.columns.get(at).cloned().unwrap_or_default();
        let chosen = map.iter().rfind(|(own, _)| own == heading);
        columns.push(ColumnChoice {
            heading: heading.clone(),
            samples: samples.into_iter().take(3).collect(),
            target: target.as_ref().map(|target| target_label(targets, target)),
            guess: layout.guess,
            separator: layout.separator,
            chosen: chosen
                .map(|(_, target)| target_label(targets, target))
                .unwrap_or_default(),
        });
    }
    columns
}

#[derive(Template)]
#[template(path = "job/columns.html")]
struct ColumnsPage<'a> {
    page: &'a Page,
    id: Uuid,
    name: &'a str,
    profile: &'a Profile,
    encoding: &'a str,
    sheet: &'a str,
    profiles: Vec<Choice>,
    encodings: Vec<Choice>,
    sheets: Vec<Choice>,
    separators: Vec<Choice>,
    survey: &'a Survey,
    columns: Vec<ColumnChoice>,
    edits: Vec<Choice>,
    constants: Vec<(String, String)>,
    /// Whether the choices are those that the account last made for the same headings.
    is_remembered: bool,
    /// How many were chosen for another profile.
    dropped_remedies: usize,
}

impl ColumnsPage<'_> {
    /// Whether it is a zip with no file of records, each of whose files becomes a draft.
    fn is_scans(&self) -> bool {
        self.survey.source.is_none() && !self.survey.rows.is_empty()
    }

    fn guesses(&self) -> usize {
        self.columns
            .iter()
            .filter(|column| column.guess.is_some() || column.separator.is_some())
            .count()
    }
}

struct Upload {
    job: Job,
    sha256: String,
    name: String,
    template: Option<Fields>,
    recipe: Recipe,
}

async fn upload_of(session: &Session, id: Uuid) -> Result<Upload> {
    let job = session.store.job(&session.actor, id).await?;
    let Task::Import {
        upload: Some(sha256),
        name,
        settings,
    } = job.task.0.clone()
    else {
        return Err(Problem::not_found("upload"));
    };
    Ok(Upload {
        recipe: session.store.import_recipe(&job).await?,
        job,
        sha256,
        name,
        template: settings.template,
    })
}

/// A zip in which nothing has records is looked at again, as scans. This blocks.
fn look_at(path: &FilePath, name: &str, mut options: ReadOptions, choices: &ReadChoices) -> Survey {
    let found = survey(path, name, &options, choices);
    let has_no_records = found
        .problems
        .iter()
        .any(|problem| problem.contains("--template"));
    if !has_no_records || options.template.is_some() {
        return found;
    }
    options.template = Some(options.profile.starting_fields());
    let scans = survey(path, name, &options, choices);
    if scans.rows.is_empty() { found } else { scans }
}

/// With a profile, the file is looked at afresh.
#[derive(Deserialize)]
pub struct ReadingParameters {
    profile: Option<String>,
    encoding: Option<String>,
    sheet: Option<String>,
}

pub async fn show(
    session: Session,
    Path(id): Path<Uuid>,
    Form(asked): Form<ReadingParameters>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let Upload {
        job,
        sha256,
        name,
        template,
        mut recipe,
    } = upload_of(&session, id).await?;
    let mut dropped_remedies = 0;
    if let Some(profile) = asked.profile {
        if profile != recipe.profile {
            dropped_remedies = recipe.mending.remedies.len();
            recipe = Recipe::for_profile(&profile);
        }
        recipe.encoding = asked.encoding;
        recipe.sheet = asked.sheet;
    }
    let profile = catalog.profile(&recipe.profile)?;
    let is_remembered = job.tally.previews == 0 || recipe.map.is_empty();
    if is_remembered {
        recipe.map = store.saved_mapping(actor, &profile.name).await?;
    }

    let options = ReadOptions {
        template,
        unpacked_limit: ImportSettings::UPLOAD_BYTES,
        ..recipe.options(catalog.read_options(profile))
    };
    let choices = recipe.choices();
    let file = store.local_copy(&sha256).await?;
    let file_name = name.clone();
    let looking = move || look_at(file.path(), &file_name, options, &choices);
    let survey = tokio::task::spawn_blocking(looking).await?;

    let targets = Targets::of(profile, &catalog.vocabularies);
    let mut constants = sheet::write_constants(&recipe.constants, profile, &catalog.vocabularies);
    for (target, _) in &mut constants {
        *target = targets.label(target).to_owned();
    }
    constants.resize(constants.len() + CONSTANT_ROWS, Default::default());
    let encoding = recipe.encoding.as_deref().unwrap_or_default();
    let sheet = survey.layout.sheet.as_deref().unwrap_or_default();
    let policies = EDIT_POLICIES.map(|(policy, label)| (policy.code(), label));
    render(&ColumnsPage {
        page: &page.under_tab("/import"),
        id,
        name: &name,
        profile,
        encoding,
        sheet,
        profiles: Choice::profiles(catalog, &profile.name),
        encodings: Choice::among(ENCODINGS, encoding),
        sheets: Choice::among(survey.layout.sheets.iter().map(|name| (name, name)), sheet),
        separators: Choice::among(SEPARATORS, recipe.separator.as_deref().unwrap_or_default()),
        columns: columns(&survey, &recipe.map, &targets),
        survey: &survey,
        edits: Choice::among(policies, job.tally.edits.code()),
        constants,
        is_remembered,
        dropped_remedies,
    })
}

#[derive(Deserialize)]
pub struct TargetParameters {
    profile: Option<String>,
    q: String,
    /// Whether the choice is for a column, which can be dropped too.
    column: bool,
}

/// What a combobox for a target offers.
pub async fn targets(
    session: Session,
    Form(asked): Form<TargetParameters>,
) -> Result<Json<Vec<Suggestion>>> {
    let profile = session.profile(asked.profile.as_deref())?;
    let targets = Targets::of(profile, &session.catalog.vocabularies);
    let mut labels = targets.search(&asked.q);
    if asked.column && DROP.to_lowercase().starts_with(&asked.q.to_lowercase()) {
        let at = if asked.q.is_empty() {
            0
        } else {
            labels.len().min(1)
        };
        labels.insert(at, DROP);
    }
    let offers = labels
        .into_iter()
        .take(MOST_OFFERED_TARGETS)
        .map(|label| Suggestion {
            value: label.to_owned(),
            label: label.to_owned(),
            ..Suggestion::default()
        });
    Ok(Json(offers.collect()))
}

/// What the form sends besides its numbered rows.
#[derive(Deserialize)]
struct ColumnsForm {
    profile: Option<String>,
    encoding: Option<String>,
    sheet: Option<String>,
    separator: Option<String>,
    edits: Option<EditPolicy>,
    /// The columns that found no field by themselves, counted from 0.
    unknown: Vec<String>,
    drop_unknown: bool,
    scans: bool,
}

/// The rows whose two controls are named like `heading-0` and `target-0`.
fn numbered_rows<'a>(posted: &'a Parameters, first: &str, second: &str) -> Vec<(&'a str, &'a str)> {
    let mut rows = Vec::new();
    while let Some(key) = posted.raw(&format!("{first}-{}", rows.len())) {
        let value = posted
            .raw(&format!("{second}-{}", rows.len()))
            .unwrap_or_default();
        rows.push((key, value.trim()));
    }
    rows
}

pub async fn preview(session: Session, Path(id): Path<Uuid>, posted: Parameters) -> Result {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = &session;
    let form: ColumnsForm = posted.read()?;
    let upload = upload_of(&session, id).await?;
    let profile = session.profile(form.profile.as_deref())?;
    let vocabularies = &catalog.vocabularies;
    let targets = Targets::of(profile, vocabularies);

    let mut recipe = Recipe::for_profile(&profile.name);
    recipe.encoding = form.encoding;
    recipe.sheet = form.sheet;
    recipe.separator = form.separator;
    if upload.recipe.profile == profile.name {
        recipe.mending = upload.recipe.mending;
    }
    for (target, text) in numbered_rows(&posted, "constant", "text") {
        if !text.is_empty() {
            let heading = targets.heading(target.trim())?;
            sheet::parse_constant(heading, text, profile, vocabularies, &mut recipe.constants)
                .map_err(Problem::invalid)?;
        }
    }
    let mut unmapped = Vec::new();
    let columns = numbered_rows(&posted, "heading", "target");
    for (index, (heading, target)) in columns.into_iter().enumerate() {
        let heading = heading.replace("\r\n", "\n");
        let is_unwanted = form.drop_unknown && form.unknown.contains(&index.to_string());
        match target {
            "" if !is_unwanted => unmapped.push(heading),
            "" | DROP | DROP_CODE => recipe.map.push((heading, String::new())),
            target => recipe
                .map
                .push((heading, targets.heading(target)?.to_owned())),
        }
    }

    let map = recipe.map.clone();
    let template = upload
        .template
        .or(form.scans.then(|| profile.starting_fields()));
    let edits = form.edits.unwrap_or_default();
    store
        .preview_import_by(actor, &upload.job, recipe, template, edits)
        .await?;
    store
        .forget_mapping(actor, &profile.name, &unmapped)
        .await?;
    store.save_mapping(actor, &profile.name, &map).await?;
    super::watch(&session, id).await
}
