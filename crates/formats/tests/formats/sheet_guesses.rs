//! Sheets with other people's headings, labels and punctuation.

use catchword_formats::{Format, ReadChoices, survey};
use catchword_rules::{Profile, withheld};
use proptest::prelude::*;

use crate::properties::{any_text, config};
use crate::support::{file_of, options, outline, read, read_as, read_with, texts, write};

const VOLUNTEER: &str = "Photo title,Photographer,Tags,Year taken,Circa?,Lat,Long,Type,Language,Notes (staff),Donor,Location
Ice house,\"Ruiz, Eva\",ice; sheds,1931,yes,31.5,-97.1,Postcard,English,Ask Bo,Al Kim,Box 9
";

#[test]
fn a_volunteers_columns_are_placed_and_nothing_private_is_public() {
    read(VOLUNTEER).assert_is(
        "title.officialtitle = Ice house\ncreator.pht = | name: Ruiz, Eva\nsubject.KWD = ice
        subject.KWD = sheds\ndate.creation = 1931~\ncoverage.placePoint = north=31.5; east=-97.1;
        resourceType = image_postcard\nformat = image\nlanguage = eng\nnote.nonDisplay = Ask Bo
        note.nonDisplay = Box 9\nDonor = Al Kim",
    );
    for profile in Profile::shipped() {
        let fields = read_as(&profile.name, VOLUNTEER).record().fields;
        let public = format!("{:?}", profile.public(&fields));
        assert!(
            public.contains("Ruiz") && public.contains("sheds"),
            "{public}"
        );
        assert!(
            !public.contains("Ask Bo") && !public.contains("Al Kim"),
            "{public}"
        );
    }
}

#[test]
fn guesses_are_shown_and_the_users_separator_wins() {
    let mut options = options("untl");
    let layout = survey(
        file_of(VOLUNTEER).path(),
        "file",
        &options,
        &ReadChoices::default(),
    )
    .layout;
    assert_eq!(
        layout.columns[1].guess.as_deref(),
        Some("Its heading names a role")
    );
    assert_eq!(layout.columns[2].separator.as_deref(), Some(";"));
    read(VOLUNTEER).assert_notice("“Photographer” as Creator: Photographer");
    options.separator = Some("/".to_owned());
    assert_eq!(
        texts(&read_with(&options, VOLUNTEER).record().fields, "subject"),
        ["ice; sheds"]
    );
}

#[test]
fn numbered_bare_and_system_headings_are_placed() {
    read("title1,title2,Subject 2,Rights,Source,Identifier\nA,B,c,Ask,Album,k1\n").assert_is(
        "title.officialtitle = A\ntitle.addedtitle = B\nsubject.KWD = c\nrights.statement = Ask
        source.other = Album\nidentifier.OTHER = k1",
    );
    read("title,field_linked_agent\nA,relators:edt:person:Oz|relators:pbl:corporate_body:Co\n")
        .assert_is("title.officialtitle = A\ncontributor.edt = | name: Oz | type: per\npublisher = | name: Co");
    read("Title\tOCLC number\tDate created\tCONTENTdm number\nA\t5\t2009-01-01\t1\n").assert_is(
        "title.officialtitle = A\nidentifier.OCLC = 5\nDate created = 2009-01-01\nidentifier.OTHER = 1",
    );
}

#[test]
fn a_second_column_for_a_single_place_is_no_error() {
    read("Title,Date,Year\nA,1931-05,1931\n")
        .assert_is("title.officialtitle = A\ndate.creation = 1931-05\nYear = 1931");
}

#[test]
fn a_derived_format_does_not_change_a_record_that_exists() {
    let row = read("id,Type\n1,Postcard\n").record();
    let coverage = row.coverage.unwrap().widened_to(&row.fields);
    let after = coverage.apply(&outline("format = other"), &row.fields);
    assert_eq!(
        after,
        outline("format = other\nresourceType = image_postcard")
    );
}

#[test]
fn our_own_exports_are_not_interpreted() {
    for record in [
        "language = English",
        "resourceType = text",
        "Photographer = Oz",
        "subject.KWD = a; b",
    ] {
        for format in [Format::Csv, Format::Tsv, Format::Xlsx] {
            read(write(format, &[outline(record)])).assert_is(record);
        }
    }
    let record = "subject.KWD = a\nsubject.KWD = b\nlanguage = eng";
    let result = read(write(Format::Contentdm, &[outline(record)]));
    assert_eq!(result.sources[0].format, Format::Contentdm);
    result.assert_is(record);
}

#[test]
fn dspaces_authority_key_is_taken_off() {
    let result = read_as("tamu", "id,dc.creator\n+,Oz::k9::500\n");
    result.assert_notice("authority keys");
    result.assert_is("creator = Oz");
}

