//! MARC 21, as ISO 2709 and as MARCXML.

use catchword_formats::Format;

use crate::support::{
    PROFILES, ReadResult, assert_contains, marc_lines, outline, read, read_as, texts, write,
    write_outline,
};

const UTF_8_LEADER: &str = "00000nam a2200000 a 4500";
const MARC_8_LEADER: &str = "00000nam  2200000 a 4500";

/// A record from fields written like `245 10$aTitle` or `001 12`.
fn iso2709(leader: &str, fields: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut directory = Vec::new();
    let mut data = Vec::new();
    for field in fields {
        let field = field.as_ref();
        let content = &field[4..];
        directory.extend(&field[..3]);
        directory.extend(format!("{:04}{:05}", content.len() + 1, data.len()).bytes());
        data.extend(
            content
                .iter()
                .map(|&byte| if byte == b'$' { 0x1F } else { byte }),
        );
        data.push(0x1E);
    }
    [leader.as_bytes(), &directory, b"\x1E", &data, b"\x1D"].concat()
}

fn titled(title: &str) -> Vec<u8> {
    iso2709(UTF_8_LEADER, &[format!("245 00$a{title}")])
}

fn read_marc8_title(title: &[u8]) -> ReadResult {
    read(iso2709(MARC_8_LEADER, &[[b"245 00$a", title].concat()]))
}

/// Fails unless the fields read as `expected`, beside the type and format that the leader gives.
#[track_caller]
fn assert_reads(fields: &[&str], expected: &str) {
    let mut record = read(iso2709(UTF_8_LEADER, fields)).record();
    record.fields.take("resourceType");
    record.fields.take("format");
    assert_eq!(record.fields, outline(expected));
}

fn exported_lines(record: &str) -> String {
    marc_lines(&write_outline(Format::Marc, record).bytes)
}

#[test]
fn subfields_are_joined_without_the_punctuation_that_led_to_them() {
    assert_reads(
        &[
            "245 10$aFerries :$ba survey.$nPart 2,$pTolls.",
            "300   $a9 p. :$bill. ;$c28 cm.",
        ],
        "title.officialtitle = Ferries: a survey. Part 2. Tolls
         description.physical = 9 p. : ill. ; 28 cm.",
    );
}

#[test]
fn the_period_of_an_abbreviation_stays() {
    assert_reads(&["245 10$aHale & Co."], "title.officialtitle = Hale & Co.");
}

#[test]
fn a_record_without_isbd_punctuation_keeps_every_mark() {
    let record = iso2709("00000nam a2200000 c 4500", &["245 00$aThe end."]);
    assert_eq!(read(record).titles(), ["The end."]);
}

#[test]
fn a_name_gets_its_type_from_its_tag_and_its_field_from_its_role() {
    assert_reads(
        &[
            "100 1 $aLee, Dana,$d1950-$eauthor.",
            "710 2 $aHale Press.$4edt",
            "711 2 $aExpo$4pht",
        ],
        "creator.aut = | name: Lee, Dana, 1950- | type: per
         contributor.edt = | name: Hale Press | type: org
         creator.pht = | name: Expo | type: event",
    );
}

#[test]
fn a_subject_is_placed_by_its_thesaurus_with_its_subdivisions() {
    assert_reads(
        &["650  0$aFerries$zTexas$vMaps.", "655  7$aAtlases.$2lcgft"],
        "subject.LCSH = Ferries -- Texas -- Maps\nsubject.LCGFT = Atlases",
    );
}

#[test]
fn an_imprint_is_one_publisher_and_a_date() {
    assert_reads(
        &["260   $aWaco :$bHale,$c1911."],
        "publisher = | name: Hale | location: Waco\ndate.creation = 1911",
    );
}

#[test]
fn language_codes_that_were_run_together_are_parted() {
    assert_reads(&["041 0 $aengspa"], "language = eng\nlanguage = spa");
}

