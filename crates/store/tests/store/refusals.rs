//! What the write path refuses, to whom, and what it stamps on what it accepts.

use std::sync::Arc;

use catchword_rules::Status;
use catchword_store::account::Grant;
use catchword_store::file::FileChange;
use catchword_store::job::ImportSettings;
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Effect, Origin, Write};
use catchword_store::{Actor, Error, Record, Result, Role, Settings};
use uuid::Uuid;

use crate::{apply, change, file_named, file_names, preview_upload, replace, status, titles};

fn outcome(result: Result<Record>) -> &'static str {
    match result {
        Ok(_) => "done",
        Err(Error::Forbidden(_)) => "forbidden",
        Err(Error::Invalid(_)) => "invalid",
        Err(Error::NotFound(_)) => "not found",
        Err(Error::Outdated(_)) => "outdated",
        Err(other) => panic!("{other:?}"),
    }
}

async fn step(site: &TestSite, actor: &Actor, record: &Record, to: Status) -> Result<Record> {
    let write = Write::new(record.id, status(to)).noting("A comment");
    Ok(site.store.write(actor, Origin::Form, write).await?.record)
}

async fn record_in(site: &TestSite, wanted: Status) -> Record {
    let steps: &[Status] = match wanted {
        Status::Draft => &[],
        Status::Review => &[Status::Review],
        Status::Returned => &[Status::Review, Status::Returned],
        Status::Published => &[Status::Published],
        Status::Withdrawn => &[Status::Published, Status::Withdrawn],
    };
    let mut record = site.draft("").await;
    for &to in steps {
        record = step(site, &site.admin, &record, to).await.unwrap();
    }
    record
}

#[tokio::test]
async fn a_cataloger_may_only_submit_and_take_that_back() {
    use Status::{Draft, Returned, Review};
    let site = TestSite::new().await;
    let cataloger = site.account("c", Role::Cataloger, &[]).await;
    let own_steps = [(Draft, Review), (Returned, Review), (Review, Draft)];
    for from in Status::ALL {
        for to in Status::ALL {
            let is_own_target = matches!(to, Draft | Review);
            let expected = if own_steps.contains(&(from, to)) || (is_own_target && from == to) {
                "done"
            } else if is_own_target && !from.leads_to(to) {
                "invalid"
            } else {
                "forbidden"
            };
            let record = record_in(&site, from).await;
            let result = step(&site, &cataloger, &record, to).await;
            assert_eq!(outcome(result), expected, "{from:?} to {to:?}");
            assert_eq!(cataloger.may_set(from, to), own_steps.contains(&(from, to)));
            assert_eq!(site.admin.may_set(from, to), from.leads_to(to));
        }
    }
}

#[tokio::test]
async fn each_kind_of_change_needs_its_role_and_the_record_within_limits() {
    let site = TestSite::new().await;
    let accounts = [
        site.account("c", Role::Cataloger, &[]).await,
        site.account("s", Role::Supervisor, &[]).await,
        site.account("elsewhere", Role::Supervisor, &["PHOTOS"])
            .await,
        site.admin.clone(),
    ];
    let batch = Change::Apply {
        operation: Arc::new(replace("language", "eng", "spa").prepare().unwrap()),
        base: None,
    };
    let supervisors = ["forbidden", "done", "not found", "done"];
    let table = [
        (Change::Assign(Some(site.admin.id)), supervisors),
        (batch, supervisors),
        (Change::Discard, supervisors),
        (
            Change::Systems(vec!["PTH".to_owned()]),
            ["forbidden", "forbidden", "not found", "done"],
        ),
    ];
    for (step, outcomes) in table {
        for (actor, expected) in accounts.iter().zip(outcomes) {
            let record = site.draft("").await;
            let result = change(&site, actor, &record, step.clone()).await;
            assert_eq!(outcome(result), expected, "{}: {step:?}", actor.name);
        }
    }
}

#[tokio::test]
async fn a_change_that_makes_no_sense_is_refused_whoever_asks() {
    let site = TestSite::new().await;
    let published = site.published("").await;
    let missing_file = Change::Files(FileChange::Remove(Uuid::nil()));
    let table = [
        (Change::Discard, "invalid"),
        (Change::Systems(Vec::new()), "invalid"),
        (Change::Systems(vec!["NONE".to_owned()]), "invalid"),
        (missing_file, "not found"),
    ];
    for (step, expected) in table {
        let result = change(&site, &site.admin, &published, step.clone()).await;
        assert_eq!(outcome(result), expected, "{step:?}");
    }
    assert_eq!(site.reload(&published).await.revision, published.revision);
}

