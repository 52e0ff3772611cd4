//! A collection moving in: the preview's problems, remedies, recipes, new terms and profiles.

use catchword_formats::Recipe;
use catchword_rules::operation::Operation;
use catchword_rules::remedy::{Problems, Remedy, Treatment};
use catchword_rules::{Profile, Term};
use catchword_store::job::Job;
use catchword_store::search::{Paging, Query};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, EditPolicy, Origin, Write};
use catchword_store::{Error, Record, Role};
use uuid::Uuid;

use crate::{
    apply, assert_sound, import, only_record, preview, preview_upload, settled, status, texts, undo,
};

fn give(problems: &Problems, field: &str, value: &str) -> Remedy {
    let mut groups = problems.groups().into_iter();
    let group = groups.find(|group| group.problem.field == field).unwrap();
    let value = value.to_owned();
    Remedy {
        problem: group.problem.clone(),
        treatment: Treatment::Give { value },
    }
}

fn records_with(problems: &Problems, field: &str) -> u64 {
    let groups = problems.groups().into_iter();
    groups
        .filter(|group| group.problem.field == field)
        .map(|group| group.records)
        .sum()
}

async fn preview_by(site: &TestSite, job: &Job, recipe: Recipe) -> catchword_store::Result<Job> {
    let edits = EditPolicy::default();
    site.store
        .preview_import_by(&site.admin, job, recipe, None, edits)
        .await?;
    Ok(settled(site, job.id).await)
}

async fn collections(site: &TestSite) -> Vec<String> {
    let catalog = site.catalog().await;
    let terms = catalog.vocabularies.get("collections").unwrap().terms();
    terms.iter().map(|term| term.code.clone()).collect()
}

#[tokio::test]
async fn a_previews_problems_are_summed_over_its_chunks_and_a_remedy_ends_one() {
    let site = TestSite::new().await;
    let store = &site.store;
    let rows: String = (0..300).map(|at| format!("Map {at}\n")).collect();
    let job = preview_upload(&site, &site.admin, &format!("title\n{rows}")).await;
    let problems = store.forecast(&site.admin, &job).await.unwrap().problems;
    assert_eq!(problems.with_errors, 300);
    assert_eq!(records_with(&problems, "collection"), 300);

    let mut recipe = store.import_recipe(&job).await.unwrap();
    recipe
        .mending
        .remedies
        .push(give(&problems, "collection", "Atlases"));
    let mended = preview_by(&site, &job, recipe.clone()).await.unwrap();
    let forecast = store.forecast(&site.admin, &mended).await.unwrap();
    assert_eq!(forecast.problems.records, 300);
    assert_eq!(records_with(&forecast.problems, "collection"), 0);
    assert!(forecast.new_terms["collections"].iter().eq(["Atlases"]));
    assert_eq!(collections(&site).await, ["MAPS", "PHOTOS"]);
    assert_eq!(store.import_recipe(&mended).await.unwrap(), recipe);

    let from_older_page = preview_by(&site, &job, Recipe::for_profile("untl")).await;
    assert!(matches!(from_older_page, Err(Error::Outdated(_))));
    assert_eq!(apply(&site, &mended).await.tally.run.created, 300);
    assert_eq!(collections(&site).await, ["MAPS", "PHOTOS", "Atlases"]);
    assert_sound(store).await;
}

