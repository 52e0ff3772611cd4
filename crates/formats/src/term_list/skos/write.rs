//! From terms to SKOS.

use std::io::{self, Write};

use catchword_rules::Term;
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, Triple};
use oxrdfxml::RdfXmlSerializer;

use crate::term_list::term_iri::term_iri;

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

/// Writes terms as concepts of the scheme at `address`, which is the vocabulary's own page.
///
/// N-Triples has no header, so a long vocabulary can be written a page of terms at a time.
pub fn write_ntriples(out: &mut dyn Write, terms: &[Term], address: &str) -> io::Result<()> {
    for term in terms {
        for triple in triples_of(term, address) {
            writeln!(out, "{triple} .")?;
        }
    }
    Ok(())
}

/// Writes the same concepts as [`write_ntriples`] does, but as one whole document.
///
/// The terms may be fetched as they are needed. The first error among them ends the writing.
pub fn write_rdfxml(
    out: &mut dyn Write,
    mut terms: impl Iterator<Item = io::Result<Term>>,
    address: &str,
) -> io::Result<()> {
    write_document(out, &mut terms, address)
}

/// Not generic, so that the serializer is compiled here and not again for each caller.
fn write_document(
    out: &mut dyn Write,
    terms: &mut dyn Iterator<Item = io::Result<Term>>,
    address: &str,
) -> io::Result<()> {
    let serializer = RdfXmlSerializer::new()
        .with_prefix("skos", SKOS)
        .map_err(io::Error::other)?;
    let mut writer = serializer.for_writer(out);
    for term in terms {
        for triple in triples_of(&term?, address) {
            writer.serialize_triple(&triple)?;
        }
    }
    writer.finish()?;
    Ok(())
}

/// Concepts are named by the vocabulary's `address`, and point to any URI of their own.
fn triples_of(term: &Term, address: &str) -> Vec<Triple> {
    let concept = concept_node(&term.code, address);
    let mut triples = vec![Triple::new(concept.clone(), rdf::TYPE, skos("Concept"))];

    let texts = [
        ("notation", &term.code),
        ("prefLabel", &term.label),
        ("definition", &term.definition),
    ];
    let former_labels = term.former_labels.iter().map(|label| ("altLabel", label));
    for (property, text) in texts.into_iter().chain(former_labels) {
        if !text.is_empty() {
            triples.push(Triple::new(concept.clone(), skos(property), literal(text)));
        }
    }

    let links = [
        ("inScheme", NamedNode::new(address).ok()),
        (
            "broader",
            term.broader
                .as_ref()
                .map(|code| concept_node(code, address)),
        ),
        ("exactMatch", NamedNode::new(&term.uri).ok()),
    ];
    for (property, other) in links {
        if let Some(other) = other {
            triples.push(Triple::new(concept.clone(), skos(property), other));
        }
    }
    triples
}

fn concept_node(code: &str, address: &str) -> NamedNode {
    NamedNode::new_unchecked(term_iri(code, address))
}

fn skos(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{SKOS}{name}"))
}

/// Control characters become spaces, since XML cannot carry them.
fn literal(text: &str) -> Literal {
    let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    Literal::new_simple_literal(text)
}
