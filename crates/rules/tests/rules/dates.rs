//! Dates: what is valid, what it means, and what people type.

use catchword_rules::date::{Date, Day, SearchSpan, TypedDate, read_typed, search_span};

use crate::outcomes::assert_none;
use crate::setup::findings;

fn day_or_open(day: Option<Day>) -> String {
    match day {
        Some(Day { year, month, day }) => format!("{year}-{month}-{day}"),
        None => "open".to_owned(),
    }
}

#[test]
fn edtf_has_words_and_bounds() {
    let table = [
        ("2000-02-29", "2000-2-29 2000-2-29", "February 29, 2000"),
        (
            "[1900..1920]",
            "1900-1-1 1920-12-31",
            "between 1900 and 1920",
        ),
        ("192X", "1920-1-1 1929-12-31", "1920s"),
        ("1846~", "1846-1-1 1846-12-31", "1846"),
        ("../1900", "open 1900-12-31", "1900"),
        ("1914/1918", "1914-1-1 1918-12-31", "1918"),
        ("-156X-12-25", "-1569-12-25 -1560-12-25", "December 25"),
        ("-1985-04-12T23:20:30", "-1985-4-12 -1985-4-12", "April 12"),
        ("Y-50000", "-50000-1-1 -50000-12-31", "50"),
        ("2004-06-~11", "2004-6-11 2004-6-11", "June"),
    ];
    let mut wrong = Vec::new();
    for (text, wanted_bounds, wanted_words) in table {
        let date = Date::parse(text).expect(text);
        let bounds = format!(
            "{} {}",
            day_or_open(date.earliest()),
            day_or_open(date.latest())
        );
        let words = date.in_words();
        if bounds != wanted_bounds || !words.contains(wanted_words) {
            wrong.push(format!("{text}: {bounds}, {words}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn what_is_not_on_the_calendar_or_not_edtf_is_refused() {
    for text in ["1900-02-29", "1985-13", "1920/1910", "85", ""] {
        assert!(Date::parse(text).is_err(), "{text}");
    }
}

#[test]
fn typed_dates_are_read() {
    let certain = [
        ("March 27, 1985", "1985-03-27"),
        ("27 March 1985", "1985-03-27"),
        ("1927 September 21", "1927-09-21"),
        ("1985-3-27", "1985-03-27"),
        ("3/27/1985", "1985-03-27"),
        ("1998 - 2003", "1998/2003"),
        ("1897-1905", "1897/1905"),
        ("1970-10-08 - 1976-6-30", "1970-10-08/1976-06-30"),
    ];
    let likely = [
        ("circa 1846", "1846~"),
        ("ca. 1846", "1846~"),
        ("c.1846", "1846~"),
        ("1920s", "192X"),
        ("fall 2004", "2004-23"),
        ("between 1900 and 1920", "[1900..1920]"),
        ("1814 or 1815", "[1814,1815]"),
        ("not after 1897", "[..1897]"),
        ("c.1895 - 1900", "1895~/1900~"),
        ("- 2004", "../2004"),
        ("1998 -", "1998/.."),
        ("1976-6-30 -", "1976-06-30/.."),
        ("[c.1875]", "1875~"),
        ("[c.1860 - 1864]", "1860~/1864~"),
    ];
    let certain = certain.map(|(typed, edtf)| (typed, TypedDate::Certain(edtf.to_owned())));
    let likely = likely.map(|(typed, edtf)| (typed, TypedDate::Likely(edtf.to_owned())));
    let mut wrong = Vec::new();
    for (typed, wanted) in certain.into_iter().chain(likely) {
        let got = read_typed(typed);
        if got.as_ref() != Some(&wanted) {
            wrong.push(format!("{typed}: wanted {wanted:?}, got {got:?}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn an_ambiguous_date_names_both_readings_and_chooses_neither() {
    let finding = &findings("untl", "date.creation = 3/4/1985")[0];
    assert!(finding.message.contains("1985-03-04") && finding.message.contains("1985-04-03"));
    assert_eq!(finding.fix, None);
}

#[test]
fn removing_undated_is_only_suggested() {
    let fix = findings("untl", "date.creation = undated")
        .remove(0)
        .fix
        .unwrap();
    assert!(!fix.safe);
    assert_eq!(fix.content, None);
}

#[test]
fn search_dates_follow_the_ransom_centers_table() {
    let table = [
        ("1927 September 21", "1927-09-21"),
        ("circa 1915-circa 1918", "1910-1923"),
        ("1700s-1800s", "1700-1899"),
        ("1920-1956 (bulk 1920-1923)", "1920-1956"),
        ("1845? January 11", "1840-1850"),
        ("1736?", "1731-1741"),
        ("circa 1849", "1844-1854"),
        ("circa 1703?", "1698-1708"),
        ("1814 or 1815", "1814-1815"),
        ("between 1618 and 1648", "1618-1648"),
        ("between 1711 and 1749?", "1706-1754"),
        ("between circa 1750 and circa 1810", "1745-1815"),
        ("1890s", "1890-1899"),
        ("1730s?", "1725-1745"),
        ("between 1900 and 1909", "1900-1909"),
        ("1800s", "1800-1899"),
        ("1700s?", "1675-1825"),
    ];
    let mut wrong = Vec::new();
    for (written, wanted) in table {
        let got = search_span(written);
        if got != Some(SearchSpan::Known(wanted.to_owned())) {
            wrong.push(format!("{written}: wanted {wanted}, got {got:?}"));
        }
    }
    assert_none(wrong);
    assert_eq!(
        search_span("not before 1875"),
        Some(SearchSpan::NeedsEnd(1875))
    );
    assert_eq!(
        search_span("not after 1916 July 16"),
        Some(SearchSpan::NeedsStart(1916))
    );
}
