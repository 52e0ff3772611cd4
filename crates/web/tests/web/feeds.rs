//! What aggregators and search engines get.

use catchword_rules::Term;
use catchword_store::testing::TestSite;
use catchword_store::{Record, Role, Settings};
use chrono::{DateTime, Utc};

use crate::Client;

const BASE: &str = "https://library.example";

async fn site_with_address() -> TestSite {
    let site = TestSite::new().await;
    set_base_url(&site, BASE).await;
    site
}

async fn set_base_url(site: &TestSite, base_url: &str) {
    let settings = Settings {
        base_url: base_url.to_owned(),
        ..site.catalog().await.settings.clone()
    };
    site.store
        .save_settings(&site.admin, &settings)
        .await
        .unwrap();
}

async fn admin_of(site: &TestSite) -> Client {
    let name = format!("admin-{}", uuid::Uuid::now_v7().simple());
    Client::of(site, &site.account(&name, Role::Admin, &[]).await).await
}

async fn list(site: &TestSite, arguments: &str) -> String {
    let path = format!("/oai?verb=ListRecords&metadataPrefix={arguments}");
    Client::visitor(site).get(&path).await.text
}

async fn import(site: &TestSite, name: &str, content: &str) -> serde_json::Value {
    let admin = admin_of(site).await;
    let upload = admin.upload("/api/v1/imports", name, content);
    let job = site.while_working(upload).await.json();
    let address = format!("/batches/{}", job["id"].as_str().unwrap());
    admin
        .api("POST", &format!("{address}/apply"), serde_json::json!({}))
        .await;
    site.settle().await;
    admin
        .api("GET", &address, serde_json::Value::Null)
        .await
        .json()
}

async fn datestamp(site: &TestSite, record: &Record) -> DateTime<Utc> {
    site.settle().await;
    site.reload(record).await.public_at.unwrap()
}

#[tokio::test]
async fn every_feed_has_the_items_address_its_thumbnail_and_its_rights_address() {
    let site = site_with_address().await;
    let record = site.published("rights.license = by-nc").await;
    let admin = admin_of(&site).await;
    let page = format!("{BASE}/{}", record.ark);
    assert!(!list(&site, "oai_dc").await.contains("/thumbnail"));
    let files = format!("/api/v1/records/{}/files", record.id);
    admin
        .upload(&files, "dot.gif", "GIF89a\u{1}\0\u{1}\0\0\0\0;")
        .await;

    for prefix in ["oai_dc", "mods", "marc21", "untl"] {
        let feed = list(&site, prefix).await;
        let addresses = [
            format!(">{page}<"),
            format!(">{page}/thumbnail<"),
            "https://creativecommons.org/licenses/by-nc/4.0/".to_owned(),
        ];
        for address in addresses {
            assert!(feed.contains(&address), "{prefix} lacks {address}: {feed}");
        }
        assert!(!feed.contains("ark: ark:"));
        let counts = import(&site, "feed.xml", &feed).await;
        assert_eq!(counts["unchanged"], 1, "{prefix}: {counts}");
    }

    let thumbnail = format!("/{}/thumbnail", record.ark);
    assert_ne!(Client::visitor(&site).get(&thumbnail).await.status, 404);
    let record = site.reload(&record).await;
    site.edit(&site.admin, &record, "rights.access = unt")
        .await
        .unwrap();
    assert!(!list(&site, "mods").await.contains("/thumbnail"));
    assert_eq!(Client::visitor(&site).get(&thumbnail).await.status, 404);
}

#[tokio::test]
async fn a_new_label_mapping_or_address_restamps_the_records_that_show_it() {
    let site = TestSite::new().await;
    let english = site.published("language = eng").await;
    let spanish = site.published("language = spa").await;
    let first = datestamp(&site, &english).await;
    let untouched = datestamp(&site, &spanish).await;

    let term = Term::new("eng", "Modern English");
    let catalog = site.catalog().await;
    site.store
        .update_term(&site.admin, &catalog, "languages", term)
        .await
        .unwrap();
    let relabelled = datestamp(&site, &english).await;
    assert!(relabelled > first);
    assert_eq!(datestamp(&site, &spanish).await, untouched);

    set_base_url(&site, BASE).await;
    assert!(datestamp(&site, &english).await > relabelled);
    assert_eq!(site.reload(&english).await.revision, english.revision);
}

