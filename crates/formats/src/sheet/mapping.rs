//! What an import lets the user choose: where a column goes, and values for every row.

use catchword_rules::{Content, Entry, Field, Fields, Profile, Term, Vocabularies};

use super::heading::{Heading, HeadingSyntax, target_in};
use crate::column_target::ColumnTarget;

/// The places that a column can be mapped to: each field's label, with headings and their labels.
///
/// One such pair is `creator.aut.type` and "Creator: Author: Type".
pub fn targets(
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Vec<(String, Vec<(String, String)>)> {
    let syntax = HeadingSyntax {
        profile,
        vocabularies,
    };
    let mut by_field = Vec::new();
    for field in &profile.fields {
        by_field.push((field.label.clone(), labelled_headings(field, &syntax)));
    }
    by_field
}

fn labelled_headings(field: &Field, syntax: &HeadingSyntax) -> Vec<(String, String)> {
    let mut headings = Vec::new();
    for qualifier in listed_qualifiers(field, syntax.vocabularies) {
        let code = qualifier.map(|term| term.code.as_str());
        let label = match qualifier {
            Some(term) => format!("{}: {}", field.label, term.label),
            None => field.label.clone(),
        };
        headings.push((syntax.write(&target_in(field, code, None)), label.clone()));
        for part in field.parts.iter().skip(1) {
            let heading = syntax.write(&target_in(field, code, Some(part)));
            headings.push((heading, format!("{label}: {}", part.label)));
        }
    }
    headings
}

/// None among them stands for the field without a qualifier.
fn listed_qualifiers<'a>(field: &Field, vocabularies: &'a Vocabularies) -> Vec<Option<&'a Term>> {
    let mut qualifiers = Vec::new();
    if field.qualifiers.is_none() || field.qualifier_optional || !field.parts.is_empty() {
        qualifiers.push(None);
    }
    if let Some(vocabulary) = field
        .qualifiers
        .as_deref()
        .and_then(|name| vocabularies.get(name))
    {
        qualifiers.extend(vocabulary.offered().map(Some));
    }
    qualifiers
}

/// Adds a value for every row, given as a heading and its text.
///
/// A term's label becomes its code. The error, for a heading that names no field, is for the user.
pub fn parse_constant(
    heading: &str,
    text: &str,
    profile: &Profile,
    vocabularies: &Vocabularies,
    constants: &mut Fields,
) -> Result<(), String> {
    let syntax = HeadingSyntax {
        profile,
        vocabularies,
    };
    let Heading::Known(target) = syntax.parse(heading) else {
        return Err(format!("“{heading}” is not a field of {}.", profile.label));
    };
    let vocabulary = target.vocabulary(profile, vocabularies);
    let term = vocabulary.and_then(|vocabulary| vocabulary.resolve_answer(text));
    let mut content = Content::default();
    content.set(target.part.as_deref(), term.map_or(text, |term| &term.code));
    constants.push(
        &target.field,
        Entry {
            qualifier: target.qualifier,
            content,
            lang: target.lang,
        },
    );
    Ok(())
}

/// The headings and texts that [`parse_constant`] would make these constants from.
pub fn write_constants(
    constants: &Fields,
    profile: &Profile,
    vocabularies: &Vocabularies,
) -> Vec<(String, String)> {
    let syntax = HeadingSyntax {
        profile,
        vocabularies,
    };
    let mut written = Vec::new();
    for (field, entry) in constants.entries() {
        for (part, text) in entry.content.texts() {
            let heading = syntax.write(&ColumnTarget::of_entry(field, entry, part));
            written.push((heading, text.to_owned()));
        }
    }
    written
}
