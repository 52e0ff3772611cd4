//! Fixes and suggestions that follow the site's own records, and the shipped places and words.

use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::{Value, json};

use crate::Client;

const IN_THE_SITE: &str = "United States - Texas - Wise County - Brumlow Corner";

async fn fix_of(client: &Client, outline: &str, field: &str) -> Value {
    let body = json!({"fields": TestSite::fields(outline)});
    let verdict = client.api("POST", "/check", body).await.json();
    let mut findings = verdict["findings"].as_array().unwrap().iter();
    let finding = findings.find(|finding| finding["field"] == field).unwrap();
    finding["fix"]["content"].clone()
}

#[tokio::test]
async fn a_place_takes_its_county_from_the_records_that_the_account_sees() {
    let site = TestSite::new().await;
    let everyone = Client::with_role(&site, Role::Cataloger).await;
    let photos = site.account("photos", Role::Cataloger, &["PHOTOS"]).await;
    let photos = Client::of(&site, &photos).await;
    let maps = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let maps = Client::of(&site, &maps).await;
    let typed = "coverage.placeName = Brumlow Corner, Tx.";
    assert_ne!(fix_of(&everyone, typed, "coverage").await, IN_THE_SITE);

    site.draft(&format!("coverage.placeName = {IN_THE_SITE}"))
        .await;
    // First with the counts still waiting to be folded in, and then with them folded.
    for _ in 0..2 {
        assert_eq!(fix_of(&everyone, typed, "coverage").await, IN_THE_SITE);
        assert_eq!(fix_of(&maps, typed, "coverage").await, IN_THE_SITE);
        assert_ne!(fix_of(&photos, typed, "coverage").await, IN_THE_SITE);
        site.settle().await;
    }
}

#[tokio::test]
async fn an_acronym_that_the_site_uses_survives_title_case_everywhere() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let shouted = "title.officialtitle = MINUTES OF THE NOCTERA BOARD";
    let cased = "Minutes of the NOCTERA Board";
    assert_ne!(fix_of(&client, shouted, "title").await, cased);

    site.draft("description.content = Map of the roads that NOCTERA paved.")
        .await;
    assert_eq!(fix_of(&client, shouted, "title").await, cased);
    let button = client
        .post("/title-case", "text=MINUTES+OF+THE+NOCTERA+BOARD")
        .await;
    assert_eq!(button.json(), cased);

    let record = site.draft(shouted).await;
    let batch = json!({"query": {}, "operation": {"kind": "fix", "rule": "all-caps"}});
    let batch = site
        .while_working(client.api("POST", "/batches", batch))
        .await
        .json();
    let apply = format!("/batches/{}/apply", batch["id"].as_str().unwrap());
    client.api("POST", &apply, json!({})).await;
    site.settle().await;
    assert_eq!(site.reload(&record).await.title(), cased);
}

#[tokio::test]
async fn places_are_completed_from_the_site_first_and_then_from_the_data() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Cataloger).await;
    site.draft(&format!("coverage.placeName = {IN_THE_SITE}"))
        .await;
    site.settle().await;
    let offered = client
        .get("/suggest?field=coverage&qualifier=placeName&q=texas+wise")
        .await
        .json();
    assert_eq!(offered[0]["value"], IN_THE_SITE);
    assert_eq!(offered[1]["value"], "United States - Texas - Wise County");
    let offered = client
        .get("/suggest?field=publisher&part=location&q=decatur+tx")
        .await
        .json();
    assert_eq!(offered[0]["value"], "Decatur, Texas");
}

#[tokio::test]
async fn a_rare_word_beside_a_common_one_is_listed_and_can_be_replaced() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    for number in 101..113 {
        site.draft(&format!("title.officialtitle = Courthouse {number}"))
            .await;
    }
    let slip = site.draft("title.officialtitle = The Old Courthuose").await;
    let page = client.get("/quality?tool=spelling&field=title").await;
    assert_eq!(
        page.select("tbody .exact", ""),
        ["Courthuose", "Courthouse"]
    );

    let links = page.select("tbody a", "href");
    let listed = client.get(&links[0]).await;
    assert!(listed.text.contains(&slip.id.to_string()));
    let form = client.get(links.last().unwrap()).await;
    assert_eq!(form.select("[name=to]", "value"), ["Courthouse"]);
}
