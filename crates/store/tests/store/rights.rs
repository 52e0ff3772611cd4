//! Nobody gains a power by taking steps in another order.

use catchword_rules::Status;
use catchword_store::account::{Credential, Grant};
use catchword_store::job::{ImportSettings, Job, State, Task};
use catchword_store::search::Query;
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Actor, Error, Role};

use crate::{apply, import, preview, preview_upload, replace, settled, titles};

/// The account as it is after the change.
async fn make(site: &TestSite, actor: &Actor, role: Role) -> Actor {
    site.store
        .set_grant(&site.admin, actor, &Grant::unlimited(role))
        .await
        .unwrap();
    site.store.account(&actor.name).await.unwrap().actor
}

async fn preview_withdrawal(site: &TestSite, actor: &Actor) -> Job {
    let task = Task::Status {
        query: Query::default(),
        to: Status::Withdrawn,
        comment: String::new(),
    };
    let catalog = site.catalog().await;
    let id = site
        .store
        .start_job(actor, &catalog, "Withdraw", &task, false)
        .await
        .unwrap();
    settled(site, id).await
}

fn is_forbidden<T>(outcome: catchword_store::Result<T>) -> bool {
    matches!(outcome, Err(Error::Forbidden(_)))
}

#[tokio::test]
async fn a_demoted_supervisor_can_neither_undo_nor_apply() {
    let site = TestSite::new().await;
    site.published("").await;
    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let withdrawal = apply(&site, &preview_withdrawal(&site, &supervisor).await).await;
    let batch = preview(&site, &supervisor, "", replace("subject", "roads", "lanes")).await;

    let cataloger = make(&site, &supervisor, Role::Cataloger).await;
    assert!(is_forbidden(
        site.store.undo_job(&cataloger, withdrawal.id).await
    ));
    assert!(is_forbidden(
        site.store.apply_job(&cataloger, batch.id).await
    ));
    site.settle().await;
    assert_eq!(titles(&site, "status=withdrawn&q=roads").await.len(), 1);
}

#[tokio::test]
async fn a_batch_stops_at_the_chunk_after_its_author_is_demoted() {
    let site = TestSite::new().await;
    import(
        &site,
        &site.admin,
        format!("title\n{}", "Old\n".repeat(300)),
    )
    .await;
    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let job = preview(&site, &supervisor, "", replace("title", "Old", "New")).await;
    site.store.apply_job(&supervisor, job.id).await.unwrap();
    site.store.work_once().await.unwrap();
    make(&site, &supervisor, Role::Cataloger).await;

    let job = settled(&site, job.id).await;
    assert_eq!((job.state, job.tally.run.changed), (State::Failed, 250));
    assert!(job.error.unwrap().contains("lead"));
}

#[tokio::test]
async fn a_batch_stops_when_whoever_applied_it_is_demoted() {
    let site = TestSite::new().await;
    site.draft("").await;
    let author = site.account("author", Role::Supervisor, &[]).await;
    let colleague = site.account("colleague", Role::Supervisor, &[]).await;
    let job = preview(&site, &author, "", replace("subject", "roads", "lanes")).await;
    site.store.apply_job(&colleague, job.id).await.unwrap();
    make(&site, &colleague, Role::Cataloger).await;
    assert_eq!(settled(&site, job.id).await.state, State::Failed);
    assert_eq!(titles(&site, "q=lanes").await, [""; 0]);
}

#[tokio::test]
async fn a_supervisor_cannot_steer_an_administrators_import() {
    let site = TestSite::new().await;
    let admin = site.account("head", Role::Admin, &[]).await;
    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let job = preview_upload(&site, &admin, "title,meta.hidden\nA,False\n").await;
    let settings = ImportSettings {
        profile: "untl".to_owned(),
        ..ImportSettings::default()
    };
    assert!(is_forbidden(
        site.store
            .preview_import(&supervisor, job.id, settings.clone())
            .await
    ));

    site.store
        .preview_import(&admin, job.id, settings)
        .await
        .unwrap();
    assert!(is_forbidden(
        site.store.apply_job(&supervisor, job.id).await
    ));
    assert_eq!(settled(&site, job.id).await.state, State::Preview);
}

#[tokio::test]
async fn a_job_that_one_cannot_see_cannot_be_undone() {
    let site = TestSite::new().await;
    let (job, ..) = import(&site, &site.admin, "title\nA\n").await;
    let cataloger = site.account("maps", Role::Cataloger, &[]).await;
    assert!(matches!(
        site.store.undo_job(&cataloger, job).await,
        Err(Error::NotFound(_))
    ));
}

#[tokio::test]
async fn taking_a_revision_back_needs_the_right_that_making_it_did() {
    let site = TestSite::new().await;
    let record = site.published("").await;
    let cataloger = site.account("maps", Role::Cataloger, &[]).await;
    let unpublish = Write::new(
        record.id,
        Change::Revert {
            revision: record.revision,
        },
    );
    assert!(is_forbidden(
        site.store.write(&cataloger, Origin::Form, unpublish).await
    ));
}

