//! Harvesting from a provider that misbehaves as real ones do.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::extract::RawQuery;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use catchword_store::job::{Job, NoteKind, State};
use catchword_store::testing::TestSite;
use serde_json::Value;
use uuid::Uuid;

use crate::Client;

/// Gives its answers in order, and remembers what it was asked.
#[derive(Clone, Default)]
struct Provider {
    url: String,
    answers: Arc<Mutex<VecDeque<Response>>>,
    asked: Arc<Mutex<Vec<String>>>,
}

impl Provider {
    async fn start() -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let provider = Self {
            url: format!("http://{}/oai", listener.local_addr().unwrap()),
            ..Self::default()
        };
        let own = provider.clone();
        let answer = async move |RawQuery(query): RawQuery| {
            own.asked.lock().unwrap().push(query.unwrap_or_default());
            let next = own.answers.lock().unwrap().pop_front();
            next.unwrap_or_else(|| StatusCode::INTERNAL_SERVER_ERROR.into_response())
        };
        tokio::spawn(axum::serve(listener, axum::Router::new().fallback(answer)).into_future());
        provider
    }

    fn answer(&self, response: impl IntoResponse) -> &Self {
        self.answers
            .lock()
            .unwrap()
            .push_back(response.into_response());
        self
    }

    fn take_asked(&self) -> Vec<String> {
        std::mem::take(&mut self.asked.lock().unwrap())
    }
}

fn reply(content: &str) -> String {
    format!("<OAI-PMH><responseDate>2020-03-04T05:06:07Z</responseDate>{content}</OAI-PMH>")
}

/// Each record is a number and a title. One with no title is deleted.
fn page(records: &[(u32, &str)], token: &str) -> String {
    let mut list = String::new();
    for (number, title) in records {
        let identifier = format!("<identifier>oai:x:{number}</identifier>");
        list.push_str(&match *title {
            "" => format!("<record><header status=\"deleted\">{identifier}</header></record>"),
            _ => format!("<record><header>{identifier}</header><metadata><dc><title>{title}</title></dc></metadata></record>"),
        });
    }
    reply(&format!(
        "<ListRecords>{list}<resumptionToken>{token}</resumptionToken></ListRecords>"
    ))
}

struct Harvester {
    site: TestSite,
    admin: Client,
    address: String,
}

impl Harvester {
    async fn of(url: &str, prefix: &str) -> Self {
        let site = TestSite::new()
            .await
            .with_budgets(|budgets| {
                budgets.back_off = Duration::ZERO;
                budgets.harvest_reply_bytes = 1 << 20;
            })
            .await;
        let harvester = Self {
            admin: Client::with_role(&site, catchword_store::Role::Admin).await,
            address: format!("/admin/harvests/{}", Uuid::now_v7()),
            site,
        };
        let form = format!("url={}&metadata_prefix={prefix}", url.replace('&', "%26"));
        assert_eq!(harvester.save(&form).await, 303);
        harvester
    }

    async fn save(&self, form: &str) -> u16 {
        let form = format!("name=Mill&profile=dc&edits=merge&is_nightly=on&{form}");
        self.admin.post(&self.address, &form).await.status
    }

    async fn start(&self, form: &str) -> Uuid {
        let started = self
            .admin
            .post(&format!("{}/run", self.address), form)
            .await;
        started
            .header("location")
            .trim_start_matches("/jobs/")
            .parse()
            .unwrap()
    }

    async fn finish(&self, id: Uuid) -> Job {
        self.site.settle().await;
        self.site.store.job(&self.site.admin, id).await.unwrap()
    }

    async fn run(&self) -> Job {
        self.finish(self.start("").await).await
    }

    async fn titles(&self, query: &str) -> Vec<String> {
        let found = self
            .admin
            .api("GET", &format!("/records?sort=title&{query}"), Value::Null)
            .await
            .json();
        let records = found["records"].as_array().unwrap().iter();
        records
            .map(|record| {
                record["fields"]["title"][0]["content"]
                    .as_str()
                    .unwrap()
                    .to_owned()
            })
            .collect()
    }
}

