//! The supervisors' reports.

mod figures;
mod table;

use askama::Template;
use catchword_rules::hub::Shortfall;
use catchword_store::file::DamagedFile;
use serde::Deserialize;

use self::table::ReportTable;
use crate::http::{Choice, Form, Page, Path, Problem, Result, Session, download, redirect, render};
use crate::{assets, show};

const ROWS_A_PAGE: usize = 50;

/// Name, title, and what it shows.
const REPORTS: [(&str, &str, &str); 7] = [
    (
        "status",
        "Status by collection",
        "A record in two collections counts in both.",
    ),
    (
        "throughput",
        "Throughput",
        "Records saved by hand each week, by account. Imports and batches are not counted.",
    ),
    (
        "queue",
        "Review queue",
        "How long the records now in review have waited.",
    ),
    (
        "findings",
        "Commonest findings",
        "Records that each rule flags.",
    ),
    (
        "fullness",
        "Fullness",
        "The share of records that have each field. A cell leads to the records that lack it.",
    ),
    (
        "aggregators",
        "Aggregators",
        "Published records that a DPLA hub would turn away, and why. One may have several reasons.",
    ),
    (
        "files",
        "Damaged files",
        "Files that had changed, were missing or could not be read when they were last checked.",
    ),
];

#[derive(Template)]
#[template(path = "report.html")]
struct ReportPage<'a> {
    page: &'a Page,
    name: &'a str,
    title: &'a str,
    explanation: &'a str,
    table: ReportTable,
    damaged: Vec<DamagedFile>,
    profile: &'a str,
    profiles: Vec<Choice>,
    /// Where the rows go on, if they do.
    next: Option<usize>,
}

pub async fn overview() -> Result {
    redirect("/reports/status")
}

#[derive(Deserialize)]
pub struct ReportParameters {
    profile: Option<String>,
    start: Option<usize>,
}

pub async fn show(
    session: Session,
    Path(file): Path<String>,
    Form(asked): Form<ReportParameters>,
) -> Result {
    let name = file.strip_suffix(".csv").unwrap_or(&file);
    let (name, title, explanation) = REPORTS
        .into_iter()
        .find(|(own, ..)| *own == name)
        .ok_or_else(|| Problem::not_found("report"))?;
    let profile = session.profile(asked.profile.as_deref())?;
    let mut damaged = Vec::new();
    let mut table = match name {
        "status" => figures::status(&session).await?,
        "throughput" => figures::throughput(&session).await?,
        "queue" => figures::queue(&session).await?,
        "findings" => figures::findings(&session).await?,
        "aggregators" => figures::aggregators(&session).await?,
        "fullness" => figures::fullness(&session, profile).await?,
        _ => {
            damaged = session.store.damaged_files(&session.actor).await?;
            ReportTable::default()
        }
    };
    match (file.ends_with(".csv"), name) {
        (true, "files") => return download::csv(&file, damage_lines(&damaged)),
        (true, _) => return download::csv(&file, table.lines()),
        (false, _) => {}
    }
    let start = asked.start.unwrap_or(0).min(table.rows.len());
    let next = Some(start + ROWS_A_PAGE).filter(|next| *next < table.rows.len());
    table.rows = table
        .rows
        .into_iter()
        .skip(start)
        .take(ROWS_A_PAGE)
        .collect();
    let profiles = Choice::profiles(&session.catalog, &profile.name);
    render(&ReportPage {
        page: &session.page,
        name,
        title,
        explanation,
        table,
        damaged,
        profile: &profile.name,
        profiles,
        next,
    })
}

fn damage_lines(damaged: &[DamagedFile]) -> Vec<Vec<String>> {
    let headings = ["ARK", "Record", "File", "State", "Checked", "SHA-256"];
    let mut lines = vec![headings.map(str::to_owned).into()];
    for damage in damaged.iter().cloned() {
        let (_, ark, title, name) = damage.record.unwrap_or_default();
        lines.push(vec![
            ark,
            title,
            name,
            damage.fixity,
            show::time(&damage.checked_at),
            damage.sha256,
        ]);
    }
    lines
}
