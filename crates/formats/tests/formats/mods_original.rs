//! MODS going back as it came.

use catchword_formats::Format;
use catchword_rules::{Entry, Fields};

use crate::dspace_export::replace_text;
use crate::mods_export::compact;
use crate::support::{PROFILES, assert_contains, profile, read_as, write_as};

const ELEMENTS: &str = r#"
    <titleInfo usage="primary"><nonSort>The</nonSort><title>Weir</title></titleInfo>
    <titleInfo><title>Second</title></titleInfo>
    <name type="personal" authority="naf" valueURI="https://example.org/n1">
    <namePart type="family">Roe</namePart><namePart type="given">Ann</namePart></name>
    <name type="corporate" displayLabel="Firm"><namePart>Mill Company</namePart></name>
    <typeOfResource manuscript="yes">text</typeOfResource>
    <originInfo eventType="publication"><publisher supplied="yes">Hale</publisher>
    <dateIssued encoding="w3cdtf" point="start">1911</dateIssued>
    <dateIssued encoding="w3cdtf" point="end">1912</dateIssued>
    <issuance>monographic</issuance></originInfo>
    <physicalDescription><extent unit="pages">2</extent><extent>9 cm</extent></physicalDescription>
    <subject authority="lcsh"><topic>Weirs</topic><geographic>Elbe</geographic></subject>
    <abstract displayLabel="Scope">Plans.</abstract>"#;

fn fields_of(profile_name: &str, elements: &str) -> Fields {
    read_as(profile_name, format!("<mods>{elements}</mods>"))
        .record()
        .fields
}

