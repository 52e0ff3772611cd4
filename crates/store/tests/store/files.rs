//! What the server does with stored files of its own accord.

use std::io::Write as _;
use std::time::Duration;

use catchword_store::file::{FileChange, RecordFile};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};

/// One transparent pixel.
const GIF: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0\0\0\0\xff\xff\xff!\xf9\x04\x01\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";

async fn attached(site: &TestSite, content: &[u8]) -> RecordFile {
    let mut upload = tempfile::tempfile().unwrap();
    upload.write_all(content).unwrap();
    let file = RecordFile::new("scan", &site.store.store_file(upload, false).await.unwrap());
    let attach = Write::new(
        site.draft("").await.id,
        Change::Files(FileChange::Add(vec![file.clone()])),
    );
    site.store
        .write(&site.admin, Origin::Form, attach)
        .await
        .unwrap();
    file
}

#[tokio::test]
async fn a_preview_that_twice_stopped_the_server_is_given_up() {
    let site = TestSite::new().await;
    let file = [attached(&site, GIF).await];
    for (attempts, preview) in [(1, "ready"), (2, "none")] {
        let crashed =
            format!("UPDATE contents SET preview = 'waiting', preview_attempts = {attempts}");
        site.tamper(&crashed).await.unwrap();
        site.settle().await;
        assert_eq!(
            site.store.contents(&file).await.unwrap()[0].preview,
            preview
        );
    }
    let problem = site
        .store
        .contents(&file)
        .await
        .unwrap()
        .remove(0)
        .preview_problem;
    assert!(problem.unwrap().contains("memory"));
}

#[tokio::test]
async fn the_server_checks_a_file_again_when_it_is_due() {
    let site = TestSite::new().await;
    let due = attached(&site, b"Old.").await;
    let recent = attached(&site, b"New.").await;
    let age = "UPDATE contents SET last_checked_at = now() - interval '91 days' WHERE sha256 =";
    site.tamper(&format!("{age} '{}'", due.sha256))
        .await
        .unwrap();
    std::fs::remove_dir_all(site.options.data_dir.join("files")).unwrap();

    let store = site.store.clone();
    tokio::spawn(async move { store.run_background(Default::default(), 90).await });
    let mut damaged = Vec::new();
    for _ in 0..600 {
        damaged = site.store.damaged_files(&site.admin).await.unwrap();
        if !damaged.is_empty() {
            break;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    let found: Vec<_> = damaged
        .iter()
        .map(|one| (&one.sha256, one.fixity.as_str()))
        .collect();
    assert_eq!(
        found,
        [(&due.sha256, "missing")],
        "{} is not due",
        recent.sha256
    );
}
