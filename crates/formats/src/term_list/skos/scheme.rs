//! Telling a file's own concepts from those of other schemes that it only refers to.

use std::collections::HashSet;

/// What a file says about where a concept belongs.
pub(super) struct Membership<'a> {
    pub iri: &'a str,
    pub schemes: &'a [String],
    /// Whether another concept names this one as its match, which SKOS means for other schemes.
    pub is_match: bool,
    pub has_broader: bool,
}

/// The schemes that a file is about, and where their concepts are published.
#[derive(Default)]
pub(super) struct OwnSchemes<'a> {
    schemes: HashSet<&'a str>,
    namespaces: HashSet<&'a str>,
    hosts: HashSet<&'a str>,
}

impl<'a> OwnSchemes<'a> {
    /// Numbers are no guide: the file for one heading may have dozens of another library's.
    pub(super) fn of(concepts: &[Membership<'a>]) -> Self {
        let has_schemes = concepts.iter().any(|concept| !concept.schemes.is_empty());
        let candidates = concepts
            .iter()
            .filter(|concept| !has_schemes || !concept.schemes.is_empty());
        let mut own = Self::default();
        for concept in candidates.clone().filter(|concept| !concept.is_match) {
            own.add(concept);
        }
        // Where every match is stated both ways, a file begins with its own.
        if own.hosts.is_empty() {
            candidates.take(1).for_each(|concept| own.add(concept));
        }
        own
    }

    fn add(&mut self, concept: &Membership<'a>) {
        self.schemes
            .extend(concept.schemes.iter().map(String::as_str));
        self.namespaces.insert(namespace(concept.iri));
        self.hosts.insert(host(concept.iri));
    }

    /// Many files name the scheme of their top concepts only, so the rest go by their addresses.
    pub(super) fn contain(&self, concept: &Membership) -> bool {
        if !concept.schemes.is_empty() {
            let mut schemes = concept.schemes.iter();
            return schemes.any(|scheme| self.schemes.contains(scheme.as_str()));
        }
        if concept.is_match {
            return self.namespaces.contains(namespace(concept.iri));
        }
        concept.has_broader || self.hosts.contains(host(concept.iri))
    }
}

fn namespace(iri: &str) -> &str {
    let iri = iri.trim_end_matches("#concept").trim_end_matches('/');
    iri.rsplit_once(['#', '/', ':'])
        .map_or(iri, |(namespace, _)| namespace)
}

fn host(iri: &str) -> &str {
    iri.split('/').nth(2).unwrap_or_default()
}
