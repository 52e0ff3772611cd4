//! Controlled lists of terms, as values.

mod name_index;
mod no_answer;
mod recognition;
mod rights_address;
mod shipped;
mod term;

use std::sync::Arc;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::text::Usage;
use name_index::NameIndex;
pub(crate) use no_answer::is_no_answer;
pub(crate) use recognition::{dcmi_type_of, format_of};
pub(crate) use rights_address::license_at;
pub use rights_address::{rights_address, rights_addresses_in};
pub use term::{Term, lookup_key};

/// The vocabulary that holds a site's authorized names. Former labels are their variants.
pub const NAMES: &str = "names";

/// What is said about a vocabulary, apart from its terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub name: String,
    pub label: String,
    pub description: String,
    /// In a closed vocabulary any other value is an error. An open one only suggests.
    pub closed: bool,
    /// Each site has its own terms, so without a site its values cannot be judged.
    pub per_site: bool,
}

/// Terms, indexed by code and by name. To change a term, make a new vocabulary.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub about: About,
    terms: Vec<Term>,
    by_code: HashMap<String, usize>,
    by_name: NameIndex,
}

impl Vocabulary {
    /// Of two terms with the same code, the later one is found by it.
    pub fn new(about: About, terms: Vec<Term>) -> Self {
        let by_code = terms
            .iter()
            .enumerate()
            .map(|(at, term)| (term.code.clone(), at))
            .collect();
        let by_name = NameIndex::new(&terms);
        Self {
            about,
            terms,
            by_code,
            by_name,
        }
    }

    /// In the order given, retired ones included.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The terms that a pick list offers.
    pub fn offered(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| !term.retired)
    }

    /// The code must match exactly. For what people type, see [`Self::resolve`].
    pub fn get(&self, code: &str) -> Option<&Term> {
        self.by_code.get(code).map(|&at| &self.terms[at])
    }

    /// The one term that has this code, label, former label or URI, in any letter case.
    pub fn resolve(&self, name: &str) -> Option<&Term> {
        if self.terms.is_empty() {
            return None;
        }
        if let Some(term) = self.get(name) {
            return Some(term);
        }
        self.by_name.find(name).map(|at| &self.terms[at])
    }

    /// As [`Self::resolve`], for putting a code in place of text without asking anyone. Text that
    /// only says there is no answer finds nothing: `NA` is not taken for the language Nauru.
    pub fn resolve_answer(&self, typed: &str) -> Option<&Term> {
        if is_no_answer(typed) {
            return None;
        }
        self.resolve(typed)
    }

    /// The live term that `name` is most likely a slip for: one edit in four letters, four at most.
    /// A word in its own right is no slip for another: `Greek` does not find Creek.
    pub fn nearest(&self, name: &str) -> Option<&Term> {
        if is_no_answer(name) {
            return None;
        }
        self.by_name
            .nearest(name, &self.terms)
            .map(|at| &self.terms[at])
    }
}

/// Vocabularies by name. Cloning shares the terms.
#[derive(Clone, Debug, Default)]
pub struct Vocabularies {
    by_name: HashMap<String, Arc<Vocabulary>>,
    usage: Arc<Usage>,
}

impl Vocabularies {
    /// Replaces any vocabulary of the same name.
    pub fn insert(&mut self, vocabulary: impl Into<Arc<Vocabulary>>) {
        let vocabulary = vocabulary.into();
        self.by_name
            .insert(vocabulary.about.name.clone(), vocabulary);
    }

    /// Takes the name that profiles use, such as `languages`.
    pub fn get(&self, name: &str) -> Option<&Arc<Vocabulary>> {
        self.by_name.get(name)
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Vocabulary>> {
        self.by_name.values()
    }

    /// Empty without a site.
    pub fn usage(&self) -> &Usage {
        &self.usage
    }

    /// Replaces what was known of the site's usage.
    pub fn set_usage(&mut self, usage: Usage) {
        self.usage = Arc::new(usage);
    }

    /// The term with exactly this code. `None` also for a place that has no vocabulary.
    pub fn term(&self, vocabulary: Option<&str>, code: &str) -> Option<&Term> {
        self.get(vocabulary?)?.get(code)
    }

    /// What people call a code: its label, or the code itself when no term has it.
    pub fn label<'a>(&'a self, vocabulary: Option<&str>, code: &'a str) -> &'a str {
        self.term(vocabulary, code).map_or(code, |term| &term.label)
    }
}
