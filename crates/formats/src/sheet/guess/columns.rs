//! Giving each column of a sheet its place, with no two in a place that has room for one.

use catchword_rules::profile::{Kind, Spec};
use catchword_rules::vocabulary::rights_address;
use catchword_rules::{Meaning, Vocabulary, pattern};

use super::route::Route;
use super::topic::Topic;
use super::values::Values;
use super::wording::{is_marked_private, name_part, singular, topic_of, without_neutral, words_of};
use crate::column_target::ColumnTarget;
use crate::names::is_creator;
use crate::sheet::heading::{Heading, HeadingSyntax};

/// Roles whose labels, as headings, more often mean something else or something private.
const MISLEADING_ROLES: &str = "med stg rps oth led dpc prv his cph own fmo len sll dpt dnr cli pat \
    mon trc rev cur con dtm mdc prc evp pup prp mfp dbp uvp pad pbl cre ctb";

pub(in crate::sheet) struct Column<'a> {
    pub heading: &'a str,
    /// The heading without what most of the sheet's begin with.
    pub wording: &'a str,
    pub values: Values<'a>,
    pub topic: Option<Topic>,
    /// At first, what the heading or the user's map says.
    pub meaning: Heading,
    /// The unknown field for what has no other place.
    pub spare: ColumnTarget,
    /// Whether its meaning is not to be second-guessed.
    pub is_fixed: bool,
    pub guess: Option<&'static str>,
}

impl Column<'_> {
    pub(in crate::sheet) fn target(&self) -> Option<&ColumnTarget> {
        match &self.meaning {
            Heading::Known(target) => Some(target),
            _ => None,
        }
    }
}

/// `taken` are the places that are filled by other means.
pub(in crate::sheet) fn place_columns(
    columns: &mut [Column],
    taken: Vec<ColumnTarget>,
    syntax: &HeadingSyntax,
) {
    let mut placer = Placer { syntax, taken };
    let fixed = columns.iter().filter(|column| column.is_fixed);
    placer
        .taken
        .extend(fixed.filter_map(Column::target).cloned());
    let mut open = Vec::new();
    for (index, column) in columns.iter_mut().enumerate() {
        if !column.is_fixed && !placer.confirm(column) {
            open.push(index);
        }
    }
    open.sort_by_key(|&index| {
        let column = &columns[index];
        (
            column.values.0.is_empty(),
            column.topic.is_none(),
            column.topic,
            column.heading.len(),
        )
    });
    for index in open {
        if let Some((target, reason)) = placer.guess(&columns[index], columns) {
            placer.taken.push(target.clone());
            columns[index].meaning = Heading::Known(target);
            columns[index].guess = Some(reason);
        }
    }
}

struct Placer<'a> {
    syntax: &'a HeadingSyntax<'a>,
    taken: Vec<ColumnTarget>,
}

