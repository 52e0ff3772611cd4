//! Vocabularies as files.

use catchword_formats::term_list;
use catchword_rules::Term;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::properties::{any_text, config};

const ADDRESS: &str = "https://example.org/vocabularies/crafts";

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Term>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), bytes).unwrap();
    term_list::read(file.path(), "crafts").map(|list| list.terms)
}

/// As CSV, N-Triples and RDF/XML.
fn written(terms: &[Term]) -> [Vec<u8>; 3] {
    let [mut csv, mut triples, mut xml] = [(); 3].map(|()| Vec::new());
    term_list::write_csv(&mut csv, terms, true).unwrap();
    term_list::write_ntriples(&mut triples, terms, ADDRESS).unwrap();
    term_list::write_rdfxml(&mut xml, terms.iter().cloned().map(Ok), ADDRESS).unwrap();
    [csv, triples, xml]
}

fn crafts() -> Vec<Term> {
    let weaving = Term {
        definition: "Cloth, made on a \"loom\".".to_owned(),
        uri: "https://example.org/weaving".to_owned(),
        former_labels: vec!["Tissage".to_owned(), "Loom || work".to_owned()],
        ..Term::new("007", "Weaving & <spinning>")
    };
    let narrower = Term { broader: Some("007".to_owned()), ..Term::new("=tap é", "Tapestry") };
    vec![weaving, narrower]
}

#[test]
fn a_vocabulary_comes_back_from_csv_and_from_skos() {
    for bytes in written(&crafts()) {
        assert_eq!(read(&bytes).unwrap(), crafts(), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_list_is_read_as_people_save_it() {
    let utf16 = "\u{feff}code\tlabel\r\na\tCafé\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    let lists = [
        "\u{feff}Code;Label\r\n\r\na;Café\r\n".into(),
        b"Crafts of the valley,\ncode,label\na,Caf\xe9\n".to_vec(),
        utf16.collect(),
        r#"{"a": "Café"}"#.into(),
        r#"{"crafts": [{"name": "a", "label": "Café", "order": 1}]}"#.into(),
    ];
    for list in lists {
        assert_eq!(read(&list), Ok(vec![Term::new("a", "Café")]), "{}", list.escape_ascii());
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
