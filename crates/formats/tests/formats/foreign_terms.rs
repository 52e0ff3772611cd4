//! Other systems' values, put in a profile's terms.

use catchword_rules::Meaning;

use crate::support::{PROFILES, meant, read, read_as};

#[test]
fn labels_media_types_and_addresses_become_codes() {
    read(
        "<dc><dc:type>Postcards</dc:type><dc:language>en-us</dc:language>
           <dc:rights>http://creativecommons.org/licenses/by-nc/3.0/deed.en</dc:rights></dc>",
    )
    .assert_is(
        "resourceType = image_postcard\nformat = image\nlanguage = eng
         rights.standard = https://creativecommons.org/licenses/by-nc/3.0/\nrights.license = by-nc",
    );
    read("<dc><dc:format>audio/mpeg</dc:format><dc:rights>CC BY-SA</dc:rights></dc>")
        .assert_is("format = audio\nrights.license = by-sa");
}

#[test]
fn a_licenses_name_gives_its_address_only_with_its_version() {
    let xml = "<dc><dc:rights>Attribution-ShareAlike 4.0 International</dc:rights>
        <dc:rights>Attribution-ShareAlike</dc:rights></dc>";
    read_as("dc", xml).assert_is(
        "rightsStatement = https://creativecommons.org/licenses/by-sa/4.0/
         rights = Attribution-ShareAlike",
    );
}

#[test]
fn a_genre_that_is_given_as_a_type_implies_one() {
    let xml = "<dc><dc:type>Postcards</dc:type></dc>";
    read_as("dc", xml).assert_is("type = StillImage\ngenre = Postcards");
    read_as("hrc", xml).assert_is("digitalObjectType = StillImage\nformat = Postcards");
}

#[test]
fn our_own_lossless_formats_are_read_as_they_are() {
    read("<metadata><resourceType>Postcards</resourceType></metadata>")
        .assert_is("resourceType = Postcards");
}

#[test]
fn a_rights_statement_reaches_its_place_in_every_profile_from_every_format() {
    let files = [
        "<dc><dc:rights>@</dc:rights></dc>",
        "<dc><dc:rights>Ask us first (@).</dc:rights></dc>",
        "<dc><edm:rights rdf:resource='@'/></dc>",
        "<dc><dcterms:license>@</dcterms:license></dc>",
        "<mods><accessCondition>@</accessCondition></mods>",
        "<mods><accessCondition type='use and reproduction' xlink:href='@'/></mods>",
        "<mods><accessCondition type='restriction on access' xlink:href='@'>Ask us.</accessCondition></mods>",
        "<record><datafield tag='540'><subfield code='a'>Ask.</subfield><subfield code='u'>@</subfield></datafield></record>",
        "=LDR  00000nam\n=506  \\\\$u@",
        "<dim><field mdschema='dc' element='rights' qualifier='uri'>@</field></dim>",
        "<dublin_core><dcvalue element='rights' qualifier='statement'>@</dcvalue></dublin_core>",
        "<metadata><record><rights>@</rights><cdmid>1</cdmid></record></metadata>",
        "<mets><dmdSec><mdWrap><xmlData><mods/></xmlData></mdWrap></dmdSec><amdSec><rightsMD><license>@</license></rightsMD></amdSec></mets>",
        "<item itemId='1'><itemType><elementContainer><element><name>Reuse</name><elementTextContainer><elementText><text>@</text></elementText></elementTextContainer></element></elementContainer></itemType></item>",
    ];
    for file in files {
        let file = file.replace(
            '@',
            "https://rightsstatements.org/page/NKC/1.0/?language=en",
        );
        for profile in PROFILES {
            let record = read_as(profile, &file).record();
            let expected = match profile {
                "tamu" => "No Known Copyright",
                _ => "http://rightsstatements.org/vocab/NKC/1.0/",
            };
            let statements = meant(&record, Meaning::RightsStatement);
            let count = statements.iter().filter(|text| **text == expected).count();
            assert_eq!(count, 1, "{profile}, {file}: {statements:?}");
        }
    }
}
