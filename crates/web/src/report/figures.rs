//! Each report's table.

use std::collections::BTreeMap;

use catchword_rules::{Profile, Status};
use catchword_store::facet;
use catchword_store::report::{AGES, WEEKS, first_monday};
use catchword_store::search::Query;

use super::table::{Cell, Row, Table};
use crate::dashboard::labels::Labels;
use crate::problem::Result;
use crate::visit::Session;

fn only(kind: &str, value: impl std::fmt::Display) -> Query {
    Query::default().and(kind, value)
}

pub async fn status(session: &Session) -> Result<Table> {
    let (Session { store, actor, catalog, .. }, labels) = (session, Labels::new(session).await?);
    let crossed = store.crossed(actor, catalog, facet::COLLECTION, facet::STATUS).await?;
    let mut collections: Vec<&String> = crossed.keys().map(|(collection, _)| collection).collect();
    collections.dedup();
    let row = |collection: &String| {
        let cell = |status: Status| {
            let records =
                crossed.get(&(collection.clone(), status.code().to_owned())).copied().unwrap_or(0);
            Cell::new(
                records,
                &only(facet::COLLECTION, collection).and(facet::STATUS, status.code()),
            )
        };
        Row::summed(labels.value(facet::COLLECTION, collection), Status::ALL.map(cell).into())
    };
    let mut rows: Vec<Row> = collections.into_iter().map(row).collect();
    rows.sort_by_key(|row| -row.total);
    Ok(Table {
        corner: "Collection",
        columns: Status::ALL.map(|status| status.label().to_owned()).into(),
        rows,
        ..Table::default()
    })
}

pub async fn throughput(session: &Session) -> Result<Table> {
    let work = session.store.throughput(&session.actor).await?;
    let accounts: BTreeMap<&str, i64> =
        work.iter().map(|work| (work.account.as_str(), work.account_id)).collect();
    let row = |week| {
        let monday = first_monday() + chrono::Duration::weeks(week);
        let cell = |&id: &i64| {
            let own = work.iter().find(|work| work.monday == monday && work.account_id == id);
            Cell::new(own.map_or(0, |work| work.records), &only("week", monday).and("worked", id))
        };
        Row::summed(monday.to_string(), accounts.values().map(cell).collect())
    };
    let columns = accounts.keys().map(|&name| name.to_owned()).collect();
    Ok(Table {
        corner: "Week of",
        columns,
        rows: (0..WEEKS).rev().map(row).collect(),
        ..Table::default()
    })
}

pub async fn queue(session: &Session) -> Result<Table> {
    let row = |(at, records): (usize, i64)| {
        let (least, most) = (AGES[at], AGES.get(at + 1));
        let label = match most {
            Some(1) => "Less than a day".to_owned(),
            Some(most) => format!("{least} to {} days", most - 1),
            None => format!("{least} days or more"),
        };
        let span = format!("{least}-{}", most.map(i32::to_string).unwrap_or_default());
        Row::summed(
            label,
            vec![Cell::new(records, &crate::record::review::queue().and("waiting", span))],
        )
    };
    let rows =
        session.store.queue_ages(&session.actor).await?.into_iter().enumerate().map(row).collect();
    Ok(Table {
        corner: "Waiting for",
        columns: vec!["Records".to_owned()],
        rows,
        ..Table::default()
    })
}

pub async fn findings(session: &Session) -> Result<Table> {
    let (Session { store, actor, catalog, .. }, labels) = (session, Labels::new(session).await?);
    let (_, counts) = store.count(actor, catalog, &Query::default()).await?;
    let row = |rule: &&catchword_rules::rule::Rule| {
        let cell = |kind: &str| {
            let counted =
                counts.get(kind).into_iter().flatten().find(|(name, _)| name == rule.name);
            Cell::new(counted.map_or(0, |(_, records)| *records), &only(kind, rule.name))
        };
        Row::summed(
            labels.value(facet::ERROR, rule.name),
            [facet::ERROR, facet::WARNING].map(cell).into(),
        )
    };
    let mut rows: Vec<Row> =
        catchword_rules::rule::ALL.iter().map(row).filter(|row| row.total > 0).collect();
    rows.sort_by_key(|row| -row.total);
    Ok(Table {
        corner: "Rule",
        columns: vec!["Errors".to_owned(), "Warnings".to_owned()],
        rows,
        ..Table::default()
    })
}

pub async fn fullness(session: &Session, profile: &Profile) -> Result<Table> {
    let (Session { store, actor, catalog, .. }, labels) = (session, Labels::new(session).await?);
    let (filled, own) =
        (store.fullness(actor, &profile.name).await?, only(facet::PROFILE, &profile.name));
    let collections =
        store.count(actor, catalog, &own).await?.1.remove(facet::COLLECTION).unwrap_or_default();
    let fields =
        || profile.fields.iter().filter(|field| !field.is_automatic() && field.section.is_none());
    let row = |(collection, total): (String, i64)| {
        let cell = |field: &catchword_rules::Field| {
            let records =
                filled.get(&(collection.clone(), field.name.clone())).copied().unwrap_or(0);
            // The records worth opening are the ones that lack the field, as long as any do.
            let entries = if records < total { "0" } else { "1+" };
            Cell::new(
                records,
                &own.clone()
                    .and(facet::COLLECTION, &collection)
                    .and("field", &field.name)
                    .and("entries", entries),
            )
        };
        Row {
            label: labels.value(facet::COLLECTION, &collection),
            cells: fields().map(cell).collect(),
            total,
        }
    };
    let columns = fields().map(|field| field.label.clone()).collect();
    Ok(Table {
        corner: "Collection",
        columns,
        rows: collections.into_iter().map(row).collect(),
        is_heat_map: true,
    })
}
