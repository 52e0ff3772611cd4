//! MARC that is written by a profile's mappings.

use catchword_formats::Format;

use crate::support::{assert_contains, marc_lines, outline, read, texts, write_as, write_outline};

fn lines_as(profile: &str, record: &str) -> String {
    let mut fields = outline(record);
    crate::support::profile(profile).arrange(&mut fields);
    marc_lines(&write_as(profile, Format::Marc, &[fields]).bytes)
}

#[track_caller]
fn assert_writes(profile: &str, record: &str, line: &str) {
    assert_contains(&lines_as(profile, record), &format!("={line}\n"));
}

#[test]
fn a_heading_gets_the_tag_and_subfields_of_its_terms() {
    let headings = [
        (
            "Ferries -- Ohio -- Marietta -- History -- 19th century -- Maps",
            "650   0$aFerries$zOhio$zMarietta$xHistory$y19th century$vMaps.",
        ),
        (
            "Waco (Tex.)--Pictorial works",
            "651   0$aWaco (Tex.)$vPictorial works.",
        ),
        ("Peru -- Antiquities", "651   0$aPeru$xAntiquities."),
        (
            "Hale, E. M. (Edna May), 1850-1920 -- Diaries",
            "600  10$aHale, E. M.$q(Edna May),$d1850-1920$vDiaries.",
        ),
        ("Hale family", "600  30$aHale family."),
        (
            "United States. Navy -- Officers",
            "610  10$aUnited States.$bNavy$xOfficers.",
        ),
        ("Cooking, Mexican", "650   0$aCooking, Mexican."),
        ("Crimean War, 1853-1856", "650   0$aCrimean War, 1853-1856."),
        (
            "Shiloh, Battle of, Tenn., 1862",
            "650   0$aShiloh, Battle of, Tenn., 1862.",
        ),
    ];
    for (heading, line) in headings {
        assert_writes("untl", &format!("subject.LCSH = {heading}"), line);
        assert_writes("dc", &format!("subject.lcsh = {heading}"), line);
        assert_writes("tamu", &format!("subject.lcsh = {heading}"), line);
    }
}

#[test]
fn a_thesaurus_is_named_as_marc_names_it() {
    let cases = [
        ("untl", "subject.TGM", "650   7$aFords.$2lctgm"),
        ("dc", "subject.tgm", "650   7$aFords.$2lctgm"),
        ("untl", "subject.OTH", "650   4$aFords."),
        ("untl", "subject.MESH", "650   2$aFords."),
        ("untl", "subject.LST", "650   7$aFords.$2local"),
        ("tamu", "subject.nalt", "650   3$aFords."),
        ("tamu", "subject.tgn", "651   7$aFords.$2tgn"),
        ("dc", "subject.lcgft", "655   7$aFords.$2lcgft"),
        ("dc", "subject", "653    $aFords"),
        ("dc", "coverage.spatial", "651   4$aFords."),
    ];
    for (profile, place, line) in cases {
        assert_writes(profile, &format!("{place} = Fords"), line);
    }
}

#[test]
fn an_inverted_term_in_a_thesaurus_of_topics_is_no_person() {
    assert_writes(
        "untl",
        "subject.MESH = Wounds, Gunshot",
        "650   2$aWounds, Gunshot.",
    );
}

#[test]
fn a_keyword_with_subdivisions_is_a_heading_from_no_thesaurus() {
    assert_writes(
        "untl",
        "subject.KWD = Fords--1890-1900",
        "650   4$aFords$y1890-1900.",
    );
}

#[test]
fn a_date_is_in_words_in_the_imprint_and_comes_back_exactly() {
    let dates = [
        ("1911", "1911.", "s1911    "),
        ("1911-03-05", "March 5, 1911.", "s1911    "),
        ("1846~", "[approximately 1846]", "s1846    "),
        ("1963?", "[1963?]", "s1963    "),
        ("192X", "[between 1920 and 1929]", "q19201929"),
        ("[1900..1920]", "[between 1900 and 1920]", "q19001920"),
        ("1911/1913", "1911-1913.", "m19111913"),
        ("1911/..", "1911-", "m19119999"),
    ];
    for (edtf, words, coded) in dates {
        let export = write_outline(Format::Marc, &format!("date.creation = {edtf}"));
        let lines = marc_lines(&export.bytes);
        assert_contains(&lines, &format!("=264   1$c{words}\n"));
        assert_contains(&lines, &format!("=008  000101{coded}"));
        assert_eq!(lines.contains("=046"), edtf != "1911");
        let back = read(export.bytes).record().fields;
        assert_eq!(texts(&back, "date"), [edtf]);
        assert_eq!(back.get("marc:046"), []);
    }
}

