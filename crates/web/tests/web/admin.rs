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
    assert_eq!(
        admin.post("/admin/settings", &form("12345")).await.status,
        303
    );

    let record = site.draft("").await;
    assert!(record.ark.starts_with("ark:/12345/"));
    assert_eq!(
        catchword_rules::meta::get(&record.fields, "system"),
        Some("PTH")
    );
    let logged = admin
        .get("/admin/log?topic=site")
        .await
        .select("tbody tr", "");
    assert!(
        logged.len() == 1 && logged[0].contains("admin") && logged[0].contains("12345"),
        "{logged:?}"
    );
}

#[tokio::test]
async fn terms_are_served_in_the_order_that_they_were_put_in() {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    for (change, order) in [
        ("up=PHOTOS", ["PHOTOS", "MAPS"]),
        ("sort=", ["MAPS", "PHOTOS"]),
    ] {
        admin.post("/vocabularies/collections", change).await;
        let csv = admin.get("/vocabularies/collections/terms.csv").await.text;
        assert!(
            csv.lines()
                .skip(1)
                .filter_map(|line| line.split(',').next())
                .eq(order),
            "{csv}"
        );
    }
    let logged = admin
        .get("/admin/log?topic=vocabulary:collections")
        .await
        .select("tbody tr", "");
    assert!(
        logged
            .iter()
            .any(|line| line.contains("Added") && line.contains("County Maps")),
        "{logged:?}"
    );
}

#[tokio::test]
async fn two_forms_on_one_term_merge_and_a_clash_is_shown_before_it_is_replaced() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Admin).await;
    let page = "/vocabularies/collections/term?code=MAPS";
    let base = client
        .get(page)
        .await
        .select("[name=base]", "value")
        .remove(0);
    let save = async |typed: &[(&str, &str)]| {
        let mut form = form_urlencoded::Serializer::new(String::new());
        form.extend_pairs([("_back", page), ("code", "MAPS"), ("base", &base)])
            .extend_pairs(typed);
        client
            .post("/vocabularies/collections/term", &form.finish())
            .await
    };
    save(&[("label", "Charts")]).await;
    save(&[("label", "County Maps"), ("definition", "Sheet maps.")]).await;
    let refusal = save(&[("label", "Plats")]).await;
    assert!(refusal.status == 409 && refusal.text.contains("Label: Charts"));

    let seen = refusal.select("[name=seen]", "value").remove(0);
    assert_eq!(
        save(&[("label", "Plats"), ("seen", &seen)]).await.status,
        303
    );
    let term = site.store.term("collections", "MAPS").await.unwrap();
    assert_eq!(
        (term.label.as_str(), term.definition.as_str()),
        ("Plats", "Sheet maps.")
    );
}
