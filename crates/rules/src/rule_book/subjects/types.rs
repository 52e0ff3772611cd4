//! Subjects that are filed under the wrong vocabulary.

use super::browse::top_term;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule, Safety};
use crate::{Meaning, Value};

pub(in crate::rule_book) static SUBJECT_TYPE: Rule = Rule {
    name: "subject-type",
    title: "Subject has the wrong type",
    reason: "A heading is browsed and exported with its vocabulary's other terms only when its type \
        says which vocabulary that is.",
    bad: "subject.KWD = Goats -- Training",
    good: "subject.LCSH = Goats -- Training",
    by_default: None,
    check: subject_type,
};

fn subject_type(context: &Context, report: &mut Reporter) {
    for subject in context.all(Meaning::Subject) {
        let Some(meaning) = true_type(context, subject) else {
            continue;
        };
        if let Some(code) = context.qualifier_for(meaning, subject)
            && !has_placeholder(subject.text)
        {
            let message = format!("This reads as a heading of {code}. Choose that type.");
            report
                .value(subject, message)
                .requalify(Safety::Suggestion, &code);
        }
    }
}

/// The vocabulary that a heading evidently comes from, if it is filed under another.
pub(super) fn true_type(context: &Context, subject: &Value) -> Option<Meaning> {
    let text = subject.text;
    let is_keyword = subject.is(Meaning::Keyword);
    let may_be_misfiled = is_keyword || subject.is(Meaning::Lcsh) || subject.is(Meaning::Genre);
    if !may_be_misfiled || !text.starts_with(char::is_uppercase) {
        return None;
    }
    if !text.contains('-') {
        // A single word is anyone's term, and Arts and Crafts is a movement too.
        let may_be_top = is_keyword && text.contains(" and ") && text != "Arts and Crafts";
        let is_browse = may_be_top && is_top_term(context, subject, text);
        return is_browse.then_some(Meaning::BrowseSubject);
    }
    if text.contains("--") {
        return (!subject.is(Meaning::Lcsh)).then_some(Meaning::Lcsh);
    }
    if !text.contains(" - ") {
        return None;
    }
    let top = top_term(text);
    // "Agriculture - Texas" may be a heading of LCSH with the wrong dash.
    let is_browse = is_top_term(context, subject, top) && (is_keyword || top.contains(" and "));
    is_browse.then_some(Meaning::BrowseSubject)
}

fn is_top_term(context: &Context, subject: &Value, top: &str) -> bool {
    let Some(code) = context.qualifier_for(Meaning::BrowseSubject, subject) else {
        return false;
    };
    let vocabulary = subject
        .field
        .spec(Some(&code), None)
        .and_then(|spec| spec.vocabulary.as_deref());
    let terms = context.vocabulary(vocabulary);
    terms.is_some_and(|terms| terms.get(top).is_some())
}
