//! Creators, contributors, publishers and named persons.

use foldhash::HashMap;

use super::context::quoted;
use super::{Context, Report, Rule};
use crate::text::{listed, plain_words};
use crate::{Meaning, Value, vocabulary};

pub static AGENT_INCOMPLETE: Rule = Rule {
    name: "agent-incomplete",
    title: "Name entry is incomplete",
    reason: "A creator or contributor needs a name, a type and a role, and a publisher a name or a \
        location, before the entry can be shown or exported.",
    bad: "creator = | name: Farrar, R. M.",
    good: "creator.aut = | name: Farrar, R. M. | type: per",
    check: agent_incomplete,
};

fn agent_incomplete(context: &Context, report: &mut Report) {
    for (field, entries) in context.editable().filter(|(field, _)| !field.parts.is_empty()) {
        for (index, entry) in
            entries.iter().enumerate().filter(|(_, entry)| !field.is_waived_by(entry))
        {
            let mut lacks = |part: Option<&str>, what: &str| {
                let message =
                    format!("This {} needs a {}.", field.label.to_lowercase(), what.to_lowercase());
                report.entry(&field.name, (index, entry), message).in_part(part).because(what);
            };
            let has = |part: &String| entry.content.get(Some(part)).is_some();
            for part in field.parts.iter().filter(|part| part.required && !has(&part.name)) {
                lacks(Some(&part.name), &part.label);
            }
            if field.qualifiers.is_some() && !field.qualifier_optional && entry.qualifier.is_none()
            {
                lacks(None, &field.qualifier_label);
            }
            if !field.needs_one_of.is_empty() && !field.needs_one_of.iter().any(has) {
                lacks(Some(&field.needs_one_of[0]), &listed(&field.needs_one_of, "or a"));
            }
        }
    }
}

pub static AGENT_REPEATED: Rule = Rule {
    name: "agent-repeated",
    title: "Name is listed twice",
    reason: "An agent is listed once among creators and contributors, in the main role. Further \
        roles go in the info. The same name may also be the publisher.",
    bad: "creator.edt = | name: Harden, Leland | type: per\ncontributor.spn = | name: Harden, \
          Leland | type: per",
    good: "creator.edt = | name: Harden, Leland | type: per | info: Editor; Sponsor",
    check: agent_repeated,
};

fn agent_repeated(context: &Context, report: &mut Report) {
    let mut seen = HashMap::default();
    for name in context.written(Meaning::Agent) {
        let first: &Value = seen.entry(plain_words(name.text)).or_insert(name);
        if !std::ptr::eq(first, name) {
            let (who, field) = (quoted(name.text), first.field.label.to_lowercase());
            report.value(
                name,
                format!(
                    "{who} is already a {field}. Keep the main role and put the other in the info."
                ),
            );
        }
    }
}

fn is_person(name: &Value) -> bool {
    let typed = || name.sibling(Meaning::AgentType).is_some_and(|(_, kind)| kind == Some("per"));
    name.is(Meaning::NamedPerson) || (name.is(Meaning::Agent) && typed())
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

pub static PERSONAL_NAME: Rule = Rule {
    name: "personal-name",
    title: "Personal name is not in standard form",
    reason: "One person sorts and groups as one only when the name is always written Last, First \
        Middle, Suffix, with spaced initials and without degrees or old abbreviations.",
    bad: "creator.aut = | name: J.K.P. Blackburn | type: per",
    good: "creator.aut = | name: Blackburn, J. K. P. | type: per",
    check: personal_name,
};

const ABBREVIATIONS: [(&str, &str); 6] = [
    ("Chas.", "Charles"),
    ("Geo.", "George"),
    ("Jas.", "James"),
    ("Jno.", "John"),
    ("Thos.", "Thomas"),
    ("Wm.", "William"),
];

fn personal_name(context: &Context, report: &mut Report) {
    let names = context.written(Meaning::Agent).chain(context.written(Meaning::NamedPerson));
    for name in names.filter(|name| is_person(name) && !reads_as_organization(name.text)) {
        if name.is(Meaning::NamedPerson)
            && name.text.contains('?')
            && !pattern!(r"[0-9]\?").is_match(name.text)
        {
            let reported = report.value(
                name,
                "A named person is identified for certain. Make a doubtful name a keyword.",
            );
            let keyword = context
                .checker
                .profile
                .place_for(Meaning::Keyword)
                .filter(|place| place.field == name.field.name);
            keyword.and_then(|place| place.qualifier).map(|code| reported.requalify(false, &code));
            continue;
        }
        let mut advice = Vec::new();
        let mut text = name.text.to_owned();
        let mut mend = |mended: Option<String>, text: &mut String, note: &'static str| {
            if let Some(mended) = mended.filter(|mended| mended != text) {
                *text = mended;
                advice.push(note);
            }
        };
        mend(without_degrees(&text), &mut text, "Degrees belong in the info, not the name.");
        mend(inverted(&text), &mut text, "Put the last name first.");
        mend(with_spaced_initials(&text), &mut text, "Put a space between initials.");
        mend(with_suffix_last(&text), &mut text, "A suffix comes last, after a second comma.");
        mend(written_out(&text), &mut text, "Write the first name out.");
        if !advice.is_empty() {
            report.value(name, advice.join(" ")).suggest(text);
        }
    }
}

