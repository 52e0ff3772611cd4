//! Negative years with `X` digits or a time, which are EDTF although `edtf-core` refuses them.
//!
//! Leap years are symmetric about year 0, so each date is parsed without its sign and then given
//! it back.

use edtf_core::{Date, Edtf, Interval, IntervalEndpoint, Set, SetElement, SetKind, YearKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Positive,
    Negative,
}

/// Only years of four digits count, so not `Y-50000`.
pub(super) fn is_negative(date: &Date) -> bool {
    matches!(date.year.kind, YearKind::Standard { negative: true, .. })
}

/// Leaves a year of more than four digits alone.
pub(super) fn set_sign(date: &mut Date, sign: Sign) {
    if let YearKind::Standard { negative, .. } = &mut date.year.kind {
        *negative = sign == Sign::Negative;
    }
}

/// Does not check that a range runs forward.
pub(super) fn parse(text: &str) -> Option<Edtf> {
    if !pattern!(r"(^|[/\[{,])-[0-9X]{4}").is_match(text) {
        return None;
    }
    if let Some((start, end)) = text.split_once('/') {
        let start = parse_endpoint(start)?;
        let end = parse_endpoint(end)?;
        return Some(Edtf::Interval(Interval { start, end }));
    }
    if let Some(members) = between(text, '[', ']') {
        return parse_set(members, SetKind::OneMember);
    }
    if let Some(members) = between(text, '{', '}') {
        return parse_set(members, SetKind::AllMembers);
    }
    parse_signed(text)
}

fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

fn parse_endpoint(text: &str) -> Option<IntervalEndpoint> {
    match text {
        "" => Some(IntervalEndpoint::Unknown),
        ".." => Some(IntervalEndpoint::Open),
        _ => parse_date(text).map(IntervalEndpoint::Date),
    }
}

fn parse_set(members: &str, kind: SetKind) -> Option<Edtf> {
    let elements = members
        .split(',')
        .map(parse_member)
        .collect::<Option<_>>()?;
    Some(Edtf::Set(Set { kind, elements }))
}

fn parse_member(text: &str) -> Option<SetElement> {
    match Edtf::parse(&format!("[{text}]")) {
        Ok(Edtf::Set(set)) => set.elements.first().copied(),
        _ => parse_date(text).map(SetElement::Date),
    }
}

fn parse_date(text: &str) -> Option<Date> {
    let edtf = Edtf::parse(text).ok().or_else(|| parse_signed(text))?;
    match edtf {
        Edtf::Date(date) => Some(date),
        _ => None,
    }
}

fn parse_signed(text: &str) -> Option<Edtf> {
    let unsigned = text.strip_prefix('-')?;
    if unsigned.starts_with(['-', 'Y']) || unsigned.starts_with("0000") {
        return None;
    }
    let mut edtf = Edtf::parse(unsigned).ok()?;
    match &mut edtf {
        Edtf::Date(date) => set_sign(date, Sign::Negative),
        Edtf::DateTime(moment) => set_sign(&mut moment.date, Sign::Negative),
        _ => return None,
    }
    Some(edtf)
}
