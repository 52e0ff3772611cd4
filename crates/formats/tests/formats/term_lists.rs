//! Vocabularies as files.

use catchword_formats::term_list;
use catchword_rules::Term;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::properties::{any_text, config};
use crate::samples::{CRAFTS_ADDRESS, crafts, retired_guild};
use crate::support::{assert_contains, file_of};

fn read_list(bytes: impl AsRef<[u8]>) -> Result<term_list::TermList, String> {
    term_list::read(file_of(bytes).path(), "crafts")
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Term>, String> {
    read_list(bytes).map(|list| list.terms)
}

fn codes(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(bytes)
        .unwrap()
        .into_iter()
        .map(|term| term.code)
        .collect()
}

/// As CSV, N-Triples and RDF/XML.
fn written(terms: &[Term]) -> [Vec<u8>; 3] {
    let mut csv = Vec::new();
    let mut triples = Vec::new();
    let mut xml = Vec::new();
    term_list::write_csv(&mut csv, terms, true).unwrap();
    term_list::write_ntriples(&mut triples, terms, CRAFTS_ADDRESS).unwrap();
    term_list::write_rdfxml(&mut xml, terms.iter().cloned().map(Ok), CRAFTS_ADDRESS).unwrap();
    [csv, triples, xml]
}

#[test]
fn a_vocabulary_comes_back_from_csv_and_from_skos() {
    for bytes in written(&crafts()) {
        assert_eq!(
            read(&bytes).unwrap(),
            crafts(),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_list_is_read_as_people_save_it() {
    let utf16 = "\u{feff}code\tlabel\r\na\tCafé\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    let lists = [
        "\u{feff}Code;Label\r\n\r\na;Café\r\n".into(),
        b"Crafts of the valley,\ncode,label\na,Caf\xe9\n".to_vec(),
        utf16.collect(),
        r#"{"a": "Café"}"#.into(),
        r#"{"crafts": [{"name": "a", "label": "Café", "order": 1}]}"#.into(),
    ];
    for list in lists {
        assert_eq!(
            read(&list),
            Ok(vec![Term::new("a", "Café")]),
            "{}",
            list.escape_ascii()
        );
    }
}

#[test]
fn a_concept_with_a_code_needs_no_label() {
    let turtle = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
                  <https://example.org/InC> a skos:Concept ; skos:notation \"InC\" .";
    assert_eq!(read(turtle).unwrap()[0].code, "InC");
}

#[test]
fn entities_are_refused_however_far_down_they_are_declared() {
    let concept = r#"<!DOCTYPE Concept [<!ENTITY craft "Weaving">]>
        <Concept xmlns="http://www.w3.org/2004/02/skos/core#"
                 xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
                 rdf:about="https://example.org/a"><prefLabel>&craft;</prefLabel></Concept>"#;
    for comment_bytes in [0, 300_000] {
        let comment = "x".repeat(comment_bytes);
        let refusal = read(format!("<!--{comment}-->{concept}")).unwrap_err();
        assert!(refusal.contains("declares entities"), "{refusal}");
    }
}

#[test]
fn csv_carries_the_details_that_skos_does_not() {
    let [csv, ..] = written(&[retired_guild()]);
    assert_eq!(read(csv), Ok(vec![retired_guild()]));
}

#[test]
fn a_plain_list_has_a_term_a_line_and_counts_its_repeats() {
    let list = read_list("Weaving\r\n\r\n Lace, bobbin \rWeaving\n").unwrap();
    assert_eq!(list.format, "Plain list");
    assert_eq!(
        list.terms,
        [Term::new("Weaving", ""), Term::new("Lace, bobbin", "")]
    );
    assert_eq!(
        list.notices,
        ["Skipped 1 line that had no code, or repeated one."]
    );
}

#[test]
fn a_bracketed_year_does_not_make_a_list_json() {
    assert_eq!(
        codes("[1911] Fair\n[1912] Fair\n"),
        ["[1911] Fair", "[1912] Fair"]
    );
}

#[test]
fn a_term_is_narrower_than_the_listed_term_that_it_starts_with() {
    let terms = read("Crafts\nCrafts - Lace\nArts - Film\n").unwrap();
    let broader: Vec<_> = terms.iter().map(|term| term.broader.as_deref()).collect();
    assert_eq!(broader, [None, Some("Crafts"), None]);
}

#[test]
fn without_headings_a_second_column_is_labels_only_if_it_is_words() {
    assert_eq!(
        read("a\tLace\nb\tFelt\n").unwrap()[0],
        Term::new("a", "Lace")
    );
    assert_eq!(
        read("Lace\t12\nFelt\t3\n").unwrap()[0],
        Term::new("Lace", "")
    );
}

#[test]
fn an_unknown_heading_over_counts_is_not_a_term() {
    assert_eq!(codes("Craft\tUses\nLace\t12\nFelt\t3\n"), ["Lace", "Felt"]);
}

#[test]
fn other_systems_headings_are_understood() {
    let expected = Term {
        definition: "Open work".to_owned(),
        former_labels: vec!["Lacework".to_owned()],
        ..Term::new("Lace", "Lace")
    };
    assert_eq!(
        read("Term,Note,Variants,Count\nLace,Open work,Lacework,3\n"),
        Ok(vec![expected])
    );
}

#[test]
fn a_workbook_is_read_from_its_first_sheet() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write_row_matrix(0, 0, [["code", "label"], ["a", "Lace"]])
        .unwrap();
    assert_eq!(
        read(workbook.save_to_buffer().unwrap()),
        Ok(vec![Term::new("a", "Lace")])
    );
}

#[test]
fn json_is_a_list_or_holds_one_under_the_vocabularys_name() {
    let files = [
        r#"["a", 7]"#,
        r#"[{"name": 7, "order": 2}, {"name": "a", "order": 1, "url": null}]"#,
        r#"{"tools": ["x"], "crafts": ["a", "7"]}"#,
        r#"{"count": 2, "terms": ["a", "7"]}"#,
        r#"{"anything": ["a", "7"]}"#,
    ];
    for json in files {
        assert_eq!(codes(json), ["a", "7"], "{json}");
    }
}

#[test]
fn a_thesaurus_gives_its_english_label_as_the_code() {
    let turtle = r#"@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        <https://example.org/all> a skos:ConceptScheme ; skos:prefLabel "Crafts" .
        <https://example.org/12> a skos:Concept ; skos:inScheme <https://example.org/all> ;
            skos:prefLabel "Dentelle"@fr, "Lace"@en, "Spitze"@de ;
            skos:altLabel "Guipure"@fr ; <http://www.w3.org/2002/07/owl#deprecated> true ."#;
    let uri = "https://example.org/12".to_owned();
    assert_eq!(
        read(turtle),
        Ok(vec![Term {
            uri,
            retired: true,
            ..Term::new("Lace", "Lace")
        }])
    );
}

#[test]
fn a_refusal_says_what_is_wrong() {
    let files: [(&[u8], &str); 7] = [
        (b"\n", "The file has no terms in it."),
        (b"%PDF-1.4", "This is a PDF file"),
        (br#"{"a": "#, "This is not valid JSON"),
        (
            br#"{"tools": [], "trades": []}"#,
            "no list of terms called “crafts”",
        ),
        (b"@prefix oops", "This is not valid RDF"),
        (b"PK\x03\x04", "The workbook is damaged"),
        (b"Caf\xC3\xA9\nCr\xE8me", "Line 2: The file mixes UTF-8"),
    ];
    for (bytes, cause) in files {
        assert_contains(&read(bytes).unwrap_err(), cause);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_term_survives_csv(code in any_text(), label in any_text()) {
        let term = Term::new(code.trim(), label.trim());
        prop_assume!(!term.code.is_empty());
        let [csv, ..] = written(std::slice::from_ref(&term));
        prop_assert_eq!(read(csv), Ok(vec![term]));
    }

    #[test]
    fn a_damaged_list_is_read_or_refused(
        format in 0..3_usize,
        damage in prop::collection::vec((any::<Index>(), any::<u8>()), 1..4),
    ) {
        let mut bytes = written(&crafts())[format].clone();
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        match read(bytes) {
            Ok(terms) => prop_assert!(terms.iter().all(|term| !term.code.is_empty())),
            Err(cause) => prop_assert!(cause.len() > 10, "{}", cause),
        }
    }
}
