//! Subjects and keywords.

use foldhash::HashSet;

use super::context::quoted;
use super::{Context, Report, Rule};
use crate::text::plain_words;
use crate::{Meaning, meta};

pub static PORTAL_SUBJECT: Rule = Rule {
    name: "portal-subject",
    title: "Portal record has no browse subject",
    reason: "The Portal to Texas History is browsed by UNTL-BS subjects. Without one, a record of \
        system PTH appears under none.",
    bad: "meta.system = PTH\nsubject.KWD = rodeos",
    good: "meta.system = PTH\nsubject.UNTL-BS = Sports and Recreation",
    check: portal_subject,
};

fn portal_subject(context: &Context, report: &mut Report) {
    let is_portal = meta::all(context.fields, meta::SYSTEM).any(|system| system == "PTH");
    if is_portal
        && context.first(Meaning::BrowseSubject).is_none()
        && let Some(place) = context.checker.profile.place_for(Meaning::BrowseSubject)
    {
        report.field(&place.field, "A Portal record needs a browse subject (UNTL-BS). Add one.");
    }
}

pub static KEYWORD_FORM: Rule = Rule {
    name: "keyword-form",
    title: "Keyword is not in standard form",
    reason: "A keyword is one short term without quotes or a leading article, and adds something \
        that the controlled subjects and the resource type do not say.",
    bad: "subject.KWD = the DREAM Act",
    good: "subject.KWD = DREAM Act",
    check: keyword_form,
};

fn keyword_form(context: &Context, report: &mut Report) {
    if context.first(Meaning::Keyword).is_none() {
        return;
    }
    let is_controlled = |subject: &&crate::Value| {
        !subject.is(Meaning::Keyword) && !subject.is(Meaning::NamedPerson)
    };
    let controlled: HashSet<String> = context
        .all(Meaning::Subject)
        .filter(is_controlled)
        .map(|subject| plain_words(subject.text))
        .collect();
    let kind = resource_type(context);
    for keyword in context.written(Meaning::Keyword) {
        let (text, plain) = (keyword.text, plain_words(keyword.text));
        if let Some(found) = pattern!(r#"^["“‘']([^"“”]+)["”’']$"#).captures(text) {
            report
                .value(keyword, "Leave quotation marks off a keyword, even a title.")
                .suggest(&found[1]);
        } else if let Some(found) = pattern!(r"^(?:the|an?) (.+)$|^(?:The|An?) (\p{Ll}.+|\S+ .+)$")
            .captures(text)
            .filter(|_| !text.starts_with("A &"))
        {
            let rest = found.get(1).or(found.get(2)).map_or(text, |rest| rest.as_str());
            report
                .value(keyword, "Leave the article off a keyword, unless it is part of a name.")
                .suggest(rest);
        } else if controlled.contains(&plain) {
            report
                .value(keyword, format!("{} is already a controlled subject.", quoted(text)))
                .remove(false);
        } else if repeats_type(&plain, kind.as_deref()) {
            report
                .value(keyword, format!("{} repeats the resource type.", quoted(text)))
                .remove(false);
        } else if let Some(found) = pattern!(r"^(\S+ .+) \(([A-Z]{3,})\)$").captures(text) {
            report
                .value(keyword, format!("Make {} a keyword of its own.", quoted(&found[2])))
                .suggest(&found[1]);
        } else if text.contains("; ") {
            report.value(keyword, "This looks like several keywords. Give each its own entry.");
        }
    }
}

fn resource_type(context: &Context) -> Option<String> {
    context
        .first(Meaning::ResourceType)
        .map(|kind| plain_words(kind.label(context.checker.vocabularies)))
}

fn repeats_type(subject: &str, kind: Option<&str>) -> bool {
    kind.is_some_and(|kind| subject == kind || subject.strip_suffix('s') == Some(kind))
}

pub static SUBJECT_FORM: Rule = Rule {
    name: "subject-form",
    title: "Controlled subject is not in standard form",
    reason: "A heading matches other records' only when it is punctuated as its vocabulary has it: \
        LCSH with “ -- ”, UNTL-BS with “ - ”. A browse subject already includes its parents, and a \
        genre term should say more than the resource type.",
    bad: "subject.LCSH = Goats--Training",
    good: "subject.LCSH = Goats -- Training",
    check: subject_form,
};

fn subject_form(context: &Context, report: &mut Report) {
    let dashes = pattern!(r" *(?:--+|—) *| +[-–] +");
    let browse = context.all(Meaning::BrowseSubject);
    let parents: HashSet<&str> = browse
        .flat_map(|subject| subject.text.match_indices(" - ").map(|(at, _)| &subject.text[..at]))
        .collect();
    let kind = resource_type(context);
    for subject in context.written(Meaning::Subject).filter(|subject| !subject.is(Meaning::Keyword))
    {
        let text = subject.text;
        let joiner = match (subject.is(Meaning::Lcsh), subject.is(Meaning::BrowseSubject)) {
            (true, _) => Some(" -- "),
            (_, true) => Some(" - "),
            _ => None,
        };
        // In "Capote, Truman, 1924- -- Drama" the first hyphen belongs to the date.
        let joined = joiner.map(|joiner| (joiner, dashes.replace_all(text, joiner)));
        if let Some((joiner, joined)) = joined.filter(|(_, joined)| joined != text) {
            report
                .value(subject, format!("Join the parts of this heading with “{joiner}”."))
                .suggest(joined);
        } else if subject.is(Meaning::BrowseSubject) && parents.contains(text) {
            report
                .value(subject, "A narrower browse subject here already includes this one.")
                .remove(false);
        } else if joiner.is_none()
            && !subject.is(Meaning::NamedPerson)
            && repeats_type(&plain_words(text), kind.as_deref())
        {
            report
                .value(subject, format!("{} only repeats the resource type.", quoted(text)))
                .remove(false);
        }
    }
}
