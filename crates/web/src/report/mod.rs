//! The supervisors' reports.

mod figures;
mod table;

use askama::Template;
use catchword_store::file::Damage;

use self::table::Table;
use crate::page::{Choice, Page, go, render};
use crate::posted::Posted;
use crate::problem::{Path, Problem, Result};
use crate::visit::Session;
use crate::{assets, download, show};

const ROWS_A_PAGE: usize = 50;

/// Name, title, and what it shows.
const REPORTS: [(&str, &str, &str); 6] = [
    ("status", "Status by collection", "A record in two collections counts in both."),
    (
        "throughput",
        "Throughput",
        "Records saved by hand each week, by account. Imports and batches are not counted.",
    ),
    ("queue", "Review queue", "How long the records now in review have waited."),
    ("findings", "Commonest findings", "Records that each rule flags."),
    (
        "fullness",
        "Fullness",
        "The share of records that have each field. A cell leads to the records that lack it.",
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
    table: Table,
    damaged: Vec<Damage>,
    profile: &'a str,
    profiles: Vec<Choice>,
    /// Where the rows go on, if they do.
    next: Option<usize>,
}

pub async fn overview() -> Result {
    go("/reports/status")
}

pub async fn show(session: Session, Path(file): Path<String>, asked: Posted) -> Result {
    let name = file.strip_suffix(".csv").unwrap_or(&file);
    let (name, title, explanation) = REPORTS
        .into_iter()
        .find(|(own, ..)| *own == name)
        .ok_or_else(|| Problem::not_found("report"))?;
    let (profile, mut damaged) = (session.profile(asked.get("profile"))?, Vec::new());
    let mut table = match name {
        "status" => figures::status(&session).await?,
        "throughput" => figures::throughput(&session).await?,
        "queue" => figures::queue(&session).await?,
        "findings" => figures::findings(&session).await?,
        "fullness" => figures::fullness(&session, profile).await?,
        _ => {
            damaged = session.store.damaged_files(&session.actor).await?;
            Table::default()
        }
    };
    match (file.ends_with(".csv"), name) {
        (true, "files") => return download::csv(&file, damage_lines(&damaged)),
        (true, _) => return download::csv(&file, table.lines()),
        (false, _) => {}
    }
    let start = asked.parsed("start")?.unwrap_or(0_usize).min(table.rows.len());
    let next = Some(start + ROWS_A_PAGE).filter(|next| *next < table.rows.len());
    table.rows = table.rows.into_iter().skip(start).take(ROWS_A_PAGE).collect();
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

fn damage_lines(damaged: &[Damage]) -> Vec<Vec<String>> {
    let line = |damage: &Damage| {
        let (_, ark, title, name) = damage.record.clone().unwrap_or_default();
        vec![
            ark,
            title,
            name,
            damage.fixity.clone(),
            show::time(&damage.checked_at),
            damage.sha256.clone(),
        ]
    };
    let headings =
        ["ARK", "Record", "File", "State", "Checked", "SHA-256"].map(str::to_owned).into();
    std::iter::once(headings).chain(damaged.iter().map(line)).collect()
}
