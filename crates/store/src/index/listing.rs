//! A record's line in lists, and its facets.

use super::fingerprints;
use crate::{Record, facet};
use catchword_rules::date::{Date, Day};
use catchword_rules::profile::Kind;
use catchword_rules::text::{excerpt, fold, words};
use catchword_rules::{Fields, Finding, Meaning, Profile, Status, completeness, meta};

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

impl Listing {
    pub fn of(record: &Record, profile: &Profile, findings: &[Finding]) -> Self {
        let fields = &record.fields;
        let title = excerpt(profile.title(fields).unwrap_or_default(), 200).replace('\n', " ");
        let date = profile.first(Meaning::MainDate, fields).unwrap_or_default();
        let span = profile
            .first(Meaning::SearchDate, fields)
            .and_then(Date::parse_leniently)
            .or_else(|| Date::parse_leniently(date));
        let (first, last) = span.as_ref().map_or((None, None), |span| {
            (span.earliest().map(Day::sort_key), span.latest().map(Day::sort_key))
        });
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
            thumbnail: record
                .files
                .iter()
                .find(|file| file.media_type.starts_with("image/"))
                .map(|file| file.sha256.clone()),
            facet_set: facet::set_id(&facets),
            facets,
            fingerprints: fingerprints(profile, fields).iter().map(|one| one.hash).collect(),
        }
    }
}

/// Sorts as a catalog does: without brackets or a leading article, and with 2 before 10.
fn title_key(title: &str) -> String {
    let folded = fold(&excerpt(title, 200));
    let mut words: Vec<&str> = words(&folded).collect();
    if words.len() > 1
        && ["the ", "a ", "an "]
            .iter()
            .any(|article| folded.trim_start_matches(['[', '"', '“']).starts_with(article))
    {
        words.remove(0);
    }
    let sortable = |word: &&str| match word.bytes().all(|byte| byte.is_ascii_digit()) {
        true => format!("{}{word}", word.len().min(9)),
        false => (*word).to_owned(),
    };
    match words.iter().map(sortable).collect::<Vec<_>>().join(" ") {
        key if key.is_empty() => "~".to_owned(),
        key => key[..key.floor_char_boundary(100)].to_owned(),
    }
}

/// The facets that decide who may see a record or a template.
pub(crate) fn access_facets(profile: &Profile, fields: &Fields, creator: i64) -> Vec<String> {
    let of = |kind, meaning| {
        profile.meaning(meaning, fields).map(move |value| facet::of(kind, value.text))
    };
    let mut facets: Vec<String> = of(facet::COLLECTION, Meaning::Collection).collect();
    if facets.is_empty() {
        facets.push(facet::of(facet::UNFILED, creator));
    }
    facets.extend(of(facet::INSTITUTION, Meaning::Institution));
    facets
}

fn facets(record: &Record, profile: &Profile, findings: &[Finding]) -> Vec<String> {
    let fields = &record.fields;
    let mut facets = access_facets(profile, fields, record.created_by);
    let mut add = |kind, value: &dyn std::fmt::Display| facets.push(facet::of(kind, value));
    add(facet::STATUS, &record.status.code());
    add(facet::PROFILE, &profile.name);
    add(
        facet::COMPLETE,
        &if findings.iter().any(|finding| finding.rule == "required") { "no" } else { "yes" },
    );
    let worst = findings.iter().map(|finding| finding.severity).min();
    add(
        facet::FINDINGS,
        &worst.map_or("none".to_owned(), |severity| format!("{}s", severity.code())),
    );
    findings.iter().for_each(|finding| add(finding.severity.code(), &finding.rule));
    meta::all(fields, meta::SYSTEM).for_each(|system| add(facet::SYSTEM, &system));
    completeness::standing(profile, fields)
        .iter()
        .for_each(|standing| add(facet::LEVEL, &standing.name));
    record.editors.iter().for_each(|editor| add(facet::EDITOR, editor));
    record.assignee.iter().for_each(|assignee| add(facet::ASSIGNEE, assignee));
    for value in profile.values(fields) {
        if value.is(Meaning::ResourceType) {
            add(facet::TYPE, &value.text);
        } else if value.is(Meaning::PlaceName) {
            add(facet::HAS, &"place");
        } else if matches!(value.spec.kind, Kind::Point | Kind::Box) {
            add(facet::HAS, &"coordinates");
        }
    }
    if !record.files.is_empty() {
        add(facet::HAS, &"files");
    }
    if record.status == Status::Published && record.approved_revision != Some(record.revision) {
        add(facet::APPROVAL, &"edited");
    }
    facets.sort_unstable();
    facets.dedup();
    facets
}

#[cfg(test)]
mod tests {
    use super::title_key;

    #[test]
    fn titles_sort_as_in_a_catalog() {
        let titles = ["A. C. Baldwin", "[The Bronco, Volume 2]", "Bronco, Volume 10", "Café", ""];
        assert!(titles.map(title_key).is_sorted());
    }
}
