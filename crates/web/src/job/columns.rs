//! Seeing what an uploaded file is, and choosing where its columns go.

use std::ops::ControlFlow;
use std::path::Path as FilePath;

use askama::Template;
use catchword_formats::{ReadEvent, ReadOptions, SourceFile, sheet};
use catchword_rules::text::excerpt;
use catchword_rules::{Fields, Profile};
use catchword_store::job::{ImportSettings, Task};
use catchword_store::write::EditPolicy;
use indexmap::IndexSet;
use serde::Deserialize;
use uuid::Uuid;

use crate::assets;
use crate::http::{Choice, Form, Page, Parameters, Path, Problem, Result, Session, render};

/// In the choice of where a column goes: as the reader has it, or nowhere.
const AS_IT_IS: &str = "";
const DROP: &str = "(drop)";
const CONSTANT_ROWS: usize = 3;
const SAMPLED_ROWS: usize = 50;
const SEPARATORS: [(&str, &str); 3] = [
    ("", "Two bars (||)"),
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

/// What the first few records of an upload show.
#[derive(Default)]
struct UploadSample {
    source: Option<SourceFile>,
    rows: Vec<Vec<String>>,
    notices: Vec<String>,
    problems: Vec<String>,
}

impl UploadSample {
    /// This blocks.
    fn of(path: &FilePath, name: &str, options: &ReadOptions) -> Self {
        let mut sample = Self::default();
        catchword_formats::read(path, name, options, |item| sample.add(item));
        sample
    }

    fn add(&mut self, item: ReadEvent) -> ControlFlow<()> {
        match item {
            ReadEvent::Opened(_) if self.source.is_some() => return ControlFlow::Break(()),
            ReadEvent::Opened(source) => self.source = Some(source),
            ReadEvent::Record(record) => self.rows.push(record.row),
            ReadEvent::Rejected(problem) => self.rows.push(problem.row),
            ReadEvent::Unreadable(problem) => self.problems.push(problem.to_string()),
            ReadEvent::Notice(notice) => self.notices.push(notice),
            ReadEvent::Resumption(_) => {}
        }
        if self.rows.len() + self.problems.len() < SAMPLED_ROWS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    /// Each with a few of its values, and with where `map` sends it.
    fn columns(&self, map: &[(String, String)]) -> Vec<ColumnChoice> {
        let Some(source) = &self.source else {
            return Vec::new();
        };
        let mut columns = Vec::new();
        for (at, (heading, guess)) in source.columns.iter().enumerate() {
            let cells = self.rows.iter().filter_map(|row| row.get(at));
            let filled = cells.filter(|cell| !cell.trim().is_empty());
            let samples: IndexSet<String> = filled.map(|cell| excerpt(cell, 70)).collect();
            let chosen = match map.iter().find(|(own, _)| own == heading) {
                Some((_, target)) if target.is_empty() => DROP,
                Some((_, target)) => target,
                None => AS_IT_IS,
            };
            columns.push(ColumnChoice {
                heading: heading.clone(),
                samples: samples.into_iter().take(3).collect(),
                guess: guess.clone(),
                chosen: chosen.to_owned(),
            });
        }
        columns
    }
}

/// Each field's label, with its targets and their labels.
type Targets = Vec<(String, Vec<(String, String)>)>;

struct ColumnChoice {
    heading: String,
    samples: Vec<String>,
    /// Where it goes if it is left as it is.
    guess: Option<String>,
    chosen: String,
}

#[derive(Template)]
#[template(path = "job/columns.html")]
struct ColumnsPage<'a> {
    page: &'a Page,
    id: Uuid,
    name: &'a str,
    profile: &'a Profile,
    encoding: &'a str,
    profiles: Vec<Choice>,
    encodings: Vec<Choice>,
    separators: Vec<Choice>,
    file_sample: &'a UploadSample,
    columns: Vec<ColumnChoice>,
    edits: Vec<Choice>,
    targets: Targets,
    constants: Vec<(String, String)>,
}

impl ColumnsPage<'_> {
    fn label<'b>(&'b self, target: &'b str) -> &'b str {
        let mut all = self.targets.iter().flat_map(|(_, targets)| targets);
        all.find(|(own, _)| own == target)
            .map_or(target, |(_, label)| label)
    }
}

struct UploadedImport {
    sha256: String,
    name: String,
    settings: ImportSettings,
    edits: EditPolicy,
}

