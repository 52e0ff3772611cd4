//! The subjects by which the Portal is browsed.

use crate::rule_book::{Context, Reporter, Rule};
use crate::text::quoted;
use crate::{Meaning, Vocabulary, meta};

pub(in crate::rule_book) static PORTAL_SUBJECT: Rule = Rule {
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
    if is_for_portal(context)
        && !context.has(Meaning::BrowseSubject)
        && let Some(place) = context.schema.place_for(Meaning::BrowseSubject)
    {
        report.field(
            &place.field,
            "A Portal record needs a browse subject (UNTL-BS). Add one.",
        );
    }
}

pub(super) fn is_for_portal(context: &Context) -> bool {
    meta::all(context.fields, meta::SYSTEM).any(|system| system == "PTH")
}

pub(in crate::rule_book) static BROWSE_SUBJECT: Rule = Rule {
    name: "browse-subject",
    title: "Browse subject is under no top term",
    reason: "A browse subject is a path from one of the list's top terms. That much can be checked \
        even before the whole list is loaded and closed.",
    bad: "subject.UNTL-BS = Customs - Weddings",
    good: "subject.UNTL-BS = Social Life and Customs - Customs - Weddings",
    by_default: None,
    check: browse_subject,
};

fn browse_subject(context: &Context, report: &mut Reporter) {
    for subject in context.written(Meaning::BrowseSubject) {
        let Some(terms) = context.vocabulary(subject.spec.vocabulary.as_deref()) else {
            continue;
        };
        // A closed list is left to the rule for unknown terms.
        if terms.about.closed || terms.terms().is_empty() {
            continue;
        }
        let top = top_term(subject.text);
        if terms.get(top).is_some() || terms.get(subject.text).is_some() || has_term(terms, top) {
            continue;
        }
        let message = format!(
            "{} is not a top term of the browse subjects. Choose the whole path from the list, or \
             another type of subject.",
            quoted(top)
        );
        let meant = terms.resolve(top).or_else(|| terms.nearest(top));
        let mended = meant.map(|term| format!("{}{}", term.code, &subject.text[top.len()..]));
        report.value(subject, message).suggest_if_any(mended);
    }
}

/// What stands before the first dash of any kind.
pub(super) fn top_term(subject: &str) -> &str {
    let end = subject.find(['-', '–', '—']).unwrap_or(subject.len());
    subject[..end].trim_end()
}

/// Older forms, such as the guidelines' own "Military and Wars", hold today's term.
fn has_term(terms: &Vocabulary, top: &str) -> bool {
    let mut codes = terms.terms().iter().map(|term| term.code.as_str());
    codes.any(|code| {
        code.contains(' ') && (top.ends_with(code) || top.strip_suffix('s') == Some(code))
    })
}