/// What is inside `<mods>`.
fn exported(profile_name: &str, fields: Fields) -> String {
    let mods = compact(write_as(profile_name, Format::Mods, &[fields]).text());
    let (_, inside) = mods.split_once(r#"version="3.8">"#).unwrap();
    inside.replace("</mods></modsCollection>", "")
}

#[test]
fn an_unedited_record_goes_back_as_it_came_with_nothing_derived() {
    for name in PROFILES {
        let mut fields = fields_of(name, ELEMENTS);
        profile(name).derive(None, &mut fields);
        assert_eq!(exported(name, fields), compact(ELEMENTS), "{name}");
    }
}

#[test]
fn an_edit_changes_only_its_own_element_and_in_its_place() {
    let edits = [
        (
            "The Weir",
            r#" usage="primary"><nonSort>The</nonSort><title>Weir"#,
            "><title>New",
        ),
        ("Hale", r#" supplied="yes">Hale"#, ">New"),
        ("Plans.", r#" displayLabel="Scope">Plans."#, ">New"),
    ];
    for name in PROFILES {
        for (text, old, new) in edits {
            let mut fields = fields_of(name, ELEMENTS);
            replace_text(&mut fields, text, "New");
            assert_eq!(
                exported(name, fields),
                compact(ELEMENTS).replace(old, new),
                "{name}"
            );
        }
    }
}

#[test]
fn an_extension_keeps_its_other_elements_when_one_is_edited_or_removed() {
    let source = "<extension><box><a>1</a><a>2</a><b>3</b><c></c></box></extension>";
    let mut fields = fields_of("dc", source);
    replace_text(&mut fields, "1", "9");
    fields.retain(|_, entry| entry.text() != "3");
    let mods = exported("dc", fields);
    assert!(
        mods.ends_with("><a>9</a><a>2</a><c></c></box></extension>"),
        "{mods}"
    );
}

#[test]
fn an_edited_name_does_not_keep_the_old_ones_address() {
    let mut fields = fields_of("untl", ELEMENTS);
    replace_text(&mut fields, "Roe, Ann", "Lee, Dana");
    let export = write_as("untl", Format::Mods, &[fields]);
    assert!(!export.text().contains("example.org/n1"));
    assert_contains(&export.notices[0], "mods:valueURI");
}

#[test]
fn names_go_in_their_new_order_and_an_added_value_goes_last() {
    let mut fields = fields_of("dc", ELEMENTS);
    let mut names = fields.take("creator");
    names.reverse();
    fields.set("creator", names);
    fields.push("subject", Entry::new(None, "locks"));
    let mods = exported("dc", fields);
    assert!(mods.find(r#""Firm""#).unwrap() < mods.find("example.org/n1").unwrap());
    assert!(mods.ends_with("</abstract><subject><topic>locks</topic></subject>"));
}

#[test]
fn the_public_gets_nothing_private_or_unknown_but_all_the_rest() {
    let private = r#"<note type="acquisition">secret</note><note type="acquisition">secret</note>
        <abstract shareable="no">secret 2</abstract><note shareable="no">secret 3</note>
        <relatedItem><titleInfo><title>Set</title></titleInfo><note type="admin">secret 4</note></relatedItem>
        <extension><shelf>secret 5</shelf></extension>
        <name><affiliation>secret 6</affiliation></name>"#;
    let silent = r#"<extension><gift price="secret"/></extension><abstract>Plans.</abstract>"#;
    for name in PROFILES {
        let fields = fields_of(name, &format!("{ELEMENTS}{private}{silent}"));
        assert_eq!(
            exported(name, fields.clone()).matches("secret").count(),
            7,
            "{name}"
        );
        let public = exported(name, profile(name).public(&fields));
        assert!(
            !public.contains("secret") && !public.contains("/n1"),
            "{public}"
        );
        for kept in [
            "Roe",
            ">Set<",
            r#"point="end">1912"#,
            r#"displayLabel="Scope""#,
        ] {
            assert_contains(&public, kept);
        }
        let public = profile(name).public(&fields_of(name, silent));
        assert_eq!(exported(name, public), "<abstract>Plans.</abstract>");
    }
}

#[test]
fn namespaces_that_an_envelope_declared_come_along() {
    let mods = r#"<m:mods><m:note l:href="https://example.org/a">A</m:note>
        <m:extension><box:shelf box:row="2">B</box:shelf><plain>C</plain></m:extension></m:mods>"#;
    let prefixes = r#"xmlns="urn:outer" xmlns:m="http://www.loc.gov/mods/v3" xmlns:box="urn:box"
        xmlns:l="http://www.w3.org/1999/xlink""#;
    let envelopes = [
        format!(
            "<OAI-PMH {prefixes}><record><header/><metadata>{mods}</metadata></record></OAI-PMH>"
        ),
        format!(
            "<mets {prefixes}><dmdSec><mdWrap><xmlData>{mods}</xmlData></mdWrap></dmdSec></mets>"
        ),
    ];
    for envelope in envelopes {
        assert_eq!(
            exported("untl", read_as("untl", envelope).record().fields),
            compact(
                r#"<note xlink:href="https://example.org/a" xmlns:xlink="http://www.w3.org/1999/xlink">A</note>
                <extension><box:shelf box:row="2" xmlns:box="urn:box">B</box:shelf>
                <plain xmlns="urn:outer">C</plain></extension>"#
            )
        );
    }
}

#[test]
fn what_the_schema_refuses_is_mended_or_named() {
    let source = r#"<originInfo/><titleInfo ID="t1" colour="red" valueURI="http://a:b/"><title>Weir</title></titleInfo>
        <location><url>https://example.org/</url><shelfLocator>B2</shelfLocator></location>
        <originInfo><dateIssued encoding="odd">1911</dateIssued></originInfo>
        <shelf>3</shelf><extension><x:y>4</x:y><mods xmlns="http://www.loc.gov/mods/v3">5</mods></extension>"#;
    let export = write_as("dc", Format::Mods, &[fields_of("dc", source)]);
    assert_contains(
        &compact(export.text()),
        "\"3.8\"><titleInfo><title>Weir</title></titleInfo><location><shelfLocator>B2</shelfLocator>\
         <url>https://example.org/</url></location><originInfo><dateIssued>1911</dateIssued>\
         </originInfo><extension></extension></mods>",
    );
    for named in [
        "ID attributes",
        "titleInfo/@colour",
        "dateIssued/@encoding",
        "mods/shelf",
        "x:y",
    ] {
        assert_contains(&export.notices[0], named);
    }
}