#[test]
fn the_language_in_008_counts_only_when_no_field_gives_one() {
    let fixed = format!("008 {}fre d", " ".repeat(35));
    let alone = read(iso2709(UTF_8_LEADER, &[&fixed])).record();
    assert_eq!(texts(&alone.fields, "language"), ["fre"]);
    let with_041 = read(iso2709(UTF_8_LEADER, &[&fixed, "041   $aspa"])).record();
    assert_eq!(texts(&with_041.fields, "language"), ["spa"]);
}

#[test]
fn an_oclc_number_loses_its_prefixes() {
    assert_reads(&["035   $a(OCoLC)ocm00123"], "identifier.OCLC = 00123");
}

#[test]
fn a_record_is_known_by_its_agency_and_control_number() {
    let record = read(iso2709(UTF_8_LEADER, &["001  12 ", "003 TxWaco"])).record();
    assert_eq!(record.source_id.unwrap(), "(TxWaco)12");
    assert_eq!(
        read(iso2709(UTF_8_LEADER, &["001 12"])).record().source_id,
        None
    );
}

#[test]
fn a_subfield_with_no_place_is_kept_unless_it_only_links_fields() {
    assert_reads(
        &["245 10$81.1$aFerries$h[map]"],
        "title.officialtitle = Ferries\nmarc:245$h = [map]",
    );
}

#[test]
fn a_field_with_no_place_goes_out_as_it_came() {
    let fields = read(iso2709(
        UTF_8_LEADER,
        &["007 aj canzn", "590 1 $aGift$bof Hale"],
    ))
    .fields();
    let lines = marc_lines(&write(Format::Marc, &fields));
    assert_contains(&lines, "=007  aj canzn\n");
    assert_contains(&lines, "=590  1 $aGift$bof Hale\n");
}

#[test]
fn a_record_that_describes_no_item_is_rejected_by_kind() {
    for (letter, kind) in [
        ('z', "an authority"),
        ('y', "a holdings"),
        ('w', "a classification"),
    ] {
        let leader = format!("00000n{letter}  a2200000n  4500");
        read(iso2709(&leader, &["150   $aFerries"])).assert_problem(&format!(
            "This is {kind} record (“Ferries”), not a bibliographic"
        ));
    }
}

#[test]
fn padding_around_records_is_passed_over() {
    let file = [
        "\u{FEFF}".as_bytes(),
        &titled("A"),
        b"\r\n",
        &titled("B"),
        b"\0\x1A",
    ]
    .concat();
    assert_eq!(read(file).titles(), ["A", "B"]);
}

#[test]
fn a_directory_that_counted_characters_for_bytes_is_read_anyway() {
    let record = iso2709(UTF_8_LEADER, &["245 00$aCaf_", "500   $aNote"]);
    let miscounted = String::from_utf8(record).unwrap().replace('_', "é");
    assert_eq!(read(miscounted).titles(), ["Café"]);
}

#[test]
fn a_damaged_record_costs_only_itself() {
    let result = read([titled("A"), b"00009nam\x1D".to_vec(), titled("B")].concat());
    assert_eq!(result.titles(), ["A", "B"]);
    result.assert_problem("file, record 2: Its directory does not match its fields.");
}

#[test]
fn a_file_that_is_cut_short_yields_its_whole_records() {
    let file = [titled("A"), titled("B")].concat();
    let result = read(&file[..file.len() - 3]);
    assert_eq!(result.titles(), ["A"]);
    result.assert_problem("The file is cut short in record 2.");
}

#[test]
fn utf_8_that_is_flagged_as_marc_8_is_read_but_not_the_reverse() {
    assert_eq!(read_marc8_title("Peña".as_bytes()).titles(), ["Peña"]);
    read(iso2709(UTF_8_LEADER, &[b"245 00$aPe\xE4na"]))
        .assert_problem("It says that it is UTF-8, but it is not.");
}

