//! The other shipped profiles, and moving between profiles.

use catchword_rules::{Checker, Fields, Profile, Severity, Vocabularies, completeness, crosswalk};

use crate::setup::{findings, shipped};

fn errors(profile: &Profile, outline: &str) -> Vec<String> {
    let findings =
        Checker::new(profile, Vocabularies::shipped()).check(&Fields::from_outline(outline));
    findings
        .into_iter()
        .filter(|finding| finding.is_error())
        .map(|finding| finding.field)
        .collect()
}

fn texas_am_level(outline: &str) -> String {
    let fields = Fields::from_outline(outline);
    completeness::reached_level(shipped("tamu"), &fields)
        .unwrap()
        .name
}

/// The DateSearch of a record that was `before` and is saved as `after`.
fn search_date(before: &str, after: &str) -> String {
    let mut fields = Fields::from_outline(after);
    shipped("hrc").derive(Some(&Fields::from_outline(before)), &mut fields);
    fields.get("dateSearch")[0].text().to_owned()
}

#[test]
fn the_texas_am_examples_get_their_levels() {
    let minimal = "
        title = Texas beyond the periphery
        contentType = text
        digitalPublisher = Texas A&M University. Libraries
        rights = In copyright
        rights = Openly accessible to the public.
        filename = 1556635.pdf
        reformatting = reformatted digital
        subject = Anthropology";
    let standard = format!(
        "{minimal}\ndatePublished = 1994\nsummary = Missions.\ncreator = Carlson, Shawn \
         Bonath\nlanguage = eng"
    );
    let fuller =
        format!("{standard}\nextent = 270 pages\ngenre = Book\ncontributor.ill = Hugill, Peter J.");
    let waived = standard.replace("Carlson, Shawn Bonath", "Not applicable");
    assert_eq!(texas_am_level("title = Only"), "none");
    assert_eq!(texas_am_level(minimal), "minimal");
    assert_eq!(texas_am_level(&standard), "standard");
    assert_eq!(texas_am_level(&waived), "standard");
    assert_eq!(texas_am_level(&fuller), "fuller");
    assert_eq!(errors(shipped("tamu"), &fuller), [""; 0]);
}

#[test]
fn a_loose_texas_am_date_is_only_a_warning() {
    let found = findings("tamu", "dateCreated = Spring 1929");
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].severity, Severity::Warning);
}

#[test]
fn a_ransom_center_book_needs_no_physical_collection() {
    let field = "physicalCollection".to_owned();
    assert!(errors(shipped("hrc"), "format = Playbills").contains(&field));
    assert!(!errors(shipped("hrc"), "format = Playbills\nformat = Books").contains(&field));
}

#[test]
fn a_search_date_follows_its_date_until_it_is_overridden() {
    let derived = "date = 1890s\ndateSearch = 1890-1899";
    assert_eq!(
        search_date(derived, &derived.replace("1890s", "circa 1849")),
        "1844-1854"
    );
    let overridden = "date = 1890s\ndateSearch = 1893";
    assert_eq!(
        search_date(overridden, &overridden.replace("1890s", "circa 1849")),
        "1893"
    );
    assert_eq!(
        findings("hrc", "date = not before 1875")[0].rule,
        "search-date"
    );
}

#[test]
fn a_value_with_no_place_in_the_new_profile_is_kept_and_flagged() {
    let fields = Fields::from_outline("title.officialtitle = Map\ncoverage.placeName = Mexico");
    let moved = crosswalk::convert(
        &fields,
        Profile::untl(),
        shipped("hrc"),
        Vocabularies::shipped(),
    );
    assert_eq!(shipped("hrc").title(&moved), Some("Map"));
    let findings = Checker::new(shipped("hrc"), Vocabularies::shipped()).check(&moved);
    let flagged = findings
        .iter()
        .find(|finding| finding.rule == "unknown-field")
        .unwrap();
    assert_eq!(moved.get(&flagged.field)[0].text(), "Mexico");
}

#[test]
fn the_manuals_profile_loads_and_checks_records() {
    let manual = include_str!("../../../../docs/profiles.md");
    let source = manual
        .split("```toml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let profile = Profile::parse(source, Vocabularies::shipped()).unwrap();
    assert_eq!(
        errors(
            &profile,
            "name = Pecan pie\ncook = Halloran, Bridget\nwritten = 1885~"
        ),
        [""; 0]
    );
    assert_eq!(
        errors(&profile, "written = about 1885"),
        ["name", "written"]
    );

    let misnamed = source.replace("\"languages\"", "\"tongues\"");
    let mistakes = Profile::parse(&misnamed, Vocabularies::shipped()).unwrap_err();
    assert!(
        source
            .lines()
            .nth(mistakes[0].line - 1)
            .unwrap()
            .contains("\"languages\"")
    );
}
