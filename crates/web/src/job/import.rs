//! The import pages: upload, then see what the file is and where its columns go.

use std::ops::ControlFlow;

use askama::Template;
use catchword_formats::{Format, Item, ReadOptions, Source, sheet};
use catchword_rules::text::excerpt;
use catchword_rules::{Fields, Profile};
use catchword_store::job::{ImportSettings, Task};
use catchword_store::write::EditPolicy;
use indexmap::IndexSet;
use uuid::Uuid;

use crate::page::{Choice, Page, go, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::upload::Uploads;
use crate::visit::Session;
use crate::{assets, download};

/// In the choice of where a column goes: as the reader has it, or nowhere.
const AS_IT_IS: &str = "";
const DROP: &str = "(drop)";
const CONSTANT_ROWS: usize = 3;
const SEPARATORS: [(&str, &str); 3] =
    [("", "Two bars (||)"), (";", "A semicolon (;), or two bars"), ("|", "One bar (|), or two")];
const EDIT_POLICIES: [(EditPolicy, &str); 3] = [
    (
        EditPolicy::Merge,
        "Keep the edits, and leave the record out if the file changes an edited field",
    ),
    (EditPolicy::Keep, "Keep the edits, even in a field that the file changes too"),
    (EditPolicy::Overwrite, "Replace the edits with the file's values"),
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

#[derive(Template)]
#[template(path = "job/import.html")]
struct StartPage<'a> {
    page: &'a Page,
    profiles: Vec<Choice>,
    templates: Vec<Choice>,
}

pub async fn start_page(session: Session) -> Result {
    let templates = session.store.templates(&session.actor).await?;
    let templates =
        Choice::among(templates.iter().map(|template| (template.id, &template.name)), "");
    render(&StartPage {
        page: &session.page,
        profiles: Choice::profiles(&session.catalog, ""),
        templates,
    })
}

pub async fn blank_workbook(session: Session, asked: Posted) -> Result {
    let profile = session.profile(asked.get("profile"))?;
    let bytes =
        sheet::blank_workbook(profile, &session.catalog.vocabularies).map_err(Problem::internal)?;
    Ok(download::attachment(&format!("{}.xlsx", profile.name), Format::Xlsx.media_type(), bytes))
}

/// Stores an upload as an import that has not been read yet.
pub async fn receive(uploads: &mut Uploads) -> Result<(Uuid, ImportSettings)> {
    let received = uploads.only(Some(ImportSettings::UPLOAD_BYTES)).await?;
    let (session, posted) = (&uploads.session, uploads.posted());
    let Session { store, actor, .. } = session;
    let mut settings = ImportSettings {
        profile: session.profile(posted.get("profile"))?.name.clone(),
        encoding: posted.owned("encoding"),
        ..ImportSettings::default()
    };
    if let Some(id) = posted.parsed("template")? {
        let template = store.template(actor, id).await?;
        (settings.profile, settings.template) = (template.profile, Some(template.fields.0));
    }
    let stored = store.store_file(received.file, false).await?;
    Ok((
        store.draft_import(actor, &stored.sha256, &received.name, settings.clone()).await?,
        settings,
    ))
}

pub async fn upload(mut uploads: Uploads) -> Result {
    go(format!("/jobs/{}/columns", receive(&mut uploads).await?.0))
}

/// What the first few records of an upload show.
#[derive(Default)]
struct Glance {
    source: Option<Source>,
    rows: Vec<Vec<String>>,
    notices: Vec<String>,
    problems: Vec<String>,
}

async fn glance(
    session: &Session,
    upload: &str,
    name: String,
    options: ReadOptions,
) -> Result<Glance> {
    let file = session.store.local_copy(upload).await?;
    let read = move || {
        let mut glance = Glance::default();
        catchword_formats::read(file.path(), &name, &options, |item| {
            match item {
                Item::Opened(_) if glance.source.is_some() => return ControlFlow::Break(()),
                Item::Opened(source) => glance.source = Some(source),
                Item::Record(record) => glance.rows.push(record.row),
                Item::Rejected(problem) => glance.rows.push(problem.row),
                Item::Unreadable(problem) => glance.problems.push(problem.to_string()),
                Item::Notice(notice) => glance.notices.push(notice),
                Item::Resumption(_) => {}
            }
            if glance.rows.len() + glance.problems.len() < 50 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        glance
    };
    Ok(tokio::task::spawn_blocking(read).await?)
}

/// Each field's label, with its targets and their labels.
type Targets = Vec<(String, Vec<(String, String)>)>;

struct Column {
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
    glance: &'a Glance,
    columns: Vec<Column>,
    edits: Vec<Choice>,
    targets: Targets,
    constants: Vec<(String, String)>,
}

impl ColumnsPage<'_> {
    fn label<'b>(&'b self, target: &'b str) -> &'b str {
        let mut all = self.targets.iter().flat_map(|(_, targets)| targets);
        all.find(|(own, _)| own == target).map_or(target, |(_, label)| label)
    }
}

struct Upload {
    sha256: String,
    name: String,
    settings: ImportSettings,
    edits: EditPolicy,
}

async fn upload_of(session: &Session, id: Uuid) -> Result<Upload> {
    let job = session.store.job(&session.actor, id).await?;
    match job.task.0 {
        Task::Import { upload: Some(sha256), name, settings } => {
            Ok(Upload { sha256, name, settings, edits: job.tally.edits })
        }
        _ => Err(Problem::not_found("upload")),
    }
}

/// The list of targets, with any of the chosen ones that it lacks. A select would lose those.
fn including<'a>(mut targets: Targets, chosen: impl Iterator<Item = &'a String>) -> Targets {
    let listed = || targets.iter().flat_map(|(_, own)| own);
    let lacking =
        chosen.filter(|target| !target.is_empty() && listed().all(|own| own.0 != **target));
    let lacking: IndexSet<_> = lacking.map(|target| (target.clone(), target.clone())).collect();
    if !lacking.is_empty() {
        targets.push(("Others".to_owned(), lacking.into_iter().collect()));
    }
    targets
}

pub async fn columns(session: Session, Path(id): Path<Uuid>, asked: Posted) -> Result {
    let Upload { sha256, name, mut settings, edits } = upload_of(&session, id).await?;
    if let Some(profile) = asked.owned("profile") {
        (settings.profile, settings.encoding) = (profile, asked.owned("encoding"));
    }
    let profile = session.catalog.profile(&settings.profile)?;
    let mut map = std::mem::take(&mut settings.map);
    map.extend(session.store.saved_mapping(&session.actor, &profile.name).await?);
    let glance =
        glance(&session, &sha256, name.clone(), settings.for_upload(&session.catalog)?).await?;

    let column = |(at, (heading, guess)): (usize, &(String, Option<String>))| {
        let cells =
            glance.rows.iter().filter_map(|row| row.get(at)).filter(|cell| !cell.trim().is_empty());
        let samples: IndexSet<String> = cells.map(|cell| excerpt(cell, 70)).collect();
        let chosen = match map.iter().find(|(own, _)| own == heading) {
            Some((_, target)) if target.is_empty() => DROP,
            Some((_, target)) => target,
            None => AS_IT_IS,
        };
        Column {
            heading: heading.clone(),
            samples: samples.into_iter().take(3).collect(),
            guess: guess.clone(),
            chosen: chosen.to_owned(),
        }
    };
    let vocabularies = &session.catalog.vocabularies;
    let constants = sheet::write_constants(&settings.constants, profile, vocabularies);
    let chosen = map.iter().map(|(_, target)| target);
    let chosen = chosen.chain(constants.iter().map(|(target, _)| target));
    let targets = including(sheet::targets(profile, vocabularies), chosen);
    let encoding = settings.encoding.as_deref().unwrap_or_default();
    render(&ColumnsPage {
        page: &session.page,
        name: &name,
        profiles: Choice::profiles(&session.catalog, &profile.name),
        encodings: Choice::among(ENCODINGS, encoding),
        separators: Choice::among(SEPARATORS, settings.separator.as_deref().unwrap_or_default()),
        columns: glance
            .source
            .iter()
            .flat_map(|source| source.columns.iter().enumerate())
            .map(column)
            .collect(),
        edits: Choice::among(EDIT_POLICIES.map(|(own, label)| (own.code(), label)), edits.code()),
        targets,
        constants: constants
            .into_iter()
            .chain(std::iter::repeat_n(Default::default(), CONSTANT_ROWS))
            .collect(),
        glance: &glance,
        id,
        profile,
        encoding,
    })
}

pub async fn preview(session: Session, Path(id): Path<Uuid>, posted: Posted) -> Result {
    let Session { store, actor, catalog, .. } = &session;
    let profile = session.profile(posted.get("profile"))?;
    let template = upload_of(&session, id).await?.settings.template;
    let numbered = |first: &'static str, second: &'static str| {
        let pair = move |at| Some((format!("{first}-{at}"), format!("{second}-{at}")));
        (0..)
            .map_while(pair)
            .map_while(|(first, second)| Some((posted.raw(&first)?, posted.text(&second))))
    };
    let mut constants = Fields::default();
    for (target, text) in numbered("constant", "text").filter(|(_, text)| !text.is_empty()) {
        sheet::parse_constant(target, text, profile, &catalog.vocabularies, &mut constants)
            .map_err(Problem::invalid)?;
    }
    let dropped = if posted.has("drop_unknown") { posted.all("unknown") } else { Vec::new() };
    let targets = || {
        numbered("heading", "target").map(|(heading, target)| {
            let is_dropped = target == AS_IT_IS && dropped.iter().any(|own| own == heading);
            (heading, if is_dropped { DROP } else { target })
        })
    };
    let mapped = targets().filter(|(_, target)| *target != AS_IT_IS);
    let map: Vec<_> = mapped
        .map(|(heading, target)| {
            (heading.to_owned(), if target == DROP { String::new() } else { target.to_owned() })
        })
        .collect();
    let left: Vec<String> = targets()
        .filter(|(_, target)| *target == AS_IT_IS)
        .map(|(heading, _)| heading.to_owned())
        .collect();
    let settings = ImportSettings {
        profile: profile.name.clone(),
        encoding: posted.owned("encoding"),
        separator: posted.owned("separator"),
        map: map.clone(),
        constants,
        template,
    };
    let edits = posted.parsed("edits")?.unwrap_or_default();
    store.preview_import_with(actor, id, settings, edits).await?;
    store.forget_mapping(actor, &profile.name, &left).await?;
    store.save_mapping(actor, &profile.name, &map).await?;
    super::watch(&session, id).await
}
