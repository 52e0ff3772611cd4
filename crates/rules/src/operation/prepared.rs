//! Running an operation on one record after another.

use regex::{Captures, Regex, RegexBuilder};

use super::Operation;
use super::edit::RecordEditor;
use super::validate::{InvalidOperation, validate};
use crate::limits::LimitExceeded;
use crate::{Checker, Fields};

/// How large a regular expression may be once it is compiled.
const MOST_PATTERN_BYTES: usize = 1 << 20;

/// An operation that has been checked, with its pattern compiled.
#[derive(Clone, Debug)]
pub struct PreparedOperation {
    operation: Operation,
    substitution: Option<Substitution>,
}

#[derive(Clone, Debug)]
struct Substitution {
    pattern: Regex,
    replacement: String,
}

impl Substitution {
    fn new(from: &str, to: &str) -> Result<Self, InvalidOperation> {
        let compiled = RegexBuilder::new(from)
            .size_limit(MOST_PATTERN_BYTES)
            .build();
        let pattern = compiled.map_err(|error| InvalidOperation::Pattern(error.to_string()))?;
        let replacement = pattern!(r"\$\$|\$([0-9]+)")
            .replace_all(to, braced)
            .into_owned();
        Ok(Self {
            pattern,
            replacement,
        })
    }
}

/// People write `$1st` meaning group 1, which the library would read as a name.
fn braced(reference: &Captures) -> String {
    match reference.get(1) {
        Some(number) => format!("${{{}}}", number.as_str()),
        None => "$$".to_owned(),
    }
}

impl Operation {
    /// Checks the operation once for a whole batch. Its fields need not be in any profile.
    pub fn prepare(&self) -> Result<PreparedOperation, InvalidOperation> {
        validate(self)?;
        let substitution = match self {
            Self::FindReplace {
                from,
                to,
                regex: true,
                ..
            } => Some(Substitution::new(from, to)?),
            _ => None,
        };
        Ok(PreparedOperation {
            operation: self.clone(),
            substitution,
        })
    }
}

impl PreparedOperation {
    /// As it was given, for storing or showing.
    pub fn operation(&self) -> &Operation {
        &self.operation
    }

    /// As [`Self::try_apply`], leaving alone a record that would outgrow a limit.
    pub fn apply(&self, checker: &Checker, fields: &mut Fields) {
        if let Ok(changed) = self.try_apply(checker, fields.clone()) {
            *fields = changed;
        }
    }

    /// Changes one record. Converting needs the other profile, so it is left to the caller.
    pub fn try_apply(
        &self,
        checker: &Checker,
        mut record: Fields,
    ) -> Result<Fields, LimitExceeded> {
        let mut editor = RecordEditor {
            profile: checker.profile,
            fields: &mut record,
        };
        match &self.operation {
            Operation::Replace { place, from, to } => {
                editor.replace_values(place, |text| text == from.trim(), to)?;
            }
            Operation::Merge { place, values, to } => {
                editor.replace_values(
                    place,
                    |text| values.iter().any(|value| value == text),
                    to,
                )?;
            }
            Operation::FindReplace {
                place, from, to, ..
            } => match &self.substitution {
                Some(Substitution {
                    pattern,
                    replacement,
                }) => editor.replace_pattern(place, pattern, replacement)?,
                None => editor.replace_text(place, from, to)?,
            },
            Operation::Split { place, separator } => editor.split(place, separator)?,
            Operation::Add { place, value } => editor.add(place, value),
            Operation::Remove { place, value } => editor.remove(place, value.as_deref()),
            Operation::ChangeQualifier { place, value, to } => {
                editor.change_qualifier(place, value.as_deref(), to)
            }
            Operation::Move {
                place,
                value,
                to_field,
                to_qualifier,
            } => {
                editor.move_entries(place, value.as_deref(), to_field, to_qualifier.as_deref());
            }
            Operation::ReplaceTerm {
                vocabulary,
                from,
                to,
            } => editor.replace_term(vocabulary, from, to),
            Operation::Fix { rule: Some(rule) } => checker.apply_fixes_of(rule, &mut record),
            Operation::Fix { rule: None } => {
                checker.apply_safe_fixes(&mut record);
            }
            Operation::Set {
                place,
                value,
                only_empty,
            } => editor.set(place, value, *only_empty)?,
            Operation::Mend { remedy } => {
                remedy.apply(checker, &mut record);
            }
            Operation::Convert { .. } => {}
        }
        checker.profile.arrange(&mut record);
        Ok(record)
    }
}