#[tokio::test]
async fn a_limited_account_cannot_take_a_record_from_other_staff() {
    let site = TestSite::new().await;
    let record = site
        .draft("collection = MAPS\ncollection = PHOTOS\ncollection = TYPO")
        .await;
    let maps = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let refusal = site
        .edit(&maps, &record, "collection = MAPS")
        .await
        .unwrap_err();
    assert!(
        matches!(&refusal, Error::Forbidden(why) if why.contains("Photographs")),
        "{refusal}"
    );

    // Nobody loses a record to a code that is no term, or to an institution without staff.
    let outline = "collection = MAPS\ncollection = PHOTOS\ninstitution = OTHER";
    let record = site.edit(&maps, &record, outline).await.unwrap();
    let grant = Grant {
        institutions: vec!["OTHER".to_owned()],
        ..Grant::unlimited(Role::Cataloger)
    };
    let partner = site
        .store
        .add_account(&site.admin, "partner", &grant, None)
        .await
        .unwrap();
    assert!(is_forbidden(
        site.edit(&maps, &record, "institution = LIB").await
    ));
    assert!(is_forbidden(
        site.edit(&partner, &record, "collection = PHOTOS").await
    ));
    site.edit(&partner, &record, "collection = MAPS")
        .await
        .unwrap();
}

#[tokio::test]
async fn an_export_is_not_handed_to_an_account_whose_limits_have_narrowed() {
    let site = TestSite::new().await;
    site.draft("collection = PHOTOS").await;
    let actor = site.account("maps", Role::Cataloger, &[]).await;
    let export = catchword_store::Export {
        query: Query::default(),
        format: "csv".to_owned(),
        raw: false,
    };
    let catalog = site.catalog().await;
    let id = site
        .store
        .start_job(&actor, &catalog, "", &Task::Export(export), true)
        .await
        .unwrap();
    site.settle().await;
    assert!(
        site.store
            .job(&actor, id)
            .await
            .unwrap()
            .tally
            .download
            .is_some()
    );

    let limited = Actor {
        limits: Some(vec!["collection:MAPS".to_owned()]),
        ..actor
    };
    assert_eq!(
        site.store.job(&limited, id).await.unwrap().tally.download,
        None
    );
}

async fn works(site: &TestSite, token: &str) -> bool {
    site.store
        .authenticate(Credential::Token, token)
        .await
        .unwrap()
        .is_some()
}

#[tokio::test]
async fn a_reset_ends_the_accounts_tokens() {
    let site = TestSite::empty().await;
    let actor = site.account("maps", Role::Cataloger, &[]).await;
    let new_token = async || site.store.create_token(&actor, &actor, "").await.unwrap();

    let before_link = new_token().await;
    let link = site.store.create_link(&site.admin, &actor).await.unwrap();
    assert!(!works(&site, &before_link).await);

    let before_use = new_token().await;
    site.store
        .redeem_link(&link, "a new password")
        .await
        .unwrap();
    assert!(!works(&site, &before_use).await);

    let before_reset = new_token().await;
    site.store
        .change_password(&actor, "a new password", "a newer password")
        .await
        .unwrap();
    assert!(
        works(&site, &before_reset).await,
        "changing one's own password is no reset"
    );
    site.store
        .reset_password(&site.admin, &actor, "the newest password")
        .await
        .unwrap();
    assert!(!works(&site, &before_reset).await);
}

#[tokio::test]
async fn a_campus_accounts_token_needs_a_recent_sign_in() {
    let site = TestSite::empty().await;
    let sign_in = async || {
        site.store
            .sign_in_from_campus("issuer 1", "ada", Role::Admin)
            .await
    };
    sign_in().await.unwrap();
    let actor = site.store.account("ada").await.unwrap().actor;
    let token = site.store.create_token(&actor, &actor, "").await.unwrap();
    site.tamper("UPDATE accounts SET signed_in_at = now() - interval '31 days'")
        .await
        .unwrap();
    assert!(!works(&site, &token).await);
    sign_in().await.unwrap();
    assert!(works(&site, &token).await);
}

async fn limit_to_maps(site: &TestSite, actor: &Actor) -> Actor {
    let grant = Grant {
        collections: vec!["MAPS".to_owned()],
        ..Grant::unlimited(actor.role)
    };
    site.store
        .set_grant(&site.admin, actor, &grant)
        .await
        .unwrap();
    site.store.account(&actor.name).await.unwrap().actor
}

#[tokio::test]
async fn an_undo_that_limits_cut_short_can_be_finished_by_someone_else() {
    let site = TestSite::new().await;
    site.draft("").await;
    site.draft("collection = PHOTOS").await;
    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let job = preview(&site, &supervisor, "", replace("subject", "roads", "lanes")).await;
    apply(&site, &job).await;
    site.store
        .undo_job(&limit_to_maps(&site, &supervisor).await, job.id)
        .await
        .unwrap();
    assert_eq!(settled(&site, job.id).await.tally.undo.skipped, 1);

    let job = crate::undo(&site, job.id).await;
    assert_eq!((job.tally.undo.changed, job.tally.undo.skipped), (2, 0));
    assert!(titles(&site, "q=lanes").await.is_empty());
    assert!(!job.can_undo());
}

#[tokio::test]
async fn applying_a_job_does_not_bring_its_preview_back_within_limits() {
    let site = TestSite::new().await;
    site.draft("collection = PHOTOS").await;
    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let job = preview(&site, &supervisor, "", replace("subject", "roads", "lanes")).await;
    let limited = limit_to_maps(&site, &supervisor).await;
    site.store.apply_job(&limited, job.id).await.unwrap();
    assert!(!settled(&site, job.id).await.is_within_limits_of(&limited));
}
