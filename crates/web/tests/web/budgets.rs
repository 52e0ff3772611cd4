//! Time-outs, and the bound on exports. A lock that the test holds stands in for slow work.

use std::time::Duration;

use axum::body::{Body, Bytes, to_bytes};
use axum::http::Request;
use axum::response::Response;
use catchword_store::testing::TestSite;
use catchword_store::{Budgets, Role};
use serde_json::json;
use tower::ServiceExt;

use crate::{Client, FORM};

const SOON: Duration = Duration::from_millis(300);
const NEVER: Duration = Duration::from_secs(3_600);

type Shortening = fn(&mut Budgets);

/// A site where only the time-outs that `change` sets can ever run out, and its administrator.
async fn site_with(change: impl FnOnce(&mut Budgets)) -> (TestSite, Client) {
    let site = TestSite::new().await;
    let admin = Client::with_role(&site, Role::Admin).await;
    let budgets = |budgets: &mut Budgets| {
        budgets.statement = NEVER;
        budgets.lock = NEVER;
        budgets.request = NEVER;
        budgets.idle = NEVER;
        change(budgets);
    };
    let site = site.with_budgets(budgets).await;
    let router = Client::visitor(&site).router;
    (site, Client { router, ..admin })
}

#[tokio::test]
async fn each_time_out_stops_a_request_and_gives_the_form_back() {
    let time_outs: [(Shortening, &str); 3] = [
        (|budgets| budgets.statement = SOON, "took too long"),
        (|budgets| budgets.lock = SOON, "Other work is holding"),
        (|budgets| budgets.request = SOON, "took too long"),
    ];
    for (time_out, cause) in time_outs {
        let (site, client) = site_with(time_out).await;
        let id = site.draft("").await.id;
        let _held = site.hold("SELECT FROM records FOR UPDATE").await;
        let form = format!("_record={id}&_revision=1&title.0.value=Typed+with+care");
        let reply = client.post(&format!("/records/{id}/edit"), &form).await;
        assert_eq!(reply.status, 503);
        assert!(reply.text.contains(cause) && reply.text.contains("Typed with care"));
        site.until_blocked(0).await;
    }
}

#[tokio::test]
async fn a_statement_stops_when_its_client_leaves() {
    let (site, client) = site_with(|_| ()).await;
    let _held = site.hold("LOCK records").await;
    tokio::select! {
        _ = client.get("/api/v1/records?q=roads") => panic!("the table is locked"),
        () = site.until_blocked(1) => {}
    }
    site.until_blocked(0).await;
}

#[tokio::test]
async fn a_job_and_an_export_outlast_every_time_out() {
    let (site, client) = site_with(|_| ()).await;
    site.draft("").await;
    site.draft("").await;
    let task = catchword_store::job::Task::Assign {
        query: Default::default(),
        to: Some(1),
    };
    let catalog = site.catalog().await;
    let job = site
        .store
        .start_job(&site.admin, &catalog, "", &task, true)
        .await
        .unwrap();
    let site = site
        .with_budgets(|budgets| budgets.statement = 4 * SOON)
        .await;
    let client = Client {
        router: Client::visitor(&site).router,
        ..client
    };

    let held = site.hold("LOCK revisions").await;
    let release = async {
        site.until_blocked(2).await;
        tokio::time::sleep(8 * SOON).await;
        drop(held);
    };
    let export = client.get("/api/v1/export?format=untl-json");
    let (export, (), ()) = tokio::join!(export, site.settle(), release);
    assert_eq!(export.text.lines().count(), 2);
    assert_eq!(
        site.store
            .job(&site.admin, job)
            .await
            .unwrap()
            .tally
            .run
            .changed,
        2
    );
}

/// More than fits in the buffers between an export and its client.
async fn add_large_records(site: &TestSite) {
    for _ in 0..2 {
        site.draft(&format!("note.display = {}", "a".repeat(400_000)))
            .await;
    }
}

/// The answer's head. Its body is not read.
async fn begin_export(client: &Client) -> Response {
    let request = Request::get("/api/v1/export?format=untl-json")
        .header("authorization", format!("Bearer {}", client.token));
    client
        .router
        .clone()
        .oneshot(request.body(Body::empty()).unwrap())
        .await
        .unwrap()
}

async fn begin_export_when_there_is_room(client: &Client) -> Response {
    for _ in 0..200 {
        let export = begin_export(client).await;
        if export.status() == 200 {
            return export;
        }
    }
    panic!("no export gave up its turn");
}

#[tokio::test]
async fn exports_take_turns_and_leave_the_pages_alone() {
    let (site, client) = site_with(|budgets| budgets.export_wait = SOON).await;
    add_large_records(&site).await;
    let exports = futures_util::future::join_all((0..20).map(|_| begin_export(&client))).await;
    let (running, refused): (Vec<_>, Vec<_>) = exports
        .into_iter()
        .partition(|export| export.status() == 200);
    assert_eq!(running.len(), site.store.budgets().exports);
    assert!(refused.iter().all(|export| export.status() == 429));
    assert!(
        refused
            .iter()
            .all(|export| export.headers().contains_key("retry-after"))
    );

    let one = format!("/records/{}/export", site.draft("").await.id);
    for path in ["/healthz", "/records", &one] {
        assert_eq!(client.get(path).await.status, 200, "{path}");
    }
    drop(running);
    let export = begin_export_when_there_is_room(&client).await;
    assert!(
        to_bytes(export.into_body(), usize::MAX)
            .await
            .unwrap()
            .len()
            > 800_000
    );
}

#[tokio::test]
async fn an_export_that_nobody_reads_gives_up_its_turn_and_breaks_off() {
    let (site, client) = site_with(|budgets| {
        budgets.exports = 1;
        budgets.export_wait = SOON;
        budgets.idle = SOON;
    })
    .await;
    add_large_records(&site).await;
    let unread = begin_export(&client).await;
    begin_export_when_there_is_room(&client).await;
    assert!(to_bytes(unread.into_body(), usize::MAX).await.is_err());
}

#[tokio::test]
async fn a_body_that_stops_arriving_is_given_up() {
    let (_site, client) = site_with(|budgets| budgets.idle = SOON).await;
    for path in ["/sign-in", "/api/v1/records"] {
        let silence = futures_util::stream::pending::<std::io::Result<Bytes>>();
        let reply = client
            .send("POST", path, &[FORM], Body::from_stream(silence))
            .await;
        assert_eq!(reply.status, 408, "{path}");
    }
}

#[tokio::test]
async fn a_search_takes_any_number_of_ids_but_not_of_other_parameters() {
    let (site, client) = site_with(|_| ()).await;
    let _working = tokio::spawn({
        let store = site.store.clone();
        async move { store.run_background(Default::default(), 90).await }
    });
    let operation = json!({"kind": "remove", "field": "subject"});
    let values: Vec<String> = (0..40_000_u128).map(|id| format!("{id:032x}")).collect();
    let by_id = json!({"query": {"id": values}, "operation": operation});
    assert_eq!(client.api("POST", "/batches", by_id).await.status, 201);
    let by_value = json!({"query": {"field": "title", "value": values}, "operation": operation});
    let refusal = client.api("POST", "/batches", by_value).await;
    assert!(
        refusal.status == 422 && refusal.text.contains("limit of 5000"),
        "{}",
        refusal.text
    );
}