#[test]
fn marc_8_is_read_with_its_accents_escapes_and_references() {
    let titles: [(&[u8], &str); 6] = [
        (b"Pe\xE4na", "Peña"),
        (b"\xEBt\xECs", "t\u{361}s"),
        (b"\x88The \x89end", "The end"),
        (b"m\x1Bp2\x1B(B \x1Bga\x1Bs-ray", "m² α-ray"),
        (b"\x1B)!E\xA2re", "Øre"),
        (b"&#x65E5; &#xD800;x", "日 &#xD800;x"),
    ];
    for (bytes, title) in titles {
        let result = read_marc8_title(bytes);
        assert_eq!(result.sources[0].encoding, "MARC-8");
        assert_eq!(result.titles(), [title]);
    }
}

#[test]
fn marc_8_beyond_latin_is_rejected_with_the_command_that_converts_it() {
    let titles: [(&[u8], &str); 5] = [
        (b"\x1B(Sabc", "Greek script"),
        (b"\x1B(2abc", "Hebrew script"),
        (b"\x1B(3abc", "Arabic script"),
        (b"\x1B", "a script other than Latin"),
        (b"a\xAF", "the byte 0xAF"),
    ];
    for (bytes, what) in titles {
        let result = read_marc8_title(bytes);
        result.assert_problem(&format!("It is in MARC-8 and uses {what}"));
        result.assert_problem("yaz-marcdump -f MARC-8 -t UTF-8");
    }
}

#[test]
fn a_marcxml_field_without_a_tag_rejects_its_record() {
    read("<record><datafield><subfield code='a'>A</subfield></datafield></record>")
        .assert_problem("One of its fields has no tag.");
}

#[test]
fn the_title_says_whether_there_is_a_main_entry_and_how_much_to_skip() {
    assert_contains(
        &exported_lines("title.officialtitle = Ferry"),
        "=245  00$aFerry",
    );
    let with_author =
        exported_lines("title.officialtitle = The Ferry\ncreator.aut = | name: Lee, Dana");
    assert_contains(&with_author, "=245  14$aThe Ferry");
}

#[test]
fn fields_that_may_not_repeat_are_written_once() {
    let lines = exported_lines(
        "title.officialtitle = A\ntitle.officialtitle = B
         creator.aut = | name: Lee, Dana\ncreator.aut = | name: Reed, Ann
         identifier.LCCN = 1\nidentifier.LCCN = 2",
    );
    for line in [
        "=246  3 $aB",
        "=100  1 $aLee, Dana",
        "=700  1 $aReed, Ann",
        "=024  8 $a2",
    ] {
        assert_contains(&lines, line);
    }
}

#[test]
fn long_text_is_carried_on_in_a_repeat_of_its_field() {
    let note = "é".repeat(6_000);
    let export = write_outline(Format::Marc, &format!("note.display = {note}"));
    let fields = read(export.bytes).record().fields;
    assert_eq!(fields.get("note").len(), 2);
    assert_eq!(texts(&fields, "note").concat(), note);
}

#[test]
fn what_does_not_fit_in_a_record_is_reported() {
    let export = write_outline(
        Format::Marc,
        &format!("note.display = {}", "x".repeat(120_000)),
    );
    assert!(export.bytes.len() <= 99_999);
    assert_eq!(
        export.notices,
        ["MARC 21 could not carry an overlong field 500."]
    );
}

#[test]
fn the_leader_gives_the_type_of_resource() {
    let types = [
        ('a', "Text"),
        ('g', "MovingImage"),
        ('j', "Sound"),
        ('k', "StillImage"),
    ];
    for (letter, code) in types {
        let record = iso2709(
            &format!("00000n{letter}m a2200000 a 4500"),
            &["245 00$aFerry"],
        );
        assert_eq!(
            texts(&read_as("tamu", record).record().fields, "contentType"),
            [code]
        );
    }
}

