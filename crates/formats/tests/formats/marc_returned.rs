//! A record that was read from MARC goes back as it came, apart from its edits.

use std::sync::Arc;

use catchword_formats::{ExportOptions, Format, Outgoing, ReadOptions};
use catchword_rules::crosswalk::convert;
use catchword_rules::{Entry, Fields, Profile, Vocabularies, meta};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::properties::config;
use crate::support::{
    PROFILES, assert_contains, export, marc_lines, outline, profile, read, read_as, read_with,
    write_as,
};

const SOURCE: &str = r"=LDR  00000ctm a2200000Ia 4500
=001  71
=003  TxWaco
=008  990101s1911    ru a          000 0 rus d
=906    $aLocal
=020    $a0306406152 (cloth)
=041  1 $arus$hger
=100  1 $6880-01$aPetrov, Ivan,$d1850-1920,$eauthor.$0http://example.org/n1
=240  10$aFähre.$lRussian
=245  10$6880-02$aParom$h[manuscript] :$bocherk /$cIvan Petrov.
=260    $6880-03$aTver :$bVolga,$c[1911]
=300    $a9 leaves ;$c28 cm.
=300    $a1 map
=520    $aOn ferries.
=520    $aOn tolls.
=561  0 $aSecret gift.
=561  0 $aSecret gift.
=600  00$aOlga,$cof Tver$vPortraits.
=651  0$aGorodnya$xHistory$yTo 1917$vSources.
=650  7$aFerries.$2fast$0(OCoLC)fst1
=650  7$aFords.$2riverwords
=700  12$aPetrov, Ivan.$tMost.
=856  41$uhttps://example.org/71/$xSecret login
=880  1 $6100-01/(N$aПетров, Иван
=880  10$6245-02/(N$aПаром
=880    $6260-03/(N$aТверь :$bВолга,$c1911.
";

/// MarcEdit's text has a backslash for a blank indicator.
fn as_mrk() -> String {
    let mut text = String::new();
    for line in source_lines() {
        match line.find('$') {
            Some(start) => {
                let indicators = line[start - 2..start].replace(' ', "\\");
                text.push_str(&format!("{}  {indicators}{}\n", &line[..4], &line[start..]));
            }
            None => text.push_str(&format!("{line}\n")),
        }
    }
    text
}

fn source_lines() -> Vec<String> {
    SOURCE.lines().map(normal_line).collect()
}

/// With two columns for indicators, and without the leader's lengths.
fn normal_line(line: &str) -> String {
    if line.starts_with("=LDR") {
        return format!("=LDR  00000{}00000{}", &line[11..18], &line[23..]);
    }
    match line.find('$') {
        Some(start) => format!("{}  {}", &line[..4], &line[start - 2..]),
        None => line.to_owned(),
    }
}

fn imported(profile: &str) -> Fields {
    read_as(profile, as_mrk()).record().fields
}

fn lines_of(bytes: &[u8]) -> Vec<String> {
    marc_lines(bytes)
        .trim_end()
        .lines()
        .map(normal_line)
        .collect()
}

fn exported(profile: &str, fields: &Fields) -> Vec<String> {
    lines_of(&write_as(profile, Format::Marc, std::slice::from_ref(fields)).bytes)
}

/// The UNTL record without the entries that have this text, and with those of an outline.
fn edited(old_text: &str, new_entries: &str) -> Fields {
    let mut fields = imported("untl");
    fields.retain(|_, entry| entry.text() != old_text);
    for (name, entry) in outline(new_entries).entries() {
        fields.push(name, entry.clone());
    }
    fields
}

/// Fails unless the export lacks just the source's fields with these tags, and has just these lines besides.
#[track_caller]
fn assert_changes(fields: &Fields, gone: &[&str], new: &[&str]) {
    let source = source_lines();
    let lines = exported("untl", fields);
    let missing = source.iter().filter(|line| !lines.contains(line));
    let added = lines.iter().filter(|line| !source.contains(line));
    assert_eq!(added.map(|line| &line[1..]).collect::<Vec<_>>(), new);
    assert_eq!(missing.map(|line| &line[1..4]).collect::<Vec<_>>(), gone);
}

#[test]
fn an_unedited_record_is_the_same_in_every_profile_and_nothing_is_said_to_be_lost() {
    for name in PROFILES {
        let export = write_as(name, Format::Marc, &[imported(name)]);
        assert_eq!(lines_of(&export.bytes), source_lines(), "{name}");
        assert_eq!(export.notices, [""; 0]);
    }
}

#[test]
fn a_record_in_mets_or_oai_pmh_has_its_original_too() {
    let marc = "<record><leader>00000cem a2200000 a 4500</leader>
        <datafield tag='651' ind1=' ' ind2='0'><subfield code='a'>Gorodnya</subfield></datafield></record>";
    let wrapped = [
        format!("<mets><dmdSec><mdWrap><xmlData>{marc}</xmlData></mdWrap></dmdSec></mets>"),
        format!(
            "<OAI-PMH><GetRecord><record><header/><metadata>{marc}</metadata></record></GetRecord></OAI-PMH>"
        ),
    ];
    for file in wrapped {
        let lines = exported("untl", &read(file).record().fields);
        assert_eq!(
            lines,
            ["=LDR  00000cem a2200000 a 4500", "=651   0$aGorodnya"]
        );
    }
}

#[test]
fn what_an_import_adds_changes_nothing_but_for_the_ark() {
    let mut fields = edited("", "identifier.OTHER = (TxWaco)71");
    meta::set(&mut fields, meta::ARK, "ark:/99999/x1");
    assert_changes(&fields, &[], &["024  7 $aark:/99999/x1$2ark"]);
}

#[test]
fn a_new_title_keeps_its_link_and_its_other_subfields() {
    assert_changes(
        &edited("Parom: ocherk", "title.officialtitle = The ferry: a sketch"),
        &["245"],
        &["245  14$6880-02$aThe ferry$h[manuscript] :$ba sketch /$cIvan Petrov."],
    );
}

#[test]
fn a_second_title_or_creator_is_no_second_245_or_main_entry() {
    assert_changes(
        &edited(
            "",
            "title.officialtitle = Most\ncreator.aut = | name: Lee, Dana",
        ),
        &[],
        &["246  3 $aMost", "700  1 $aLee, Dana,$eauthor.$4aut"],
    );
}

#[test]
fn a_new_date_goes_in_the_same_imprint_and_in_008() {
    assert_changes(
        &edited("1911", "date.creation = 1912~"),
        &["008", "260", "880"],
        &[
            "008  990101s1912    ru a          000 0 rus d",
            "046    $k1912~$2edtf",
            "260    $6880-03$aTver :$bVolga,$c[approximately 1912]",
            "880    $6260-03/(N$aТверь :$bВолга",
        ],
    );
}

#[test]
fn a_046_goes_with_the_date_that_it_coded() {
    let first = write_as("untl", Format::Marc, &[outline("date.creation = 1912~")]);
    let mut fields = read(first.bytes).record().fields;
    fields.push("note", Entry::new(Some("display"), "Torn"));
    fields.take("resourceType");
    assert_contains(&exported("untl", &fields).join("\n"), "=046    $k1912~");
    fields.set("date", vec![Entry::new(Some("creation"), "1913")]);
    assert!(!exported("untl", &fields).join("\n").contains("1912"));
}

#[test]
fn a_new_language_goes_in_041_and_008() {
    assert_changes(
        &edited("rus", "language = ukr"),
        &["008", "041"],
        &[
            "008  990101s1911    ru a          000 0 ukr d",
            "041  1 $aukr$hger",
        ],
    );
}

#[test]
fn the_leader_follows_only_a_type_of_another_kind() {
    let letter = exported("untl", &edited("text", "resourceType = text_letter"));
    assert_eq!(letter[..4], source_lines()[..4]);
    let map = exported("untl", &edited("text", "resourceType = image_map"));
    assert_contains(&map[0], "cem a");
    assert_contains(&map[3], "ru |||||||||||||||||rus d");
}

#[test]
fn an_edited_heading_keeps_the_kinds_of_its_other_terms() {
    assert_changes(
        &edited(
            "Gorodnya -- History -- To 1917 -- Sources",
            "subject.LCSH = Gorodnya -- History -- To 1917 -- Maps",
        ),
        &["651"],
        &["651   0$aGorodnya$xHistory$yTo 1917$vMaps."],
    );
}

#[test]
fn an_edited_heading_loses_its_authority_number_and_the_notice_says_so() {
    let fields = edited("Ferries", "subject.FAST = Barges");
    assert_changes(&fields, &["650"], &["650   7$aBarges.$2fast"]);
    let notices = write_as("untl", Format::Marc, &[fields]).notices;
    assert_eq!(notices, ["MARC 21 could not carry marc:650$0."]);
}

#[test]
fn an_edited_name_keeps_its_original_script() {
    assert_changes(
        &edited(
            "Petrov, Ivan, 1850-1920",
            "creator.aut = | name: Petrov, Ivan, 1851-1920 | info: Петров, Иван",
        ),
        &["100"],
        &["100  1 $6880-01$aPetrov, Ivan,$d1851-1920,$eauthor.$4aut"],
    );
}

#[test]
fn without_its_author_a_uniform_title_is_the_main_entry() {
    assert_changes(
        &edited("Petrov, Ivan, 1850-1920", ""),
        &["100", "240", "880"],
        &["130  0 $aFähre.$lRussian"],
    );
}

#[test]
fn a_field_whose_880_is_removed_loses_its_link() {
    assert_changes(
        &edited("Паром", ""),
        &["245", "880"],
        &["245  10$aParom$h[manuscript] :$bocherk /$cIvan Petrov."],
    );
}

#[test]
fn the_public_gets_no_private_note_and_no_unknown_field_or_subfield() {
    for name in PROFILES {
        let public = profile(name).public(&imported(name));
        let text = exported(name, &public).join("\n");
        for private in [
            "Secret",
            "Local",
            "fst1",
            "riverwords",
            "manuscript",
            "Most",
            "990101",
        ] {
            assert!(!text.contains(private), "{name} has {private}:\n{text}");
        }
        assert_contains(&text, "=LDR  00000ctm a2200000Ia 4500\n=008  000101s1911");
        assert_contains(&text, "=651   0$aGorodnya$xHistory$yTo 1917$vSources.\n");
        assert_contains(&text, "=650   4$aFords.\n");
        assert_contains(&text, "=856  41$uhttps://example.org/71/\n");
    }
}

#[test]
fn a_sites_own_private_field_is_withheld_too() {
    let source = profile("dc")
        .source
        .replace("means = [\"summary\"]", "public = false");
    let own = Arc::new(Profile::parse(&source, Vocabularies::shipped()).unwrap());
    let fields = read_with(&ReadOptions::new(&own), as_mrk()).record().fields;
    let public = own.public(&fields);
    let records = [Outgoing::new(&own, &fields), Outgoing::new(&own, &public)];
    let export = export(Format::Marc, &records, ExportOptions::default());
    assert_eq!(export.text().matches("On tolls").count(), 1);
}

#[test]
fn a_record_that_was_moved_to_another_profile_says_each_thing_once() {
    let fields = imported("untl");
    let mut moved = convert(
        &fields,
        profile("untl"),
        profile("dc"),
        Vocabularies::shipped(),
    );
    moved.set_original(fields.original().cloned());
    let text = exported("dc", &moved).join("\n");
    for words in [
        "=245",
        "=100",
        "Parom",
        "Gorodnya",
        "On ferries",
        "Volga",
        "=906",
        "0306406152",
    ] {
        assert_eq!(text.matches(words).count(), 1, "{words} in:\n{text}");
    }
}

#[test]
fn what_no_valid_record_may_have_is_not_returned() {
    let file = "<record><leader>é</leader><controlfield tag='FMT'>BK</controlfield>
        <datafield tag='245' ind1='é' ind2='0'><subfield code='a'>Ferry.</subfield></datafield>
        <datafield tag='59'><subfield code='a'>Short</subfield></datafield></record>";
    let export = write_as("untl", Format::Marc, &read(file).fields());
    assert_eq!(
        lines_of(&export.bytes),
        ["=LDR  00000nam a2200000   4500", "=245   0$aFerry."]
    );
    assert_eq!(
        export.notices,
        ["MARC 21 could not carry marc:59 and marc:FMT."]
    );
}

/// Each `$6` as the tag and number that it has in common with its partner's.
fn links(lines: &[String], of_880s: bool) -> Vec<String> {
    let mut links = Vec::new();
    for line in lines
        .iter()
        .filter(|line| line.starts_with("=880") == of_880s)
    {
        if let Some((_, link)) = line.split_once("$6") {
            let tag = if of_880s { &link[..3] } else { &line[1..4] };
            links.push(format!("{tag}{}", &link[3..6]));
        }
    }
    links.retain(|link| !link.ends_with("-00"));
    links.sort();
    links
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn after_any_edits_each_new_value_is_there_once_and_the_record_is_sound(
        name in select(&PROFILES[..]),
        edits in prop::collection::vec((any::<Index>(), any::<bool>()), 1..5),
    ) {
        let mut fields = imported(name);
        for (number, (place, is_removal)) in edits.into_iter().enumerate() {
            let all: Vec<_> = fields.entries().collect();
            let (field, entry) = all[place.index(all.len())];
            let field = field.to_owned();
            let mut entries = fields.get(&field).to_vec();
            let index = entries.iter().position(|other| other == entry).unwrap();
            if is_removal || field.starts_with("marc:") {
                entries.remove(index);
            } else {
                entries[index] = Entry::new(entry.qualifier(), format!("Edit{number}"));
            }
            fields.set(&field, entries);
        }
        profile(name).arrange(&mut fields);

        let export = write_as(name, Format::Marc, &[fields.clone()]);
        let lines = lines_of(&export.bytes);
        for (field, entry) in fields.entries().filter(|(_, entry)| entry.text().starts_with("Edit")) {
            let is_named = export.summary.left_out.iter().any(|lost| lost.starts_with(field));
            let count = export.text().matches(entry.text()).count();
            prop_assert!(count == 1 || (count == 0 && is_named), "{entry:?} in {lines:#?}");
        }
        prop_assert_eq!(lines.iter().filter(|line| line.starts_with("=245")).count(), 1);
        prop_assert!(lines.iter().filter(|line| line.starts_with("=1")).count() <= 1);
        prop_assert_eq!(links(&lines, true), links(&lines, false));
        prop_assert_eq!(lines.iter().find(|line| line.starts_with("=008")).unwrap().len(), 46);
    }
}
