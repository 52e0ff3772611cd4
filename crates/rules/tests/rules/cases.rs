//! For every rule, records that it flags and near misses that it must pass.

use catchword_rules::{Checker, Fields, rule};

use crate::outcomes::Outcome::{self, Flagged, Passes, Safe, Suggested};
use crate::outcomes::{assert_none, outcome};
use crate::setup::{check_outline, checker, vocabularies_with_twain};

struct Cases {
    rule: &'static str,
    profile: &'static str,
    /// Outlines, each with the rule's first finding about a field that this table uses.
    table: &'static [(&'static str, Outcome<'static>)],
}

/// In the order of `rule::ALL`.
#[rustfmt::skip]
const CASES: &[Cases] = &[
    Cases { rule: "required", profile: "untl", table: &[
        ("subject.KWD = cows", Flagged),
        ("subject.KWD = cows\nsubject.LCSH = Goats", Passes),
    ]},
    Cases { rule: "not-repeatable", profile: "untl", table: &[
        ("title.officialtitle = A\ntitle.officialtitle = B", Flagged),
        ("date.creation = 1900\ndate.creation = 1901", Flagged),
        ("format = text\nformat = image", Flagged),
        ("title.addedtitle = A\ntitle.addedtitle = B", Passes),
        ("date.creation = 1900\ndate.digitized = 2001", Passes),
    ]},
    Cases { rule: "qualifier-missing", profile: "untl", table: &[
        ("title = Untyped", Flagged),
        ("relation = Ledger, ark:/67531/metapth38109", Passes),
        ("creator = | name: Doe, Jane | type: per", Passes),
    ]},
    Cases { rule: "unknown-term", profile: "untl", table: &[
        ("language = English", Safe("eng")),
        ("language = deu", Safe("ger")),
        ("language = ENG", Safe("eng")),
        ("resourceType = image_phot", Suggested("image_photo")),
        ("language = {{{language}}}", Passes),
        ("collection = ONLY-A-SITE-KNOWS", Passes),
    ]},
    Cases { rule: "agent-incomplete", profile: "untl", table: &[
        ("creator.aut = | name: Doe, Jane", Suggested("per")),
        ("publisher = | info: Printed by hand", Flagged),
        ("publisher = | location: Austin, Texas", Passes),
    ]},
    Cases { rule: "edtf", profile: "untl", table: &[
        ("date.creation = 1900-02-29", Flagged),
        ("date.creation = 1920/1910", Suggested("1910/1920")),
        ("date.creation = {1939..1945, 2001}", Safe("{1939..1945,2001}")),
        ("date.creation = -50000", Safe("Y-50000")),
        ("date.creation = 2000-02-29", Passes),
        ("date.creation = -156X-12-25", Passes),
    ]},
    Cases { rule: "placeholder", profile: "untl", table: &[
        ("title.officialtitle = [{{{subject}}}]", Flagged),
        ("description.content = Letter, change as necessary.", Flagged),
        ("description.content = change as necessary", Flagged),
        ("title.officialtitle = The Set {{1}, {2}}", Passes),
    ]},
    Cases { rule: "geocode", profile: "untl", table: &[
        ("coverage.placePoint = 33.81, -101.81", Safe("north=33.81; east=-101.81;")),
        ("coverage.placeBox = N:33.88, E:-101.75, S: 33.75, W:-101.88",
         Safe("northlimit=33.88; eastlimit=-101.75; southlimit=33.75; westlimit=-101.88;")),
        ("coverage.placePoint = north=91; east=0;", Flagged),
        ("coverage.placeBox = northlimit=1; eastlimit=1; southlimit=2; westlimit=0;", Flagged),
        ("coverage.placePoint = north=90; east=-180; name=Pole;", Passes),
    ]},
    Cases { rule: "portal-subject", profile: "untl", table: &[
        ("meta.system = DC\nmeta.system = PTH", Flagged),
        ("meta.system = DC\nsubject.KWD = cows", Passes),
    ]},
    Cases { rule: "agent-repeated", profile: "untl", table: &[
        ("creator.aut = | name: Doe, Jo\ncontributor.edt = | name: Doe, Jo", Flagged),
        ("creator.aut = | name: Doe, Jo\npublisher = | name: Doe, Jo", Passes),
    ]},
    Cases { rule: "personal-name", profile: "untl", table: &[
        ("creator.aut = | name: John A. Smith | type: per", Suggested("Smith, John A.")),
        ("creator.aut = | name: Farrar, R.M. | type: per", Suggested("Farrar, R. M.")),
        ("creator.aut = | name: Parera, Mahendra, Ph.D. | type: per",
         Suggested("Parera, Mahendra")),
        ("creator.aut = | name: James, Thos. | type: per", Suggested("James, Thomas")),
        ("subject.named_person = Goin, Jim?", Suggested("Goin, Jim?")),
        ("subject.named_person = Goin, Jim, 1890?-1950", Passes),
        ("creator.aut = | name: Van Dyke, M. D. | type: per", Passes),
        ("creator.aut = | name: Neiman Marcus | type: org", Passes),
    ]},
    Cases { rule: "surname-missing", profile: "untl", table: &[
        ("subject.named_person = Uncle Thomas", Suggested("")),
        ("subject.named_person = Thomas", Passes),
    ]},
    Cases { rule: "several-names", profile: "untl", table: &[
        ("creator.aut = | name: Doe, Jo; Roe, Al | type: per", Flagged),
        ("creator.aut = | name: Doe & Roe | type: org", Passes),
    ]},
    Cases { rule: "organization-name", profile: "untl", table: &[
        ("creator.aut = | name: Ohio, Bureau of Fish | type: org", Suggested("Ohio. Bureau of Fish.")),
        ("creator.aut = | name: University of California, Davis | type: org", Passes),
    ]},
    Cases { rule: "name-acronym", profile: "untl", table: &[
        ("publisher = | name: T.C.U.", Suggested("Texas Christian University")),
        ("publisher = | name: MIT Press", Passes),
    ]},
    Cases { rule: "publisher-name", profile: "untl", table: &[
        ("publisher = | name: Doe, Jane", Suggested("Jane Doe")),
        ("publisher = | name: Little, Brown", Passes),
    ]},
    Cases { rule: "agent-type", profile: "untl", table: &[
        ("creator.aut = | name: Ullman Company | type: per", Suggested("org")),
        ("creator.aut = | name: Smith, John (Of Yale University) | type: per", Passes),
        ("creator.aut = | name: Schoolcraft, Henry | type: per", Passes),
    ]},
    Cases { rule: "creator-role", profile: "untl", table: &[
        ("creator.dnr = | name: Doe, Jo | type: per", Flagged),
        ("creator.edt = | name: Doe, Jo | type: per", Passes),
    ]},
    Cases { rule: "agent-biography", profile: "untl", table: &[
        ("creator.aut = | name: Doe, Jo | info: Jo Doe was born in a sod house on the prairie, \
          studied law by mail, and served as county judge for thirty years.", Flagged),
        ("creator.aut = | name: Doe, Jo | info: Born in 1880; died in 1950", Passes),
    ]},
    Cases { rule: "role-other", profile: "untl", table: &[
        ("creator.oth = | name: Caffey, Wiley L. | type: per", Flagged),
        ("creator.oth = | name: Caffey, Wiley L. | type: per | info: Witness", Passes),
    ]},
    Cases { rule: "unnamed-agent", profile: "untl", table: &[
        ("creator.aut = | name: [Unknown] | type: per", Suggested("")),
        ("creator.aut = | name: Doe, Jo, et al. | type: per", Flagged),
        ("creator.aut = | name: Stafford, Jean | type: per", Passes),
    ]},
    Cases { rule: "unidentified-creator", profile: "hrc", table: &[
        ("creator = Photographer unknown", Suggested("Unidentified photographer")),
        ("creator = Unidentified artist", Passes),
    ]},
    Cases { rule: "name-variant", profile: "untl", table: &[
        ("creator.aut = | name: Clemens, Samuel | type: per", Suggested("Twain, Mark, 1835-1910")),
        ("creator.aut = | name: Clemens, Clara | type: per", Passes),
        ("subject.KWD = Clemens, Samuel", Passes),
    ]},
    Cases { rule: "publisher-form", profile: "untl", table: &[
        ("publisher = | location: [Austin, Tex.]", Suggested("[Austin, Texas]")),
        ("publisher = | location: London, UK", Passes),
    ]},
    Cases { rule: "publisher-place", profile: "untl", table: &[
        ("publisher = | location: Boston; Chicago", Suggested("Boston")),
        ("publisher = | location: Port of Spain, Trinidad and Tobago", Passes),
    ]},
    Cases { rule: "all-caps", profile: "untl", table: &[
        ("title.officialtitle = C. J. MCLEAN AND THE U.S. MAIL",
         Suggested("C. J. McLean and the U.S. Mail")),
        ("creator.aut = | name: DOE, JO | type: per", Suggested("Doe, Jo")),
        ("creator.aut = | name: UNESCO | type: org", Passes),
    ]},
    Cases { rule: "title-form", profile: "untl", table: &[
        ("title.officialtitle = [Wooden Cross", Suggested("[Wooden Cross]")),
        ("title.officialtitle = scan_0001.tif", Flagged),
        ("title.officialtitle = Laws of Texas, Vol. IV", Suggested("Laws of Texas, Vol. 4")),
        ("title.addedtitle = Laws of Texas, Vol. IV", Passes),
        ("title.officialtitle = Laws of Texas, Part C", Passes),
        ("title.officialtitle = 1) Overture", Passes),
    ]},
    Cases { rule: "title-identifier", profile: "untl", table: &[
        ("title.officialtitle = [Gin] F394.D3 A5", Suggested("[Gin]")),
        ("title.officialtitle = Census of 1900\nidentifier.OTHER = 1900", Passes),
    ]},
    Cases { rule: "title-capitals", profile: "untl", table: &[
        ("title.officialtitle = the gin", Suggested("The gin")),
        ("title.officialtitle = pH of Soils", Passes),
    ]},
    Cases { rule: "title-number", profile: "untl", table: &[
        ("title.officialtitle = [2 Mules]", Suggested("[Two Mules]")),
        ("title.officialtitle = [Post 2 Members]", Passes),
    ]},
    Cases { rule: "title-abbreviation", profile: "untl", table: &[
        ("title.officialtitle = Map of Wise Co., Texas", Flagged),
        ("title.officialtitle = Old St. Louis", Passes),
    ]},
    Cases { rule: "title-punctuation", profile: "untl", table: &[
        ("title.officialtitle = Gins : a history", Suggested("Gins: a history")),
        ("title.officialtitle = Texas, 1 : 24,000", Passes),
    ]},
    Cases { rule: "title-date", profile: "untl", table: &[
        ("title.officialtitle = [Gin, 3/4/1921]", Flagged),
        ("title.officialtitle = [Gin, 1905-06]", Passes),
    ]},
    Cases { rule: "title-pattern", profile: "untl", table: &[
        ("title.officialtitle = Clipping: Gin Burns", Suggested("[Clipping: Gin Burns]")),
        ("title.officialtitle = [Letter from Ida Moss to her Mother]", Passes),
    ]},
    Cases { rule: "supplied-title", profile: "untl", table: &[
        ("title.officialtitle = Untitled", Flagged),
        ("title.officialtitle = Untitled\nresourceType = image_artwork", Passes),
    ]},
    Cases { rule: "serial-title", profile: "untl", table: &[
        ("title.serialtitle = Gin News, 1950", Suggested("Gin News")),
        ("title.seriestitle = Census, 1950", Passes),
    ]},
    Cases { rule: "title-repeated", profile: "untl", table: &[
        ("title.officialtitle = Gins\ntitle.addedtitle = Gins", Suggested("")),
        ("title.officialtitle = Gins\ntitle.uniformtitle = Gins", Passes),
    ]},
    Cases { rule: "template-text", profile: "untl", table: &[
        ("title.officialtitle = Herald, Volume #, YYYY", Flagged),
        ("description.physical = # p. ; 28 cm.", Flagged),
        ("title.officialtitle = Herald, Volume #2", Passes),
    ]},
    Cases { rule: "white-space", profile: "untl", table: &[
        ("title.officialtitle = Two  spaces", Safe("Two spaces")),
        ("title.officialtitle = Cafe\u{301}", Safe("Café")),
        ("description.content = A map.  It is torn.", Passes),
    ]},
    Cases { rule: "garbled-text", profile: "untl", table: &[
        ("title.officialtitle = Letter from CantÃº", Suggested("Letter from Cantú")),
        ("title.officialtitle = Salt &amp; Pepper", Suggested("Salt & Pepper")),
        ("subject.LCSH = Texas $x History", Suggested("Texas -- History")),
        ("title.officialtitle = “CAFÉ” at Texas A&M; 1950", Passes),
    ]},
    Cases { rule: "duplicate-entry", profile: "untl", table: &[
        ("subject.KWD = cows\nsubject.KWD = cows", Suggested("")),
        ("subject.KWD = cows\nsubject.KWD = cows\nsubject.KWD = hay", Safe("")),
        ("subject.KWD = Goats\nsubject.LCSH = Goats", Passes),
    ]},
    Cases { rule: "keyword-form", profile: "untl", table: &[
        ("subject.KWD = \"cows\"", Suggested("cows")),
        ("subject.KWD = the weather", Suggested("weather")),
        ("resourceType = image_map\nsubject.KWD = maps", Suggested("")),
        ("subject.KWD = The Hague", Passes),
        ("subject.KWD = A & M College", Passes),
    ]},
    Cases { rule: "subject-form", profile: "untl", table: &[
        ("subject.LCSH = Goats--Training", Suggested("Goats -- Training")),
        ("subject.UNTL-BS = People\nsubject.UNTL-BS = People - Individuals", Suggested("")),
        ("subject.LCSH = Capote, Truman, 1924- -- Drama", Passes),
    ]},
    Cases { rule: "keyword-case", profile: "untl", table: &[
        ("subject.KWD = Windmills", Suggested("windmills")),
        ("subject.KWD = Nimitz", Passes),
    ]},
    Cases { rule: "keyword-plural", profile: "untl", table: &[
        ("subject.KWD = bakery", Suggested("bakeries")),
        ("subject.KWD = music", Passes),
    ]},
    Cases { rule: "keyword-phrase", profile: "untl", table: &[
        ("subject.KWD = rural", Flagged),
        ("subject.KWD = rural schools", Passes),
    ]},
    Cases { rule: "keyword-abbreviation", profile: "untl", table: &[
        ("subject.KWD = Rice Univ.", Suggested("Rice University")),
        ("subject.KWD = St. Louis", Passes),
    ]},
    Cases { rule: "subject-type", profile: "untl", table: &[
        ("subject.KWD = Social Life and Customs", Suggested("Social Life and Customs")),
        ("subject.KWD = Education", Passes),
    ]},
    Cases { rule: "browse-subject", profile: "untl", table: &[
        ("subject.UNTL-BS = Weddings", Flagged),
        ("subject.UNTL-BS = People - Ethnic Groups", Passes),
    ]},
    Cases { rule: "subject-place", profile: "untl", table: &[
        ("subject.KWD = Texas\ncoverage.placeName = United States - Texas", Suggested("")),
        ("subject.KWD = turkey\ncoverage.placeName = Turkey", Passes),
    ]},
    Cases { rule: "form-subdivision", profile: "untl", table: &[
        ("subject.LCSH = Art -- Periodicals.\nsubject.LCGFT = Periodicals", Suggested("Art")),
        ("subject.LCSH = Periodicals", Passes),
    ]},
    Cases { rule: "place-form", profile: "untl", table: &[
        ("coverage.placeName = Denton, Texas",
         Suggested("United States - Texas - Denton County - Denton")),
        ("coverage.placeName = Denton - Texas - United States",
         Suggested("United States - Texas - Denton County - Denton")),
        ("coverage.placePoint = north=33; east=-97;", Flagged),
        ("coverage.placeName = Georgia - Tbilisi", Passes),
        ("coverage.placeName = Korea, Republic of", Passes),
    ]},
    Cases { rule: "place-levels", profile: "untl", table: &[
        ("coverage.placeName = Europe - Norway", Suggested("Norway")),
        ("coverage.placeName = United States - New York - New York City", Passes),
    ]},
    Cases { rule: "unknown-place", profile: "untl", table: &[
        ("coverage.placeName = Portgual", Suggested("Portugal")),
        ("coverage.placeName = United States - Illinois - Saint Clair County", Passes),
    ]},
    Cases { rule: "excluded-place", profile: "untl", table: &[
        ("coverage.placeName = Indian Ocean", Suggested("")),
        ("coverage.placeName = United States - Maryland - Worcester County - Ocean City", Passes),
    ]},
    Cases { rule: "former-place", profile: "untl", table: &[
        ("coverage.placeName = Siam", Suggested("Thailand")),
        ("coverage.historicPlaceName = Siam", Passes),
    ]},
    Cases { rule: "distant-coordinates", profile: "untl", table: &[
        ("coverage.placeName = United States - Ohio\ncoverage.placePoint = north=40; east=83;",
         Suggested("north=40; east=-83;")),
        ("coverage.placeName = United States - Ohio\ncoverage.placePoint = north=-83; east=40;",
         Suggested("north=40; east=-83;")),
        ("coverage.placeName = United States - Ohio\ncoverage.placeName = China\n\
          coverage.placePoint = north=40; east=83;", Passes),
        ("coverage.placeName = United States - Oregon\n\
          coverage.placeBox = northlimit=60; eastlimit=-120; southlimit=0; westlimit=140;", Passes),
    ]},
    Cases { rule: "date-practice", profile: "untl", table: &[
        ("date.creation = 1985-XX", Suggested("1985")),
        ("date.creation = 1985-03-XX", Suggested("1985-03")),
        ("date.creation = 19XX", Suggested("[1900..1999]")),
        ("date.creation = 1985/", Suggested("1985/..")),
        ("date.creation = 192X~", Suggested("192X")),
        ("date.creation = 2099", Flagged),
        ("date.creation = 2005\ndate.digitized = 2001", Flagged),
        ("date.creation = [1975]", Suggested("1975")),
        ("date.creation = {1975}", Suggested("1975")),
        ("date.creation = {1975,1976,1977}", Suggested("1975/1977")),
        ("date.creation = ~1975", Suggested("1975~")),
        ("date.creation = XXXX", Suggested("")),
        ("date.accepted = 2099", Flagged),
        ("date.embargoUntil = 2099", Passes),
        ("date.creation = [1975,1976]", Passes),
        ("date.creation = 192X", Passes),
        ("date.creation = 2026-01-02", Passes),
        ("date.creation = 2005-06\ndate.digitized = 2005", Passes),
    ]},
    Cases { rule: "date-slip", profile: "untl", table: &[
        ("date.creation = 1929-30", Suggested("1929/1930")),
        ("date.creation = -1950", Suggested("../1950")),
        ("date.creation = 1921-22", Passes),
        ("date.creation = 1985-33", Passes),
        ("date.creation = -2000", Passes),
        ("coverage.date = -1950", Passes),
    ]},
    Cases { rule: "date-order", profile: "untl", table: &[
        ("date.submitted = 1902-06\ndate.accepted = 1902-05-30", Flagged),
        ("date.creation = 2011\ndate.harvested = 2009-07-01", Flagged),
        ("date.creation = 2011\ndate.embargoUntil = 2003-01-01", Flagged),
        ("date.submitted = 1902-05-30\ndate.accepted = 1902", Passes),
        ("date.submitted = 1904~\ndate.accepted = 1902", Passes),
        ("resourceType = text_report\ndate.creation = 1950\ncoverage.date = 1960", Passes),
    ]},
    Cases { rule: "patent-date", profile: "untl", table: &[
        ("resourceType = text_patent\ndate.creation = 1902\ndate.accepted = 1902-05-30", Suggested("1902-05-30")),
        ("resourceType = text_patent\ndate.accepted = 1902-05-30", Suggested("1902-05-30")),
        ("resourceType = text_etd\ndate.creation = 1903\ndate.accepted = 1902-05-30", Passes),
    ]},
    Cases { rule: "time-period", profile: "untl", table: &[
        ("coverage.timePeriod = rep-tex\ncoverage.date = 1952", Suggested("mod-tim")),
        ("coverage.timePeriod = rep-tex\ncoverage.date = 1930/1952", Flagged),
        ("coverage.timePeriod = tex-land\ncoverage.timePeriod = mod-tim\ncoverage.date = 1900", Suggested("new-sou")),
        ("coverage.timePeriod = mod-tim\ncoverage.sDate = 1900\ncoverage.eDate = 1910", Suggested("new-sou")),
        ("coverage.timePeriod = mod-tim\ncoverage.date = 1937~", Passes),
        ("coverage.timePeriod = mod-tim\ncoverage.date = 193X", Passes),
        ("coverage.timePeriod = new-sou\ncoverage.date = 1876", Passes),
        ("coverage.timePeriod = fir-tex\ncoverage.date = 1952", Passes),
        ("coverage.timePeriod = civ-war\ncoverage.timePeriod = new-sou\ncoverage.date = 1900", Passes),
    ]},
    Cases { rule: "time-period-missing", profile: "untl", table: &[
        ("meta.system = PTH\ncoverage.placeName = United States - Texas\ncoverage.date = 1952", Suggested("mod-tim")),
        ("meta.system = PTH\ncoverage.placeName = United States - Texas\ncoverage.date = 1930/1952", Flagged),
        ("meta.system = PTH\ncoverage.placeName = United States - Texas\ncoverage.date = -0601", Passes),
        ("meta.system = PTH\ncoverage.placeName = France\ncoverage.date = 1914/1917", Passes),
        ("coverage.placeName = United States - Texas\ncoverage.date = 1952", Passes),
    ]},
    Cases { rule: "legacy-range", profile: "untl", table: &[
        ("coverage.sDate = 1900\ncoverage.eDate = 1910", Safe("1900/1910")),
        ("coverage.sDate = 1900\ncoverage.date = 1905", Flagged),
        ("coverage.date = 1900/1910", Passes),
    ]},
    Cases { rule: "embargo", profile: "untl", table: &[
        ("date.embargoUntil = 2030-01-01", Flagged),
        ("date.embargoUntil = 2030-01-01\nnote.display = Restricted.", Flagged),
        ("date.embargoUntil = 2030-01-01\nnote.embargoNote = Restricted.", Passes),
    ]},
    Cases { rule: "plain-date", profile: "tamu", table: &[
        ("dateCreated = March 1996", Safe("1996-03")),
        ("dateCreated = circa 1996", Suggested("1996")),
        ("dateCreated = 1996-02-29", Passes),
    ]},
    Cases { rule: "archival-date", profile: "hrc", table: &[
        ("date = Oct. 3rd, 1931", Suggested("1931 October 3")),
        ("date = [ca. 1931]", Suggested("circa 1931")),
        ("date = 1938-39", Suggested("1938-1939")),
        ("date = n.d.", Suggested("undated")),
        ("date = 19th century", Passes),
        ("date = 1931-10", Passes),
    ]},
    Cases { rule: "search-date", profile: "hrc", table: &[
        ("date = not before 1875", Flagged),
        ("dateSearch = 1890s", Suggested("1890-1899")),
        ("date = undated", Passes),
    ]},
    Cases { rule: "search-date-conflict", profile: "hrc", table: &[
        ("date = 1931\ndateSearch = 1913", Suggested("1931")),
        ("date = circa 1931\ndateSearch = 1950-1960", Suggested("1926-1936")),
        ("date = not after 1931\ndateSearch = 1900-1940", Flagged),
        ("date = 1890s\ndateSearch = 1890-1894", Passes),
        ("date = 1905-6\ndateSearch = 1905-06", Passes),
        ("date = Easter term\ndateSearch = 1931", Passes),
        ("date = 1931\ndate = 1950\ndateSearch = 1950", Passes),
    ]},
    Cases { rule: "content-description", profile: "untl", table: &[
        ("description.content = A depot. I think it is in Waco.", Flagged),
        ("description.content = We show that depots mattered.", Passes),
        ("description.content = It reads \"Home soon. I think of you.\"", Passes),
    ]},
    Cases { rule: "description-commentary", profile: "untl", table: &[
        ("description.content = Photograph of a charming cottage.", Flagged),
        ("description.content = Letter in which she describes a wonderful trip.", Passes),
    ]},
    Cases { rule: "description-sentence", profile: "untl", table: &[
        ("description.content = map of Texas;", Suggested("Map of Texas.")),
        ("description.content = List of records (births, deaths, etc.)", Passes),
    ]},
    Cases { rule: "description-opening", profile: "untl", table: &[
        ("resourceType = video\ndescription.content = Jo was born in Waco.", Flagged),
        ("resourceType = video\ndescription.content = Interview with Jo of Waco.", Passes),
    ]},
    Cases { rule: "description-type", profile: "untl", table: &[
        ("description.content = 1 map : col. ; 20 x 30 cm.", Flagged),
        ("description.content = 2 maps of Texas: one shows roads.", Passes),
    ]},
    Cases { rule: "description-repeats-title", profile: "untl", table: &[
        ("title.officialtitle = [Old Mill]\ndescription.content = Old mill.", Flagged),
        ("title.officialtitle = [Old Mill]\ndescription.content = Old mill in snow.", Passes),
    ]},
    Cases { rule: "map-scale", profile: "untl", table: &[
        ("description.content = Map of Waco. Scale: 1/9,600.", Suggested("Map of Waco. Scale 1:9,600.")),
        ("description.content = Map of Waco. Scale [ca. 1:9,600].", Passes),
    ]},
    Cases { rule: "index-statement", profile: "untl", table: &[
        ("description.content = Includes index. Atlas.", Suggested("Atlas. Includes index.")),
        ("description.content = Index to deeds. Arranged by year.", Passes),
    ]},
    Cases { rule: "uncited-quotation", profile: "untl", table: &[
        ("description.content = “A guide for those who would farm the plains.”", Flagged),
        ("description.content = “A Guide for Those Who Would Farm the Plains.”", Passes),
    ]},
    Cases { rule: "unexplained-abbreviation", profile: "untl", table: &[
        ("description.content = Map of Reese AFB.", Flagged),
        ("description.content = Map of Reese Air Force Base (Reese AFB).", Passes),
    ]},
    Cases { rule: "physical-description", profile: "untl", table: &[
        ("description.physical = 1 photograph: b&w; 8 x 13 cm.",
         Suggested("1 photograph : b&w ; 8 x 13 cm.")),
        ("description.physical = 1 photograph : b&w ; 8 x 13", Flagged),
        ("description.physical = 1 recording (0 hr., 04 min.)", Suggested("1 recording (4 min.)")),
        ("description.physical = 1 recording (1:05:00)", Suggested("1 recording (1 hr., 5 min.)")),
        ("description.physical = 1 map : scale 1:24,000 ; 26 x 36 cm.", Passes),
    ]},
    Cases { rule: "physical-abbreviation", profile: "untl", table: &[
        ("description.physical = 30p. ; 23cm", Suggested("30 p. ; 23 cm.")),
        ("description.physical = 1 art print : colored pencil", Passes),
    ]},
    Cases { rule: "extent-term", profile: "untl", table: &[
        ("description.physical = 1 photo", Suggested("1 photograph")),
        ("description.physical = 1 microscope slide", Passes),
    ]},
    Cases { rule: "incomplete-extent", profile: "untl", table: &[
        ("description.physical = 1 videocassette : sd., col.", Flagged),
        ("description.physical = 20 p. + 1 videocassette", Passes),
    ]},
    Cases { rule: "physical-details", profile: "untl", table: &[
        ("description.physical = 30 p. : maps, ill.", Suggested("30 p. : ill., maps")),
        ("description.physical = 30 p. : ill. (some maps), plans", Passes),
    ]},
    Cases { rule: "physical-size", profile: "untl", table: &[
        ("description.physical = 1 jug ; 6 in. high", Suggested("1 jug ; 16 cm. high")),
        ("description.physical = 1 scrapbook page ; 33 cm.", Flagged),
        ("description.physical = 1 computer disk ; 3 1/2 in.", Passes),
    ]},
    Cases { rule: "photograph-size", profile: "untl", table: &[
        ("description.physical = 1 photograph ; 3 x 5 in.", Suggested("1 photograph ; 8 x 13 cm.")),
        ("description.physical = 1 photograph ; 5 x 7 in., on mat 7 x 9 in.", Passes),
    ]},
    Cases { rule: "inhibitor-key", profile: "untl", table: &[
        ("preservation.accessInhibitor = The PIN is 4417", Flagged),
        ("preservation.accessInhibitor = The key is kept by the archivist.", Passes),
    ]},
    Cases { rule: "language-note", profile: "untl", table: &[
        ("language = oth", Flagged),
        ("language = eng\nlanguage = nol", Flagged),
        ("language = nol", Passes),
    ]},
    Cases { rule: "type-format", profile: "untl", table: &[
        ("resourceType = sound\nformat = text", Suggested("audio")),
        ("resourceType = physical-object\nformat = image", Passes),
    ]},
    Cases { rule: "specific-type", profile: "untl", table: &[
        ("resourceType = image\ndescription.physical = 2 maps : col.", Suggested("image_map")),
        ("resourceType = text\ndescription.physical = 1 photograph : b&w", Passes),
        ("resourceType = image\ndescription.physical = 1 chart : col.", Passes),
    ]},
    Cases { rule: "primary-source", profile: "untl", table: &[
        ("resourceType = text_letter\nprimarySource = 0", Suggested("1")),
        ("resourceType = text_letter\nprimarySource = 0\nnote.display = With a later commentary.", Passes),
    ]},
    Cases { rule: "citation-parts", profile: "untl", table: &[
        ("citation.volume = 2\ncitation.pageEnd = 12", Flagged),
        ("citation.pageStart = iv\ncitation.pageEnd = 12\ncitation.pages = 16", Passes),
    ]},
    Cases { rule: "identifier-type", profile: "untl", table: &[
        ("identifier.OTHER = ark:/67531/metapth38109", Suggested("ark:/67531/metapth38109")),
        ("identifier.OTHER = 0890152934", Passes),
        ("identifier.OTHER = oai:example.org:10.1000/1", Passes),
    ]},
    Cases { rule: "citation-number", profile: "untl", table: &[
        ("citation.volume = XXVII", Suggested("27")),
        ("citation.pageStart = 20\ncitation.pageEnd = 10", Flagged),
        ("citation.pageStart = 9\ncitation.pageEnd = 10", Passes),
        ("citation.pageStart = e1004", Passes),
    ]},
    Cases { rule: "identifier", profile: "untl", table: &[
        ("identifier.OTHER = 3.1924E+13", Flagged),
        ("identifier.OTHER = 3.1924E13b", Passes),
        ("identifier.ISBN = 0890152935", Flagged),
        ("identifier.ISSN = 0364-1920", Flagged),
        ("identifier.LCCN = 12-35651", Safe("12035651")),
        ("identifier.DOI = not a doi", Flagged),
        ("institution = PBPM\nidentifier.LOCAL-CONT-NO = 76-085", Suggested("PBPM_76-085")),
        ("identifier.ISBN = 0-8044-2957-X (pbk.)", Passes),
        ("identifier.DOI = https://doi.org/10.1000/182", Passes),
    ]},
    Cases { rule: "degree-form", profile: "untl", table: &[
        ("degree.department = Department of Physics", Suggested("Physics")),
        ("degree.name = Ph.D.", Suggested("Doctor of Philosophy")),
        ("degree.name = Master of Arts\ndegree.level = Doctoral", Suggested("Master's")),
        ("degree.department = History of Science", Passes),
    ]},
    Cases { rule: "relation", profile: "untl", table: &[
        ("relation.has-version = Another Ledger", Flagged),
        ("relation.has-version = Another Ledger (ark:67531/metapth38109)", Passes),
    ]},
    Cases { rule: "relation-kind", profile: "untl", table: &[
        ("relation.conforms-to = MARC 21, ark:/67531/metapth1", Flagged),
        ("relation.has-part = A, ark:/67531/metapth1\nrelation.has-part = B, ark:/67531/metapth2", Passes),
    ]},
    Cases { rule: "shared-identifier", profile: "untl", table: &[
        ("identifier.ISBN = 0-89015-293-4 (pbk.)\n---\nidentifier.ISBN = 0890152934", Flagged),
        ("identifier.OCLC = ocm00182580\n---\nidentifier.OCLC = 182580", Flagged),
        ("identifier.OCLC = 18258092\n---\nidentifier.LCCN = 18258092", Passes),
        ("identifier.ISSN = 0364-1929\n---\nidentifier.ISSN = 0364-1929", Passes),
        ("identifier.OCLC = 1553979\ncitation.volume = 27\n---\nidentifier.OCLC = 1553979", Passes),
        ("identifier.DOI = {{{doi}}}\n---\nidentifier.DOI = {{{doi}}}", Passes),
        ("identifier.LOCAL-CONT-NO = A_1\nrelation = Letter, ark:/67531/metapth1\n---\n\
          identifier.LOCAL-CONT-NO = A_1\nmeta.ark = ark:/67531/metapth1", Passes),
    ]},
    Cases { rule: "issue-repeated", profile: "untl", table: &[
        ("title.serialtitle = The Swarm\ncitation.volume = 9\n---\ntitle.serialtitle = Swarm.\ncitation.volume = IX", Flagged),
        ("title.serialtitle = Swarm\ncitation.volume = 9\n---\ntitle.serialtitle = Totem\ncitation.volume = 9", Passes),
    ]},
    Cases { rule: "issue-missing", profile: "untl", table: &[
        ("title.serialtitle = Swarm\ncitation.volume = 9\n---\ntitle.serialtitle = Swarm\ncitation.volume = 7", Flagged),
        ("title.serialtitle = Swarm\ncitation.volume = 7\n---\ntitle.serialtitle = Swarm\ncitation.volume = 9", Passes),
    ]},
    Cases { rule: "series-date", profile: "untl", table: &[
        ("title.seriestitle = A\ndate.creation = 1851\n---\ntitle.seriestitle = A\ndate.creation = 1950\n---\n\
          title.seriestitle = A\ndate.creation = 1952\n---\ntitle.seriestitle = A\ndate.creation = 1953", Flagged),
        ("title.seriestitle = A\ndate.creation = 1851\n---\ntitle.seriestitle = A\ndate.creation = 1880\n---\n\
          title.seriestitle = A\ndate.creation = 1910\n---\ntitle.seriestitle = A\ndate.creation = 1953", Passes),
    ]},
    Cases { rule: "retired-term", profile: "untl", table: &[
        ("language = scc", Safe("srp")),
        ("coverage.sDate = 1900", Passes),
    ]},
    Cases { rule: "house-form", profile: "hrc", table: &[
        ("physicalCollection = Marsh Papers (1901-1958)", Suggested("Marsh Papers")),
        ("physicalCollection = Marsh Papers", Passes),
    ]},
    Cases { rule: "house-term", profile: "tamu", table: &[
        ("genre = Motion pictures", Suggested("Internet videos")),
        ("genre = Documentary films", Passes),
    ]},
    Cases { rule: "house-field", profile: "tamu", table: &[
        ("creator.ivr = Okafor, Ada", Flagged),
        ("creator.ive = Okafor, Ada", Passes),
    ]},
    Cases { rule: "house-missing", profile: "tamu", table: &[
        ("rights = Public domain", Flagged),
        ("rights = No copyright - United States", Passes),
    ]},
    Cases { rule: "house-limit", profile: "hrc", table: &[
        ("identifier = Box 4; MS-77; Item 2; 971:0004", Flagged),
        ("identifier = Box 4; MS-77", Passes),
    ]},
    Cases { rule: "if-applicable", profile: "tamu", table: &[
        ("title = Songs", Flagged),
        ("creator = [N/A]", Passes),
    ]},
    Cases { rule: "unknown-field", profile: "untl", table: &[
        ("shelf = B2", Flagged),
        ("creator.aut = | name: Doe, Jo | born: 1900", Flagged),
        ("creator.aut = | name: Doe, Jo | info: Born 1900", Passes),
    ]},
];

