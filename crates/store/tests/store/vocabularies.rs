//! Terms, and the records that follow them.

use catchword_rules::{Fields, Term, meta};
use catchword_store::Store;
use catchword_store::testing::TestSite;
use catchword_store::vocabulary::Decision;

use crate::{assert_sound, export, import, settled, texts, titles, undo};

async fn add(site: &TestSite, vocabulary: &str, term: Term) {
    site.store
        .add_term(&site.admin, &*site.catalog().await, vocabulary, term)
        .await
        .unwrap();
}

async fn found(site: &TestSite, vocabulary: &str, typed: &str) -> Vec<String> {
    let offers = site
        .store
        .suggest_terms(&*site.catalog().await, vocabulary, typed, 10)
        .await
        .unwrap();
    offers.into_iter().map(|offer| offer.value).collect()
}

#[tokio::test]
async fn a_number_is_a_label_and_never_an_id() {
    let site = TestSite::new().await;
    add(&site, "collections", Term::new("HASTINGS", "1066")).await;
    assert_eq!(found(&site, "collections", "1066").await, ["HASTINGS"]);
}

#[tokio::test]
async fn records_follow_a_rename_and_the_old_label_still_finds_the_term() {
    let site = TestSite::new().await;
    add(&site, "collections", Term::new("Art Dept", "Art Dept")).await;
    let record = site.published("collection = Art Dept").await;
    let limited = site
        .account("art", catchword_store::Role::Cataloger, &["Art Dept"])
        .await;
    assert!(
        site.store
            .delete_term(
                &site.admin,
                &*site.catalog().await,
                "collections",
                "Art Dept"
            )
            .await
            .is_err()
    );
    let batch = site
        .store
        .rename_term(
            &site.admin,
            &*site.catalog().await,
            "collections",
            "Art Dept",
            "School of Art",
        )
        .await
        .unwrap();
    settled(&site, batch).await;
    let limited = site.store.account(&limited.name).await.unwrap().actor;
    assert_eq!(
        texts(
            &site.store.record(&limited, record.id).await.unwrap(),
            "collection"
        ),
        ["School of Art"]
    );
    assert_eq!(
        found(&site, "collections", "art dept").await,
        ["School of Art"]
    );
}

#[tokio::test]
async fn loading_a_list_twice_adds_nothing_and_a_large_one_is_still_searched_and_enforced() {
    let site = TestSite::new().await;
    let list: Vec<Term> = (0..5_100)
        .map(|number| Term::new(format!("C{number}"), format!("Collection {number}")))
        .collect();
    for added in [5_100, 0] {
        let changes = site
            .store
            .import_terms(
                &site.admin,
                &*site.catalog().await,
                "collections",
                list.clone(),
            )
            .await
            .unwrap();
        assert_eq!((changes.added, changes.changed), (added, 0));
    }
    assert_eq!(
        found(&site, "collections", "collection 5099").await,
        ["C5099"]
    );
    site.published("collection = C77").await;
    site.draft("title.officialtitle = Stray\ncollection = C9999")
        .await;
    assert_eq!(titles(&site, "error=unknown-term").await, ["Stray"]);
}

#[tokio::test]
async fn a_term_retired_a_moment_ago_is_named_and_is_no_conflict() {
    let site = TestSite::new().await;
    let record = site.published("").await;
    let retired = Term {
        retired: true,
        ..Term::new("PHOTOS", "Photographs")
    };
    site.store
        .update_term(&site.admin, &*site.catalog().await, "collections", retired)
        .await
        .unwrap();
    let saved = site
        .edit(&site.admin, &record, "collection = PHOTOS")
        .await
        .unwrap();
    let findings = site
        .store
        .findings(&*site.catalog().await, &[saved])
        .await
        .unwrap()
        .remove(0);
    assert!(findings[0].rule == "retired-term" && findings[0].message.contains("Photographs"));
    assert_eq!(found(&site, "collections", "photo").await, [""; 0]);
}

#[tokio::test]
async fn stored_findings_follow_the_vocabularies() {
    let site = TestSite::new().await;
    site.draft(
        "title.officialtitle = Stray\ncollection = LATER\ncreator.aut = | name: Clemens, Samuel | \
         type: per",
    )
    .await;
    site.settle().await;
    assert_eq!(
        site.store.strays(&site.admin).await.unwrap()[0].text,
        "LATER"
    );
    add(&site, "collections", Term::new("LATER", "Later")).await;
    add(
        &site,
        "names",
        Term {
            former_labels: vec!["Clemens, Samuel".to_owned()],
            ..Term::new("", "Twain, Mark")
        },
    )
    .await;
    site.settle().await;
    assert_eq!(
        titles(&site, "findings=warnings&warning=name-variant").await,
        ["Stray"]
    );
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn a_stray_code_is_mapped_or_declined() {
    let site = TestSite::new().await;
    let record = site.draft("collection = Mapps\ncollection = Junk").await;
    for (text, decision) in [
        ("Mapps", Decision::MapTo("County Maps".to_owned())),
        ("Junk", Decision::Decline),
    ] {
        site.store
            .decide(
                &site.admin,
                &*site.catalog().await,
                "collections",
                text,
                decision,
            )
            .await
            .unwrap();
        site.settle().await;
    }
    assert_eq!(texts(&site.reload(&record).await, "collection"), ["MAPS"]);
}

#[tokio::test]
async fn a_restart_leaves_a_sites_edits_to_shipped_terms_alone() {
    let site = TestSite::new().await;
    site.store
        .update_term(
            &site.admin,
            &*site.catalog().await,
            "languages",
            Term::new("eng", "Anglais"),
        )
        .await
        .unwrap();
    site.store
        .delete_term(&site.admin, &*site.catalog().await, "languages", "tlh")
        .await
        .unwrap();
    site.tamper("UPDATE site SET rules_fingerprint = 'an older release'")
        .await
        .unwrap();
    let restarted = Store::open(&site.options).await.unwrap();
    assert_eq!(
        restarted.term("languages", "eng").await.unwrap().label,
        "Anglais"
    );
    assert!(restarted.term("languages", "tlh").await.is_err());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_merge_over_ten_thousand_records_completes_and_undoes_exactly() {
    let site = TestSite::new().await;
    import(
        &site,
        &site.admin,
        format!(
            "title,collection\n{}",
            "A,MAPS\nB,PHOTOS||MAPS\n".repeat(5_000)
        ),
    )
    .await;
    let descriptions = async || {
        let lines = String::from_utf8(export(&site.store, "untl-json").await).unwrap();
        let mut records: Vec<Fields> = lines
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        records
            .iter_mut()
            .for_each(|fields| drop(fields.take(meta::FIELD)));
        records
    };
    let before = descriptions().await;
    let term = site.store.term("collections", "MAPS").await.unwrap();
    let batch = site
        .store
        .merge_terms(
            &site.admin,
            &*site.catalog().await,
            "collections",
            "MAPS",
            "PHOTOS",
        )
        .await
        .unwrap();
    assert_eq!(settled(&site, batch).await.tally.run.changed, 10_000);
    assert!(descriptions().await.iter().all(|fields| {
        fields
            .get("collection")
            .iter()
            .map(|entry| entry.text())
            .eq(["PHOTOS"])
    }));
    undo(&site, batch).await;
    assert!(descriptions().await == before);
    assert_eq!(site.store.term("collections", "MAPS").await.unwrap(), term);
}
