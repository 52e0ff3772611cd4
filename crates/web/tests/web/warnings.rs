//! Turning a warning off for a collection.

use catchword_rules::Term;
use catchword_store::Role;
use catchword_store::testing::TestSite;

use crate::Client;

const SHOUTED: &str = "title.officialtitle = HISTORY OF THE COUNTY ROADS";
const OFF: &str = "collection=MAPS&rule=all-caps&reason=As+the+agency+prints+them";

async fn warned(client: &Client) -> i64 {
    let found = client.get("/api/v1/records?warning=all-caps").await;
    found.json()["total"].as_i64().unwrap()
}

#[tokio::test]
async fn a_warning_is_off_in_its_collection_alone_and_comes_back() {
    let site = TestSite::new().await;
    let limited = site.account("maps", Role::Supervisor, &["MAPS"]).await;
    let supervisor = Client::of(&site, &limited).await;
    let everyone = Client::with_role(&site, Role::Cataloger).await;
    let map = site.published(SHOUTED).await;
    let photo = site.draft(&format!("{SHOUTED}\ncollection = PHOTOS")).await;

    for _ in 0..2 {
        assert_eq!(supervisor.post("/warnings", OFF).await.status, 303);
    }
    assert!(everyone.record(&map).await.said_by("all-caps").is_empty());
    assert_eq!(everyone.record(&photo).await.said_by("all-caps").len(), 1);
    site.settle().await;
    assert_eq!(warned(&everyone).await, 1);
    assert_eq!(site.reload(&map).await.revision, map.revision);
    assert!(
        site.store
            .verify(|_| ())
            .await
            .unwrap()
            .mismatches
            .is_empty()
    );
    let page = supervisor.get("/warnings?collection=MAPS").await;
    assert!(page.select("#all-caps", "")[0].contains("As the agency prints them"));

    for _ in 0..2 {
        let on = "collection=MAPS&rule=all-caps&on=true";
        assert_eq!(supervisor.post("/warnings", on).await.status, 303);
    }
    site.settle().await;
    assert_eq!(warned(&everyone).await, 2);
}

#[tokio::test]
async fn the_hint_of_a_duplicate_goes_with_its_warning() {
    let site = TestSite::new().await;
    let supervisor = Client::with_role(&site, Role::Supervisor).await;
    site.draft("identifier.ISBN = 0-306-40615-2").await;
    let record = site.draft("identifier.ISBN = 9780306406157").await;
    let address = format!("/records/{}", record.id);
    assert!(
        supervisor
            .get(&address)
            .await
            .text
            .contains("Possible duplicate")
    );
    let off = "collection=MAPS&rule=shared-identifier&reason=Sheets+of+one+atlas";
    supervisor.post("/warnings", off).await;
    assert!(
        !supervisor
            .get(&address)
            .await
            .text
            .contains("Possible duplicate")
    );
}

#[tokio::test]
async fn errors_stay() {
    let site = TestSite::new().await;
    let supervisor = Client::with_role(&site, Role::Supervisor).await;
    let record = site.draft("date.creation = spring or so").await;
    supervisor
        .post("/warnings", "collection=MAPS&rule=edtf&reason=Too+strict")
        .await;
    assert_eq!(supervisor.record(&record).await.said_by("edtf").len(), 1);
    let offered = supervisor
        .get("/warnings?collection=MAPS")
        .await
        .select("tr", "id");
    assert!(offered.iter().any(|rule| rule == "all-caps"));
    assert!(offered.iter().all(|rule| rule != "geocode"));
}

#[tokio::test]
async fn only_a_collections_own_supervisor_may_and_must_say_why() {
    let site = TestSite::new().await;
    let stranger = site.account("photos", Role::Supervisor, &["PHOTOS"]).await;
    let stranger = Client::of(&site, &stranger).await;
    let supervisor = Client::with_role(&site, Role::Supervisor).await;
    assert_eq!(stranger.post("/warnings", OFF).await.status, 403);
    for (form, status) in [
        ("collection=MAPS&rule=all-caps&reason=+", 422),
        ("collection=MAPS&rule=all-capitals&reason=So", 422),
        ("collection=NONE&rule=all-caps&reason=So", 404),
    ] {
        assert_eq!(
            supervisor.post("/warnings", form).await.status,
            status,
            "{form}"
        );
    }
    assert!(
        site.store
            .quiet_warnings(&site.admin)
            .await
            .unwrap()
            .is_empty()
    );

    supervisor.post("/warnings", OFF).await;
    let on = "collection=MAPS&rule=all-caps&on=true";
    assert_eq!(stranger.post("/warnings", on).await.status, 403);
    assert!(
        !stranger
            .get("/warnings?collection=MAPS")
            .await
            .text
            .contains("agency")
    );
}

#[tokio::test]
async fn it_follows_a_collection_to_a_new_code_but_not_into_another() {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    let map = site.draft(SHOUTED).await;
    site.draft("collection = PHOTOS").await;
    let catalog = site.catalog().await;
    let charts = Term::new("CHARTS", "Charts");
    site.store
        .add_term(&site.admin, &catalog, "collections", charts)
        .await
        .unwrap();
    admin.post("/warnings", OFF).await;

    for (from, into, findings) in [("MAPS", "CHARTS", 0), ("CHARTS", "PHOTOS", 1)] {
        let address = format!("/vocabularies/collections/terms/{from}/merge");
        let merging = admin.api("POST", &address, serde_json::json!({"into": into}));
        site.while_working(merging).await;
        site.settle().await;
        assert_eq!(admin.record(&map).await.said_by("all-caps").len(), findings);
    }
}
