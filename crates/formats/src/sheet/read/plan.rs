//! What each column of a sheet means, worked out once for all of its rows.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use catchword_rules::profile::{Direction, Kind, Mapping, Scheme};
use catchword_rules::{Meaning, Profile, Term};

use indexmap::IndexMap;

use super::bookkeeping::{CONTENTDM_OWN, is_bookkeeping};
use super::sheet::{Origin, Sheet};
use super::splitting::separator_of;
use crate::column_target::ColumnTarget;
use crate::layout::ColumnLayout;
use crate::sheet::guess::{
    Column, Topic, Values, name_part, place_columns, shared_prefix, topic_of,
};
use crate::sheet::heading::{CONTINUED, Heading, HeadingSyntax, OBJECT_FILE_NAME};
use crate::sheet::row::cell_at;

/// A sheet that is wider was not laid out by hand.
const MOST_GUESSED_COLUMNS: usize = 500;

/// What the columns mean in one profile.
pub(super) struct ColumnPlan {
    /// One for each heading.
    pub meanings: Vec<Heading>,
    pub columns: Vec<PlannedColumn>,
    /// Each kind of entry, with the columns that give it or its parts.
    pub kinds: IndexMap<ColumnTarget, Vec<usize>>,
    /// All that the columns speak for.
    pub covered: Arc<BTreeSet<ColumnTarget>>,
}

/// How a column's cells are read. Only `guess` depends on who chose its target.
pub(super) struct PlannedColumn {
    /// None unless the profile knows it.
    pub target: Option<ColumnTarget>,
    pub topic: Option<Topic>,
    /// Its topic, if it gives a value only together with another column.
    pub companion: Option<Topic>,
    /// If it has a part of a name, what the columns with the other parts are also called.
    pub person: Option<String>,
    /// The unknown field for what cannot go to the target.
    pub spare: ColumnTarget,
    pub guess: Option<&'static str>,
    /// The one that its values show.
    pub separator: Option<&'static str>,
}

impl ColumnPlan {
    pub(super) fn new(sheet: &Sheet, profile: &Profile) -> Self {
        let syntax = HeadingSyntax {
            profile,
            vocabularies: &sheet.options.vocabularies,
        };
        let mut plan = Self {
            meanings: Vec::new(),
            columns: Vec::new(),
            kinds: IndexMap::new(),
            covered: Arc::default(),
        };
        for (index, column) in placed_columns(sheet, &syntax).into_iter().enumerate() {
            let planned = PlannedColumn::new(&column, sheet, profile);
            if let Heading::Known(target) | Heading::Unknown(target) = &column.meaning
                && planned.companion.is_none()
            {
                plan.kinds
                    .entry(target.without_part())
                    .or_default()
                    .push(index);
            }
            Arc::make_mut(&mut plan.covered).extend(covered_by(&column.meaning, sheet, profile));
            plan.columns.push(planned);
            plan.meanings.push(column.meaning);
        }
        plan
    }

    pub(super) fn layouts(&self, sheet: &Sheet) -> Vec<ColumnLayout> {
        let mut layouts = Vec::new();
        for column in &self.columns {
            let chosen = sheet.options.separator.as_deref();
            let is_list = column
                .target
                .as_ref()
                .is_some_and(|target| target.is_list(&sheet.options.profile));
            layouts.push(ColumnLayout {
                guess: column.guess.map(str::to_owned),
                separator: chosen
                    .filter(|_| is_list)
                    .or(column.separator)
                    .map(str::to_owned),
            });
        }
        layouts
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

impl PlannedColumn {
    fn new(column: &Column, sheet: &Sheet, profile: &Profile) -> Self {
        let target = match &column.meaning {
            Heading::Dspace { .. } => covered_by(&column.meaning, sheet, profile)
                .into_iter()
                .next(),
            _ => column.target().cloned(),
        };
        let spec = target.as_ref().and_then(|target| target.spec(profile));
        let companion = column.topic.filter(|topic| match topic {
            Topic::Latitude | Topic::Longitude => spec.is_some_and(|spec| spec.kind == Kind::Point),
            Topic::Approximate => spec.is_some_and(|spec| spec.means(Meaning::MainDate)),
            _ => topic.is_part_of_name() && spec.is_some_and(|spec| spec.is_name()),
        });
        let repeats = target
            .as_ref()
            .is_some_and(|target| target.is_list(profile));
        let may_split = sheet.origin == Origin::Other && sheet.options.separator.is_none();
        let listed = spec.filter(|spec| {
            may_split && companion.is_none() && (repeats || spec.kind == Kind::Term)
        });
        Self {
            separator: listed.and_then(|spec| separator_of(&column.values, spec, column.topic)),
            target,
            topic: column.topic,
            companion,
            person: companion
                .and(name_part(column.wording))
                .map(|(_, owner)| owner.to_lowercase()),
            spare: column.spare.clone(),
            guess: column.guess,
        }
    }
}

/// What a column with this meaning speaks for.
pub(super) fn covered_by(meaning: &Heading, sheet: &Sheet, profile: &Profile) -> Vec<ColumnTarget> {
    let mut covered = Vec::new();
    match meaning {
        Heading::Known(target) | Heading::Unknown(target) => {
            covered.push(target.clone());
            // A column with the roles in its text speaks for every role.
            for role in roles_in_text(target, sheet, profile).unwrap_or_default() {
                let qualifier = Some(role.code.clone());
                covered.push(ColumnTarget {
                    qualifier,
                    ..target.clone()
                });
            }
        }
        Heading::Dspace { name, lang } => {
            for mapping in mappings_covered_by(name, profile) {
                covered.push(target_of(mapping, lang.clone(), profile));
            }
        }
        _ => {}
    }
    covered
}

fn placed_columns<'a>(sheet: &'a Sheet, syntax: &HeadingSyntax) -> Vec<Column<'a>> {
    let mut columns: Vec<Column> = Vec::new();
    let mut taken = Vec::new();
    let prefix = shared_prefix(&sheet.headings);
    for index in 0..sheet.headings.len() {
        let column = column_at(index, prefix, sheet, syntax);
        if matches!(column.meaning, Heading::Dspace { .. }) {
            taken.extend(covered_by(&column.meaning, sheet, syntax.profile));
        }
        columns.push(column);
    }
    place_columns(&mut columns, taken, syntax);
    if sheet.origin == Origin::Other {
        align_twins(&mut columns, syntax.profile);
    }
    columns
}

