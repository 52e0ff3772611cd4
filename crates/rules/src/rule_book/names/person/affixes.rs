//! Taking off what stands before or after a name: labels, titles, suffixes and degrees.

use super::name::{Fault, PersonalName};
use super::terms::{is_degree, is_job, is_title, suffix};

/// Takes off "Photographer: ", " - Editor" or "by ".
pub(super) fn without_label<'a>(typed: &'a str, name: &mut PersonalName) -> &'a str {
    if let Some((label, rest)) = typed.split_once(": ")
        && is_job(label)
    {
        name.jobs.push(label.to_lowercase());
        return rest;
    }
    if let Some((rest, label)) = typed.rsplit_once(" - ")
        && is_job(label)
    {
        name.jobs.push(label.to_lowercase());
        return rest;
    }
    let after_by = typed.strip_prefix("by ").or(typed.strip_prefix("By "));
    after_by.unwrap_or(typed)
}

pub(super) fn without_titles<'a, 'b>(
    words: &'a [&'b str],
    name: &mut PersonalName,
) -> &'a [&'b str] {
    let count = words.iter().take_while(|word| is_title(word)).count();
    name.titles
        .extend(words[..count].iter().map(|&title| title.to_owned()));
    &words[count..]
}

/// Only "Jr.", since "Sr." before a given name is a nun's title.
pub(super) fn without_leading_junior<'a>(given: &'a str, name: &mut PersonalName) -> &'a str {
    let Some(rest) = given.strip_prefix("Jr. ") else {
        return given;
    };
    name.suffix = suffix("Jr.");
    name.faults.insert(Fault::Suffix);
    rest
}

/// Takes off a suffix or a degree that no comma sets apart.
pub(super) fn without_endings<'a>(text: &'a str, name: &mut PersonalName) -> &'a str {
    let mut rest = text;
    while let Some((before, last)) = rest.rsplit_once(' ') {
        if let Some(suffix) = suffix(last) {
            name.suffix = Some(suffix);
            name.faults.insert(Fault::Suffix);
        } else if is_evident_degree(last) {
            name.faults.insert(Fault::Degree);
        } else if let Some(shorter) = rest.strip_suffix(" Ph. D.") {
            name.faults.insert(Fault::Degree);
            rest = shorter.trim_end();
            continue;
        } else {
            break;
        }
        rest = before.trim_end();
    }
    rest
}

/// Two capitals are more likely middle initials, "M.D." apart.
fn is_evident_degree(word: &str) -> bool {
    let letters = word.chars().filter(char::is_ascii_alphabetic).count();
    (letters > 2 || matches!(word, "M.D." | "MD")) && is_degree(word)
}
