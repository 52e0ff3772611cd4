//! Physical and content descriptions, beyond the one example of each in `instructions/`.

use catchword_rules::{Fields, Finding};
use proptest::prelude::*;

use crate::outcomes::Outcome::{Flagged, Passes, Suggested};
use crate::outcomes::{assert_none, assert_outcomes, outcome};
use crate::setup::{checker, record_of};
use crate::strategies::config;

const PHYSICAL: &str = "description.physical";
const CONTENT: &str = "description.content";

fn findings_in(fields: &Fields) -> Vec<Finding> {
    let mut findings = checker("untl").check(fields);
    findings.retain(|finding| finding.field == "description" && finding.rule != "required");
    findings
}

#[test]
fn one_suggestion_mends_every_fault() {
    #[rustfmt::skip]
    let table = [
        ("xii 200 pages: portraits, color illustrations; 9 inches", "xii, 200 p. : col. ill., ports. ; 23 cm."),
        ("One photo, black and white, 8x10\"", "1 photograph : b&w ; 8 x 10 in."),
        ("2 film reel (80 minutes): color, sound; 16mm", "2 film reels (1 hr., 20 min.) : sd., col. ; 16 mm."),
        ("1 score (9 p.) ; 31 cm + 2 part (4 pp.) ; 11 in.", "1 score (9 p.) ; 31 cm. + 2 parts (4 p. ; 28 cm.)"),
        ("1 recording : 1:20:00", "1 recording (1 hr., 20 min.)"),
        ("1 recording 1:20:00", "1 recording (1 hr., 20 min.)"),
        ("1 recording (1.5 hours)", "1 recording (1 hr., 30 min.)"),
        ("1 recording (1 hr. 5 min.)", "1 recording (1 hr., 5 min.)"),
        ("1 sound disc, ca. 90 min.", "1 sound disc (ca. 1 hr., 30 min.)"),
        ("4 p. ; ill. ; 17 cm.", "4 p. : ill. ; 17 cm."),
        ("4 p. : 17 cm.", "4 p. ; 17 cm."),
        ("2 p. 28 cm.", "2 p. ; 28 cm."),
        ("2 color slides ; 35 mm.", "2 photographs : positive, col. ; 35 mm."),
        ("1 plate : blue, white, red, and gold", "1 plate : col."),
        ("1 atlas : 57 p. ; 45 cm.", "1 atlas (57 p.) ; 45 cm."),
        ("1 sound disc : digital, 20 min.", "1 sound disc (20 min.) : digital"),
        ("1 sound disc [20 min.]", "1 sound disc (20 min.)"),
        ("9 p. : ill. col. - 23 cm.", "9 p. : col. ill. ; 23 cm."),
        ("1 score ; 31 cm., 4 parts (9 p.)", "1 score ; 31 cm. + 4 parts (9 p.)"),
        ("1 pamphlet ; 22 x 28 cm. (folded 22 x 10 cm.)", "1 pamphlet ; 22 x 28 cm., folded to 22 x 10 cm."),
        ("pp. 12-48", "12-48 p."),
        ("[1] leaves ; 8½ x 11 in.", "[1] leaf ; 22 x 28 cm."),
        ("1 map ; 2 ft. x 3 ft.", "1 map ; 61 x 92 cm."),
        ("1 map ; 20.5 x 30 cm. on sheet 40 x 50 cm.", "1 map ; 21 x 30 cm., on sheet 40 x 50 cm."),
        ("1 cup ; 3 in. in diam.", "1 cup ; 8 cm. in diam."),
    ];
    let mut wrong = Vec::new();
    for (typed, mended) in table {
        let findings = findings_in(&record_of(PHYSICAL, typed));
        let outcomes: Vec<_> = findings.iter().map(|found| outcome(Some(found))).collect();
        if outcomes.is_empty() || outcomes.iter().any(|got| *got != Suggested(mended)) {
            wrong.push(format!("{typed}: {outcomes:?}"));
        }
        for finding in findings_in(&record_of(PHYSICAL, mended)) {
            wrong.push(format!("{mended}: {}", finding.message));
        }
    }
    assert_none(wrong);
}

#[test]
fn only_its_own_rule_converts_the_size_of_a_photograph() {
    let typed = "1 photograph: b&w ; 3 x 5 in.";
    let spaced = Suggested("1 photograph : b&w ; 3 x 5 in.");
    assert_outcomes("untl", PHYSICAL, "physical-description", &[(typed, spaced)]);
    let converted = Suggested("1 photograph : b&w ; 8 x 13 cm.");
    assert_outcomes("untl", PHYSICAL, "photograph-size", &[(typed, converted)]);
}

#[test]
fn unusual_but_right_physical_descriptions_pass() {
    let texts = [
        "1 sound cassette (30 min.) : analog, 4.75 cm/s, 2 track, mono.",
        "1 sound tape reel (30 min.) : analog, 7 1/2 ips ; 7 in., 1/4 in. tape",
        "2 sound discs (ca. 45 min. each) : digital, stereo. ; 4 3/4 in.",
        "1 recording (2 hrs., 5 min.)",
        "1 videocassette (20 min.) : sd., col. ; 8 mm.",
        "1 filmstrip : b&w ; 20 frames",
        "xi, 276 p., [12] p. of plates : ill. (some col.) ; 20 cm.",
        "[x], 48 p., [16] col. plates : col. ill. ; 25 x 33 cm.",
        "iv-xii, 320 p.",
        "1 medal : gold, red and blue",
        "1 ring : silver, glass",
        "XLIV, 1,616 p. ; 25 cm.",
        "2 v. in 1 (242; 239 leaves) ; 20-25 cm.",
        "1 map on 4 sheets : col. ; 90 x 120 cm., on sheets 50 x 65 cm.",
        "1 pair shoes : leather, black and white",
        "1 art original : colored pencil on paper ; 20 x 30 cm.",
        "26 photographs : b&w ; 35 mm., on sheet 10 x 8 in.",
        "90 p. ; 24 cm. + 1 CD-ROM (4 3/4 in.) + 1 DVD+R",
    ];
    let mut wrong = Vec::new();
    for text in texts {
        for finding in findings_in(&record_of(PHYSICAL, text)) {
            wrong.push(format!("{text}: {}", finding.message));
        }
    }
    assert_none(wrong);
}

