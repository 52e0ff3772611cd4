//! What a search can ask of a record besides facets and words.

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

use crate::index::Entries;

#[derive(Debug)]
pub(super) enum Condition {
    Ids(Vec<Uuid>),
    WrittenByJob(Uuid),
    NotBefore(i64),
    NotAfter(i64),
    AddedSince(DateTime<Utc>),
    ChangedSince(DateTime<Utc>),
    /// In its status since some time between these.
    Waiting(DateTime<Utc>, DateTime<Utc>),
    /// Saved by hand in the week from this day, by this account or by any.
    Worked(NaiveDate, Option<i64>),
    HasAny(Vec<Entries>),
    /// Has this many entries, or with `true` at least this many.
    Count(Entries, i64, bool),
}

impl Condition {
    pub fn push(&self, sql: &mut QueryBuilder<Postgres>) {
        match self {
            Self::Ids(ids) => sql.push("id = ANY (").push_bind(ids).push(")"),
            Self::WrittenByJob(job) => sql
                .push("id IN (SELECT record_id FROM revisions WHERE job_id = ")
                .push_bind(job)
                .push(")"),
            Self::NotBefore(day) => sql.push("last_day >= ").push_bind(day),
            Self::NotAfter(day) => sql.push("first_day <= ").push_bind(day),
            Self::AddedSince(time) => sql.push("created_at >= ").push_bind(time),
            Self::ChangedSince(time) => sql.push("changed_at >= ").push_bind(time),
            Self::Waiting(from, to) => {
                sql.push("status_at > ").push_bind(from).push(" AND status_at <= ").push_bind(to)
            }
            Self::Worked(monday, account) => {
                let start = monday.and_time(NaiveTime::MIN).and_utc();
                sql.push("id IN (SELECT record_id FROM revisions WHERE origin IN ('form', 'api')");
                sql.push(" AND at >= ").push_bind(start);
                sql.push(" AND at < ").push_bind(start).push(" + interval '168 hours'");
                sql.push(" AND account_id = coalesce(").push_bind(account).push(", account_id))")
            }
            Self::HasAny(any) => {
                sql.push("id IN (SELECT record_id FROM record_values WHERE false");
                for entries in any {
                    entries.push_any(sql.push(" OR "));
                }
                sql.push(")")
            }
            Self::Count(_, 0, true) => sql.push("true"),
            Self::Count(entries, 0, false) => {
                sql.push("NOT EXISTS (SELECT FROM record_values WHERE record_id = id AND ");
                entries.push_any(sql);
                sql.push(")")
            }
            Self::Count(entries, count, at_least) => {
                entries.push_any(sql.push("id IN (SELECT record_id FROM record_values WHERE "));
                entries.push_count(sql.push(" AND "));
                sql.push(if *at_least { " >= " } else { " = " }).push_bind(count).push(")")
            }
        };
    }
}
