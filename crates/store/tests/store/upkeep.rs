//! Backups, upgrades and verification.

use std::fs::File;
use std::io::Write as _;

use catchword_store::Store;
use catchword_store::file::{FileChange, RecordFile};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};

use crate::{assert_sound, export, texts};

async fn restored(backup: &std::path::Path) -> (TestSite, Store) {
    let site = TestSite::empty().await;
    site.store
        .clone()
        .restore(File::open(backup).unwrap())
        .await
        .unwrap();
    let store = Store::open(&site.options).await.unwrap();
    (site, store)
}

#[tokio::test]
async fn a_backup_restores_to_identical_exports_and_only_into_an_empty_site() {
    let site = TestSite::new().await;
    let record = site.published("").await;
    let mut scan = tempfile::tempfile().unwrap();
    scan.write_all(b"A transcript.").unwrap();
    let file = RecordFile::new(
        "notes.txt",
        &site.store.store_file(scan, false).await.unwrap(),
    );
    site.store
        .write(
            &site.admin,
            Origin::Form,
            Write::new(record.id, Change::Files(FileChange::Add(vec![file]))),
        )
        .await
        .unwrap();
    assert_eq!(site.tables_not_backed_up().await, [""; 0]);

    let backup = tempfile::NamedTempFile::new().unwrap();
    site.store.backup(backup.reopen().unwrap()).await.unwrap();
    let (_copy, store) = restored(backup.path()).await;
    for format in ["untl", "csv", "premis"] {
        assert_eq!(
            export(&store, format).await,
            export(&site.store, format).await,
            "{format}"
        );
    }
    assert_sound(&store).await;
    let refusal = store.restore(backup.reopen().unwrap()).await.unwrap_err();
    assert!(refusal.to_string().contains("empty"), "{refusal}");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_backup_taken_while_people_edit_is_consistent() {
    let site = TestSite::new().await;
    let backup = tempfile::NamedTempFile::new().unwrap();
    let editing = async {
        for year in 1900..1940 {
            site.edit(
                &site.admin,
                &site.draft("").await,
                &format!("date.creation = {year}"),
            )
            .await
            .unwrap();
        }
    };
    site.draft("").await;
    tokio::join!(editing, site.store.backup(backup.reopen().unwrap()))
        .1
        .unwrap();
    let (_copy, store) = restored(backup.path()).await;
    assert_sound(&store).await;
}

/// The fixture is the demo site as the first release backed it up. Never make it again.
#[tokio::test]
async fn the_first_releases_data_opens_whole() {
    let (site, store) =
        restored(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/0.1.0.backup").as_ref())
            .await;
    store.catch_up().await.unwrap();
    let found = store.verify(|_| ()).await.unwrap();
    assert!(
        found.is_clean() && (found.records, found.files) == (57, 50),
        "{found:?}"
    );

    let query = catchword_store::search::Query::parse("q=first+train");
    let hits = store
        .find(
            &site.admin,
            &store.catalog().await.unwrap(),
            &query,
            catchword_store::search::Paging::first(1),
        )
        .await
        .unwrap();
    let record = store.record(&site.admin, hits[0].id).await.unwrap();
    assert_eq!(
        (
            texts(&record, "date"),
            record.files.len(),
            record.is_public()
        ),
        (vec!["1887-05-14"], 1, true)
    );
    assert_eq!(store.revisions(&record).await.unwrap().len(), 4);
    assert_eq!(
        (
            store.accounts().await.unwrap().len(),
            store.templates(&site.admin).await.unwrap().len()
        ),
        (3, 1)
    );
}

#[tokio::test]
async fn a_binary_older_than_the_database_refuses_to_start() {
    let site = TestSite::empty().await;
    site.tamper("INSERT INTO _sqlx_migrations VALUES (9999, 'later', now(), true, '', 0)")
        .await
        .unwrap();
    let refusal = Store::open(&site.options).await.err().unwrap();
    assert!(refusal.to_string().contains("newer Catchword"), "{refusal}");
}

#[tokio::test]
async fn verify_finds_wrong_derived_data_and_repair_mends_it() {
    let site = TestSite::new().await;
    site.published("").await;
    site.settle().await;
    for fault in [
        "UPDATE records SET title = 'Wrong'",
        "UPDATE records SET words = ' | '",
        "DELETE FROM record_values WHERE lines LIKE '%subject%'",
        "UPDATE facet_counts SET records = records + 1",
        "UPDATE value_counts SET records = records + 1",
    ] {
        site.tamper(fault).await.unwrap();
        let found = site.store.verify(|_| ()).await.unwrap();
        assert!(!found.is_clean(), "{fault}");
        site.store.repair(&found).await.unwrap();
        assert_sound(&site.store).await;
    }
}

#[tokio::test]
async fn a_release_with_other_rules_brings_stored_findings_up_to_date() {
    let site = TestSite::new().await;
    let record = site.draft("date.creation = 1900-02-29").await;
    let earlier = "UPDATE records SET errors = 0; UPDATE site SET rules_fingerprint = 'earlier'";
    site.tamper(earlier).await.unwrap();
    assert!(!site.store.verify(|_| ()).await.unwrap().is_clean());

    Store::open(&site.options)
        .await
        .unwrap()
        .catch_up()
        .await
        .unwrap();
    assert_sound(&site.store).await;
    assert_eq!(site.reload(&record).await.revision, record.revision);
}

#[tokio::test]
async fn no_ark_is_given_again_after_a_restore() {
    let site = TestSite::new().await;
    site.draft("").await;
    let backup = tempfile::NamedTempFile::new().unwrap();
    site.store.backup(backup.reopen().unwrap()).await.unwrap();
    let mut given = vec![site.published("").await.ark];
    for _ in 0..2 {
        let ark = TestSite::restored(backup.path()).await.draft("").await.ark;
        assert!(!given.contains(&ark), "{ark}");
        given.push(ark);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn relations_between_chunks_that_are_stored_at_once_are_rechecked() {
    const RECORDS: usize = 750;
    let site = TestSite::new().await;
    let row = |number: usize| {
        let other = (number + RECORDS / 3) % RECORDS;
        format!("ark:/99999/r{number},Sheet {number},\"Other, ark:/99999/r{other}\"\n")
    };
    let rows: String = (0..RECORDS).map(row).collect();
    crate::import(
        &site,
        &site.admin,
        format!("meta.ark,title,relation.part-of\n{rows}"),
    )
    .await;
    assert_sound(&site.store).await;
    assert_eq!(crate::titles(&site, "warning=relation").await, [""; 0]);
}
