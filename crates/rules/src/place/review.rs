//! Checking and mending a place name, step by step.

use std::borrow::Cow;
use std::sync::LazyLock;

use foldhash::HashSet;

use super::draft::{Draft, Fault, FaultKind, Mend, Step, Stop};
use super::levels::{address_parts, split};
use super::names::{JOINER, LONGEST_PLACE, UNITED_STATES, column, key, rows};
use super::states::{american_state, states_called};
use super::{abroad, excluded, order, united_states};
use crate::text::quoted;

const JOIN_RIGHTLY: &str = "Join the levels of a place with a space, a hyphen and a space.";

/// Last words, without their period, and what they are short for.
const SHORT_DESCRIPTORS: [(&str, &str); 10] = [
    ("Co", "County"),
    ("Cty", "County"),
    ("Cnty", "County"),
    ("Par", "Parish"),
    ("Prov", "Province"),
    ("Dept", "Department"),
    ("Dist", "District"),
    ("Reg", "Region"),
    ("Mun", "Municipality"),
    ("Pref", "Prefecture"),
];

/// Each country with one of the former names within it.
static RENAMED: LazyLock<HashSet<(&str, &str)>> = LazyLock::new(|| {
    let mut renamed = HashSet::default();
    for row in rows(include_str!("data/renamed.txt")) {
        renamed.extend(row.split('|').skip(1).map(|name| (column(row, 0), name)));
    }
    renamed
});

/// What is wrong with a place name. The site's places bear only on the message and the mend.
pub(crate) fn review(place: &str, site_places: &[String]) -> Option<Fault> {
    let mut fault = review_with(place, Vec::new())?;
    // Garbled text has its own rule, and the place can be judged once that is mended.
    if place.contains(['Ã', '\u{FFFD}']) || place.contains("&amp;") {
        return None;
    }
    let site_places = bearing_on(place, site_places);
    if !site_places.is_empty()
        && let Some(better) = review_with(place, site_places)
    {
        fault.message = better.message;
        fault.mend = better.mend;
    }
    if let Some(Mend::Replace(mended)) = &fault.mend
        && !is_right(mended)
    {
        fault.mend = None;
    }
    Some(fault)
}

/// A historic place has the levels of its own time, so only their joiners can be judged.
pub(crate) fn review_historic(place: &str) -> Option<Fault> {
    if place.len() > LONGEST_PLACE {
        return None;
    }
    let levels = split(place);
    if levels.is_joined_rightly {
        return None;
    }
    let joined = levels.names.join(JOINER);
    let is_sure = !levels.has_doubtful_hyphen() && split(&joined).is_joined_rightly;
    Some(Fault {
        kind: FaultKind::Form,
        message: JOIN_RIGHTLY.to_owned(),
        mend: is_sure.then_some(Mend::Replace(joined)),
    })
}

/// The names under which a site's own records may hold the place that a faulty value means.
///
/// Give each of the site's places whose last level is one of these, in any case, to
/// [`crate::text::Usage::add_place`].
///
/// ```
/// let names = catchword_rules::place::names_to_look_up("Ft. Worth, Tx.");
/// assert_eq!(names, ["Ft. Worth", "Fort Worth"]);
/// ```
pub fn names_to_look_up(text: &str) -> Vec<String> {
    if text.len() > LONGEST_PLACE {
        return Vec::new();
    }
    let mut parts = split(text).names;
    if let [only] = parts[..] {
        parts = address_parts(only);
    }
    // Other places could only tell the levels that it has already.
    if let [UNITED_STATES, _, county, ..] = parts[..]
        && county.ends_with(" County")
    {
        return Vec::new();
    }
    let mut names = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        // A state's name is a town's too, in "Washington, Texas" and "Ohio - Delaware".
        let is_between = at > 0 && at + 1 < parts.len();
        let is_larger = *part == UNITED_STATES
            || (is_between && american_state(part).is_some())
            || is_state_abbreviation(part);
        if !is_larger {
            names.extend(spellings(part));
        }
    }
    let mut seen = HashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    names
}

fn is_state_abbreviation(name: &str) -> bool {
    states_called(name)
        .iter()
        .any(|state| !state.is_named(name))
}

fn spellings(name: &str) -> Vec<String> {
    let mut spellings = vec![name.to_owned()];
    spellings.extend(written_out(name));
    if let Some((first, rest)) = name.split_once(' ')
        && ["St", "St.", "Saint"].contains(&first)
    {
        spellings.push(format!("St. {rest}"));
        spellings.push(format!("Saint {rest}"));
    }
    spellings
}