#[tokio::test]
async fn a_harvest_outlasts_failures_and_skips_only_the_damaged_record() {
    let provider = Provider::start().await;
    let formats =
        "<metadataPrefix>oai_dc</metadataPrefix><oai:metadataPrefix> mods </oai:metadataPrefix>";
    let second = page(&[(3, "C")], "");
    provider
        .answer(StatusCode::INTERNAL_SERVER_ERROR)
        .answer(reply(formats))
        .answer(page(&[(1, "A"), (9, "No&nbsp;good"), (2, "B")], "t2"))
        .answer(second[..90].to_owned())
        .answer((StatusCode::FOUND, [("location", "/moved?to=here")]))
        .answer(second);
    let harvester = Harvester::of(&format!("{}?journal=2&verb=Identify", provider.url), "").await;
    let job = harvester.run().await;

    assert_eq!((job.state, &job.error), (State::Done, &None));
    assert_eq!(harvester.titles("").await, ["A", "B", "C"]);
    let notes = harvester
        .site
        .store
        .job_notes(&job, &[NoteKind::Rejected], 0, 9)
        .await
        .unwrap();
    assert!(
        notes[0].text.contains("oai:x:9") && notes[0].text.contains("&nbsp;"),
        "{notes:?}"
    );
    let asked = provider.take_asked();
    assert_eq!(asked[2], "journal=2&verb=ListRecords&metadataPrefix=mods");
    assert_eq!(asked[4], "journal=2&verb=ListRecords&resumptionToken=t2");
}

#[tokio::test]
async fn the_next_harvest_takes_the_changes_reports_deletions_and_can_be_undone() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "oai_dc").await;
    provider.answer(page(&[(1, "A"), (2, "B"), (7, "")], ""));
    assert_eq!(harvester.run().await.tally.deleted_at_source, 0);

    provider.answer(page(&[(1, "A, mended"), (2, ""), (3, "C")], "").replace("2020-03", "2021-03"));
    let job = harvester.run().await;
    assert!(provider.take_asked()[1].ends_with("&from=2020-03-04"));
    assert_eq!(harvester.titles("").await, ["A, mended", "B", "C"]);
    assert_eq!(
        harvester.titles(&format!("deleted_by={}", job.id)).await,
        ["B"]
    );
    let shown = harvester.admin.get(&format!("/jobs/{}", job.id)).await.text;
    assert!(shown.contains("Deleted at the source") && shown.contains("A, mended"));

    harvester
        .site
        .store
        .undo_job(&harvester.site.admin, job.id)
        .await
        .unwrap();
    harvester.finish(job.id).await;
    assert_eq!(harvester.titles("").await, ["A", "B"]);
    let nothing = reply("<error code=\"noRecordsMatch\"/>");
    provider
        .answer((StatusCode::UNPROCESSABLE_ENTITY, nothing.clone()))
        .answer(nothing);
    assert_eq!(harvester.run().await.state, State::Done);
    harvester
        .finish(harvester.start("everything=on").await)
        .await;
    let asked = provider.take_asked();
    assert!(
        asked[0].ends_with("&from=2020-03-04") && !asked[1].contains("from"),
        "{asked:?}"
    );
}

#[tokio::test]
async fn a_harvest_that_breaks_off_keeps_what_came_and_the_next_goes_on() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "oai_dc").await;
    provider.answer(page(&[(1, "A")], "t2"));
    let job = harvester.run().await;
    assert_eq!((job.state, job.tally.run.created), (State::Done, 1));
    assert!(
        harvester
            .admin
            .get("/admin/harvests")
            .await
            .text
            .contains("Broke off")
    );
    assert_eq!(provider.take_asked().len(), 9);

    provider
        .answer(reply("<error code=\"badResumptionToken\">Expired</error>"))
        .answer(page(&[(1, "A"), (2, "B")], ""));
    harvester.run().await;
    let asked = provider.take_asked();
    assert_eq!(
        asked,
        [
            "verb=ListRecords&resumptionToken=t2",
            "verb=ListRecords&metadataPrefix=oai_dc"
        ]
    );
    assert_eq!(harvester.titles("").await, ["A", "B"]);
}

#[tokio::test]
async fn a_harvest_goes_on_from_its_page_after_a_crash() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "oai_dc").await;
    provider.answer(page(&[(1, "A")], "t2"));
    let id = harvester.start("").await;
    assert_eq!(harvester.start("").await, id);
    harvester.site.store.work_once().await.unwrap();

    let silence = futures_util::stream::pending::<Result<String, std::io::Error>>();
    provider.answer(axum::body::Body::from_stream(silence));
    let store = harvester.site.store.clone();
    let worker = tokio::spawn(async move { store.work_once().await });
    while provider.asked.lock().unwrap().len() < 2 {
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    worker.abort();

    provider.answer(page(&[(2, "B")], ""));
    let site = &harvester.site;
    let ending = site
        .store
        .settled_job(&site.admin, id, Duration::from_secs(60));
    assert_eq!(
        site.while_working(ending).await.unwrap().tally.run.created,
        2
    );
    assert!(provider.take_asked()[2].ends_with("resumptionToken=t2"));
}

