//! Finding and locking what the writes are about.

use catchword_formats::oai;
use catchword_rules::{ark, meta};
use foldhash::{HashMap, HashSet};
use sqlx::PgConnection;
use uuid::Uuid;

use super::Mode;
use super::change::{Change, Write};
use super::proposal::Proposal;
use super::source::{ImportHistory, ImportedRecord};
use crate::record::{self, PastRevision};
use crate::{Error, Record, Result};

/// For each write, the record as it stands, if there is one.
pub(super) async fn current(
    connection: &mut PgConnection,
    writes: &[Write],
    mode: Mode,
) -> Result<Vec<Result<Option<Record>>>> {
    let targets = targets(connection, writes).await?;
    let mut ids: Vec<Uuid> = targets.iter().flatten().copied().collect();
    if mode == Mode::Commit && !ids.is_empty() {
        // Everyone locks in the order of ids, so nobody deadlocks.
        let locked = sqlx::query_scalar!(
            "SELECT id FROM records WHERE id = ANY ($1) ORDER BY id FOR NO KEY UPDATE",
            &ids
        )
        .fetch_all(&mut *connection)
        .await?;
        ids = locked;
    }
    let mut records = HashMap::default();
    if !ids.is_empty() {
        records.extend(
            record::load(connection, &ids)
                .await?
                .into_iter()
                .map(|record| (record.id, record)),
        );
    }
    let mut seen = HashSet::default();
    let found = targets.into_iter().map(|id| match id {
        Some(id) if !seen.insert(id) => {
            Err(Error::invalid("It is the same record as an earlier one."))
        }
        id => Ok(id.and_then(|id| records.remove(&id))),
    });
    Ok(found.collect())
}

/// The id that each write is about. An import finds its record by id, ARK or another system's id.
async fn targets(connection: &mut PgConnection, writes: &[Write]) -> Result<Vec<Option<Uuid>>> {
    let imports: Vec<&ImportedRecord> = writes
        .iter()
        .filter_map(|write| write.change.import())
        .collect();
    let mut found = imported_records(connection, &imports).await?.into_iter();
    let targets = writes.iter().map(|write| match write.change.import() {
        Some(_) => found.next().flatten(),
        None => Some(write.id),
    });
    Ok(targets.collect())
}

/// An OAI identifier matches across providers only where one side's is unknown: a record that none
/// has claimed, unless release 1 harvested it from another host, or a file that names none.
async fn imported_records(
    connection: &mut PgConnection,
    imports: &[&ImportedRecord],
) -> Result<Vec<Option<Uuid>>> {
    if imports.is_empty() {
        return Ok(Vec::new());
    }
    let mut ids = Vec::new();
    let mut arks = Vec::new();
    let mut ark_keys = Vec::new();
    let mut source_ids = Vec::new();
    let mut identifiers = Vec::new();
    let mut hosts = Vec::new();
    for import in imports {
        let halves = import.source_id.as_deref().map(oai::split_source_id);
        ids.push(import.own_id());
        let own_ark = meta::get(&import.fields, meta::ARK);
        arks.push(own_ark);
        ark_keys.push(own_ark.and_then(ark::key));
        source_ids.push(import.source_id.as_deref());
        identifiers.push(halves.map(|(identifier, _)| identifier));
        hosts.push(halves.and_then(|(_, provider)| provider?.split(['/', ':', '?']).next()));
    }
    // With ORDER BY and LIMIT for the odd ARKs, the planner would walk every ARK for each record.
    let found = sqlx::query_scalar!(
        r"SELECT coalesce(
             (SELECT id FROM records WHERE id = wanted.id),
             (SELECT id FROM records WHERE ark = wanted.ark),
             (SELECT id FROM records WHERE wanted.key <> wanted.ark AND ark = wanted.key),
             (SELECT (array_agg(id ORDER BY ark))[1] FROM records
              WHERE ark !~ '^ark:(/\w+)+$' AND ark_key(ark) = wanted.key),
             (SELECT id FROM records WHERE source_id = wanted.source_id),
             (SELECT id FROM records WHERE source_id = wanted.ark),
             (SELECT id FROM records
              WHERE host IS NOT NULL AND source_id = identifier AND NOT EXISTS (
                  SELECT FROM revisions JOIN jobs ON jobs.id = job_id
                  WHERE record_id = records.id AND number = 1
                    AND jobs.title LIKE 'Harvest %' AND jobs.title <> 'Harvest ' || host
              )),
             (SELECT (array_agg(id))[1] FROM records
              WHERE host IS NULL AND identifier IS NOT NULL
                AND source_id > identifier || chr(10) AND source_id < identifier || chr(11)
              HAVING count(*) = 1)
         )
         FROM unnest($1::uuid[], $2::text[], $3::text[], $4::text[], $5::text[], $6::text[])
             AS wanted (id, ark, source_id, identifier, host, key)",
        &ids as _,
        &arks as _,
        &source_ids as _,
        &identifiers as _,
        &hosts as _,
        &ark_keys as _
    )
    .fetch_all(connection)
    .await?;
    Ok(found)
}

