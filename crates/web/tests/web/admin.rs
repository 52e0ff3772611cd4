//! Settings, the order of terms, and the log of both.

use catchword_store::Role;
use catchword_store::testing::TestSite;

use crate::Client;

#[tokio::test]
async fn settings_shape_new_records_and_a_bad_one_is_refused_with_the_rest_kept() {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    let form = |naan| format!("name=Valley&naan={naan}&default_system=PTH&_back=/admin/settings");

    let refused = admin.post("/admin/settings", &form("no/naan")).await;
    assert_eq!(
        (refused.status, refused.select("[name=name]", "value")),
        (422, vec!["Valley".into()])
    );
    assert_eq!(admin.post("/admin/settings", &form("12345")).await.status, 303);

    let record = site.draft("").await;
    assert!(record.ark.starts_with("ark:/12345/"));
    assert_eq!(catchword_rules::meta::get(&record.fields, "system"), Some("PTH"));
    let logged = admin.get("/admin/log?topic=site").await.select("tbody tr", "");
    assert!(
        logged.len() == 1 && logged[0].contains("admin") && logged[0].contains("12345"),
        "{logged:?}"
    );
}

#[tokio::test]
async fn terms_are_served_in_the_order_that_they_were_put_in() {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    for (change, order) in [("up=PHOTOS", ["PHOTOS", "MAPS"]), ("sort=", ["MAPS", "PHOTOS"])] {
        admin.post("/vocabularies/collections", change).await;
        let csv = admin.get("/vocabularies/collections/terms.csv").await.text;
        assert!(csv.lines().skip(1).filter_map(|line| line.split(',').next()).eq(order), "{csv}");
    }
    let logged = admin.get("/admin/log?topic=vocabulary:collections").await.select("tbody tr", "");
    assert!(
        logged.iter().any(|line| line.contains("Added") && line.contains("County Maps")),
        "{logged:?}"
    );
}
