//! Forms as browsers send them: with CRLF, with blanks, and from pages that have gone stale.

use catchword_rules::operation::Operation;
use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::json;

use crate::{Client, Reply};

/// The page that a form leads to, with background work done as the server would.
async fn after_posting(site: &TestSite, client: &Client, path: &str, form: &str) -> Reply {
    let reply = site.while_working(client.post(path, form)).await;
    assert_eq!(reply.status, 303, "{}", reply.text);
    site.settle().await;
    client.get(reply.header("location")).await
}

fn figures(page: &Reply) -> Vec<String> {
    page.select(".figures li", "")
}

#[tokio::test]
async fn a_batch_finds_a_value_with_a_line_break_and_takes_a_blank_for_no_value() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let fields = json!({"note": [{"qualifier": "display", "content": "one\ntwo"}]});
    let record = json!({"profile": "untl", "fields": fields});
    client.api("POST", "/records", record).await;

    let replace = "kind=replace&field=note&from=one%0D%0Atwo&to=three";
    let preview = after_posting(&site, &client, "/batch", replace).await;
    assert_eq!(figures(&preview)[0], "1 to change");
    let remove = "kind=remove&field=note&from=+";
    let preview = after_posting(&site, &client, "/batch", remove).await;
    assert_eq!(figures(&preview)[0], "0 to change");
    let split = client.post("/batch", "kind=split&field=note").await;
    assert!(split.text.contains("Type the separator"), "{}", split.text);
}

#[tokio::test]
async fn columns_with_a_line_break_or_no_heading_can_be_dropped_and_a_cancel_creates_nothing() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let sheet = "title,\"Two\nlines\",\nA title,first,second\n";
    let uploaded = client.upload("/import", "sheet.csv", sheet).await;
    let columns = uploaded.header("location");
    let unknown = client.get(columns).await.select("[name=unknown]", "value");
    let form = format!(
        "profile=untl&heading-0=title&heading-1=Two%0D%0Alines&target-1=(drop)&heading-2=\
         &drop_unknown=on&unknown={}",
        unknown[1]
    );

    let preview = after_posting(&site, &client, columns, &form).await;
    let shown = preview.select(".sample h3", "");
    assert_eq!(shown, ["Title"]);
    let job = columns.trim_end_matches("/columns");
    let cancelled = after_posting(&site, &client, job, "_action=cancel").await;
    assert_eq!(figures(&cancelled)[0], "0 created");
}

#[tokio::test]
async fn a_refused_proposal_comes_back_with_what_was_typed() {
    let site = TestSite::new().await;
    site.draft("language = Klingon\nlanguage = Vulcan").await;
    site.settle().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    let form = "_back=/admin/proposals&vocabulary=languages&text=Klingon\
                &_action=approve&label=tlhIngan&code=eng";
    let mut labels = admin
        .post("/admin/proposals", form)
        .await
        .select("[name=label]", "value");
    labels.sort();
    assert_eq!(labels, ["Vulcan", "tlhIngan"]);
}

#[tokio::test]
async fn the_api_and_the_manual_name_every_operation() {
    let refusal = serde_json::from_value::<Operation>(json!({"kind": ""})).unwrap_err();
    let refusal = refusal.to_string();
    let (_, kinds) = refusal.split_once("one of ").unwrap();
    let site = TestSite::empty().await;
    let description = Client::visitor(&site).get("/api/openapi.json").await.text;
    let manual = include_str!("../../../../docs/api.md");
    for kind in kinds.split(", ") {
        assert!(description.contains(kind), "{kind} in the description");
        assert!(manual.contains(kind), "{kind} in docs/api.md");
    }
}

#[tokio::test]
async fn the_sites_default_profile_is_for_the_pages_and_not_for_programs() {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    admin.post("/admin/profiles-in-use", "default=dc").await;
    let offered = admin
        .get("/import")
        .await
        .select("[name=profile] option", "value");
    assert_eq!(offered, ["dc"]);
    let created = admin.api("POST", "/records", json!({"fields": {}})).await;
    assert_eq!(created.json()["profile"], "untl");
}
