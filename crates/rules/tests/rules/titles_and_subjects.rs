//! Title case, and more cases for the rules of titles and subjects than the tables hold.

use catchword_rules::text::Usage;
use catchword_rules::text::{title_case, title_case_as_used, written_words};
use catchword_rules::{Checker, Vocabularies};
use proptest::prelude::*;
use proptest::sample::select;

use crate::outcomes::Outcome::{Flagged, Passes, Suggested};
use crate::outcomes::{assert_none, assert_outcomes, finding_of};
use crate::setup::{check_outline, checker, findings, record_of};
use crate::strategies::config;

const MAIN: &str = "title.officialtitle";
const KEYWORD: &str = "subject.KWD";

#[test]
fn title_case_tells_acronyms_from_words_and_names() {
    let mut wrong = Vec::new();
    for cased in [
        "Report of the NRA and the WPA",
        "N2O and CO2 in the 1920s",
        "NASA's Work with the USDA at KXAS",
        "Super Bowl XLII and Louis XIV",
        "Ng, Amy",
        "Xi, Wei",
        "Orr, Ed",
        "Vogt, Ida",
        "La Voz de Los Angeles",
        "Der Weg Und Das Ziel",
        "The US Army in Waco, TX",
        "Come with Us",
        "The U.S. and the World",
        "Hale & Co. of St. Louis",
        "MacArthur at TCU",
    ] {
        let got = title_case(&cased.to_uppercase());
        if got != cased {
            wrong.push(format!("{cased}: {got}"));
        }
    }
    assert_none(wrong);
}

#[test]
fn the_sites_own_spelling_improves_a_fix_but_flags_nothing() {
    let mut usage = Usage::default();
    usage.add_word("TAMU", 9);
    usage.add_word("DeZavala", 2);
    usage.add_word("old", 5);
    usage.add_word("MILL", 1);
    let cased = title_case_as_used("OLD DEZAVALA HALL AT TAMU", &usage);
    assert_eq!(cased, "Old DeZavala Hall at TAMU");

    let mut vocabularies = Vocabularies::shipped().clone();
    vocabularies.set_usage(usage);
    let checker = Checker {
        vocabularies: &vocabularies,
        ..checker("untl")
    };
    let found = check_outline(&checker, "title.officialtitle = MILL MILL MILL");
    let finding = found.iter().find(|finding| finding.rule == "all-caps");
    let fix = finding.unwrap().fix.as_ref().unwrap();
    assert_eq!(fix.text(), Some("Mill Mill Mill"));
}

#[test]
fn written_words_keep_their_inner_marks() {
    let words: Vec<&str> = written_words("O'Brien's A&M, U.S. map").collect();
    assert_eq!(words, ["O'Brien's", "A&M", "U.S", "map"]);
}

#[test]
fn a_real_word_is_not_taken_for_a_slip() {
    for word in ["Greek", "none"] {
        let found = findings("untl", &format!("language = {word}"));
        assert_eq!(found[0].fix, None, "{word}");
    }
    let found = findings("untl", "language = Englsh");
    assert_eq!(found[0].fix.as_ref().unwrap().text(), Some("eng"));
}

#[test]
#[rustfmt::skip]
fn titles_have_their_fixes() {
    assert_outcomes("untl", MAIN, "all-caps", &[("OLD MILL", Suggested("Old Mill")), ("KXAS-TV", Passes)]);
    assert_outcomes("untl", MAIN, "title-form", &[
        ("Laws, Volumes I-III", Suggested("Laws, Volumes 1-3")),
        ("Almanac for MCMXII", Suggested("Almanac for 1912")),
        ("DPL_box3_0017", Flagged),
        ("[Barn] IMG_2041", Flagged),
    ]);
    assert_outcomes("untl", MAIN, "title-number", &[
        ("2 Ladies in a Shop", Suggested("Two Ladies in a Shop")),
        ("[Portrait of 12 young children]", Suggested("[Portrait of twelve young children]")),
        ("[100 Head of Cattle]", Suggested("[One Hundred Head of Cattle]")),
    ]);
    assert_outcomes("untl", MAIN, "title-date", &[
        ("[Gin, 1921-07]", Suggested("[Gin, July 1921]")),
        ("[Gin, 7/14/1921]", Suggested("[Gin, July 14, 1921]")),
        ("[Gin, 7/14/21]", Flagged),
    ]);
    assert_outcomes("untl", MAIN, "title-abbreviation", &[
        ("[Store on Elm St., Sanger, Tex.]", Suggested("[Store on Elm Street, Sanger, Texas]")),
        ("[Gin, Sept. 4, 1921]", Suggested("[Gin, September 4, 1921]")),
    ]);
    assert_outcomes("untl", MAIN, "supplied-title", &[
        ("[Mary Whitfield]", Flagged),
        ("[Mrs. Ida Moss]", Flagged),
        ("[Photograph]", Flagged),
    ]);
}

