//! The quality tools: how many entries a field has, which values, and which of those are alike.
//! Each reads the current values of every matching record.

use std::borrow::Cow;
use std::cmp::Reverse;

use catchword_rules::cluster::{self, Method};
use catchword_rules::operation::Place;
use catchword_rules::text::fold;
use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::{Postgres, QueryBuilder, Row};

use super::condition::{push_entry_count, push_row_matches};
use super::{Filter, Query};
use crate::model::derived::{EntryPattern, FILLED_POOL, place_name};
use crate::{Action, Actor, Catalog, Error, Result, Store};

/// More distinct values than this are not held in memory at once.
const MOST_VALUES: usize = 500_000;
const MOST_BYTES: usize = 64 << 20;

/// A record that has the value twice counts once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueCount {
    pub value: String,
    pub records: i64,
}

/// Values that come to the same `key`, and so may be spellings of one thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueCluster {
    pub key: String,
    /// Most used first.
    pub values: Vec<ValueCount>,
}

/// The records of a search, and the place in them to look at.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub actor: &'a Actor,
    pub catalog: &'a Catalog,
    pub query: &'a Query,
    pub place: &'a Place,
}

impl Survey<'_> {
    fn filter(&self) -> Result<Filter> {
        self.actor.require(Action::SeeReports)?;
        Filter::new(self.actor, self.catalog, self.query)
    }

    fn entries(&self) -> EntryPattern {
        let Place {
            field,
            part,
            qualifier,
        } = self.place;
        let place = place_name(self.catalog.profile_having(field), field, part.as_deref());
        EntryPattern {
            place,
            qualifier: qualifier.clone(),
            text: None,
        }
    }
}

/// The rows of `record_values` that have the entries, among the records that match.
fn push_rows(sql: &mut QueryBuilder<Postgres>, entries: &EntryPattern, filter: &Filter) {
    sql.push(" FROM record_values WHERE ");
    push_row_matches(sql, entries);
    if !filter.is_everything() {
        sql.push(" AND record_id IN (SELECT id FROM records WHERE ");
        filter.push(sql);
        sql.push(")");
    }
}

struct Occurrences {
    records: u32,
    /// So that a record that has the value twice counts once.
    last_record: u32,
}

/// Counts the records that have each value.
#[derive(Default)]
struct ValueCounter {
    values: HashMap<Box<str>, Occurrences>,
    records: u32,
    bytes: usize,
}

impl ValueCounter {
    fn add_record<'a>(&mut self, texts: impl Iterator<Item = Cow<'a, str>>) -> Result<()> {
        self.records += 1;
        for text in texts {
            if let Some(known) = self.values.get_mut(&*text) {
                known.records += u32::from(known.last_record != self.records);
                known.last_record = self.records;
            } else {
                self.bytes += text.len();
                self.values.insert(
                    text.into(),
                    Occurrences {
                        records: 1,
                        last_record: self.records,
                    },
                );
            }
        }
        if self.values.len() > MOST_VALUES || self.bytes > MOST_BYTES {
            return Err(Error::TooLarge(
                "There are too many different values to list at once: the limit is 500,000, or \
                 64 MB. Narrow the search, or give a prefix."
                    .to_owned(),
            ));
        }
        Ok(())
    }

    fn most_used_first(self) -> Vec<ValueCount> {
        let mut values = Vec::with_capacity(self.values.len());
        for (value, occurrences) in self.values {
            values.push(ValueCount {
                value: value.into(),
                records: occurrences.records.into(),
            });
        }
        values.sort_unstable_by(|a, b| {
            b.records
                .cmp(&a.records)
                .then_with(|| a.value.cmp(&b.value))
        });
        values
    }
}

impl Store {
    /// The fields that records have although their profiles do not, in the account's records.
    pub async fn unknown_fields(&self, actor: &Actor) -> Result<Vec<String>> {
        let scopes = self.facet_sets().await?.scopes_of(actor);
        let names = sqlx::query_scalar!(
            r#"SELECT substr(value, 2) AS "name!" FROM value_counts
               WHERE pool = $1 AND value LIKE '/%' AND records > 0
               GROUP BY value HAVING bool_or(scope = ANY ($2))
               ORDER BY value LIMIT 500"#,
            FILLED_POOL,
            &scopes
        )
        .fetch_all(&self.pool)
        .await?;
        Ok(names)
    }
    /// How many records have no entry, one, two and so on.
    pub async fn entry_counts(&self, survey: Survey<'_>) -> Result<Vec<(i64, i64)>> {
        let filter = survey.filter()?;
        let entries = survey.entries();
        let mut sql = QueryBuilder::new("SELECT ");
        push_entry_count(&mut sql, &entries);
        sql.push(", count(*)");
        push_rows(&mut sql, &entries, &filter);
        sql.push(" GROUP BY 1 ORDER BY 1");
        let mut counts: Vec<(i64, i64)> = sql
            .build_query_as()
            .persistent(false)
            .fetch_all(&mut *self.begin_scan().await?)
            .await?;
        let with_entries: i64 = counts.iter().map(|(_, records)| records).sum();
        let without = self.total(&filter).await? - with_entries;
        if without > 0 {
            counts.insert(0, (0, without));
        }
        Ok(counts)
    }

    /// The values that start with `prefix`, blind to case and accents, most used first.
    pub async fn values(&self, survey: Survey<'_>, prefix: &str) -> Result<Vec<ValueCount>> {
        let filter = survey.filter()?;
        let prefix = fold(prefix.trim_start());
        // They are counted here as they arrive, which is four times as quick as a GROUP BY.
        let entries = survey.entries();
        let mut sql = QueryBuilder::new("SELECT lines");
        push_rows(&mut sql, &entries, &filter);
        let mut scan = self.begin_scan().await?;
        let mut rows = sql.build().persistent(false).fetch(&mut *scan);

        let mut counter = ValueCounter::default();
        while let Some(row) = rows.try_next().await? {
            let texts = entries.texts_in(row.try_get(0)?);
            counter
                .add_record(texts.filter(|text| !text.is_empty() && starts_as(text, &prefix)))?;
        }
        Ok(counter.most_used_first())
    }

    /// Clusters of alike values, those that cover the most records first.
    pub async fn clusters(
        &self,
        survey: Survey<'_>,
        prefix: &str,
        method: Method,
    ) -> Result<Vec<ValueCluster>> {
        let values = self.values(survey, prefix).await?;
        Ok(tokio::task::spawn_blocking(move || clusters_of(&values, method)).await?)
    }
}

fn starts_as(text: &str, folded_prefix: &str) -> bool {
    // No letter is more than four bytes, so the rest of a long text need not be folded.
    let start = &text[..text.floor_char_boundary(4 * folded_prefix.len())];
    folded_prefix.is_empty() || fold(start).starts_with(folded_prefix)
}

fn clusters_of(values: &[ValueCount], method: Method) -> Vec<ValueCluster> {
    let texts: Vec<&str> = values.iter().map(|count| count.value.as_str()).collect();
    let mut clusters = Vec::new();
    for found in cluster::cluster(&texts, method) {
        let values = found.members.iter().map(|&at| values[at].clone()).collect();
        clusters.push(ValueCluster {
            key: found.key,
            values,
        });
    }
    if matches!(method, Method::Length | Method::Tokens) {
        clusters.sort_by_key(|cluster| cluster.key.parse::<usize>().ok());
    } else {
        clusters.sort_by_cached_key(|cluster| Reverse(records_in(cluster)));
    }
    clusters
}

fn records_in(cluster: &ValueCluster) -> i64 {
    cluster.values.iter().map(|value| value.records).sum()
}
