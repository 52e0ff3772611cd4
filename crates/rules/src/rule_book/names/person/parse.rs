//! Reading a person's name, in direct or inverted order.

use super::affixes::{without_endings, without_label, without_leading_junior, without_titles};
use super::asides::{place_aside, take_aside};
use super::initials::{is_initials, is_run_of_initials, spaced, with_periods};
use super::name::{Fault, PersonalName};
use super::punctuation::{with_standard_punctuation, without_final_period};
use super::terms::{
    has_shape_of_degree, hides_its_surname, is_dates, is_degree, is_job, is_particle, is_title,
    opens_a_name, opens_a_surname, suffix, written_out,
};
use crate::rule_book::names::given_names::{
    are_only_given_names, is_given_name, is_only_given_name,
};

/// In bytes. Anything longer is not one person's name.
const LONGEST: usize = 200;

/// `None` for a name that is best left as it is: one without a clear surname, in another script,
/// or with parts that only an authority file could explain.
pub(crate) fn parse(typed: &str) -> Option<PersonalName> {
    if typed.len() > LONGEST {
        return None;
    }
    let mut name = PersonalName::default();
    let mut text = without_label(typed, &mut name).to_owned();
    let aside = take_aside(&mut text);
    let text = with_standard_punctuation(&text, &mut name)?;
    let segments: Vec<&str> = text.split(',').map(str::trim).collect();
    let mut given = None;
    for &segment in segments[1..].iter().filter(|segment| !segment.is_empty()) {
        let is_complete = given.is_some() || is_in_direct_order(segments[0]);
        if take_addition(segment, is_complete, &mut name) {
            continue;
        }
        if given.is_some() || name.dates.is_some() {
            return None;
        }
        if name.suffix.is_some() {
            name.faults.insert(Fault::Suffix);
        }
        given = Some(segment);
    }
    match given {
        Some(given) => read_inverted(segments[0], given, &mut name)?,
        None => read_direct(segments[0], &mut name)?,
    }
    if let Some(aside) = aside {
        place_aside(aside, &mut name);
    }
    Some(name)
}

/// "John Smith", as against the surnames "Van Dyke" and "Lloyd George".
fn is_in_direct_order(segment: &str) -> bool {
    let Some((first, _)) = segment.split_once(' ') else {
        return false;
    };
    let last = segment.rsplit(' ').next().unwrap_or(segment);
    opens_a_name(first) && (is_only_given_name(first) || !is_given_name(last))
}

/// Takes what follows a comma, unless it is the given names. "M. D." is a degree only once the name
/// is complete.
fn take_addition(segment: &str, is_complete: bool, name: &mut PersonalName) -> bool {
    if is_dates(segment) && name.dates.is_none() {
        name.dates = Some(segment.to_owned());
    } else if let Some(suffix) = suffix(segment) {
        name.suffix = Some(suffix);
    } else if is_degree(segment) && (is_complete || segment.contains(char::is_lowercase)) {
        name.faults.insert(Fault::Degree);
    } else if !is_complete {
        return false;
    } else if has_shape_of_degree(segment) {
        name.faults.insert(Fault::Degree);
    } else if segment.split(' ').all(is_title) {
        name.late_titles
            .extend(segment.split(' ').map(str::to_owned));
    } else if is_job(segment) {
        name.jobs.push(segment.to_owned());
    } else {
        return false;
    }
    true
}

fn read_inverted(surname: &str, given: &str, name: &mut PersonalName) -> Option<()> {
    let mut surname = without_endings(surname, name);
    // Without a period it may be half of a surname, as in "Bishop Jones, Ann".
    while let Some((title, rest)) = surname.split_once(' ')
        && title.ends_with('.')
        && is_title(title)
    {
        name.titles.push(title.to_owned());
        name.faults.insert(Fault::TitlePlace);
        surname = rest;
    }
    let given = without_endings(without_final_period(given), name);
    let given = without_leading_junior(given, name);
    let spaced_given = spaced(given);
    if spaced_given != given {
        name.faults.insert(Fault::Initials);
    }
    let words: Vec<&str> = spaced_given.split_whitespace().collect();
    let mut words = without_titles(&words, name);
    name.surname = with_particles_first(surname, name);
    if let [before @ .., last] = words
        && !before.is_empty()
    {
        if last.ends_with('.') && is_title(last) {
            name.late_titles.push((*last).to_owned());
            words = before;
        } else if last.ends_with('-') && last.len() > 3 {
            name.surname.insert_str(0, last);
            name.faults.insert(Fault::Hyphen);
            words = before;
        }
    }
    // "Elizabeth II, Queen of Great Britain" and "Nicholas V, Pope" have no given names here.
    let is_epithet = words
        .iter()
        .any(|word| matches!(*word, "of" | "the" | "and"));
    let is_regnal = name.surname.rsplit(' ').next().is_some_and(is_numeral)
        || name.suffix.is_some() && matches!(words, ["Pope" | "King" | "Queen" | "Emperor"]);
    let is_rank = words
        .first()
        .is_some_and(|word| word.starts_with(char::is_lowercase));
    if is_epithet || is_regnal || is_rank {
        return None;
    }
    set_given(words, name)
}

