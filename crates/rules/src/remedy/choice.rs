//! What someone has chosen to do about a problem.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use crate::text::{counted, excerpt, listed};
use crate::{Profile, Selector, Vocabularies};

/// It touches only the entries that have its problem, so applying it twice does no more than once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remedy {
    pub problem: Problem,
    #[serde(flatten)]
    pub treatment: Treatment,
}

/// Values are given as [`super::FaultyValue::text`] has them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Treatment {
    /// Applies the rule's fixes and suggestions, but not to these values.
    Accept {
        #[serde(default)]
        except: BTreeSet<String>,
    },
    /// Gives each of these values a text or a code of its own.
    Map { values: BTreeMap<String, String> },
    /// Puts one value wherever it is missing or wrong.
    Give { value: String },
    /// Removes the entries at fault, or a whole field that is not in the profile.
    Remove,
    /// Moves those entries to `field` or `field.qualifier`.
    Move { to: String },
}

impl Remedy {
    /// Such as "Language: give “English”", for lists of remedies and of jobs.
    pub fn describe(&self, profile: &Profile, vocabularies: &Vocabularies) -> String {
        let action = match &self.treatment {
            Treatment::Accept { except } if except.is_empty() => {
                "accept the suggestions".to_owned()
            }
            Treatment::Accept { except } => {
                format!(
                    "accept the suggestions for all but {}",
                    named_or_counted(except.iter())
                )
            }
            Treatment::Map { values } => format!("change {}", named_or_counted(values.keys())),
            Treatment::Give { value } => {
                let vocabulary = self.problem.vocabulary(profile, vocabularies);
                let term = vocabulary.and_then(|terms| terms.get(value));
                format!(
                    "give “{}”",
                    excerpt(term.map_or(value, |term| &term.label), 60)
                )
            }
            Treatment::Remove if profile.field(&self.problem.field).is_none() => {
                "drop the column".to_owned()
            }
            Treatment::Remove => "remove what is at fault".to_owned(),
            Treatment::Move { to } => {
                format!("move to {}", profile.label(&Selector::parse(to).field))
            }
        };
        format!("{}: {action}", self.problem.place(profile, vocabularies))
    }

    /// The texts that it would put into records.
    pub fn new_values(&self) -> Vec<&str> {
        match &self.treatment {
            Treatment::Map { values } => values.values().map(String::as_str).collect(),
            Treatment::Give { value } => vec![value],
            Treatment::Accept { .. } | Treatment::Remove | Treatment::Move { .. } => Vec::new(),
        }
    }
}

fn named_or_counted<'a>(values: impl ExactSizeIterator<Item = &'a String>) -> String {
    if values.len() > 3 {
        return counted(values.len(), "value");
    }
    let quoted: Vec<String> = values
        .map(|text| format!("“{}”", excerpt(text, 30)))
        .collect();
    listed(&quoted, "and")
}