#[test]
fn compound_objects_are_related_records_or_use_their_field() {
    let records = read("Title\tCONTENTdm file name\nPage 1\t2.jp2\nDiary\t3.cpd\n").fields();
    assert_eq!(
        records[0].get("relation"),
        outline("relation.part-of = Diary").get("relation")
    );
    assert_eq!(texts(&records[1], "relation"), ["Page 1"]);
    let records = read_as("dc", "objectid,parentid,title\nd1,,Diary\nd2,d1,Page\n").fields();
    assert_eq!(
        records[0].get("compound"),
        outline("compound.key = d1").get("compound")
    );
    assert_eq!(
        records[1].get("compound"),
        outline("compound.partOf = d1").get("compound")
    );
}

#[test]
fn rows_that_are_passed_over_and_unknown_columns_are_named() {
    let result = read("```\ntitle,,date\nA,x,1931\ntitle,,date\n```\n");
    result.assert_notice("passed over: row 1 and row 5");
    result.assert_notice("repeated, and were passed over: row 4");
    result.assert_notice("“column 2” in row 3");
    read(format!("title,date{}\n", ",zz".repeat(100))).assert_notice("and 60 more");
}

#[test]
fn quotation_marks_read_as_their_writer_meant() {
    read("Title, Creator\n\"A\", \"Oz, Al\"\n")
        .assert_is("title.officialtitle = A\ncreator = | name: Oz, Al");
    assert_eq!(
        read("title,date\n\"Red\" at home,1931\n").titles(),
        ["\"Red\" at home"]
    );
}

#[test]
fn a_sheet_in_gbk_is_read() {
    let title = "北京大学图书馆收藏的清代地图与老照片以及民国时期的报纸杂志和手稿书信目录";
    let sheet = format!("title\n{}", format!("{title}\n照片a{title}\n").repeat(5));
    assert_eq!(read(encoding_rs::GBK.encode(&sheet).0).titles()[0], title);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..config() })]

    #[test]
    fn spaces_before_quoted_cells_change_nothing(text in any_text()) {
        let cell = format!("\"x{}\"", text.replace('"', "\"\""));
        let spaced = read(format!("title,note,date\nA,  {cell}, {cell}\n")).fields();
        prop_assert_eq!(spaced, read(format!("title,note,date\nA,{cell},{cell}\n")).fields());
    }
}

#[test]
fn a_heading_that_names_its_place_keeps_it_beside_guessed_ones() {
    for profile in Profile::shipped() {
        let offered =
            catchword_formats::sheet::targets(profile, catchword_rules::Vocabularies::shipped());
        // Roles are many and all alike.
        for (heading, _) in offered
            .iter()
            .flat_map(|(_, targets)| targets.iter().take(30))
        {
            let result = read_as(&profile.name, format!("id,{heading},Smell\n1,x,y\n"));
            let target = result.sources[0].columns[1]
                .1
                .as_deref()
                .unwrap_or_default();
            assert!(
                target.starts_with(heading.as_str()),
                "{heading} became {target}"
            );
        }
    }
}

#[test]
fn a_museums_columns_are_placed_but_not_its_valuations() {
    let sheet = "Accession No.,Object Name,Maker,Date Made,Materials,Measurements,Culture,Insurance Value,Condition Notes,Home Location
1984.2,Butter churn,\"Voss, Ida\",1890,oak,60 x 30 cm,German,900,Cracked,Shelf 4
";
    read_as("dc", sheet).assert_is(
        "identifier = 1984.2\ntitle = Butter churn\ncreator = Voss, Ida\ndate.created = 1890
        format.medium = oak\nformat.extent = 60 x 30 cm\nCulture = German\nInsurance Value = 900
        staffNote = Cracked\nstaffNote = Shelf 4",
    );
}

#[test]
fn an_archives_columns_are_placed_and_its_prose_is_not_split() {
    let sheet = "Reference code,Title,Inclusive dates,Scope and content,Date received,Written in
MS 4/2,Ledger,1901/1904,Sales; debts,2001-03-04,Welsh
";
    read_as("dc", sheet).assert_is(
        "identifier = MS 4/2\ntitle = Ledger\ndate = 1901/1904\ndescription = Sales; debts
        Date received = 2001-03-04\nlanguage = wel",
    );
}

#[test]
fn a_collections_name_becomes_the_sites_code() {
    let mut options = options("untl");
    let about = options
        .vocabularies
        .get("collections")
        .unwrap()
        .about
        .clone();
    let terms = vec![catchword_rules::Term::new("RIV", "River Maps")];
    options
        .vocabularies
        .insert(catchword_rules::Vocabulary::new(about, terms));
    read_with(&options, "Collection\nRiver Maps\n").assert_is("collection = RIV");
}

