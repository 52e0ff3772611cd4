//! An organization's name as levels, from the government or parent body down to the unit.

use crate::place::is_state;

/// The levels of a name, as typed.
pub(super) struct Hierarchy<'a> {
    pub levels: Vec<&'a str>,
    /// Some levels were joined by a comma, a dash, a slash or nothing at all.
    pub lacks_periods: bool,
}

impl<'a> Hierarchy<'a> {
    /// Only a period always parts two levels. Another mark does where the words show a unit.
    pub(super) fn parse(name: &'a str) -> Self {
        let mut hierarchy = Self {
            levels: Vec::new(),
            lacks_periods: false,
        };
        let marks = marks_in(name);
        let mut start = 0;
        for (at, mark) in marks.iter().enumerate() {
            let next_end = marks.get(at + 1).map_or(name.len(), |next| next.start());
            let before = &name[start..mark.start()];
            let after = without_final_period(&name[mark.end()..next_end]);
            let is_period = mark.as_str().starts_with('.');
            if is_period || parts_levels(before, after) {
                hierarchy.lacks_periods |= !is_period;
                hierarchy.push(before);
                start = mark.end();
            }
        }
        hierarchy.push(without_final_period(&name[start..]));
        hierarchy
    }

    fn push(&mut self, level: &'a str) {
        match run_together(level).or_else(|| state_and_department(level)) {
            Some((parent, unit)) => {
                self.levels.extend([parent, unit]);
                self.lacks_periods = true;
            }
            None => self.levels.push(level),
        }
    }

    /// Whether it runs from a unit up to the body that the unit is part of.
    pub(super) fn is_upside_down(&self) -> bool {
        match self.levels[..] {
            [first, .., last] => is_part_of(first, last) || is_unit(first) && is_government(last),
            _ => false,
        }
    }

    /// With a period after each level, unless there is only one.
    pub(super) fn written(&self) -> String {
        if let [only] = self.levels[..] {
            return only.to_owned();
        }
        let levels: Vec<&str> = self
            .levels
            .iter()
            .map(|level| level.trim_end_matches('.'))
            .collect();
        levels.join(". ") + "."
    }
}

/// The two levels of "Texas Department of Health" or "Rice University School of Music".
fn run_together(level: &str) -> Option<(&str, &str)> {
    let opening = pattern!(
        r" (?:(?:Department|Dept\.|Bureau|Division|Office|Ministry|Secretary|College|School) of |(?:Legislature|Congress|Senate)$)"
    );
    let space = opening.find(level)?.start();
    let parent = &level[..space];
    let unit = &level[space + 1..];
    let is_university =
        parent.contains("University") && !is_unit(parent) && !parent.ends_with(" the");
    if is_university || is_government(parent) && is_agency(unit) {
        Some((parent, unit))
    } else {
        None
    }
}

/// The two levels of "Texas Highway Department". "Kansas City Fire Department" is not the state's.
fn state_and_department(level: &str) -> Option<(&str, &str)> {
    if !level.ends_with(" Department")
        || pattern!("City|College|County|Tech|University").is_match(level)
    {
        return None;
    }
    for (space, _) in level.match_indices(' ').take(2) {
        let unit = &level[space + 1..];
        if is_government(&level[..space]) && unit.contains(' ') {
            return Some((&level[..space], unit));
        }
    }
    None
}

/// The marks that may part levels: not those in parentheses, nor an abbreviation's period.
fn marks_in(name: &str) -> Vec<regex::Match<'_>> {
    let mark = pattern!(r"\([^()]*\)|\. +|, +| *(?:--|[/>|:–—]) *| +- +");
    let mut marks = Vec::new();
    for found in mark.find_iter(name) {
        let is_abbreviation =
            found.as_str().starts_with('.') && ends_with_abbreviation(&name[..found.start()]);
        if !found.as_str().starts_with('(') && !is_abbreviation {
            marks.push(found);
        }
    }
    marks
}

#[rustfmt::skip]
fn ends_with_abbreviation(text: &str) -> bool {
    let word = text.rsplit([' ', '.']).next().unwrap_or(text);
    word.chars().count() == 1 && word != ")"
        || matches!(
            word,
            "Assn" | "Bros" | "Co" | "Corp" | "Dept" | "Div" | "Dr" | "Ft" | "Govt" | "Inc" | "Jr"
                | "Ltd" | "Mt" | "No" | "Pub" | "St" | "Univ" | "Wm"
        )
}

fn without_final_period(level: &str) -> &str {
    match level.strip_suffix('.') {
        Some(bare) if !ends_with_abbreviation(bare) => bare,
        _ => level,
    }
}

fn parts_levels(before: &str, after: &str) -> bool {
    if before.is_empty() {
        return false;
    }
    // In "Smith, Jones Law Office" the comma is between partners.
    let has_parent = is_government(before) || is_institution(before) || is_unit(before);
    is_unit(after) && (has_parent || is_agency(after)) || is_part_of(before, after)
}

fn is_part_of(unit: &str, parent: &str) -> bool {
    if is_government(parent) {
        return is_agency(unit);
    }
    if !is_unit(unit) || !is_institution(parent) {
        return false;
    }
    // A department, a board or a commission may itself run a laboratory or a museum.
    let is_academic = pattern!("^(?:College|School|Faculty|Department) of ").is_match(unit);
    parent.contains("University") && !pattern!("(?:Board|Commission|Council)$").is_match(unit)
        || parent.contains("College") && is_academic
        || pattern!("Division|Branch|Section").is_match(unit)
}

/// A country, a state, a county or a town, in a form that leaves no doubt.
pub(super) fn is_government(level: &str) -> bool {
    let named = pattern!(
        r"^(?:United States|U\. ?S\.|Australia|Canada|France|Germany|Great Britain|India|Japan|Mexico|Spain|(?:State|City) of \p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)?|(?:\p{Lu}\p{Ll}+ ){1,2}(?:County|\((?:State|Republic|\p{Lu}[\p{L}.]{1,5}\.)\)))$"
    );
    named.is_match(level) || level.len() > 3 && !level.contains('.') && is_state(level)
}

fn is_institution(level: &str) -> bool {
    let body = pattern!(
        r"University|College|Society|Association|Laboratory|Company|Corporation|Museum|State Library"
    );
    body.is_match(level) && (!is_unit(level) || level.ends_with("State Library"))
}

/// A unit of the kind that governments have.
fn is_agency(level: &str) -> bool {
    let agency = pattern!(
        r"^(?:(?:Department|Dept\.|Bureau|Division|Office|Ministry|Secretary|Comptroller|Controller|Board|Committee|Subcommittee|House) (?:of|on) |(?:Legislature|Congress|Senate|House|Army|Navy|(?:Police|Fire|Water|Health|Highway|War|Navy) Department)$)"
    );
    agency.is_match(level)
}

/// A level that is part of something larger.
fn is_unit(level: &str) -> bool {
    let unit = pattern!(
        r"^(?:(?:College|School|Faculty|Center|Institute|Corps|Secretaría|Ministerio) (?:of|for|de) |(?:\p{Lu}[^ ,]* (?:and )?){0,4}(?:Department|Dept\.|Division|Branch|Section|Office|Bureau|Committee|Service|Agency|Administration|Board|Commission|Council|Court|Center|Library|Libraries)$)"
    );
    is_agency(level) || unit.is_match(level)
}
