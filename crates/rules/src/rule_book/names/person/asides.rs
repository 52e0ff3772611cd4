//! What a name has in quotation marks or parentheses.

use super::initials::is_initials;
use super::name::{Fault, PersonalName};
use super::terms::{is_dates, is_degree, is_job, is_title, is_womans_title};
use crate::rule_book::names::given_names::is_given_name;

/// Words that were set off from the name.
pub(super) struct Aside {
    text: String,
    is_quoted: bool,
    is_last: bool,
}

/// Takes the first aside out of the text.
pub(super) fn take_aside(text: &mut String) -> Option<Aside> {
    let aside = pattern!(r#" ?\(([^()]+)\)| ["“]([^"“”]+)["”]| ['‘]([^'‘’]+)['’](?: |$)"#);
    let found = aside.captures(text)?;
    let whole = found.get_match().range();
    let inner = found.iter().skip(1).flatten().next()?.as_str();
    let aside = Aside {
        text: inner.trim_matches([' ', ',', '"', '“', '”']).to_owned(),
        is_quoted: found.get(1).is_none() || inner.starts_with(['"', '“']),
        is_last: text[whole.end..].trim_matches('.').is_empty(),
    };
    let gap = if text[whole.end..].starts_with(',') {
        ""
    } else {
        " "
    };
    text.replace_range(whole, gap);
    Some(aside)
}

/// Gives an aside its place among the parts of a name that is otherwise read.
pub(super) fn place_aside(aside: Aside, name: &mut PersonalName) {
    let text = aside.text;
    if aside.is_quoted {
        name.faults.insert(Fault::NicknamePlace);
        name.nickname = Some(text);
    } else if is_dates(&text) && name.dates.is_none() {
        name.faults.insert(Fault::Dates);
        name.dates = Some(text);
    } else if is_degree(&text) {
        name.faults.insert(Fault::Degree);
    } else if is_title(&text) {
        name.late_titles.push(text);
    } else if text.starts_with(char::is_lowercase) && is_job(&text) {
        name.jobs.push(text);
    } else if is_nickname(&text, name) {
        if !aside.is_last {
            name.faults.insert(Fault::NicknamePlace);
        }
        name.nickname = Some(text);
    } else {
        name.qualifier = Some(text);
    }
}

fn is_nickname(text: &str, name: &PersonalName) -> bool {
    // After "Mrs. John" come her own names.
    let is_wife = name.titles.iter().any(|title| is_womans_title(title));
    let may_be_nickname = pattern!(r"^\p{Lu}[\p{L}'-]*(?: \p{Lu}[\p{L}'-]*)?$").is_match(text);
    may_be_nickname
        && name.dates.is_none()
        && !is_wife
        && !is_occupation(text)
        && !is_fuller_form(text, &name.given)
}

/// Authorities tell namesakes apart by "(Painter)" or "(Musician)".
fn is_occupation(text: &str) -> bool {
    let has_ending = ["er", "ist", "ian", "or"]
        .iter()
        .any(|ending| text.ends_with(ending));
    is_job(text)
        || has_ending && text.len() > 6
        || matches!(text, "Poet" | "Actor" | "Singer" | "Spirit")
}

/// "Norman Goree" of "Norman G.", and "William" of "Bill".
fn is_fuller_form(text: &str, given: &[String]) -> bool {
    let Some(first) = given.first() else {
        return true;
    };
    for full in text.split(' ') {
        if given.iter().any(|short| is_short_for(short, full)) {
            return true;
        }
    }
    !is_initials(first) && text.len() > first.len() + 1 && is_given_name(text)
}

fn is_short_for(short: &str, full: &str) -> bool {
    let start_alike = short.chars().next() == full.chars().next();
    short == full || start_alike && (short.ends_with('.') || short.len() < full.len())
}
