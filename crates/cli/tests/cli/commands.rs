//! Each command's contract.

use serde_json::json;

use crate::{Site, files_in};

const SHEET: &str = "title,date,language\nFirst,1950-01-01,English\n";

#[test]
fn check_exits_by_what_it_found_and_convert_applies_safe_fixes() {
    let site = Site::new();
    site.file("faulty.csv", "title,date\nFirst,1950-1-1\n");
    site.file("right.csv", "title,language,description,subject,collection,institution,resourceType,format\nA,eng,Map of roads.,a||b,C,I,image_map,image\n");
    assert_eq!(
        ["right.csv", "faulty.csv", "missing.csv"].map(|name| site.run(&["check", name]).code),
        [0, 1, 2]
    );
    let report = site.run(&["check", "faulty.csv"]).out;
    assert!(
        [
            "faulty.csv, row 2",
            "date 1",
            "safe fix: 1950-01-01",
            "edtf"
        ]
        .iter()
        .all(|part| report.contains(part)),
        "{report}"
    );

    let fixed = site
        .ok(&["convert", "faulty.csv", "--to", "untl-json", "--fix"])
        .json();
    assert_eq!(fixed["date"][0]["content"], json!("1950-01-01"));
    assert!(!site.data().exists(), "neither needs a database");
}

#[test]
fn each_common_mistake_gets_one_clear_message() {
    let site = Site::new();
    site.file("cut.xml", "<metadata><title>A");
    site.file("scan.pdf", b"%PDF-1.4\n\0\x01");
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let no_server = format!(
        "postgres://nobody:hidden@localhost/none?host={}",
        site.folder.path().display()
    );
    let mistakes: [(&[&str], &str); 5] = [
        (&["check", "cut.xml"], "cut short"),
        (&["convert", "scan.pdf", "--to", "mods"], "PDF"),
        (&["check", "cut.xml", "--profile", "mine"], "no profile"),
        (&["serve", "--listen", &address], "already in use"),
        (&["verify", "--database-url", &no_server], "Cannot connect"),
    ];
    for (arguments, cause) in mistakes {
        let ran = site.run(arguments);
        assert_eq!(
            (ran.code, ran.out.as_str(), ran.err.lines().count()),
            (2, "", 1),
            "{}",
            ran.err
        );
        assert!(
            ran.err.contains(cause) && !ran.err.contains("hidden"),
            "{}",
            ran.err
        );
    }
}

#[test]
fn a_dry_run_stores_nothing_and_the_cluster_stops_with_its_last_user() {
    let site = Site::new();
    site.file("sheet.csv", SHEET);
    let counts = json!({"created": 1, "updated": 0, "unchanged": 0, "rejected": 0});
    assert_eq!(
        site.ok(&["import", "sheet.csv", "--dry-run", "--json"])
            .json(),
        counts
    );
    assert_eq!(site.ok(&["export", "--to", "untl-json"]).out, "");
    assert_eq!(site.postgres(), None);

    let server = site.serve(&[]);
    assert_eq!(
        site.ok(&[
            "import",
            "sheet.csv",
            "--json",
            "--map",
            "date=date.digitized",
            "--set",
            "format=Text"
        ])
        .json(),
        counts
    );
    let record = site.ok(&["export", "--to", "untl-json"]).json();
    assert_eq!(
        (
            &record["date"][0]["qualifier"],
            &record["format"][0]["content"]
        ),
        (&json!("digitized"), &json!("text"))
    );
    assert!(site.postgres().is_some());
    drop(server);
    assert_eq!(site.postgres(), None);
}

#[test]
fn files_come_in_three_ways_and_one_flipped_byte_fails_verify() {
    let site = Site::new();
    let record =
        "<metadata><title qualifier='officialtitle'>Item {{{identifier}}}</title></metadata>";
    site.file("items/one/metadata.xml", record);
    site.file("items/one/letter.pdf", "%PDF-1.4 a letter");
    site.file("scans/s1.pdf", "%PDF-1.4 first scan");
    site.file("scans/s2.pdf", "%PDF-1.4 second scan");
    site.file("template.xml", record);
    site.file("sheet/list.csv", "title,filename\nListed,beside.pdf\n");
    site.file("sheet/beside.pdf", "%PDF-1.4 beside the sheet");
    let imports: [(&[&str], i32); 3] = [
        (&["items"], 1),
        (&["scans", "--template", "template.xml"], 2),
        (&["sheet/list.csv"], 1),
    ];
    for (arguments, created) in imports {
        assert_eq!(
            site.ok(&[&["import", "--json"], arguments].concat()).json()["created"],
            created
        );
    }
    assert!(site.ok(&["verify"]).out.contains("4 records and 4 files"));
    assert!(site.ok(&["export", "--to", "csv"]).out.contains("Item s2"));

    let checksum = hex::encode(<sha2::Sha256 as sha2::Digest>::digest("%PDF-1.4 a letter"));
    let stored = files_in(&site.data())
        .into_iter()
        .find(|path| path.ends_with(&checksum))
        .unwrap();
    std::fs::write(stored, "%PDF-1.4 a lettes").unwrap();
    let verified = site.run(&["verify"]);
    assert!(
        verified.code == 1 && verified.out.contains("changed: the file letter.pdf"),
        "{}",
        verified.out
    );
}

