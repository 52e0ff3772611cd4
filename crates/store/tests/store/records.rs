//! The write path.

use catchword_rules::{Status, meta};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write, Written};
use catchword_store::{Actor, Error, Record, Result, Role};

use crate::{assert_sound, import, texts, titles};

async fn set(
    site: &TestSite,
    actor: &Actor,
    record: &Record,
    to: Status,
    comment: &str,
) -> Result<Written> {
    let change = Change::Status {
        to,
        seen: Some(record.revision),
    };
    site.store
        .write(
            actor,
            Origin::Form,
            Write::new(record.id, change).noting(comment),
        )
        .await
}

#[tokio::test]
async fn meta_is_the_systems_and_a_save_of_nothing_stamps_nothing() {
    let site = TestSite::new().await;
    let editor = site.account("editor", Role::Cataloger, &[]).await;
    let record = site
        .draft("meta.ark = ark:/1/forged\nmeta.hidden = False")
        .await;
    let stamps = |record: &Record| {
        [meta::ARK, meta::HIDDEN, meta::SYSTEM, meta::MODIFIER]
            .map(|name| meta::get(&record.fields, name).unwrap().to_owned())
    };
    assert!(record.ark.starts_with("ark:/99999/"));
    assert_eq!(stamps(&record), [&record.ark, "True", "DC", "catchword"]);

    let same = site
        .edit(&editor, &record, "meta.system = PTH")
        .await
        .unwrap();
    assert_eq!((same.revision, &same.fields), (1, &record.fields));
    let edited = site
        .edit(&editor, &record, "date.creation = 1900")
        .await
        .unwrap();
    assert_eq!(
        (edited.revision, stamps(&edited)[3].as_str()),
        (2, "editor")
    );
    assert!(site.tamper("DELETE FROM revisions").await.is_err());
}

#[tokio::test]
async fn stale_saves_merge_by_field_and_never_overwrite() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    site.edit(&site.admin, &record, "title.officialtitle = First")
        .await
        .unwrap();
    let merged = site
        .edit(&site.admin, &record, "date.creation = 1900")
        .await
        .unwrap();
    assert_eq!(
        (texts(&merged, "title"), texts(&merged, "date")),
        (vec!["First"], vec!["1900"])
    );
    let clash = site
        .edit(&site.admin, &record, "title.officialtitle = Second")
        .await;
    assert!(matches!(clash, Err(Error::Clash(clash)) if clash.fields.iter().eq(["title"])));
}

#[tokio::test]
async fn an_old_fault_blocks_publishing_but_no_unrelated_correction() {
    let site = TestSite::new().await;
    let draft = site.draft("date.creation = someday").await;
    assert!(matches!(
        set(&site, &site.admin, &draft, Status::Review, "").await,
        Err(Error::Errors(_))
    ));

    import(
        &site,
        &site.admin,
        "title,date,meta.hidden,meta.ark\nOld,someday,False,ark:/1/old\n",
    )
    .await;
    let old = site.store.record_by_ark(None, "ark:/1/old").await.unwrap();
    let corrected = site
        .edit(&site.admin, &old, "title.officialtitle = Older")
        .await
        .unwrap();
    let refused = site.edit(&site.admin, &corrected, "language = xx").await;
    assert!(
        matches!(refused, Err(Error::Errors(added)) if added.iter().map(|finding| finding.rule).eq(["unknown-term"]))
    );
}

#[tokio::test]
async fn each_role_has_its_steps_and_approval_is_of_what_was_seen() {
    let site = TestSite::new().await;
    let cataloger = site.account("c", Role::Cataloger, &[]).await;
    let supervisor = site.account("s", Role::Supervisor, &[]).await;
    let seen = set(&site, &cataloger, &site.draft("").await, Status::Review, "")
        .await
        .unwrap()
        .record;
    assert!(matches!(
        set(&site, &cataloger, &seen, Status::Published, "").await,
        Err(Error::Forbidden(_))
    ));
    assert!(matches!(
        set(&site, &supervisor, &seen, Status::Returned, "").await,
        Err(Error::Invalid(_))
    ));

    let edited = site
        .edit(&cataloger, &seen, "title.officialtitle = Changed")
        .await
        .unwrap();
    assert!(matches!(
        set(&site, &supervisor, &seen, Status::Published, "").await,
        Err(Error::Outdated(_))
    ));
    let published = set(&site, &supervisor, &edited, Status::Published, "")
        .await
        .unwrap()
        .record;
    assert_eq!(meta::get(&published.fields, meta::HIDDEN), Some("False"));
    assert_eq!(titles(&site, "approval=edited").await, [""; 0]);
    site.edit(&cataloger, &published, "title.officialtitle = Again")
        .await
        .unwrap();
    assert_eq!(titles(&site, "approval=edited").await, ["Again"]);
}

#[tokio::test]
async fn an_accepted_warning_is_quiet_until_its_value_changes() {
    let site = TestSite::new().await;
    let record = site.draft("title.officialtitle = ALL IN CAPITALS").await;
    let warning = site
        .store
        .findings(&*site.catalog().await, std::slice::from_ref(&record))
        .await
        .unwrap()
        .remove(0)
        .remove(0);
    site.store
        .accept_warning(&site.admin, &record, &warning, "As printed")
        .await
        .unwrap();
    let record = site
        .edit(&site.admin, &record, "date.creation = 1900")
        .await
        .unwrap();
    assert_eq!(titles(&site, "warning=all-caps").await, [""; 0]);
    site.edit(
        &site.admin,
        &record,
        "title.officialtitle = STILL IN CAPITALS",
    )
    .await
    .unwrap();
    assert_eq!(
        titles(&site, "warning=all-caps").await,
        ["STILL IN CAPITALS"]
    );
}

#[tokio::test]
async fn a_relations_warning_follows_the_other_record() {
    let site = TestSite::new().await;
    let first = site.draft("title.officialtitle = First").await;
    let second = site
        .draft(&format!(
            "title.officialtitle = Second\nrelation.version-of = First, {}",
            first.ark
        ))
        .await;
    assert_eq!(titles(&site, "warning=relation").await, ["Second"]);
    site.edit(
        &site.admin,
        &first,
        &format!("relation.has-version = Second, {}", second.ark),
    )
    .await
    .unwrap();
    site.settle().await;
    assert_eq!(titles(&site, "warning=relation").await, [""; 0]);
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn restoring_a_revision_keeps_what_was_changed_since_its_history_was_opened() {
    let site = TestSite::new().await;
    let first = site.draft("title.officialtitle = First").await;
    let second = site
        .edit(&site.admin, &first, "title.officialtitle = Second")
        .await
        .unwrap();
    let third = site
        .edit(&site.admin, &second, "title.officialtitle = Unseen")
        .await
        .unwrap();
    let restore = |base| Change::RestoreOver {
        base,
        revision: 1,
        field: None,
    };
    let refusal = crate::change(&site, &site.admin, &first, restore(2)).await;
    assert!(matches!(refusal, Err(Error::Outdated(_))));

    site.edit(&site.admin, &third, "language = spa")
        .await
        .unwrap();
    let restored = crate::change(&site, &site.admin, &first, restore(3))
        .await
        .unwrap();
    assert_eq!(texts(&restored, "title"), ["First"]);
    assert_eq!(texts(&restored, "language"), ["spa"]);
}
