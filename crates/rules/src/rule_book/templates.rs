//! Leftovers from templates.

use super::{Context, Reporter, Rule};
use crate::Severity;
use crate::placeholder::{find_placeholder, has_placeholder};
use crate::text::quoted;

pub(super) static PLACEHOLDER: Rule = Rule {
    name: "placeholder",
    title: "Placeholder is left",
    reason: "A template's prompt is not a description of the item.",
    bad: "title.officialtitle = [Letter from {{{sender}}}]",
    good: "title.officialtitle = [Letter from Emma Davis]",
    by_default: Some(Severity::Error),
    check: placeholder,
};

fn placeholder(context: &Context, report: &mut Reporter) {
    for value in &context.values {
        if let Some(left) = find_placeholder(value.text) {
            let message = format!(
                "Replace {} with what is true of this item, or remove it.",
                quoted(left)
            );
            report.value(value, message).because(left);
        }
    }
}

pub(super) static TEMPLATE_TEXT: Rule = Rule {
    name: "template-text",
    title: "Text looks left over from a template",
    reason: "Patterns such as YYYY or “# p.” stand where a real value was meant to go.",
    bad: "title.officialtitle = AACOG Region, Volume #, Number 9",
    good: "title.officialtitle = AACOG Region, Volume 5, Number 9",
    by_default: None,
    check: template_text,
};

fn template_text(context: &Context, report: &mut Reporter) {
    let leftover = pattern!(
        r"(?x-u)
          \bYYYY\b
        | (?:^|[\ \[])\#\]?\ (?:p|cm|in|min|sec)\.
        | (?i:\b(?:volume|vol\.|number|no\.|issue)\ \#(?:[,.\]]|$|\ [A-Za-z]))
        | (?i:[\[{](?:title|name|date|description|article\ title|full\ name|county|city)[\]}])"
    );
    for value in &context.values {
        let could_match =
            value.spec.vocabulary.is_none() && value.text.contains(['Y', '#', '[', '{']);
        if !could_match || has_placeholder(value.text) {
            continue;
        }
        if let Some(found) = leftover.find(value.text) {
            let left = quoted(found.as_str().trim());
            let message =
                format!("{left} looks like template text. Put the real value in its place.");
            report.value(value, message);
        }
    }
}
