//! A record's line in lists, and its facets.

use catchword_rules::date::{Date, Day};
use catchword_rules::hub::{self, Shortfall};
use catchword_rules::profile::Kind;
use catchword_rules::text::{excerpt, fold, words};
use catchword_rules::{
    Fields, Finding, Meaning, Profile, Status, Vocabularies, completeness, meta,
};

use super::fingerprints;
use crate::model::{Listing, Record, facet};

const ARTICLES: [&str; 3] = ["the ", "a ", "an "];

impl Listing {
    pub(crate) fn of(record: &Record, profile: &Profile, findings: &[Finding]) -> Self {
        let fields = &record.fields;
        let title = excerpt(profile.title(fields).unwrap_or_default(), 200).replace('\n', " ");
        let date = profile.first(Meaning::MainDate, fields).unwrap_or_default();
        let span = profile
            .first(Meaning::SearchDate, fields)
            .and_then(Date::parse_leniently)
            .or_else(|| Date::parse_leniently(date));
        let first = span.as_ref().and_then(Date::earliest).map(Day::sort_key);
        let last = span.as_ref().and_then(Date::latest).map(Day::sort_key);
        let first_image = record
            .files
            .iter()
            .find(|file| file.media_type.starts_with("image/"));
        let errors = findings.iter().filter(|finding| finding.is_error()).count();
        let facets = facets(record, profile, findings);
        Self {
            title_key: title_key(&title),
            title,
            date: excerpt(date, 40),
            // An open range sorts by the end that it has. What has no date sorts after all that do.
            date_key: first.or(last).unwrap_or(i64::MAX),
            latest_key: last.or(first).unwrap_or(i64::MIN),
            first_day: span.as_ref().map(|_| first.unwrap_or(i64::MIN)),
            last_day: span.as_ref().map(|_| last.unwrap_or(i64::MAX)),
            // Rounded, so that it survives a page's cursor unchanged.
            completeness: (completeness::score(profile, fields) * 1e6).round() / 1e6,
            errors: errors as i32,
            warnings: (findings.len() - errors) as i32,
            thumbnail: first_image.map(|file| file.sha256.clone()),
            facet_set: facet::set_id(&facets),
            facets,
            fingerprints: fingerprints(profile, fields)
                .iter()
                .map(|one| one.hash)
                .collect(),
        }
    }
}

/// Sorts as a catalog does: without brackets or a leading article, and with 2 before 10.
fn title_key(title: &str) -> String {
    let folded = fold(&excerpt(title, 200));
    let mut words: Vec<&str> = words(&folded).collect();
    let unbracketed = folded.trim_start_matches(['[', '"', '“']);
    let has_article = ARTICLES
        .iter()
        .any(|article| unbracketed.starts_with(article));
    if has_article && words.len() > 1 {
        words.remove(0);
    }
    if words.is_empty() {
        return "~".to_owned();
    }
    let mut key = words
        .into_iter()
        .map(sortable)
        .collect::<Vec<_>>()
        .join(" ");
    key.truncate(key.floor_char_boundary(100));
    key
}

/// A number is led by its length, so that shorter ones come first.
fn sortable(word: &str) -> String {
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{}{word}", word.len().min(9))
    } else {
        word.to_owned()
    }
}

/// The facets that decide who may see a record or a template.
pub(crate) fn access_facets(profile: &Profile, fields: &Fields, creator: i64) -> Vec<String> {
    let mut facets = Vec::new();
    for collection in profile.meaning(Meaning::Collection, fields) {
        facets.push(facet::of(facet::COLLECTION, collection.text));
    }
    if facets.is_empty() {
        facets.push(facet::of(facet::UNFILED, creator));
    }
    for institution in profile.meaning(Meaning::Institution, fields) {
        facets.push(facet::of(facet::INSTITUTION, institution.text));
    }
    facets
}

fn facets(record: &Record, profile: &Profile, findings: &[Finding]) -> Vec<String> {
    let mut facets = access_facets(profile, &record.fields, record.created_by);
    add_workflow_facets(&mut facets, record);
    add_content_facets(&mut facets, record, profile);
    add_finding_facets(&mut facets, findings);
    if record.is_public() {
        add_hub_facets(&mut facets, record, profile);
    }
    facets.sort_unstable();
    facets.dedup();
    facets
}

fn add_workflow_facets(facets: &mut Vec<String>, record: &Record) {
    facets.push(facet::of(facet::STATUS, record.status.code()));
    for editor in &record.editors {
        facets.push(facet::of(facet::EDITOR, editor));
    }
    if let Some(assignee) = record.assignee {
        facets.push(facet::of(facet::ASSIGNEE, assignee));
    }
    if record.status == Status::Published && record.approved_revision != Some(record.revision) {
        facets.push(facet::of(facet::APPROVAL, "edited"));
    }
}

fn add_content_facets(facets: &mut Vec<String>, record: &Record, profile: &Profile) {
    let fields = &record.fields;
    facets.push(facet::of(facet::PROFILE, &profile.name));
    for system in meta::all(fields, meta::SYSTEM) {
        facets.push(facet::of(facet::SYSTEM, system));
    }
    if let Some(level) = completeness::reached_level(profile, fields) {
        facets.push(facet::of(facet::LEVEL, &level.name));
    }
    for value in profile.values(fields) {
        if value.is(Meaning::ResourceType) {
            facets.push(facet::of(facet::TYPE, value.text));
        } else if value.is(Meaning::PlaceName) {
            facets.push(facet::of(facet::HAS, "place"));
        } else if matches!(value.spec.kind, Kind::Point | Kind::Box) {
            facets.push(facet::of(facet::HAS, "coordinates"));
        }
    }
    if !record.files.is_empty() {
        facets.push(facet::of(facet::HAS, "files"));
    }
}

fn add_hub_facets(facets: &mut Vec<String>, record: &Record, profile: &Profile) {
    let fields = &record.fields;
    let mut shortfalls = hub::shortfalls(profile, fields, !record.files.is_empty());
    if record.is_restricted(profile) {
        shortfalls.push(Shortfall::Restricted);
    }
    if !shortfalls.is_empty() {
        facets.push(facet::of(facet::HUB, facet::TURNED_AWAY));
    }
    for shortfall in shortfalls {
        facets.push(facet::of(facet::HUB, shortfall.code()));
    }
    // The shipped terms, since what is derived must follow from the record alone.
    if hub::rights_address_of(profile, Vocabularies::shipped(), fields).is_none() {
        facets.push(facet::of(facet::HUB, facet::NO_RIGHTS_ADDRESS));
    }
}

fn add_finding_facets(facets: &mut Vec<String>, findings: &[Finding]) {
    let lacks_required = findings.iter().any(|finding| finding.rule == "required");
    facets.push(facet::of(
        facet::COMPLETE,
        if lacks_required { "no" } else { "yes" },
    ));

    let worst = match findings.iter().map(|finding| finding.severity).min() {
        Some(severity) => format!("{}s", severity.code()),
        None => "none".to_owned(),
    };
    facets.push(facet::of(facet::FINDINGS, worst));
    for finding in findings {
        facets.push(facet::of(finding.severity.code(), finding.rule));
    }
}

#[cfg(test)]
mod tests {
    use super::title_key;

    #[test]
    fn titles_sort_as_in_a_catalog() {
        let titles = [
            "A. C. Baldwin",
            "[The Bronco, Volume 2]",
            "Bronco, Volume 10",
            "Café",
            "",
        ];
        assert!(titles.map(title_key).is_sorted());
    }
}
