//! From RDF to terms.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufRead};

use catchword_rules::Term;
use catchword_rules::text::counted;
use indexmap::IndexMap;
use oxrdf::{NamedOrBlankNode, Triple};

use super::scheme::{Membership, OwnSchemes};
use crate::encoding::TextFile;
use crate::read_error::ReadError;
use crate::term_list::term_iri::term_iri;

/// N-Triples is a subset of Turtle.
pub(crate) fn read_turtle(
    text: &TextFile,
    notices: &mut Vec<String>,
) -> Result<Vec<Term>, ReadError> {
    let mut graph = ConceptGraph::default();
    for triple in oxttl::TurtleParser::new()
        .lenient()
        .for_reader(text.reader()?)
    {
        graph.add(triple.map_err(invalid_rdf)?);
    }
    Ok(graph.into_terms(notices))
}

pub(crate) fn read_rdfxml(
    text: &TextFile,
    notices: &mut Vec<String>,
) -> Result<Vec<Term>, ReadError> {
    if declares_entities(text.reader()?)? {
        return Err(ReadError::unreadable(
            "The XML declares entities, which Catchword does not expand. Use the N-Triples \
             download instead.",
        ));
    }
    let mut graph = ConceptGraph::default();
    for triple in oxrdfxml::RdfXmlParser::new()
        .lenient()
        .for_reader(text.reader()?)
    {
        graph.add(triple.map_err(invalid_rdf)?);
    }
    Ok(graph.into_terms(notices))
}

fn invalid_rdf(error: impl Display) -> ReadError {
    ReadError::unreadable(format!("This is not valid RDF: {error}."))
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

/// What the triples have said so far about each named thing, by its IRI.
#[derive(Default)]
struct ConceptGraph {
    concepts: IndexMap<String, Concept>,
    /// The IRIs that something is said to match.
    matches: HashSet<String>,
}

impl ConceptGraph {
    fn add(&mut self, triple: Triple) {
        let NamedOrBlankNode::NamedNode(subject) = triple.subject else {
            return;
        };
        let property = last_step(triple.predicate.as_str());
        let concept = self.concepts.entry(subject.into_string()).or_default();
        match triple.object {
            oxrdf::Term::Literal(text) => concept.set(property, text.value(), text.language()),
            // In SKOS-XL a label is a thing with an address, and the address is not its text.
            oxrdf::Term::NamedNode(_) if property.ends_with("Label") => {}
            oxrdf::Term::NamedNode(other) => {
                concept.set(property, other.as_str(), None);
                if is_mapping(property) {
                    self.matches.insert(other.into_string());
                }
            }
            _ => {}
        }
    }

    /// Returns how many were left out.
    fn keep_own_concepts(&mut self) -> usize {
        let mut memberships = Vec::new();
        for (iri, concept) in &self.concepts {
            memberships.push(Membership {
                iri,
                schemes: &concept.scheme_iris,
                is_match: self.matches.contains(iri),
                has_broader: concept.broader_iri.is_some(),
            });
        }
        let own = OwnSchemes::of(&memberships);
        let foreign: HashSet<String> = memberships
            .iter()
            .filter(|concept| !own.contain(concept))
            .map(|concept| concept.iri.to_owned())
            .collect();
        self.concepts.retain(|iri, _| !foreign.contains(iri));
        foreign.len()
    }

    /// Where the file says which things are concepts, only those. Otherwise all that have a name.
    fn into_terms(mut self, notices: &mut Vec<String>) -> Vec<Term> {
        let has_types = self.concepts.values().any(|concept| concept.is_typed);
        self.concepts
            .retain(|_, concept| concept.is_named() && (concept.is_typed || !has_types));
        let left_out = self.keep_own_concepts();
        if left_out > 0 {
            notices.push(format!(
                "Left out {} of other schemes, to which the file only refers.",
                counted(left_out, "concept")
            ));
        }
        for (iri, concept) in &mut self.concepts {
            concept.identify(iri);
        }
        let mut terms = Vec::new();
        for concept in self.concepts.values() {
            let broader = concept
                .broader_iri
                .as_ref()
                .and_then(|iri| self.concepts.get(iri));
            let broader = broader.map(|broader| broader.term.code.clone());
            terms.push(Term {
                broader,
                ..concept.term.clone()
            });
        }
        terms
    }
}

#[derive(Default)]
struct Concept {
    term: Term,
    /// Whether the file says that this is a concept, and not a scheme or a publisher.
    is_typed: bool,
    has_english_label: bool,
    broader_iri: Option<String>,
    scheme_iris: Vec<String>,
}

impl Concept {
    /// A property is known by the last step of its IRI, whichever vocabulary it is from.
    fn set(&mut self, property: &str, text: &str, language: Option<&str>) {
        let is_english = language.is_none_or(|tag| tag.to_ascii_lowercase().starts_with("en"));
        let term = &mut self.term;
        match property {
            "type" => self.is_typed |= matches!(last_step(text), "Concept" | "Property"),
            "prefLabel" | "label" if !self.has_english_label => {
                term.label = text.to_owned();
                self.has_english_label = is_english;
            }
            "notation" => term.code = text.to_owned(),
            "altLabel" | "hiddenLabel" if is_english => term.former_labels.push(text.to_owned()),
            "definition" | "scopeNote" | "description"
                if is_english && term.definition.is_empty() =>
            {
                term.definition = text.trim().to_owned();
            }
            "broader" if self.broader_iri.is_none() => self.broader_iri = Some(text.to_owned()),
            "exactMatch" if term.uri.is_empty() => term.uri = text.to_owned(),
            "inScheme" | "topConceptOf" | "isMemberOfMADSScheme" => {
                self.scheme_iris.push(text.to_owned());
            }
            "deprecated" => term.retired = text == "true",
            _ => {}
        }
    }

    fn is_named(&self) -> bool {
        !self.term.label.is_empty() || !self.term.code.is_empty()
    }

    /// Settles the term's code and URI, once all triples are in.
    fn identify(&mut self, iri: &str) {
        let term = &mut self.term;
        if term.code.is_empty() {
            // UNT's addresses end in the code. A thesaurus's end in a number, and records hold its
            // label.
            term.code = match iri.split_once('#') {
                None | Some((_, "" | "concept")) => term.label.clone(),
                Some((_, code)) => code.to_owned(),
            };
        }
        // A name that our own export made up is not the term's URI. If it has one, that is its
        // match.
        let is_made_up = self.scheme_iris.iter().any(|address| {
            address.contains("/vocabularies/") && iri == term_iri(&term.code, address)
        });
        if !is_made_up {
            term.uri = iri.to_owned();
        }
    }
}

/// SKOS's `closeMatch` and its kin, and the same in MADS and OWL.
fn is_mapping(property: &str) -> bool {
    property.ends_with("Match") || property.ends_with("ExternalAuthority") || property == "sameAs"
}

fn last_step(iri: &str) -> &str {
    iri.trim_end_matches('/')
        .rsplit(['#', '/'])
        .next()
        .unwrap_or(iri)
}
