//! SKOS concepts, and the RDF Schema properties that UNT publishes its vocabularies as.

use std::io::{self, BufRead, Read, Write};

use catchword_rules::Term;
use indexmap::IndexMap;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Triple};

use crate::encoding::Text;
use crate::reader::Halt;

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const RDF_TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

#[derive(Default)]
struct Concept {
    term: Term,
    is_concept: bool,
    has_english_label: bool,
    scheme: Option<String>,
}

pub(super) fn read_turtle(reader: impl Read) -> Result<Vec<Term>, Halt> {
    collect(oxttl::TurtleParser::new().lenient().for_reader(reader))
}

pub(super) fn read_rdfxml(text: &Text) -> Result<Vec<Term>, Halt> {
    if declares_entities(text.reader()?)? {
        return Err(Halt::broken(
            "The XML declares entities, which Catchword does not expand. Use the N-Triples \
             download instead.",
        ));
    }
    collect(oxrdfxml::RdfXmlParser::new().lenient().for_reader(text.reader()?))
}

/// Looks at the whole file, because the parser expands entities without limit wherever they are.
fn declares_entities(mut reader: impl BufRead) -> io::Result<bool> {
    let mut after_bracket = Vec::new();
    while reader.read_until(b'<', &mut after_bracket)? > 0 {
        if after_bracket.starts_with(b"!ENTITY") {
            return Ok(true);
        }
        after_bracket.clear();
    }
    Ok(false)
}

fn last_step(iri: &str) -> &str {
    iri.trim_end_matches('/').rsplit(['#', '/']).next().unwrap_or(iri)
}

fn collect(
    triples: impl Iterator<Item = Result<Triple, impl std::fmt::Display>>,
) -> Result<Vec<Term>, Halt> {
    let mut concepts: IndexMap<String, Concept> = IndexMap::new();
    for triple in triples {
        let triple =
            triple.map_err(|error| Halt::broken(format!("This is not valid RDF: {error}.")))?;
        let NamedOrBlankNode::NamedNode(subject) = triple.subject else { continue };
        let (text, is_english) = match &triple.object {
            oxrdf::Term::Literal(text) => {
                (text.value(), text.language().is_none_or(|tag| tag.starts_with("en")))
            }
            oxrdf::Term::NamedNode(node) => (node.as_str(), true),
            _ => continue,
        };
        let Concept { term, is_concept, has_english_label, scheme } =
            concepts.entry(subject.into_string()).or_default();
        match last_step(triple.predicate.as_str()) {
            "type" => *is_concept |= matches!(last_step(text), "Concept" | "Property"),
            "prefLabel" | "label" if !*has_english_label => {
                (term.label, *has_english_label) = (text.to_owned(), is_english)
            }
            "notation" => text.clone_into(&mut term.code),
            "altLabel" | "hiddenLabel" if is_english => term.former_labels.push(text.to_owned()),
            "definition" | "scopeNote" | "description"
                if is_english && term.definition.is_empty() =>
            {
                text.trim().clone_into(&mut term.definition)
            }
            "broader" if term.broader.is_none() => term.broader = Some(text.to_owned()),
            "exactMatch" if term.uri.is_empty() => text.clone_into(&mut term.uri),
            "inScheme" => *scheme = Some(text.to_owned()),
            "deprecated" => term.retired = text == "true",
            _ => {}
        }
    }
    let has_types = concepts.values().any(|concept| concept.is_concept);
    concepts.retain(|_, Concept { term, is_concept, .. }| {
        let is_named = !term.label.is_empty() || !term.code.is_empty();
        is_named && (*is_concept || !has_types)
    });
    for (iri, Concept { term, scheme, .. }) in &mut concepts {
        // UNT's addresses end in the code. A thesaurus's end in a number, and records hold its
        // label.
        if term.code.is_empty() {
            term.code = iri
                .split_once('#')
                .filter(|(_, code)| !matches!(*code, "" | "concept"))
                .map_or(term.label.as_str(), |(_, code)| code)
                .to_owned();
        }
        // A name that `triples` made up is not the term's URI. If it has one, that is its match.
        let is_made_up = scheme.as_ref().is_some_and(|address| {
            address.contains("/vocabularies/") && *iri == name_of(&term.code, address)
        });
        if !is_made_up {
            term.uri.clone_from(iri);
        }
    }
    let with_broader_code = |Concept { term, .. }: &Concept| {
        let broader = term
            .broader
            .as_ref()
            .and_then(|iri| concepts.get(iri))
            .map(|broader| broader.term.code.clone());
        Term { broader, ..term.clone() }
    };
    Ok(concepts.values().map(with_broader_code).collect())
}

/// What a term is called in the vocabulary at `address`.
pub(super) fn name_of(code: &str, address: &str) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("{address}#{}", code.bytes().map(escape).collect::<String>())
}

/// Concepts are named by the vocabulary's `address`, and point to any URI of their own.
fn triples(term: &Term, address: &str) -> Vec<Triple> {
    let node = |code: &str| NamedNode::new_unchecked(name_of(code, address));
    let skos = |name: &str| NamedNode::new_unchecked(format!("{SKOS}{name}"));
    let legal =
        |text: &str| text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    let texts =
        [("notation", &term.code), ("prefLabel", &term.label), ("definition", &term.definition)]
            .into_iter();
    let texts = texts
        .chain(term.former_labels.iter().map(|label| ("altLabel", label)))
        .filter(|(_, text)| !text.is_empty());
    let links = [
        ("inScheme", NamedNode::new(address).ok()),
        ("broader", term.broader.as_deref().map(node)),
        ("exactMatch", NamedNode::new(&term.uri).ok()),
    ];
    let mut triples =
        vec![Triple::new(node(&term.code), NamedNode::new_unchecked(RDF_TYPE), skos("Concept"))];
    triples.extend(texts.map(|(name, text)| {
        Triple::new(node(&term.code), skos(name), Literal::new_simple_literal(legal(text)))
    }));
    triples.extend(
        links
            .into_iter()
            .filter_map(|(name, other)| Some(Triple::new(node(&term.code), skos(name), other?))),
    );
    triples
}

pub fn write_ntriples(out: &mut dyn Write, terms: &[Term], address: &str) -> io::Result<()> {
    terms
        .iter()
        .flat_map(|term| triples(term, address))
        .try_for_each(|triple| writeln!(out, "{triple} ."))
}

pub fn write_rdfxml(
    out: &mut dyn Write,
    terms: impl Iterator<Item = io::Result<Term>>,
    address: &str,
) -> io::Result<()> {
    let mut writer = oxrdfxml::RdfXmlSerializer::new()
        .with_prefix("skos", SKOS)
        .map_err(io::Error::other)?
        .for_writer(out);
    for term in terms {
        triples(&term?, address).iter().try_for_each(|triple| writer.serialize_triple(triple))?;
    }
    writer.finish().map(drop)
}
