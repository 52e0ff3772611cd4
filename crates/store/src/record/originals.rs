//! The documents that records were imported from, for the exports that can give them back.

use std::sync::Arc;

use catchword_formats::Format;
use catchword_rules::Original;
use catchword_rules::profile::Scheme;
use foldhash::HashMap;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::Result;

/// The scheme whose originals a format gives back, if it does.
fn scheme_of(format: Format) -> Option<Scheme> {
    match format {
        Format::Marc | Format::Marcxml => Some(Scheme::Marc),
        Format::Mods => Some(Scheme::Mods),
        Format::Dspace | Format::Saf => Some(Scheme::Dspace),
        _ => None,
    }
}

/// As the table has it.
fn code_of(scheme: Scheme) -> String {
    format!("{scheme:?}").to_lowercase()
}

/// The latest that each record has in the format's scheme.
pub(crate) async fn load(
    connection: &mut PgConnection,
    ids: &[Uuid],
    format: Format,
) -> Result<HashMap<Uuid, Arc<Original>>> {
    let mut originals = HashMap::default();
    let Some(scheme) = scheme_of(format) else {
        return Ok(originals);
    };
    let rows = sqlx::query!(
        "SELECT DISTINCT ON (record_id) record_id, document
         FROM originals WHERE record_id = ANY ($1) AND scheme = $2
         ORDER BY record_id, revision DESC",
        ids,
        code_of(scheme)
    )
    .fetch_all(connection)
    .await?;
    for row in rows {
        let document = row.document;
        originals.insert(row.record_id, Arc::new(Original { scheme, document }));
    }
    Ok(originals)
}

/// Each comes with its record's id and revision. One that is the same as the last is not kept again.
pub(crate) async fn add(
    connection: &mut PgConnection,
    originals: &[(Uuid, i32, &Original)],
) -> Result<()> {
    if originals.is_empty() {
        return Ok(());
    }
    let mut ids = Vec::new();
    let mut revisions = Vec::new();
    let mut schemes = Vec::new();
    let mut documents = Vec::new();
    for &(id, revision, original) in originals {
        ids.push(id);
        revisions.push(revision);
        schemes.push(code_of(original.scheme));
        documents.push(original.document.replace('\0', "\u{FFFD}"));
    }
    sqlx::query!(
        "INSERT INTO originals
         SELECT * FROM unnest($1::uuid[], $2::int[], $3::text[], $4::text[])
             AS new (id, revision, scheme, document)
         WHERE new.document IS DISTINCT FROM (
             SELECT document FROM originals WHERE record_id = new.id AND scheme = new.scheme
             ORDER BY revision DESC LIMIT 1
         )
         ON CONFLICT (record_id, revision, scheme) DO UPDATE SET document = excluded.document",
        &ids,
        &revisions,
        &schemes,
        &documents
    )
    .execute(connection)
    .await?;
    Ok(())
}
