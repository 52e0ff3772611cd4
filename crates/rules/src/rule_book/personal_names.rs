//! The names of people, as agents and as subjects.

use super::{Context, Reporter, Rule, Safety};
use crate::text::quoted;
use crate::{Meaning, Value};

pub(super) static PERSONAL_NAME: Rule = Rule {
    name: "personal-name",
    title: "Personal name is not in standard form",
    reason: "One person sorts and groups as one only when the name is always written Last, First \
        Middle, Suffix, with spaced initials and without degrees or old abbreviations.",
    bad: "creator.aut = | name: J.K.P. Blackburn | type: per",
    good: "creator.aut = | name: Blackburn, J. K. P. | type: per",
    by_default: None,
    check: personal_name,
};

/// One step towards the standard form.
struct Correction {
    advice: &'static str,
    /// Gives `None`, or the same name, when there is nothing to correct.
    apply: fn(&str) -> Option<String>,
}

/// In order: each works on what those before it left.
const CORRECTIONS: [Correction; 5] = [
    Correction {
        advice: "Degrees belong in the info, not the name.",
        apply: without_degrees,
    },
    Correction {
        advice: "Put the last name first.",
        apply: inverted,
    },
    Correction {
        advice: "Put a space between initials.",
        apply: with_spaced_initials,
    },
    Correction {
        advice: "A suffix comes last, after a second comma.",
        apply: with_suffix_last,
    },
    Correction {
        advice: "Write the first name out.",
        apply: written_out,
    },
];

const ABBREVIATIONS: [(&str, &str); 6] = [
    ("Chas.", "Charles"),
    ("Geo.", "George"),
    ("Jas.", "James"),
    ("Jno.", "John"),
    ("Thos.", "Thomas"),
    ("Wm.", "William"),
];

fn personal_name(context: &Context, report: &mut Reporter) {
    for name in context
        .written(Meaning::Agent)
        .chain(context.written(Meaning::NamedPerson))
    {
        if !is_person(name) || reads_as_organization(name.text) {
            continue;
        }
        if name.is(Meaning::NamedPerson) && is_doubtful(name.text) {
            report_doubtful(context, name, report);
        } else {
            check_form(name, report);
        }
    }
}

/// Goes by the value's place and its agent type, not by its text.
fn is_person(name: &Value) -> bool {
    if name.is(Meaning::NamedPerson) {
        return true;
    }
    name.is(Meaning::Agent) && matches!(name.sibling(Meaning::AgentType), Some((_, Some("per"))))
}

/// A question mark after a year doubts the year, not the person.
fn is_doubtful(name: &str) -> bool {
    name.contains('?') && !pattern!(r"[0-9]\?").is_match(name)
}

fn report_doubtful(context: &Context, name: &Value, report: &mut Reporter) {
    let message = "A named person is identified for certain. Make a doubtful name a keyword.";
    let finding = report.value(name, message);
    if let Some(code) = context.qualifier_for(Meaning::Keyword, name) {
        finding.requalify(Safety::Suggestion, &code);
    }
}

fn check_form(name: &Value, report: &mut Reporter) {
    let mut advice = Vec::new();
    let mut text = name.text.to_owned();
    for correction in &CORRECTIONS {
        if let Some(corrected) = (correction.apply)(&text)
            && corrected != text
        {
            text = corrected;
            advice.push(correction.advice);
        }
    }
    if !advice.is_empty() {
        report.value(name, advice.join(" ")).suggest(text);
    }
}

fn without_degrees(name: &str) -> Option<String> {
    let certain = pattern!(
        r",? (?:Ph\. ?D\.?|PhD|Ed\.D\.|LL\.D\.|D\.D\.S\.|D\.V\.M\.|M\.B\.B\.S\.|Esq\.?|CPA)(,|$)"
    );
    // M.D. and M.A. are also initials, so they count only after a complete name and a comma.
    let likely = pattern!(
        r"^([^,]+(?:, | )[^,]*[a-z][^,]*), (?:M\. ?D\.|MD|M\.A\.|D\.D\.|C\.E\.|P\.E\.|R\.N\.|J\.D\.)$"
    );
    let name = certain.replace_all(name, "$1");
    if let Some(found) = likely.captures(&name)
        && is_complete_name(&found[1])
    {
        return Some(found[1].to_owned());
    }
    Some(name.into_owned())
}

/// "Van Dyke" has two words, but is only a surname.
fn is_complete_name(name: &str) -> bool {
    let first_word = name.split(' ').next().unwrap_or(name);
    name.contains(',') || !is_particle(first_word)
}

fn is_particle(word: &str) -> bool {
    const PARTICLES: [&str; 13] = [
        "da", "de", "del", "della", "der", "di", "du", "la", "le", "los", "st.", "van", "von",
    ];
    PARTICLES
        .iter()
        .any(|particle| particle.eq_ignore_ascii_case(word))
}

