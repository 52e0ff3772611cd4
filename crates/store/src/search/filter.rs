//! A query, checked and turned into a condition on `records`. Every list, count, export and batch
//! goes through here, and so through the account's limits.

use catchword_rules::date::{Date, Day};
use chrono::{Datelike, Duration, NaiveDate, Utc};
use sqlx::{Postgres, QueryBuilder};

use super::Query;
use super::condition::Condition;
use super::text::{self, Phrase};
use crate::index::Entries;
use crate::{Actor, Budgets, Catalog, Error, Result, facet, index};

#[derive(Debug, Default)]
pub(crate) struct Filter {
    /// A record needs one facet from each.
    groups: Vec<Vec<String>>,
    phrases: Vec<Phrase>,
    conditions: Vec<Condition>,
}

fn parsed<T: std::str::FromStr>(key: &str, value: &str, expected: &str) -> Result<T> {
    value.trim().parse().map_err(|_| {
        Error::Invalid(format!("“{value}” will not do for “{key}”. It takes {expected}."))
    })
}

fn day(key: &str, value: &str) -> Result<NaiveDate> {
    let day: NaiveDate = parsed(key, value, "a day, as YYYY-MM-DD")?;
    if !(1..=9999).contains(&day.year()) {
        return Err(Error::Invalid(format!(
            "“{value}” will not do for “{key}”. It takes a year from 1 to 9999."
        )));
    }
    Ok(day)
}

impl Filter {
    /// Refuses a search that only seems to narrow the records, before a batch is run on it.
    pub fn require_meant(catalog: &Catalog, query: &Query) -> Result<()> {
        query.require_complete()?;
        let takes_everything = Self::new(&Actor::system(), catalog, query)?.is_everything();
        if takes_everything && !query.is_everything() {
            return Err(Error::invalid(
                "The filters leave out nothing, so this would change every record. Complete them, \
                 or leave them out if you mean them all.",
            ));
        }
        Ok(())
    }

    pub fn new(actor: &Actor, catalog: &Catalog, query: &Query) -> Result<Self> {
        if query.pairs().filter(|(key, _)| *key != "id").count() > Budgets::SEARCH_PARAMETERS {
            return Err(Error::Invalid(format!(
                "The search has more than the limit of {} parameters.",
                Budgets::SEARCH_PARAMETERS
            )));
        }
        let mut filter = Self::default();
        let account =
            |value: &str| if value == "me" { actor.id.to_string() } else { value.to_owned() };
        for kind in facet::KINDS {
            let is_account = matches!(kind, facet::EDITOR | facet::ASSIGNEE);
            let group: Vec<String> = query
                .all(kind)
                .map(|value| {
                    facet::of(kind, if is_account { account(value) } else { value.to_owned() })
                })
                .collect();
            filter.groups.extend((!group.is_empty()).then_some(group));
        }
        filter.groups.extend(actor.admitting_facets());
        if let Some(unknown) =
            query.all(facet::STATUS).find(|code| catchword_rules::Status::parse(code).is_none())
        {
            return Err(Error::Invalid(format!(
                "“{unknown}” is not a status. Use draft, review, returned, published or withdrawn."
            )));
        }

        let fields = || {
            catalog.profiles().flat_map(|profile| &profile.fields).filter(|field| field.searchable)
        };
        let field_named = |name: &str| {
            fields()
                .find(|field| field.name.eq_ignore_ascii_case(name))
                .map(|field| field.name.clone())
        };
        let within = query.get("in").map(|name| {
            field_named(name).ok_or_else(|| {
                Error::Invalid(format!("There is no searchable field named “{name}”."))
            })
        });
        if let Some(typed) = query.get("q") {
            filter.phrases = text::parse(typed, within.transpose()?.as_deref(), field_named);
            if filter.phrases.is_empty() {
                // Only punctuation was typed. To match everything would set a batch loose on all.
                filter.conditions.push(Condition::Ids(Vec::new()));
            }
        }
        let ids = query
            .all("id")
            .map(|id| parsed("id", id, "a record's id"))
            .collect::<Result<Vec<_>>>()?;
        filter.conditions.extend((!ids.is_empty()).then_some(Condition::Ids(ids)));
        if let Some(job) = query.get("job") {
            filter.conditions.push(Condition::WrittenByJob(parsed("job", job, "a job's id")?));
        }
        filter.add_times(query, account)?;
        filter.add_values(catalog, query)?;
        Ok(filter)
    }

    fn add_times(&mut self, query: &Query, account: impl Fn(&str) -> String) -> Result<()> {
        let date = |text: &str| {
            Date::parse_leniently(text.trim()).ok_or_else(|| {
                Error::Invalid(format!(
                    "“{text}” is not a date. Type it like 1914, 1914-07-28 or 191X."
                ))
            })
        };
        let days_ago = |key: &str, text: &str| {
            Ok::<_, Error>(
                Utc::now() - Duration::days(parsed::<u16>(key, text, "a number of days")?.into()),
            )
        };
        for (key, value) in query.pairs() {
            let condition = match key {
                "from" => date(value)?.earliest().map(Day::sort_key).map(Condition::NotBefore),
                "to" => date(value)?.latest().map(Day::sort_key).map(Condition::NotAfter),
                "added" => Some(Condition::AddedSince(days_ago(key, value)?)),
                "changed" => Some(Condition::ChangedSince(days_ago(key, value)?)),
                "waiting" => {
                    let (least, most) = value.split_once('-').unwrap_or((value, ""));
                    Some(Condition::Waiting(
                        days_ago(key, if most.is_empty() { "65000" } else { most })?,
                        days_ago(key, least)?,
                    ))
                }
                "week" => {
                    let by = query
                        .get("worked")
                        .map(|by| parsed("worked", &account(by), "an account's number"))
                        .transpose()?;
                    Some(Condition::Worked(day(key, value)?, by))
                }
                _ => None,
            };
            self.conditions.extend(condition);
        }
        Ok(())
    }

