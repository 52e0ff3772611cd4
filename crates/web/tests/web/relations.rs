//! A relation tells nobody about a record that they may not see.

use catchword_rules::Status;
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Record, Role};
use serde_json::{Value, json};

use crate::Client;

async fn set_status(site: &TestSite, record: &Record, to: Status) {
    let write = Write::new(record.id, Change::Status { to, seen: None });
    site.store
        .write(&site.admin, Origin::Form, write)
        .await
        .unwrap();
    site.settle().await;
}

/// Everything that the public can get of a record.
async fn public_outputs(site: &TestSite, record: &Record) -> Vec<String> {
    let identifier = record.ark.replace("ark:/", "info:ark/");
    let addresses = [
        format!("/{}", record.ark),
        format!("/{}?format=untl", record.ark),
        format!("/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier={identifier}"),
        "/oai?verb=ListRecords&metadataPrefix=untl".to_owned(),
    ];
    let mut outputs = Vec::new();
    for address in addresses {
        outputs.push(Client::visitor(site).get(&address).await.text);
    }
    outputs
}

#[tokio::test]
async fn a_relation_is_public_only_while_the_other_record_is() {
    let site = TestSite::new().await;
    let other = site.draft("title.officialtitle = Sealed letters").await;
    let record = site
        .published(&format!("relation.has-version = Sealed, {}", other.ark))
        .await;
    site.settle().await;
    let mut stamp = site.reload(&record).await.public_at;
    assert!(
        public_outputs(&site, &record)
            .await
            .iter()
            .all(|text| !text.contains("Sealed"))
    );

    for (status, is_shown) in [(Status::Published, true), (Status::Withdrawn, false)] {
        set_status(&site, &other, status).await;
        for output in public_outputs(&site, &record).await {
            assert_eq!(output.contains("Sealed,"), is_shown, "{output}");
        }
        let restamped = site.reload(&record).await.public_at;
        assert!(restamped > stamp, "harvesters must come back for it");
        stamp = restamped;
    }
}

/// What an account can learn by relating a record of its own to an ARK.
async fn answers(site: &TestSite, client: &Client, qualifier: &str, ark: &str) -> String {
    let fields = TestSite::fields(&format!("relation.{qualifier} = Other, {ark}"));
    let checked = client
        .api("POST", "/check", json!({"fields": fields}))
        .await
        .json();
    let created = client
        .api("POST", "/records", json!({"fields": fields}))
        .await
        .json();
    site.settle().await;
    let id = created["id"].as_str().unwrap();
    let listed = client
        .api("GET", &format!("/records?id={id}"), Value::Null)
        .await
        .json();
    let page = client.get(&format!("/records/{id}")).await;
    let answers = json!([
        checked["findings"],
        created["findings"],
        listed["records"][0]["findings"],
        listed["facets"]["warning"],
        page.text.contains("refer back"),
    ]);
    answers.to_string().replace(ark, "ARK")
}

#[tokio::test]
async fn an_ark_outside_ones_limits_gets_the_same_answer_as_one_that_does_not_exist() {
    let site = TestSite::new().await;
    let hidden = site.draft("collection = PHOTOS").await.ark;
    let limited = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let limited = Client::of(&site, &limited).await;
    for qualifier in ["has-version", "part-of"] {
        let of_nothing = answers(&site, &limited, qualifier, "ark:/99999/none").await;
        assert!(of_nothing.contains("relation"), "{of_nothing}");
        assert_eq!(
            answers(&site, &limited, qualifier, &hidden).await,
            of_nothing
        );
    }
    let unlimited = Client::with_role(&site, Role::Cataloger).await;
    assert!(
        answers(&site, &unlimited, "has-version", &hidden)
            .await
            .contains("refer back")
    );
}