#[test]
fn a_place_a_publisher_and_a_date_are_one_imprint_in_any_order() {
    let record = "date = 1911\npublisher = Hale\npublicationPlace = Waco";
    assert_writes("dc", record, "264   1$aWaco :$bHale,$c1911.");
}

#[test]
fn only_a_marc_language_code_goes_in_041() {
    let wordless = lines_as("untl", "language = nol");
    assert_contains(&wordless, "zxx d\n");
    assert!(!wordless.contains("=041"));
    assert_writes("untl", "language = oth", "041    $aund");
    assert_writes("hrc", "language = fre\nlanguage = lat", "041    $afre$alat");
    assert_writes("tamu", "language = Ferry talk", "546    $aFerry talk");
}

#[test]
fn an_article_is_skipped_unless_it_is_another_word_or_part_of_a_name() {
    let titles = [
        ("ger", "Die Fähre", '4'),
        ("eng", "Die casting", '0'),
        ("fre", "L’écluse", '2'),
        ("spa", "[El vado]", '4'),
        ("spa", "A orillas del río", '0'),
        ("eng", "El Campo ferry", '0'),
        ("eng", "Las Aguas del Brazos", '4'),
        ("eng", "UN river survey", '0'),
        ("spa", "Los Angeles", '0'),
        ("nol", "A \"low\" crossing", '3'),
        ("eng", "A", '0'),
    ];
    for (language, title, count) in titles {
        let record = format!("title.officialtitle = {title}\nlanguage = {language}");
        assert_writes("untl", &record, &format!("245  0{count}$a{title}."));
    }
}

#[test]
fn an_856_always_has_an_address() {
    assert!(!lines_as("untl", "format = image").contains("=856"));
    assert_writes("dc", "format = image/jpeg", "347    $bimage/jpeg");
    assert_writes("untl", "identifier.URL = Box 3", "024  8 $aBox 3");
    assert_writes(
        "hrc",
        "identifier = https://example.org/1",
        "856  40$uhttps://example.org/1",
    );
}

#[test]
fn an_isbn_is_bare_digits_and_a_wrong_one_is_marked() {
    assert_writes(
        "untl",
        "identifier.ISBN = 0-306-40615-2 (cloth)",
        "020    $a0306406152$q(cloth)",
    );
    assert_writes(
        "untl",
        "identifier.ISBN = 0306406153",
        "020    $z0306406153",
    );
}

#[test]
fn a_record_always_has_a_245() {
    assert_writes("untl", "title.addedtitle = Tolls", "245  00$aTolls.");
    assert_writes("untl", "language = eng", "245  00$a[Untitled].");
}

#[test]
fn what_has_a_new_place_comes_back_to_its_own() {
    let record = "
        title.officialtitle = Ferries in C++: a survey
        title.serialtitle = River News
        creator.aut = | name: Texas. Senate | type: org | info: Second session
        subject.UNTL-BS = Business, Economics and Finance - Transportation
        subject.TGM = Ferries
        subject.named_person = Hale family
        coverage.placeName = United States - Texas
        coverage.placePoint = north=31.55; east=-97.15;
        rights.standard = http://rightsstatements.org/vocab/InC/1.0/
        resourceType = image_map
        format = image
        identifier.GRANTNO = 12
        identifier.thumbnailURL = https://example.org/small/";
    let export = write_outline(Format::Marc, record);
    assert_contains(&marc_lines(&export.bytes), "=773  0 $7nnas$tRiver News\n");
    let back = read(export.bytes).record().fields;
    for (name, entry) in outline(record).entries() {
        assert!(
            back.get(name).contains(entry),
            "{entry:?} is not in {back:?}"
        );
    }
}

#[test]
fn a_line_break_is_named_in_the_notice() {
    let mut fields = outline("title.officialtitle = Ferry");
    fields.push(
        "note",
        catchword_rules::Entry::new(Some("display"), "One\n\ttwo"),
    );
    let export = write_as("untl", Format::Marcxml, &[fields]);
    assert_contains(export.text(), ">One two<");
    assert_contains(&export.notices[0], "could not carry line breaks");
}

#[test]
fn a_kept_008_and_880_without_their_original_are_made_to_agree() {
    let lines = lines_as(
        "untl",
        "title.officialtitle = Parom\ndate.creation = 1950\nlanguage = rus
         marc:008 = 990101s1911####ru#a##########000#0#eng#d
         marc:880.10 = $6 245-02/(N $a Паром\nmarc:880.## = $6 500-03/(N $a Карта",
    );
    assert_contains(&lines, "=008  990101s1950    ru a          000 0 rus d\n");
    assert_contains(&lines, "=245  00$6880-02$aParom.\n");
    assert_contains(&lines, "$6500-00/(N$aКарта\n");
}
