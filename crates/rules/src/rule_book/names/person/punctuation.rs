//! The commas, hyphens and periods of a name as typed.

use super::name::{Fault, PersonalName};
use super::terms::{is_dates, is_title, written_out};

/// `None` if the text has marks or letters that these conventions do not cover.
pub(super) fn with_standard_punctuation(text: &str, name: &mut PersonalName) -> Option<String> {
    if !text.chars().all(belongs_in_a_name) {
        return None;
    }
    if pattern!(r"\S +,|,[^ ]").is_match(text) {
        name.faults.insert(Fault::Comma);
    }
    let after_initial = pattern!(r"(\p{Lu}\.?)(?: +- *|- +)(\p{Lu}(?:\.|,| |$))");
    let in_surname = pattern!(r"^([^, ]+)(?: +- *|- +)([^, ]+,)");
    let tight = after_initial.replace_all(text, "$1-$2");
    let tight = in_surname.replace(&tight, "$1-$2");
    if tight != text {
        name.faults.insert(Fault::Hyphen);
    }
    let bare_dates = pattern!(r"([\p{L}.]{3}|\p{Lu}\.) ([0-9]{4}\??-(?:[0-9]{4})?)$");
    let has_bare_dates =
        bare_dates.is_match(&tight) && !tight.rsplit(", ").next().is_some_and(is_dates);
    if has_bare_dates {
        name.faults.insert(Fault::Dates);
        return Some(bare_dates.replace(&tight, "$1, $2").into_owned());
    }
    Some(tight.into_owned())
}

/// Latin letters with their marks, and the punctuation of names and dates.
fn belongs_in_a_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric()
        || matches!(letter, ' ' | ',' | '.' | '-' | '–' | '\'' | '’' | '?')
        || matches!(letter, '\u{C0}'..='\u{36F}' | '\u{1E00}'..='\u{1EFF}')
}

/// Catalogs close a heading with a period, which is no part of "Toby".
pub(super) fn without_final_period(given: &str) -> &str {
    let bare = given.trim_end_matches('.');
    let last = bare.rsplit(' ').next().unwrap_or(bare);
    if last.len() > 4 && !last.contains('.') && written_out(last).is_none() && !is_title(last) {
        bare
    } else {
        given
    }
}
