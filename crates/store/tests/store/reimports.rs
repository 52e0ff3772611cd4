//! Importing a record again merges from what its source last gave.

use catchword_rules::Status;
use catchword_store::file::FileChange;
use catchword_store::job::{ImportSettings, NoteKind, Tally};
use catchword_store::testing::TestSite;
use catchword_store::write::{Change, EditPolicy};
use catchword_store::{Record, Role};

use crate::{
    apply, assert_sound, change, export, import, only_record, preview_upload, texts, titles, undo,
};

const UNCHANGED: Tally = Tally {
    created: 0,
    changed: 0,
    unchanged: 1,
    skipped: 0,
    faulty: 0,
    alike: 0,
};
const LOSSY_FORMATS: [&str; 5] = ["mods", "dc", "marcxml", "marc", "dspace"];

/// An OAI-PMH response with one record, from a provider that gives its base URL or does not.
pub fn harvested(base_url: &str, title: &str, date: &str) -> String {
    format!(
        r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
           <request verb="ListRecords">{base_url}</request>
           <ListRecords><record>
             <header><identifier>oai:library:7</identifier></header>
             <metadata>
               <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
                          xmlns:dc="http://purl.org/dc/elements/1.1/">
                 <dc:title>{title}</dc:title><dc:date>{date}</dc:date>
               </oai_dc:dc>
             </metadata>
           </record></ListRecords></OAI-PMH>"#
    )
}

async fn edit_only_record(site: &TestSite, outline: &str) -> Record {
    site.edit(&site.admin, &only_record(site).await, outline)
        .await
        .unwrap()
}

/// Much of it is more than Dublin Core, MODS or MARC can carry.
async fn rich_record(site: &TestSite) -> Record {
    let outline = "
        title.officialtitle = Mill race
        title.paralleltitle = Bief du moulin
        creator.pht = | name: Okafor, Ada | type: per | info: Staff
        contributor.dnr = | name: Valley Society | type: org
        date.creation = 1911
        date.digitized = 2020
        note.nonDisplay = Torn at one corner
        shelf = B4";
    site.draft(outline).await
}

async fn exported_text(site: &TestSite, format: &str) -> String {
    String::from_utf8(export(&site.store, format).await).unwrap()
}

#[tokio::test]
async fn an_unchanged_source_changes_nothing() {
    let site = TestSite::new().await;
    let source = harvested("", "Mill race", "1911");
    import(&site, &site.admin, &source).await;
    let edited = edit_only_record(&site, "title.officialtitle = Mill race in flood").await;
    assert_eq!(import(&site, &site.admin, &source).await.1, UNCHANGED);
    assert_eq!(only_record(&site).await.fields, edited.fields);
}

#[tokio::test]
async fn a_changed_source_merges_by_field_again_and_again() {
    let site = TestSite::new().await;
    import(&site, &site.admin, harvested("", "Mill race", "1911")).await;
    edit_only_record(
        &site,
        "title.officialtitle = Mill race in flood\nlanguage = eng",
    )
    .await;
    for date in ["1912", "1913", "1911"] {
        import(&site, &site.admin, harvested("", "Mill race", date)).await;
        let record = only_record(&site).await;
        assert_eq!(texts(&record, "date"), [date]);
        assert_eq!(texts(&record, "title"), ["Mill race in flood"]);
        assert_eq!(texts(&record, "language"), ["eng"]);
    }
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn a_field_that_both_changed_is_named_and_left_as_it_is() {
    let site = TestSite::new().await;
    import(&site, &site.admin, harvested("", "Mill race", "1911")).await;
    edit_only_record(&site, "title.officialtitle = Ours").await;
    let (_, tally, said) = import(&site, &site.admin, harvested("", "Theirs", "1911")).await;
    assert_eq!(tally.skipped, 1);
    assert!(said.contains("Ours") && said.contains("Theirs"), "{said}");
    assert_eq!(titles(&site, "").await, ["Ours"]);
}

#[tokio::test]
async fn a_source_that_takes_up_an_edit_moves_the_base_on() {
    let site = TestSite::new().await;
    import(&site, &site.admin, harvested("", "Mill race", "1911")).await;
    edit_only_record(&site, "title.officialtitle = Agreed").await;
    let agreed = harvested("", "Agreed", "1911");
    assert_eq!(import(&site, &site.admin, &agreed).await.1, UNCHANGED);
    edit_only_record(&site, "title.officialtitle = Later").await;
    assert_eq!(import(&site, &site.admin, &agreed).await.1, UNCHANGED);
    assert_eq!(titles(&site, "").await, ["Later"]);
}

#[tokio::test]
async fn an_undone_import_can_be_run_again() {
    let site = TestSite::new().await;
    import(&site, &site.admin, harvested("", "First", "1911")).await;
    let second = harvested("", "Second", "1911");
    undo(&site, import(&site, &site.admin, &second).await.0).await;
    assert_eq!(titles(&site, "").await, ["First"]);
    import(&site, &site.admin, &second).await;
    assert_eq!(titles(&site, "").await, ["Second"]);
}

#[tokio::test]
async fn an_unchanged_source_does_not_republish_what_was_withdrawn() {
    let site = TestSite::new().await;
    let source = r#"{"title": [{"qualifier": "officialtitle", "content": "Mill race"}],
        "meta": [{"qualifier": "ark", "content": "ark:/12345/m1"},
                 {"qualifier": "hidden", "content": "False"}]}"#;
    import(&site, &site.admin, source).await;
    let withdraw = Change::Status {
        to: Status::Withdrawn,
        seen: None,
    };
    change(&site, &site.admin, &only_record(&site).await, withdraw)
        .await
        .unwrap();
    assert_eq!(import(&site, &site.admin, source).await.1, UNCHANGED);
    import(&site, &site.admin, source.replace("Mill race", "Tail race")).await;
    assert_eq!(titles(&site, "status=withdrawn").await, ["Tail race"]);
}

