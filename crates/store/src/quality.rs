//! The quality tools: how many entries a field has, which values, and which of those are alike.
//! Each reads the current values of every matching record.

use std::borrow::Cow;

use catchword_rules::cluster::{self, Method};
use catchword_rules::operation::Place;
use catchword_rules::text::fold;
use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::{Postgres, QueryBuilder, Row};

use crate::index::Entries;
use crate::search::{Filter, Query};
use crate::{Action, Actor, Catalog, Error, Result, Store, index};

/// More distinct values than this are not held in memory at once.
const MOST_VALUES: usize = 500_000;
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueCount {
    pub value: String,
    pub records: i64,
}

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

    fn entries(&self) -> Entries {
        let Place { field, part, qualifier } = self.place;
        let place = index::place_name(self.catalog.profile_having(field), field, part.as_deref());
        Entries { place, qualifier: qualifier.clone(), text: None }
    }
}

/// The rows of `record_values` that have the entries, among the records that match.
fn push_rows(sql: &mut QueryBuilder<Postgres>, entries: &Entries, filter: &Filter) {
    entries.push_any(sql.push(" FROM record_values WHERE "));
    if !filter.is_everything() {
        filter.push(sql.push(" AND record_id IN (SELECT id FROM records WHERE "));
        sql.push(")");
    }
}

/// Counts the records that have each value.
#[derive(Default)]
struct Census {
    /// Each value's records, and the last of them, so that one having it twice counts once.
    values: HashMap<Box<str>, (u32, u32)>,
    records: u32,
    bytes: usize,
}

impl Census {
    fn add_record<'a>(&mut self, texts: impl Iterator<Item = Cow<'a, str>>) -> Result<()> {
        self.records += 1;
        for text in texts {
            if let Some((records, last)) = self.values.get_mut(&*text) {
                *records += u32::from(*last != self.records);
                *last = self.records;
            } else {
                self.bytes += text.len();
                self.values.insert(text.into(), (1, self.records));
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
        let counted = |(value, (records, _)): (Box<str>, (u32, _))| ValueCount {
            value: value.into(),
            records: records.into(),
        };
        let mut values: Vec<ValueCount> = self.values.into_iter().map(counted).collect();
        values
            .sort_unstable_by(|a, b| b.records.cmp(&a.records).then_with(|| a.value.cmp(&b.value)));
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
            index::FILLED_POOL,
            &scopes
        );
        Ok(names.fetch_all(&self.pool).await?)
    }
    /// How many records have no entry, one, two and so on.
    pub async fn entry_counts(&self, survey: Survey<'_>) -> Result<Vec<(i64, i64)>> {
        let (filter, entries) = (survey.filter()?, survey.entries());
        let mut sql = QueryBuilder::new("SELECT ");
        entries.push_count(&mut sql);
        push_rows(sql.push(", count(*)"), &entries, &filter);
        sql.push(" GROUP BY 1 ORDER BY 1");
        let mut counts: Vec<(i64, i64)> = sql
            .build_query_as()
            .persistent(false)
            .fetch_all(&mut *self.begin_scan().await?)
            .await?;
        let without =
            self.tally(&filter).await?.0 - counts.iter().map(|(_, records)| records).sum::<i64>();
        counts.splice(..0, (without > 0).then_some((0, without)));
        Ok(counts)
    }

    /// The values that start with `prefix`, blind to case and accents, most used first.
    pub async fn values(&self, survey: Survey<'_>, prefix: &str) -> Result<Vec<ValueCount>> {
        let (filter, prefix) = (survey.filter()?, fold(prefix.trim_start()));
        // They are counted here as they arrive, which is four times as quick as a GROUP BY.
        let (entries, mut sql) = (survey.entries(), QueryBuilder::new("SELECT lines"));
        push_rows(&mut sql, &entries, &filter);
        let mut scan = self.begin_scan().await?;
        let mut rows = sql.build().persistent(false).fetch(&mut *scan);

        let has_prefix = |text: &str| {
            prefix.is_empty()
                || fold(&text[..text.floor_char_boundary(4 * prefix.len())]).starts_with(&prefix)
        };
        let mut census = Census::default();
        while let Some(row) = rows.try_next().await? {
            let texts = entries.texts_in(row.try_get(0)?);
            census.add_record(texts.filter(|text| !text.is_empty() && has_prefix(text)))?;
        }
        Ok(census.most_used_first())
    }

    /// Clusters of alike values, those that cover the most records first.
    pub async fn clusters(
        &self,
        survey: Survey<'_>,
        prefix: &str,
        method: Method,
    ) -> Result<Vec<ValueCluster>> {
        let values = self.values(survey, prefix).await?;
        let work = tokio::task::spawn_blocking(move || {
            let texts: Vec<&str> = values.iter().map(|count| count.value.as_str()).collect();
            let mut clusters = cluster::cluster(&texts, method);
            match method {
                Method::Length | Method::Tokens => {
                    clusters.sort_by_key(|cluster| cluster.key.parse::<usize>().ok())
                }
                _ => clusters.sort_by_cached_key(|cluster| {
                    -cluster.members.iter().map(|&at| values[at].records).sum::<i64>()
                }),
            }
            let filled = |cluster: cluster::Cluster| ValueCluster {
                key: cluster.key,
                values: cluster.members.iter().map(|&at| values[at].clone()).collect(),
            };
            clusters.into_iter().map(filled).collect()
        });
        Ok(work.await?)
    }
}
