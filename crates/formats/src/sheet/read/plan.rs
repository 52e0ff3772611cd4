//! What each column of a sheet means, worked out once for all of its rows.

use std::collections::BTreeSet;
use std::sync::Arc;

use catchword_rules::profile::{Direction, Mapping, Scheme};
use catchword_rules::{Profile, Term};

use super::sheet::Sheet;
use crate::column_target::ColumnTarget;
use crate::sheet::heading::{Heading, HeadingSyntax};

/// Columns that CONTENTdm adds about its own record, which must not pass for the item's.
const CONTENTDM_OWN: [&str; 4] = [
    "Date created",
    "Date modified",
    "OCLC number",
    "Reference URL",
];

/// What the columns mean in one profile.
pub(super) struct ColumnPlan {
    /// One for each heading.
    pub meanings: Vec<Heading>,
    /// All that the columns speak for.
    pub covered: Arc<BTreeSet<ColumnTarget>>,
}

impl ColumnPlan {
    pub(super) fn new(sheet: &Sheet, profile: &Profile) -> Self {
        let syntax = HeadingSyntax {
            profile,
            vocabularies: &sheet.options.vocabularies,
        };
        let mut meanings = Vec::new();
        let mut covered = BTreeSet::new();
        for index in 0..sheet.headings.len() {
            let meaning = meaning_of(index, sheet, &syntax);
            match &meaning {
                Heading::Known(target) | Heading::Unknown(target) => {
                    covered.insert(target.clone());
                    // A column with the roles in its text speaks for every role.
                    for role in roles_in_text(target, sheet, profile).unwrap_or_default() {
                        let qualifier = Some(role.code.clone());
                        covered.insert(ColumnTarget {
                            qualifier,
                            ..target.clone()
                        });
                    }
                }
                Heading::Dspace { name, lang } => {
                    for mapping in mappings_covered_by(name, profile) {
                        covered.insert(target_of(mapping, lang.clone(), profile));
                    }
                }
                _ => {}
            }
            meanings.push(meaning);
        }
        Self {
            meanings,
            covered: Arc::new(covered),
        }
    }

    /// The first cell that is not blank in a column such as `id`, trimmed.
    pub(super) fn reserved_cell<'r>(
        &self,
        wanted: &Heading,
        cells: &'r [String],
    ) -> Option<&'r str> {
        for (meaning, cell) in self.meanings.iter().zip(cells) {
            if meaning == wanted && !cell.trim().is_empty() {
                return Some(cell.trim());
            }
        }
        None
    }

    /// Each heading with where it goes, as [`crate::SourceFile::columns`] has it.
    pub(super) fn as_map(&self, sheet: &Sheet) -> Vec<(String, Option<String>)> {
        let options = sheet.options;
        let syntax = HeadingSyntax {
            profile: &options.profile,
            vocabularies: &options.vocabularies,
        };
        let mut map = Vec::new();
        for (heading, meaning) in sheet.headings.iter().zip(&self.meanings) {
            let target = match meaning {
                Heading::Dropped => Some(String::new()),
                Heading::Known(target) => Some(syntax.write(target)),
                Heading::Unknown(_) => None,
                _ => Some(options.mapped_target(heading).unwrap_or(heading).to_owned()),
            };
            map.push((heading.clone(), target));
        }
        map
    }
}

/// Where the cells of a column without a heading are kept.
pub(super) fn unheaded_column(index: usize) -> ColumnTarget {
    ColumnTarget::bare(format!("column {}", index + 1))
}

fn meaning_of(index: usize, sheet: &Sheet, syntax: &HeadingSyntax) -> Heading {
    let heading = sheet.headings[index].as_str();
    match sheet.options.mapped_target(heading) {
        Some("") => Heading::Dropped,
        Some(target) => syntax.parse(target),
        None if heading.is_empty() => Heading::Unknown(unheaded_column(index)),
        None if sheet.is_contentdm() && CONTENTDM_OWN.contains(&heading) => {
            Heading::Unknown(ColumnTarget::bare(heading))
        }
        None => syntax.parse(heading),
    }
}

/// The roles that may follow the names in a column, if it is one that has them.
fn roles_in_text<'a>(
    target: &ColumnTarget,
    sheet: &'a Sheet,
    profile: &Profile,
) -> Option<&'a [Term]> {
    if !sheet.has_roles_in_text(target, profile) {
        return None;
    }
    let vocabulary = profile.field(&target.field)?.qualifiers.as_deref()?;
    Some(sheet.options.vocabularies.get(vocabulary)?.terms())
}

/// A DSpace column also takes in values that go out elsewhere. It speaks only for those that it
/// gets back, or failing any, for the first that it takes in.
fn mappings_covered_by<'a>(dspace_name: &str, profile: &'a Profile) -> Vec<&'a Mapping> {
    let mut both_ways = Vec::new();
    let mut first_inward = None;
    for mapping in profile.mappings(Scheme::Dspace) {
        if mapping.only == Some(Direction::Out) {
            continue;
        }
        match mapping
            .targets
            .iter()
            .position(|target| target.eq_ignore_ascii_case(dspace_name))
        {
            Some(0) => both_ways.push(mapping),
            Some(_) if first_inward.is_none() => first_inward = Some(mapping),
            _ => {}
        }
    }
    if both_ways.is_empty() {
        Vec::from_iter(first_inward)
    } else {
        both_ways
    }
}

fn target_of(mapping: &Mapping, lang: Option<String>, profile: &Profile) -> ColumnTarget {
    let first_part = profile
        .field(&mapping.selector.field)
        .and_then(|field| field.parts.first());
    ColumnTarget {
        field: mapping.selector.field.clone(),
        qualifier: mapping.selector.qualifier.clone(),
        lang,
        part: first_part.map(|part| part.name.clone()),
    }
}
