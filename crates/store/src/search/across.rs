//! The findings across records in a search.
//!
//! What is derived from the records shows cheaply which of them look at fault. Each of those is
//! then checked as its own page checks it.

use catchword_rules::Finding;
use catchword_rules::neighbours::{Issue, NEAREST, series_far_from};
use catchword_rules::rule::ACROSS_RECORDS;
use futures_util::TryStreamExt;
use indexmap::IndexSet;
use sqlx::{PgConnection, QueryBuilder};
use uuid::Uuid;

use super::{Filter, Query};
use crate::model::derived::{BY_NUMBER, BY_YEAR, SeriesPlace};
use crate::{Action, Actor, Catalog, Record, Result, Store};

const RECORDS_A_PAGE: usize = 50;
/// A page ends after this many suspects, even if their warnings were all accepted.
const CHECKED_A_PAGE: usize = 1_000;

/// One page of a search's findings across records.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct AcrossRecords {
    /// Records that share an identifier are together, and a serial's are in its order.
    pub records: Vec<(Record, Vec<Finding>)>,
    /// Where the next page starts, unless this is the last.
    pub next: Option<usize>,
}

impl Store {
    /// Compares a search's records with each other. `start` is 0, or an [`AcrossRecords::next`].
    pub async fn across_records(
        &self,
        actor: &Actor,
        catalog: &Catalog,
        query: &Query,
        start: usize,
    ) -> Result<AcrossRecords> {
        actor.require(Action::SeeReports)?;
        let filter = Filter::new(actor, catalog, query)?;
        let mut scan = self.begin_scan().await?;
        let mut suspects = IndexSet::<Uuid>::from_iter(sharing(&mut scan, &filter).await?);
        for kind in [BY_NUMBER, BY_YEAR] {
            suspects.extend(odd_members(&mut scan, &filter, kind).await?);
        }
        drop(scan);

        let mut page = AcrossRecords::default();
        for (at, id) in suspects.into_iter().enumerate().skip(start) {
            if page.records.len() == RECORDS_A_PAGE || at - start == CHECKED_A_PAGE {
                page.next = Some(at);
                break;
            }
            for record in self.records(actor, &[id]).await? {
                let mut findings = self.findings_of(actor, catalog, &record).await?;
                findings.retain(|finding| ACROSS_RECORDS.contains(&finding.rule));
                if !findings.is_empty() {
                    page.records.push((record, findings));
                }
            }
        }
        Ok(page)
    }
}

async fn sharing(scan: &mut PgConnection, filter: &Filter) -> Result<Vec<Uuid>> {
    let mut sql = QueryBuilder::new(
        "SELECT id FROM (
             SELECT id, hash, count(*) OVER (PARTITION BY hash) AS sharers
             FROM records CROSS JOIN unnest(fingerprints) AS hash WHERE hash >= 0 AND ",
    );
    filter.push(&mut sql);
    sql.push(") AS identifiers WHERE sharers > 1 ORDER BY hash, id");
    let ids = sql.build_query_scalar().persistent(false);
    Ok(ids.fetch_all(scan).await?)
}

/// One record of a series, with its target of one kind.
struct Member {
    id: Uuid,
    target: String,
}

/// `kind` is how the targets start. Only one series is held at a time.
async fn odd_members(scan: &mut PgConnection, filter: &Filter, kind: &str) -> Result<Vec<Uuid>> {
    let mut sql = QueryBuilder::new("SELECT record_id, target FROM record_links WHERE target > ");
    sql.push_bind(kind);
    sql.push(" AND target < ").push_bind(format!("{kind}~"));
    if !filter.is_everything() {
        sql.push(" AND record_id IN (SELECT id FROM records WHERE ");
        filter.push(&mut sql);
        sql.push(")");
    }
    sql.push(" ORDER BY target, record_id");
    let mut rows = sql.build_query_as().persistent(false).fetch(scan);
    let mut odd = Vec::new();
    let mut series: Vec<Member> = Vec::new();
    while let Some((id, target)) = rows.try_next().await? {
        let member = Member { id, target };
        if series
            .last()
            .is_some_and(|last| series_of(last) != series_of(&member))
        {
            odd.extend(odd_in(&std::mem::take(&mut series)));
        }
        series.push(member);
    }
    odd.extend(odd_in(&series));
    Ok(odd)
}

fn series_of(member: &Member) -> Option<&str> {
    SeriesPlace::read(&member.target).map(|place| place.series)
}

fn odd_in(series: &[Member]) -> Vec<Uuid> {
    let places: Vec<SeriesPlace> = series
        .iter()
        .filter_map(|member| SeriesPlace::read(&member.target))
        .collect();
    let mut odd = Vec::new();
    for (at, member) in series.iter().enumerate().take(places.len()) {
        let before = &places[at.saturating_sub(NEAREST)..at];
        let after = places[at + 1..].iter().take(NEAREST);
        if is_odd(&places[at], before.iter().chain(after)) {
            odd.push(member.id);
        }
    }
    odd
}

fn is_odd<'a>(own: &SeriesPlace, others: impl Iterator<Item = &'a SeriesPlace<'a>>) -> bool {
    let Some(numbering) = own.numbering else {
        let years: Vec<i64> = others.filter_map(|other| other.year).collect();
        return own
            .year
            .is_some_and(|year| series_far_from(year, &years).is_some());
    };
    let issues = Vec::from_iter(others.map(|other| Issue {
        numbering: other.numbering.unwrap_or_default(),
        year: other.year,
        ..Issue::default()
    }));
    numbering.double_among(&issues).is_some()
        || numbering.gap_among(&issues).is_some()
        || own
            .year
            .is_some_and(|year| numbering.volume_far_from(year, &issues).is_some())
}
