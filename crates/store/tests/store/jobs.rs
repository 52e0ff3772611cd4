//! Jobs that fail: counted attempts, back-off, and carrying on.

use std::time::Duration;

use catchword_store::job::{Job, State, Task};
use catchword_store::testing::TestSite;

use crate::{apply, preview, replace, settled, titles, undo};

const BREAK_WRITES: &str = "
    CREATE FUNCTION jam() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN RAISE unique_violation USING MESSAGE = ''jammed''; END';
    CREATE TRIGGER jam AFTER INSERT ON revisions EXECUTE FUNCTION jam()";
const LET_TIME_PASS: &str = "UPDATE job_chunks SET not_before = now()";

/// A batch that is about to run, on a site where no back-off ends by itself.
async fn applied_batch() -> (TestSite, Job) {
    let hour = Duration::from_secs(3_600);
    let site = TestSite::new()
        .await
        .with_budgets(|budgets| budgets.back_off = hour)
        .await;
    site.draft("").await;
    let job = preview(&site, &site.admin, "", replace("subject", "roads", "lanes")).await;
    site.store.apply_job(&site.admin, job.id).await.unwrap();
    (site, job)
}

#[tokio::test]
async fn a_chunk_waits_between_attempts_then_fails_with_its_cause_and_can_be_carried_on() {
    let (site, job) = applied_batch().await;
    site.tamper(BREAK_WRITES).await.unwrap();
    for _ in 1..site.store.budgets().chunk_attempts {
        assert!(site.store.work_once().await.unwrap());
        assert!(!site.store.work_once().await.unwrap(), "it backs off");
        let other = preview(
            &site,
            &site.admin,
            "",
            replace("subject", "creeks", "fords"),
        )
        .await;
        assert_eq!(other.state, State::Preview, "other jobs go on");
        assert_eq!(settled(&site, job.id).await.state, State::Running);
        site.tamper(LET_TIME_PASS).await.unwrap();
    }
    let failed = settled(&site, job.id).await;
    assert_eq!(failed.state, State::Failed);
    assert!(failed.error.as_ref().unwrap().contains("jammed"));

    site.tamper("DROP TRIGGER jam ON revisions").await.unwrap();
    assert_eq!(apply(&site, &failed).await.state, State::Done);
    assert_eq!(titles(&site, "q=lanes").await.len(), 1);
}

#[tokio::test]
async fn attempts_that_a_crash_cut_short_count_too() {
    let (site, job) = applied_batch().await;
    let held = site.hold("SELECT FROM records FOR UPDATE").await;
    for _ in 0..site.store.budgets().chunk_attempts {
        tokio::select! {
            _ = site.store.work_once() => panic!("the record is locked"),
            () = site.until_blocked(1) => {}
        }
        site.until_blocked(0).await;
        site.tamper(LET_TIME_PASS).await.unwrap();
    }
    drop(held);
    let failed = settled(&site, job.id).await;
    assert!(failed.error.unwrap().contains("stopped each time"));
}

#[tokio::test]
async fn an_undo_that_failed_can_be_asked_for_again_but_not_turned_into_a_run() {
    let (site, job) = applied_batch().await;
    site.settle().await;
    let site = site
        .with_budgets(|budgets| budgets.chunk_attempts = 1)
        .await;
    site.tamper(BREAK_WRITES).await.unwrap();
    let failed = undo(&site, job.id).await;
    assert!(failed.state == State::Failed && !failed.can_apply());
    site.tamper("DROP TRIGGER jam ON revisions").await.unwrap();
    assert_eq!(undo(&site, job.id).await.state, State::Undone);
    assert_eq!(titles(&site, "q=roads").await.len(), 1);
}

#[tokio::test]
async fn many_records_from_a_template_are_a_job_in_chunks_that_suit_its_size() {
    let site = TestSite::new().await;
    let title = "title.officialtitle = {{{identifier}}}";
    let task = Task::CreateMany {
        profile: "untl".to_owned(),
        fields: TestSite::fields(&format!("{title}\nnote.display = {}", "a".repeat(900_000))),
        identifiers: (1..=6).map(|number| format!("LIB_{number}")).collect(),
    };
    let catalog = site.catalog().await;
    let id = site
        .store
        .start_job(&site.admin, &catalog, "Many", &task, true)
        .await
        .unwrap();
    let job = settled(&site, id).await;
    assert_eq!(
        (job.state, job.chunks, job.tally.run.created),
        (State::Done, 2, 6)
    );
    assert_eq!(titles(&site, "sort=title").await[0], "LIB_1");
    undo(&site, id).await;
    assert_eq!(titles(&site, "").await, [""; 0]);
}