#[tokio::test]
async fn a_record_that_leaves_a_set_is_deleted_in_that_set_alone() {
    let site = TestSite::new().await;
    let record = site.published("collection = MAPS").await;
    site.edit(&site.admin, &record, "collection = PHOTOS")
        .await
        .unwrap();

    let old = list(&site, "oai_dc&set=collection:MAPS").await;
    assert!(
        old.contains("status=\"deleted\"") && old.contains(">collection:MAPS<"),
        "{old}"
    );
    assert!(!old.contains("<metadata>"));
    for arguments in [
        "oai_dc",
        "oai_dc&set=collection:PHOTOS",
        "oai_dc&set=collection",
        "oai_dc&set=partner",
    ] {
        let feed = list(&site, arguments).await;
        assert_eq!(feed.matches("<metadata>").count(), 1, "{arguments}");
        assert!(!feed.contains("deleted"), "{arguments}");
    }
    let sets = Client::visitor(&site).get("/oai?verb=ListSets").await.text;
    assert!(sets.contains("<setSpec>collection</setSpec>"));

    let record = site.reload(&record).await;
    site.edit(&site.admin, &record, "collection = MAPS")
        .await
        .unwrap();
    assert!(
        !list(&site, "oai_dc&set=collection:MAPS")
            .await
            .contains("deleted")
    );
}

#[tokio::test]
async fn an_ark_resolves_in_every_spelling_and_its_parts_are_records_of_their_own() {
    let site = TestSite::new().await;
    let sheet = "meta.ark,title,meta.hidden\nark:12345/x-1,Mill,False\nark:/12345/b3,Book,False
ark:/12345/b3/p1,One,False\nark:/12345/b3/p2,Two,False\nark:/12345/x1,Twin,False\n";
    let counts = import(&site, "a.csv", sheet).await;
    assert_eq!(
        (&counts["created"], &counts["skipped"]),
        (&4.into(), &1.into())
    );
    let again = import(
        &site,
        "b.csv",
        "meta.ark,title\nark:/12345/x1,Mill\nark:12345/b-3,Book\n",
    )
    .await;
    assert_eq!(again["created"], 0);

    let visitor = Client::visitor(&site);
    let titles = [
        ("/ark:12345/x-1", "Mill"),
        ("/ark:/12345/x1", "Mill"),
        ("/ARK:/12345/-x1/", "Mill"),
        ("/ark:12345/b-3", "Book"),
        ("/ark:/12345/b3/p1", "One"),
        ("/ark:12345/b3//p2", "Two"),
    ];
    for (path, title) in titles {
        assert_eq!(visitor.get(path).await.select("h1", ""), [title], "{path}");
    }
    let part = visitor.get("/ark:/12345/b3/p9.jpg").await;
    assert_eq!(part.header("location"), "/ark:/12345/b3");
    assert_eq!(visitor.get("/ark:/12345/X1").await.status, 404);
    let info = visitor.get("/ark:12345/b3?info").await.text;
    assert!(info.starts_with("erc:\nwho: (:unav)\nwhat: Book\n") && info.contains("erc-support:"));

    let feed = list(&site, "oai_dc").await;
    assert!(feed.contains(">info:ark/12345/x-1<"));
    let other = TestSite::new().await;
    assert_eq!(import(&other, "feed.xml", &feed).await["created"], 4);
}