#[tokio::test]
async fn an_undo_takes_back_the_new_terms_that_nobody_has_put_to_use() {
    let site = TestSite::new().await;
    let sheet = "title,collection\nA,UNUSED\nB,OTHER\nC,LIMIT\nD,LABEL\nE,MAPS\n";
    let (job, ..) = import(&site, &site.admin, sheet).await;
    site.draft("collection = OTHER").await;
    site.account("limited", Role::Cataloger, &["LIMIT"]).await;
    let labelled = Term::new("LABEL", "Given a label");
    let catalog = site.catalog().await;
    let updated = site
        .store
        .update_term(&site.admin, &catalog, "collections", labelled)
        .await;
    updated.unwrap();

    undo(&site, job).await;
    assert_eq!(
        collections(&site).await,
        ["MAPS", "PHOTOS", "LABEL", "LIMIT", "OTHER"]
    );
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn the_problems_of_stored_records_are_mended_by_a_batch_within_limits() {
    let site = TestSite::new().await;
    let store = &site.store;
    let record = site.draft("language = Elvish").await;
    let catalog = site.catalog().await;
    let everything = Query::default();
    let elsewhere = site.account("s", Role::Supervisor, &["PHOTOS"]).await;
    let unseen = store.problems(&elsewhere, &catalog, &everything).await;
    assert_eq!(unseen.unwrap().problems.records, 0);
    let cataloger = site.account("c", Role::Cataloger, &[]).await;
    let refusal = store.problems(&cataloger, &catalog, &everything).await;
    assert!(matches!(refusal, Err(Error::Forbidden(_))));

    let sample = store.problems(&site.admin, &catalog, &everything).await;
    let remedy = give(&sample.unwrap().problems, "language", "spa");
    let job = preview(&site, &site.admin, "", Operation::Mend { remedy }).await;
    apply(&site, &job).await;
    assert_eq!(texts(&only_record(&site).await, "language"), ["spa"]);
    undo(&site, job.id).await;
    assert_eq!(texts(&site.reload(&record).await, "language"), ["Elvish"]);
}

#[tokio::test]
async fn a_recipe_is_everyones_to_use_and_its_owners_to_change() {
    let site = TestSite::new().await;
    let store = &site.store;
    let owner = site.account("owner", Role::Cataloger, &[]).await;
    let other = site.account("other", Role::Supervisor, &[]).await;
    for profile in ["untl", "dc"] {
        let recipe = Recipe::for_profile(profile);
        store.save_recipe(&owner, "Scans", &recipe).await.unwrap();
    }
    let taken = store.save_recipe(&other, "scans", &Recipe::default()).await;
    assert!(matches!(taken, Err(Error::Invalid(_))));
    assert_eq!(store.recipe("SCANS").await.unwrap().profile, "dc");
    let unknown = store.recipe("Maps").await.unwrap_err().to_string();
    assert!(unknown.contains("Use one of: Scans"), "{unknown}");

    let id = store.recipes().await.unwrap()[0].id;
    let refusal = store.delete_recipe(&other, id).await;
    assert!(matches!(refusal, Err(Error::Forbidden(_))));
    store.delete_recipe(&owner, id).await.unwrap();
    assert!(store.recipes().await.unwrap().is_empty());
}

async fn in_use(site: &TestSite) -> Vec<String> {
    let catalog = site.catalog().await;
    catalog
        .profiles_in_use()
        .map(|profile| profile.name.clone())
        .collect()
}

#[tokio::test]
async fn an_administrator_chooses_the_profiles_in_use_and_records_of_others_still_save() {
    let site = TestSite::new().await;
    let store = &site.store;
    assert_eq!(in_use(&site).await, ["untl", "tamu", "hrc", "dc"]);
    let supervisor = site.account("s", Role::Supervisor, &[]).await;
    assert!(store.use_profiles(&supervisor, "dc", &[]).await.is_err());
    assert!(store.use_profiles(&site.admin, "none", &[]).await.is_err());

    let others = ["hrc".to_owned(), "dc".to_owned()];
    store
        .use_profiles(&site.admin, "dc", &others)
        .await
        .unwrap();
    assert_eq!(in_use(&site).await, ["dc", "hrc"]);
    let catalog = site.catalog().await;
    assert_eq!(catalog.default_profile().name, "dc");
    assert_eq!(site.published("").await.profile, "untl");

    let source = catalog
        .default_profile()
        .source
        .replacen("name = \"dc\"", "name = \"ours\"", 1);
    let own = Profile::parse(&source, &catalog.vocabularies).unwrap();
    store.save_profile(&site.admin, &own).await.unwrap();
    assert_eq!(in_use(&site).await, ["dc", "hrc", "ours"]);
}

#[tokio::test]
async fn a_dublin_core_record_needs_only_a_title_and_its_access_closes_its_files() {
    let site = TestSite::new().await;
    let catalog = site.catalog().await;
    for (access, is_open) in [("Open access.", true), ("Campus only", false)] {
        let outline = format!("title = A\ndate = once\ntype = ?\nrights.accessRights = {access}");
        let id = Uuid::now_v7();
        let create = Change::Create {
            profile: "dc".to_owned(),
            fields: catchword_rules::Fields::from_outline(&outline),
        };
        let write = |change| {
            site.store
                .write(&site.admin, Origin::Form, Write::new(id, change))
        };
        write(create).await.unwrap();
        let published = write(status(catchword_rules::Status::Published)).await;
        let record = published.unwrap().record;
        assert_eq!(
            record.has_public_files(catalog.profile("dc").unwrap()),
            is_open
        );
    }
}

#[tokio::test]
async fn a_relation_to_an_imported_records_old_address_is_offered_its_ark() {
    let site = TestSite::new().await;
    let sheet = "Title\tCollection\tReference URL\tCONTENTdm number\tCONTENTdm file name
Page 1\tMAPS\thttp://old.example/id/1\t1\t2.jp2
Diary\tPHOTOS\thttp://old.example/id/2\t2\t3.cpd
";
    import(&site, &site.admin, sheet).await;
    let page = titled(&site, "page").await.remove(0);
    let diary = titled(&site, "diary").await.remove(0);
    let catalog = site.catalog().await;
    let limited = site.account("maps", Role::Cataloger, &["MAPS"]).await;
    let records = std::slice::from_ref(&page);
    let findings = site.store.findings_for(&limited, &catalog, records).await;
    let findings = findings.unwrap().remove(0);
    let unlinked = findings.iter().find(|finding| finding.rule == "relation");
    assert_eq!(unlinked.unwrap().fix, None);

    let rule = Some("relation".to_owned());
    let job = preview(&site, &site.admin, "", Operation::Fix { rule }).await;
    apply(&site, &job).await;
    assert_eq!(
        texts(&site.reload(&page).await, "relation"),
        [format!("Diary, {}", diary.ark)]
    );
    assert_eq!(
        texts(&site.reload(&diary).await, "relation"),
        [format!("Page 1, {}", page.ark)]
    );
    assert_sound(&site.store).await;
}

/// In the order in which they came in.
async fn titled(site: &TestSite, word: &str) -> Vec<Record> {
    let query = Query::default().and("q", word).and("in", "title");
    let catalog = site.catalog().await;
    let hits = site
        .store
        .find(&site.admin, &catalog, &query, Paging::first(9))
        .await;
    let mut ids: Vec<Uuid> = hits.unwrap().iter().map(|hit| hit.id).collect();
    ids.sort();
    site.store.records(&site.admin, &ids).await.unwrap()
}

#[tokio::test]
async fn objects_with_one_key_keep_their_own_items_and_show_the_public_no_drafts() {
    let site = TestSite::new().await;
    let heading = "profile,title,compound.key,compound.partOf,compound.position";
    for name in ["Ann", "Bo"] {
        let rows = format!("dc,{name} 2,,1,2\ndc,{name} 1,,1,1\ndc,Diary,1,,");
        import(&site, &site.admin, format!("{heading}\n{rows}\n")).await;
    }
    let store = &site.store;
    let catalog = site.catalog().await;
    let diaries = titled(&site, "diary").await;
    for (diary, expected) in diaries.iter().zip([["Ann 1", "Ann 2"], ["Bo 1", "Bo 2"]]) {
        let compound = store.compound(Some(&site.admin), &catalog, diary).await;
        let items = compound.unwrap().items;
        assert!(items.iter().map(Record::title).eq(expected));
        let of_item = store.compound(Some(&site.admin), &catalog, &items[0]).await;
        assert_eq!(of_item.unwrap().whole.unwrap().id, diary.id);

        let public = store.compound(None, &catalog, diary).await.unwrap();
        assert!(public.items.is_empty());
        let public = store.compound(None, &catalog, &items[0]).await.unwrap();
        assert!(public.whole.is_none());
    }
}
