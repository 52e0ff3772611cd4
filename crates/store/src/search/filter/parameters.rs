//! Reading a search's parameters, and saying what is wrong with one.

use std::str::FromStr;

use catchword_rules::Status;
use catchword_rules::date::{Date, Day};
use chrono::{DateTime, Datelike, Duration, NaiveDate, Utc};

use crate::search::Query;
use crate::search::condition::SearchCondition;
use crate::{Actor, Error, Result, facet};

/// Longer than any record can have waited.
const ENDLESS_DAYS: &str = "65000";

pub(super) fn parsed<T: FromStr>(key: &str, value: &str, expected: &str) -> Result<T> {
    value
        .trim()
        .parse()
        .map_err(|_| refusal(key, value, expected))
}

fn refusal(key: &str, value: &str, expected: &str) -> Error {
    Error::Invalid(format!(
        "“{value}” will not do for “{key}”. It takes {expected}."
    ))
}

/// An account is given by its id, or as `me`.
fn account_id(actor: &Actor, value: &str) -> String {
    if value == "me" {
        actor.id.to_string()
    } else {
        value.to_owned()
    }
}

/// The facets asked for, a group for each kind.
pub(super) fn facet_groups(actor: &Actor, query: &Query) -> Result<Vec<Vec<String>>> {
    if let Some(unknown) = query
        .all(facet::STATUS)
        .find(|code| Status::parse(code).is_none())
    {
        return Err(Error::Invalid(format!(
            "“{unknown}” is not a status. Use draft, review, returned, published or withdrawn."
        )));
    }
    let mut groups = Vec::new();
    for kind in facet::searchable() {
        let facets = query.all(kind).map(|value| match kind {
            facet::EDITOR | facet::ASSIGNEE => facet::of(kind, account_id(actor, value)),
            _ => facet::of(kind, value),
        });
        groups.push(facets.collect::<Vec<_>>());
    }
    groups.retain(|group| !group.is_empty());
    Ok(groups)
}

/// The conditions on a record's date, and on when it was worked on.
pub(super) fn times(actor: &Actor, query: &Query) -> Result<Vec<SearchCondition>> {
    let mut conditions = Vec::new();
    for (key, value) in query.pairs() {
        let condition = match key {
            "from" => date(value)?
                .earliest()
                .map(Day::sort_key)
                .map(SearchCondition::NotBefore),
            "to" => date(value)?
                .latest()
                .map(Day::sort_key)
                .map(SearchCondition::NotAfter),
            "added" => Some(SearchCondition::AddedSince(days_ago(key, value)?)),
            "changed" => Some(SearchCondition::ChangedSince(days_ago(key, value)?)),
            "waiting" => Some(waiting(value)?),
            "week" => Some(worked(actor, value, query.get("worked"))?),
            _ => None,
        };
        conditions.extend(condition);
    }
    Ok(conditions)
}

fn date(text: &str) -> Result<Date> {
    Date::parse_leniently(text.trim()).ok_or_else(|| {
        Error::Invalid(format!(
            "“{text}” is not a date. Type it like 1914, 1914-07-28 or 191X."
        ))
    })
}

fn days_ago(key: &str, text: &str) -> Result<DateTime<Utc>> {
    let days: u16 = parsed(key, text, "a number of days")?;
    Ok(Utc::now() - Duration::days(days.into()))
}

/// From `7-14`, or from `7` for a week or more.
fn waiting(days: &str) -> Result<SearchCondition> {
    let (least, most) = days.split_once('-').unwrap_or((days, ""));
    let most = if most.is_empty() { ENDLESS_DAYS } else { most };
    Ok(SearchCondition::Waiting(
        days_ago("waiting", most)?,
        days_ago("waiting", least)?,
    ))
}

fn worked(actor: &Actor, week: &str, by: Option<&str>) -> Result<SearchCondition> {
    let account = match by {
        Some(by) => Some(parsed(
            "worked",
            &account_id(actor, by),
            "an account's number",
        )?),
        None => None,
    };
    let monday: NaiveDate = parsed("week", week, "a day, as YYYY-MM-DD")?;
    if !(1..=9999).contains(&monday.year()) {
        return Err(refusal("week", week, "a year from 1 to 9999"));
    }
    Ok(SearchCondition::Worked(monday, account))
}
