//! A record as a row of `records`.

use catchword_rules::Profile;
use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::Record;
use crate::model::derived;

/// PostgreSQL moves a value out of its row only when the row is longer than this. Padded to it,
/// the words always go, and the rows that lists and searches scan are a third of the size.
const TOAST_THRESHOLD: usize = 2_032;

/// The table's own row type, so its columns are in the table's order. It travels in binary.
#[derive(sqlx::Type)]
#[sqlx(type_name = "records")]
pub(super) struct RecordRow {
    id: Uuid,
    facet_set: i64,
    removed: bool,
    ark: String,
    source_id: Option<String>,
    profile_id: i32,
    status: String,
    revision: i32,
    approved_revision: Option<i32>,
    created_by: i64,
    changed_by: i64,
    assignee: Option<i64>,
    editors: Vec<i64>,
    created_at: DateTime<Utc>,
    changed_at: DateTime<Utc>,
    status_at: DateTime<Utc>,
    public_at: Option<DateTime<Utc>>,
    title: String,
    title_key: String,
    date: String,
    date_key: i64,
    latest_key: i64,
    first_day: Option<i64>,
    last_day: Option<i64>,
    completeness: f64,
    errors: i32,
    warnings: i32,
    thumbnail: Option<String>,
    facets: Vec<String>,
    fingerprints: Vec<i64>,
    words: String,
}

impl RecordRow {
    pub(super) fn of(record: &Record, profile: &Profile) -> Self {
        let listing = record.listing.clone();
        let mut words = derived::words(profile, &record.fields);
        words.push_str(&" ".repeat(TOAST_THRESHOLD.saturating_sub(words.len())));
        Self {
            id: record.id,
            facet_set: listing.facet_set,
            removed: record.removed,
            ark: record.ark.clone(),
            source_id: record.source_id.clone(),
            profile_id: record.profile_id,
            status: record.status.code().to_owned(),
            revision: record.revision,
            approved_revision: record.approved_revision,
            created_by: record.created_by,
            changed_by: record.changed_by,
            assignee: record.assignee,
            editors: record.editors.clone(),
            created_at: record.created_at,
            changed_at: record.changed_at,
            status_at: record.status_at,
            public_at: record.public_at,
            title: listing.title,
            title_key: listing.title_key,
            date: listing.date,
            date_key: listing.date_key,
            latest_key: listing.latest_key,
            first_day: listing.first_day,
            last_day: listing.last_day,
            completeness: listing.completeness,
            errors: listing.errors,
            warnings: listing.warnings,
            thumbnail: listing.thumbnail,
            facets: listing.facets,
            fingerprints: listing.fingerprints,
            words,
        }
    }
}
