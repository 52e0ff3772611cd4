//! Taking one revision back, and restoring an earlier one, after each kind of later change.

use std::sync::Arc;

use catchword_rules::operation::Operation;
use catchword_rules::{Status, meta};
use catchword_store::file::{FileChange, RecordFile};
use catchword_store::testing::TestSite;
use catchword_store::write::Change;
use catchword_store::{Error, Record, Result};

use crate::{change, file_named, file_names, status, texts};

async fn after(site: &TestSite, record: &Record, step: Change) -> Record {
    change(site, &site.admin, record, step).await.unwrap()
}

async fn edited(site: &TestSite, record: &Record, outline: &str) -> Record {
    site.edit(&site.admin, record, outline).await.unwrap()
}

/// Takes back the revision that `made` is.
async fn revert(site: &TestSite, made: &Record) -> Result<Record> {
    let revision = made.revision;
    change(site, &site.admin, made, Change::Revert { revision }).await
}

fn attach(file: RecordFile) -> Change {
    Change::Files(FileChange::Add(vec![file]))
}

fn convert_to(profile: &str) -> Change {
    let profile = profile.to_owned();
    let operation = Arc::new(Operation::Convert { profile }.prepare().unwrap());
    Change::Apply {
        operation,
        base: None,
    }
}

fn system(code: &str) -> Change {
    Change::Systems(vec![code.to_owned()])
}

fn systems(record: &Record) -> Vec<&str> {
    meta::all(&record.fields, meta::SYSTEM).collect()
}

fn restore_first_over(base: i32) -> Change {
    Change::RestoreOver {
        base,
        revision: 1,
        field: None,
    }
}

#[tokio::test]
async fn a_creation_is_taken_back_only_while_nobody_has_touched_the_record() {
    let site = TestSite::new().await;
    let scan = file_named(&site, "scan").await;
    for later in [attach(scan), status(Status::Review)] {
        let created = site.draft("").await;
        after(&site, &created, later).await;
        let refusal = revert(&site, &created).await;
        assert!(matches!(refusal, Err(Error::Outdated(_))));
    }

    let untouched = site.draft("").await;
    revert(&site, &untouched).await.unwrap();
    let gone = site.store.record(&site.admin, untouched.id).await;
    assert!(matches!(gone, Err(Error::NotFound(_))));
}

#[tokio::test]
async fn a_conversion_is_taken_back_whole_or_not_at_all() {
    let site = TestSite::new().await;
    let original = site.draft("").await;
    let converted = after(&site, &original, convert_to("tamu")).await;
    let back = revert(&site, &converted).await.unwrap();
    assert_eq!(back.profile, "untl");
    assert!(meta::same_description(&back.fields, &original.fields));

    let converted = after(&site, &back, convert_to("tamu")).await;
    edited(&site, &converted, "title = Another title").await;
    let refusal = revert(&site, &converted).await;
    assert!(matches!(refusal, Err(Error::Outdated(_))));
}

#[tokio::test]
async fn files_go_back_unless_they_have_changed_since() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    let with_front = after(&site, &record, attach(file_named(&site, "front").await)).await;
    assert!(revert(&site, &with_front).await.unwrap().files.is_empty());

    let with_front = after(&site, &record, attach(file_named(&site, "front").await)).await;
    after(&site, &record, attach(file_named(&site, "back").await)).await;
    let kept = revert(&site, &with_front).await.unwrap();
    assert_eq!(file_names(&kept), ["front", "back"]);
}

