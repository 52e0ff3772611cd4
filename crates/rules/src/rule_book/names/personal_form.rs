//! The form of people's names, as agents and as subjects.

use super::bearer::{evident_person, is_evident_body, personal_style};
use super::given_names::{are_only_given_names, is_given_name};
use super::guess::likely_agent_type;
use super::nobody::{employer_of_staff, names_nobody};
use super::person::{Fault, PersonalName, Style, is_initials, is_plainly_right, is_title, parse};
use super::several::lists_people;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::vocabulary::NAMES;
use crate::{Meaning, Value};

pub(crate) static PERSONAL_NAME: Rule = Rule {
    name: "personal-name",
    title: "Personal name is not in standard form",
    reason: "One person sorts and groups as one only when the name is always written Last, First \
        Middle, Suffix, with spaced initials and without degrees, job titles or old \
        abbreviations. A creator has a title only where it is needed, and no nickname. A named \
        person may have a title before the first name, and a nickname in parentheses at the end. \
        Authorized forms, and names whose surname is unclear, are left alone.",
    bad: "creator.aut = | name: J.K.P. Blackburn | type: per",
    good: "creator.aut = | name: Blackburn, J. K. P. | type: per",
    by_default: None,
    check: personal_name,
};

fn personal_name(context: &Context, report: &mut Reporter) {
    for name in &context.values {
        let Some(style) = personal_style(name) else {
            continue;
        };
        if is_plainly_right(name.text) || !is_open_to_judgment(context, name.text) {
            continue;
        }
        if style == Style::Subject && is_doubtful(name.text) {
            let message =
                "A named person is identified for certain. Make a doubtful name a keyword.";
            report_as_keyword(context, name, message, report);
        } else if style != Style::Subject || !lacks_surname(name.text) {
            check_form(name, style, report);
        }
    }
}

/// A name in the site's authority file is right as it stands.
fn is_open_to_judgment(context: &Context, name: &str) -> bool {
    !has_placeholder(name) && context.vocabularies.term(Some(NAMES), name).is_none()
}

/// A question mark after a year doubts the year, not the person.
fn is_doubtful(name: &str) -> bool {
    let in_words = pattern!(r"(?i-u)\b(?:possibly|probably|perhaps|maybe)\b");
    name.contains('?') && !pattern!(r"[0-9]\?").is_match(name) || in_words.is_match(name)
}

fn report_as_keyword(context: &Context, name: &Value, message: &str, report: &mut Reporter) {
    let finding = report.value(name, message);
    if let Some(code) = context.qualifier_for(Meaning::Keyword, name) {
        finding.requalify(Safety::Suggestion, &code);
    }
}

fn check_form(name: &Value, style: Style, report: &mut Reporter) {
    // Only a field of headings may list several, and each is then judged by itself.
    if style != Style::Heading && name.text.contains(';') {
        return;
    }
    let mut faults = Vec::new();
    let mut written = Vec::new();
    for typed in name.text.split(';').map(str::trim) {
        match mended(typed, style) {
            Some(person) if person.faults.contains(&Fault::UnclearOrder) => {
                report_both_orders(name, &person, report);
                return;
            }
            Some(person) => {
                written.push(person.to_string());
                faults.extend(person.faults);
            }
            None => written.push(typed.to_owned()),
        }
    }
    faults.sort_unstable();
    faults.dedup();
    if !faults.is_empty() {
        let advice: Vec<&str> = faults.iter().map(|&fault| advice(fault, style)).collect();
        report
            .value(name, advice.join(" "))
            .suggest(written.join("; "));
    }
}

fn report_both_orders(name: &Value, person: &PersonalName, report: &mut Reporter) {
    let first = person.given.join(" ");
    let last = &person.surname;
    let message = format!("Put the last name first: “{last}, {first}” or “{first}, {last}”.");
    report.value(name, message);
}

