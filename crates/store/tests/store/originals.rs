//! What was imported goes back as it came, through the database.

use std::io::{Read, Seek};

use catchword_store::Export;
use catchword_store::testing::TestSite;

use crate::{assert_sound, import, only_record, undo};

fn marc(place: &str) -> String {
    format!(
        r#"<OAI-PMH><ListRecords><record><header><identifier>oai:x:1</identifier></header><metadata>
        <record><leader>00000nem a2200000 a 4500</leader>
        <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Ferry.</subfield></datafield>
        <datafield tag="583" ind1="0" ind2=" "><subfield code="a">SECRET</subfield></datafield>
        <datafield tag="651" ind1=" " ind2="0"><subfield code="a">{place}</subfield>
        <subfield code="v">Maps.</subfield><subfield code="0">(X){place}</subfield></datafield>
        </record></metadata></record></ListRecords></OAI-PMH>"#
    )
}

async fn exported(site: &TestSite, format: &str) -> String {
    let export = Export {
        query: Default::default(),
        format: format.to_owned(),
        raw: true,
    };
    let mut file = tempfile::tempfile().unwrap();
    let out = file.try_clone().unwrap();
    site.store
        .export(&site.admin, &export, out, |_| ())
        .await
        .unwrap();
    file.rewind().unwrap();
    let mut text = String::new();
    file.read_to_string(&mut text).unwrap();
    text
}

#[tokio::test]
async fn an_original_outlasts_an_edit_follows_its_source_and_goes_with_an_undo() {
    let site = TestSite::new().await;
    import(&site, &site.admin, marc("Waco")).await;
    let record = only_record(&site).await;
    site.edit(&site.admin, &record, "title.officialtitle = Ford")
        .await
        .unwrap();
    let xml = exported(&site, "marcxml").await;
    assert!(
        xml.contains("(X)Waco") && xml.contains("Ford") && !xml.contains("Ferry"),
        "{xml}"
    );
    let (_, tally, said) = import(&site, &site.admin, &xml).await;
    assert_eq!(tally.unchanged, 1, "{said}");

    let (job, tally, said) = import(&site, &site.admin, marc("Tyler")).await;
    assert_eq!(tally.changed, 1, "{said}");
    assert!(exported(&site, "marcxml").await.contains("(X)Tyler"));
    undo(&site, job).await;
    assert_eq!(
        exported(&site, "marcxml").await.matches("(X)Waco").count(),
        1
    );
    assert_sound(&site.store).await;
}

#[tokio::test]
async fn a_feed_gives_the_original_without_what_is_private() {
    let site = TestSite::new().await;
    import(&site, &site.admin, marc("Waco")).await;
    let record = only_record(&site).await;
    let catalog = site.catalog().await;
    let format = catchword_formats::Format::Marcxml;
    let records = std::slice::from_ref(&record);
    let fields = site
        .store
        .feed_fields(&catalog, records, format)
        .await
        .unwrap();
    let outgoing = catchword_formats::Outgoing::new(catalog.profile("untl").unwrap(), &fields[0]);
    let xml = catchword_formats::to_xml(format, &outgoing, &catalog.vocabularies);
    let xml = xml.unwrap().to_document();
    assert!(
        xml.contains("tag=\"651\"") && !xml.contains("SECRET"),
        "{xml}"
    );
}

#[tokio::test]
async fn importing_again_gives_its_original_to_a_record_that_has_none() {
    let site = TestSite::new().await;
    let sheet = "id,collection,dc.title,dc.contributor.author\n\
        5e2b7a52-1f0c-4c56-9d55-0a1b2c3d4e5f,1969.1/2,Ferry,Oz::k9::600\n";
    import(&site, &site.admin, sheet).await;
    site.tamper("DELETE FROM originals").await.unwrap();
    assert!(!exported(&site, "dspace").await.contains("::k9"));
    let (_, tally, _) = import(&site, &site.admin, sheet).await;
    assert_eq!(tally.unchanged, 1);
    let csv = exported(&site, "dspace").await;
    assert!(
        csv.contains("Oz::k9::600") && csv.contains("5e2b7a52-"),
        "{csv}"
    );
}

#[tokio::test]
async fn a_dspace_export_names_the_columns_that_it_would_empty() {
    let site = TestSite::new().await;
    let sheet = "id,collection,dc.title,dc.date.issued,dc.subject\n\
        5e2b7a52-1f0c-4c56-9d55-0a1b2c3d4e5f,1969.1/2,Ferry,1911,\n";
    import(&site, &site.admin, sheet).await;
    let mut record = only_record(&site).await;
    record.fields.take("date");
    site.edit(&site.admin, &record, "").await.unwrap();
    let export = Export {
        query: Default::default(),
        format: "dspace".to_owned(),
        raw: true,
    };
    let summary = site
        .store
        .export(&site.admin, &export, std::io::sink(), |_| ())
        .await;
    let notices = summary
        .unwrap()
        .notices(catchword_formats::Format::Dspace)
        .join(" ");
    assert!(
        notices.contains("removes all that some items have under dc.date.issued."),
        "{notices}"
    );
}
