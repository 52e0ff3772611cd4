//! A record, and its line in lists.

use catchword_rules::date::{Date, Day};
use catchword_rules::{Fields, Meaning, Profile, Status, Value};
use chrono::{DateTime, Utc};
use uuid::Uuid;

use super::{RecordFile, facet};

/// A record as it stands.
#[derive(Clone, Debug)]
pub struct Record {
    pub id: Uuid,
    pub ark: String,
    /// The id that the system it was imported from gave it.
    pub source_id: Option<String>,
    pub profile: String,
    pub(crate) profile_id: i32,
    pub status: Status,
    pub revision: i32,
    /// The revision that was last published by a person's decision, or by an import.
    pub approved_revision: Option<i32>,
    /// Discarded, or made by an import that was undone.
    pub(crate) removed: bool,
    pub created_by: i64,
    pub changed_by: i64,
    pub assignee: Option<i64>,
    pub(crate) editors: Vec<i64>,
    pub created_at: DateTime<Utc>,
    pub changed_at: DateTime<Utc>,
    pub status_at: DateTime<Utc>,
    /// When what the public sees of it last changed. `None` if it has never been published.
    pub public_at: Option<DateTime<Utc>>,
    pub(crate) listing: Listing,
    pub fields: Fields,
    pub files: Vec<RecordFile>,
}

impl Record {
    /// The title as lists show it.
    pub fn title(&self) -> &str {
        shown_title(&self.listing.title)
    }

    /// From 0 to 1, as of its last check.
    pub fn completeness(&self) -> f64 {
        self.listing.completeness
    }

    /// Its files may be closed even so: see [`Self::has_public_files`].
    pub fn is_public(&self) -> bool {
        self.status == Status::Published && !self.removed
    }

    /// Takes it out of every list.
    pub(crate) fn remove(&mut self) {
        self.removed = true;
        self.status = Status::Withdrawn;
    }

    /// Whether the public may have its files: it is published, unrestricted and past any embargo.
    pub fn has_public_files(&self, profile: &Profile) -> bool {
        let is_past_embargo = profile
            .meaning(Meaning::EmbargoDate, &self.fields)
            .all(has_passed);
        self.is_public() && !self.is_restricted(profile) && is_past_embargo
    }

    pub(crate) fn is_restricted(&self, profile: &Profile) -> bool {
        profile
            .meaning(Meaning::Access, &self.fields)
            .any(is_restriction)
    }

    /// The kind and code of each collection and institution that it is in.
    pub fn sets(&self) -> impl Iterator<Item = (&str, &str)> {
        let facets = self
            .listing
            .facets
            .iter()
            .filter_map(|facet| facet.split_once(':'));
        facets.filter(|(kind, _)| matches!(*kind, facet::COLLECTION | facet::INSTITUTION))
    }
}

pub(crate) fn shown_title(title: &str) -> &str {
    if title.is_empty() {
        "[Untitled]"
    } else {
        title
    }
}

/// The database's checks allow only known codes.
pub(crate) fn stored_status(code: &str) -> Status {
    Status::parse(code).unwrap_or(Status::Draft)
}

/// Columns of `records`, by the same names.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Listing {
    pub title: String,
    pub title_key: String,
    pub date: String,
    pub date_key: i64,
    pub latest_key: i64,
    pub first_day: Option<i64>,
    pub last_day: Option<i64>,
    pub completeness: f64,
    pub errors: i32,
    pub warnings: i32,
    pub thumbnail: Option<String>,
    pub facets: Vec<String>,
    pub facet_set: i64,
    pub fingerprints: Vec<i64>,
}

fn is_restriction(access: Value) -> bool {
    match access.entry.qualifier {
        Some(_) if access.spec.vocabulary.is_some() => access.text != "public",
        Some(_) => !says_open(access.text),
        // Where access is one rights statement among others, only a restriction says so.
        None => access.text.to_lowercase().contains("restricted to"),
    }
}

/// Free text about access closes the files, unless it is one of the usual ways to say otherwise.
fn says_open(text: &str) -> bool {
    const PHRASES: [&str; 8] = [
        "public",
        "open",
        "open access",
        "unrestricted",
        "no restrictions",
        "no restrictions on access",
        "info:eu-repo/semantics/openAccess",
        "http://purl.org/coar/access_right/c_abf2",
    ];
    let text = text.trim_end_matches('.');
    PHRASES
        .iter()
        .any(|phrase| phrase.eq_ignore_ascii_case(text))
}

/// An embargo date that cannot be read keeps the files closed.
fn has_passed(embargo: Value) -> bool {
    let today = Day::from(Utc::now().date_naive());
    let end = Date::parse(embargo.text)
        .ok()
        .and_then(|date| date.latest());
    end.is_some_and(|end| end <= today)
}