/// Those of the records that are being imported again.
pub(super) async fn import_histories(
    connection: &mut PgConnection,
    writes: &[Write],
    found: &[Result<Option<Record>>],
) -> Result<HashMap<Uuid, ImportHistory>> {
    let mut ids = Vec::new();
    let mut formats = Vec::new();
    for (write, found) in writes.iter().zip(found) {
        if let (Some(import), Ok(Some(record))) = (write.change.import(), found) {
            ids.push(record.id);
            formats.push(write.change.provenance().format(import));
        }
    }
    ImportHistory::load(connection, &ids, formats).await
}

/// The past revisions that the changes start from.
pub(super) async fn revisions(
    connection: &mut PgConnection,
    writes: &[Write],
    found: &[Result<Option<Record>>],
    histories: &HashMap<Uuid, ImportHistory>,
) -> Result<HashMap<(Uuid, i32), PastRevision>> {
    let mut wanted = Vec::new();
    for (write, found) in writes.iter().zip(found) {
        let Ok(Some(record)) = found else { continue };
        let mut numbers = bases_of(&write.change);
        numbers.extend(
            histories
                .get(&record.id)
                .into_iter()
                .flat_map(ImportHistory::wanted_revisions),
        );
        if record.removed {
            numbers.push(record.revision - 1);
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers.retain(|&number| number != record.revision);
        wanted.extend(numbers.into_iter().map(|number| (record.id, number)));
    }
    record::past_revisions(connection, &wanted).await
}

fn bases_of(change: &Change) -> Vec<i32> {
    match change {
        Change::Create { .. } => vec![1],
        Change::Edit { base, .. } | Change::Restore { revision: base, .. } => vec![*base],
        Change::Status { seen: base, .. } | Change::Apply { base, .. } => Vec::from_iter(*base),
        Change::RestoreOver { base, revision, .. } => vec![*base, *revision],
        Change::Revert { revision } => vec![*revision, revision.saturating_sub(1)],
        Change::Import(import) | Change::ImportFrom(import, _) => import
            .revision
            .into_iter()
            .chain(change.provenance().previewed)
            .collect(),
        _ => Vec::new(),
    }
}

/// Refuses a new record that has an earlier one's id, ARK or source id. The database would refuse
/// all of the writes for it, each time that they were tried.
pub(super) fn refuse_twins(proposals: &mut [Result<Proposal>]) {
    let mut seen = HashSet::default();
    for proposal in proposals {
        let Ok(Proposal {
            before: None, next, ..
        }) = proposal
        else {
            continue;
        };
        let keys = [
            ("id", next.id.to_string()),
            ("ARK", next.ark.clone()),
            ("source id", next.source_id.clone().unwrap_or_default()),
        ];
        match keys
            .iter()
            .find(|key| !key.1.is_empty() && seen.contains(*key))
        {
            Some((what, _)) => {
                let cause = format!("It has the same {what} as an earlier record.");
                *proposal = Err(Error::Invalid(cause));
            }
            None => seen.extend(keys),
        }
    }
}
