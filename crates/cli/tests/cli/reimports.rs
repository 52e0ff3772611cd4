//! Importing and harvesting again.

use serde_json::json;

use crate::{Site, path_of, titled};

fn sheet(title: &str, date: &str) -> String {
    format!("meta.ark,title,date.creation\nark:/12345/weir,{title},{date}\n")
}

#[tokio::test]
async fn a_clash_is_rejected_until_told_whether_to_keep_or_overwrite() {
    let site = Site::new();
    let server = site.serve(&[]);
    let import = |title: &str, date: &str, edits: &str| {
        site.file("weir.csv", sheet(title, date));
        site.run(&["import", "weir.csv", "--edits", edits, "--json"])
    };
    let stored = async || {
        let fields = server.api.get("/records").await["records"][0]["fields"].take();
        json!([fields["title"][0]["content"], fields["date"][0]["content"]])
    };
    import("Weir", "1900", "merge");
    let mut record = server.api.get("/records").await["records"][0].take();
    record["fields"]["title"] = titled("Ours")["title"].take();
    server
        .api
        .call("PUT", &path_of("records", &record), record)
        .await
        .unwrap();

    let rejected = import("Theirs", "1901", "merge");
    assert!(
        rejected.code == 1 && rejected.err.contains("--edits keep"),
        "{}",
        rejected.err
    );
    assert_eq!(stored().await, json!(["Ours", "1900"]));
    assert!(
        import("Theirs", "1901", "keep")
            .err
            .contains("stay in 1 record")
    );
    assert_eq!(stored().await, json!(["Ours", "1901"]));
    assert_eq!(import("Theirs", "1901", "merge").json()["unchanged"], 1);
    import("Theirs", "1901", "overwrite");
    assert_eq!(stored().await, json!(["Theirs", "1901"]));
    import("Theirs again", "1901", "merge");
    assert_eq!(stored().await, json!(["Theirs again", "1901"]));
}

/// Every provider here claims the same base URL, as ones that were never configured do.
async fn provider(title: &'static str) -> String {
    let response = format!(
        "<OAI-PMH><request>http://localhost/oai</request><ListRecords><record>
           <header><identifier>oai:localhost:1</identifier></header>
           <metadata><dc><title>{title}</title></dc></metadata>
         </record></ListRecords></OAI-PMH>"
    );
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/oai", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(response)).into_future());
    url
}

#[tokio::test(flavor = "multi_thread")]
async fn a_harvested_record_belongs_to_the_address_that_was_asked() {
    let site = Site::new();
    let providers = [provider("North").await, provider("South").await];
    for count in ["created", "unchanged"] {
        for url in &providers {
            assert_eq!(site.ok(&["harvest", url, "--json"]).json()[count], 1);
        }
    }
}
