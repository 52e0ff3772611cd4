//! Refusing an operation before it meets any record.

use super::Operation;
use crate::limits::{NAME_BYTES, VALUE_BYTES};
use crate::remedy::{Mending, Problem, Remedy, Treatment};
use crate::{Selector, meta, rule};

/// Each may stand for a whole value, and a replacement is built before its size is known.
const MOST_GROUP_REFERENCES: usize = 50;

/// Displays as a sentence for the person who filled in the batch's form.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidOperation {
    #[error("Choose a field.")]
    NoField,
    #[error("Meta is written by the system, so a batch cannot change it.")]
    Meta,
    #[error("Type the text to look for.")]
    NothingToFind,
    #[error("Type the new value. To take values away, choose “Remove”.")]
    NoValue,
    #[error("That is not a regular expression: {0}")]
    Pattern(String),
    #[error("There is no rule named “{0}”.")]
    Rule(String),
    #[error("The new value is larger than the limit of 1 MB. Shorten it.")]
    ValueTooLarge,
    #[error("The replacement has more than {MOST_GROUP_REFERENCES} dollar signs. Use fewer.")]
    TooManyGroups,
    #[error("The qualifier is longer than the limit of 255 bytes.")]
    QualifierTooLong,
    #[error("Type the separator to split at.")]
    NoSeparator,
}

/// Checks all but a regular expression's syntax, which takes compiling it.
pub(super) fn validate(operation: &Operation) -> Result<(), InvalidOperation> {
    if let Some(place) = operation.place() {
        check_field(&place.field)?;
    }
    match operation {
        Operation::Replace { from, to, .. } => {
            check_sought(from)?;
            check_new_value(to)
        }
        Operation::Merge { values, .. } if values.is_empty() => {
            Err(InvalidOperation::NothingToFind)
        }
        Operation::Merge { to, .. } => check_new_value(to),
        Operation::FindReplace {
            from, to, regex, ..
        } => {
            check_sought(from)?;
            check_size(to)?;
            if *regex && to.matches('$').count() > MOST_GROUP_REFERENCES {
                return Err(InvalidOperation::TooManyGroups);
            }
            Ok(())
        }
        Operation::Split { separator, .. } if separator.is_empty() => {
            Err(InvalidOperation::NoSeparator)
        }
        Operation::Add { value, .. } | Operation::Set { value, .. } => check_new_value(value),
        Operation::Mend { remedy } => check_remedy(remedy),
        Operation::ChangeQualifier { to, .. } => check_qualifier(to),
        Operation::Move {
            to_field,
            to_qualifier,
            ..
        } => {
            check_field(to_field)?;
            check_qualifier(to_qualifier.as_deref().unwrap_or_default())
        }
        Operation::Fix { rule: Some(name) } if rule::named(name).is_none() => {
            Err(InvalidOperation::Rule(name.clone()))
        }
        Operation::Split { .. }
        | Operation::Remove { .. }
        | Operation::Fix { .. }
        | Operation::ReplaceTerm { .. }
        | Operation::Convert { .. } => Ok(()),
    }
}

impl Mending {
    /// Refuses an unknown rule, a blank value, and whatever else a batch would be refused for.
    pub fn validate(&self) -> Result<(), InvalidOperation> {
        if let Some(unknown) = self
            .fix_rules
            .iter()
            .find(|name| rule::named(name).is_none())
        {
            return Err(InvalidOperation::Rule(unknown.clone()));
        }
        self.remedies.iter().try_for_each(check_remedy)
    }
}

fn check_remedy(remedy: &Remedy) -> Result<(), InvalidOperation> {
    let Problem { rule, field, .. } = &remedy.problem;
    if rule::named(rule).is_none() {
        return Err(InvalidOperation::Rule(rule.clone()));
    }
    check_field(field)?;
    if let Treatment::Move { to } = &remedy.treatment {
        check_field(&Selector::parse(to).field)?;
    }
    remedy
        .new_values()
        .into_iter()
        .try_for_each(check_new_value)
}

fn check_field(name: &str) -> Result<(), InvalidOperation> {
    match name {
        "" => Err(InvalidOperation::NoField),
        meta::FIELD => Err(InvalidOperation::Meta),
        _ => Ok(()),
    }
}

fn check_sought(text: &str) -> Result<(), InvalidOperation> {
    if text.is_empty() {
        return Err(InvalidOperation::NothingToFind);
    }
    Ok(())
}

fn check_new_value(text: &str) -> Result<(), InvalidOperation> {
    if text.trim().is_empty() {
        return Err(InvalidOperation::NoValue);
    }
    check_size(text)
}

fn check_size(text: &str) -> Result<(), InvalidOperation> {
    if text.len() > VALUE_BYTES {
        return Err(InvalidOperation::ValueTooLarge);
    }
    Ok(())
}

fn check_qualifier(code: &str) -> Result<(), InvalidOperation> {
    if code.len() > NAME_BYTES {
        return Err(InvalidOperation::QualifierTooLong);
    }
    Ok(())
}
