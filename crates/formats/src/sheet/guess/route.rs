//! Ways to find a place in a profile without knowing its fields' names.

use catchword_rules::profile::{Direction, Kind, Scheme, Spec};
use catchword_rules::{Field, Meaning};

use crate::column_target::ColumnTarget;
use crate::sheet::heading::{HeadingSyntax, target_in};

#[derive(Clone, Copy)]
pub(super) enum Route {
    Means(Meaning),
    /// As `Means`, but only if no other column goes there.
    Sole(Meaning),
    /// Where the profile takes in this Dublin Core term as free text.
    Dc(&'static str),
    /// A qualifier with this label, in any field.
    Qualifier(&'static str),
    Point,
}

impl Route {
    pub(super) fn targets(self, syntax: &HeadingSyntax) -> Vec<ColumnTarget> {
        let mut fields = syntax.profile.fields.iter();
        let found = match self {
            Self::Means(meaning) | Self::Sole(meaning) => {
                fields.find_map(|field| place_in(field, |spec| is_for(meaning, spec)))
            }
            Self::Point => {
                fields.find_map(|field| place_in(field, |spec| spec.kind == Kind::Point))
            }
            Self::Qualifier(label) => fields.find_map(|field| {
                let term = syntax
                    .vocabularies
                    .get(field.qualifiers.as_deref()?)?
                    .resolve(label)?;
                Some(target_in(field, Some(&term.code), None))
            }),
            Self::Dc(term) => return dc_targets(term, syntax),
        };
        Vec::from_iter(found)
    }
}

/// A genre that is also a subject belongs to one thesaurus, which a sheet does not vouch for.
fn is_for(meaning: Meaning, spec: &Spec) -> bool {
    spec.means(meaning) && !(meaning == Meaning::Genre && spec.means(Meaning::Subject))
}

fn place_in(field: &Field, is_wanted: impl Fn(&Spec) -> bool) -> Option<ColumnTarget> {
    if let Some(part) = field.parts.iter().find(|part| is_wanted(&part.spec)) {
        return Some(target_in(field, None, Some(part)));
    }
    if is_wanted(&field.slot.spec) {
        return Some(target_in(field, field.default_qualifier.as_deref(), None));
    }
    let (code, _) = field
        .by_qualifier
        .iter()
        .find(|(_, slot)| is_wanted(&slot.spec))?;
    Some(target_in(field, Some(code), None))
}

fn dc_targets(term: &str, syntax: &HeadingSyntax) -> Vec<ColumnTarget> {
    let mut targets = Vec::new();
    for mapping in syntax.profile.mappings(Scheme::Dc) {
        let is_open = mapping.only != Some(Direction::Out) && mapping.matching.is_none();
        if is_open
            && mapping.targets.iter().any(|target| target == term)
            && let Some(field) = syntax.profile.field(&mapping.selector.field)
        {
            let part = mapping.part.as_deref().and_then(|name| field.part(name));
            targets.push(target_in(field, mapping.selector.qualifier(), part));
        }
    }
    targets.retain(|target| target.spec(syntax.profile).is_some_and(takes_plain_text));
    targets
}

fn takes_plain_text(spec: &Spec) -> bool {
    spec.vocabulary.is_none()
        && !matches!(spec.kind, Kind::Point | Kind::Box)
        && !spec.means(Meaning::PhysicalDescription)
        && !spec.means(Meaning::Extent)
}
