//! Importing onto records that exist.

use catchword_rules::Status;
use catchword_store::Role;
use catchword_store::job::Tally;
use catchword_store::testing::TestSite;

use crate::{assert_sound, export, import, texts, titles, undo};

#[tokio::test]
async fn an_export_imported_unchanged_changes_nothing() {
    let site = TestSite::new().await;
    let agents = "creator.aut = | name: B, A | type: per\ncreator.pht = | name: C | type: org | \
                  info: x\ncreator.aut = | name: D, E | type: per";
    let record = site.published(agents).await;
    site.draft("identifier.OTHER = 00071\nidentifier.OTHER = =1+1\nshelf = a||b")
        .await;
    for format in ["csv", "tsv", "xlsx", "untl", "untl-json"] {
        let (_, tally, said) = import(&site, &site.admin, export(&site.store, format).await).await;
        assert_eq!(
            tally,
            Tally {
                unchanged: 2,
                ..Tally::default()
            },
            "{format}: {said}"
        );
    }
    assert_eq!(site.reload(&record).await.revision, record.revision);
}

#[tokio::test]
async fn a_blank_cell_removes_and_an_absent_column_leaves_alone() {
    let site = TestSite::new().await;
    let record = site.published("date.creation = 1900").await;
    import(
        &site,
        &site.admin,
        format!("\u{feff}id,title,date.creation\n{},New title,\n", record.id),
    )
    .await;
    let after = site.reload(&record).await;
    assert_eq!(
        (texts(&after, "title"), texts(&after, "date")),
        (vec!["New title"], vec![])
    );
    assert_eq!(
        (after.status, texts(&after, "collection")),
        (Status::Published, vec!["MAPS"])
    );
}

#[tokio::test]
async fn tuesdays_edit_survives_fridays_import_of_mondays_export() {
    let site = TestSite::new().await;
    let record = site.draft("date.creation = 1900").await;
    let monday = String::from_utf8(export(&site.store, "csv").await).unwrap();
    site.edit(&site.admin, &record, "date.creation = 1901")
        .await
        .unwrap();
    import(
        &site,
        &site.admin,
        monday.replace("Map of Denton", "Plat of Denton"),
    )
    .await;
    let friday = site.reload(&record).await;
    assert_eq!(
        (texts(&friday, "title"), texts(&friday, "date")),
        (vec!["Plat of Denton County"], vec!["1901"])
    );
}

#[tokio::test]
async fn only_an_administrators_import_keeps_meta_and_adds_collections() {
    let site = TestSite::new().await;
    let sheet = |ark| {
        format!("title,collection,meta.ark,meta.hidden\nA,NEW,{ark},False\nB,NEW,{ark},False\n")
    };
    let (job, tally, said) = import(&site, &site.admin, sheet("ark:/1/a")).await;
    assert_eq!((tally.created, tally.skipped), (1, 1));
    assert!(said.contains("NEW") && said.contains("row 3"), "{said}");
    assert_eq!(
        titles(&site, "status=published&collection=NEW&findings=errors").await,
        ["A"]
    );
    undo(&site, job).await;

    import(
        &site,
        &site.account("c", Role::Cataloger, &[]).await,
        sheet("ark:/1/b"),
    )
    .await;
    assert_eq!(titles(&site, "status=published").await, [""; 0]);
    assert_sound(&site.store).await;
}
