//! A discarded record can be found, and brought back.

use catchword_rules::Status;
use catchword_store::record::Removal;
use catchword_store::testing::TestSite;
use catchword_store::write::Change;
use catchword_store::{Actor, Error, Role};

use crate::{assert_sound, change, import, only_record, titles, undo};

async fn listed(site: &TestSite, actor: &Actor, removal: Removal, words: &str) -> Vec<String> {
    let records = site
        .store
        .discarded(actor, removal, words, None, 10)
        .await
        .unwrap();
    records.into_iter().map(|record| record.title).collect()
}

#[tokio::test]
async fn it_is_listed_within_limits_and_logged_and_comes_back_whole() {
    let site = TestSite::new().await;
    let maps = site.draft("title.officialtitle = Plat").await;
    let photos = site
        .draft("title.officialtitle = Portrait\ncollection = PHOTOS")
        .await;
    for record in [&maps, &photos] {
        change(&site, &site.admin, record, Change::Discard)
            .await
            .unwrap();
    }
    undo(&site, import(&site, &site.admin, "title\nUndone\n").await.0).await;

    let limited = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    assert_eq!(
        listed(&site, &site.admin, Removal::Discarded, "").await,
        ["Portrait", "Plat"]
    );
    assert_eq!(
        listed(&site, &site.admin, Removal::Discarded, "TRAIT").await,
        ["Portrait"]
    );
    assert_eq!(
        listed(&site, &site.admin, Removal::Undone, "").await,
        ["Undone"]
    );
    assert_eq!(
        listed(&site, &limited, Removal::Discarded, "").await,
        ["Plat"]
    );
    let next = site
        .store
        .discarded(&site.admin, Removal::Discarded, "", Some(photos.id), 10);
    assert_eq!(next.await.unwrap()[0].id, maps.id);

    let not_theirs = change(&site, &limited, &maps, Change::Reinstate).await;
    assert!(matches!(not_theirs, Err(Error::Forbidden(_))));
    let unseen = change(&site, &limited, &photos, Change::Reinstate).await;
    assert!(matches!(unseen, Err(Error::NotFound(_))));
    for _ in 0..2 {
        let back = change(&site, &site.admin, &maps, Change::Reinstate)
            .await
            .unwrap();
        assert_eq!((back.revision, &back.ark), (3, &maps.ark));
    }
    assert_eq!(titles(&site, "status=draft").await, ["Plat"]);
    let log = site
        .store
        .audit_log(&site.admin, Some("record"), None)
        .await
        .unwrap();
    assert_eq!(log.len(), 3);
    assert!(log[0].description.starts_with("Restored “Plat”"));
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn discarding_and_restoring_is_no_way_out_of_a_supervisors_decision() {
    let site = TestSite::new().await;
    let cataloger = site.account("maps", Role::Cataloger, &[]).await;
    import(&site, &cataloger, "title\nPlat\n").await;
    let record = only_record(&site).await;
    let withdraw = Change::Status {
        to: Status::Withdrawn,
        seen: None,
    };
    change(&site, &site.admin, &record, withdraw).await.unwrap();
    change(&site, &cataloger, &record, Change::Discard)
        .await
        .unwrap();
    let back = change(&site, &cataloger, &record, Change::Reinstate)
        .await
        .unwrap();
    assert_eq!(back.status, Status::Withdrawn);
}

#[tokio::test]
async fn an_import_restores_a_record_only_for_those_who_may() {
    let site = TestSite::new().await;
    let file = "meta.ark,title\nark:/12345/x1,Plat\n";
    import(&site, &site.admin, file).await;
    change(
        &site,
        &site.admin,
        &only_record(&site).await,
        Change::Discard,
    )
    .await
    .unwrap();

    let cataloger = site.account("other", Role::Cataloger, &[]).await;
    assert_eq!(import(&site, &cataloger, file).await.1.skipped, 1);
    assert!(titles(&site, "").await.is_empty());
    assert_eq!(import(&site, &site.admin, file).await.1.created, 1);
}