    fn add_values(&mut self, catalog: &Catalog, query: &Query) -> Result<()> {
        if let Some(field) = query.get("field") {
            let profile = catalog.profile_having(field);
            let qualifier = query
                .get("qualifier")
                .map(|code| if code == Query::NO_QUALIFIER { "" } else { code });
            let entries = |text: Option<&str>| Entries {
                place: index::place_name(profile, field, query.get("part")),
                qualifier: qualifier.map(str::to_owned),
                text: text.map(str::to_owned),
            };
            let values: Vec<&str> = query.all("value").collect();
            match (query.get("entries"), values.as_slice()) {
                (Some(count), _) => self.conditions.push(Condition::Count(
                    entries(None),
                    parsed("entries", count.trim_end_matches('+'), "a number, such as 2 or 1+")?,
                    count.ends_with('+'),
                )),
                (None, []) => self.conditions.push(Condition::HasAny(vec![entries(None)])),
                (None, values) => self.conditions.push(Condition::HasAny(
                    values.iter().map(|value| entries(Some(value))).collect(),
                )),
            }
        }
        if let Some(vocabulary) = query.get("vocabulary") {
            let uses = query.all("term").flat_map(|code| term_uses(catalog, vocabulary, code));
            match (vocabulary, query.get("term")) {
                (_, None) => {
                    return Err(Error::invalid("Name the term, as well as its vocabulary."));
                }
                ("systems", _) => self
                    .groups
                    .push(query.all("term").map(|code| facet::of(facet::SYSTEM, code)).collect()),
                _ => self.conditions.push(Condition::HasAny(uses.collect())),
            }
        }
        Ok(())
    }

    pub fn facet_groups(&self) -> &[Vec<String>] {
        &self.groups
    }

    pub fn has_words(&self) -> bool {
        !self.phrases.is_empty()
    }

    /// Whether the roll-up alone can count it.
    pub fn is_only_facets(&self) -> bool {
        self.phrases.is_empty() && self.conditions.is_empty()
    }

    pub fn is_everything(&self) -> bool {
        self.is_only_facets() && self.groups.is_empty()
    }

    pub fn push(&self, sql: &mut QueryBuilder<Postgres>) {
        sql.push("NOT removed");
        for group in &self.groups {
            sql.push(" AND facets && ").push_bind(group);
        }
        self.push_phrases(sql);
        for condition in &self.conditions {
            sql.push(" AND ");
            condition.push(sql);
        }
    }

    fn push_phrases(&self, sql: &mut QueryBuilder<Postgres>) {
        if self.phrases.is_empty() {
            return;
        }
        let (excluded, wanted): (Vec<&Phrase>, Vec<&Phrase>) =
            self.phrases.iter().partition(|phrase| phrase.is_excluded);
        // Every record has the word "|", from which the index can subtract.
        let all = wanted.is_empty().then(|| "'|'".to_owned());
        let negated = excluded
            .iter()
            .filter(|phrase| phrase.pattern().is_none())
            .map(|phrase| format!("!{}", phrase.index_query()));
        let terms: Vec<String> = all
            .into_iter()
            .chain(wanted.iter().map(|phrase| phrase.index_query()))
            .chain(negated)
            .collect();
        sql.push(" AND lexemes(words) @@ ").push_bind(terms.join(" & ")).push("::tsquery");
        for pattern in wanted.iter().filter_map(|phrase| phrase.pattern()) {
            sql.push(" AND words ~ ").push_bind(pattern);
        }
        for (phrase, pattern) in
            excluded.iter().filter_map(|phrase| Some((phrase, phrase.pattern()?)))
        {
            sql.push(
                " AND NOT EXISTS (SELECT FROM records AS other
                                  WHERE other.id = records.id AND lexemes(other.words) @@ ",
            );
            sql.push_bind(phrase.index_query())
                .push("::tsquery AND other.words ~ ")
                .push_bind(pattern)
                .push(")");
        }
    }
}

/// Every place in any profile where a vocabulary's code can stand.
fn term_uses(catalog: &Catalog, vocabulary: &str, code: &str) -> Vec<Entries> {
    let mut uses = Vec::new();
    for (profile, field) in catalog
        .profiles()
        .flat_map(|profile| profile.fields.iter().map(move |field| (profile, field)))
    {
        let mut add = |part: Option<&str>, qualifier: Option<&str>, text: Option<&str>| {
            let entries = Entries {
                place: index::place_name(profile, &field.name, part),
                qualifier: qualifier.map(str::to_owned),
                text: text.map(str::to_owned),
            };
            if !uses.contains(&entries) {
                uses.push(entries);
            }
        };
        if field.qualifiers.as_deref() == Some(vocabulary) {
            add(None, Some(code), None);
        }
        let slots = std::iter::once((None, &field.slot))
            .chain(field.by_qualifier.iter().map(|(own, slot)| (Some(own.as_str()), slot)));
        slots
            .filter(|(_, slot)| slot.spec.source() == Some(vocabulary))
            .for_each(|(qualifier, _)| add(None, qualifier, Some(code)));
        field
            .parts
            .iter()
            .filter(|part| part.spec.source() == Some(vocabulary))
            .for_each(|part| add(Some(&part.name), None, Some(code)));
    }
    uses
}