fn without_degrees(name: &str) -> Option<String> {
    // M.D. and M.A. are also initials, so they count only after a complete name and a comma.
    let certain = pattern!(
        r",? (?:Ph\. ?D\.?|PhD|Ed\.D\.|LL\.D\.|D\.D\.S\.|D\.V\.M\.|M\.B\.B\.S\.|Esq\.?|CPA)(,|$)"
    );
    let likely = pattern!(
        r"^([^,]+(?:, | )[^,]*[a-z][^,]*), (?:M\. ?D\.|MD|M\.A\.|D\.D\.|C\.E\.|P\.E\.|R\.N\.|J\.D\.)$"
    );
    let name = certain.replace_all(name, "$1");
    let is_whole = |rest: &str| {
        rest.contains(',') || rest.split(' ').next().is_some_and(|word| !is_particle(word))
    };
    Some(match likely.captures(&name).filter(|found| is_whole(&found[1])) {
        Some(found) => found[1].to_owned(),
        None => name.into_owned(),
    })
}

fn is_particle(word: &str) -> bool {
    const PARTICLES: [&str; 13] =
        ["da", "de", "del", "della", "der", "di", "du", "la", "le", "los", "st.", "van", "von"];
    PARTICLES.iter().any(|particle| particle.eq_ignore_ascii_case(word))
}

fn inverted(name: &str) -> Option<String> {
    let (main, tail) =
        match pattern!(r",? ((?:Jr|Sr)\.?|II|III)$|, ([0-9]{4}\??-[0-9]*)$").captures(name) {
            Some(found) => (&name[..found.get_match().start()], found.get(1).or(found.get(2))),
            None => (name, None),
        };
    // A name in brackets, or in a script without capitals, may have no surname to find.
    (!main.contains([',', '(', '[']) && main.starts_with(char::is_uppercase)).then_some(())?;
    let words: Vec<&str> = main.split_whitespace().collect();
    let first_particle = words.iter().skip(1).position(|word| is_particle(word)).map(|at| at + 1);
    let (given, family) = words.split_at(first_particle.unwrap_or(words.len() - 1));
    let is_initial = family.last()?.trim_end_matches('.').chars().count() < 2;
    (!given.is_empty() && !is_initial && !given.iter().all(|word| is_particle(word)))
        .then_some(())?;
    let tail = tail.map(|tail| format!(", {}", tail.as_str())).unwrap_or_default();
    Some(format!("{}, {}{tail}", family.join(" ").trim_end_matches('.'), given.join(" ")))
}

fn with_spaced_initials(name: &str) -> Option<String> {
    let (outside, note) = name.split_at(name.find('(').unwrap_or(name.len()));
    let tight = pattern!(r"(\p{Lu}\.)(\p{Lu})");
    tight.is_match(outside).then(|| {
        tight.replace_all(&tight.replace_all(outside, "$1 $2"), "$1 $2").into_owned() + note
    })
}

fn with_suffix_last(name: &str) -> Option<String> {
    let after_surname = pattern!(r"^([^,]+?),? ((?:Jr|Sr)\.), ([^,0-9]+)$").captures(name);
    let without_comma = || pattern!(r"^([^,]+, [^,]+) ((?:Jr|Sr)\.?)$").captures(name);
    let moved = after_surname.map(|found| format!("{}, {}, {}", &found[1], &found[3], &found[2]));
    moved.or_else(|| without_comma().map(|found| format!("{}, {}", &found[1], &found[2])))
}

fn written_out(name: &str) -> Option<String> {
    let full = |word| ABBREVIATIONS.iter().find(|(short, _)| *short == word).map(|(_, full)| *full);
    let words = name.split(' ').map(|word| match word.strip_suffix(',') {
        Some(bare) => format!("{},", full(bare).unwrap_or(bare)),
        None => full(word).unwrap_or(word).to_owned(),
    });
    ABBREVIATIONS
        .iter()
        .any(|(short, _)| name.contains(short))
        .then(|| words.collect::<Vec<_>>().join(" "))
}

