//! Rules about dates and time periods.

mod archival;
mod embargo;
mod legacy;
mod order;
mod practice;
mod search;
mod search_conflict;
mod slips;
mod syntax;
mod time_periods;
mod written;

pub(super) use archival::ARCHIVAL_DATE;
pub(super) use embargo::EMBARGO;
pub(super) use legacy::LEGACY_RANGE;
pub(super) use order::{DATE_ORDER, PATENT_DATE};
pub(super) use practice::DATE_PRACTICE;
pub(super) use search::SEARCH_DATE;
pub(super) use search_conflict::SEARCH_DATE_CONFLICT;
pub(super) use slips::DATE_SLIP;
pub(super) use syntax::{EDTF, PLAIN_DATE};
pub(super) use time_periods::{TIME_PERIOD, TIME_PERIOD_MISSING};
