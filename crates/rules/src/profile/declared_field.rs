//! A field as a profile's TOML writes it, and the defaults for what it leaves out.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::schema::{Condition, Field, Kind, Meaning, Obligation, Part, Slot, Spec};
use crate::text::capitalized;

/// A field, one of its qualifiers or one of its parts, as written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Declared {
    name: String,
    label: Option<String>,
    help: String,
    aliases: Vec<String>,
    obligation: Option<Obligation>,
    required: Option<usize>,
    required_when: Option<Condition>,
    required_unless: Option<Condition>,
    repeatable: Option<bool>,
    once_per_qualifier: bool,
    searchable: Option<bool>,
    public: Option<bool>,
    section: Option<String>,
    labels: Option<String>,
    qualifiers: Option<String>,
    qualifier_label: Option<String>,
    qualifier_optional: bool,
    default_qualifier: Option<String>,
    default: Option<String>,
    derived_from: Option<String>,
    kind: Option<Kind>,
    vocabulary: Option<String>,
    others_beside: bool,
    any_case: bool,
    suggest: Option<String>,
    example: Option<String>,
    examples: Vec<String>,
    means: Vec<Meaning>,
    needs_one_of: Vec<String>,
    parts: Vec<Declared>,
    by_qualifier: IndexMap<String, Declared>,
}

impl Declared {
    pub(super) fn into_field(mut self) -> Field {
        if self.labels.is_some() {
            self.qualifiers.clone_from(&self.labels);
            self.qualifier_label
                .get_or_insert_with(|| "Label".to_owned());
            self.qualifier_optional = true;
        }
        let slot = self.field_slot();
        let mut by_qualifier = IndexMap::default();
        for (code, declared) in &self.by_qualifier {
            by_qualifier.insert(code.clone(), declared.qualifier_slot(&slot));
        }
        let is_required = slot.required > 0 || self.by_qualifier.values().any(Self::is_required);
        let obligation = if is_required {
            Obligation::Mandatory
        } else {
            self.obligation.unwrap_or_default()
        };
        Field {
            label: self.label(),
            obligation,
            repeatable: self.repeatable.unwrap_or(true),
            searchable: self.searchable.unwrap_or(true),
            qualifier_label: self.qualifier_label.unwrap_or_else(|| "Type".to_owned()),
            parts: self.parts.iter().map(Self::to_part).collect(),
            by_qualifier,
            slot,
            name: self.name,
            help: self.help,
            aliases: self.aliases,
            required_when: self.required_when,
            required_unless: self.required_unless,
            section: self.section,
            qualifiers: self.qualifiers,
            qualifier_optional: self.qualifier_optional,
            default_qualifier: self.default_qualifier,
            default: self.default,
            derived_from: self.derived_from,
            needs_one_of: self.needs_one_of,
        }
    }

    fn field_slot(&self) -> Slot {
        let is_mandatory = self.obligation == Some(Obligation::Mandatory);
        Slot {
            spec: self.spec(&Spec::default()),
            required: self.required.unwrap_or(usize::from(is_mandatory)),
            repeatable: !self.once_per_qualifier,
            public: self.public.unwrap_or(true),
        }
    }

    /// A qualifier inherits from its field everything but being required.
    fn qualifier_slot(&self, of_field: &Slot) -> Slot {
        Slot {
            spec: self.spec(&of_field.spec),
            required: self.required.unwrap_or(0),
            repeatable: self.repeatable.unwrap_or(of_field.repeatable),
            public: self.public.unwrap_or(of_field.public),
        }
    }

    fn to_part(&self) -> Part {
        Part {
            name: self.name.clone(),
            label: self.label(),
            required: self.is_required(),
            spec: self.spec(&Spec::default()),
        }
    }

    fn is_required(&self) -> bool {
        self.required.is_some_and(|count| count > 0)
    }

    fn spec(&self, inherited: &Spec) -> Spec {
        // A qualifier sheds its field's vocabulary by naming an empty one.
        let kind_by_default = match self.vocabulary.as_deref() {
            Some("") => Kind::Text,
            Some(_) => Kind::Term,
            None => inherited.kind,
        };
        Spec {
            kind: self.kind.unwrap_or(kind_by_default),
            vocabulary: self
                .vocabulary
                .clone()
                .or_else(|| inherited.vocabulary.clone())
                .filter(|name| !name.is_empty()),
            suggest: self.suggest.clone().or_else(|| inherited.suggest.clone()),
            example: self.example.clone().or_else(|| inherited.example.clone()),
            examples: self.examples.clone(),
            any_case: self.any_case || inherited.any_case,
            others_beside: self.others_beside || inherited.others_beside,
            is_relabelled: self.labels.is_some() || inherited.is_relabelled,
            meanings: inherited.meanings.with(&self.means),
        }
    }

    fn label(&self) -> String {
        self.label
            .clone()
            .unwrap_or_else(|| capitalized(&self.name))
    }
}
