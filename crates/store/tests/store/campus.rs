//! A name from the campus never lets one person into another's account.

use std::collections::HashSet;

use catchword_store::account::{Credential, Grant};
use catchword_store::testing::TestSite;
use catchword_store::{Actor, Error, Role};

async fn sign_in(site: &TestSite, campus_id: &str, name: &str) -> Result<Actor, Error> {
    let store = &site.store;
    let secret = store
        .sign_in_from_campus(campus_id, name, Role::Cataloger)
        .await?;
    let session = store.authenticate(Credential::Session, &secret).await?;
    Ok(session.unwrap().0)
}

async fn invite(site: &TestSite, name: &str) -> Actor {
    let grant = Grant::unlimited(Role::Cataloger);
    let invited = site.store.add_account(&site.admin, name, &grant, None);
    invited.await.unwrap()
}

#[tokio::test]
async fn names_that_look_alike_get_an_account_each_and_keep_it() {
    let site = TestSite::empty().await;
    let mut ids = HashSet::new();
    for name in ["okeefe", "o_keefe", "o-keefe"] {
        ids.insert(invite(&site, name).await.id);
    }
    let long = "o".repeat(70);
    let names = [
        "o'keefe",
        "o’keefe",
        "o keefe",
        "o#keefe",
        "o\0keefe",
        "o\u{212a}eefe",
        "",
        &format!("{long}1"),
        &format!("{long}2"),
    ];
    for (number, name) in names.into_iter().enumerate() {
        let campus_id = format!("issuer {number}");
        let first = sign_in(&site, &campus_id, name).await.unwrap();
        assert!(ids.insert(first.id), "{name}");
        let renamed = sign_in(&site, &campus_id, "okeefe").await.unwrap();
        assert_eq!(renamed.id, first.id);
    }
}

#[tokio::test]
async fn an_invitation_goes_to_one_newcomer_only() {
    let site = TestSite::empty().await;
    let invited = invite(&site, "d'arcy").await;
    let lock = site.hold("SELECT FROM accounts FOR UPDATE").await;
    let release = async {
        site.until_blocked(2).await;
        drop(lock);
    };
    let outcomes = tokio::join!(
        sign_in(&site, "issuer 1", "d'arcy"),
        sign_in(&site, "issuer 2", "D'Arcy"),
        release
    );
    let admitted = [outcomes.0, outcomes.1].into_iter().flatten();
    assert_eq!(Vec::from_iter(admitted.map(|actor| actor.id)), [invited.id]);
}

#[tokio::test]
async fn a_scripts_account_is_no_invitation() {
    let site = TestSite::empty().await;
    let script = invite(&site, "loader").await;
    let token = site.store.create_token(&site.admin, &script, "");
    token.await.unwrap();
    let refusal = sign_in(&site, "issuer 1", "loader").await.unwrap_err();
    assert!(refusal.to_string().contains("already an account named"));
}