impl Placer<'_> {
    /// Returns whether the place that the heading names stands. A wrong one is taken away, and a
    /// vague one stays unless a better is found.
    fn confirm(&mut self, column: &mut Column) -> bool {
        let Some(target) = column.target().cloned() else {
            return false;
        };
        if self.is_wrong(&target, column) {
            column.meaning = Heading::Unknown(column.spare.clone());
            return false;
        }
        if self.is_vague(&target) {
            return false;
        }
        if !column.values.0.is_empty() {
            self.taken.push(target);
        }
        true
    }

    fn spec(&self, target: &ColumnTarget) -> Option<&Spec> {
        target.spec(self.syntax.profile)
    }

    fn vocabulary(&self, name: &str) -> Option<&Vocabulary> {
        self.syntax.vocabularies.get(name).map(AsRef::as_ref)
    }

    fn are_types(&self, values: &Values) -> bool {
        self.vocabulary("resource-types")
            .is_some_and(|types| values.are_terms_of(types))
    }

    fn is_wrong(&self, target: &ColumnTarget, column: &Column) -> bool {
        let Some(field) = self.syntax.profile.field(&target.field) else {
            return true;
        };
        let slot = field.slot(target.qualifier.as_deref());
        let spec = self.spec(target).unwrap_or(&slot.spec);
        let values = &column.values;
        let is_staff_note = spec.means(Meaning::DisplayNote)
            && column.topic == Some(Topic::StaffNote)
            && column.heading.contains('(');
        if slot.public
            && !field.is_automatic()
            && (is_staff_note || is_marked_private(column.heading))
        {
            return true;
        }
        if values.0.is_empty() {
            return false;
        }
        let is_once_only = !field.repeatable || !slot.repeatable;
        let is_no_place = column.topic == Some(Topic::Place)
            && ((slot.public && values.are_shelf_marks())
                || values.are_pointers() && !spec.means(Meaning::Url));
        let has_email = spec.is_name() && values.mostly(|text| text.contains('@'));
        let terms = target.vocabulary(self.syntax.profile, self.syntax.vocabularies);
        let misses_terms = terms.is_some_and(|terms| !values.are_terms_of(terms));
        let is_no_format = spec.means(Meaning::Format)
            && (self.are_types(values) || values.mostly(|text| text.contains(' ')));
        let is_no_type = spec.means(Meaning::ResourceType) && self.are_types(values);
        (is_once_only && self.taken.contains(target))
            || is_no_place
            || has_email
            || (misses_terms && (is_no_format || is_no_type))
    }

    /// Whether it lacks a qualifier that it needs. A name's role cannot be made up.
    fn is_vague(&self, target: &ColumnTarget) -> bool {
        let Some(field) = self.syntax.profile.field(&target.field) else {
            return false;
        };
        let Some(qualifiers) = field.qualifiers.as_deref() else {
            return false;
        };
        match &target.qualifier {
            Some(code) => self
                .syntax
                .vocabularies
                .term(Some(qualifiers), code)
                .is_none(),
            None => {
                !field.qualifier_optional && !field.specs().any(|spec| spec.means(Meaning::Agent))
            }
        }
    }

    fn guess(&self, column: &Column, all: &[Column]) -> Option<(ColumnTarget, &'static str)> {
        let values = &column.values;
        let has = |topic| all.iter().any(|other| other.topic == Some(topic));
        let is_copy = |other: &Column| {
            other.heading != column.heading
                && other.target().is_some()
                && values.repeat(&other.values)
        };
        match column.topic {
            Some(Topic::Private) => return None,
            Some(topic) if topic.is_part_of_name() => {
                return Some((self.by_owner_of_name(column)?, "It has a part of a name"));
            }
            Some(Topic::Approximate) => return self.approximated_date(column, all),
            Some(Topic::Latitude) if !has(Topic::Longitude) => return None,
            Some(Topic::Longitude) if !has(Topic::Latitude) => return None,
            Some(Topic::Position) if !has(Topic::Parent) => return None,
            Some(Topic::Title | Topic::Description)
                if values.0.len() > 1 && all.iter().any(is_copy) =>
            {
                return None;
            }
            _ if column.heading.contains('@') => return None,
            _ if !values.0.is_empty() && values.are_flags() => return None,
            _ => {}
        }
        let is_open_to_files = matches!(
            column.topic,
            None | Some(Topic::Url | Topic::FileName | Topic::Place)
        );
        if is_open_to_files
            && values.are_file_addresses()
            && let Some(target) = self.follow(&[Route::Qualifier("File")], column)
        {
            return Some((target, "Its values are the addresses of files"));
        }
        if let Some(target) = self.by_heading(column) {
            return Some((target, "Its heading suggests it"));
        }
        if column.topic.is_some() || values.0.is_empty() {
            return None;
        }
        if let Some(target) = self.by_role(column.wording, column) {
            return Some((target, "Its heading names a role"));
        }
        let (route, reason) = self.by_values(column)?;
        Some((self.follow(&[route], column)?, reason))
    }

    fn by_heading(&self, column: &Column) -> Option<ColumnTarget> {
        let values = &column.values;
        if let Heading::Known(target) = self.syntax.parse(&words_of(column.wording).join(" "))
            && self
                .syntax
                .profile
                .field(&target.field)
                .is_some_and(|field| field.section.is_none() && !field.is_automatic())
            && self.suits(&target, column)
        {
            return Some(target);
        }
        let topic = match column.topic? {
            Topic::Place if !values.0.is_empty() && values.are_shelf_marks() => Topic::Shelf,
            Topic::Format if values.are_media_types() => Topic::Format,
            Topic::Format if self.are_types(values) => Topic::Genre,
            Topic::Format => Topic::Medium,
            Topic::Identifier | Topic::FileName
                if !values.0.is_empty() && values.all(|text| text.starts_with("http")) =>
            {
                let routes = [
                    Route::Means(Meaning::Url),
                    Route::Means(Meaning::ForeignIdentifier),
                ];
                return self.follow(&routes, column);
            }
            topic => topic,
        };
        if !values.bear_out(topic) {
            return None;
        }
        self.follow(topic.routes(), column)
    }

    fn by_owner_of_name(&self, column: &Column) -> Option<ColumnTarget> {
        let (_, owner) = name_part(column.wording)?;
        match topic_of(owner) {
            Some(topic @ (Topic::Creator | Topic::Contributor)) => {
                self.follow(topic.routes(), column)
            }
            _ => self.by_role(owner, column),
        }
    }

    fn by_role(&self, wording: &str, column: &Column) -> Option<ColumnTarget> {
        let label = singular(&without_neutral(&words_of(wording)).join(" "));
        let creator = Route::Means(Meaning::Creator).targets(self.syntax).pop()?;
        let roles = self
            .syntax
            .profile
            .field(&creator.field)?
            .qualifiers
            .as_deref()?;
        let label = match label.as_str() {
            "recipient" => "addressee",
            "painter" => "artist",
            "writer" | "sender" => "author",
            other => other,
        };
        let role = self.vocabulary(roles)?.resolve(label)?;
        if role.code == label || MISLEADING_ROLES.split(' ').any(|code| code == role.code) {
            return None;
        }
        let mut target = match is_creator(&[&role.code]) {
            Some(true) => creator,
            _ => Route::Dc("contributor").targets(self.syntax).pop()?,
        };
        target.qualifier = Some(role.code.clone());
        let are_names = column
            .values
            .mostly(|text| text.contains(char::is_alphabetic));
        (are_names && self.suits(&target, column)).then_some(target)
    }

    fn by_values(&self, column: &Column) -> Option<(Route, &'static str)> {
        let values = &column.values;
        let words = words_of(column.wording).join(" ");
        // Dates of other events, and peoples and studies that are named as their languages are.
        let other_sense = pattern!(
            r"ed\b|date|birth|born|death|time|stamp|due|nation|cultur|ethnic|origin|trib|school|style|name|dep(ar)?t|major|program|course|class|stud|field"
        );
        let languages = self.vocabulary("languages")?;
        if values.all(|text| rights_address(text).is_some()) {
            Some((
                Route::Means(Meaning::RightsStatement),
                "Its values are rights statements",
            ))
        } else if values.are_addresses() && values.0.windows(2).all(|pair| pair[0] != pair[1]) {
            // A profile's plain link may be the item's own page, which aggregators send people to.
            let is_for_machines =
                pattern!("iiif|tid|thumb|image|media|api|ur[in]").is_match(&words);
            (!is_for_machines).then_some((Route::Means(Meaning::Url), "Its values are addresses"))
        } else if other_sense.is_match(&words) {
            None
        } else if values.are_dates() && values.mostly(|text| text.len() > 7) {
            Some((Route::Sole(Meaning::MainDate), "Its values are dates"))
        } else if values.all(|text| text.len() > 4 && languages.resolve(text).is_some()) {
            Some((Route::Sole(Meaning::Language), "Its values are languages"))
        } else {
            None
        }
    }

    fn approximated_date(
        &self,
        column: &Column,
        all: &[Column],
    ) -> Option<(ColumnTarget, &'static str)> {
        let mut targets = all.iter().filter_map(Column::target);
        let date = targets.find(|target| {
            self.spec(target)
                .is_some_and(|spec| spec.means(Meaning::MainDate))
        })?;
        let are_marks = column.values.all(|text| text.len() < 6);
        are_marks.then(|| (date.clone(), "It marks dates as approximate"))
    }

    fn follow(&self, routes: &[Route], column: &Column) -> Option<ColumnTarget> {
        for route in routes {
            for target in route.targets(self.syntax) {
                let is_date = self
                    .spec(&target)
                    .is_some_and(|spec| spec.means(Meaning::MainDate));
                let must_be_sole = is_date || matches!(route, Route::Sole(_));
                if !(must_be_sole && self.taken.contains(&target)) && self.suits(&target, column) {
                    return Some(target);
                }
            }
        }
        None
    }

    fn suits(&self, target: &ColumnTarget, column: &Column) -> bool {
        let Some(spec) = self.spec(target) else {
            return false;
        };
        if self.is_wrong(target, column) || self.is_vague(target) {
            return false;
        }
        match target.vocabulary(self.syntax.profile, self.syntax.vocabularies) {
            Some(terms) if spec.means(Meaning::RightsStatement) => {
                column.values.are_standard_rights(terms)
            }
            Some(terms) if terms.about.closed && !terms.about.per_site => {
                column.values.are_terms_of(terms)
            }
            _ => spec.kind != Kind::Date || column.values.are_dates(),
        }
    }
}