#[tokio::test]
async fn approval_does_not_cover_a_file_that_came_after_the_record_was_opened() {
    let site = TestSite::new().await;
    let seen = site.draft("").await;
    let attach = FileChange::Add(vec![file_named(&site, "scan").await]);
    let attached = change(&site, &site.admin, &seen, Change::Files(attach)).await;
    assert_eq!(file_names(&attached.unwrap()), ["scan"]);

    let publish = Change::Status {
        to: Status::Published,
        seen: Some(seen.revision),
    };
    let result = change(&site, &site.admin, &seen, publish).await;
    assert_eq!(outcome(result), "outdated");
}

#[tokio::test]
async fn each_time_stamp_moves_only_with_what_it_is_about() {
    let site = TestSite::new().await;
    let admin = &site.admin;
    let draft = site.draft("").await;
    let edited = site.edit(admin, &draft, "language = spa").await.unwrap();
    assert_eq!(edited.status_at, draft.status_at);
    assert_eq!(edited.public_at, None);

    let published = step(&site, admin, &edited, Status::Published).await;
    let published = published.unwrap();
    assert_eq!(published.status_at, published.changed_at);
    assert_eq!(published.public_at, Some(published.changed_at));
    let again = step(&site, admin, &published, Status::Published).await;
    assert_eq!(again.unwrap().revision, published.revision);

    let withdrawn = step(&site, admin, &published, Status::Withdrawn).await;
    let withdrawn = withdrawn.unwrap();
    assert_eq!(withdrawn.public_at, Some(withdrawn.changed_at));
    let hidden = site.edit(admin, &withdrawn, "language = ger").await;
    assert_eq!(hidden.unwrap().public_at, withdrawn.public_at);
}

#[tokio::test]
async fn an_editor_is_whoever_changed_the_description_or_the_files() {
    let site = TestSite::new().await;
    let record = site.draft("title.officialtitle = Shared").await;
    let attach = FileChange::Add(vec![file_named(&site, "scan").await]);
    let steps = [
        ("scanner", Change::Files(attach), 1),
        ("submitter", status(Status::Review), 0),
    ];
    for (name, step, expected) in steps {
        let actor = site.account(name, Role::Cataloger, &[]).await;
        change(&site, &actor, &record, step).await.unwrap();
        let edited = titles(&site, &format!("editor={}", actor.id)).await;
        assert_eq!(edited.len(), expected, "{name}");
    }
}

#[tokio::test]
async fn assigning_is_a_change_that_makes_no_revision() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    for expected in [Effect::Changed, Effect::Unchanged] {
        let assign = Write::new(record.id, Change::Assign(Some(site.admin.id)));
        let written = site.store.write(&site.admin, Origin::Form, assign).await;
        let written = written.unwrap();
        assert_eq!(written.effect, expected);
        assert_eq!(written.record.revision, record.revision);
    }
}

#[tokio::test]
async fn a_decision_made_on_a_stale_page_does_not_overrule_a_return() {
    let site = TestSite::new().await;
    let seen = record_in(&site, Status::Review).await;
    let publish = Change::Status {
        to: Status::Published,
        seen: Some(seen.revision),
    };
    let returned = step(&site, &site.admin, &seen, Status::Returned).await;
    assert_eq!(outcome(returned), "done");
    let result = change(&site, &site.admin, &seen, publish).await;
    assert_eq!(outcome(result), "outdated");
}

#[tokio::test]
async fn one_call_writes_a_record_once_and_creating_it_again_changes_nothing() {
    let site = TestSite::new().await;
    let create = Change::Create {
        profile: "untl".to_owned(),
        fields: TestSite::fields(""),
    };
    let write = Write::new(Uuid::now_v7(), create);
    for effect in [Effect::Created, Effect::Unchanged] {
        let twice = vec![write.clone(), write.clone()];
        let outcomes = site.store.write_many(&site.admin, Origin::Api, twice).await;
        let outcomes = outcomes.unwrap();
        assert_eq!(outcomes[0].as_ref().unwrap().effect, effect);
        assert!(matches!(outcomes[1], Err(Error::Invalid(_))));
    }
}

