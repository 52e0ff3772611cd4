//! Merging two people's changes to one record, or one term.

use std::collections::BTreeSet;

use crate::{Fields, Term, meta};

/// A record after a merge. It is ready to save only if nothing clashes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Merged {
    /// Both sets of changes. A field that clashes is as `mine` has it.
    pub fields: Fields,
    /// The fields that both changed, differently.
    pub clashes: BTreeSet<String>,
}

/// Merges by field what `mine` and `theirs` each did to `base`. Meta is always theirs.
pub fn merge(base: &Fields, mine: &Fields, theirs: &Fields) -> Merged {
    let mut fields = theirs.clone();
    let mut clashes = BTreeSet::new();
    for name in mine.names_with(base).filter(|&name| name != meta::FIELD) {
        let in_base = base.get(name);
        let in_mine = mine.get(name);
        let in_theirs = theirs.get(name);
        if in_mine == in_base || in_mine == in_theirs {
            continue;
        }
        if in_theirs != in_base {
            clashes.insert(name.to_owned());
        }
        fields.set(name, in_mine.to_vec());
    }
    Merged { fields, clashes }
}

/// A term after a merge. Its code, and whether it is local, are always as `theirs` has them.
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
    let mut merger = TermMerger {
        base,
        mine,
        theirs,
        clashes: Vec::new(),
    };
    let term = Term {
        code: theirs.code.clone(),
        local: theirs.local,
        label: merger.value("label", |term| &term.label),
        definition: merger.value("definition", |term| &term.definition),
        uri: merger.value("URI", |term| &term.uri),
        broader: merger.value("broader term", |term| &term.broader),
        reciprocal: merger.value("reciprocal", |term| &term.reciprocal),
        retired: merger.value("retirement", |term| &term.retired),
        replaced_by: merger.value("replacement", |term| &term.replaced_by),
        kind: merger.value("type", |term| &term.kind),
        former_labels: merger.list(|term| &term.former_labels),
        identifiers: merger.list(|term| &term.identifiers),
    };
    MergedTerm {
        term,
        clashes: merger.clashes,
    }
}

struct TermMerger<'a> {
    base: &'a Term,
    mine: &'a Term,
    theirs: &'a Term,
    clashes: Vec<&'static str>,
}

impl TermMerger<'_> {
    /// Takes the side that changed the attribute, and notes a clash if both did.
    fn value<T: Clone + PartialEq>(&mut self, name: &'static str, attribute: fn(&Term) -> &T) -> T {
        let base = attribute(self.base);
        let mine = attribute(self.mine);
        let theirs = attribute(self.theirs);
        if theirs == base {
            return mine.clone();
        }
        if mine != base && mine != theirs {
            self.clashes.push(name);
        }
        theirs.clone()
    }

    /// Keeps what either side added and drops what either removed, so a list never clashes.
    fn list(&self, attribute: fn(&Term) -> &Vec<String>) -> Vec<String> {
        let base = attribute(self.base);
        let theirs = attribute(self.theirs);
        let mut merged = attribute(self.mine).clone();
        merged.retain(|item| theirs.contains(item) || !base.contains(item));
        for item in theirs {
            if !base.contains(item) && !merged.contains(item) {
                merged.push(item.clone());
            }
        }
        merged
    }
}