/// "John A. Smith Jr." as "Smith, John A., Jr."
fn inverted(name: &str) -> Option<String> {
    let suffix_or_years = pattern!(r",? ((?:Jr|Sr)\.?|II|III)$|, ([0-9]{4}\??-[0-9]*)$");
    let Some(found) = suffix_or_years.captures(name) else {
        return with_surname_first(name);
    };
    let main = &name[..found.get_match().start()];
    let tail = found.get(1).or(found.get(2))?.as_str();
    Some(format!("{}, {tail}", with_surname_first(main)?))
}

fn with_surname_first(name: &str) -> Option<String> {
    // A name in brackets, or in a script without capitals, may have no surname to find.
    if name.contains([',', '(', '[']) || !name.starts_with(char::is_uppercase) {
        return None;
    }
    let words: Vec<&str> = name.split_whitespace().collect();
    let first_particle = (1..words.len()).find(|&at| is_particle(words[at]));
    let (given, family) = words.split_at(first_particle.unwrap_or(words.len() - 1));
    let ends_with_initial = family.last()?.trim_end_matches('.').chars().count() < 2;
    let has_given_name = given.iter().any(|word| !is_particle(word));
    if ends_with_initial || !has_given_name {
        return None;
    }
    Some(format!(
        "{}, {}",
        family.join(" ").trim_end_matches('.'),
        given.join(" ")
    ))
}

/// Leaves alone what stands in parentheses.
fn with_spaced_initials(name: &str) -> Option<String> {
    let (outside, note) = name.split_at(name.find('(').unwrap_or(name.len()));
    let tight = pattern!(r"(\p{Lu}\.)(\p{Lu})");
    if !tight.is_match(outside) {
        return None;
    }
    // Matches cannot overlap, so one pass spaces only every other initial.
    let half_spaced = tight.replace_all(outside, "$1 $2");
    let spaced = tight.replace_all(&half_spaced, "$1 $2");
    Some(spaced.into_owned() + note)
}

fn with_suffix_last(name: &str) -> Option<String> {
    let after_surname = pattern!(r"^([^,]+?),? ((?:Jr|Sr)\.), ([^,0-9]+)$");
    if let Some(found) = after_surname.captures(name) {
        return Some(format!("{}, {}, {}", &found[1], &found[3], &found[2]));
    }
    let without_comma = pattern!(r"^([^,]+, [^,]+) ((?:Jr|Sr)\.?)$");
    let found = without_comma.captures(name)?;
    Some(format!("{}, {}", &found[1], &found[2]))
}

fn written_out(name: &str) -> Option<String> {
    if !ABBREVIATIONS.iter().any(|(short, _)| name.contains(short)) {
        return None;
    }
    let mut words = Vec::new();
    for word in name.split(' ') {
        match word.strip_suffix(',') {
            Some(bare) => words.push(format!("{},", in_full(bare))),
            None => words.push(in_full(word).to_owned()),
        }
    }
    Some(words.join(" "))
}

fn in_full(word: &str) -> &str {
    match ABBREVIATIONS.iter().find(|(short, _)| *short == word) {
        Some((_, full)) => full,
        None => word,
    }
}

pub(super) static AGENT_TYPE: Rule = Rule {
    name: "agent-type",
    title: "Personal name reads as an organization",
    reason: "The type decides how a name is sorted, and which MARC and MODS element it goes to.",
    bad: "contributor.prt = | name: Abilene Printing Company | type: per",
    good: "contributor.prt = | name: Abilene Printing Company | type: org",
    by_default: None,
    check: agent_type,
};

fn agent_type(context: &Context, report: &mut Reporter) {
    for name in context.written(Meaning::Agent) {
        if is_person(name) && reads_as_organization(name.text) {
            let part = name
                .sibling(Meaning::AgentType)
                .map(|(part, _)| part.name.as_str());
            let who = quoted(name.text);
            let message = format!("{who} reads as an organization, but its type is Personal.");
            report.value(name, message).in_part(part).suggest("org");
        }
    }
}

/// Whether a name has a word that only organizations have in theirs.
pub fn reads_as_organization(name: &str) -> bool {
    let telling = pattern!(
        r"(?x)(?-u:\b)(?:
          Academy|Administration|Agency|Associat(?:ion|es)|Bureau|Club|College|Commission|Committee
        | Company|Corporation|Council|Department|Division|Foundation|Gallery|Institute|Laborator(?:y|ies)
        | Legislature|Librar(?:y|ies)|Museum|Office|Orchestra|Publish(?:ers|ing)|School|Society
        | Archives?|Campaign|Convention|Photographers|Products|Television
        | Studios?|Survey|Universi(?:ty|dad)|United\ States|Inc|Ltd|LLC|Corp|Dept|Bros
        )(?-u:\b)|\ Co\.|\ &\ "
    );
    // What stands in parentheses describes a person: "Smith, John (Of Yale University)".
    telling.is_match(name.split('(').next().unwrap_or(name))
}
