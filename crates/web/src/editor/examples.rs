//! The right values that a field's help shows.

use catchword_rules::profile::Spec;
use catchword_rules::{Field, Vocabularies};

/// Those of the field itself, of one of its qualifiers or of one of its parts.
pub struct Examples {
    /// Empty for the field itself.
    pub label: String,
    /// A term goes by its label.
    pub values: Vec<String>,
}

pub fn examples(field: &Field, vocabularies: &Vocabularies) -> Vec<Examples> {
    let mut all = vec![of_spec("", &field.slot.spec, vocabularies)];
    for (code, slot) in &field.by_qualifier {
        let label = vocabularies.label(field.qualifiers.as_deref(), code);
        all.push(of_spec(label, &slot.spec, vocabularies));
    }
    for part in &field.parts {
        all.push(of_spec(&part.label, &part.spec, vocabularies));
    }
    all.retain(|examples| !examples.values.is_empty());
    all
}

fn of_spec(label: &str, spec: &Spec, vocabularies: &Vocabularies) -> Examples {
    let values = spec.examples().iter().map(|example| {
        vocabularies
            .label(spec.vocabulary.as_deref(), example)
            .to_owned()
    });
    Examples {
        label: label.to_owned(),
        values: values.collect(),
    }
}
