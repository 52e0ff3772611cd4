//! The vocabularies that are built into the binary.

use std::sync::LazyLock;

use serde::Deserialize;

use super::{About, Term, Vocabularies, Vocabulary};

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
    /// The vocabularies built into this release, read on first use.
    pub fn shipped() -> &'static Self {
        static SHIPPED: LazyLock<Vocabularies> = LazyLock::new(read_all);
        &SHIPPED
    }
}

fn read_all() -> Vocabularies {
    let mut vocabularies = Vocabularies::default();
    for path in ShippedFiles::iter() {
        vocabularies.insert(read(&path));
    }
    vocabularies
}

/// A vocabulary is named for its file, and a term without a label goes by its code.
fn read(path: &str) -> Vocabulary {
    let bytes = ShippedFiles::get(path).expect("a listed file").data;
    let mut file: VocabularyFile =
        toml::from_slice(&bytes).unwrap_or_else(|error| panic!("{path}: {error}"));
    file.about.name = path.trim_end_matches(".toml").to_owned();
    for term in &mut file.terms {
        if term.label.is_empty() {
            term.label = term.code.clone();
        }
    }
    Vocabulary::new(file.about, file.terms)
}
