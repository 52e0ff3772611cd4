//! Real libraries' sheets, read in place from `CATCHWORD_SHARED`.

use std::path::PathBuf;

use catchword_formats::Incoming;
use catchword_rules::text::{fold, words};
use catchword_rules::{Checker, Severity, Vocabularies};

use crate::support::{options, read, read_path};

fn samples() -> Vec<PathBuf> {
    let Some(shared) = std::env::var_os("CATCHWORD_SHARED") else {
        eprintln!("Skipped: CATCHWORD_SHARED is not set.");
        return Vec::new();
    };
    let mut paths = Vec::new();
    for folder in ["spreadsheets", "contentdm", "dspace-csv", "other"] {
        let folder = PathBuf::from(&shared).join("samples").join(folder);
        paths.extend(
            folder
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
    }
    paths.retain(|path| {
        path.extension()
            .is_some_and(|ending| ending != "xml" && ending != "mrk")
    });
    paths
}

/// The values of a row that are not in its record, as text or as a term.
fn lost_values(record: &Incoming, columns: &[(String, Option<String>)]) -> Vec<String> {
    let mut kept = record.id.clone().unwrap_or_default();
    for (_, entry) in record.fields.entries() {
        kept.extend(entry.content.texts().flat_map(|(_, text)| [" ", text]));
    }
    let folded = fold(&kept);
    let has_term = |text: &str| {
        record.profile.values(&record.fields).any(|value| {
            let terms = value
                .spec
                .vocabulary
                .as_deref()
                .and_then(|name| Vocabularies::shipped().get(name));
            let term = terms.and_then(|terms| terms.recognize(text));
            term.is_some_and(|term| kept.contains(&term.code))
        })
    };
    let notation =
        catchword_rules::pattern!(r"^(relators:[a-z]+:[a-z_]+|dctype|subject):|\\u[0-9a-f]{4}");
    let mut lost = Vec::new();
    for (cell, (heading, _)) in record.row.iter().zip(columns) {
        for piece in cell.split([';', '|']) {
            let text = notation.replace_all(piece.trim(), " ");
            let is_mark = heading.to_lowercase().contains("approximate") && kept.contains('~');
            let is_kept = folded.contains(&fold(&text))
                || words(&fold(&text)).all(|word| folded.contains(word));
            if !is_kept && !is_mark && !has_term(text.trim()) {
                lost.push(format!("{heading}: {piece}"));
            }
        }
    }
    lost
}

#[test]
fn the_accounting_notices_a_lost_value() {
    let mut result = read("title,date\nFerry,1911\n");
    result.records[0].fields.take("date");
    assert_eq!(
        lost_values(&result.records[0], &result.sources[0].columns),
        ["date: 1911"]
    );
}

#[test]
fn every_value_is_kept_and_the_reported_targets_give_the_same_records() {
    let mut lost = Vec::new();
    for path in samples() {
        for profile in ["untl", "dc"] {
            let mut options = options(profile);
            let result = read_path(&path, &options);
            let columns = result.sources[0].columns.clone();
            for record in &result.records {
                lost.extend(lost_values(record, &columns));
            }
            options.map = columns
                .into_iter()
                .filter_map(|(heading, target)| Some((heading, target?)))
                .collect();
            if read_path(&path, &options).fields() != result.fields() {
                lost.push(format!("{path:?} reads otherwise as {profile} when mapped"));
            }
        }
    }
    lost.sort();
    lost.dedup();
    assert_eq!(lost, [""; 0]);
}

#[test]
fn most_values_are_placed_with_no_map() {
    for profile in ["untl", "dc"] {
        let options = options(profile);
        let checker = Checker::new(&options.profile, &options.vocabularies);
        let mut placed = Vec::new();
        let mut sound = Vec::new();
        for path in samples() {
            let result = read_path(&path, &options);
            let start = placed.len();
            let mut errors = std::collections::BTreeSet::new();
            for record in &result.records {
                placed.extend(
                    record
                        .fields
                        .entries()
                        .map(|(name, _)| options.profile.field(name).is_some()),
                );
                let mut findings = checker.check(&record.fields);
                findings.retain(|finding| finding.severity == Severity::Error);
                sound.push(findings.is_empty());
                errors.extend(
                    findings
                        .iter()
                        .map(|finding| format!("{}:{}", finding.rule, finding.field)),
                );
            }
            println!(
                "{profile} {:?} {}% {errors:?}",
                path.file_name().unwrap(),
                percentage(&placed[start..])
            );
            println!("  {}", result.notices.join("\n  "));
        }
        println!(
            "{profile}: {}% placed, {}% sound",
            percentage(&placed),
            percentage(&sound)
        );
        assert!(percentage(&placed) >= 70, "{profile}");
        assert!(profile != "dc" || percentage(&sound) >= 90);
    }
}

fn percentage(outcomes: &[bool]) -> usize {
    let good = outcomes.iter().filter(|&&is_good| is_good).count();
    (good * 100).checked_div(outcomes.len()).unwrap_or(100)
}

#[test]
fn a_damaged_xls_is_read_or_refused() {
    for path in samples() {
        if path.extension().is_some_and(|ending| ending == "xls") {
            let whole = std::fs::read(path).unwrap();
            for position in (0..whole.len()).step_by(97) {
                let mut bytes = whole.clone();
                bytes[position] ^= 0xA5;
                let result = read(bytes);
                assert!(!result.sources.is_empty() || !result.problems.is_empty());
            }
        }
    }
}
