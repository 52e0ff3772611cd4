//! Undoing a merge or a rename of terms keeps what was done since.

use catchword_rules::{Fields, Profile, Term};
use catchword_store::Role;
use catchword_store::testing::TestSite;
use uuid::Uuid;

use crate::{assert_sound, settled, texts, titles, undo};

async fn collection(site: &TestSite, code: &str) -> Term {
    site.store.term("collections", code).await.unwrap()
}

async fn update(site: &TestSite, term: Term) {
    site.store
        .update_term(&site.admin, &*site.catalog().await, "collections", term)
        .await
        .unwrap();
}

async fn save_template(site: &TestSite, id: Uuid, outline: &str) {
    let fields = Fields::from_outline(outline);
    site.store
        .save_template(&site.admin, id, "Maps", Profile::untl(), fields)
        .await
        .unwrap();
}

async fn rename_maps(site: &TestSite) -> Uuid {
    let catalog = site.catalog().await;
    let renaming = site
        .store
        .rename_term(&site.admin, &catalog, "collections", "MAPS", "CHARTS");
    settled(site, renaming.await.unwrap()).await.id
}

#[tokio::test]
async fn edits_to_a_term_and_a_template_survive_the_undo_of_a_merge() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    let template = Uuid::now_v7();
    save_template(&site, template, "collection = MAPS\nlanguage = eng").await;
    let catalog = site.catalog().await;
    let merge = site
        .store
        .merge_terms(&site.admin, &catalog, "collections", "MAPS", "PHOTOS");
    let job = settled(&site, merge.await.unwrap()).await;

    let label = "Pictures".to_owned();
    update(
        &site,
        Term {
            label,
            ..collection(&site, "PHOTOS").await
        },
    )
    .await;
    let definition = "Sheet maps.".to_owned();
    update(
        &site,
        Term {
            definition,
            ..collection(&site, "MAPS").await
        },
    )
    .await;
    save_template(&site, template, "collection = PHOTOS\nlanguage = spa").await;
    undo(&site, job.id).await;

    let photos = collection(&site, "PHOTOS").await;
    assert_eq!(photos.label, "Pictures");
    assert_eq!(photos.former_labels, ["Photographs"]);
    let maps = collection(&site, "MAPS").await;
    assert_eq!(
        (maps.definition.as_str(), maps.retired),
        ("Sheet maps.", false)
    );
    let fields = site
        .store
        .template(&site.admin, template)
        .await
        .unwrap()
        .fields
        .0;
    assert_eq!(
        fields,
        Fields::from_outline("language = spa\ncollection = MAPS")
    );
    assert_eq!(texts(&site.reload(&record).await, "collection"), ["MAPS"]);
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn undoing_a_rename_removes_the_new_code_unless_it_has_been_used_or_edited() {
    let site = TestSite::new().await;
    site.draft("").await;
    undo(&site, rename_maps(&site).await).await;
    assert!(site.store.term("collections", "CHARTS").await.is_err());

    let job = rename_maps(&site).await;
    site.draft("collection = CHARTS").await;
    undo(&site, job).await;
    assert_eq!(titles(&site, "error=unknown-term").await, [""; 0]);
    assert_sound(&site.store).await;

    let site = TestSite::new().await;
    let job = rename_maps(&site).await;
    let definition = "Sheet maps.".to_owned();
    update(
        &site,
        Term {
            definition,
            ..collection(&site, "CHARTS").await
        },
    )
    .await;
    undo(&site, job).await;
    assert_eq!(collection(&site, "CHARTS").await.definition, "Sheet maps.");
}

#[tokio::test]
async fn findings_follow_a_rename_whose_batch_has_not_run() {
    let site = TestSite::new().await;
    site.draft("").await;
    site.draft("collection = CHARTS").await;
    let catalog = site.catalog().await;
    site.store
        .rename_term(&site.admin, &catalog, "collections", "MAPS", "CHARTS")
        .await
        .unwrap();

    let found = site.store.verify(|_| ()).await.unwrap();
    assert_eq!(found.mismatches, []);
}

#[tokio::test]
async fn renames_that_build_on_each_other_are_undone_from_the_last() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let first = rename_maps(&site).await;
    let catalog = site.catalog().await;
    let renaming = site
        .store
        .rename_term(&site.admin, &catalog, "collections", "CHARTS", "PLATS");
    let second = settled(&site, renaming.await.unwrap()).await.id;

    let refusal = site.store.undo_job(&site.admin, first).await.unwrap_err();
    assert!(refusal.to_string().contains("PLATS"), "{refusal}");
    undo(&site, second).await;
    undo(&site, first).await;
    assert_eq!(texts(&site.reload(&record).await, "collection"), ["MAPS"]);
    let limits = site.store.account("maps").await.unwrap().actor.limits;
    assert_eq!(limits.unwrap(), ["collection:MAPS"]);
}