#[tokio::test]
async fn a_sheet_imported_again_leaves_later_edits() {
    let site = TestSite::new().await;
    let sheet = "meta.ark,title,date.creation\nark:/12345/s1,Mill race,1911\n";
    import(&site, &site.admin, sheet).await;
    edit_only_record(&site, "title.officialtitle = Edited").await;
    import(&site, &site.admin, sheet.replace("1911", "1912")).await;
    let record = only_record(&site).await;
    assert_eq!(texts(&record, "title"), ["Edited"]);
    assert_eq!(texts(&record, "date"), ["1912"]);
}

#[tokio::test]
async fn a_sheet_of_corrections_is_taken_once_and_the_next_one_too() {
    let site = TestSite::new().await;
    let id = site.draft("").await.id;
    let correct = async |title: &str| {
        import(&site, &site.admin, format!("id,title\n{id},{title}\n")).await;
        titles(&site, "").await
    };
    assert_eq!(correct("First").await, ["First"]);
    edit_only_record(&site, "title.officialtitle = Edited").await;
    assert_eq!(correct("First").await, ["Edited"]);
    assert_eq!(correct("Second").await, ["Second"]);
}

#[tokio::test]
async fn two_providers_that_use_one_identifier_keep_their_own_records() {
    let site = TestSite::new().await;
    import(
        &site,
        &site.admin,
        harvested("https://north.example/oai", "North", "1911"),
    )
    .await;
    import(
        &site,
        &site.admin,
        harvested("https://south.example/oai", "South", "1911"),
    )
    .await;
    import(
        &site,
        &site.admin,
        harvested("http://NORTH.example/oai/", "North 2", "1911"),
    )
    .await;
    assert_eq!(titles(&site, "sort=title").await, ["North 2", "South"]);
}

#[tokio::test]
async fn a_record_of_no_known_provider_goes_to_the_first_that_claims_it() {
    let site = TestSite::new().await;
    import(&site, &site.admin, harvested("", "North", "1911")).await;
    let north = harvested("https://north.example/oai", "North", "1911");
    assert_eq!(import(&site, &site.admin, north).await.1, UNCHANGED);
    assert_eq!(
        import(&site, &site.admin, harvested("", "North", "1911"))
            .await
            .1,
        UNCHANGED
    );
    import(
        &site,
        &site.admin,
        harvested("https://south.example/oai", "South", "1911"),
    )
    .await;
    assert_eq!(titles(&site, "sort=title").await, ["North", "South"]);
}

#[tokio::test]
async fn an_export_in_any_format_comes_back_as_no_change() {
    let site = TestSite::new().await;
    let record = rich_record(&site).await;
    for format in LOSSY_FORMATS {
        let file = export(&site.store, format).await;
        assert_eq!(
            import(&site, &site.admin, file).await.1,
            UNCHANGED,
            "{format}"
        );
    }
    assert_eq!(site.reload(&record).await.revision, 1);
}

