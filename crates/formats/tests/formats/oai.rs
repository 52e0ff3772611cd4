//! OAI-PMH responses, and the identity of the records in them.

use catchword_formats::{Format, Outgoing, oai, to_xml};
use catchword_rules::{Profile, Vocabularies};

use crate::support::{ReadResult, outline, read, read_as, texts};

const FERRY: &str = "<oai_dc:dc><dc:title>Ferry</dc:title></oai_dc:dc>";

fn read_response(body: &str) -> ReadResult {
    read(format!(
        "<OAI-PMH><request>https://example.org/oai</request>{body}</OAI-PMH>"
    ))
}

fn record(identifier: &str, metadata: &str) -> String {
    format!(
        "<record><header><identifier>{identifier}</identifier></header>
           <metadata>{metadata}</metadata><about>{FERRY}</about></record>"
    )
}

#[test]
fn a_record_is_known_by_its_identifier_and_its_provider() {
    let record = read_response(&record("oai:x:1", FERRY)).record();
    let source_id = record.source_id.unwrap();
    assert_eq!(
        oai::split_source_id(&source_id),
        ("oai:x:1", Some("example.org/oai"))
    );
    assert_eq!(texts(&record.fields, "identifier"), ["oai:x:1"]);
}

#[test]
fn without_a_base_url_the_identifier_stands_alone() {
    assert_eq!(
        oai::split_source_id(&oai::source_id("oai:x:1", " ")),
        ("oai:x:1", None)
    );
}

#[test]
fn an_identifier_that_is_an_ark_becomes_the_records_ark() {
    let record = read_response(&record("info:ark/99999/x1", FERRY)).record();
    assert_eq!(record.ark(), Some("ark:/99999/x1"));
    assert_eq!(record.source_id, None);
}

#[test]
fn deleted_records_are_skipped_and_counted() {
    let result = read_response("<record><header status='deleted'/></record>");
    assert_eq!(
        result.notices,
        ["file: 1 record marked as deleted, and skipped."]
    );
    assert_eq!(result.fields(), []);
}

#[test]
fn a_record_in_an_unknown_scheme_costs_only_itself() {
    let result = read_response(&(record("1", "<ead><did>A</did></ead>") + &record("2", FERRY)));
    assert_eq!(result.titles(), ["Ferry"]);
    result.assert_problem("record 1 (line 1): Its metadata is missing, or is not UNTL");
}

#[test]
fn a_resumption_token_is_passed_on_unless_it_is_empty() {
    assert_eq!(
        read_response("<resumptionToken> a </resumptionToken>").resumption_tokens,
        ["a"]
    );
    assert_eq!(
        read_response("<resumptionToken cursor='9'/>").resumption_tokens,
        [""; 0]
    );
}

#[test]
fn no_matching_records_is_a_notice_and_any_other_error_a_problem() {
    let empty = read_response("<error code='noRecordsMatch'/>");
    empty.assert_notice("The provider has no matching records.");
    assert_eq!(empty.fields(), []);
    read_response("<error code='badArgument'>No such set.</error>")
        .assert_problem("The provider answered badArgument: No such set.");
}

#[test]
fn what_is_served_in_each_xml_format_can_be_harvested() {
    let fields = outline("title.officialtitle = Ferry");
    let outgoing = Outgoing::new(Profile::untl(), &fields);
    for format in [Format::Untl, Format::Dc, Format::Mods, Format::Marcxml] {
        let mut metadata = String::new();
        to_xml(format, &outgoing, Vocabularies::shipped())
            .unwrap()
            .write(&mut metadata, 0);
        let result = read_response(&record("1", &metadata));
        assert_eq!(result.sources[0].format, format);
        assert_eq!(result.titles(), ["Ferry"]);
    }
    assert_eq!(
        to_xml(Format::Csv, &outgoing, Vocabularies::shipped()),
        None
    );
}

#[test]
fn a_response_is_announced_even_if_its_first_record_is_rejected() {
    let records = [
        record("1", "<ead><did/></ead>"),
        record("2", FERRY),
        record("3", FERRY),
    ];
    let result = read_response(&records.concat());
    let formats: Vec<Format> = result.sources.iter().map(|source| source.format).collect();
    assert_eq!(formats, [Format::Dc]);
}

#[test]
fn an_empty_envelope_is_no_record() {
    let result = read_response(&record("1", ""));
    assert!(result.records.is_empty());
    result.assert_problem("Its metadata is missing");
}

fn in_sets(sets: &[&str], metadata: &str) -> String {
    let sets = sets.join("</setSpec><setSpec>");
    format!(
        "<record><header><setSpec>{sets}</setSpec></header><metadata>{metadata}</metadata></record>"
    )
}

#[test]
fn sets_give_a_record_its_collections_and_institution() {
    let one = in_sets(
        &["partner:RIVER", "collection:MAPS", "access_rights:public"],
        FERRY,
    );
    let result = read_response(&one.repeat(2));
    assert_eq!(result.notices.len(), 2);
    result.assert_notice("no collection, it was taken from the OAI-PMH sets (2 records).");
    assert_eq!(
        result.fields()[1],
        outline("title.officialtitle = Ferry\ncollection = MAPS\ninstitution = RIVER")
    );

    let other = in_sets(
        &["com_1969.1_4", "col_1969.1_42", "p16coll2", "driver"],
        FERRY,
    );
    let record = read_as("hrc", other).record();
    assert_eq!(
        texts(&record.fields, "digitalCollection"),
        ["1969.1/42", "p16coll2"]
    );
}

#[test]
fn sets_do_not_add_to_a_records_own_collections() {
    let own = "<metadata><collection>OWN</collection></metadata>";
    read_response(&in_sets(&["collection:MAPS"], own)).assert_is("collection = OWN");
}