#[test]
fn a_map_for_the_items_date_is_not_for_contentdms_own() {
    let mut options = options("dc");
    options.map = vec![("Date Created".to_owned(), "date".to_owned())];
    let sheet = "Date Created\tDate created\tCONTENTdm number\n1931\t2009-01-01\t7\n";
    assert_eq!(
        texts(&read_with(&options, sheet).record().fields, "date"),
        ["1931"]
    );
}

#[test]
fn contentdms_own_dates_are_known_in_any_letter_case() {
    let sheet =
        "TITLE\tDATE CREATED\tDATE MODIFIED\tCONTENTDM NUMBER\nA\t2009-01-01\t2010-01-01\t7\n";
    assert_eq!(read(sheet).record().fields.get("date"), []);
}

#[test]
fn a_term_may_end_with_a_full_stop() {
    read("Language,Type\nEnglish.,Postcards.\n")
        .assert_is("language = eng\nresourceType = image_postcard\nformat = image");
}

#[test]
fn a_name_in_parts_is_joined() {
    let sheet = "title,author1_fname,author1_mname,author1_lname,author1_suffix,author2_lname,Donor last name,Filmname
A,Al,B.,Oz,Jr.,Mill Press,Kim,Reel
";
    read(sheet).assert_is(
        "title.officialtitle = A\ncreator.aut = | name: Oz, Al B., Jr.\ncreator.aut = | name: Mill Press
        Donor last name = Kim\nFilmname = Reel",
    );
}

#[test]
fn prefixes_refinements_and_modifiers_are_seen_through() {
    read_as(
        "dc",
        "Info - Title,Info - Year,Info - Tags,Info - Staff remarks,Box\nA,1931,ice,Ask Bo,\n",
    )
    .assert_is("title = A\ndate = 1931\nsubject = ice\nstaffNote = Ask Bo");
    read_as(
        "dc",
        "Exhibit title,Format.dimensions,Subject - Topic,Owner identifier\nA,4 cm,x|~|y,k9\n",
    )
    .assert_is("title = A\nformat.extent = 4 cm\nsubject = x\nsubject = y\nOwner identifier = k9");
}

#[test]
fn values_that_only_look_like_a_fields_are_left_alone() {
    let cells = [
        ("Key", "ark:/12345/b1931"),
        ("Department", "English"),
        ("object_location", "/objects/a.pdf"),
        ("Transcript", "a.csv"),
        ("media_use", "http://example.org/use#Original"),
    ];
    for (heading, value) in cells {
        read_as("dc", format!("title,{heading}\nA,{value}\n"))
            .assert_is(&format!("title = A\n{heading} = {value}"));
    }
    for profile in Profile::shipped() {
        for fields in read_as(&profile.name, "Title,Location\nA,KW66H\nB,Box 2\nC,Annex\n").fields()
        {
            assert_eq!(profile.public(&fields).entries().count(), 1, "{fields:?}");
        }
    }
}

#[test]
fn what_the_source_kept_from_the_public_is_marked() {
    let cases = [
        ("published", "0", "1"),
        ("Public?", "No", "Yes"),
        ("Suppress", "Yes", "No"),
        ("publicationStatus", "Draft", "Published"),
        ("Object - Visibility", "private", "open"),
    ];
    for profile in Profile::shipped() {
        for (heading, closed, open) in cases {
            let result = read_as(
                &profile.name,
                format!("Title,{heading}\nA,{closed}\nB,{open}\n"),
            );
            result.assert_notice("any batch that publishes (1 record)");
            let records = result.fields();
            let marks: Vec<bool> = records.iter().map(withheld::is_marked).collect();
            assert_eq!(marks, [true, false], "{heading}");
            assert!(!withheld::is_marked(&profile.public(&records[0])));
        }
    }
}

#[test]
fn a_parent_that_is_not_in_the_sheet_is_named() {
    let result = read_as(
        "dc",
        "objectid,parentid,title\nd1,,Diary\nd2,d1,Page\nd3,d9,Leaf\n",
    );
    result.assert_notice("Found 1 compound object,");
    result.assert_notice("not in the sheet: “d9”");
}

#[test]
fn terms_are_found_among_a_columns_other_values() {
    let records = read_as(
        "dc",
        "Rights,Type\nCC BY 4.0,StillImage\nAsk us,Letter\nAsk,Map\n",
    )
    .fields();
    assert_eq!(
        texts(&records[0], "rightsStatement"),
        ["https://creativecommons.org/licenses/by/4.0/"]
    );
    assert_eq!(texts(&records[0], "type"), ["StillImage"]);
}
