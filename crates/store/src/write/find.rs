//! Finding and locking what the writes are about.

use catchword_rules::{ark, meta};
use foldhash::{HashMap, HashSet};
use sqlx::PgConnection;
use uuid::Uuid;

use super::propose::Proposal;
use super::{Change, Mode, Write};
use crate::record::{self, RevisionContent};
use crate::{Catalog, Error, Record, Result};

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
        );
        ids = locked.fetch_all(&mut *connection).await?;
    }
    let mut records = HashMap::default();
    if !ids.is_empty() {
        records.extend(
            record::load(connection, &ids).await?.into_iter().map(|record| (record.id, record)),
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
    let imports = || {
        writes.iter().map(|write| {
            if let Change::Import(import) = &write.change { Some(import) } else { None }
        })
    };
    if imports().all(|import| import.is_none()) {
        return Ok(writes.iter().map(|write| Some(write.id)).collect());
    }
    let ids: Vec<Option<Uuid>> = imports().map(|import| import?.own_id()).collect();
    let arks: Vec<Option<&str>> =
        imports().map(|import| meta::get(&import?.fields, meta::ARK)).collect();
    let sources: Vec<Option<&str>> = imports().map(|import| import?.source_id.as_deref()).collect();
    let found = sqlx::query_scalar!(
        "SELECT coalesce(
             (SELECT id FROM records WHERE id = wanted.id),
             (SELECT id FROM records WHERE ark = wanted.ark),
             (SELECT id FROM records WHERE source_id = wanted.source_id),
             (SELECT id FROM records WHERE source_id = wanted.ark)
         )
         FROM unnest($1::uuid[], $2::text[], $3::text[]) AS wanted (id, ark, source_id)",
        &ids as _,
        &arks as _,
        &sources as _
    );
    let found = found.fetch_all(connection).await?;
    Ok(writes
        .iter()
        .zip(imports())
        .zip(found)
        .map(|((write, import), found)| if import.is_some() { found } else { Some(write.id) })
        .collect())
}

/// The past revisions that the changes start from.
pub(super) async fn revisions(
    connection: &mut PgConnection,
    writes: &[Write],
    found: &[Result<Option<Record>>],
) -> Result<HashMap<(Uuid, i32), RevisionContent>> {
    let mut wanted = Vec::new();
    for (write, found) in writes.iter().zip(found) {
        let Ok(Some(record)) = found else { continue };
        let numbers = match &write.change {
            Change::Create { .. } => [Some(1), None],
            Change::Edit { base, .. } => [Some(*base), None],
            Change::Status { seen: base, .. } | Change::Apply { base, .. } => [*base, None],
            Change::Restore { revision, .. } => [Some(*revision), None],
            Change::Revert { revision } => [Some(*revision), Some(revision - 1)],
            Change::Import(import) => [import.revision, None],
            _ => [None, None],
        };
        wanted.extend(
            numbers
                .into_iter()
                .flatten()
                .filter(|&number| number != record.revision)
                .map(|number| (record.id, number)),
        );
    }
    record::contents_of(connection, &wanted).await
}

/// Gives each new record without an ARK the next one that no import has brought in already.
pub(super) async fn mint_arks<'a>(
    connection: &mut PgConnection,
    catalog: &Catalog,
    mode: Mode,
    proposals: impl Iterator<Item = &'a mut Proposal>,
) -> Result<()> {
    let (mut lacking, given): (Vec<_>, Vec<_>) =
        proposals.map(|proposal| &mut proposal.next).partition(|record| record.ark.is_empty());
    let naan = &catalog.settings.naan;
    if mode == Mode::Preview {
        lacking.drain(..).for_each(|record| record.ark = ark::mint(naan, 0));
    }
    while !lacking.is_empty() {
        let serials = sqlx::query_scalar!(
            r#"SELECT nextval('ark_serial') AS "serial!" FROM generate_series(1, $1::int)"#,
            lacking.len() as i32
        );
        let arks: Vec<String> = serials
            .fetch_all(&mut *connection)
            .await?
            .into_iter()
            .map(|serial| ark::mint(naan, serial.unsigned_abs()))
            .collect();
        let free = sqlx::query_scalar!(
            r#"SELECT minted AS "ark!" FROM unnest($1::text[]) AS minted
               WHERE (SELECT true FROM records WHERE ark = minted) IS NULL"#,
            &arks
        );
        let mut free = free.fetch_all(&mut *connection).await?;
        free.retain(|ark| given.iter().all(|record| record.ark != *ark));
        lacking.drain(..free.len()).zip(free).for_each(|(record, ark)| record.ark = ark);
    }
    Ok(())
}
