//! Requests that would do far more, or take far more, than anyone meant.

use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::json;

use crate::{Client, FORM};

#[tokio::test]
async fn a_batch_with_a_blank_or_incomplete_filter_is_refused() {
    let site = TestSite::new().await;
    site.draft("").await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let operation = json!({"kind": "remove", "field": "subject"});
    let queries = [
        json!({"q": ""}),
        json!({"collection": " ", "status": null}),
        json!({"id": [""], "sort": "title"}),
        json!({"in": "title"}),
        json!({"value": "roads"}),
        json!({"qualifier": "KWD"}),
        json!({"entries": 0}),
        json!({"term": "MAPS"}),
        json!({"worked": "me"}),
        json!({"from": "../1900"}),
        json!({"collection": "MAPS", "value": "roads"}),
    ];
    for query in queries {
        let batch = json!({"query": query, "operation": operation});
        assert_eq!(
            client.api("POST", "/batches", batch).await.status,
            422,
            "{query}"
        );
    }
    for selection in [
        "list=collection%3D",
        "list=value%3Droads",
        "id=+",
        "list=colection%3DX",
    ] {
        let form = format!("kind=remove&field=subject&{selection}");
        assert_eq!(
            client.post("/batch", &form).await.status,
            422,
            "{selection}"
        );
    }
    assert_eq!(site.store.jobs(&site.admin).await.unwrap().len(), 0);
    assert_eq!(
        client
            .post("/batch", "kind=remove&field=subject&list=")
            .await
            .status,
        303
    );
}

#[tokio::test]
async fn a_date_or_number_out_of_range_is_the_requests_fault() {
    let site = TestSite::new().await;
    site.published("").await;
    let client = Client::with_role(&site, Role::Admin).await;
    for path in ["/records", "/api/v1/records", "/export", "/filters/status"] {
        for search in [
            "week=-262143-01-01",
            "week=%2B262142-12-31",
            "week=-4714-01-01",
        ] {
            let address = format!("{path}?{search}&list={}", search.replace('%', "%25"));
            assert_eq!(client.get(&address).await.status, 422, "{address}");
        }
    }
    let harvest = "/oai?verb=ListRecords&metadataPrefix=oai_dc&from=-262143-01-01";
    assert!(client.get(harvest).await.text.contains("badArgument"));
}

#[tokio::test]
async fn a_visitor_may_post_little_but_gets_an_expired_form_back() {
    let site = TestSite::new().await;
    let visitor = Client::visitor(&site);
    let id = site.draft("").await.id;
    let edit = format!("/records/{id}/edit");
    let form = |bytes: usize| {
        format!(
            "_record={id}&_revision=1&description.0.value={}",
            "x".repeat(bytes)
        )
    };
    for path in [edit.as_str(), "/sign-in", "/oai", "/no/such/page"] {
        let reply = visitor.send("POST", path, &[FORM], form(6 << 20)).await;
        assert_eq!(reply.status, 413, "{path}");
    }
    let reply = visitor.send("POST", &edit, &[FORM], form(1 << 20)).await;
    assert_eq!(reply.status, 401);
    assert_eq!(reply.select("[name=unsaved]", "value"), [form(1 << 20)]);
}
