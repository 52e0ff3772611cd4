//! A record's dates, and the days that they leave possible.

use crate::Value;
use crate::date::{Bounds, bounds_of};
use crate::placeholder::has_placeholder;
use crate::rule_book::Context;
use crate::schema::Kind;

/// How many years off an approximate or uncertain date may be.
const LEEWAY: i64 = 5;

/// Every date, whatever it means, that is no longer a placeholder.
pub(super) fn written_dates<'a>(context: &'a Context) -> impl Iterator<Item = &'a Value<'a>> {
    let dates = context
        .values
        .iter()
        .filter(|value| value.spec.kind == Kind::Date);
    dates.filter(|date| !has_placeholder(date.text))
}

/// The days of an EDTF date, with leeway if it is approximate or uncertain.
pub(super) fn possible_days(edtf: &str) -> Option<Bounds> {
    let bounds = bounds_of(edtf)?;
    if edtf.contains(['~', '?', '%']) {
        Some(bounds.widened(LEEWAY))
    } else {
        Some(bounds)
    }
}