/// `None` if there is nothing to mend, or if another rule has more to say.
fn mended(typed: &str, style: Style) -> Option<PersonalName> {
    let mut person = parse(typed)?;
    person.conform(style);
    if person.faults.is_empty() || names_nobody(typed) || employer_of_staff(typed).is_some() {
        return None;
    }
    if is_evident_body(typed) || lists_people(typed) || likely_agent_type(typed) == "event" {
        return None;
    }
    if style == Style::Heading {
        evident_person(typed)?;
    }
    Some(person)
}

fn advice(fault: Fault, style: Style) -> &'static str {
    let has_info = style == Style::Agent;
    match fault {
        Fault::DirectOrder | Fault::UnclearOrder => "Put the last name first.",
        Fault::Comma => "Follow the last name with a comma, then a space.",
        Fault::Initials => "Give each initial a period, with a space between initials.",
        Fault::Hyphen => "Keep what is hyphenated together, with no space at the hyphen.",
        Fault::Particle => "A particle such as “de” or “von” goes with the last name.",
        Fault::Suffix => "A suffix comes last, after a second comma.",
        Fault::TitlePlace => "A title goes before the first name.",
        Fault::NeedlessTitle => "Put a title first only where the name is unclear without it.",
        Fault::NicknamePlace => "A nickname goes in parentheses at the end.",
        Fault::Nickname => "A nickname belongs in the info, not the name.",
        Fault::Degree if has_info => "Degrees belong in the info, not the name.",
        Fault::Degree => "Leave degrees out of the name.",
        Fault::Job if has_info => "A job or a role belongs in the role or the info, not the name.",
        Fault::Job => "Leave a job or a role out of the name.",
        Fault::Abbreviation => "Write the first name out.",
        Fault::Dates if has_info => {
            "Dates follow a comma in an authorized form, and else go in the info."
        }
        Fault::Dates => "Dates follow a comma.",
    }
}

pub(crate) static SURNAME_MISSING: Rule = Rule {
    name: "surname-missing",
    title: "Named person has no surname",
    reason: "A first name or a nickname alone would gather strangers under one name. It belongs \
        in the title or the content description.",
    bad: "subject.named_person = Aunt Sally",
    good: "subject.named_person = Goin, Sally",
    by_default: None,
    check: surname_missing,
};

fn surname_missing(context: &Context, report: &mut Reporter) {
    for name in context.all(Meaning::NamedPerson) {
        if lacks_surname(name.text) && is_open_to_judgment(context, name.text) {
            let message = "A named person needs a surname. If none is known, mention the person \
                in the content description instead.";
            report.value(name, message).remove(Safety::Suggestion);
        }
    }
}

const KIN: [&str; 8] = [
    "Aunt", "Baby", "Cousin", "Grandma", "Grandpa", "Granny", "Little", "Uncle",
];

const NICKNAMES: [&str; 8] = [
    "Bubba", "Buddy", "Butch", "Junior", "Shorty", "Sissy", "Slim", "Sonny",
];

/// "Fred", "Mary Ann", "Tom R.", "Uncle Thomas", "(Pee Wee)" or "Unknown, Fred".
fn lacks_surname(name: &str) -> bool {
    if let Some((surname, _)) = name.split_once(',') {
        return !surname.contains(char::is_alphabetic) || names_nobody(surname);
    }
    let is_nickname = pattern!(r#"^[("“][^()"“”]+[)"”]$"#).is_match(name);
    if is_nickname || names_nobody(name) {
        return true;
    }
    let bare = pattern!(r#"[("“][^()"“”]+[)"”]"#).replace(name, "");
    let words: Vec<&str> = bare
        .split_whitespace()
        .skip_while(|word| is_title(word))
        .collect();
    match words.as_slice() {
        [only] if KIN.contains(only) || NICKNAMES.contains(only) => true,
        [first, .., last] if last.ends_with('.') && is_initials(last) => {
            is_initials(first) || are_only_given_names(&[first])
        }
        [kin, given] if KIN.contains(kin) => is_given_name(given),
        _ => are_only_given_names(&words),
    }
}
