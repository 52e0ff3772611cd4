//! Each report's table.

use std::collections::BTreeMap;

use catchword_rules::hub::Shortfall;
use catchword_rules::{Profile, Status, rule};
use catchword_store::facet;
use catchword_store::report::{AGES, CrossTable, WEEKS, first_monday};
use catchword_store::search::Query;

use super::table::{ReportCell, ReportRow, ReportTable};
use crate::http::{Result, Session};
use crate::record::review;
use crate::view::Labels;

fn only(kind: &str, value: impl std::fmt::Display) -> Query {
    Query::default().and(kind, value)
}

fn records_at(table: &CrossTable, row: &str, column: &str) -> i64 {
    table
        .get(&(row.to_owned(), column.to_owned()))
        .copied()
        .unwrap_or(0)
}

pub async fn status(session: &Session) -> Result<ReportTable> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let labels = Labels::new(session).await?;
    let crossed = store
        .crossed(actor, catalog, facet::COLLECTION, facet::STATUS)
        .await?;
    let mut collections: Vec<&String> = crossed.keys().map(|(collection, _)| collection).collect();
    collections.dedup();

    let mut table = ReportTable::new("Collection", Status::ALL.map(Status::label));
    for collection in collections {
        let cells = Status::ALL.map(|status| {
            let query = only(facet::COLLECTION, collection).and(facet::STATUS, status.code());
            ReportCell::new(records_at(&crossed, collection, status.code()), &query)
        });
        table.rows.push(ReportRow::summed(
            labels.value(facet::COLLECTION, collection),
            cells.into(),
        ));
    }
    table.rows.sort_by_key(|row| -row.total);
    Ok(table)
}

pub async fn throughput(session: &Session) -> Result<ReportTable> {
    let work = session.store.throughput(&session.actor).await?;
    let accounts: BTreeMap<&str, i64> = work
        .iter()
        .map(|work| (work.account.as_str(), work.account_id))
        .collect();

    let mut table = ReportTable::new("Week of", accounts.keys().copied());
    for week in (0..WEEKS).rev() {
        let monday = first_monday() + chrono::Duration::weeks(week);
        let cells = accounts.values().map(|&id| {
            let own = work
                .iter()
                .find(|work| work.monday == monday && work.account_id == id);
            ReportCell::new(
                own.map_or(0, |work| work.records),
                &only("week", monday).and("worked", id),
            )
        });
        table
            .rows
            .push(ReportRow::summed(monday.to_string(), cells.collect()));
    }
    Ok(table)
}

pub async fn queue(session: &Session) -> Result<ReportTable> {
    let waiting = session.store.queue_ages(&session.actor).await?;
    let mut table = ReportTable::new("Waiting for", ["Records"]);
    for (at, records) in waiting.into_iter().enumerate() {
        let least = AGES[at];
        let most = AGES.get(at + 1);
        let label = match most {
            Some(1) => "Less than a day".to_owned(),
            Some(most) => format!("{least} to {} days", most - 1),
            None => format!("{least} days or more"),
        };
        let span = format!("{least}-{}", most.map(i32::to_string).unwrap_or_default());
        let cell = ReportCell::new(records, &review::queue().and("waiting", span));
        table.rows.push(ReportRow::summed(label, vec![cell]));
    }
    Ok(table)
}

pub async fn findings(session: &Session) -> Result<ReportTable> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let (_, counts) = store.count(actor, catalog, &Query::default()).await?;
    let mut table = ReportTable::new("Rule", ["Errors", "Warnings"]);
    for rule in rule::ALL {
        let cells = [facet::ERROR, facet::WARNING].map(|kind| {
            let mut flagged = counts.get(kind).into_iter().flatten();
            let own = flagged.find(|(name, _)| name == rule.name);
            ReportCell::new(
                own.map_or(0, |(_, records)| *records),
                &only(kind, rule.name),
            )
        });
        table
            .rows
            .push(ReportRow::summed(rule.title.to_owned(), cells.into()));
    }
    table.rows.retain(|row| row.total > 0);
    table.rows.sort_by_key(|row| -row.total);
    Ok(table)
}

pub async fn aggregators(session: &Session) -> Result<ReportTable> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let labels = Labels::new(session).await?;
    let published = only(facet::STATUS, Status::Published.code());
    let (total, mut counts) = store.count(actor, catalog, &published).await?;
    let crossed = store
        .crossed(actor, catalog, facet::COLLECTION, facet::HUB)
        .await?;
    let mut codes = vec![facet::TURNED_AWAY];
    codes.extend(Shortfall::ALL.map(Shortfall::code));
    codes.push(facet::NO_RIGHTS_ADDRESS);
    let columns: Vec<String> = codes
        .iter()
        .map(|code| labels.value(facet::HUB, code))
        .collect();
    let mut table = ReportTable::new("Collection", columns.iter().map(String::as_str));
    table.overlaps = true;

    for (collection, total) in counts.remove(facet::COLLECTION).unwrap_or_default() {
        let cells = codes.iter().map(|code| {
            let query = only(facet::COLLECTION, &collection).and(facet::HUB, code);
            ReportCell::new(records_at(&crossed, &collection, code), &query)
        });
        table.rows.push(ReportRow {
            label: labels.value(facet::COLLECTION, &collection),
            cells: cells.collect(),
            total,
        });
    }
    table.rows.sort_by_key(|row| -row.cells[0].records);

    let overall = counts.remove(facet::HUB).unwrap_or_default();
    let cells = codes.iter().map(|code| {
        let counted = overall.iter().find(|(own, _)| own == code);
        ReportCell::new(
            counted.map_or(0, |(_, records)| *records),
            &only(facet::HUB, code),
        )
    });
    let everything = ReportRow {
        label: "All published records".to_owned(),
        cells: cells.collect(),
        total,
    };
    table.rows.insert(0, everything);
    Ok(table)
}

pub async fn fullness(session: &Session, profile: &Profile) -> Result<ReportTable> {
    let Session {
        store,
        actor,
        catalog,
        ..
    } = session;
    let labels = Labels::new(session).await?;
    let filled = store.fullness(actor, &profile.name).await?;
    let of_profile = only(facet::PROFILE, &profile.name);
    let (_, mut counts) = store.count(actor, catalog, &of_profile).await?;
    let fields = profile.fields.iter();
    let fields: Vec<_> = fields
        .filter(|field| !field.is_automatic() && field.section.is_none())
        .collect();

    let mut table = ReportTable::new(
        "Collection",
        fields.iter().map(|field| field.label.as_str()),
    );
    table.is_heat_map = true;
    for (collection, total) in counts.remove(facet::COLLECTION).unwrap_or_default() {
        let in_collection = of_profile.clone().and(facet::COLLECTION, &collection);
        let mut cells = Vec::new();
        for field in &fields {
            let records = records_at(&filled, &collection, &field.name);
            // The records worth opening are the ones that lack the field, as long as any do.
            let entries = if records < total { "0" } else { "1+" };
            let query = in_collection
                .clone()
                .and("field", &field.name)
                .and("entries", entries);
            cells.push(ReportCell::new(records, &query));
        }
        table.rows.push(ReportRow {
            label: labels.value(facet::COLLECTION, &collection),
            cells,
            total,
        });
    }
    Ok(table)
}
