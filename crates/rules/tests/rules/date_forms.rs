//! Dates as catalogers, archivists and programs write them.

use catchword_rules::date::{Date, SearchSpan, TypedDate, bounds_of, read_typed, search_span};
use chrono::{Days, NaiveDate};
use proptest::prelude::*;
use proptest::sample::select;

use crate::outcomes::Outcome::{self, Flagged, Safe, Suggested};
use crate::outcomes::assert_outcomes;
use crate::setup::findings;
use crate::strategies::config;

/// The lines of `date_forms.txt`.
fn forms() -> Vec<(&'static str, Outcome<'static>)> {
    let mut forms = Vec::new();
    for line in include_str!("date_forms.txt").lines() {
        if line.starts_with('#') {
            continue;
        }
        if let Some(typed) = line.strip_suffix(" !") {
            forms.push((typed, Flagged));
        } else if let Some((typed, edtf)) = line.split_once(" = ") {
            forms.push((typed, Safe(edtf)));
        } else {
            let (typed, edtf) = line.rsplit_once(" >").unwrap();
            forms.push((typed, Suggested(edtf.trim())));
        }
    }
    forms
}

#[test]
fn each_form_gets_its_fix() {
    assert_outcomes("untl", "date.creation", "edtf", &forms());
}

#[test]
fn a_list_of_years_is_read_at_any_length() {
    let years: Vec<String> = (1700..=1999).map(|year| year.to_string()).collect();
    let range = TypedDate::Likely("1700/1999".to_owned());
    assert_eq!(read_typed(&years.join("; ")), Some(range));
}

#[test]
fn a_year_bc_reads_as_it_is_numbered() {
    assert_eq!(Date::parse("-0601").unwrap().in_words(), "601 BC");
}

#[test]
fn the_ransom_centers_own_dates_pass() {
    let examples = "1823;1940 May;1927 September 21;1897-1905;1972 July-1984 August;\
        1845 March 27-1845 May 2;circa 1915-circa 1918;1700s-1800s;1920-1956 (bulk 1920-1923);\
        1845? January 11;1736?;circa 1849;circa 1703?;1814 or 1815;between 1618 and 1648;\
        between 1711 and 1749?;between circa 1750 and circa 1810;1890s;1730s?;1800s;1700s?";
    for written in examples.split(';') {
        let Some(SearchSpan::Known(span)) = search_span(written) else {
            panic!("{written} has no span");
        };
        let outline = format!("date = {written}\ndateSearch = {span}");
        assert_eq!(findings("hrc", &outline), [], "{written}");
    }
}

fn any_day() -> impl Strategy<Value = NaiveDate> {
    let first = NaiveDate::from_ymd_opt(1753, 1, 1).unwrap();
    (0..99_000_u64).prop_map(move |days| first + Days::new(days))
}

/// Pieces of the forms, in any order.
fn jumble() -> impl Strategy<Value = String> {
    let mut pieces = vec![" ", "-", ", ", "/", "?", "[", "]", "é"];
    pieces.extend(forms().iter().flat_map(|(typed, _)| typed.split(' ')));
    let piece = (select(pieces), select(vec!["", " ", " ", "-"]));
    let pieces = prop::collection::vec(piece.prop_map(|(word, gap)| [word, gap].concat()), 1..5);
    pieces.prop_map(|pieces| pieces.concat().trim_end_matches([' ', '-']).to_owned())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_day_is_read_in_any_layout(day in any_day(), layout in select(vec![
        "%B %-d, %Y", "%-d %b. %Y", "%Y %B %-d", "%A, %B %d, %Y", "%Y%m%d", "[%-d %B %Y]",
        "%d-%b-%Y", "%Y.%m.%d. --", "%B %-d, %Y, c1752", "1111 [i.e. %Y %B %-d]",
    ])) {
        let read = read_typed(&day.format(layout).to_string());
        let edtf = day.to_string();
        prop_assert_eq!(read.as_ref().and_then(TypedDate::edtf), Some(edtf.as_str()));
    }

    #[test]
    fn a_range_may_give_its_year_once(first in any_day(), days in 1..100_u64, is_year_first: bool) {
        let last = first + Days::new(days);
        let typed = if is_year_first {
            format!("{} - {}", first.format("%Y %B %-d"), last.format("%B %-d"))
        } else {
            format!("{}-{}", first.format("%-d %B"), last.format("%-d %B %Y"))
        };
        prop_assert_eq!(read_typed(&typed), Some(TypedDate::Likely(format!("{first}/{last}"))));
    }

    #[test]
    fn the_short_way_to_bounds_agrees_with_the_parser(
        text in "[-+012][09][09][0-9](-[+012][0-9](-[0-3][0189])?)?"
    ) {
        let parsed = Date::parse(&text).ok();
        prop_assert_eq!(bounds_of(&text), parsed.map(|date| date.bounds()));
    }

    #[test]
    fn whatever_is_offered_for_a_jumble_is_a_date(typed in jumble()) {
        for finding in findings("untl", &format!("date.creation = {typed}")) {
            let offered = finding.fix.as_ref().and_then(|fix| fix.text());
            if finding.rule == "edtf" && let Some(edtf) = offered {
                prop_assert!(Date::parse(edtf).is_ok(), "{}", edtf);
            }
        }
    }

    #[test]
    fn a_search_date_that_is_worked_out_agrees_with_its_date(typed in jumble()) {
        if let Some(SearchSpan::Known(span)) = search_span(typed.trim()) {
            let found = findings("hrc", &format!("date = {}\ndateSearch = {span}", typed.trim()));
            prop_assert!(found.iter().all(|finding| finding.rule != "search-date-conflict"));
        }
    }
}
