//! What shows only when a search's records are compared with each other.

use askama::Template;
use catchword_rules::{Finding, rule};
use catchword_store::Record;
use catchword_store::search::Query;
use serde::Deserialize;
use uuid::Uuid;

use crate::http::{Form, Link, Page, Result, Session, render};
use crate::view::{Labels, Selection, records_link};
use crate::{assets, show};

#[derive(Deserialize)]
pub struct AcrossParameters {
    start: Option<usize>,
}

struct FindingLine {
    record: Uuid,
    title: String,
    ark: String,
    /// The identifier or date at fault. A bare issue number would say nothing.
    value: Option<String>,
    message: String,
}

/// One rule's findings.
struct RuleSection {
    title: &'static str,
    lines: Vec<FindingLine>,
}

#[derive(Template)]
#[template(path = "quality/across.html")]
struct AcrossPage<'a> {
    page: &'a Page,
    query: &'a Query,
    total: i64,
    conditions: Vec<Link>,
    sections: Vec<RuleSection>,
    next: Option<usize>,
}

pub async fn show(
    session: Session,
    selection: Selection,
    Form(asked): Form<AcrossParameters>,
) -> Result {
    let Session {
        store,
        actor,
        catalog,
        page,
    } = &session;
    let query = &selection.query();
    let (total, _) = store.count(actor, catalog, query).await?;
    let found = store
        .across_records(actor, catalog, query, asked.start.unwrap_or(0))
        .await?;
    let rules = rule::ACROSS_RECORDS.into_iter().filter_map(rule::named);
    let mut sections = Vec::from_iter(rules.map(|rule| RuleSection {
        title: rule.title,
        lines: lines(rule.name, &found.records),
    }));
    sections.retain(|section| !section.lines.is_empty());
    render(&AcrossPage {
        page,
        query,
        total,
        conditions: Labels::new(&session).await?.conditions(query),
        sections,
        next: found.next,
    })
}

fn lines(rule: &str, records: &[(Record, Vec<Finding>)]) -> Vec<FindingLine> {
    let mut lines = Vec::new();
    for (record, findings) in records {
        for finding in findings.iter().filter(|finding| finding.rule == rule) {
            lines.push(FindingLine {
                record: record.id,
                title: record.title().to_owned(),
                ark: record.ark.clone(),
                value: (!rule.starts_with("issue-")).then(|| finding.cause.clone()),
                message: finding.message.clone(),
            });
        }
    }
    lines
}
