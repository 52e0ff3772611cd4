//! What a record's sources have given, and which of its revisions have gone out in exports.

use std::sync::Arc;

use catchword_formats::Format;
use catchword_rules::Original;
use foldhash::{HashMap, HashSet};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::ImportBase;
use super::provenance::exports_read_as;
use crate::Result;
use crate::record::originals;

/// How many revisions of each kind are tried as the one that a file was made from.
const MOST_CANDIDATES: usize = 10;

#[derive(Debug)]
pub(crate) struct HistoryEntry {
    pub number: i32,
    origin: String,
    job_id: Option<Uuid>,
    pub source: Option<String>,
    /// The formats that it went out in, among those that are being imported.
    pub exported_as: Vec<Format>,
}

impl HistoryEntry {
    pub(crate) fn is_import(&self) -> bool {
        self.origin == "import"
    }
}

#[derive(Debug, Default)]
pub(crate) struct ImportHistory {
    /// Oldest first.
    entries: Vec<HistoryEntry>,
    /// The last that each source gave.
    pub given: HashMap<String, ImportBase>,
    /// What its exports in the format that is being imported give back.
    pub original: Option<Arc<Original>>,
}

impl ImportHistory {
    /// For records that are being imported from files in these formats.
    pub(crate) async fn load(
        connection: &mut PgConnection,
        ids: &[Uuid],
        mut formats: Vec<Format>,
    ) -> Result<HashMap<Uuid, Self>> {
        let mut histories = HashMap::default();
        if ids.is_empty() {
            return Ok(histories);
        }
        formats.dedup();
        let exports = formats.iter().copied().flat_map(exports_read_as);
        let codes: HashSet<&str> = exports.map(|format| format.code()).collect();
        add_entries(connection, &mut histories, ids, &Vec::from_iter(codes)).await?;
        add_given(connection, &mut histories, ids).await?;
        for format in formats {
            for (id, original) in originals::load(connection, ids, format).await? {
                histories.entry(id).or_default().original = Some(original);
            }
        }
        Ok(histories)
    }

    /// The revisions whose content a merge may need.
    pub(crate) fn wanted_revisions(&self) -> Vec<i32> {
        let candidates = self.recent().chain(self.exported());
        let mut wanted: Vec<i32> = candidates.map(|entry| entry.number).collect();
        wanted.push(1);
        for import in self.unnamed_updates() {
            wanted.extend([import.number - 1, import.number]);
        }
        wanted
    }

    /// Newest first.
    pub(crate) fn recent(&self) -> impl Iterator<Item = &HistoryEntry> {
        self.entries.iter().rev().take(MOST_CANDIDATES)
    }

    /// Newest first.
    pub(crate) fn exported(&self) -> impl Iterator<Item = &HistoryEntry> {
        let newest_first = self.entries.iter().rev();
        newest_first
            .filter(|entry| !entry.exported_as.is_empty())
            .take(MOST_CANDIDATES)
    }

    /// The first revision, if an import made it.
    pub(crate) fn creating_import(&self) -> Option<&HistoryEntry> {
        self.entries.first().filter(|first| first.is_import())
    }

    /// The imports that changed the record without naming their source, as release 1's did, and
    /// that still stand. Oldest first.
    pub(crate) fn unnamed_updates(&self) -> Vec<&HistoryEntry> {
        let mut updates: Vec<&HistoryEntry> = Vec::new();
        for entry in self.entries.iter().skip(1) {
            match entry.origin.as_str() {
                "import" if entry.source.is_none() => updates.push(entry),
                "undo" => updates.retain(|update| update.job_id != entry.job_id),
                _ => {}
            }
        }
        updates.split_off(updates.len().saturating_sub(MOST_CANDIDATES))
    }

    /// Whether anything but imports, and undoing them, has ever touched the record.
    pub(crate) fn has_edits(&self) -> bool {
        let mut origins = self.entries.iter().map(|entry| entry.origin.as_str());
        origins.any(|origin| !matches!(origin, "import" | "undo"))
    }
}

async fn add_entries(
    connection: &mut PgConnection,
    histories: &mut HashMap<Uuid, ImportHistory>,
    ids: &[Uuid],
    formats: &[&str],
) -> Result<()> {
    // No export's two times are a day apart, and that bound keeps the scan of its index short.
    let rows = sqlx::query!(
        r#"SELECT wanted.id AS "id!", number, origin, job_id, source, ARRAY(
               SELECT format FROM unnest($2::text[]) AS format
               WHERE EXISTS (
                   SELECT FROM exports
                   WHERE exports.format = format.format AND exports.record_id IS NULL
                     AND until >= at AND until < replaced_at + interval '1 day'
                     AND since < replaced_at
               ) OR EXISTS (
                   SELECT FROM exports
                   WHERE exports.format = format.format AND exports.record_id = wanted.id
                     AND until >= at AND since < replaced_at
               )
           ) AS "exported_as!"
           FROM unnest($1::uuid[]) AS wanted (id)
           CROSS JOIN LATERAL (
               SELECT number, origin, job_id, source, at,
                      lead(at, 1, 'infinity') OVER (ORDER BY number) AS replaced_at
               FROM revisions WHERE record_id = wanted.id
           ) AS revisions
           ORDER BY number"#,
        ids,
        formats as _
    )
    .fetch_all(connection)
    .await?;
    for row in rows {
        histories
            .entry(row.id)
            .or_default()
            .entries
            .push(HistoryEntry {
                number: row.number,
                origin: row.origin,
                job_id: row.job_id,
                source: row.source,
                exported_as: row
                    .exported_as
                    .iter()
                    .filter_map(|code| code.parse().ok())
                    .collect(),
            });
    }
    Ok(())
}

async fn add_given(
    connection: &mut PgConnection,
    histories: &mut HashMap<Uuid, ImportHistory>,
    ids: &[Uuid],
) -> Result<()> {
    let rows = sqlx::query!(
        "SELECT DISTINCT ON (record_id, source) record_id, source, base
         FROM import_bases WHERE record_id = ANY ($1)
         ORDER BY record_id, source, revision DESC",
        ids
    )
    .fetch_all(connection)
    .await?;
    for row in rows {
        let given = serde_json::from_str(&row.base)?;
        histories
            .entry(row.record_id)
            .or_default()
            .given
            .insert(row.source, given);
    }
    Ok(())
}