#[test]
fn each_rule_flags_its_cases_and_passes_its_near_misses() {
    assert_none(CASES.iter().flat_map(failures));
}

#[test]
fn every_rule_has_a_case_and_a_near_miss() {
    let mut wrong = Vec::new();
    for rule in rule::ALL {
        let cases = CASES.iter().find(|cases| cases.rule == rule.name);
        let table = cases.map(|cases| cases.table).unwrap_or_default();
        let near_misses = table.iter().filter(|(_, wanted)| *wanted == Passes).count();
        if near_misses == 0 || near_misses == table.len() {
            wrong.push(format!(
                "{} needs a row that passes and a row that does not",
                rule.name
            ));
        }
    }
    assert_none(wrong);
}

fn failures(cases: &Cases) -> Vec<String> {
    let vocabularies = vocabularies_with_twain();
    let checker = Checker {
        vocabularies: &vocabularies,
        ..checker(cases.profile)
    };
    let mut wrong = Vec::new();
    for &(outline, wanted) in cases.table {
        let mut findings = check_outline(&checker, outline);
        // An outline shows a field or two, and what else a record needs is beside its point.
        findings.retain(|finding| finding.rule == cases.rule && uses_field(cases, &finding.field));
        let got = outcome(findings.first());
        if got != wanted {
            wrong.push(format!(
                "{}: {outline:?}: wanted {wanted:?}, got {got:?}",
                cases.rule
            ));
        }
    }
    wrong
}

fn uses_field(cases: &Cases, field: &str) -> bool {
    let mut records = cases
        .table
        .iter()
        .map(|(outline, _)| Fields::from_outline(outline));
    records.any(|record| !record.get(field).is_empty())
}
