//! Saving a template never loses someone's work on it.

use catchword_rules::{Fields, Profile};
use catchword_store::desk::{TemplateForm, TemplateSave};
use catchword_store::testing::TestSite;
use catchword_store::{Actor, Role};
use uuid::Uuid;

fn keeping(outline: &str) -> TemplateForm<'static> {
    let fields = Fields::from_outline(outline);
    TemplateForm {
        name: "Plats",
        profile: Profile::untl(),
        fields,
        base: None,
        replacing: None,
    }
}

async fn save(site: &TestSite, actor: &Actor, keeping: TemplateForm<'_>) -> (Uuid, i32) {
    match site.store.keep_template(actor, keeping).await.unwrap() {
        TemplateSave::Saved { id, version, .. } => (id, version),
        taken => panic!("{taken:?}"),
    }
}

async fn stored(site: &TestSite, id: Uuid) -> Fields {
    site.store.template(&site.admin, id).await.unwrap().fields.0
}

#[tokio::test]
async fn a_name_that_someone_else_uses_is_asked_about_and_the_last_version_is_kept() {
    let site = TestSite::new().await;
    let owner = site.account("owner", Role::Cataloger, &[]).await;
    let first = save(&site, &owner, keeping("language = eng")).await;

    let cataloger = site.account("other", Role::Cataloger, &[]).await;
    let insisting = TemplateForm {
        replacing: Some(first),
        ..keeping("language = spa")
    };
    let answer = site
        .store
        .keep_template(&cataloger, insisting.clone())
        .await
        .unwrap();
    assert!(matches!(
        answer,
        TemplateSave::Taken {
            may_replace: false,
            ..
        }
    ));

    let supervisor = site.account("lead", Role::Supervisor, &[]).await;
    let other_case = TemplateForm {
        name: "plats ",
        ..keeping("language = spa")
    };
    let answer = site
        .store
        .keep_template(&supervisor, other_case)
        .await
        .unwrap();
    assert!(matches!(answer, TemplateSave::Taken { may_replace: true, by, .. } if by == "owner"));
    assert_eq!(
        stored(&site, first.0).await,
        Fields::from_outline("language = eng")
    );
    assert_eq!(save(&site, &supervisor, insisting).await, (first.0, 2));

    let answer = site
        .store
        .keep_template(&owner, keeping("language = fre"))
        .await
        .unwrap();
    assert!(matches!(answer, TemplateSave::Taken { by, .. } if by == "lead"));
    site.store
        .restore_template(&owner, &*site.catalog().await, first.0, 1)
        .await
        .unwrap();
    assert_eq!(
        stored(&site, first.0).await,
        Fields::from_outline("language = eng")
    );
    assert_eq!(site.store.templates(&site.admin).await.unwrap().len(), 1);
}

#[tokio::test]
async fn two_forms_from_one_version_merge_by_field() {
    let site = TestSite::new().await;
    let base = Some(
        save(
            &site,
            &site.admin,
            keeping("language = eng\nformat = image"),
        )
        .await,
    );
    save(
        &site,
        &site.admin,
        TemplateForm {
            base,
            ..keeping("language = spa\nformat = image")
        },
    )
    .await;
    let second = TemplateForm {
        base,
        ..keeping("language = eng\nformat = text")
    };
    let (id, _) = save(&site, &site.admin, second).await;
    assert_eq!(
        stored(&site, id).await,
        Fields::from_outline("language = spa\nformat = text")
    );

    let clashing = TemplateForm {
        base,
        ..keeping("language = fre\nformat = image")
    };
    let answer = site
        .store
        .keep_template(&site.admin, clashing)
        .await
        .unwrap();
    assert!(matches!(answer, TemplateSave::Taken { version: 3, .. }));
}

#[tokio::test]
async fn every_version_is_offered() {
    let site = TestSite::new().await;
    for language in ["eng", "spa", "fre"] {
        save(
            &site,
            &site.admin,
            keeping(&format!("language = {language}")),
        )
        .await;
    }
    let templates = site.store.templates(&site.admin).await.unwrap();
    let versions = site.store.template_versions(&templates).await.unwrap();
    assert_eq!(
        Vec::from_iter(versions.iter().map(|version| version.number)),
        [3, 2, 1]
    );
}