/// The site's well-formed places that end with one of a faulty place's names.
fn bearing_on<'a>(place: &str, site_places: &'a [String]) -> Vec<&'a str> {
    if site_places.is_empty() {
        return Vec::new();
    }
    let names = names_to_look_up(place);
    let mut bearing = Vec::new();
    for known in site_places {
        let last = known.rsplit_once(JOINER).map_or("", |(_, last)| last);
        if names.iter().any(|name| is_same_name(name, last)) && is_right(known) {
            bearing.push(known.as_str());
        }
    }
    bearing
}

fn is_same_name(one: &str, other: &str) -> bool {
    one.len() == other.len()
        && (one.eq_ignore_ascii_case(other) || (!one.is_ascii() && key(one) == key(other)))
}

fn is_right(place: &str) -> bool {
    review_with(place, Vec::new()).is_none()
}

fn review_with<'a>(place: &'a str, site_places: Vec<&'a str>) -> Option<Fault> {
    if place.len() > LONGEST_PLACE {
        return Some(not_one_place(
            "This is too long for a place. Give one place, from the country down.",
        ));
    }
    let levels = split(place);
    if levels.names.is_empty() {
        return Some(not_one_place(
            "This names no place. Give one, from the country down.",
        ));
    }
    if place.contains(';') {
        return Some(not_one_place(
            "Give each place an entry of its own, with no semicolon.",
        ));
    }
    let mut draft = Draft::new(
        levels.names.iter().copied().map(Cow::Borrowed).collect(),
        site_places,
    );
    if !levels.is_joined_rightly {
        draft.note(FaultKind::Form, JOIN_RIGHTLY);
    }
    let step = if levels.has_doubtful_hyphen() {
        Err(Stop::Unsure(Vec::new()))
    } else {
        mend(&mut draft)
    };
    draft.into_fault(step)
}

fn not_one_place(message: &str) -> Fault {
    Fault {
        kind: FaultKind::Form,
        message: message.to_owned(),
        mend: None,
    }
}

fn mend(draft: &mut Draft) -> Step {
    // Most places start so, and then their order and their country are right.
    let starts_rightly = matches!(
        &draft.levels[..],
        [country, state, ..] if country == UNITED_STATES && american_state(state).is_some()
    );
    if !starts_rightly {
        excluded::check_first(draft)?;
        order::largest_first(draft)?;
    }
    write_out(draft);
    if !starts_rightly {
        order::country_first(draft)?;
        check_former_names(draft)?;
    }
    excluded::check_lower(draft);
    if draft.levels[0] == UNITED_STATES {
        return united_states::check(draft);
    }
    abroad::check(draft);
    Ok(())
}

fn write_out(draft: &mut Draft) {
    for at in 0..draft.levels.len() {
        if let Some(full) = written_out(&draft.levels[at]) {
            draft.note(FaultKind::Form, &format!("Write it as {}.", quoted(&full)));
            draft.levels[at] = full.into();
        }
    }
}

/// The level without its abbreviation, or without the Census Bureau's note, if it has either.
fn written_out(level: &str) -> Option<String> {
    if let Some(name) = level.strip_suffix(" CDP").or(level.strip_suffix(" (CDP)")) {
        return Some(name.to_owned());
    }
    let (name, last) = level.rsplit_once(' ')?;
    let last = last.trim_end_matches('.');
    if let Some((_, full)) = SHORT_DESCRIPTORS
        .iter()
        .find(|(short, _)| last.eq_ignore_ascii_case(short))
    {
        return Some(format!("{name} {full}"));
    }
    match level.split_once(' ')? {
        ("Ft." | "Ft", rest) => Some(format!("Fort {rest}")),
        ("Mt." | "Mt", rest) => Some(format!("Mount {rest}")),
        _ => None,
    }
}

fn check_former_names(draft: &mut Draft) -> Step {
    let country = draft.levels[0].as_ref();
    for (at, level) in draft.levels.iter().enumerate().skip(1) {
        let was_territory = at == 1
            && country == UNITED_STATES
            && level
                .strip_suffix(" Territory")
                .and_then(american_state)
                .is_some();
        if was_territory || RENAMED.contains(&(country, level.as_ref())) {
            let advice = format!(
                "{} is a former name. Make this a historic place name, and add the current one.",
                quoted(level)
            );
            draft.note(FaultKind::Former, &advice);
            return Err(Stop::Settled(Mend::MakeHistoric(draft.text())));
        }
    }
    Ok(())
}
