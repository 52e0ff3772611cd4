//! Cutting a place into its levels, however they were joined.

use super::countries::{country, is_name_of};
use super::names::UNITED_STATES;
use super::states::{american_state, state_in};

/// The marks that a name may hold, as `Winston-Salem` does.
const NAME_MARKS: [char; 4] = ['-', '–', '/', ':'];

/// The words with which a level ends.
const DESCRIPTORS: [&str; 15] = [
    " County",
    " Co.",
    " Parish",
    " Province",
    " Region",
    " Department",
    " District",
    " Municipality",
    " Territory",
    " Township",
    " Authority",
    " Gmina",
    " Independent City",
    " Federal City",
    " York City",
];

pub(super) struct Levels<'a> {
    pub names: Vec<&'a str>,
    pub is_joined_rightly: bool,
    /// A mark with no space beside it joined two levels.
    was_cut: bool,
}

pub(super) fn split(place: &str) -> Levels<'_> {
    let mut levels = Levels {
        names: Vec::with_capacity(5),
        is_joined_rightly: true,
        was_cut: false,
    };
    let mut start = 0;
    let mut searched = 0;
    let mut has_bare_mark = false;
    while let Some(found) = place[searched..].find(is_mark) {
        let (before, from_mark) = place.split_at(searched + found);
        let after = from_mark.trim_start_matches(is_mark);
        searched = place.len() - after.len();
        let marks = &place[before.len()..searched];
        let spaces = usize::from(before.ends_with(' ')) + usize::from(after.starts_with(' '));
        if spaces == 0 && marks.strip_prefix(NAME_MARKS) == Some("") {
            has_bare_mark = true;
            continue;
        }
        levels.is_joined_rightly &= marks == "-" && spaces == 2;
        levels.push(&before[start..], has_bare_mark);
        start = searched;
        has_bare_mark = false;
    }
    levels.push(&place[start..], has_bare_mark);
    levels
}

/// Such marks join levels when there is a space beside them, or several in a row.
fn is_mark(sign: char) -> bool {
    matches!(sign, '-' | '–' | '/' | ':' | '—' | '>' | '|' | '→')
}

impl<'a> Levels<'a> {
    fn push(&mut self, piece: &'a str, has_bare_mark: bool) {
        let mut rest = piece.trim();
        while has_bare_mark && let Some((level, after)) = cut(rest, &self.names) {
            self.names.push(level);
            rest = after;
            self.was_cut = true;
            self.is_joined_rightly = false;
        }
        if rest.is_empty() {
            self.is_joined_rightly = false;
        } else {
            self.names.push(rest);
        }
    }

    /// Whether bare hyphens joined some levels, and there is no telling if another does too.
    pub(super) fn has_doubtful_hyphen(&self) -> bool {
        // American levels are known down to the town, whose hyphens are its own.
        self.was_cut
            && !is_name_of(UNITED_STATES, self.names[0])
            && self.names[1..]
                .iter()
                .any(|name| has_hyphen_between_capitals(name))
    }
}

/// The first level of a piece and the rest of it, if one of its bare marks is a joiner.
fn cut<'a>(piece: &'a str, above: &[&str]) -> Option<(&'a str, &'a str)> {
    if is_known(piece, above) {
        return None;
    }
    let cuts: Vec<(&str, &str)> = piece
        .match_indices(NAME_MARKS)
        .map(|(at, mark)| (&piece[..at], &piece[at + mark.len()..]))
        .filter(|(level, _)| !level.is_empty())
        .collect();
    // The longest known name, so that `Guinea-Bissau` is not taken for Guinea.
    let after_name = cuts.iter().rfind(|(level, _)| is_known(level, above));
    after_name
        .or_else(|| cuts.iter().find(|(level, _)| has_descriptor(level)))
        .or_else(|| {
            cuts.iter()
                .find(|(_, rest)| above.is_empty() && american_state(rest).is_some())
        })
        .copied()
}

fn is_known(name: &str, above: &[&str]) -> bool {
    let Some(parent) = above.last() else {
        return country(name).is_some() || american_state(name).is_some();
    };
    if above.len() == 1
        && let Some(nation) = country(parent)
    {
        let is_territory = country(name).is_some_and(|part| part.nation == nation.name);
        return is_territory || state_in(nation.name, name).is_some();
    }
    match state_in(UNITED_STATES, parent) {
        Some(state) if above.len() <= 2 => {
            state.county(name).is_some() || !state.counties_called(name).is_empty()
        }
        _ => false,
    }
}

fn has_descriptor(level: &str) -> bool {
    DESCRIPTORS
        .iter()
        .any(|descriptor| level.ends_with(descriptor))
}

/// True for `Bavaria-Munich`, and false for `Aix-en-Provence`.
fn has_hyphen_between_capitals(name: &str) -> bool {
    let parts: Vec<&str> = name.split(NAME_MARKS).collect();
    parts
        .windows(2)
        .any(|pair| pair.iter().all(|part| part.starts_with(char::is_uppercase)))
}

/// The parts of `Decatur, Tx.`, `Decatur (Tex.)` or `Decatur TX 76234`, as they were typed.
pub(super) fn address_parts(address: &str) -> Vec<&str> {
    let address = without_zip_code(address);
    // Only a closing parenthesis holds a larger place. In `Elm (historical), Ohio` it is a note.
    let marks: &[char] = if address.ends_with(')') {
        &[',', '(', ')']
    } else {
        &[',']
    };
    let mut parts: Vec<&str> = address
        .split(marks)
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .collect();
    parts.retain(|part| *part != "State");
    if let [only] = parts[..]
        && let Some((town, state)) = town_and_state(only)
    {
        return vec![town, state];
    }
    parts
}

pub(super) fn without_zip_code(address: &str) -> &str {
    match address.rsplit_once(' ') {
        Some((rest, code)) if is_zip_code(code) => rest.trim_end_matches([' ', ',']),
        _ => address,
    }
}

fn is_zip_code(word: &str) -> bool {
    [5, 10].contains(&word.len())
        && word
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'-')
}

/// Cuts off an American state that follows a town with no comma.
fn town_and_state(text: &str) -> Option<(&str, &str)> {
    if state_in(UNITED_STATES, text).is_some() {
        return None;
    }
    text.match_indices(' ')
        .map(|(at, _)| (&text[..at], &text[at + 1..]))
        // "Wise Co." is not in Colorado.
        .filter(|(_, state)| !["Co", "Co."].contains(state))
        .find(|(_, state)| state_in(UNITED_STATES, state).is_some())
}
