//! What the guidelines call right passes, and what they call wrong is flagged.

use crate::{assert_none, findings};

#[test]
fn no_right_example_is_flagged() {
    let mut examples = Vec::new();
    for group in include_str!("right.txt").split("\n# ").skip(1) {
        let (outline, values) = group.split_once('\n').unwrap();
        let (before, after) = outline.rsplit_once('_').unwrap();
        examples.extend(values.lines().map(|value| format!("{before}{value}{after}")));
    }
    assert!(examples.len() > 300, "{}", examples.len());
    assert_none(
        examples.iter().filter_map(|outline| {
            Some(format!("{outline}: {}", findings(outline).first()?.message))
        }),
    );
}

/// An outline, the rule that flags it, and the fix: `=` for a safe one and `~` for a suggestion.
#[rustfmt::skip]
const WRONG: &[(&str, &str, &str)] = &[
    ("title.officialtitle = A\ntitle.officialtitle = B", "not-repeatable", ""),
    ("date.creation = 1900\ndate.creation = 1901", "not-repeatable", ""),
    ("format = text\nformat = image", "not-repeatable", ""),
    ("title = Untyped", "qualifier-missing", ""),
    ("language = English", "unknown-term", "=eng"),
    ("language = deu", "unknown-term", "=ger"),
    ("language = ENG", "unknown-term", "=eng"),
    ("resourceType = image_phot", "unknown-term", "~image_photo"),
    ("creator.aut = | name: Doe, Jane", "agent-incomplete", ""),
    ("publisher = | info: Printed by hand", "agent-incomplete", ""),
    ("date.creation = 1900-02-29", "edtf", ""),
    ("date.creation = 1920/1910", "edtf", ""),
    ("date.creation = {1939..1945, 2001}", "edtf", "={1939..1945,2001}"),
    ("date.creation = -50000", "edtf", "=Y-50000"),
    ("title.officialtitle = [{{{subject}}}]", "placeholder", ""),
    ("description.content = Letter, change as necessary.", "placeholder", ""),
    ("coverage.placePoint = 33.81, -101.81", "geocode", "=north=33.81; east=-101.81;"),
    ("coverage.placeBox = N:33.88, E:-101.75, S: 33.75, W:-101.88", "geocode",
     "=northlimit=33.88; eastlimit=-101.75; southlimit=33.75; westlimit=-101.88;"),
    ("coverage.placePoint = north=91; east=0;", "geocode", ""),
    ("coverage.placeBox = northlimit=1; eastlimit=1; southlimit=2; westlimit=0;", "geocode", ""),
    ("meta.system = DC\nmeta.system = PTH", "portal-subject", ""),
    ("creator.aut = | name: Doe, Jo | type: per\ncontributor.edt = | name: Doe, Jo | type: per", "agent-repeated", ""),
    ("creator.aut = | name: John A. Smith | type: per", "personal-name", "~Smith, John A."),
    ("creator.aut = | name: Farrar, R.M. | type: per", "personal-name", "~Farrar, R. M."),
    ("creator.aut = | name: Parera, Mahendra, Ph.D. | type: per", "personal-name", "~Parera, Mahendra"),
    ("creator.aut = | name: James, Thos. | type: per", "personal-name", "~James, Thomas"),
    ("subject.named_person = Goin, Jim?", "personal-name", ""),
    ("creator.aut = | name: Ullman Company | type: per", "agent-type", ""),
    ("creator.oth = | name: Caffey, Wiley L. | type: per", "role-other", ""),
    ("title.officialtitle = C. J. MCLEAN AND THE U.S. MAIL", "all-caps", "~C. J. McLean and the U.S. Mail"),
    ("title.officialtitle = [Wooden Cross", "title-form", "~[Wooden Cross]"),
    ("title.officialtitle = scan_0001.tif", "title-form", ""),
    ("title.officialtitle = Laws of Texas, Vol. IV", "title-form", "~Laws of Texas, Vol. 4"),
    ("title.officialtitle = Herald, Volume #, YYYY", "template-text", ""),
    ("description.physical = # p. ; 28 cm.", "template-text", ""),
    ("title.officialtitle = Two  spaces", "white-space", "=Two spaces"),
    ("title.officialtitle = Cafe\u{301}", "white-space", "=Café"),
    ("title.officialtitle = Letter from CantÃº", "garbled-text", "~Letter from Cantú"),
    ("title.officialtitle = Salt &amp; Pepper", "garbled-text", "~Salt & Pepper"),
    ("subject.LCSH = Texas $x History", "garbled-text", ""),
    ("subject.KWD = cows\nsubject.KWD = cows", "duplicate-entry", ""),
    ("subject.KWD = \"cows\"", "keyword-form", "~cows"),
    ("subject.KWD = the weather", "keyword-form", "~weather"),
    ("resourceType = image_map\nsubject.KWD = maps", "keyword-form", ""),
    ("subject.LCSH = Goats--Training", "subject-form", "~Goats -- Training"),
    ("subject.UNTL-BS = People\nsubject.UNTL-BS = People - Individuals", "subject-form", ""),
    ("coverage.placeName = Denton, Texas", "place-form", ""),
    ("coverage.placeName = Denton - Texas - United States", "place-form", "~United States - Texas - Denton"),
    ("coverage.placePoint = north=33; east=-97;", "place-form", ""),
    ("date.creation = 1985-XX", "date-practice", "~1985"),
    ("date.creation = 1985-03-XX", "date-practice", "~1985-03"),
    ("date.creation = 19XX", "date-practice", ""),
    ("date.creation = 1985/", "date-practice", "~1985/.."),
    ("date.creation = 192X~", "date-practice", "~192X"),
    ("date.creation = 2099", "date-practice", ""),
    ("date.creation = 2005\ndate.digitized = 2001", "date-practice", ""),
    ("coverage.sDate = 1900\ncoverage.eDate = 1910", "legacy-range", "=1900/1910"),
    ("date.embargoUntil = 2030-01-01", "embargo", ""),
    ("description.physical = 1 photograph: b&w; 8 x 13 cm.", "physical-description", "~1 photograph : b&w ; 8 x 13 cm."),
    ("description.physical = 1 photograph : b&w ; 8 x 13", "physical-description", ""),
    ("description.physical = 1 recording (0 hr., 04 min.)", "physical-description", "~1 recording (4 min.)"),
    ("language = oth", "language-note", ""),
    ("language = eng\nlanguage = nol", "language-note", ""),
    ("resourceType = sound\nformat = text", "type-format", "~audio"),
    ("citation.volume = XXVII", "citation-number", "~27"),
    ("citation.pageStart = 20\ncitation.pageEnd = 10", "citation-number", ""),
    ("identifier.ISBN = 0890152935", "identifier", ""),
    ("identifier.ISSN = 0364-1920", "identifier", ""),
    ("identifier.LCCN = 12-35651", "identifier", "=12035651"),
    ("identifier.DOI = not a doi", "identifier", ""),
    ("institution = PBPM\nidentifier.LOCAL-CONT-NO = 76-085", "identifier", "~PBPM_76-085"),
    ("degree.department = Department of Physics", "degree-form", "~Physics"),
    ("degree.name = Ph.D.", "degree-form", "~Doctor of Philosophy"),
    ("degree.name = Master of Arts\ndegree.level = Doctoral", "degree-form", "~Master's"),
    ("relation.has-version = Another Ledger", "relation", ""),
    ("shelf = B2", "unknown-field", ""),
];