#[test]
fn only_the_catalogers_own_first_person_counts() {
    #[rustfmt::skip]
    assert_outcomes("untl", CONTENT, "content-description", &[
        ("Photograph of a barn. We think it burned.", Flagged),
        ("Photograph of a barn that I'm told was red.", Flagged),
        ("Photograph of my grandmother.", Flagged),
        ("Photograph of \"Old Red\" the mule. I like his ears.", Flagged),
        ("Obituary for I. M. Cummings.", Passes),
        ("Photograph of I-35 where Avenue I crossed it.", Passes),
        ("Photograph of a Texas A&I banner that Charles I had never seen.", Passes),
        ("Report in two parts, of which part I was lost.", Passes),
        ("Score of We Shall Overcome and I Love You Truly.", Passes),
        ("Print of a bird. \"It is called “Home” because I miss mine.\"", Passes),
        ("We the People exhibit poster.", Passes),
        ("Postcard with the note 'we are well, and I don't miss home' on it.", Passes),
        ("Postcard of a lake. The back reads: Dear Ma, we are well. I am fat.", Passes),
    ]);
}

#[test]
fn a_later_sentence_needs_its_capital_too() {
    #[rustfmt::skip]
    assert_outcomes("untl", CONTENT, "description-sentence", &[
        ("View of a barn. the roof is gone", Suggested("View of a barn. The roof is gone.")),
        ("View of barns, sheds, etc. the day after a storm.", Passes),
        ("de Zavala's letter to his son.", Passes),
    ]);
}

#[test]
fn a_scale_is_judged_only_on_a_map() {
    #[rustfmt::skip]
    assert_outcomes("untl", CONTENT, "map-scale", &[
        ("Map of Waco, at a scale of 1:9,600. Parks are green.", Flagged),
        ("Map of Waco. Scale: 3 miles to the inch.", Flagged),
        ("Scale 1:9,600. Map of Waco.", Suggested("Map of Waco. Scale 1:9,600.")),
        ("Map of Waco. Scale 1:9,600. Inset scale 1:2,400.", Passes),
        ("Map of Waco with a bar scale. Parks are green.", Passes),
        ("Model of a ship. Scale 1:48. The sails are linen.", Passes),
    ]);
}

#[test]
fn a_very_long_run_of_any_phrase_is_checked() {
    for phrase in [
        "(1 x ",
        "War I was \"a\" ",
        "says lovely ",
        "Map. Scale 1:2. Index ",
    ] {
        let text = phrase.repeat(100_000 / phrase.len());
        assert!(!findings_in(&record_of(PHYSICAL, &text)).is_empty());
        assert!(!findings_in(&record_of(CONTENT, &format!("x {text}"))).is_empty());
    }
}

/// Descriptions of every kind, with the slips that catalogers make.
const TYPED: &str = "(1|2|\\[3\\]|One) (p\\.|pages|leaf|photographs?|slide|maps?|atlas|film|videos?|sound disc|recording|jug)\
    ( \\((0?[0-9]{1,2} (min\\.|minutes|p\\.)|1:[0-5]0:00)\\))?\
    (( : |: |, )(ill\\.|color|b&w|sd\\.)(, (maps|paper|digital|negative|red, green and blue|sound|wood)){0,2})?\
    (( ; |;)[1-9][0-9]?(\\.5| 1/2)?( ?x ?[1-9][0-9]?)?( cm\\.| in\\.|mm| px\\.| inches)?)?\
    ( \\+ [12] (parts?|envelope)( \\(4 p\\.\\))?( ; 9 (cm|in)\\.)?)?";

const JUMBLED: &str = "(1 |[0-9]|[ :;+,.()\\[\\]x/½é×”\"']|p\\.| cm| in|ca\\. | min\\.|map|film|disc|ill|col\\.| I am |Scale 1:|lovely){0,16}";

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_mended_physical_description_needs_no_more_mending(typed in TYPED) {
        let fields = record_of(PHYSICAL, &typed);
        for finding in findings_in(&fields).iter().filter(|finding| finding.fix.is_some()) {
            let mut mended = fields.clone();
            finding.apply(&mut mended);
            for left in findings_in(&mended) {
                let is_kept_apart = left.rule == "photograph-size" && finding.rule != left.rule;
                prop_assert!(left.fix.is_none() || is_kept_apart, "{:?} then {:?}", finding, left);
            }
        }
    }

    #[test]
    fn inches_round_up_to_the_next_centimeter(quarters in 1_u32..400) {
        let inches = f64::from(quarters) / 4.0;
        let findings = findings_in(&record_of(PHYSICAL, &format!("9 p. ; {inches} in.")));
        let mended = format!("9 p. ; {} cm.", (quarters * 254).div_ceil(400));
        prop_assert_eq!(outcome(findings.first()), Suggested(&mended));
    }

    #[test]
    fn no_jumble_makes_a_rule_panic_or_give_an_error(start in "(1 map|1 film|Map)?", jumble in JUMBLED) {
        for place in [PHYSICAL, CONTENT] {
            let findings = findings_in(&record_of(place, &format!("{start}{jumble}")));
            prop_assert!(!findings.iter().any(Finding::is_error));
        }
    }
}
