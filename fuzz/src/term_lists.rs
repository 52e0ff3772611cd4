//! Vocabularies as files: tables, plain lists, JSON and SKOS.

use std::collections::HashSet;

use catchword_formats::term_list;

use crate::file_holding;

const ADDRESS: &str = "https://example.org/vocabularies/crafts";

/// A list that is accepted has distinct codes, and can be written in every form.
pub fn term_list(input: &[u8]) -> bool {
    let file = file_holding(input);
    let terms = match term_list::read(file.path(), "crafts") {
        Ok(list) => list.terms,
        Err(cause) => {
            assert!(!cause.is_empty(), "a refusal gives no reason");
            return false;
        }
    };

    let mut codes = HashSet::new();
    for term in &terms {
        assert!(!term.code.is_empty(), "a term has no code");
        assert!(
            codes.insert(&term.code),
            "the code {:?} comes twice",
            term.code
        );
    }

    let mut out = std::io::sink();
    term_list::write_csv(&mut out, &terms, true).expect("CSV is written");
    term_list::write_ntriples(&mut out, &terms, ADDRESS).expect("N-Triples are written");
    let each_term = terms.into_iter().map(Ok);
    term_list::write_rdfxml(&mut out, each_term, ADDRESS).expect("RDF/XML is written");
    true
}
