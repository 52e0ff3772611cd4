//! The API's contract.

use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::{Value, json};

use crate::Client;

#[tokio::test]
async fn a_record_is_created_merged_refused_and_published() {
    let site = TestSite::new().await;
    let cataloger = Client::with_role(&site, Role::Cataloger).await;
    let supervisor = Client::with_role(&site, Role::Supervisor).await;
    let created = cataloger
        .api(
            "POST",
            "/records",
            json!({"profile": "untl", "fields": TestSite::fields("date.creation = circa 1846")}),
        )
        .await;
    let record = created.json();
    let path = created.header("location").replace("/api/v1", "");
    assert_eq!(
        (created.status, &record["status"], &record["completeness"]),
        (201, &json!("draft"), &json!(1.0))
    );
    let finding = json!({"rule": "edtf", "severity": "error", "field": "date", "index": 0,
                         "message": record["findings"][0]["message"], "fix": {"safe": false, "content": "1846~"}});
    assert_eq!(record["findings"], json!([finding]));

    let status = format!("{path}/status");
    assert_eq!(
        cataloger
            .api("POST", &status, json!({"status": "published"}))
            .await
            .status,
        403
    );
    let refused = supervisor
        .api("POST", &status, json!({"status": "published"}))
        .await;
    assert_eq!(
        (refused.status, refused.header("content-type")),
        (422, "application/problem+json")
    );
    assert_eq!(refused.json()["findings"], json!([finding]));

    let put = async |revision: i32, outline| {
        cataloger
            .api(
                "PUT",
                &path,
                json!({"revision": revision, "fields": TestSite::fields(outline)}),
            )
            .await
    };
    assert_eq!(put(1, "date.creation = 1846~").await.json()["revision"], 2);
    assert_eq!(
        put(1, "date.creation = 1847").await.json()["conflicts"],
        json!(["date"])
    );
    assert_eq!(
        supervisor
            .api("POST", &status, json!({"status": "published"}))
            .await
            .status,
        200
    );
    assert_eq!(put(3, "date.creation = never").await.status, 422);
    assert_eq!(
        cataloger
            .api("GET", &format!("{path}/revisions"), Value::Null)
            .await
            .json()
            .as_array()
            .unwrap()
            .len(),
        3
    );
}

#[tokio::test]
async fn a_list_has_counts_and_a_next_page() {
    let site = TestSite::new().await;
    let _ = site.draft("").await;
    let _ = site.published("").await;
    let client = Client::with_role(&site, Role::Cataloger).await;
    let first = client
        .get("/api/v1/records?q=denton&collection=MAPS&status=&limit=1")
        .await
        .json();
    assert_eq!(
        (&first["total"], &first["facets"]["status"]),
        (&json!(2), &json!({"draft": 1, "published": 1}))
    );
    let second = client.get(first["next"].as_str().unwrap()).await.json();
    assert!(second["next"].is_null() && second["records"][0]["id"] != first["records"][0]["id"]);
}

#[tokio::test]
async fn a_batch_and_a_merge_are_applied_and_undone() {
    let site = TestSite::new().await;
    let record = site.published("").await;
    let client = Client::with_role(&site, Role::Admin).await;
    let store = site.store.clone();
    tokio::spawn(async move { store.run_background(Default::default(), 90).await });
    let settled = async |batch: &Value| {
        let id = batch["id"].as_str().unwrap();
        site.store
            .settled_job(
                &site.admin,
                id.parse().unwrap(),
                std::time::Duration::from_secs(60),
            )
            .await
            .unwrap();
        let batch = client.get(&format!("/api/v1/batches/{id}")).await.json();
        format!(
            "{} {} {}",
            batch["state"].as_str().unwrap(),
            batch["changed"],
            batch["skipped"]
        )
    };
    let operation = json!({"kind": "replace", "field": "subject", "from": "roads", "to": "lanes"});
    assert_eq!(
        client
            .api(
                "POST",
                "/batches",
                json!({"query": {"colection": "MAPS"}, "operation": operation})
            )
            .await
            .status,
        422
    );
    let batch = client
        .api(
            "POST",
            "/batches",
            json!({"query": {"collection": "MAPS", "q": null}, "operation": operation}),
        )
        .await
        .json();
    assert_eq!(settled(&batch).await, "preview 1 0");
    for (step, outcome) in [("apply", "done 1 0"), ("undo", "undone 1 0")] {
        client
            .api(
                "POST",
                &format!("/batches/{}/{step}", batch["id"].as_str().unwrap()),
                Value::Null,
            )
            .await;
        assert_eq!(settled(&batch).await, outcome);
    }

    assert_eq!(
        client
            .api(
                "POST",
                "/vocabularies/collections/terms",
                json!({"code": "NEW", "label": "New"})
            )
            .await
            .status,
        201
    );
    let merge = client
        .api(
            "POST",
            "/vocabularies/collections/terms/MAPS/merge",
            json!({"into": "NEW"}),
        )
        .await
        .json();
    assert_eq!(settled(&merge).await, "done 1 0");
    assert_eq!(
        site.reload(&record).await.fields.get("collection")[0].text(),
        "NEW"
    );
}

#[tokio::test]
async fn bad_requests_are_problem_documents_that_name_the_cause() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Cataloger).await;
    let huge = json!({"fields": {"note": [{"content": "x".repeat((1 << 20) + 1)}]}}).to_string();
    let requests = [
        ("POST", "/records", "{", 400, "not JSON"),
        (
            "POST",
            "/records",
            r#"{"fields": {"title": "Map"}}"#,
            422,
            "wrong shape",
        ),
        (
            "POST",
            "/check",
            r#"{"profile": "x", "fields": {}}"#,
            422,
            "no profile",
        ),
        ("POST", "/records", &huge, 413, "1 MB"),
        ("GET", "/records?status=lost", "", 422, "not a status"),
        ("GET", "/records/12", "", 404, "no such"),
        ("DELETE", "/records", "", 405, "kind of request"),
    ];
    for (method, path, body, status, cause) in requests {
        let problem = client
            .send(method, &format!("/api/v1{path}"), &[], body.to_owned())
            .await
            .json();
        assert!(
            problem["status"] == status && problem["detail"].as_str().unwrap().contains(cause),
            "{problem}"
        );
    }
}

#[tokio::test]
async fn openapi_describes_every_route_and_every_schema_that_it_names() {
    let reply = Client::visitor(&TestSite::empty().await)
        .get("/api/openapi.json")
        .await;
    let document = reply.json();
    for (method, path) in catchword_web::routes::all() {
        let described = path
            .strip_prefix("/api/v1")
            .map(|path| &document["paths"][path][method.as_str().to_lowercase()]);
        assert!(described.is_none_or(Value::is_object), "{method} {path}");
    }
    for reference in reply.text.split("\"$ref\":\"#").skip(1) {
        assert!(
            document
                .pointer(reference.split('"').next().unwrap())
                .is_some(),
            "{reference:.40}"
        );
    }
}
