//! Leftovers from templates.

use super::context::quoted;
use super::{Context, Report, Rule};

pub static PLACEHOLDER: Rule = Rule {
    name: "placeholder",
    title: "Placeholder is left",
    reason: "A template's prompt is not a description of the item.",
    bad: "title.officialtitle = [Letter from {{{sender}}}]",
    good: "title.officialtitle = [Letter from Emma Davis]",
    check: placeholder,
};

/// The first `{{{…}}}` or old template phrase in a text.
pub fn find_placeholder(text: &str) -> Option<&str> {
    let placeholder = pattern!(
        r"(?s:\{\{\{.*?\}\}\})|(?i-u:change as necessary|change template values when appropriate)"
    );
    (text.len() > 18 || text.contains('{'))
        .then(|| placeholder.find(text))
        .flatten()
        .map(|found| found.as_str())
}

fn placeholder(context: &Context, report: &mut Report) {
    for value in &context.values {
        if let Some(left) = find_placeholder(value.text) {
            let message =
                format!("Replace {} with what is true of this item, or remove it.", quoted(left));
            report.value(value, message).because(left);
        }
    }
}

pub static TEMPLATE_TEXT: Rule = Rule {
    name: "template-text",
    title: "Text looks left over from a template",
    reason: "Patterns such as YYYY or “# p.” stand where a real value was meant to go.",
    bad: "title.officialtitle = AACOG Region, Volume #, Number 9",
    good: "title.officialtitle = AACOG Region, Volume 5, Number 9",
    check: template_text,
};

fn template_text(context: &Context, report: &mut Report) {
    let leftover = pattern!(
        r"(?x-u)
          \bYYYY\b
        | (?:^|[\ \[])\#\]?\ (?:p|cm|in|min|sec)\.
        | (?i:\b(?:volume|vol\.|number|no\.|issue)\ \#(?:[,.\]]|$|\ [A-Za-z]))
        | (?i:[\[{](?:title|name|date|description|article\ title|full\ name|county|city)[\]}])"
    );
    for value in context.values.iter().filter(|value| value.spec.vocabulary.is_none()) {
        let could_match =
            value.text.contains(['Y', '#', '[', '{']) && find_placeholder(value.text).is_none();
        if let Some(left) = could_match.then(|| leftover.find(value.text)).flatten() {
            let left = quoted(left.as_str().trim());
            report.value(
                value,
                format!("{left} looks like template text. Put the real value in its place."),
            );
        }
    }
}
