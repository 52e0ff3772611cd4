//! Merging two people's changes to one record.

use std::collections::BTreeSet;

use crate::{Fields, meta};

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