pub static AGENT_TYPE: Rule = Rule {
    name: "agent-type",
    title: "Personal name reads as an organization",
    reason: "The type decides how a name is sorted, and which MARC and MODS element it goes to.",
    bad: "contributor.prt = | name: Abilene Printing Company | type: per",
    good: "contributor.prt = | name: Abilene Printing Company | type: org",
    check: agent_type,
};

fn agent_type(context: &Context, report: &mut Report) {
    for name in context
        .written(Meaning::Agent)
        .filter(|name| is_person(name) && reads_as_organization(name.text))
    {
        let part = name.sibling(Meaning::AgentType).map(|(part, _)| part.name.as_str());
        let message =
            format!("{} reads as an organization, but its type is Personal.", quoted(name.text));
        report.value(name, message).in_part(part).suggest("org");
    }
}

pub static ROLE_OTHER: Rule = Rule {
    name: "role-other",
    title: "Role “Other” is not explained",
    reason: "“Other” does not say what the agent did, so the info has to.",
    bad: "contributor.oth = | name: Sayles, Mary E. | type: per",
    good: "contributor.oth = | name: Sayles, Mary E. | type: per | info: Transferee",
    check: role_other,
};

fn role_other(context: &Context, report: &mut Report) {
    for name in context.all(Meaning::Agent).filter(|name| name.entry.qualifier() == Some("oth")) {
        if let Some((info, None)) = name.sibling(Meaning::AgentInfo) {
            report
                .value(name, "The role is “Other”. Say in the info what the role was.")
                .in_part(Some(&info.name));
        }
    }
}

pub static UNNAMED_AGENT: Rule = Rule {
    name: "unnamed-agent",
    title: "Name names nobody",
    reason: "Only specific people and organizations are listed. When nobody is known the field \
        stays empty, or names the parent organization with the details in the info.",
    bad: "creator.pht = | name: Staff Photographer | type: per",
    good: "creator.pht = | name: Associated Press | type: org | info: Staff Photographer",
    check: unnamed_agent,
};

fn unnamed_agent(context: &Context, report: &mut Report) {
    let nobody = pattern!(
        r"(?i-u)^\[?(unknown|unidentified|anonymous|n/a|none|various|s\. ?n\.|staff( \w+)?)\]?\.?$"
    );
    for name in context.all(Meaning::Agent).chain(context.all(Meaning::Publisher)) {
        if nobody.is_match(name.text) {
            let message = format!(
                "{} is not a name. Leave it out, or name the organization.",
                quoted(name.text)
            );
            report.value(name, message).remove(false);
        } else if name.is(Meaning::Agent) && name.text.contains(" et al") {
            report.value(name, "List each author in an entry of their own, in place of “et al.”");
        }
    }
}

pub static NAME_VARIANT: Rule = Rule {
    name: "name-variant",
    title: "Name has an authorized form",
    reason: "The site's name authorities list this as a variant. One form keeps a person's or an \
        organization's items together.",
    bad: "creator.aut = | name: Clemens, Samuel | type: per",
    good: "creator.aut = | name: Twain, Mark, 1835-1910 | type: per",
    check: name_variant,
};

fn name_variant(context: &Context, report: &mut Report) {
    let Some(authorities) = context.vocabulary(Some(vocabulary::NAMES)) else { return };
    for name in context.values.iter().filter(|value| value.spec.is_name()) {
        if let Some(term) =
            authorities.resolve(name.text).filter(|term| term.code != name.text && !term.retired)
        {
            // Two people can share a variant, so a person confirms which this is.
            report
                .value(name, format!("The authorized form of this name is {}.", quoted(&term.code)))
                .suggest(&term.code);
        }
    }
}

pub static PUBLISHER_FORM: Rule = Rule {
    name: "publisher-form",
    title: "Place of publication is abbreviated",
    reason: "City and state are written out, so that one place is found under one name.",
    bad: "publisher = | name: Lewis Publishing Company | location: Austin, TX",
    good: "publisher = | name: Lewis Publishing Company | location: Austin, Texas",
    check: publisher_form,
};

fn publisher_form(context: &Context, report: &mut Report) {
    for place in context.all(Meaning::PublisherPlace) {
        let Some((city, state)) = place.text.trim_end_matches(']').rsplit_once(", ") else {
            continue;
        };
        if let Some(full) = super::places::state_named(state) {
            let closing = if place.text.ends_with(']') { "]" } else { "" };
            report
                .value(place, "Write the state's name out.")
                .suggest(format!("{city}, {full}{closing}"));
        }
    }
}