/// A map cannot tell two columns with one heading apart. So the second goes where the first does
/// if there is room, and is otherwise unknown.
fn align_twins(columns: &mut [Column], profile: &Profile) {
    let mut first_targets: HashMap<String, ColumnTarget> = HashMap::new();
    for column in columns {
        let Some(target) = column.target().cloned() else {
            continue;
        };
        let key = column.heading.to_lowercase();
        match first_targets.get(&key) {
            None => {
                first_targets.insert(key, target);
            }
            Some(first) if first.is_repeatable(profile) => {
                column.meaning = Heading::Known(first.clone())
            }
            Some(_) => {
                column.meaning = Heading::Unknown(column.spare.clone());
                column.guess = None;
            }
        }
    }
}

fn column_at<'a>(
    index: usize,
    prefix: &str,
    sheet: &'a Sheet,
    syntax: &HeadingSyntax,
) -> Column<'a> {
    let heading = sheet.headings[index].as_str();
    let spare = if heading.is_empty() {
        unheaded_column(index)
    } else if syntax.profile.field(heading).is_some() {
        ColumnTarget::bare(format!("{heading} (column {})", index + 1))
    } else {
        ColumnTarget::bare(heading)
    };
    let is_guessable = index < MOST_GUESSED_COLUMNS && may_be_guessed(heading, sheet);
    let rows = sheet.sample.iter().filter(|_| is_guessable);
    let values = Values(
        rows.map(|cells| cell_at(cells, index))
            .filter(|text| !text.is_empty())
            .collect(),
    );
    let wording = heading.strip_prefix(prefix).unwrap_or(heading);
    let mut column = Column {
        heading,
        wording,
        topic: is_guessable.then(|| topic_of(wording)).flatten(),
        meaning: syntax.parse(heading),
        is_fixed: true,
        guess: None,
        values,
        spare,
    };
    let is_reserved = matches!(
        column.meaning,
        Heading::Id | Heading::Revision | Heading::Profile | Heading::EntryOrder
    );
    let is_hidden = sheet
        .file
        .hidden_columns
        .iter()
        .any(|hidden| hidden.contains(&index));
    match mapped_target(heading, sheet) {
        Some("") => column.meaning = Heading::Dropped,
        Some(target) => column.meaning = syntax.parse(target),
        None if heading == OBJECT_FILE_NAME && sheet.origin == Origin::Catchword => {
            column.meaning = Heading::Dropped;
        }
        None if is_hidden && !is_reserved => {
            column.meaning = Heading::Dropped;
            column.guess = Some("It is hidden in the workbook");
        }
        None if heading.is_empty() || is_bookkeeping(&column, sheet) => {
            column.meaning = Heading::Unknown(column.spare.clone())
        }
        None => {
            column.is_fixed =
                !is_guessable || !matches!(column.meaning, Heading::Known(_) | Heading::Unknown(_))
        }
    }
    column
}

/// A map ignores letter case, but one for the item's "Date Created" is not for CONTENTdm's own.
fn mapped_target<'a>(heading: &str, sheet: &'a Sheet) -> Option<&'a str> {
    let is_other_column = |from: &str| {
        from != heading && from.eq_ignore_ascii_case(heading) && sheet.column(from).is_some()
    };
    if CONTENTDM_OWN.contains(&heading)
        && sheet
            .options
            .map
            .iter()
            .any(|(from, _)| is_other_column(from))
    {
        let (_, target) = sheet
            .options
            .map
            .iter()
            .rfind(|(from, _)| from == heading)?;
        return Some(target);
    }
    sheet.options.mapped_target(heading)
}

fn may_be_guessed(heading: &str, sheet: &Sheet) -> bool {
    match sheet.origin {
        Origin::Other => !heading.ends_with(CONTINUED),
        // An element that the profile lacks goes back to DSpace under its own name.
        Origin::Dspace => !heading.contains('.') && sheet.column("id").is_none(),
        Origin::Catchword | Origin::Template => false,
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
