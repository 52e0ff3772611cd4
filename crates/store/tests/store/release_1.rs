//! A site that release 1 left in the middle of its work. Never make the fixture again.
//!
//! "Mill race" was imported, updated by its source, edited, and then corrected by a sheet.

use std::path::Path;

use catchword_store::Record;
use catchword_store::job::{Job, State};
use catchword_store::record::Removal;
use catchword_store::search::{Paging, Query};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};

use crate::reimports::harvested;
use crate::{apply, assert_sound, import, texts, titles, undo};

/// The site upgraded where it stood, and the site restored from its backup.
async fn both_ways() -> [TestSite; 2] {
    let backup = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/0.1.0-at-work.backup"
    );
    let backup = Path::new(backup);
    [
        TestSite::upgraded_in_place(backup).await,
        TestSite::restored(backup).await,
    ]
}

async fn find(site: &TestSite, words: &str) -> Record {
    let query = Query::default().and("q", words);
    let catalog = site.catalog().await;
    let hits = site
        .store
        .find(&site.admin, &catalog, &query, Paging::first(1))
        .await
        .unwrap();
    site.store.record(&site.admin, hits[0].id).await.unwrap()
}

async fn latest_job(site: &TestSite, title: &str) -> Job {
    let jobs = site.store.jobs(&site.admin).await.unwrap();
    jobs.into_iter()
        .find(|job| job.title.starts_with(title))
        .unwrap()
}

#[tokio::test]
async fn what_it_imported_merges_from_what_the_source_last_gave() {
    for site in both_ways().await {
        let same = harvested("", "Mill race", "1911");
        assert_eq!(import(&site, &site.admin, same).await.1.unchanged, 1);
        import(&site, &site.admin, harvested("", "Mill race", "1912")).await;
        let record = find(&site, "mill").await;
        assert_eq!(texts(&record, "title"), ["Mill race in flood"]);
        assert_eq!(texts(&record, "language"), ["eng"]);
        assert_eq!(texts(&record, "date"), ["1912"]);
        assert_sound(&site.store).await;
    }
}

#[tokio::test]
async fn what_it_harvested_is_known_again_from_the_same_host_only() {
    let [site, _] = both_ways().await;
    for (host, created) in [("elsewhere.example", 1), ("localhost:8392", 0)] {
        let response = harvested(&format!("http://{host}/oai"), "Toll house", "1890");
        let (_, tally, _) = import(&site, &site.admin, response.replace(":7<", ":8<")).await;
        assert_eq!((tally.created, tally.changed), (created, 0), "{host}");
    }
}

#[tokio::test]
async fn its_jobs_can_be_applied_and_undone() {
    for site in both_ways().await {
        let waiting = latest_job(&site, "Import waiting.csv").await;
        assert_eq!(apply(&site, &waiting).await.tally.run.created, 1);
        undo(&site, latest_job(&site, "Import twice.csv").await.id).await;
        assert_eq!(titles(&site, "q=twice").await, [""; 0]);

        assert_eq!(
            undo(&site, latest_job(&site, "Merge").await.id).await.state,
            State::Undone
        );
        assert_eq!(texts(&find(&site, "plat").await, "collection"), ["MAPS"]);
        assert!(
            !site
                .store
                .term("collections", "MAPS")
                .await
                .unwrap()
                .retired
        );
        let template = site.store.templates(&site.admin).await.unwrap().remove(0);
        assert_eq!(template.fields.get("collection")[0].text(), "MAPS");
        assert_sound(&site.store).await;
    }
}

#[tokio::test]
async fn its_drafts_discards_and_passwords_are_all_there() {
    for site in both_ways().await {
        site.store
            .sign_in("head", "a fixture password")
            .await
            .unwrap();
        let head = site.store.account("head").await.unwrap().actor;
        let draft = site
            .store
            .draft(&head, find(&site, "plat").await.id)
            .await
            .unwrap();
        assert_eq!(draft.unwrap().title, "Typed and not saved");

        let discarded = site
            .store
            .discarded(&head, Removal::Discarded, "", None, 9)
            .await
            .unwrap();
        assert_eq!(discarded.len(), 1);
        let reinstate = Write::new(discarded[0].id, Change::Reinstate);
        site.store
            .write(&head, Origin::Form, reinstate)
            .await
            .unwrap();
        assert_eq!(
            titles(&site, "status=draft&q=thrown").await,
            ["Thrown away"]
        );
    }
}