#[test]
fn the_author_of_another_work_is_no_contributor() {
    assert_reads(
        &["700 1 $aLee, Dana.$tTolls."],
        "marc:700.1# = $a Lee, Dana. $t Tolls.",
    );
}

#[test]
fn the_original_script_goes_with_the_field_that_it_is_linked_to() {
    let fields = [
        "100 1 $6880-01$aPetrov, Ivan,$eauthor.",
        "245 10$6880-02$aParom",
        "880 1 $6100-01/(N$aПетров, Иван",
        "880 10$6245-02/(N$aПаром",
        "880   $6500-00$aКарта",
    ];
    assert_reads(
        &fields,
        "creator.aut = | name: Petrov, Ivan | type: per | info: Петров, Иван
         title.officialtitle = Parom\ntitle.paralleltitle = Паром\nnote.display = Карта",
    );
    let record = read_as("dc", iso2709(UTF_8_LEADER, &fields)).record();
    assert_eq!(
        texts(&record.fields, "creator"),
        ["Petrov, Ivan", "Петров, Иван"]
    );
}

#[test]
fn a_subordinate_unit_a_thesaurus_and_an_odd_role_are_all_kept() {
    assert_reads(
        &[
            "110 2 $aTexas$bSenate",
            "650  2$aMalaria",
            "650  7$aFords$2riverwords",
            "700 1 $aLee,$eferryman.",
        ],
        "creator = | name: Texas. Senate | type: org\nsubject.MESH = Malaria\nsubject.OTH = Fords
         marc:650$2 = riverwords\ncontributor.oth = | name: Lee | type: per | info: ferryman",
    );
}

#[test]
fn a_publisher_with_two_places_is_one_publisher() {
    assert_reads(
        &["264  1$aWaco ;$aAustin :$bHale,$c[1911]"],
        "publisher = | name: Hale | location: Waco; Austin\ndate.creation = 1911",
    );
}

#[test]
fn a_binding_contents_and_a_related_address_each_find_their_place() {
    assert_reads(
        &[
            "020   $a0306406152 (cloth)",
            "505 00$tFords /$rLee --$tTolls.",
            "856 42$uhttps://example.org/review",
        ],
        "identifier.ISBN = 0306406152\nmarc:020$q = (cloth)\nnote.display = Fords / Lee -- Tolls.
         relation = https://example.org/review",
    );
}

#[test]
fn the_date_in_008_counts_only_when_no_field_gives_one() {
    let dates = [
        ("s1911    ", "1911"),
        ("s19uu    ", "19XX"),
        ("m19111913", "1911/1913"),
        ("c19119999", "1911/.."),
        ("q191u192u", "[1910..1929]"),
    ];
    for (coded, edtf) in dates {
        let fixed = format!("008 000101{coded}");
        let alone = read(iso2709(UTF_8_LEADER, &[&fixed])).record();
        assert_eq!(texts(&alone.fields, "date"), [edtf]);
        let with_260 = read(iso2709(UTF_8_LEADER, &[&fixed, "260   $c1950"])).record();
        assert_eq!(texts(&with_260.fields, "date"), ["1950"]);
    }
}

#[test]
fn a_note_that_is_marked_private_is_public_in_no_profile() {
    for profile in PROFILES {
        let record = read_as(profile, iso2709(UTF_8_LEADER, &["561 0 $aSecret"])).record();
        assert_contains(&format!("{:?}", record.fields), "Secret");
        assert!(!format!("{:?}", record.profile.public(&record.fields)).contains("Secret"));
    }
}

#[test]
fn unimarc_is_refused_by_name() {
    read(iso2709(
        "00000nam0 2200000   450 ",
        &[b"200 1 $aLe bac \xAF"],
    ))
    .assert_problem("This is UNIMARC");
    read("<record><datafield tag='200'><subfield code='a'>Le bac</subfield></datafield></record>")
        .assert_problem("This is UNIMARC");
}
