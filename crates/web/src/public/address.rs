//! From a record to its public addresses, and back.

use axum::http::StatusCode;
use catchword_formats::ItemLinks;
use catchword_rules::ark;
use catchword_store::{Error, Record};

use crate::http::{Problem, Result, Visit};
use crate::show;

/// The qualifier under which UNT's own ARKs have theirs.
const THUMBNAIL: &str = "/thumbnail";
/// How many qualifiers are taken off in search of a record.
const MOST_QUALIFIERS: usize = 8;

/// What an ARK in an address names.
pub enum Resolved {
    Record(Record),
    Thumbnail(Record),
    /// A part or a variant that has no record of its own.
    PartOf(Record),
}

/// An imported ARK may have signs that mean something else in an address.
pub fn path_of(ark: &str) -> String {
    let mut path = "/".to_owned();
    // The specification's own escapes are part of the name, and stay as they are.
    let has_escapes = show::unescaped(ark) != ark;
    for byte in ark.bytes() {
        match char::from(byte) {
            '%' if has_escapes => path.push('%'),
            sign if sign.is_ascii_alphanumeric() || ":/.-_=~*+@$".contains(sign) => path.push(sign),
            _ => path.push_str(&format!("%{byte:02X}")),
        }
    }
    path
}

pub fn item_links(visit: &Visit, record: &Record) -> Result<ItemLinks> {
    let page = format!("{}{}", visit.page.base_url, path_of(&record.ark));
    let has_thumbnail = record
        .files
        .iter()
        .any(|file| file.media_type.starts_with("image/"))
        && record.has_public_files(visit.catalog.profile(&record.profile)?);
    let thumbnail = has_thumbnail.then(|| format!("{page}{THUMBNAIL}"));
    Ok(ItemLinks::new(page, thumbnail))
}

pub async fn resolve(visit: &Visit, path: &str) -> Result<Resolved> {
    let written = path.trim_start_matches('/');
    let decoded = show::unescaped(written);
    if decoded != written
        && let Some(resolved) = nearest(visit, written).await?
    {
        return Ok(resolved);
    }
    let resolved = nearest(visit, &decoded).await?;
    resolved.ok_or_else(|| unknown(visit, &ark::key(&decoded).unwrap_or_default()))
}

async fn nearest(visit: &Visit, asked: &str) -> Result<Option<Resolved>> {
    if let Some(record) = find(visit, asked).await? {
        return Ok(Some(Resolved::Record(record)));
    }
    let key = ark::key(asked).unwrap_or_default();
    let parents = std::iter::successors(ark::parent(&key), |key| ark::parent(key));
    for parent in parents.take(MOST_QUALIFIERS) {
        match find(visit, parent).await? {
            Some(record) if key[parent.len()..] == *THUMBNAIL => {
                return Ok(Some(Resolved::Thumbnail(record)));
            }
            Some(record) => return Ok(Some(Resolved::PartOf(record))),
            None => {}
        }
    }
    Ok(None)
}

async fn find(visit: &Visit, ark: &str) -> Result<Option<Record>> {
    match visit
        .store
        .record_by_ark(visit.page.actor.as_ref(), ark)
        .await
    {
        Ok(record) => Ok(Some(record)),
        Err(Error::NotFound(_)) => Ok(None),
        Err(other) => Err(other.into()),
    }
}

fn unknown(visit: &Visit, ark: &str) -> Problem {
    let elsewhere = match ark::naan(ark) {
        Some(naan) if naan != visit.catalog.settings.naan => {
            format!(" It may be another library's: try https://n2t.net/{ark}")
        }
        _ => String::new(),
    };
    Problem::new(
        StatusCode::NOT_FOUND,
        format!("No published record here has this ARK.{elsewhere}"),
    )
}
