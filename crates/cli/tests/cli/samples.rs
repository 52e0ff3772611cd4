//! Real UNTL records, read in place from `CATCHWORD_SHARED`. tests/interop covers the other
//! samples.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::Site;

fn samples() -> Option<String> {
    let shared = std::env::var("CATCHWORD_SHARED")
        .inspect_err(|_| eprintln!("skipped: CATCHWORD_SHARED is not set"));
    Some(format!("{}/samples/untl", shared.ok()?))
}

#[test]
fn completeness_is_unts_own_figure() {
    let Some(samples) = samples() else { return };
    for (name, score) in [
        ("complete", "1.0000"),
        ("no_description", "0.9831"),
        ("legacy_defaults", "0.8136"),
    ] {
        let report = Site::new()
            .run(&[
                "check",
                "--json",
                &format!("{samples}/pyuntl-metadc_{name}.untl.xml"),
            ])
            .json();
        assert_eq!(
            format!("{:.4}", report["completeness"].as_f64().unwrap()),
            score
        );
    }
}

#[test]
fn every_record_but_two_imports_and_comes_out_whole() {
    let (Some(samples), site) = (samples(), Site::new()) else {
        return;
    };
    let originals = site.ok(&["convert", &samples, "--to", "untl-json"]).lines();
    let imported = site.run(&["import", &samples, "--json"]);
    assert_eq!(
        imported.json(),
        json!({"created": originals.len() - 2, "updated": 0, "unchanged": 0, "rejected": 2})
    );
    let refusals: Vec<&str> = imported
        .err
        .lines()
        .filter(|line| line.starts_with("rejected"))
        .collect();
    assert!(
        refusals.iter().any(|line| line.contains("empty.untl.xml"))
            && refusals.iter().any(|line| line.contains("ark:/")),
        "{refusals:?}"
    );

    site.ok(&["export", "--to", "untl", "--out", "all.xml"]);
    let split = |record: &Value| {
        let mut fields: BTreeMap<String, Vec<Value>> =
            serde_json::from_value(record.clone()).unwrap();
        (fields.remove("meta").unwrap_or_default(), fields)
    };
    for (meta, fields) in site
        .ok(&["convert", "all.xml", "--to", "untl-json"])
        .lines()
        .iter()
        .map(split)
    {
        let is_source = |(own_meta, own): (Vec<Value>, _)| {
            own == fields && own_meta.iter().all(|entry| meta.contains(entry))
        };
        assert!(
            originals.iter().map(split).any(is_source),
            "{:?}",
            fields["title"]
        );
    }
}

#[test]
fn nine_in_ten_portal_records_have_no_error_once_their_names_suggestions_are_taken() {
    let Some(samples) = samples() else { return };
    let mut records = Vec::new();
    for set in ["collection_artl", "collection_mafp", "partner_tcu"] {
        let file = format!("{samples}/../oai-dc/portal-{set}.xml");
        let check = ["check", &file, "--json", "--fix-rule", "agent-incomplete"];
        records.extend(Site::new().run(&check).lines());
    }
    let sound = records.iter().filter(|record| {
        let mut findings = record["findings"].as_array().unwrap().iter();
        findings.all(|finding| finding["severity"] != "error")
    });
    let sound = sound.count();
    assert_eq!(records.len(), 1_300);
    assert!(sound >= 1_170, "{sound}");
}