/// "Berg van den" as "van den Berg".
fn with_particles_first(surname: &str, name: &mut PersonalName) -> String {
    let mut words: Vec<&str> = surname.split_whitespace().collect();
    let trailing = words
        .iter()
        .rev()
        .take_while(|word| is_particle(word))
        .count();
    if trailing > 0 && trailing < words.len() {
        words.rotate_right(trailing);
        name.faults.insert(Fault::Particle);
    }
    words.join(" ")
}

fn read_direct(text: &str, name: &mut PersonalName) -> Option<()> {
    let text = spaced(without_endings(text, name));
    let all_words: Vec<&str> = text.split_whitespace().collect();
    let words = without_titles(&all_words, name);
    let &last = words.last()?;
    // That the suffix lacked its comma goes without saying.
    name.faults.remove(&Fault::Suffix);
    if is_initials(last) {
        return read_without_comma(words, name);
    }
    if hides_its_surname(words) || is_numeral(last) || !has_surname(words, name) {
        return None;
    }
    let start = surname_start(words);
    if start == 0 && name.titles.is_empty() {
        return None;
    }
    words[start..]
        .join(" ")
        .trim_end_matches('.')
        .clone_into(&mut name.surname);
    name.faults.insert(Fault::DirectOrder);
    if name.titles.is_empty()
        && start == 1
        && !opens_a_name(words[0])
        && is_given_name(&name.surname)
    {
        name.faults.insert(Fault::UnclearOrder);
    }
    set_given(&words[..start], name)
}

/// "Bowling C. C." lacks only its comma, but "Malcolm X" is whole.
fn read_without_comma(words: &[&str], name: &mut PersonalName) -> Option<()> {
    let (&surname, initials) = words.split_first()?;
    let are_initials = initials
        .iter()
        .all(|word| word.ends_with('.') && is_initials(word));
    if initials.is_empty() || !are_initials || opens_a_name(surname) || is_initials(surname) {
        return None;
    }
    surname.clone_into(&mut name.surname);
    name.faults.insert(Fault::Comma);
    set_given(initials, name)
}

/// Not "Sister Mary", "Mary Ann" or "John Paul II". With dates, as in "Crowfoot Isapo, 1830-1890",
/// a name is taken for an authorized form unless it starts like one that is inverted.
fn has_surname(words: &[&str], name: &PersonalName) -> bool {
    let all_given = words.iter().all(|word| is_given_name(word));
    let is_numbered = name.suffix.is_some_and(is_numeral);
    if all_given && is_numbered || are_only_given_names(words) {
        return false;
    }
    name.dates.is_none() || words.first().is_some_and(|first| opens_a_name(first))
}

fn is_numeral(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| matches!(letter, 'I' | 'V' | 'X'))
}

/// At the first particle, before the "y" of "Ortega y Gasset", or else at the last word.
fn surname_start(words: &[&str]) -> usize {
    let last = words.len() - 1;
    for at in 0..last {
        if opens_a_surname(words[at]) && !(at == 0 && words.len() > 2 && is_initials(words[1])) {
            return at;
        }
        if words[at] == "y" && at > 1 {
            return at - 1;
        }
    }
    last
}

/// Sets the given names, and gives `None` if they or the surname are not made of words.
fn set_given(words: &[&str], name: &mut PersonalName) -> Option<()> {
    let is_shouted = !name.surname.contains(char::is_lowercase);
    for &word in words {
        if !is_word(word) {
            return None;
        }
        if is_shouted && is_run_of_initials(word) {
            name.given.push(word.to_owned());
            continue;
        }
        let written = with_periods(word);
        if written != word {
            name.faults.insert(Fault::Initials);
        }
        name.given.extend(written.split(' ').map(str::to_owned));
    }
    let has_forename = !name.given.is_empty() || !name.titles.is_empty();
    if has_forename && name.surname.split(' ').all(is_word) {
        Some(())
    } else {
        None
    }
}

fn is_word(word: &str) -> bool {
    let ends_a_sentence =
        word.ends_with('.') && word.len() > 5 && !is_initials(word) && written_out(word).is_none();
    let has_stray_mark =
        ends_a_sentence || word.contains(|letter: char| letter.is_ascii_digit() || letter == '?');
    word.contains(char::is_alphabetic) && !word.starts_with(['-', '.']) && !has_stray_mark
}
