//! Findings across records.

use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Record, Role};
use serde_json::json;

use crate::Client;

async fn issue(site: &TestSite, volume: u32, number: u32, year: i32) -> Record {
    site.draft(&format!(
        "title.officialtitle = Grain Dealer, Volume {volume}, Number {number}
         title.serialtitle = Grain Dealer
         date.creation = {year}
         identifier.OCLC = 1553979"
    ))
    .await
}

#[tokio::test]
async fn a_shared_identifier_shows_on_both_records_until_one_goes() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let first = site.draft("identifier.ISBN = 0-89015-293-4").await;
    let fields = TestSite::fields("identifier.ISBN = 0890152934");
    let checked = client
        .api("POST", "/check", json!({"fields": fields}))
        .await;
    assert!(checked.said_by("shared-identifier")[0].contains(&first.ark));
    let created = client
        .api("POST", "/records", json!({"fields": fields}))
        .await;
    assert!(created.said_by("shared-identifier")[0].contains(&first.ark));
    assert_eq!(
        client
            .record(&first)
            .await
            .said_by("shared-identifier")
            .len(),
        1
    );
    for page in ["", "/edit"] {
        let page = client.get(&format!("/records/{}{page}", first.id)).await;
        assert!(page.text.contains("has this identifier too"));
    }

    let second = created.json()["id"].as_str().unwrap().parse().unwrap();
    let discard = Write::new(second, Change::Discard);
    site.store
        .write(&site.admin, Origin::Form, discard)
        .await
        .unwrap();
    assert!(
        client
            .record(&first)
            .await
            .said_by("shared-identifier")
            .is_empty()
    );
}

#[tokio::test]
async fn nothing_is_said_of_records_outside_an_accounts_limits() {
    let site = TestSite::new().await;
    let outline = "title.serialtitle = Bee\ncitation.volume = 4\nidentifier.DOI = 10.1000/182";
    site.draft(&format!("{outline}\ncollection = PHOTOS")).await;
    let own = site.draft(outline).await;
    let limited = site.account("maps", Role::Supervisor, &["MAPS"]).await;
    for (client, findings) in [
        (Client::of(&site, &limited).await, 0),
        (Client::with_role(&site, Role::Supervisor).await, 1),
    ] {
        let record = client.record(&own).await;
        assert_eq!(record.said_by("shared-identifier").len(), findings);
        assert_eq!(record.said_by("issue-repeated").len(), findings);
        let page = client.get("/quality/across").await;
        assert_eq!(page.select(".findings li", "").len(), 4 * findings);
    }
}

#[tokio::test]
async fn a_long_serials_gap_double_and_stray_date_are_listed() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let mut after_gap = None;
    for volume in 1..=4 {
        for number in 1..=10 {
            let year = match (volume, number) {
                (2, 4 | 5) => continue,
                (3, 7) => 1935,
                _ => 1950 + volume as i32,
            };
            let record = issue(&site, volume, number, year).await;
            if (volume, number) == (2, 6) {
                after_gap = Some(record);
            }
        }
    }
    issue(&site, 4, 2, 1954).await;

    let page = client.get("/quality/across").await;
    let listed = [(4, 2), (4, 2), (2, 6), (3, 7)]
        .map(|(volume, number)| format!("Grain Dealer, Volume {volume}, Number {number}"));
    assert_eq!(page.select(".findings a", ""), listed);
    assert!(page.text.contains("has issues 4 to 5,"));

    let after_gap = after_gap.unwrap();
    issue(&site, 2, 5, 1952).await;
    assert!(
        client
            .record(&after_gap)
            .await
            .said_by("issue-missing")
            .is_empty()
    );
    site.settle().await;
    assert!(
        site.store
            .verify(|_| ())
            .await
            .unwrap()
            .mismatches
            .is_empty()
    );
}

#[tokio::test]
async fn an_accepted_gap_is_no_longer_listed() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    issue(&site, 1, 1, 1950).await;
    let record = issue(&site, 1, 3, 1950).await;
    let address = format!("/records/{}", record.id);
    let warnings = client
        .get(&address)
        .await
        .select("#field-title [name=finding]", "value");
    assert_eq!(warnings.len(), 1);
    let form = format!("finding={}&reason=Never+printed", warnings[0]);
    client.post(&format!("{address}/acceptances"), &form).await;
    assert!(
        client
            .get("/quality/across")
            .await
            .text
            .contains("Nothing found.")
    );
}
