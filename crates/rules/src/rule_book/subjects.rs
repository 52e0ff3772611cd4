//! Subjects and keywords.

use foldhash::HashSet;

use super::{Context, Reporter, Rule, Safety};
use crate::text::{plain_words, quoted};
use crate::{Meaning, Value, meta};

pub(super) static PORTAL_SUBJECT: Rule = Rule {
    name: "portal-subject",
    title: "Portal record has no browse subject",
    reason: "The Portal to Texas History is browsed by UNTL-BS subjects. Without one, a record of \
        system PTH appears under none.",
    bad: "meta.system = PTH\nsubject.KWD = rodeos",
    good: "meta.system = PTH\nsubject.UNTL-BS = Sports and Recreation",
    by_default: None,
    check: portal_subject,
};

fn portal_subject(context: &Context, report: &mut Reporter) {
    let is_portal = meta::all(context.fields, meta::SYSTEM).any(|system| system == "PTH");
    if is_portal
        && !context.has(Meaning::BrowseSubject)
        && let Some(place) = context.schema.place_for(Meaning::BrowseSubject)
    {
        report.field(
            &place.field,
            "A Portal record needs a browse subject (UNTL-BS). Add one.",
        );
    }
}

pub(super) static KEYWORD_FORM: Rule = Rule {
    name: "keyword-form",
    title: "Keyword is not in standard form",
    reason: "A keyword is one short term without quotes or a leading article, and adds something \
        that the controlled subjects and the resource type do not say.",
    bad: "subject.KWD = the DREAM Act",
    good: "subject.KWD = DREAM Act",
    by_default: None,
    check: keyword_form,
};

fn keyword_form(context: &Context, report: &mut Reporter) {
    if !context.has(Meaning::Keyword) {
        return;
    }
    let in_quotes = pattern!(r#"^["“‘']([^"“”]+)["”’']$"#);
    let with_acronym = pattern!(r"^(\S+ .+) \(([A-Z]{3,})\)$");
    let controlled = controlled_subjects(context);
    let resource_type = resource_type(context);
    for keyword in context.written(Meaning::Keyword) {
        let text = keyword.text;
        let plain = plain_words(text);
        if let Some(found) = in_quotes.captures(text) {
            let message = "Leave quotation marks off a keyword, even a title.";
            report.value(keyword, message).suggest(&found[1]);
        } else if let Some(rest) = without_article(text) {
            let message = "Leave the article off a keyword, unless it is part of a name.";
            report.value(keyword, message).suggest(rest);
        } else if controlled.contains(&plain) {
            let message = format!("{} is already a controlled subject.", quoted(text));
            report.value(keyword, message).remove(Safety::Suggestion);
        } else if repeats_type(&plain, resource_type.as_deref()) {
            let message = format!("{} repeats the resource type.", quoted(text));
            report.value(keyword, message).remove(Safety::Suggestion);
        } else if let Some(found) = with_acronym.captures(text) {
            let message = format!("Make {} a keyword of its own.", quoted(&found[2]));
            report.value(keyword, message).suggest(&found[1]);
        } else if text.contains("; ") {
            report.value(
                keyword,
                "This looks like several keywords. Give each its own entry.",
            );
        }
    }
}

/// As [`plain_words`] writes them.
fn controlled_subjects(context: &Context) -> HashSet<String> {
    let mut subjects = HashSet::default();
    for subject in context.all(Meaning::Subject) {
        if !subject.is(Meaning::Keyword) && !subject.is(Meaning::NamedPerson) {
            subjects.insert(plain_words(subject.text));
        }
    }
    subjects
}

/// `None` where there is no article, or it is likely part of a name: "The Hague", "A & M".
fn without_article(keyword: &str) -> Option<&str> {
    if keyword.starts_with("A &") {
        return None;
    }
    let with_article = pattern!(r"^(?:the|an?) (.+)$|^(?:The|An?) (\p{Ll}.+|\S+ .+)$");
    let found = with_article.captures(keyword)?;
    Some(found.get(1).or(found.get(2))?.as_str())
}

/// Its label, as [`plain_words`] writes it.
fn resource_type(context: &Context) -> Option<String> {
    let value = context.first(Meaning::ResourceType)?;
    Some(plain_words(value.label(context.vocabularies)))
}

fn repeats_type(subject: &str, resource_type: Option<&str>) -> bool {
    let Some(label) = resource_type else {
        return false;
    };
    subject == label || subject.strip_suffix('s') == Some(label)
}

pub(super) static SUBJECT_FORM: Rule = Rule {
    name: "subject-form",
    title: "Controlled subject is not in standard form",
    reason: "A heading matches other records' only when it is punctuated as its vocabulary has it: \
        LCSH with “ -- ”, UNTL-BS with “ - ”. A browse subject already includes its parents, and a \
        genre term should say more than the resource type.",
    bad: "subject.LCSH = Goats--Training",
    good: "subject.LCSH = Goats -- Training",
    by_default: None,
    check: subject_form,
};

fn subject_form(context: &Context, report: &mut Reporter) {
    let parents = parents_of_browse_subjects(context);
    let resource_type = resource_type(context);
    for subject in context.written(Meaning::Subject) {
        if subject.is(Meaning::Keyword) {
            continue;
        }
        if let Some(joiner) = joiner_of(subject) {
            check_heading(subject, joiner, &parents, report);
        } else if !subject.is(Meaning::NamedPerson)
            && repeats_type(&plain_words(subject.text), resource_type.as_deref())
        {
            let message = format!("{} only repeats the resource type.", quoted(subject.text));
            report.value(subject, message).remove(Safety::Suggestion);
        }
    }
}

/// What stands between the parts of a heading. `None` for a vocabulary of single terms.
fn joiner_of(subject: &Value) -> Option<&'static str> {
    if subject.is(Meaning::Lcsh) {
        Some(" -- ")
    } else if subject.is(Meaning::BrowseSubject) {
        Some(" - ")
    } else {
        None
    }
}

/// "People" and "People - Family", given "People - Family - Children".
fn parents_of_browse_subjects<'a>(context: &Context<'a>) -> HashSet<&'a str> {
    let mut parents = HashSet::default();
    for subject in context.all(Meaning::BrowseSubject) {
        for (end, _) in subject.text.match_indices(" - ") {
            parents.insert(&subject.text[..end]);
        }
    }
    parents
}

fn check_heading(subject: &Value, joiner: &str, parents: &HashSet<&str>, report: &mut Reporter) {
    // In "Capote, Truman, 1924- -- Drama" the first hyphen belongs to the date.
    let joined = pattern!(r" *(?:--+|—) *| +[-–] +").replace_all(subject.text, joiner);
    if joined != subject.text {
        let message = format!("Join the parts of this heading with “{joiner}”.");
        report.value(subject, message).suggest(joined);
    } else if subject.is(Meaning::BrowseSubject) && parents.contains(subject.text) {
        let message = "A narrower browse subject here already includes this one.";
        report.value(subject, message).remove(Safety::Suggestion);
    }
}
