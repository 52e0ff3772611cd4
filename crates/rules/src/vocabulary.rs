//! Controlled lists of terms, as values.

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::text::fold;

/// The vocabulary that holds a site's authorized names. Former labels are their variants.
pub const NAMES: &str = "names";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Term {
    /// What records store.
    pub code: String,
    pub label: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub definition: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub uri: String,
    /// Earlier labels, other codes and variant forms, all of which find the term.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub former_labels: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub broader: Option<String>,
    /// The term for the same relation seen from the other record.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reciprocal: Option<String>,
    /// Hidden from pick lists, but still valid in the records that have it.
    pub retired: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replaced_by: Option<String>,
    /// The code is Catchword's own: the guidelines name the term but give no code.
    pub local: bool,
    /// For an authorized name, its agent type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// For an authorized name, its LCNAF, VIAF, ORCID or ULAN addresses.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub identifiers: Vec<String>,
}

impl Term {
    pub fn new(code: impl Into<String>, label: impl Into<String>) -> Self {
        Self { code: code.into(), label: label.into(), ..Self::default() }
    }

    /// Everything that the term answers to, as [`lookup_key`] writes it.
    pub fn lookup_keys(&self) -> impl Iterator<Item = String> {
        let names = [&self.code, &self.label, &self.uri].into_iter().chain(&self.former_labels);
        names.filter(|name| !name.is_empty()).map(|name| lookup_key(name))
    }
}

/// The form in which a typed name is compared with a term's: blind to case and accents.
pub fn lookup_key(name: &str) -> String {
    fold(name.trim()).replace('’', "'")
}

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

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub about: About,
    terms: Vec<Term>,
    by_code: HashMap<String, usize>,
    /// `None` marks a name that several terms share, which therefore finds none.
    by_name: HashMap<String, Option<usize>>,
}

impl Vocabulary {
    pub fn new(about: About, terms: Vec<Term>) -> Self {
        let by_code = terms.iter().enumerate().map(|(at, term)| (term.code.clone(), at)).collect();
        // A code outranks a label, a label a former one, and a live term a retired one.
        let mut ranked: HashMap<String, ((bool, usize), Option<usize>)> = HashMap::default();
        for (at, term) in terms.iter().enumerate() {
            for (place, key) in term.lookup_keys().enumerate() {
                let rank = (term.retired, place.min(2));
                let best = ranked.entry(key).or_insert((rank, Some(at)));
                if rank < best.0 {
                    *best = (rank, Some(at));
                } else if rank == best.0 && best.1 != Some(at) {
                    best.1 = None;
                }
            }
        }
        let by_name = ranked.into_iter().map(|(key, (_, at))| (key, at)).collect();
        Self { about, terms, by_code, by_name }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The terms that a pick list offers.
    pub fn offered(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| !term.retired)
    }

    pub fn get(&self, code: &str) -> Option<&Term> {
        self.by_code.get(code).map(|&at| &self.terms[at])
    }

    /// The one term that has this code, label, former label or URI, in any letter case.
    pub fn resolve(&self, name: &str) -> Option<&Term> {
        if self.terms.is_empty() {
            return None;
        }
        self.get(name).or_else(|| Some(&self.terms[(*self.by_name.get(&lookup_key(name))?)?]))
    }

    /// The term that `name` is most likely a slip for.
    pub fn nearest(&self, name: &str) -> Option<&Term> {
        let typed = lookup_key(name);
        let allowed = (typed.len() / 4).clamp(1, 4);
        let distances = self.by_name.iter().filter_map(|(key, at)| {
            let term = &self.terms[(*at)?];
            let comparable = key.len() > 2 && key.len().abs_diff(typed.len()) <= allowed;
            let distance =
                (comparable && !term.retired).then(|| strsim::osa_distance(key, &typed))?;
            let unshared = key.chars().filter(|&letter| !typed.contains(letter)).count();
            (distance <= allowed).then_some((distance, unshared, (*at)?))
        });
        distances.min().map(|(_, _, at)| &self.terms[at])
    }
}

/// Vocabularies by name. Cloning shares the terms.
#[derive(Clone, Debug, Default)]
pub struct Vocabularies(HashMap<String, Arc<Vocabulary>>);

#[derive(rust_embed::Embed)]
#[folder = "../../vocabularies"]
struct ShippedFiles;

#[derive(Deserialize)]
struct VocabularyFile {
    #[serde(flatten)]
    about: About,
    #[serde(default)]
    terms: Vec<Term>,
}

impl Vocabularies {
    /// The vocabularies built into this release.
    pub fn shipped() -> &'static Self {
        static SHIPPED: LazyLock<Vocabularies> = LazyLock::new(|| {
            let mut shipped = Vocabularies::default();
            for path in ShippedFiles::iter() {
                let bytes = ShippedFiles::get(&path).expect("a listed file").data;
                let mut file: VocabularyFile =
                    toml::from_slice(&bytes).unwrap_or_else(|error| panic!("{path}: {error}"));
                file.about.name = path.trim_end_matches(".toml").to_owned();
                for term in file.terms.iter_mut().filter(|term| term.label.is_empty()) {
                    term.label = term.code.clone();
                }
                shipped.insert(Vocabulary::new(file.about, file.terms));
            }
            shipped
        });
        &SHIPPED
    }

    pub fn insert(&mut self, vocabulary: impl Into<Arc<Vocabulary>>) {
        let vocabulary = vocabulary.into();
        self.0.insert(vocabulary.about.name.clone(), vocabulary);
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Vocabulary>> {
        self.0.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Vocabulary>> {
        self.0.values()
    }

    pub fn term(&self, vocabulary: Option<&str>, code: &str) -> Option<&Term> {
        self.get(vocabulary?)?.get(code)
    }

    /// What people call a code: its label, or the code itself when no term has it.
    pub fn label<'a>(&'a self, vocabulary: Option<&str>, code: &'a str) -> &'a str {
        self.term(vocabulary, code).map_or(code, |term| &term.label)
    }
}