#[test]
fn a_backup_restores_into_an_empty_site_only() {
    let site = Site::new();
    let copy = Site::new();
    site.file("sheet.csv", SHEET);
    site.ok(&["import", "sheet.csv"]);
    site.ok(&[
        "user",
        "add",
        "maps",
        "--role",
        "cataloger",
        "--collection",
        "MAPS",
    ]);
    let backup = copy.file("site.backup", "");
    site.ok(&["backup", backup.to_str().unwrap()]);
    copy.ok(&["restore", "site.backup"]);
    for command in [&["export", "--to", "csv"][..], &["user", "list"]] {
        assert_eq!(copy.ok(command).out, site.ok(command).out);
    }
    assert_eq!(copy.run(&["restore", "site.backup"]).code, 2);
}

#[test]
fn formulas_are_guarded_unless_raw() {
    let site = Site::new();
    site.file("sum.csv", "title\n=1+1\n");
    let guarded = site.ok(&["convert", "sum.csv", "--to", "csv"]);
    assert!(
        guarded.out.contains("'=1+1") && guarded.err.contains("--raw"),
        "{}",
        guarded.err
    );
    let raw = site.ok(&["convert", "sum.csv", "--to", "csv", "--raw"]).out;
    assert!(raw.contains("=1+1") && !raw.contains('\''), "{raw}");
}

#[test]
fn a_profiles_file_checks_records_and_an_import_adds_it_to_the_site() {
    let site = Site::new();
    let profile = r#"
        name = "recipes"
        label = "Recipes"

        [[fields]]
        name = "dish"
        help = "As the cook wrote it."
        required = 1
        means = ["title", "main-title"]

        [[fields]]
        name = "cook"
        help = "Who wrote it down."
    "#;
    site.file("recipes.toml", profile);
    site.file("recipes.csv", "dish,cook\nPie,\n,Unknown\n");
    let checked = site.run(&[
        "check",
        "recipes.csv",
        "--profile",
        "recipes.toml",
        "--json",
    ]);
    let rules = checked
        .lines()
        .into_iter()
        .map(|report| report["findings"][0]["rule"].clone());
    assert_eq!(
        rules.collect::<Vec<_>>(),
        [json!(null), json!("required")],
        "{}",
        checked.err
    );

    site.ok(&["import", "recipes.csv", "--profile", "recipes.toml"]);
    let again = site
        .ok(&["import", "recipes.csv", "--profile", "recipes", "--json"])
        .json();
    assert_eq!(again["created"], 2);
}

#[test]
fn a_separator_splits_lists_and_leaves_prose_alone() {
    let site = Site::new();
    site.file(
        "list.csv",
        "title,subject,description\nA; B,roads; creeks||mills,Roads; also creeks.\n",
    );
    let record = site
        .ok(&[
            "convert",
            "list.csv",
            "--to",
            "untl-json",
            "--separator",
            ";",
        ])
        .json();
    let entries =
        ["title", "subject", "description"].map(|field| record[field].as_array().unwrap().len());
    assert_eq!(entries, [1, 3, 1]);
}

#[test]
fn a_slip_in_a_path_or_a_code_and_a_repeated_import_are_pointed_out() {
    let site = Site::new();
    assert!(site.ok(&["verify"]).err.contains("no site"));
    site.file("sheet.csv", "title,date,collection\nFirst,1950,MAPS\n");
    assert!(!site.ok(&["import", "sheet.csv"]).err.contains("no site"));
    let again = site.ok(&["import", "sheet.csv", "--dry-run"]).err;
    assert!(again.contains("1 new record would share"), "{again}");
    let export = |code| {
        site.ok(&["export", "--to", "csv", "--collection", code])
            .err
    };
    assert!(export("maps").contains("Did you mean “MAPS”?") && !export("MAPS").contains("note"));
}
