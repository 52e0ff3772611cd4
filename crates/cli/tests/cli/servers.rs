//! Several servers on one database, many editors at once, and one site harvesting another.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::extract::RawQuery;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde_json::{Value, json};

use crate::{Site, path_of, titled};

#[tokio::test(flavor = "multi_thread")]
async fn two_servers_share_sessions_vocabularies_and_jobs() {
    let site = Site::new();
    let first = site.serve(&[]);
    let second = site.serve(&[]);
    let password = site
        .ok(&["user", "add", "editor", "--role", "cataloger"])
        .out;
    let browser = reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .build()
        .unwrap();
    let sign_in = browser
        .post(format!("{}/sign-in", first.api.url))
        .header("content-type", "application/x-www-form-urlencoded");
    let answer = sign_in
        .body(format!("name=editor&password={}", password.trim()))
        .send()
        .await
        .unwrap();
    let cookie = answer.headers()["set-cookie"]
        .to_str()
        .unwrap()
        .split(';')
        .next()
        .unwrap();
    assert_eq!(
        browser
            .get(format!("{}/account", second.api.url))
            .header("cookie", cookie)
            .send()
            .await
            .unwrap()
            .status(),
        200
    );

    let knows_term = async || {
        let verdict = second
            .api
            .call(
                "POST",
                "/check",
                json!({"fields": {"format": [{"content": "hologram"}]}}),
            )
            .await
            .unwrap();
        !verdict["findings"].to_string().contains("unknown-term")
    };
    assert!(!knows_term().await);
    first
        .api
        .call(
            "POST",
            "/vocabularies/formats/terms",
            json!({"code": "hologram", "label": "Hologram"}),
        )
        .await
        .unwrap();
    assert!(knows_term().await);

    site.file("rows.csv", format!("title\n{}", "x\n".repeat(3_000)));
    site.ok(&["import", "rows.csv"]);
    // Done twice, this would leave "xxxx".
    let operation = json!({"kind": "find_replace", "field": "title", "from": "x", "to": "xx"});
    let doubling = json!({"query": {}, "operation": operation});
    let batch = path_of(
        "batches",
        &first.api.call("POST", "/batches", doubling).await.unwrap(),
    );
    second
        .api
        .call("POST", &format!("{batch}/apply"), Value::Null)
        .await
        .unwrap();
    assert_eq!(
        first
            .api
            .until(&batch, |batch| batch["state"] == "done")
            .await["changed"],
        3_000
    );
    assert_eq!(
        second.api.get("/records?q=xx&limit=0").await["total"],
        3_000
    );
    site.ok(&["verify"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_hundred_editors_lose_no_save_during_an_import_and_a_batch() {
    let site = Site::new();
    let server = site.serve(&[]);
    site.file(
        "rows.csv",
        format!("title,subject.KWD\n{}", "Row,old\n".repeat(1_000)),
    );
    site.ok(&["import", "rows.csv"]);
    let records = server.api.get("/records?limit=100").await["records"]
        .as_array()
        .unwrap()
        .clone();
    let operation = json!({"kind": "replace", "field": "subject", "from": "old", "to": "new"});
    let change = json!({"query": {}, "operation": operation});
    let batch = path_of(
        "batches",
        &server.api.call("POST", "/batches", change).await.unwrap(),
    );

    let mut import = site
        .command(&["import", "rows.csv"])
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let mut editors = tokio::task::JoinSet::new();
    for mut record in records {
        let api = server.api.clone();
        editors.spawn(async move {
            for turn in 0..5 {
                record["fields"]["title"] = titled(&format!("Turn {turn}"))["title"].take();
                record = api
                    .call("PUT", &path_of("records", &record), record.clone())
                    .await
                    .unwrap();
            }
        });
    }
    server
        .api
        .call("POST", &format!("{batch}/apply"), Value::Null)
        .await
        .unwrap();
    editors.join_all().await;
    assert!(import.wait().unwrap().success());
    assert_eq!(
        server
            .api
            .until(&batch, |batch| batch["state"] == "done")
            .await["changed"],
        1_000
    );
    assert_eq!(
        server.api.get("/records?q=%22turn+4%22+new&limit=0").await["total"],
        100
    );
    site.ok(&["verify"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_harvest_follows_tokens_and_waits_when_asked() {
    let provider = Site::new();
    let harvester = Site::new();
    let server = provider.serve(&[]);
    provider.file(
        "rows.csv",
        format!(
            "title,meta.hidden\nDraft,True\n{}",
            "Public,False\n".repeat(600)
        ),
    );
    provider.ok(&["import", "rows.csv"]);

    // In front of our own server: turns every other request away.
    let api = server.api.clone();
    let is_busy = Arc::new(AtomicBool::new(true));
    let relay = async move |RawQuery(query): RawQuery| match is_busy.fetch_not(Ordering::Relaxed) {
        true => (StatusCode::SERVICE_UNAVAILABLE, [("retry-after", "0")]).into_response(),
        false => api
            .client
            .get(format!("{}/oai?{}", api.url, query.unwrap()))
            .send()
            .await
            .unwrap()
            .text()
            .await
            .unwrap()
            .into_response(),
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/oai", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(relay)).into_future());

    let harvested = harvester.ok(&["harvest", &url, "--json"]);
    assert_eq!(harvested.json()["created"], 600);
    assert_eq!(harvested.err.matches("Waiting 0 s").count(), 4);
    assert_eq!(
        harvester
            .ok(&["harvest", &format!("{}/oai", server.api.url), "--json"])
            .json()["unchanged"],
        600
    );
}
