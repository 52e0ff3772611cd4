//! Acronyms in place of an organization's name.

use super::bearer::is_organization;
use super::nobody::names_nobody;
use crate::rule_book::{Context, Reporter, Rule};
use crate::text::{quoted, roman_value};
use crate::vocabulary::NAMES;

pub(crate) static NAME_ACRONYM: Rule = Rule {
    name: "name-acronym",
    title: "Organization is named by its acronym",
    reason: "An acronym may stand for several bodies, and hides the name from those who search \
        for it. The name is written out, and the acronym goes in the info.",
    bad: "publisher = | name: UNT",
    good: "publisher = | name: University of North Texas | info: UNT",
    by_default: None,
    check: name_acronym,
};

/// Model-written, after the forms of the Library of Congress.
#[rustfmt::skip]
const WRITTEN_OUT: &[(&str, &str)] = &[
    ("ACLU", "American Civil Liberties Union"),
    ("BBC", "British Broadcasting Corporation"),
    ("CIA", "United States. Central Intelligence Agency."),
    ("EPA", "United States. Environmental Protection Agency."),
    ("FBI", "United States. Federal Bureau of Investigation."),
    ("FEMA", "United States. Federal Emergency Management Agency."),
    ("GPO", "United States. Government Printing Office."),
    ("IBM", "International Business Machines Corporation"),
    ("LLNL", "Lawrence Livermore National Laboratory"),
    ("LULAC", "League of United Latin American Citizens"),
    ("NAACP", "National Association for the Advancement of Colored People"),
    ("NASA", "United States. National Aeronautics and Space Administration."),
    ("NOAA", "United States. National Oceanic and Atmospheric Administration."),
    ("NTSU", "North Texas State University"),
    ("NYU", "New York University"),
    ("ORNL", "Oak Ridge National Laboratory"),
    ("SMU", "Southern Methodist University"),
    ("TAMU", "Texas A & M University"),
    ("TCEQ", "Texas Commission on Environmental Quality"),
    ("TCU", "Texas Christian University"),
    ("TPWD", "Texas. Parks and Wildlife Department."),
    ("TWDB", "Texas Water Development Board"),
    ("TWU", "Texas Woman's University"),
    ("TXDOT", "Texas. Department of Transportation."),
    ("UNT", "University of North Texas"),
    ("USDA", "United States. Department of Agriculture."),
    ("USGS", "Geological Survey (U.S.)"),
];

/// Bodies whose name, or authorized form, is the acronym.
const NAMES_IN_CAPITALS: [&str; 9] = [
    "AARP", "ARCO", "CNN", "ESPN", "OCLC", "PLOS", "RAND", "UNESCO", "UNICEF",
];

fn name_acronym(context: &Context, report: &mut Reporter) {
    for name in &context.values {
        if !is_organization(name) || !has_capitals_together(name.text) {
            continue;
        }
        if names_nobody(name.text) || context.vocabularies.term(Some(NAMES), name.text).is_some() {
            continue;
        }
        if let Some(acronym) = acronym_in(name.text) {
            let message = format!(
                "Write {} out. The acronym can go in the info.",
                quoted(acronym)
            );
            report
                .value(name, message)
                .suggest_if_any(expanded(name.text, acronym));
        } else if let Some(full) = before_own_acronym(name.text) {
            report
                .value(name, "The acronym goes in the info, not the name.")
                .suggest(full);
        }
    }
}

/// Two capitals with at most a period between them.
fn has_capitals_together(name: &str) -> bool {
    let mut follows_capital = false;
    for byte in name.bytes().filter(|&byte| byte != b'.') {
        if byte.is_ascii_uppercase() && follows_capital {
            return true;
        }
        follows_capital = byte.is_ascii_uppercase();
    }
    false
}

pub(super) fn is_known_acronym(word: &str) -> bool {
    has_capitals_together(word) && written_out(word).is_some()
}

fn written_out(acronym: &str) -> Option<&'static str> {
    let letters = acronym.replace('.', "").to_ascii_uppercase();
    let (_, full) = WRITTEN_OUT.iter().find(|(known, _)| *known == letters)?;
    Some(full)
}

/// A whole level, or a university's before one of its parts. "MIT Press" is a name.
fn acronym_in(name: &str) -> Option<&str> {
    let first_word = name.split(' ').next()?.trim_end_matches([',', '.']);
    let is_university = written_out(first_word).is_some_and(|full| full.contains("University"));
    if is_university && has_capitals_together(first_word) && name.contains(' ') {
        return Some(first_word);
    }
    // "U.S." is another rule's, and "J.B." in "J.B. Lippincott" is no level.
    if !name.contains(' ') {
        return Some(name).filter(|name| is_acronym(name));
    }
    let mut levels = name.trim_end_matches('.').split(". ");
    levels.find(|level| !level.contains('.') && level.len() > 2 && is_acronym(level))
}

fn is_acronym(word: &str) -> bool {
    let shape = pattern!(r"^(?:[A-Z][a-z]?[A-Z]{1,5}\.?|(?:[A-Z]\.){2,6}[A-Z]?)$");
    let is_call_sign = word.len() == 4 && word.starts_with(['K', 'W']);
    let is_excepted = is_call_sign
        || NAMES_IN_CAPITALS.contains(&word)
        || matches!(
            word,
            "US" | "USA" | "U.S." | "U.S.A." | "LLC" | "INC" | "LTD"
        )
        || roman_value(&word.to_ascii_lowercase()).is_some();
    is_known_acronym(word) || shape.is_match(word) && !is_excepted
}

/// The name with a known acronym at its start written out.
fn expanded(name: &str, acronym: &str) -> Option<String> {
    let rest = name.strip_prefix(acronym)?;
    let full = written_out(acronym)?;
    if rest.trim_matches('.').is_empty() {
        return Some(full.to_owned());
    }
    let expanded = format!("{}{rest}", full.trim_end_matches('.'));
    Some(expanded).filter(|name| acronym_in(name).is_none() && before_own_acronym(name).is_none())
}

/// "New York University" of "New York University (NYU)".
fn before_own_acronym(name: &str) -> Option<&str> {
    let (full, acronym) = name.strip_suffix(')')?.rsplit_once(" (")?;
    let mut capitals = full.chars().filter(char::is_ascii_uppercase);
    let is_its_own = acronym
        .chars()
        .all(|letter| capitals.any(|capital| capital == letter));
    let is_repeated = is_known_acronym(acronym) || acronym.len() > 2 && is_its_own;
    Some(full).filter(|full| is_repeated && full.contains(' ') && !full.ends_with(')'))
}
