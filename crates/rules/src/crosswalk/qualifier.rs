//! Qualifiers that travel inside a value's text, in schemes that have no other place for them.

use crate::profile::Mapping;
use crate::{Field, Vocabularies};

/// Where in a text its qualifier is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QualifierPosition {
    /// `oclc: 123`.
    Prefix,
    /// `Weeks, Edward, editor`.
    Suffix,
}

impl QualifierPosition {
    /// `None` for a mapping that leaves the qualifier out of the text.
    pub fn of(mapping: &Mapping) -> Option<Self> {
        Self::from_flags(mapping.prefix, mapping.suffix)
    }

    fn from_flags(prefix: bool, suffix: bool) -> Option<Self> {
        if prefix {
            Some(Self::Prefix)
        } else if suffix {
            Some(Self::Suffix)
        } else {
            None
        }
    }
}

/// A text, apart from the qualifier that it came with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QualifiedText<'a> {
    /// A code from the field's vocabulary of qualifiers.
    pub qualifier: Option<&'a str>,
    pub text: &'a str,
}

/// Takes one of the field's qualifiers out of a text. The text stays whole if it has none at that
/// position, or if no position is given.
pub fn take_qualifier<'a>(
    vocabularies: &'a Vocabularies,
    field: &Field,
    text: &'a str,
    position: Option<QualifierPosition>,
) -> QualifiedText<'a> {
    let found = match position {
        Some(QualifierPosition::Prefix) => take_prefix(vocabularies, field, text),
        Some(QualifierPosition::Suffix) => take_suffix(vocabularies, field, text),
        None => None,
    };
    found.unwrap_or(QualifiedText {
        qualifier: None,
        text,
    })
}

/// [`take_qualifier`] as it was released. If both flags are set, `prefix` wins.
pub fn split_qualifier<'a>(
    vocabularies: &'a Vocabularies,
    field: &Field,
    text: &'a str,
    prefix: bool,
    suffix: bool,
) -> (Option<&'a str>, &'a str) {
    let position = QualifierPosition::from_flags(prefix, suffix);
    let found = take_qualifier(vocabularies, field, text, position);
    (found.qualifier, found.text)
}

fn take_prefix<'a>(
    vocabularies: &'a Vocabularies,
    field: &Field,
    text: &'a str,
) -> Option<QualifiedText<'a>> {
    let (name, text) = text.split_once(": ")?;
    let term = vocabularies
        .get(field.qualifiers.as_deref()?)?
        .resolve(name)?;
    Some(QualifiedText {
        qualifier: Some(&term.code),
        text,
    })
}

fn take_suffix<'a>(
    vocabularies: &'a Vocabularies,
    field: &Field,
    text: &'a str,
) -> Option<QualifiedText<'a>> {
    let (text, role) = text.rsplit_once(", ")?;
    let term = vocabularies
        .get(field.qualifiers.as_deref()?)?
        .resolve(role)?;
    // "Garfunkel, Art" has no role: a role is its whole label, in lower case.
    if term.label.to_lowercase() != role {
        return None;
    }
    Some(QualifiedText {
        qualifier: Some(&term.code),
        text,
    })
}
