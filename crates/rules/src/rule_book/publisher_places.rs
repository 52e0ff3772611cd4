//! Places of publication.

use super::{Context, Reporter, Rule};
use crate::Meaning;
use crate::place::publisher;

pub(super) static PUBLISHER_FORM: Rule = Rule {
    name: "publisher-form",
    title: "Place of publication is abbreviated",
    reason: "City and state are written out, so that one place is found under one name.",
    bad: "publisher = | name: Lewis Publishing Company | location: Austin, TX",
    good: "publisher = | name: Lewis Publishing Company | location: Austin, Texas",
    by_default: None,
    check: publisher_form,
};

pub(super) static PUBLISHER_PLACE: Rule = Rule {
    name: "publisher-place",
    title: "Place of publication is not one city, state or country",
    reason: "The location is the first place that the item lists, written as city and state, and \
        is blank when there is none. Other places and street addresses go in the publisher's info.",
    bad: "publisher = | name: Lewis Publishing Company | location: Chicago; New York",
    good: "publisher = | name: Lewis Publishing Company | location: Chicago, Illinois",
    by_default: None,
    check: publisher_place,
};

fn publisher_form(context: &Context, report: &mut Reporter) {
    for place in context.written(Meaning::PublisherPlace) {
        // The other rule's fix writes names out too.
        if let Some(advice) = publisher::abbreviation(place.text)
            && publisher::surplus(place.text).is_none()
        {
            report
                .value(place, advice.message)
                .suggest_if_any(advice.text);
        }
    }
}

fn publisher_place(context: &Context, report: &mut Reporter) {
    for place in context.written(Meaning::PublisherPlace) {
        if let Some(advice) = publisher::surplus(place.text) {
            report
                .value(place, advice.message)
                .suggest_if_any(advice.text);
        }
    }
}
