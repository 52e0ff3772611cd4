//! Merging two people's changes to one record, or one term.

use std::collections::BTreeSet;

use crate::{Fields, Term, meta};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Merged {
    /// Both sets of changes. A field that clashes is as `mine` has it.
    pub fields: Fields,
    /// The fields that both changed, differently.
    pub clashes: BTreeSet<String>,
}

/// Merges by field what `mine` and `theirs` each did to `base`. Meta is always theirs.
pub fn merge(base: &Fields, mine: &Fields, theirs: &Fields) -> Merged {
    let mut merged = Merged { fields: theirs.clone(), clashes: BTreeSet::new() };
    for name in mine.names_with(base).filter(|&name| name != meta::FIELD) {
        let (was, wanted, is) = (base.get(name), mine.get(name), theirs.get(name));
        if wanted != was && wanted != is {
            if is != was {
                merged.clashes.insert(name.to_owned());
            }
            merged.fields.set(name, wanted.to_vec());
        }
    }
    merged
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MergedTerm {
    /// Both sets of changes. An attribute that clashes is as `theirs` has it.
    pub term: Term,
    /// The attributes that both changed, differently, as people call them.
    pub clashes: Vec<&'static str>,
}

/// Merges by attribute what `mine` and `theirs` each did to `base`. Lists merge by item.
pub fn merge_terms(base: &Term, mine: &Term, theirs: &Term) -> MergedTerm {
    let mut choices = Choices { base, mine, theirs, clashes: Vec::new() };
    let term = Term {
        code: theirs.code.clone(),
        local: theirs.local,
        label: choices.value("label", |term| &term.label),
        definition: choices.value("definition", |term| &term.definition),
        uri: choices.value("URI", |term| &term.uri),
        broader: choices.value("broader term", |term| &term.broader),
        reciprocal: choices.value("reciprocal", |term| &term.reciprocal),
        retired: choices.value("retirement", |term| &term.retired),
        replaced_by: choices.value("replacement", |term| &term.replaced_by),
        kind: choices.value("type", |term| &term.kind),
        former_labels: choices.list(|term| &term.former_labels),
        identifiers: choices.list(|term| &term.identifiers),
    };
    MergedTerm { term, clashes: choices.clashes }
}

struct Choices<'a> {
    base: &'a Term,
    mine: &'a Term,
    theirs: &'a Term,
    clashes: Vec<&'static str>,
}

impl Choices<'_> {
    fn value<T: Clone + PartialEq>(&mut self, name: &'static str, of: fn(&Term) -> &T) -> T {
        if of(self.theirs) == of(self.base) {
            return of(self.mine).clone();
        }
        if of(self.mine) != of(self.base) && of(self.mine) != of(self.theirs) {
            self.clashes.push(name);
        }
        of(self.theirs).clone()
    }

    fn list(&self, of: fn(&Term) -> &Vec<String>) -> Vec<String> {
        let base = of(self.base);
        let theirs = of(self.theirs);
        let mut merged = of(self.mine).clone();
        merged.retain(|item| theirs.contains(item) || !base.contains(item));
        for item in theirs {
            if !base.contains(item) && !merged.contains(item) {
                merged.push(item.clone());
            }
        }
        merged
    }
}
