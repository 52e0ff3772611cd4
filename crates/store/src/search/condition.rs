//! What a search can ask of a record besides facets and words.

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

use crate::model::derived::EntryPattern;

#[derive(Debug)]
pub(super) enum SearchCondition {
    Ids(Vec<Uuid>),
    WrittenByJob(Uuid),
    /// Found by this harvest to be deleted at their source.
    DeletedAtSource(Uuid),
    NotBefore(i64),
    NotAfter(i64),
    AddedSince(DateTime<Utc>),
    ChangedSince(DateTime<Utc>),
    /// In its status since some time between these.
    Waiting(DateTime<Utc>, DateTime<Utc>),
    /// Saved by hand in the week from this day, by this account or by any.
    Worked(NaiveDate, Option<i64>),
    HasAny(Vec<EntryPattern>),
    HasExactly(EntryPattern, i64),
    HasAtLeast(EntryPattern, i64),
}

type Sql = QueryBuilder<Postgres>;

impl SearchCondition {
    pub(super) fn push(&self, sql: &mut Sql) {
        match self {
            Self::Ids(ids) => {
                sql.push("id = ANY (").push_bind(ids).push(")");
            }
            Self::WrittenByJob(job) => {
                sql.push("id IN (SELECT record_id FROM revisions WHERE job_id = ");
                sql.push_bind(job).push(")");
            }
            Self::DeletedAtSource(job) => {
                sql.push("id IN (SELECT record_id FROM job_notes WHERE kind = 'deleted-at-source'");
                sql.push(" AND job_id = ").push_bind(job).push(")");
            }
            Self::NotBefore(day) => {
                sql.push("last_day >= ").push_bind(day);
            }
            Self::NotAfter(day) => {
                sql.push("first_day <= ").push_bind(day);
            }
            Self::AddedSince(time) => {
                sql.push("created_at >= ").push_bind(time);
            }
            Self::ChangedSince(time) => {
                sql.push("changed_at >= ").push_bind(time);
            }
            Self::Waiting(from, to) => {
                sql.push("status_at > ").push_bind(from);
                sql.push(" AND status_at <= ").push_bind(to);
            }
            Self::Worked(monday, account) => push_worked(sql, *monday, *account),
            Self::HasAny(patterns) => push_has_any(sql, patterns),
            Self::HasExactly(pattern, 0) => push_has_none(sql, pattern),
            Self::HasExactly(pattern, count) => push_compared(sql, pattern, " = ", *count),
            Self::HasAtLeast(_, 0) => {
                sql.push("true");
            }
            Self::HasAtLeast(pattern, count) => push_compared(sql, pattern, " >= ", *count),
        }
    }
}

fn push_worked(sql: &mut Sql, monday: NaiveDate, account: Option<i64>) {
    let start = monday.and_time(NaiveTime::MIN).and_utc();
    sql.push("id IN (SELECT record_id FROM revisions WHERE origin IN ('form', 'api')");
    sql.push(" AND at >= ").push_bind(start);
    sql.push(" AND at < ")
        .push_bind(start)
        .push(" + interval '168 hours'");
    sql.push(" AND account_id = coalesce(")
        .push_bind(account)
        .push(", account_id))");
}

fn push_has_any(sql: &mut Sql, patterns: &[EntryPattern]) {
    sql.push("id IN (SELECT record_id FROM record_values WHERE false");
    for pattern in patterns {
        sql.push(" OR ");
        push_row_matches(sql, pattern);
    }
    sql.push(")");
}

fn push_has_none(sql: &mut Sql, pattern: &EntryPattern) {
    sql.push("NOT EXISTS (SELECT FROM record_values WHERE record_id = id AND ");
    push_row_matches(sql, pattern);
    sql.push(")");
}

fn push_compared(sql: &mut Sql, pattern: &EntryPattern, comparison: &str, count: i64) {
    sql.push("id IN (SELECT record_id FROM record_values WHERE ");
    push_row_matches(sql, pattern);
    sql.push(" AND ");
    push_entry_count(sql, pattern);
    sql.push(comparison).push_bind(count).push(")");
}

/// The condition that a row of `record_values` has any such entry.
pub(super) fn push_row_matches(sql: &mut Sql, pattern: &EntryPattern) {
    sql.push("shelf = ANY (").push_bind(pattern.shelves());
    sql.push(") AND strpos(lines, ")
        .push_bind(pattern.substring())
        .push(") > 0");
}

/// How many such entries a row has.
pub(super) fn push_entry_count(sql: &mut Sql, pattern: &EntryPattern) {
    sql.push("cardinality(string_to_array(lines, ")
        .push_bind(pattern.substring());
    sql.push("))::bigint - 1");
}
