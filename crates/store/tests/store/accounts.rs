//! Signing in.

use catchword_store::account::{Credential, Grant};
use catchword_store::testing::TestSite;
use catchword_store::{Error, Role};

#[tokio::test]
async fn wrong_passwords_are_throttled_until_a_reset() {
    let site = TestSite::empty().await;
    let password = site.store.add_first_admin().await.unwrap().unwrap();
    assert_eq!(site.store.add_first_admin().await.unwrap(), None);
    site.store.sign_in("Admin", &password).await.unwrap();
    for _ in 0..10 {
        site.store.sign_in("admin", "a guess").await.unwrap_err();
    }
    assert!(matches!(
        site.store.sign_in("admin", &password).await,
        Err(Error::Throttled(_))
    ));
    let admin = site.store.account("admin").await.unwrap().actor;
    site.store
        .reset_password(&site.admin, &admin, "a new password")
        .await
        .unwrap();
    site.store.sign_in("admin", "a new password").await.unwrap();
}

#[tokio::test]
async fn disabling_ends_sessions_and_tokens_for_good() {
    let site = TestSite::empty().await;
    let actor = site
        .store
        .add_account(&site.admin, "c", &Grant::unlimited(Role::Cataloger), None)
        .await
        .unwrap();
    let secrets = [
        (Credential::Session, site.session(&actor).await),
        (
            Credential::Token,
            site.store.create_token(&actor, &actor, "").await.unwrap(),
        ),
    ];
    for works in [true, false] {
        for (kind, secret) in &secrets {
            assert_eq!(
                site.store
                    .authenticate(*kind, secret)
                    .await
                    .unwrap()
                    .is_some(),
                works
            );
        }
        site.store
            .set_disabled(&site.admin, &actor, true)
            .await
            .unwrap();
        site.store
            .set_disabled(&site.admin, &actor, false)
            .await
            .unwrap();
    }
}

#[tokio::test]
async fn suggestions_come_only_from_records_that_the_account_may_see() {
    let site = TestSite::new().await;
    for outline in [
        "subject.KWD = rivers",
        "subject.KWD = rivers",
        "subject.KWD = rivets\ncollection = PHOTOS",
    ] {
        site.draft(outline).await;
    }
    site.settle().await;
    let catalog = site.catalog().await;
    let limited = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let spec = catalog
        .profile("untl")
        .unwrap()
        .field("subject")
        .unwrap()
        .spec(Some("KWD"), None)
        .unwrap();
    for (actor, wanted) in [
        (&site.admin, &["rivers", "rivets"][..]),
        (&limited, &["rivers"]),
    ] {
        let offers = site
            .store
            .suggest_values(actor, &catalog, spec, "riv")
            .await
            .unwrap();
        assert_eq!(
            offers.iter().map(|offer| &offer.value).collect::<Vec<_>>(),
            wanted
        );
    }
}

#[tokio::test]
async fn guesses_from_elsewhere_do_not_lock_the_owner_out() {
    let site = TestSite::empty().await;
    let password = site.store.add_first_admin().await.unwrap().unwrap();
    let sign_in = async |name: &str, password: &str, machine: u8| {
        site.store
            .sign_in_from(name, password, Some([192, 0, 2, machine].into()))
            .await
    };
    let hold_waits = "UPDATE sign_in_attempts SET blocked_until = now() + interval '1 day'
                      WHERE blocked_until > now()";
    for _ in 0..5 {
        sign_in("admin", "a guess", 1).await.unwrap_err();
    }
    site.tamper(hold_waits).await.unwrap();
    assert!(matches!(
        sign_in("admin", &password, 1).await,
        Err(Error::Throttled(_))
    ));
    sign_in("admin", &password, 2).await.unwrap();

    // From many machines at one name, and from one machine at many names.
    for number in 10..30 {
        sign_in("admin", "a guess", number).await.unwrap_err();
        sign_in(&format!("name{number}"), "a guess", 2)
            .await
            .unwrap_err();
        site.tamper(hold_waits).await.unwrap();
    }
    assert!(matches!(
        sign_in("admin", "a guess", 99).await,
        Err(Error::Throttled(_))
    ));
    assert!(matches!(
        sign_in("another", "a guess", 2).await,
        Err(Error::Throttled(_))
    ));
    sign_in("admin", &password, 2).await.unwrap();
}
