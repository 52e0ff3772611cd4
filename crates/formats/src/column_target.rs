//! The place in a record that one column of a spreadsheet stands for.

use std::sync::Arc;

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::{Entry, Profile, Vocabularies, Vocabulary};
use serde::{Deserialize, Serialize};

/// Where a column's values go in a record.
///
/// Targets sort by their members in this order, so the parts of one kind of entry are neighbours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ColumnTarget {
    /// The field's name, or the heading itself if the profile has no such field.
    pub field: String,
    /// A code, such as `aut`.
    pub qualifier: Option<String>,
    /// A language tag as the heading spelled it, such as `en_US`.
    pub lang: Option<String>,
    /// None for a field that has no parts.
    pub part: Option<String>,
}

impl ColumnTarget {
    /// A field with no qualifier, language or part.
    pub(crate) fn bare(field: impl Into<String>) -> Self {
        Self {
            field: field.into(),
            ..Self::default()
        }
    }

    /// The column that would hold this part of the entry.
    pub(crate) fn of_entry(field: &str, entry: &Entry, part: Option<&str>) -> Self {
        Self {
            field: field.to_owned(),
            qualifier: entry.qualifier.clone(),
            lang: entry.lang.clone(),
            part: part.map(str::to_owned),
        }
    }

    pub(crate) fn without_part(&self) -> Self {
        Self {
            part: None,
            ..self.clone()
        }
    }

    /// What the profile expects of the column's values. None if it does not know the target.
    pub(crate) fn spec<'a>(&self, profile: &'a Profile) -> Option<&'a Spec> {
        profile
            .field(&self.field)?
            .spec(self.qualifier.as_deref(), self.part.as_deref())
    }

    pub(crate) fn is_repeatable(&self, profile: &Profile) -> bool {
        let field = profile.field(&self.field);
        field.is_some_and(|field| {
            field.repeatable && field.slot(self.qualifier.as_deref()).repeatable
        })
    }

    /// Prose and coordinates may repeat too, but have semicolons of their own.
    pub(crate) fn is_list(&self, profile: &Profile) -> bool {
        let kind = self.spec(profile).map(|spec| spec.kind);
        self.is_repeatable(profile) && matches!(kind, Some(Kind::Text | Kind::Term))
    }

    /// The vocabulary that the column's values are from, if they are controlled.
    pub(crate) fn vocabulary<'a>(
        &self,
        profile: &Profile,
        vocabularies: &'a Vocabularies,
    ) -> Option<&'a Vocabulary> {
        let name = self.spec(profile)?.vocabulary.as_deref()?;
        vocabularies.get(name).map(Arc::as_ref)
    }
}