#[tokio::test]
async fn a_status_goes_back_unless_it_has_moved_on_or_would_publish_an_edit() {
    let site = TestSite::new().await;
    let submitted = after(&site, &site.draft("").await, status(Status::Review)).await;
    after(&site, &submitted, status(Status::Published)).await;
    let published = revert(&site, &submitted).await.unwrap();
    assert_eq!(published.status, Status::Published);

    let withdrawn = after(&site, &published, status(Status::Withdrawn)).await;
    let published = revert(&site, &withdrawn).await.unwrap();
    assert_eq!(published.status, Status::Published);

    let withdrawn = after(&site, &published, status(Status::Withdrawn)).await;
    edited(&site, &withdrawn, "title.officialtitle = Unapproved").await;
    let refusal = revert(&site, &withdrawn).await;
    assert!(matches!(refusal, Err(Error::Outdated(_))));

    let submitted = after(&site, &site.draft("").await, status(Status::Review)).await;
    edited(&site, &submitted, "title.officialtitle = Later").await;
    let draft = revert(&site, &submitted).await.unwrap();
    assert_eq!(draft.status, Status::Draft);
    assert_eq!(texts(&draft, "title"), ["Later"]);
}

#[tokio::test]
async fn a_system_goes_back_unless_it_has_changed_since() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    let in_portal = after(&site, &record, system("PTH")).await;
    assert_eq!(systems(&revert(&site, &in_portal).await.unwrap()), ["DC"]);

    let in_portal = after(&site, &record, system("PTH")).await;
    let both = Change::Systems(vec!["PTH".to_owned(), "DC".to_owned()]);
    after(&site, &record, both).await;
    let kept = revert(&site, &in_portal).await.unwrap();
    assert_eq!(systems(&kept), ["PTH", "DC"]);
}

#[tokio::test]
async fn a_record_is_approved_again_only_if_it_is_back_at_what_was_approved() {
    let site = TestSite::new().await;
    let published = site.published("").await;
    let changed = edited(&site, &published, "date.creation = 1900").await;
    let back = revert(&site, &changed).await.unwrap();
    assert_eq!(back.approved_revision, Some(back.revision));

    let changed = edited(&site, &back, "date.creation = 1900").await;
    let later = edited(&site, &changed, "language = spa").await;
    let mixed = revert(&site, &changed).await.unwrap();
    assert_eq!(mixed.approved_revision, Some(back.revision));
    assert_eq!(texts(&mixed, "language"), texts(&later, "language"));

    let changed = edited(&site, &mixed, "date.creation = 1901").await;
    let unapproved = revert(&site, &changed).await.unwrap();
    assert_eq!(unapproved.approved_revision, Some(back.revision));
}

#[tokio::test]
async fn one_field_can_be_restored_but_never_meta() {
    let site = TestSite::new().await;
    let first = site.draft("title.officialtitle = First").await;
    edited(&site, &first, "title.officialtitle = Next\nlanguage = spa").await;
    let restore = |revision, field: &str| Change::Restore {
        revision,
        field: Some(field.to_owned()),
    };

    let restored = after(&site, &first, restore(1, "title")).await;
    assert_eq!(texts(&restored, "title"), ["First"]);
    assert_eq!(texts(&restored, "language"), ["spa"]);
    let of_meta = change(&site, &site.admin, &first, restore(1, "meta")).await;
    assert!(matches!(of_meta, Err(Error::Invalid(_))));
    let of_nothing = change(&site, &site.admin, &first, restore(9, "title")).await;
    assert!(matches!(of_nothing, Err(Error::Outdated(_))));
}

#[tokio::test]
async fn a_restore_keeps_files_that_came_since_or_is_refused() {
    let site = TestSite::new().await;
    let first = site.draft("title.officialtitle = First").await;
    let seen = edited(&site, &first, "title.officialtitle = Second").await;
    after(&site, &first, attach(file_named(&site, "front").await)).await;
    let seen = after(&site, &first, restore_first_over(seen.revision)).await;
    assert_eq!(texts(&seen, "title"), ["First"]);
    assert_eq!(file_names(&seen), ["front"]);

    after(&site, &first, attach(file_named(&site, "back").await)).await;
    let over_files = restore_first_over(seen.revision);
    let refusal = change(&site, &site.admin, &first, over_files).await;
    assert!(matches!(refusal, Err(Error::Outdated(_))));

    let seen = site.reload(&first).await;
    let without_files = after(&site, &first, restore_first_over(seen.revision)).await;
    assert!(without_files.files.is_empty());
}