#[test]
fn each_wrong_form_is_flagged_with_its_fix() {
    assert_none(WRONG.iter().filter_map(|&(outline, rule, wanted)| {
        let found = findings(outline);
        let is_met = |finding: &catchword_rules::Finding| {
            let fix = finding.fix.as_ref().and_then(|fix| {
                let content = fix.content.as_ref()?;
                Some(format!(
                    "{}{}",
                    if fix.safe { "=" } else { "~" },
                    content.get(None).or(content.get(Some("name")))?
                ))
            });
            finding.rule == rule && (wanted.is_empty() || fix.as_deref() == Some(wanted))
        };
        (!found.iter().any(is_met))
            .then(|| format!("{outline:?} wants {rule} {wanted}, got {found:?}"))
    }));
}

#[test]
fn every_value_of_a_repeatable_field_counts() {
    let subjects =
        "meta.system = DC\nmeta.system = PTH\nsubject.KWD = cows\nsubject.UNTL-BS = Agriculture";
    assert_eq!(findings(subjects), []);
    assert_eq!(
        findings("language = oth\nnote.nonDisplay = Private.\nnote.display = In Kutenai."),
        []
    );
    assert_eq!(findings("language = eng\nlanguage = spa\nlanguage = xx")[0].index, Some(2));
}

#[test]
fn an_html_entity_is_one_fault_and_not_two() {
    let found = findings("description.physical = 1 photograph : b&amp;w ; 3 x 5 in.");
    assert!(found.iter().map(|finding| finding.rule).eq(["garbled-text"]), "{found:?}");
}

#[test]
fn the_rulings_hold() {
    let right = [
        "degree.department = Physics\ndegree.department = Chemistry",
        "creator.aut = | name: Ullman Company | type: org\npublisher = | name: Ullman Company",
        "coverage.placeName = Fiji\ncoverage.placeBox = northlimit=-15; eastlimit=-178; \
         southlimit=-20; westlimit=177;",
        "relation = Ledger, ark:/67531/metapth38109",
    ];
    assert_none(
        right
            .iter()
            .filter_map(|outline| Some(format!("{outline}: {:?}", findings(outline).first()?))),
    );
}
