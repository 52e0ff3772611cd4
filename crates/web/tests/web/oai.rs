//! OAI-PMH.

use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::json;

use crate::Client;

const LIST: &str = "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc";

#[tokio::test]
async fn every_error_code_is_given_when_it_should_be() {
    let site = TestSite::new().await;
    let visitor = Client::visitor(&site);
    let requests = [
        ("", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&set=x", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        (
            "verb=ListRecords&metadataPrefix=mods&from=2020-13-01",
            "badArgument",
        ),
        (
            "verb=ListRecords&metadataPrefix=mods&from=2020-01-01&until=2021-01-01T00:00:00Z",
            "badArgument",
        ),
        (
            "verb=ListRecords&metadataPrefix=mods&resumptionToken=x",
            "badArgument",
        ),
        ("verb=ListRecords&resumptionToken=x", "badResumptionToken"),
        (
            "verb=ListRecords&metadataPrefix=ead",
            "cannotDisseminateFormat",
        ),
        (
            "verb=GetRecord&metadataPrefix=mods&identifier=info:ark/1/x",
            "idDoesNotExist",
        ),
        ("verb=ListRecords&metadataPrefix=mods", "noRecordsMatch"),
        ("verb=ListSets", "noSetHierarchy"),
    ];
    for (arguments, code) in requests {
        for reply in [
            visitor.get(&format!("/oai?{arguments}")).await,
            visitor
                .send("POST", "/oai", &[crate::FORM], arguments)
                .await,
        ] {
            assert_eq!(
                (reply.status, reply.select("error", "code")),
                (200, vec![code.to_owned()]),
                "{arguments}"
            );
        }
    }
}

#[tokio::test]
async fn a_withdrawn_record_is_a_deleted_header_and_a_draft_is_nothing() {
    let site = TestSite::new().await;
    let record = site.published("").await;
    let _ = site.draft("").await;
    let client = Client::with_role(&site, Role::Supervisor).await;
    let today = chrono::Utc::now().date_naive();
    let first = client
        .get(&format!(
            "{LIST}&from={today}&until={today}&set=partner:LIB"
        ))
        .await;
    assert_eq!(
        first.select("setspec", ""),
        ["collection:MAPS", "partner:LIB"]
    );

    client
        .api(
            "POST",
            &format!("/records/{}/status", record.id),
            json!({"status": "withdrawn"}),
        )
        .await;
    let second = client
        .get(&format!(
            "{LIST}&from={}",
            first.select("responsedate", "")[0]
        ))
        .await;
    assert_eq!(second.select("header", "status"), ["deleted"]);
    let formats = client
        .get(&format!(
            "/oai?verb=ListMetadataFormats&identifier={}",
            first.select("identifier", "")[0]
        ))
        .await;
    assert_eq!(formats.select("error", "code"), ["noMetadataFormats"]);
}

#[tokio::test]
async fn characters_that_xml_forbids_never_reach_it() {
    let site = TestSite::new().await;
    site.published("title.officialtitle = A\u{b}B\u{ffff}C")
        .await;
    for prefix in ["oai_dc", "untl", "mods", "marc21"] {
        let text = Client::visitor(&site)
            .get(&format!("/oai?verb=ListRecords&metadataPrefix={prefix}"))
            .await
            .text;
        assert!(
            text.contains("<metadata>")
                && !text.contains(['\u{b}', '\u{ffff}'])
                && !text.contains("&#"),
            "{text}"
        );
    }
}

#[tokio::test]
async fn a_token_alone_resumes_and_edits_make_it_miss_nothing() {
    let site = TestSite::new().await;
    let mut records = Vec::new();
    for _ in 0..255 {
        records.push(site.published("").await);
    }
    let first = Client::visitor(&site).get(LIST).await;
    for record in [&records[0], &records[254]] {
        site.edit(&site.admin, record, "date.creation = 1900")
            .await
            .unwrap();
    }
    let token = first.select("resumptiontoken", "").remove(0);
    let second = Client::visitor(&site)
        .get(&format!(
            "/oai?verb=ListIdentifiers&resumptionToken={token}"
        ))
        .await;
    let wanted: Vec<String> = records
        .iter()
        .map(|record| record.ark.replace("ark:/", "info:ark/"))
        .collect();
    assert_eq!(
        [
            first.select("identifier", ""),
            second.select("identifier", "")
        ]
        .concat(),
        wanted
    );
    assert!(second.text.contains("<resumptionToken"));
}