#[tokio::test]
async fn an_edited_export_changes_only_what_was_edited_in_it() {
    for format in ["mods", "dc", "marcxml", "dspace", "untl"] {
        let site = TestSite::new().await;
        let record = rich_record(&site).await;
        let file = exported_text(&site, format).await;
        site.edit(&site.admin, &record, "date.creation = 1912")
            .await
            .unwrap();
        let mut wanted = only_record(&site).await.fields;
        for (old, new) in [("Mill race", "Tail race"), ("Okafor, Ada", "Okafor, Ida")] {
            let json = serde_json::to_string(&wanted).unwrap();
            wanted = serde_json::from_str(&json.replace(old, new)).unwrap();
        }

        let file = file.replace("Mill race", "Tail race");
        import(&site, &site.admin, &file).await;
        let (_, _, said) = import(&site, &site.admin, file.replace("Ada", "Ida")).await;
        let mut fields = only_record(&site).await.fields;
        fields.take("meta");
        wanted.take("meta");
        assert_eq!(fields, wanted, "{format}: {said}");
    }
}

#[tokio::test]
async fn a_value_deleted_from_an_export_is_deleted_from_the_record() {
    let site = TestSite::new().await;
    let record = site.draft("subject.KWD = roads").await;
    site.edit(
        &site.admin,
        &record,
        "subject.KWD = roads\nsubject.KWD = weirs",
    )
    .await
    .unwrap();
    let file = exported_text(&site, "dc")
        .await
        .replace("<dc:subject>weirs</dc:subject>", "");
    import(&site, &site.admin, file).await;
    assert_eq!(texts(&only_record(&site).await, "subject"), ["roads"]);
}

#[tokio::test]
async fn an_old_export_does_not_overwrite_a_later_edit_of_the_same_field() {
    for format in ["dc", "untl-json"] {
        let site = TestSite::new().await;
        let record = rich_record(&site).await;
        let file = exported_text(&site, format).await;
        site.edit(&site.admin, &record, "title.officialtitle = Edited")
            .await
            .unwrap();
        assert_eq!(
            import(&site, &site.admin, &file).await.1,
            UNCHANGED,
            "{format}"
        );
        let clashing = file.replace("Mill race", "Tail race");
        assert_eq!(
            import(&site, &site.admin, clashing).await.1.skipped,
            1,
            "{format}"
        );
        assert_eq!(titles(&site, "").await, ["Edited"]);
    }
}

#[tokio::test]
async fn applying_a_preview_merges_from_the_revision_that_it_showed() {
    let site = TestSite::new().await;
    let merged = site.draft("date.creation = 1900").await;
    let clashing = site.draft("date.creation = 1900").await;
    let rows = [merged.id, clashing.id].map(|id| format!("{id},From the sheet,1900\n"));
    let sheet = format!("id,title,date.creation\n{}", rows.concat());
    let job = preview_upload(&site, &site.admin, &sheet).await;

    let colleague = site.account("colleague", Role::Cataloger, &[]).await;
    site.edit(&colleague, &merged, "date.creation = 1901")
        .await
        .unwrap();
    site.edit(&colleague, &clashing, "title.officialtitle = By hand")
        .await
        .unwrap();
    let job = apply(&site, &job).await;

    let merged = site.reload(&merged).await;
    assert_eq!(texts(&merged, "title"), ["From the sheet"]);
    assert_eq!(texts(&merged, "date"), ["1901"]);
    assert_eq!(texts(&site.reload(&clashing).await, "title"), ["By hand"]);
    let refused = site
        .store
        .job_notes(&job, &[NoteKind::Refused], 0, 10)
        .await
        .unwrap();
    assert_eq!(refused.len(), 1);
}

