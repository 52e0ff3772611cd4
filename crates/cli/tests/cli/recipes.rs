//! Fixes and recipes on the command line.

use serde_json::json;

use crate::Site;

const SHEET: &str = "title,creator,date.creation\nA weir,\"Reed, Ann\",circa 1900\n";

#[test]
fn fix_takes_safe_fixes_and_fix_rule_a_rules_suggestions_too() {
    let site = Site::new();
    let sheet = site.file("sheet.csv", SHEET.replace("A weir", "A  weir"));
    let sheet = sheet.to_str().unwrap();
    let convert = ["convert", sheet, "--to", "untl-json"];
    let fixed = site.ok(&[&convert[..], &["--fix"]].concat()).json();
    assert_eq!(fixed["title"][0]["content"], "A weir");
    assert_eq!(fixed["date"][0]["content"], "circa 1900");

    let rules = ["--fix-rule", "edtf", "--fix-rule", "agent-incomplete"];
    let converted = site.ok(&[&convert[..], &rules].concat()).json();
    assert_eq!(converted["date"][0]["content"], "1900~");
    assert_eq!(converted["creator"][0]["content"]["type"], "per");
    site.ok(&[&["import", sheet], &rules[..]].concat());
    let imported = site.ok(&["export", "--to", "untl-json"]).json();
    for field in ["title", "creator", "date"] {
        assert_eq!(imported[field], converted[field]);
    }

    let refused = site.run(&[&convert[..], &["--fix-rule", "dates"]].concat());
    assert_eq!(refused.code, 2);
    assert!(
        refused.err.contains("no rule named “dates”"),
        "{}",
        refused.err
    );
}

#[test]
fn a_recipes_file_gives_the_profile_the_map_and_the_remedies() {
    let site = Site::new();
    let sheet = site.file("sheet.csv", "title,Xq,language\nA weir,mills,Elvish\n");
    let problem = json!({"rule": "unknown-term", "field": "language", "subject": "value"});
    let remedy = json!({"problem": problem, "action": "map", "values": {"Elvish": "oth"}});
    let recipe =
        json!({"profile": "dc", "map": [["Xq", "subject"]], "mending": {"remedies": [remedy]}});
    let recipe = site.file("recipe.json", recipe.to_string());
    let convert = [
        "convert",
        sheet.to_str().unwrap(),
        "--to",
        "untl-json",
        "--recipe",
    ];

    let converted = site
        .ok(&[&convert[..], &[recipe.to_str().unwrap()]].concat())
        .json();
    assert_eq!(converted["subject"], json!([{"content": "mills"}]));
    assert_eq!(converted["language"], json!([{"content": "oth"}]));
    let refused = site.run(&[&convert[..], &[sheet.to_str().unwrap()]].concat());
    assert!(refused.err.contains("is not a recipe"), "{}", refused.err);
}

#[test]
fn a_constant_for_a_part_goes_into_the_names_and_makes_none_of_its_own() {
    let site = Site::new();
    let sheet = site.file("sheet.csv", format!("{SHEET}No name,,\n"));
    let set = [
        "--set",
        "creator.type=per",
        "--set",
        "publisher.location=Ely",
    ];
    let convert = ["convert", sheet.to_str().unwrap(), "--to", "untl-json"];
    let records = site.ok(&[&convert[..], &set].concat()).lines();
    let creator = json!([{"content": {"name": "Reed, Ann", "type": "per"}}]);
    assert_eq!(records[0]["creator"], creator);
    assert!(records[1].get("creator").is_none());
    assert_eq!(
        records[1]["publisher"],
        json!([{"content": {"location": "Ely"}}])
    );
}

#[test]
fn a_simple_archives_description_becomes_its_files_label() {
    let site = Site::new();
    let record = r#"<dublin_core><dcvalue element="title">A weir</dcvalue></dublin_core>"#;
    site.file("archive/item/dublin_core.xml", record);
    site.file("archive/item/contents", "weir.txt\tdescription:Main text\n");
    site.file("archive/item/weir.txt", "Of weirs.");
    site.ok(&["import", "archive"]);
    assert!(
        site.sql("SELECT files FROM revisions")
            .contains("Main text")
    );
}