#[tokio::test]
async fn accounts_and_settings_refuse_what_would_lock_people_out() {
    let site = TestSite::new().await;
    let store = &site.store;
    let admin = site.account("boss", Role::Admin, &[]).await;
    let limited = Grant {
        collections: vec!["MAPS".to_owned()],
        ..Grant::unlimited(Role::Admin)
    };
    let lower = Grant::unlimited(Role::Cataloger);
    let badly_named = store.add_account(&admin, "two words", &lower, None).await;
    let mut refusals = vec![
        badly_named.map(drop),
        store.set_grant(&admin, &admin, &limited).await,
        store.set_grant(&admin, &admin, &lower).await,
        store.set_disabled(&admin, &admin, true).await,
    ];
    let mistakes: [fn(&mut Settings); 5] = [
        |settings| settings.name = " ".to_owned(),
        |settings| settings.base_url = "https://library.example/path".to_owned(),
        |settings| settings.contact_email = "desk@localhost".to_owned(),
        |settings| settings.naan = "12".to_owned(),
        |settings| settings.default_system = "NONE".to_owned(),
    ];
    for mistake in mistakes {
        let mut settings = site.catalog().await.settings.clone();
        mistake(&mut settings);
        refusals.push(store.save_settings(&admin, &settings).await);
    }
    for refusal in refusals {
        assert!(matches!(refusal, Err(Error::Invalid(_))), "{refusal:?}");
    }
}

#[tokio::test]
async fn a_token_is_revoked_only_by_its_owner_or_an_administrator() {
    let site = TestSite::new().await;
    let store = &site.store;
    let owner = site.account("owner", Role::Cataloger, &[]).await;
    let other = site.account("other", Role::Supervisor, &[]).await;
    store.create_token(&owner, &owner, "").await.unwrap();
    let id = store.tokens(&owner, &owner).await.unwrap()[0].id;

    let refusal = store.revoke_token(&other, &owner, id).await;
    assert!(matches!(refusal, Err(Error::Forbidden(_))));
    let _ = store.revoke_token(&other, &other, id).await;
    assert_eq!(store.tokens(&owner, &owner).await.unwrap().len(), 1);
    store.revoke_token(&site.admin, &owner, id).await.unwrap();
    assert!(store.tokens(&owner, &owner).await.unwrap().is_empty());
}

#[tokio::test]
async fn a_job_refuses_steps_that_its_state_or_the_account_does_not_allow() {
    let site = TestSite::new().await;
    let store = &site.store;
    let supervisor = site.account("s", Role::Supervisor, &[]).await;
    let job = preview_upload(&site, &site.admin, "title\nA map\n").await;
    assert!(job.is_steerable_by(&site.admin));
    assert!(!job.is_steerable_by(&supervisor));

    let done = apply(&site, &job).await;
    assert!(done.is_undoable_by(&supervisor));
    assert!(!done.is_undoable_by(&site.account("c", Role::Cataloger, &[]).await));
    let settings = ImportSettings::default();
    for refusal in [
        store.preview_import(&site.admin, job.id, settings).await,
        store.cancel_job(&site.admin, job.id).await,
        store.apply_job(&site.admin, job.id).await,
    ] {
        assert!(matches!(refusal, Err(Error::Outdated(_))), "{refusal:?}");
    }
}

#[tokio::test]
async fn an_import_does_not_touch_a_record_that_was_discarded_after_its_preview() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    let sheet = format!("id,title\n{},Another title\n", record.id);
    let job = preview_upload(&site, &site.admin, &sheet).await;
    let discarded = change(&site, &site.admin, &record, Change::Discard).await;
    assert_eq!(outcome(discarded), "done");
    assert_eq!(apply(&site, &job).await.tally.run.skipped, 1);
    assert_eq!(titles(&site, "").await, [""; 0]);
}

#[tokio::test]
async fn publishing_a_published_record_approves_its_edits() {
    let site = TestSite::new().await;
    let published = site.published("").await;
    let edited = site.edit(&site.admin, &published, "language = spa").await;
    let approved = step(&site, &site.admin, &edited.unwrap(), Status::Published).await;
    let approved = approved.unwrap();
    assert_eq!(approved.revision, published.revision + 2);
    assert_eq!(approved.approved_revision, Some(approved.revision));
}