async fn upload_of(session: &Session, id: Uuid) -> Result<UploadedImport> {
    let job = session.store.job(&session.actor, id).await?;
    match job.task.0 {
        Task::Import {
            upload: Some(sha256),
            name,
            settings,
        } => Ok(UploadedImport {
            sha256,
            name,
            settings,
            edits: job.tally.edits,
        }),
        _ => Err(Problem::not_found("upload")),
    }
}

/// The list of targets, with any of the chosen ones that it lacks. A select would lose those.
fn including<'a>(mut targets: Targets, chosen: impl Iterator<Item = &'a String>) -> Targets {
    let listed: IndexSet<&String> = targets
        .iter()
        .flat_map(|(_, own)| own)
        .map(|(target, _)| target)
        .collect();
    let lacking = chosen.filter(|target| !target.is_empty() && !listed.contains(target));
    let lacking: IndexSet<_> = lacking
        .map(|target| (target.clone(), target.clone()))
        .collect();
    if !lacking.is_empty() {
        targets.push(("Others".to_owned(), lacking.into_iter().collect()));
    }
    targets
}

/// With a profile, the file is looked at afresh.
#[derive(Deserialize)]
pub struct ReadingParameters {
    profile: Option<String>,
    encoding: Option<String>,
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
    let UploadedImport {
        sha256,
        name,
        mut settings,
        edits,
    } = upload_of(&session, id).await?;
    if let Some(profile) = asked.profile {
        settings.profile = profile;
        settings.encoding = asked.encoding;
    }
    let profile = catalog.profile(&settings.profile)?;
    let mut map = std::mem::take(&mut settings.map);
    map.extend(store.saved_mapping(actor, &profile.name).await?);

    let options = settings.for_upload(catalog)?;
    let file = store.local_copy(&sha256).await?;
    let file_name = name.clone();
    let reading =
        tokio::task::spawn_blocking(move || UploadSample::of(file.path(), &file_name, &options));
    let file_sample = reading.await?;

    let mut constants = sheet::write_constants(&settings.constants, profile, &catalog.vocabularies);
    let mapped = map.iter().map(|(_, target)| target);
    let chosen = mapped.chain(constants.iter().map(|(target, _)| target));
    let targets = including(sheet::targets(profile, &catalog.vocabularies), chosen);
    constants.resize(constants.len() + CONSTANT_ROWS, Default::default());

    let encoding = settings.encoding.as_deref().unwrap_or_default();
    let policies = EDIT_POLICIES.map(|(policy, label)| (policy.code(), label));
    render(&ColumnsPage {
        page,
        id,
        name: &name,
        profile,
        encoding,
        profiles: Choice::profiles(catalog, &profile.name),
        encodings: Choice::among(ENCODINGS, encoding),
        separators: Choice::among(
            SEPARATORS,
            settings.separator.as_deref().unwrap_or_default(),
        ),
        columns: file_sample.columns(&map),
        file_sample: &file_sample,
        edits: Choice::among(policies, edits.code()),
        targets,
        constants,
    })
}

/// What the form sends besides its numbered rows.
#[derive(Deserialize)]
struct ColumnsForm {
    profile: Option<String>,
    encoding: Option<String>,
    separator: Option<String>,
    edits: Option<EditPolicy>,
    /// The columns that found no field by themselves, counted from 0.
    unknown: Vec<String>,
    drop_unknown: bool,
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
    let profile = session.profile(form.profile.as_deref())?;
    let template = upload_of(&session, id).await?.settings.template;

    let mut constants = Fields::default();
    for (target, text) in numbered_rows(&posted, "constant", "text") {
        if !text.is_empty() {
            sheet::parse_constant(target, text, profile, &catalog.vocabularies, &mut constants)
                .map_err(Problem::invalid)?;
        }
    }

    let mut map = Vec::new();
    let mut unmapped = Vec::new();
    let columns = numbered_rows(&posted, "heading", "target");
    for (index, (heading, target)) in columns.into_iter().enumerate() {
        let heading = heading.replace("\r\n", "\n");
        let is_unwanted = form.drop_unknown && form.unknown.contains(&index.to_string());
        match target {
            AS_IT_IS if !is_unwanted => unmapped.push(heading),
            AS_IT_IS | DROP => map.push((heading, String::new())),
            target => map.push((heading, target.to_owned())),
        }
    }

    let settings = ImportSettings {
        profile: profile.name.clone(),
        encoding: form.encoding,
        separator: form.separator,
        map: map.clone(),
        constants,
        template,
    };
    store
        .preview_import_with(actor, id, settings, form.edits.unwrap_or_default())
        .await?;
    store
        .forget_mapping(actor, &profile.name, &unmapped)
        .await?;
    store.save_mapping(actor, &profile.name, &map).await?;
    super::watch(&session, id).await
}
