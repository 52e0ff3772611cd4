//! A description that does the work of another field.

use super::prose::is_prose;
use crate::Meaning;
use crate::physical::{reads_as_physical, reads_as_prose};
use crate::rule_book::{Context, Reporter, Rule, Safety};

pub(in crate::rule_book) static DESCRIPTION_TYPE: Rule = Rule {
    name: "description-type",
    title: "Description is of the other type",
    reason: "The content description says what the item is about. Its extent and size go in the \
        physical description.",
    bad: "description.content = 1 photograph : b&w ; 8 x 10 in.",
    good: "description.physical = 1 photograph : b&w ; 8 x 10 in.",
    by_default: None,
    check: description_type,
};

fn description_type(context: &Context, report: &mut Reporter) {
    for description in context.all(Meaning::Summary) {
        // No fix is offered, since it would leave the record without a content description.
        if reads_as_physical(description.text) {
            let message = "This is a physical description. Change its type, and add a content \
                description that says what the item shows or is about.";
            report.value(description, message);
        }
    }
    let has_summary = context.has(Meaning::Summary);
    for description in context.all(Meaning::PhysicalDescription) {
        if !reads_as_prose(description.text) || !is_prose(description.text) {
            continue;
        }
        let message = "This reads as a content description. A physical description gives the \
            extent and size, as in 1 photograph : b&w ; 8 x 13 cm.";
        let finding = report.value(description, message);
        if !has_summary && let Some(code) = context.qualifier_for(Meaning::Summary, description) {
            finding.requalify(Safety::Suggestion, &code);
        }
    }
}

pub(in crate::rule_book) static DESCRIPTION_REPEATS_TITLE: Rule = Rule {
    name: "description-repeats-title",
    title: "Content description only repeats the title",
    reason: "A description adds what the other fields do not say.",
    bad: "title.officialtitle = [Photograph of a Barn]\ndescription.content = Photograph of a barn.",
    good: "title.officialtitle = [Photograph of a Barn]\ndescription.content = Photograph of a stone barn with a tin roof.",
    by_default: None,
    check: description_repeats_title,
};

fn description_repeats_title(context: &Context, report: &mut Reporter) {
    let Some(title) = context.first(Meaning::MainTitle) else {
        return;
    };
    let title = bare(title.text);
    for description in context.all(Meaning::Summary) {
        if bare(description.text).eq_ignore_ascii_case(title) && is_prose(description.text) {
            let message = "Say more than the title does: what the item shows, or what it is about.";
            report.value(description, message);
        }
    }
}

fn bare(text: &str) -> &str {
    text.trim_matches(['[', ']', '.', ' '])
}
