//! A vocabulary's file gives its own terms, and not those that it refers to.

use std::path::PathBuf;

use catchword_formats::term_list::{self, TermList};
use proptest::prelude::*;

use crate::properties::config;
use crate::support::{assert_contains, file_of};

fn read_turtle(statements: &str) -> TermList {
    let turtle = format!(
        "@prefix : <http://www.w3.org/2004/02/skos/core#> .
         @prefix own: <https://example.org/crafts/> .
         @prefix sibling: <https://example.org/children/> .
         @prefix far: <https://example.net/> .
         {statements}"
    );
    term_list::read(file_of(turtle).path(), "crafts").unwrap()
}

fn codes(list: &TermList) -> Vec<&str> {
    list.terms.iter().map(|term| term.code.as_str()).collect()
}

#[test]
fn a_heading_comes_without_its_matches_in_other_schemes() {
    let list = read_turtle(
        r#"far:1 a :Concept ; :prefLabel "Lace" ; :inScheme far:all .
           far:2 a :Concept ; :prefLabel "Dentelle"@fr .
           far:3 a :Concept ; :prefLabel "Spitze"@de .
           sibling:1 a :Concept ; :prefLabel "Pretty cloth" .
           own:1 a :Concept ; :prefLabel "Lace" ; :inScheme own:all ; :related far:3 ;
               :exactMatch far:1 ; :closeMatch far:2, sibling:1 ."#,
    );
    assert_eq!(codes(&list), ["Lace"]);
    assert_eq!(list.terms[0].uri, "https://example.org/crafts/1");
    assert_contains(&list.notices[0], "Left out 4 concepts of other schemes");
}

#[test]
fn matches_are_left_out_where_no_scheme_is_named_or_they_point_back() {
    for more in ["", "far:1 :closeMatch own:1 ."] {
        let list = read_turtle(&format!(
            r#"own:1 a :Concept ; :prefLabel "Lace" ; :closeMatch far:1 .
               far:1 a :Concept ; :prefLabel "Dentelle" . {more}"#
        ));
        assert_eq!(codes(&list), ["Lace"]);
    }
}

#[test]
fn a_thesaurus_keeps_its_several_schemes_and_concepts_that_name_none() {
    let list = read_turtle(
        r#"own:1 a :Concept ; :prefLabel "Crafts" ; :topConceptOf own:all ; :closeMatch own:2 .
           own:2 a :Concept ; :prefLabel "Handiwork" .
           far:3 a :Concept ; :prefLabel "Lace" ; :broader own:1 .
           sibling:4 a :Concept ; :prefLabel "Tools" ; :inScheme sibling:all ."#,
    );
    assert_eq!(codes(&list), ["Crafts", "Handiwork", "Lace", "Tools"]);
    assert!(list.notices.is_empty());
}

#[test]
fn the_address_of_a_label_is_not_a_label() {
    let list = read_turtle(
        r#"@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
           own:1 a :Concept ; xl:prefLabel own:label1 ; xl:altLabel own:label2 ;
               :prefLabel "Dentelle"@fr, "Lace"@EN ."#,
    );
    assert_eq!(codes(&list), ["Lace"]);
    assert!(list.terms[0].former_labels.is_empty());
}

#[test]
fn yaml_gives_codes_and_labels_and_json_ld_is_refused_by_name() {
    let yaml = "# Crafts\n\nlac: \"Lace: \\\"bobbin\\\"\" # old\nfel: \"Felt\"\n";
    let list = term_list::read(file_of(yaml).path(), "").unwrap();
    assert_eq!(codes(&list), ["lac", "fel"]);
    assert_eq!(list.terms[0].label, "Lace: \"bobbin\"");
    let plain = term_list::read(file_of("Lace: bobbin\nFelt: wet\n").path(), "").unwrap();
    assert_eq!(codes(&plain), ["Lace: bobbin", "Felt: wet"]);

    for json in [
        r#"[{"@id": "_:b1", "https://example.org/label": [{"@value": "Lace"}]}]"#,
        r#"{"@graph": [{"@id": "_:b1"}]}"#,
    ] {
        let refusal = term_list::read(file_of(json).path(), "").unwrap_err();
        assert_contains(&refusal, "JSON-LD");
    }
}

#[test]
fn published_vocabularies_give_their_own_terms() {
    let Some(shared) = std::env::var_os("CATCHWORD_SHARED") else {
        eprintln!("Skipped: CATCHWORD_SHARED is not set.");
        return;
    };
    let samples = PathBuf::from(shared).join("samples");
    for (file, count, code) in [
        ("authorities/lod_loc_term_found.rdf.xml", 1, "Science"),
        ("vocabularies/agent-qualifiers.rdf.xml", 72, "act"),
        ("vocabularies/rights-statements.ttl", 12, "InC"),
        ("vocabularies/marc_relators.yml", 307, "abr"),
        ("vocabularies/iso639-2-language-codes-full.csv", 487, "aar"),
        ("vocabularies/untlbs-2022-08-18.json", 1_190, "Agriculture"),
        (
            "vocabularies/CoveragePlaceNameCounts-2022-09-24.txt",
            14_501,
            "Afghanistan",
        ),
    ] {
        let list = term_list::read(&samples.join(file), "").unwrap();
        assert_eq!(list.terms.len(), count, "{file}");
        assert_eq!(list.terms[0].code, code, "{file}");
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_order_of_statements_does_not_change_which_concepts_are_own(
        statements in Just(vec![
            r#"own:1 a :Concept ; :prefLabel "Lace" ."#,
            "own:1 :inScheme own:all .",
            "own:1 :closeMatch far:1 .",
            "own:1 :narrowMatch far:2 .",
            r#"far:1 a :Concept ; :prefLabel "Dentelle" ; :exactMatch own:1 ."#,
            r#"far:2 a :Concept ; :prefLabel "Guipure" ."#,
        ]).prop_shuffle(),
    ) {
        let list = read_turtle(&statements.join("\n"));
        prop_assert_eq!(codes(&list), ["Lace"]);
    }
}