#[tokio::test]
async fn the_sitemap_has_each_published_record_once_in_however_many_parts() {
    let site = site_with_address()
        .await
        .with_budgets(|budgets| budgets.sitemap_entries = 2)
        .await;
    let mut expected = Vec::new();
    for _ in 0..5 {
        expected.push(format!("{BASE}/{}", site.published("").await.ark));
        site.draft("").await;
    }
    let visitor = Client::visitor(&site);
    let robots = visitor.get("/robots.txt").await.text;
    assert!(robots.contains(&format!("Sitemap: {BASE}/sitemap.xml")));

    let parts = visitor.get("/sitemap.xml").await.select("sitemap loc", "");
    assert_eq!(parts.len(), 3);
    let mut listed = Vec::new();
    for part in parts {
        let part = visitor.get(part.strip_prefix(BASE).unwrap()).await;
        listed.extend(part.select("url loc", ""));
    }
    assert_eq!(listed, expected);
}

#[tokio::test]
async fn the_report_says_by_collection_what_a_hub_would_turn_away() {
    let site = TestSite::new().await;
    let link = "identifier.URL = https://example.org/1";
    site.published(&format!("rights.license = by\n{link}"))
        .await;
    site.published(&format!("rights.statement = Ask us\n{link}"))
        .await;
    site.published(&format!(
        "rights.access = public\nrights.holder = Us\n{link}"
    ))
    .await;
    site.published("rights.license = by\nrights.access = unt\ncollection = PHOTOS")
        .await;
    site.draft("").await;

    let supervisor = Client::with_role(&site, Role::Supervisor).await;
    let csv = supervisor.get("/reports/aggregators.csv").await.text;
    let lines: Vec<&str> = csv.lines().skip(1).collect();
    assert_eq!(lines[0], "All published records,2,0,1,0,1,1,0,2,4");
    assert!(
        lines
            .iter()
            .any(|line| line.ends_with(",1,0,1,0,0,0,0,2,3")),
        "{csv}"
    );
    let found = supervisor
        .api("GET", "/records?hub=restricted", serde_json::Value::Null)
        .await;
    assert_eq!(found.json()["total"], 1);

    let limited = site.account("photos", Role::Supervisor, &["PHOTOS"]).await;
    let csv = Client::of(&site, &limited)
        .await
        .get("/reports/aggregators.csv")
        .await
        .text;
    assert!(
        csv.contains("All published records,1,0,0,0,1,1,0,0,1"),
        "{csv}"
    );
}

#[tokio::test]
async fn the_guide_describes_every_format_and_set() {
    let site = TestSite::new().await;
    site.published("").await;
    site.draft("collection = PHOTOS").await;
    let visitor = Client::visitor(&site);
    let guide = visitor.get("/feeds").await;
    let named = guide.select("th a", "");
    let formats = visitor
        .get("/oai?verb=ListMetadataFormats")
        .await
        .select("metadataprefix", "");
    let sets = visitor
        .get("/oai?verb=ListSets")
        .await
        .select("setspec", "");
    assert_eq!(formats.len() + sets.len(), named.len());
    assert!(formats.iter().chain(&sets).all(|name| named.contains(name)));
    assert!(!guide.text.contains("PHOTOS"));
}

#[tokio::test]
async fn another_site_reads_a_feeds_escapes_and_links_as_they_were_meant() {
    let site = TestSite::new().await;
    let sheet =
        "profile,meta.ark,title,collection,meta.hidden\ndc,ark:/12345/a%2Fb,Mill,Old Maps,False\n";
    import(&site, "a.csv", sheet).await;
    let visitor = Client::visitor(&site);
    assert_eq!(
        visitor.get("/ark:12345/a%2Fb").await.select("h1", ""),
        ["Mill"]
    );
    let feed = list(&site, "untl").await;
    assert!(
        feed.contains("qualifier=\"itemURL\"") && feed.contains("/ark:/12345/a%2Fb<"),
        "{feed}"
    );

    let other = TestSite::new().await;
    import(&other, "feed.xml", &list(&site, "oai_dc").await).await;
    let found = admin_of(&other)
        .await
        .api("GET", "/records", serde_json::Value::Null)
        .await
        .json();
    assert_eq!(found["records"][0]["ark"], "ark:/12345/a%2Fb");
    assert_eq!(
        found["records"][0]["fields"]["collection"][0]["content"],
        "Old Maps"
    );
}
