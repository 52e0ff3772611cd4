//! Dates: what is valid, what it means, and what people type.

use catchword_rules::date::{Date, Day, Reading, SearchSpan, read_typed, search_span};

use crate::{assert_none, findings};

#[test]
fn edtf_has_words_and_bounds() {
    let day = |day: Option<Day>| {
        day.map_or("open".to_owned(), |day| format!("{}-{}-{}", day.year, day.month, day.day))
    };
    let table = [
        ("2000-02-29", "2000-2-29 2000-2-29", "February 29, 2000"),
        ("[1900..1920]", "1900-1-1 1920-12-31", "between 1900 and 1920"),
        ("192X", "1920-1-1 1929-12-31", "1920s"),
        ("1846~", "1846-1-1 1846-12-31", "1846"),
        ("../1900", "open 1900-12-31", "1900"),
        ("1914/1918", "1914-1-1 1918-12-31", "1918"),
        ("-156X-12-25", "-1569-12-25 -1560-12-25", "December 25"),
        ("-1985-04-12T23:20:30", "-1985-4-12 -1985-4-12", "April 12"),
        ("Y-50000", "-50000-1-1 -50000-12-31", "50"),
        ("2004-06-~11", "2004-6-11 2004-6-11", "June"),
    ];
    assert_none(table.into_iter().filter_map(|(text, bounds, words)| {
        let date = Date::parse(text).map(|date| {
            (format!("{} {}", day(date.earliest()), day(date.latest())), date.in_words())
        });
        (!date.as_ref().is_ok_and(|(own, said)| own == bounds && said.contains(words)))
            .then(|| format!("{text}: {date:?}"))
    }));
    assert!(
        ["1900-02-29", "1985-13", "1920/1910", "85", ""]
            .iter()
            .all(|text| Date::parse(text).is_err())
    );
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
    let certain = certain.map(|(typed, edtf)| (typed, Reading::Certain(edtf.to_owned())));
    let likely = likely.map(|(typed, edtf)| (typed, Reading::Likely(edtf.to_owned())));
    let wrong = certain
        .into_iter()
        .chain(likely)
        .filter(|(typed, wanted)| read_typed(typed).as_ref() != Some(wanted));
    assert_none(
        wrong.map(|(typed, wanted)| {
            format!("{typed}: wanted {wanted:?}, got {:?}", read_typed(typed))
        }),
    );
}

#[test]
fn an_ambiguous_date_names_both_readings_and_chooses_neither() {
    let finding = &findings("date.creation = 3/4/1985")[0];
    assert!(finding.message.contains("1985-03-04") && finding.message.contains("1985-04-03"));
    assert_eq!(finding.fix, None);
}

#[test]
fn removing_undated_is_only_suggested() {
    let fix = findings("date.creation = undated").remove(0).fix.unwrap();
    assert_eq!((fix.safe, fix.content), (false, None));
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
    let wrong = table.into_iter().filter(|(written, span)| {
        search_span(written) != Some(SearchSpan::Known((*span).to_owned()))
    });
    assert_none(wrong.map(|(written, _)| format!("{written}: {:?}", search_span(written))));
    assert_eq!(search_span("not before 1875"), Some(SearchSpan::NeedsEnd(1875)));
    assert_eq!(search_span("not after 1916 July 16"), Some(SearchSpan::NeedsStart(1916)));
}
