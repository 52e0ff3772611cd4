//! Descriptions of content and of access.

use super::{Context, Reporter, Rule};
use crate::{Meaning, Severity};

pub(super) static CONTENT_DESCRIPTION: Rule = Rule {
    name: "content-description",
    title: "Content description speaks for the cataloger",
    reason: "A description says what the item is and shows, without “I” or “we” unless it quotes.",
    bad: "description.content = I think this is the old depot.",
    good: "description.content = Photograph of a railroad depot.",
    by_default: None,
    check: content_description,
};

fn content_description(context: &Context, report: &mut Reporter) {
    for description in context.written(Meaning::Summary) {
        if has_guesswork(description.text) {
            let message =
                "Describe the item without “I” or “we”. Doubts can go in a non-displaying note.";
            report.value(description, message);
        }
    }
}

/// Authors' abstracts say "we show", and rightly. Only a cataloger's guesswork counts.
fn has_guesswork(text: &str) -> bool {
    let guess = pattern!(
        r"(?:^|\. )(?:I (?:think|believe|guess|assume|am not sure|can't tell)|We (?:think|guess|are not sure)) "
    );
    let Some(found) = guess.find(text) else {
        return false;
    };
    let may_be_quoted = text[..found.end()].contains(['"', '“']);
    !may_be_quoted
}

pub(super) static INHIBITOR_KEY: Rule = Rule {
    name: "inhibitor-key",
    title: "Key or password is in plain text",
    reason: "Every editor can read a record, and its history keeps every word. Say where the key \
        is kept, never what it is.",
    bad: "preservation.accessInhibitor = PDF is locked. Password: bluebonnet",
    good: "preservation.accessInhibitor = PDF is locked. The password is in the archives safe.",
    by_default: Some(Severity::Warning),
    check: inhibitor_key,
};

fn inhibitor_key(context: &Context, report: &mut Reporter) {
    let secret = pattern!(
        r#"(?ix)\b(?:password|passphrase|passcode|pwd|pin|key)\s*(?:[:=]\s*\S|is\s+(?:["“']|\S*[0-9]|\S+\.?$))|-----BEGIN\ "#
    );
    for inhibitor in context.all(Meaning::Inhibitor) {
        if secret.is_match(inhibitor.text) {
            let message = "Do not write the key here. Say who holds it, or where it is kept.";
            report.value(inhibitor, message);
        }
    }
}
