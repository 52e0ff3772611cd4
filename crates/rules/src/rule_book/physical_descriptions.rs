//! Extent, physical details and dimensions. [`crate::physical`] reads them, once for all these rules.

use super::{Context, Reporter, Rule};
use crate::Meaning;
use crate::physical::{Fault, Review, Topic, review};

pub(super) static PHYSICAL_DESCRIPTION: Rule = Rule {
    name: "physical-description",
    title: "Physical description is not in standard form",
    reason: "It goes to MARC 300, so it follows the pattern “extent : details ; dimensions + \
        accompanying”, with a unit on every size and no zeros in a duration.",
    bad: "description.physical = 1 photograph: b&w; 8 x 13",
    good: "description.physical = 1 photograph : b&w ; 8 x 13 cm.",
    by_default: None,
    check: |context, report| report_topic(Topic::Form, context, report),
};

pub(super) static PHYSICAL_ABBREVIATION: Rule = Rule {
    name: "physical-abbreviation",
    title: "Physical description lacks a standard abbreviation",
    reason: "Units and details are abbreviated as in AACR2, with their periods: p., ill., col., \
        b&w, sd., cm.",
    bad: "description.physical = 48 pages : color illustrations ; 23 cm",
    good: "description.physical = 48 p. : col. ill. ; 23 cm.",
    by_default: None,
    check: |context, report| report_topic(Topic::Abbreviation, context, report),
};

pub(super) static EXTENT_TERM: Rule = Rule {
    name: "extent-term",
    title: "Extent does not use the listed term",
    reason: "Like items are counted under one name. A slide or a negative is a photograph, a DVD \
        is a videodisc, and a video is a video recording.",
    bad: "description.physical = 1 slide : col. ; 35 mm.",
    good: "description.physical = 1 photograph : positive, col. ; 35 mm.",
    by_default: None,
    check: |context, report| report_topic(Topic::Designation, context, report),
};

pub(super) static INCOMPLETE_EXTENT: Rule = Rule {
    name: "incomplete-extent",
    title: "Extent lacks a playing time or pages",
    reason: "The extent of a recording includes how long it plays, and that of an atlas its pages.",
    bad: "description.physical = 1 sound disc : digital ; 4 3/4 in.",
    good: "description.physical = 1 sound disc (48 min.) : digital ; 4 3/4 in.",
    by_default: None,
    check: |context, report| report_topic(Topic::IncompleteExtent, context, report),
};

pub(super) static PHYSICAL_DETAILS: Rule = Rule {
    name: "physical-details",
    title: "Physical details are out of order or say too much",
    reason: "Each kind of item gives its details in a set order, names at most two colors, and \
        leaves paper unsaid.",
    bad: "description.physical = 96 p. : ports., maps ; 23 cm.",
    good: "description.physical = 96 p. : maps, ports. ; 23 cm.",
    by_default: None,
    check: |context, report| report_topic(Topic::Details, context, report),
};

pub(super) static PHYSICAL_SIZE: Rule = Rule {
    name: "physical-size",
    title: "Size does not suit the kind of item",
    reason: "Texts, maps, scores and objects are measured in centimeters, rounded up; discs in \
        inches; film in millimeters; and only born-digital images in pixels.",
    bad: "description.physical = 64 p. ; 8.5 in.",
    good: "description.physical = 64 p. ; 22 cm.",
    by_default: None,
    check: |context, report| report_topic(Topic::Size, context, report),
};

pub(super) static PHOTOGRAPH_SIZE: Rule = Rule {
    name: "photograph-size",
    title: "Picture is not measured in whole centimeters",
    reason: "Only the standard sizes of photograph, such as 8 x 10 in. and 35 mm., keep their own \
        units. Any other picture is measured in centimeters, rounded up.",
    bad: "description.physical = 1 photograph : b&w ; 3.5 x 5 in.",
    good: "description.physical = 1 photograph : b&w ; 9 x 13 cm.",
    by_default: None,
    check: |context, report| report_topic(Topic::PhotographSize, context, report),
};

/// One finding covers all that the suggestion mends. What it cannot mend is told apart.
fn report_topic(topic: Topic, context: &Context, report: &mut Reporter) {
    let reviews = context.physical_reviews.get_or_init(|| reviews(context));
    for (position, review) in reviews {
        let description = &context.values[*position];
        let (mended, left): (Vec<&Fault>, Vec<&Fault>) = review
            .faults
            .iter()
            .filter(|fault| fault.topic == topic)
            .partition(|fault| fault.is_mended);
        if !mended.is_empty() {
            report
                .value(description, message(&mended))
                .suggest(review.suggestion(topic));
        }
        if !left.is_empty() {
            report.value(description, message(&left));
        }
    }
}

fn message(faults: &[&Fault]) -> String {
    let messages: Vec<&str> = faults.iter().map(|fault| fault.message.as_str()).collect();
    // An abbreviation's period also ends the sentence.
    messages.join(" ").replace(".”.", ".”")
}

fn reviews(context: &Context) -> Vec<(usize, Review)> {
    let resource_type = context.first(Meaning::ResourceType);
    let resource_type = resource_type.map_or("", |value| value.text);
    let mut reviews = Vec::new();
    for (position, value) in context.values.iter().enumerate() {
        if value.is(Meaning::PhysicalDescription)
            && let Some(review) = review(value.text, resource_type)
        {
            reviews.push((position, review));
        }
    }
    reviews
}
