//! Columns that are about another system's record, and not about the item.

use super::sheet::Sheet;
use crate::sheet::guess::{Column, Topic};

/// Columns that CONTENTdm adds about its own record, which must not pass for the item's.
pub(super) const CONTENTDM_OWN: [&str; 2] = ["Date created", "Date modified"];

/// Where someone has changed the headings' letter case, the two are known by being the last such.
fn is_contentdms_date(heading: &str, sheet: &Sheet) -> bool {
    let last_like = |own: &str| {
        let mut headings = sheet.headings.iter();
        headings.rfind(|other| other.eq_ignore_ascii_case(own))
    };
    let pair: Vec<&String> = CONTENTDM_OWN.into_iter().filter_map(last_like).collect();
    CONTENTDM_OWN.contains(&heading) || (pair.len() == 2 && pair.iter().any(|own| *own == heading))
}

/// Whether a column is about another system's record, and must not pass for the item's.
pub(super) fn is_bookkeeping(column: &Column, sheet: &Sheet) -> bool {
    let heading = column.heading;
    let is_contentdms = sheet.is_contentdm() && is_contentdms_date(heading, sheet);
    let is_from_the_pages = heading.starts_with('*')
        && !matches!(
            column.topic,
            Some(Topic::Collection | Topic::Identifier | Topic::Manifest | Topic::Url)
        )
        && sheet.column("*FromThePage ID*").is_some();
    let is_omekas = column.topic == Some(Topic::Type)
        && !column.values.0.is_empty()
        && column
            .values
            .mostly(|text| matches!(text, "Item" | "Item Set" | "Media"));
    is_contentdms || is_from_the_pages || is_omekas
}
