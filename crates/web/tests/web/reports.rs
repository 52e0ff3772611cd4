//! The supervisors' figures, and the lists that they lead to.

use catchword_rules::Status;
use catchword_store::Role;
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};

use crate::Client;

async fn site_with_records() -> (TestSite, Client) {
    let site = TestSite::new().await;
    site.published("date.creation = 1900").await;
    site.draft("date.creation = someday\nsubject.KWD = alone")
        .await;
    let waiting = site.draft("collection = PHOTOS").await;
    let submit = Write::new(
        waiting.id,
        Change::Status {
            to: Status::Review,
            seen: None,
        },
    );
    site.store
        .write(&site.admin, Origin::Form, submit)
        .await
        .unwrap();
    let client = Client::with_role(&site, Role::Supervisor).await;
    (site, client)
}

async fn total(client: &Client, path: &str) -> String {
    client.get(path).await.select("#total", "").remove(0)
}

#[tokio::test]
async fn each_reports_csv_has_the_right_figures() {
    let (_site, client) = site_with_records().await;
    let wanted = [
        ("status", "County Maps,1,0,0,1,0,2"),
        ("status", "Photographs,0,1,0,0,0,1"),
        ("queue", "Less than a day,1"),
        ("findings", "Date is not valid EDTF,1,0,1"),
        ("fullness", "County Maps,2,0,0,0,2,2"),
        ("throughput", ",3"),
    ];
    for (report, line) in wanted {
        let csv = client.get(&format!("/reports/{report}.csv")).await.text;
        assert!(csv.contains(line), "{line} in {csv}");
    }
}

#[tokio::test]
async fn a_figure_leads_to_as_many_records() {
    let (_site, client) = site_with_records().await;
    let counting = "quality?tool=count&field=subject";
    for path in [
        "reports/status",
        "reports/queue",
        "reports/findings",
        "reports/throughput",
        counting,
    ] {
        let page = client.get(&format!("/{path}")).await;
        let figures = "td a[href^='/records?']";
        let links = page.select(figures, "href");
        assert!(!links.is_empty(), "{path}");
        for (link, figure) in links.iter().zip(page.select(figures, "")) {
            let total = total(&client, link).await;
            assert_eq!(
                total.split(' ').next(),
                Some(figure.trim()),
                "{path}: {link}"
            );
        }
    }
    let counts = client
        .get(&format!("/{counting}"))
        .await
        .select("tbody td:not(:has(meter))", "");
    assert_eq!(
        counts,
        ["1", "1", "2", "2"],
        "one record has one subject, and two have two"
    );
}

#[tokio::test]
async fn a_saved_search_is_its_owners_until_it_is_deleted() {
    let (site, client) = site_with_records().await;
    let other = Client::with_role(&site, Role::Cataloger).await;
    client
        .post(
            "/searches",
            "name=Photos&list=collection%3DPHOTOS&_back=/records",
        )
        .await;
    let saved = async |client: &Client| {
        client
            .get("/records")
            .await
            .select("form[action='/searches'] a", "href")
    };
    assert_eq!(total(&client, &saved(&client).await[0]).await, "1 record");
    assert_eq!(saved(&other).await, [""; 0]);
    client
        .post("/searches", "forget=Photos&_back=/records")
        .await;
    assert_eq!(saved(&client).await, [""; 0]);
}
