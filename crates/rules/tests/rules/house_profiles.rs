//! What the Texas A&M and Ransom Center profiles allow, beyond their tables of instructions.

use catchword_rules::crosswalk::{Crosswalk, LeftOut};
use catchword_rules::profile::Scheme;
use catchword_rules::{Fields, Profile, Vocabularies, hub};

use crate::outcomes::Outcome::{Flagged, Passes, Suggested};
use crate::outcomes::assert_outcomes;
use crate::setup::{checker, findings, record_of, shipped};

const EDUCATIONAL_USE: &str = "http://rightsstatements.org/vocab/InC-EDU/1.0/";

/// Each value as `target = text`.
fn exported(scheme: Scheme, outline: &str) -> Vec<String> {
    let crosswalk = Crosswalk {
        profile: shipped("tamu"),
        vocabularies: Vocabularies::shipped(),
        scheme,
    };
    let fields = Fields::from_outline(outline);
    let values = crosswalk.outgoing(&fields, &mut LeftOut::new());
    values
        .iter()
        .map(|value| format!("{} = {}", value.target, value.text))
        .collect()
}

#[test]
fn a_rights_statement_has_its_address_however_it_is_punctuated() {
    let address = format!("dc.rights.uri = {EDUCATIONAL_USE}");
    for dash in ["-", "—", " - "] {
        let outline = format!("rights = In copyright{dash}educational use permitted");
        let as_typed = format!("dc.{outline}");
        assert_eq!(
            exported(Scheme::Dspace, &outline),
            [as_typed, address.clone()]
        );

        let fields = Fields::from_outline(&outline);
        let for_hubs = hub::rights_address_of(shipped("tamu"), Vocabularies::shipped(), &fields);
        assert_eq!(for_hubs.as_deref(), Some(EDUCATIONAL_USE));

        let with_address = format!("{outline}\nrights = {EDUCATIONAL_USE}");
        assert_eq!(exported(Scheme::Dspace, &with_address).len(), 2);
    }
    assert_eq!(
        exported(Scheme::Dspace, "rights = Not in copyright").len(),
        1
    );
}

#[test]
fn each_standard_statement_satisfies_texas_am() {
    let statements = Vocabularies::shipped().get("rights-statements").unwrap();
    for term in statements.terms() {
        let found = findings("tamu", &format!("rights = {}", term.code));
        assert_eq!(found.is_empty(), !term.uri.is_empty(), "{}", term.code);
    }
}

#[test]
fn only_a_reformatted_items_digital_publisher_is_a_mods_note() {
    let publisher = "digitalPublisher = Texas A & M University. Libraries";
    let scanned = format!("{publisher}\nreformatting = digitized microfilm");
    assert_eq!(
        exported(Scheme::Mods, &scanned)[0],
        "note = Made digitally available by Texas A&M University Libraries."
    );
    let born_digital = format!("{publisher}\nreformatting = born digital");
    assert_eq!(
        exported(Scheme::Mods, &born_digital)[0],
        "originInfo[@eventType=distribution]/publisher = Texas A & M University. Libraries"
    );
    let elsewhere = "digitalPublisher = Mill Library\nreformatting = reformatted digital";
    assert_eq!(
        exported(Scheme::Mods, elsewhere)[0],
        "note[@displayLabel=Digital publisher] = Mill Library"
    );
}

#[test]
fn a_mappings_condition_is_checked() {
    let start = "name = 'p'\nlabel = 'P'\nfields = [{ name = 'title' }]";
    let mapping = "title = { to = 'title', when = { field = 'kind', has = ['map'] } }";
    for (scheme, wanted) in [("mods", "“kind”"), ("dc", "takes no `when`")] {
        let source = format!("{start}\n[mappings.{scheme}]\n{mapping}");
        let mistakes = Profile::parse(&source, Vocabularies::shipped()).unwrap_err();
        assert_eq!(mistakes[0].line, 5);
        assert!(mistakes[0].message.contains(wanted), "{mistakes:?}");
    }
}

#[test]
fn beside_a_dcmi_type_a_slip_for_another_is_still_found() {
    assert_eq!(
        findings("tamu", "contentType = text\ncontentType = Notated music"),
        []
    );
    for slip in ["StilImage", "Still Image"] {
        let found = findings("tamu", &format!("contentType = Text\ncontentType = {slip}"));
        assert_eq!(found[0].rule, "unknown-term");
    }
}

#[test]
fn texas_am_has_no_rule_about_capitals_or_a_name_in_two_roles() {
    let outline = "title = REPORT OF THE STATE ENTOMOLOGIST\n\
        creator = Okafor, Ada\nsponsor = Okafor, Ada";
    assert_eq!(findings("tamu", outline), []);
}

#[test]
fn a_ledger_keeps_its_tabs() {
    let fields = record_of("transcript", "Date\tPaid\tOwed\nMay 2\t\t1.75\nMay 9\t0.50");
    let found = checker("hrc").check(&fields);
    assert!(found.iter().all(|finding| finding.field != "transcript"));
}

#[test]
fn a_texas_am_extent_is_mended_in_its_many_wrong_forms() {
    let table = [
        ("3 maps || 40 x 55 cm.", Suggested("3 maps, 40 x 55 cm.")),
        ("3 maps | | 40 x 55 cm.", Suggested("3 maps, 40 x 55 cm.")),
        ("3 maps 40 x 55 cm.", Suggested("3 maps, 40 x 55 cm.")),
        ("96 p. ; 23 cm.", Suggested("96 p., 23 cm.")),
        ("40 x 55 centimeters", Suggested("40 x 55 cm.")),
        ("1 print, 8x10", Flagged),
        ("twelve pages", Flagged),
        ("28 cm.", Passes),
        ("8 in. x 10 in.", Passes),
        ("20 cm x 30 cm", Passes),
        ("1 map on 2 sheets, 40 x 55 cm.", Passes),
        ("5 pages (2 copies)", Passes),
        ("xii, 240 pages", Passes),
    ];
    assert_outcomes("tamu", "extent", "house-form", &table);
}

#[test]
fn a_collections_dates_are_left_off_however_they_are_written() {
    let mended = Suggested("Marsh Papers");
    let table = [
        ("Marsh Papers 1901-1958", mended),
        ("Marsh Papers, 1901", mended),
        ("Marsh Papers, circa 1900s-1950s, undated", mended),
        ("Marsh Papers, 1901–58 (bulk 1920-1930)", mended),
        ("Marsh Papers (1901- )", mended),
        (
            "Marsh Papers, 1901-1958; Hale Collection",
            Suggested("Marsh Papers; Hale Collection"),
        ),
        ("War of 1812 Collection", Passes),
        ("Photograph Group 1901", Passes),
    ];
    assert_outcomes("hrc", "physicalCollection", "house-form", &table);
}