#[tokio::test]
async fn a_harvest_that_cannot_go_on_names_the_cause() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "").await;
    let job = harvester.run().await;
    assert!(job.error.unwrap().contains("formats could not be listed"));
    assert!(
        provider
            .take_asked()
            .iter()
            .all(|query| query == "verb=ListMetadataFormats")
    );

    harvester
        .save(&format!(
            "url={}&metadata_prefix=oai_dc&version=1",
            provider.url
        ))
        .await;
    let refusal = reply("<error code=\"cannotDisseminateFormat\">No such</error>");
    let answers = [
        (
            (StatusCode::UNPROCESSABLE_ENTITY, refusal).into_response(),
            "cannotDisseminateFormat: No such",
        ),
        ("<html>Welcome</html>".into_response(), "not OAI-PMH"),
        (StatusCode::NOT_FOUND.into_response(), "404"),
        (" ".repeat(2 << 20).into_response(), "limit of 1 MB"),
        (
            (StatusCode::FOUND, [("location", "ftp://127.0.0.1/")]).into_response(),
            "no web address",
        ),
    ];
    for (answer, cause) in answers {
        provider.answer(answer);
        let job = harvester.run().await;
        assert_eq!(job.state, State::Failed);
        assert!(
            job.error.as_ref().unwrap().contains(cause),
            "{:?}",
            job.error
        );
    }

    for token in ["a", "b", "a", "b", "a"] {
        provider.answer(page(&[], token));
    }
    let job = harvester.run().await;
    let shown = harvester.admin.get(&format!("/jobs/{}", job.id)).await.text;
    assert!(shown.contains("same resumption token twice"));
}

#[tokio::test]
async fn a_reply_that_never_ends_is_given_up() {
    let provider = Provider::start().await;
    let silence = futures_util::stream::pending::<Result<String, std::io::Error>>();
    provider.answer(axum::body::Body::from_stream(silence));
    let mut budgets = catchword_store::Budgets::default();
    budgets.harvest_reply = Duration::from_millis(50);
    let client = catchword_store::provider::Provider::at(&provider.url, &budgets).unwrap();
    let step = client.step(&mut Default::default()).await.unwrap();
    assert!(
        format!("{step:?}").contains("took longer than the limit"),
        "{step:?}"
    );
}

#[tokio::test]
async fn a_nightly_source_is_harvested_once_a_night() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "oai_dc").await;
    let site = &harvester.site;
    site.tamper("UPDATE harvest_sources SET last_night = now() - interval '25 hours'")
        .await
        .unwrap();
    provider.answer(page(&[(1, "A")], ""));
    assert!(site.store.start_nightly_harvest().await.unwrap());
    site.settle().await;
    site.tamper("UPDATE harvest_sources SET last_night = last_night + interval '1 hour'")
        .await
        .unwrap();
    assert!(!site.store.start_nightly_harvest().await.unwrap());
    assert_eq!(harvester.titles("").await, ["A"]);
}

#[tokio::test]
async fn a_source_is_refused_when_it_is_no_address_or_its_form_is_old() {
    let harvester = Harvester::of("http://127.0.0.1:9/oai?set=maps", "").await;
    let page = harvester.admin.get(&harvester.address).await;
    assert_eq!(page.select("[name=set_spec]", "value"), ["maps"]);
    assert_eq!(harvester.save("url=file:///etc/hosts&version=1").await, 422);
    assert_eq!(
        harvester.save("url=http://127.0.0.1:9/a&version=1").await,
        303
    );
    assert_eq!(
        harvester.save("url=http://127.0.0.1:9/a&version=1").await,
        303
    );
    assert_eq!(
        harvester.save("url=http://127.0.0.1:9/b&version=1").await,
        409
    );
}

#[tokio::test]
async fn a_harvest_leaves_alone_what_was_discarded_here_or_never_was_its_own() {
    let provider = Provider::start().await;
    let harvester = Harvester::of(&provider.url, "oai_dc").await;
    let fields = serde_json::json!({"profile": "dc", "fields": {"title": [{"content": "Ours"}]}});
    let own = harvester.admin.api("POST", "/records", fields).await.json();
    let claiming = page(&[(1, "Unwanted"), (2, "Theirs")], "")
        .replace("oai:x:2", own["ark"].as_str().unwrap());
    provider.answer(claiming.clone()).answer(claiming);
    assert_eq!(harvester.run().await.tally.run.skipped, 1);
    assert_eq!(harvester.titles("").await, ["Ours", "Unwanted"]);

    let found = harvester
        .admin
        .api("GET", "/records?q=unwanted", Value::Null)
        .await
        .json();
    let discard = format!(
        "/records/{}/discard",
        found["records"][0]["id"].as_str().unwrap()
    );
    assert_eq!(harvester.admin.post(&discard, "").await.status, 303);
    assert_eq!(harvester.run().await.tally.run.skipped, 2);
    assert_eq!(harvester.titles("").await, ["Ours"]);
}