#[test]
fn near_misses_get_no_finding() {
    let titles = [
        "The Interval [0, 1) in Measure Theory",
        "The Book I Wrote",
        "Apollo 11 Astronauts",
        "[Lots 4 and 5 Plats]",
        "[Parade of 4 July 1921]",
        "[Crew with 75 mm Guns]",
        "[Trinity River]",
        "[San Antonio]",
        "[Sam Houston Park]",
        "[Rio Grande]",
        "Art Lies, Spring / Summer 2011",
        "Unidos Todos como Pueblo",
        "[Letter from Ida Moss to Eli Moss on Farming, May 2, 1901]",
        "[Letter from Ida Moss to Eli Moss - May 1901]",
    ];
    let keywords = [
        "a cappella groups",
        "Brown Berets",
        "Great Plains",
        "Reconstruction",
        "Christian saints",
        "Mineral Wells",
        "NEPA",
        "CARE",
        "cattle",
        "barbed wire",
        "high school football",
        "bill of lading",
        "Moss, Ida",
        "Acme, Inc.",
    ];
    let titles = titles.iter().map(|text| format!("{MAIN} = {text}"));
    let keywords = keywords.iter().map(|text| format!("{KEYWORD} = {text}"));
    let mut wrong = Vec::new();
    for outline in titles.chain(keywords) {
        for finding in findings("untl", &outline) {
            wrong.push(format!("{outline}: {}", finding.message));
        }
    }
    assert_none(wrong);
}

#[test]
fn one_fault_of_a_keyword_is_one_finding() {
    for outline in [
        "subject.KWD = Barns\nsubject.LCSH = Barns",
        "subject.KWD = photograph\nresourceType = image_photo",
        "subject.KWD = The old barns",
        "subject.KWD = Barns -- Design",
    ] {
        assert_eq!(findings("untl", outline).len(), 1, "{outline}");
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "Letter", "from", "to", "Ida", "Moss", "3", "21", "Men", "of", "Vol.", "IV", "Ft.", "St.", ":",
    "/", "by", "-", "A", "the", "1921-07-04", "May 2, 1901", "texas", "barn", "Barns", "é", "ß", "İ",
    "“", "(", ")", "F394.D3", "WPA", "OLD", "Clipping", ",", "--", "Volume 7",
];

#[rustfmt::skip]
const RULES_THAT_MEND_ALL_AT_ONCE: &[&str] = &[
    "all-caps", "title-capitals", "title-number", "title-abbreviation", "title-date",
    "title-pattern", "keyword-case", "keyword-plural", "subject-type",
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_fix_leaves_no_finding_of_its_rule(
        pieces in prop::collection::vec(select(PIECES), 1..7),
        place in select(&[MAIN, KEYWORD][..]),
        is_supplied: bool,
    ) {
        let text = pieces.join(" ");
        let text = if is_supplied && place == MAIN { format!("[{text}]") } else { text };
        let record = record_of(place, &text);
        for finding in checker("untl").check(&record) {
            if finding.fix.is_some() && RULES_THAT_MEND_ALL_AT_ONCE.contains(&finding.rule) {
                let mut mended = record.clone();
                finding.apply(&mut mended);
                prop_assert_eq!(finding_of("untl", finding.rule, &mended), None);
            }
        }
    }

    #[test]
    fn title_case_changes_only_case(text in "[A-Z0-9 .,'&:-]{0,40}") {
        prop_assert_eq!(title_case(&text).to_uppercase(), text);
    }
}