#[tokio::test]
async fn import_and_undo_twice_leaves_the_site_as_it_was() {
    let site = TestSite::new().await;
    let sheet = "meta.ark,title,meta.hidden\nark:/12345/a,A,False\nark:/12345/b,B,True\n";
    for _ in 0..3 {
        let (job, tally, _) = import(&site, &site.admin, sheet).await;
        assert_eq!(tally.created, 2);
        undo(&site, job).await;
        assert_eq!(titles(&site, "").await, [""; 0]);
    }
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn a_discarded_record_that_is_imported_again_has_its_edits() {
    let site = TestSite::new().await;
    let source = harvested("", "Mill race", "1911");
    import(&site, &site.admin, &source).await;
    let record = edit_only_record(&site, "title.officialtitle = Edited").await;
    change(&site, &site.admin, &record, Change::Discard)
        .await
        .unwrap();
    for _ in 0..2 {
        let (job, ..) = import(&site, &site.admin, &source).await;
        assert_eq!(titles(&site, "status=draft").await, ["Edited"]);
        undo(&site, job).await;
        assert_eq!(titles(&site, "").await, [""; 0]);
    }
}

#[tokio::test]
async fn one_new_id_in_two_spellings_is_one_record() {
    let site = TestSite::new().await;
    let id = "0199aaaa-bbbb-7ccc-8ddd-eeeeffff0001";
    let spellings = [id.to_owned(), id.to_uppercase(), id.replace('-', "")];
    let rows = spellings.map(|id| format!("{id},1,Mill race\n"));
    let sheet = format!("id,revision,title\n{}", rows.concat());
    let (_, tally, said) = import(&site, &site.admin, sheet).await;
    assert_eq!((tally.created, tally.skipped), (1, 2), "{said}");
}

#[tokio::test]
async fn a_file_that_was_removed_here_does_not_come_back_with_its_sheet() {
    let site = TestSite::new().await;
    let folder = tempfile::tempdir().unwrap();
    let sheet = "meta.ark,title,filename\nark:/12345/f1,Letter,letter.txt\n";
    std::fs::write(folder.path().join("list.csv"), sheet).unwrap();
    let import_with = async |content: &str| {
        std::fs::write(folder.path().join("letter.txt"), content).unwrap();
        let catalog = site.catalog().await;
        let mut options = catalog.read_options(catalog.profile("untl").unwrap());
        options.attaches_neighbours = true;
        let inputs = vec![folder.path().join("list.csv").into()];
        let job = site
            .store
            .begin_import(&site.admin, "Letters")
            .await
            .unwrap();
        site.store
            .import_files(&site.admin, Some(job), inputs, options, drop)
            .await
            .unwrap();
        only_record(&site).await
    };
    let record = import_with("Dear Sir").await;
    let remove = Change::Files(FileChange::Remove(record.files[0].id));
    change(&site, &site.admin, &record, remove).await.unwrap();
    assert_eq!(import_with("Dear Sir").await.files.len(), 0);
    assert_eq!(import_with("Dear Madam").await.files.len(), 1);
}

#[tokio::test]
async fn a_record_previewed_as_new_does_not_replace_one_that_arrived_since() {
    let site = TestSite::new().await;
    let older = preview_upload(&site, &site.admin, &harvested("", "Mill race", "1911")).await;
    let newer = harvested("", "Mill race", "1912");
    let same = preview_upload(&site, &site.admin, &newer).await;
    import(&site, &site.admin, &newer).await;

    assert_eq!(apply(&site, &same).await.tally.run, UNCHANGED);
    assert_eq!(apply(&site, &older).await.tally.run.skipped, 1);
    assert_eq!(texts(&only_record(&site).await, "date"), ["1912"]);
}

#[tokio::test]
async fn an_export_is_known_again_whatever_its_other_rows_make_it_look_like() {
    let site = TestSite::new().await;
    rich_record(&site).await;
    import(
        &site,
        &site.admin,
        "dc.title,dc.source.volume\nA journal,4\n",
    )
    .await;
    let file = export(&site.store, "contentdm").await;
    assert_eq!(
        import(&site, &site.admin, file).await.1,
        Tally {
            unchanged: 2,
            ..UNCHANGED
        }
    );
}

#[tokio::test]
async fn a_preview_is_applied_only_with_the_settings_that_were_seen() {
    let site = TestSite::new().await;
    let record = site.draft("").await;
    let sheet = format!(
        "id,title,date.creation\n{},From the sheet,1900\n",
        record.id
    );
    let seen = preview_upload(&site, &site.admin, &sheet).await;
    let settings = ImportSettings {
        profile: "untl".to_owned(),
        ..ImportSettings::default()
    };
    site.store
        .preview_import_with(&site.admin, seen.id, settings, EditPolicy::Keep)
        .await
        .unwrap();
    site.settle().await;
    let stale = site
        .store
        .apply_job_as_seen(&site.admin, seen.id, Some(seen.tally.previews));
    assert!(stale.await.unwrap_err().to_string().contains("settings"));

    edit_only_record(&site, "title.officialtitle = After the preview").await;
    apply(&site, &seen).await;
    let record = only_record(&site).await;
    assert_eq!(texts(&record, "title"), ["After the preview"]);
    assert_eq!(texts(&record, "date"), ["1900"]);
}

#[tokio::test]
async fn an_edited_export_is_not_taken_for_the_source_that_uses_its_format() {
    let site = TestSite::new().await;
    let source = r#"<metadata><title qualifier="officialtitle">Mill race</title>
                    <meta qualifier="ark">ark:/12345/x1</meta></metadata>"#;
    import(&site, &site.admin, source).await;
    let edited = exported_text(&site, "untl")
        .await
        .replace("Mill race", "Tail race");
    import(&site, &site.admin, edited).await;

    assert_eq!(import(&site, &site.admin, source).await.1, UNCHANGED);
    assert_eq!(titles(&site, "").await, ["Tail race"]);
}
