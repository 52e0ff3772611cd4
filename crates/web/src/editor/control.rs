//! Which control a value gets. The profile decides; nothing here knows a field by name.

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::{Field, Meaning, Profile, Vocabularies, Vocabulary};
use catchword_store::Catalog;

use super::rows::{ControlSlot, EntryRow};
use crate::http::Choice;
use crate::show::escaped;

/// A longer list is searched by typing.
const MOST_OPTIONS: i32 = 45;
/// Longer text would not be seen whole on one line.
const LINE_LENGTH: usize = 90;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Line,
    Lines,
    Select,
    Radios,
    /// Shows a term's label and sends its code.
    Lookup,
}

#[derive(Clone, Debug, Default)]
pub struct Control {
    pub shape: Shape,
    pub name: String,
    pub label: String,
    pub value: String,
    /// For a lookup, the label of its value.
    pub shown: String,
    pub placeholder: String,
    pub choices: Vec<Choice>,
    /// Where suggestions come from.
    pub suggest: Option<String>,
    /// What scripts and styles should know about it, such as `point` or `agent-type`.
    pub traits: Vec<&'static str>,
}

/// Builds the controls of one field.
#[derive(Clone, Copy)]
pub struct ControlBuilder<'a> {
    pub catalog: &'a Catalog,
    pub vocabularies: &'a Vocabularies,
    pub profile: &'a Profile,
    pub field: &'a Field,
}

impl ControlBuilder<'_> {
    pub fn qualifier(&self, row: &EntryRow) -> Option<Control> {
        let field = self.field;
        if field.qualifiers.is_none() && row.entry.qualifier.is_none() {
            return None;
        }
        let spec = Spec::of_terms(field.qualifiers.clone());
        let name = if field.qualifiers.is_some() {
            &field.qualifier_label
        } else {
            "Qualifier"
        };
        let mut control = self.control(row, &ControlSlot::Qualifier, &spec, Some(name));
        control.traits.push("qualifier");
        Some(control)
    }

    /// The controls for what an entry says, with any parts that the profile does not know.
    pub fn values(&self, row: &EntryRow) -> Vec<Control> {
        let field = self.field;
        let unknown = Spec::default();
        let known = field
            .parts
            .iter()
            .map(|part| (part.name.as_str(), part.label.as_str(), &part.spec));
        let others = row.entry.content.texts().filter_map(|(part, _)| part);
        let others = others
            .filter(|part| field.part(part).is_none())
            .map(|part| (part, part, &unknown));
        let mut controls = Vec::new();
        for (name, label, spec) in known.chain(others) {
            controls.push(self.control(
                row,
                &ControlSlot::Part(name.to_owned()),
                spec,
                Some(label),
            ));
        }
        if controls.is_empty() {
            let spec = &field.slot(row.entry.qualifier()).spec;
            controls.push(self.control(row, &ControlSlot::Text, spec, None));
        }
        if row.entry.lang.is_some() {
            let mut tag = self.control(row, &ControlSlot::Language, &unknown, Some("Language tag"));
            tag.traits.push("tag");
            controls.push(tag);
        }
        controls
    }

    fn control(
        &self,
        row: &EntryRow,
        slot: &ControlSlot,
        spec: &Spec,
        part_label: Option<&str>,
    ) -> Control {
        let value = slot.get(&row.entry);
        let mut control = Control {
            name: slot.name(&self.field.name, &row.key),
            label: match part_label {
                Some(part) => format!("{} {}", self.field.label, part.to_lowercase()),
                None => self.field.label.clone(),
            },
            value: value.to_owned(),
            placeholder: part_label
                .or(spec.example.as_deref())
                .unwrap_or_default()
                .to_owned(),
            traits: traits(spec),
            ..Control::default()
        };
        let vocabulary = spec
            .vocabulary
            .as_deref()
            .and_then(|name| self.vocabularies.get(name));
        // A one-line control would drop a line break, and so change the value unasked.
        let needs_lines = value.contains('\n') || value.chars().count() > LINE_LENGTH;
        match vocabulary {
            Some(vocabulary) => self.offer_terms(&mut control, spec, vocabulary),
            None if spec.kind == Kind::LongText || needs_lines => control.shape = Shape::Lines,
            None => control.suggest = self.suggestions(row, slot, spec),
        }
        control
    }

    fn offer_terms(&self, control: &mut Control, spec: &Spec, vocabulary: &Vocabulary) {
        let about = &vocabulary.about;
        let term = vocabulary.get(&control.value);
        control.suggest = Some(format!("/suggest?vocabulary={}", escaped(&about.name)));
        // A field with labels takes its other values under one of them, and keeps its menu.
        let is_open = !about.closed || (spec.others_beside && !self.field.has_labels());
        if is_open || self.catalog.term_count(&about.name) > MOST_OPTIONS {
            control.shape = Shape::Lookup;
            control.shown = term
                .map_or(&control.value, |term| &term.label)
                .replace('\n', " ");
            if control.placeholder.is_empty() {
                control.placeholder = "Type to search".to_owned();
            }
            return;
        }
        let is_choice = spec.kind == Kind::Choice;
        control.shape = if is_choice {
            Shape::Radios
        } else {
            Shape::Select
        };
        let offered = vocabulary.offered().map(|term| (&term.code, &term.label));
        control.choices = Choice::among(offered, &control.value);
        match term {
            _ if control.value.is_empty() => {}
            Some(term) if !term.retired => {}
            Some(term) => {
                let label = format!("{} (retired)", term.label);
                control.choices.push(Choice::new(&term.code, label, true));
            }
            None => {
                let label = format!("{} (not in the list)", control.value);
                control
                    .choices
                    .push(Choice::new(&control.value, label, true));
            }
        }
        if is_choice {
            control
                .choices
                .push(Choice::new("", "N/A", control.value.is_empty()));
        } else if control.placeholder.is_empty() {
            control.placeholder = "Choose".to_owned();
        }
    }

    fn suggestions(&self, row: &EntryRow, slot: &ControlSlot, spec: &Spec) -> Option<String> {
        if spec.means(Meaning::Relation) {
            return Some("/suggest?records".to_owned());
        }
        let place = match slot {
            _ if spec.suggest.is_none() && !spec.is_name() => return None,
            ControlSlot::Part(part) => format!("part={}", escaped(part)),
            _ => format!(
                "qualifier={}",
                escaped(row.entry.qualifier().unwrap_or_default())
            ),
        };
        let profile = escaped(&self.profile.name);
        let field = escaped(&self.field.name);
        Some(format!("/suggest?profile={profile}&field={field}&{place}"))
    }
}

fn traits(spec: &Spec) -> Vec<&'static str> {
    let all = [
        ("point", spec.kind == Kind::Point),
        ("box", spec.kind == Kind::Box),
        ("prose", spec.kind == Kind::LongText),
        ("agent-type", spec.means(Meaning::AgentType)),
        ("tree", spec.means(Meaning::BrowseSubject)),
    ];
    all.into_iter()
        .filter(|(_, holds)| *holds)
        .map(|(name, _)| name)
        .collect()
}
