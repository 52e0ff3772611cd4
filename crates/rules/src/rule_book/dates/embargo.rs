//! The date and the note that make an embargo.

use crate::date::{Bounds, bounds_of};
use crate::rule_book::{Context, Reporter, Rule};
use crate::{Meaning, Value};

pub(in crate::rule_book) static EMBARGO: Rule = Rule {
    name: "embargo",
    title: "Embargo lacks its note or its date",
    reason: "The embargo date is the first day on which the item may be opened, and the embargo \
        note tells the public why it cannot be opened yet. Each needs the other.",
    bad: "date.embargoUntil = 2031-05-01",
    good: "date.embargoUntil = 2031-05-01\nnote.embargoNote = Restricted until May 2031 at the \
           author's request.",
    by_default: None,
    check: embargo,
};

fn embargo(context: &Context, report: &mut Reporter) {
    let date = context.first(Meaning::EmbargoDate);
    let note = context.first(Meaning::EmbargoNote);
    match (date, note) {
        (Some(date), None) => {
            report.value(date, "Add an embargo note that explains this date.");
        }
        (Some(date), Some(_)) => check_is_one_date(date, report),
        (None, Some(note)) if context.schema.place_for(Meaning::EmbargoDate).is_some() => {
            let message = "Add the date on which the embargo ends, or make this a display note.";
            report.value(note, message);
        }
        (None, _) => {}
    }
}

fn check_is_one_date(date: &Value, report: &mut Reporter) {
    let is_exact = Bounds::of_plain(date.text).is_some() || date.text.contains('T');
    if !is_exact && bounds_of(date.text).is_some() {
        let message = "An embargo ends on one known date. Give the first day on which the item \
            may be opened.";
        report.value(date, message);
    }
}
