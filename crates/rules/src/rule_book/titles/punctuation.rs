//! What stands between a title and its subtitle.

use super::shape::supplied;
use crate::Meaning;
use crate::placeholder::has_placeholder;
use crate::rule_book::{Context, Reporter, Rule};

pub(in crate::rule_book) static TITLE_PUNCTUATION: Rule = Rule {
    name: "title-punctuation",
    title: "Subtitle is not set off by a colon",
    reason: "A subtitle follows a colon and a space. A catalog's “ : ” and “ / ” are left behind, \
        unless its whole statement of title and author is copied, down to the closing period.",
    bad: "title.officialtitle = Cattle Trails : a history",
    good: "title.officialtitle = Cattle Trails: a history",
    by_default: None,
    check: title_punctuation,
};

fn title_punctuation(context: &Context, report: &mut Reporter) {
    for title in context.all(Meaning::MainTitle) {
        let mut bytes = title.text.bytes();
        // 0xE2 starts a dash.
        if !bytes.any(|byte| matches!(byte, b':' | b';' | b'/' | b'-' | 0xE2)) {
            continue;
        }
        if is_whole_catalog_statement(title.text) || has_placeholder(title.text) {
            continue;
        }
        if let Some(mended) = without_catalog_marks(title.text) {
            let message = "This is a catalog's punctuation. Put the colon right after the title, \
                and name the author as a creator.";
            report.value(title, message).suggest(mended);
        } else if let Some(mended) = with_colon(title.text) {
            let message = "Separate the title from its subtitle with a colon and a space.";
            report.value(title, message).suggest(mended);
        }
    }
}

/// The guidelines of 2005 ask for these to be copied as they are.
fn is_whole_catalog_statement(title: &str) -> bool {
    title.ends_with('.') && title.contains(" / ")
}

fn without_catalog_marks(title: &str) -> Option<String> {
    if !pattern!(r" [:/]( |$)").is_match(title) {
        return None;
    }
    // "Spring / Summer" has a slash of its own.
    let responsibility = pattern!(
        r" / (?:\[?by |[a-z]+ (?:and [a-z]+ )?(?:by|for|par|por|von) |[A-Z][a-z]+ [A-Z]\. [A-Z][a-z]+$).*"
    );
    let without_author = match supplied(title) {
        Some(_) => title.into(),
        None => responsibility.replace(title, ""),
    };
    let closed = without_author.trim_end_matches([' ', ':', '/']);
    // A scale such as "1 : 24,000" is no subtitle.
    let mended = pattern!(r"([^0-9 ]|[0-9]{2}) +: ").replace_all(closed, "$1: ");
    (mended != title && !mended.is_empty()).then(|| mended.into_owned())
}

/// Only where what follows is surely a subtitle: it starts with an article, or is a span of years.
fn with_colon(title: &str) -> Option<String> {
    if title.starts_with('[') {
        return None;
    }
    if title.contains(':') {
        let tight = pattern!(r"([a-z]{3}):([A-Z][a-z ]|[12][0-9]{3})");
        let is_tight = tight.is_match(title);
        return is_tight.then(|| tight.replace_all(title, "$1: $2").into_owned());
    }
    let other_mark = pattern!(
        r"([a-z])(?: ?(?:--|—) ?| [-–] | ?; )((?:An?|The|an?|the|Its|its) [A-Za-z]|[12][0-9]{3}-[12][0-9]{3}$)"
    );
    let is_marked = other_mark.is_match(title);
    is_marked.then(|| other_mark.replace(title, "$1: $2").into_owned())
}
