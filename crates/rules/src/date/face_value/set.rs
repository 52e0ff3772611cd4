//! One date among several, or several dates.

use std::collections::BTreeSet;

use super::range::{ends, interval, range};
use super::shared::{completed_pair, with_shared_parts};
use super::single::single_edtf;
use crate::date::typed::{TypedDate, valid_edtf};
use crate::date::unbroken::as_one_range;

/// `between 1900 and 1920` and `not after 1897`.
pub(super) fn set(text: &str) -> Option<TypedDate> {
    let text = text.trim_start_matches("sometime ");
    let between = pattern!(r"^(?:between|betw?\.|entre|zwischen) (.+)$");
    let before = pattern!(
        r"(?x)^(?:not\ after|not?\ later\ than|(?:on\ or\ )?before|prior\ to|by|pre|ante|avant|vor)[\ -](.+)$
        |^(.+)\ or\ (?:earlier|before)$"
    );
    let after = pattern!(
        r"(?x)^(?:not\ before|not?\ earlier\ than|(?:on\ or\ )?after|post|après|nach)[\ -](.+)$
        |^(.+)\ or\ (?:later|after)$"
    );
    let edtf = if let Some(found) = between.captures(text) {
        one_between(&found[1])?
    } else if let Some(found) = before.captures(text) {
        let last = single_edtf(found.get(1).or(found.get(2))?.as_str())?;
        valid_edtf(format!("[..{}]", last_of(&last))).or_else(|| interval("..", &last))?
    } else if let Some(found) = after.captures(text) {
        let first = single_edtf(found.get(1).or(found.get(2))?.as_str())?;
        valid_edtf(format!("[{}..]", first_of(&first))).or_else(|| interval(&first, ".."))?
    } else {
        return None;
    };
    Some(TypedDate::Likely(edtf))
}

/// The date with which a range or a period starts: 1920 for `192X`.
pub(super) fn first_of(edtf: &str) -> String {
    ends(edtf).0.replace('X', "0")
}

pub(super) fn last_of(edtf: &str) -> String {
    ends(edtf).1.replace('X', "9")
}

/// What follows "between": `1900 and 1920`, or `1900-1920`.
fn one_between(text: &str) -> Option<String> {
    let texts: Vec<&str> = pattern!(" (?:and|&|et|y|und) ").split(text).collect();
    let span = match texts[..] {
        [_] => range(text)?.into_edtf()?,
        [first, last] => whole_span(first, last).or_else(|| abridged_span(first, last))?,
        _ => return None,
    };
    // The ends of a set's range must be exact and alike; those of an interval need not be.
    valid_edtf(format!("[{}..{}]", first_of(&span), last_of(&span))).or(Some(span))
}

fn whole_span(first: &str, last: &str) -> Option<String> {
    interval(&single_edtf(first)?, &single_edtf(last)?)
}

fn abridged_span(first: &str, last: &str) -> Option<String> {
    let dates = completed_pair(first, last)?;
    interval(dates.first()?, dates.last()?)
}

/// With "or" one of the dates is meant, and otherwise all of them.
pub(super) fn list(text: &str) -> Option<TypedDate> {
    let text = text.trim_start_matches("either ");
    let edtf = list_of_years(text).or_else(|| list_of_dates(text))?;
    Some(TypedDate::Likely(edtf))
}

fn list_of_dates(text: &str) -> Option<String> {
    let texts = list_members(text);
    let mut members = match texts[..] {
        [] | [_] => return None,
        [first, last] => whole_members(&texts).or_else(|| completed_pair(first, last))?,
        _ => whole_members(&texts).or_else(|| with_shared_parts(&texts))?,
    };
    if members.iter().all(|member| !member.starts_with(['-', 'Y'])) {
        members.sort();
    }
    let members = members.join(",");
    if text.contains(" or ") {
        valid_edtf(format!("[{members}]"))
    } else {
        all_of(&members)
    }
}

fn all_of(members: &str) -> Option<String> {
    let set = valid_edtf(format!("{{{members}}}"))?;
    as_one_range(&set).or(Some(set))
}

/// Cuts at each comma, but for the one in `May 3, 1950`.
fn list_members(text: &str) -> Vec<&str> {
    let mut members = Vec::new();
    let mut start = 0;
    for gap in pattern!(r",? (?:or|and|&) | ?[;,] ?").find_iter(text) {
        let member = &text[start..gap.start()];
        let is_before_its_year = gap.as_str().trim() == ","
            && !pattern!("[0-9]{3}").is_match(member)
            && pattern!("^[0-9]{4}").is_match(&text[gap.end()..]);
        if !is_before_its_year {
            members.push(member);
            start = gap.end();
        }
    }
    members.push(&text[start..]);
    members
}

fn whole_members(texts: &[&str]) -> Option<Vec<String>> {
    let mut members = Vec::new();
    for text in texts {
        let edtf = single_edtf(text).or_else(|| range(text)?.into_edtf())?;
        if edtf.contains(['/', '[']) {
            members.push(format!("{}..{}", first_of(&edtf), last_of(&edtf)));
        } else {
            members.push(edtf);
        }
    }
    Some(members)
}

/// `1950; 1951; 1952`, as CONTENTdm writes out a range, at any length.
pub(in crate::date) fn list_of_years(text: &str) -> Option<String> {
    let mut years = BTreeSet::new();
    for year in text.split([';', ',', ' ']).filter(|year| !year.is_empty()) {
        if year.len() != 4 || !year.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        years.insert(year.parse::<u16>().ok()?);
    }
    // Two years with just a space between may be a range, or one year in two calendars.
    let fewest = if text.contains([';', ',']) { 2 } else { 3 };
    if years.len() < fewest {
        return None;
    }
    let years: Vec<u16> = years.into_iter().collect();
    let mut members = Vec::new();
    for run in years.chunk_by(|year, next| year + 1 == *next) {
        match run {
            [first, _, .., last] => members.push(format!("{first:04}..{last:04}")),
            _ => members.extend(run.iter().map(|year| format!("{year:04}"))),
        }
    }
    all_of(&members.join(","))
}
