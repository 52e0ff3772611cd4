//! After any one edit, an export of MODS or DSpace's CSV has nothing doubled and nothing lost.

use std::collections::HashMap;
use std::path::PathBuf;

use catchword_formats::Format;
use catchword_rules::{Entry, Fields};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::properties::config;
use crate::support::{PROFILES, options, read_as, read_path, write_as};

const MODS_PIECES: [&str; 8] = [
    "<titleInfo><title>@</title></titleInfo>",
    "<name type='personal'><namePart>@</namePart></name>",
    "<subject authority='lcsh'><topic>@</topic></subject>",
    "<abstract displayLabel='Scope'>@</abstract>",
    "<originInfo><publisher>@</publisher><issuance>serial</issuance></originInfo>",
    "<originInfo><place><placeTerm>@p</placeTerm></place><publisher>@</publisher></originInfo>",
    "<physicalDescription><extent>@</extent><note>@n</note></physicalDescription>",
    "<note type='admin'>@</note>",
];
const DSPACE_HEADINGS: [&str; 7] = [
    "dc.title[en]",
    "dc.contributor.author",
    "dc.subject",
    "dc.subject.lcsh[]",
    "dc.description",
    "dc.publisher",
    "local.box",
];

/// Each piece has words of its own, such as `w3w`.
fn source_of(format: Format, pieces: &[Index]) -> String {
    let words = (0..pieces.len()).map(|number| format!("w{number}w"));
    if format == Format::Mods {
        let elements = pieces.iter().zip(words);
        let elements = elements.map(|(piece, word)| piece.get(&MODS_PIECES).replace('@', &word));
        return format!("<mods>{}</mods>", elements.collect::<String>());
    }
    let headings: Vec<&str> = pieces
        .iter()
        .map(|piece| *piece.get(&DSPACE_HEADINGS))
        .collect();
    let cells: Vec<String> = words.collect();
    format!(
        "id,dc.type,{}\n7,Text,{}\n",
        headings.join(","),
        cells.join(",")
    )
}

fn count_word(fields: &Fields, word: &str) -> usize {
    let texts = fields
        .entries()
        .flat_map(|(_, entry)| entry.content.texts());
    texts.map(|(_, text)| text.matches(word).count()).sum()
}

fn nth_entry(fields: &mut Fields, number: usize) -> &mut Entry {
    let mut entries = fields.iter_mut().flat_map(|(_, entries)| entries);
    entries.nth(number).unwrap()
}

fn lines_and_values(export: &str, format: Format) -> Vec<String> {
    if format == Format::Mods {
        let lines = export.lines().map(str::trim);
        let starts = lines.filter(|line| !line.starts_with("</"));
        return starts.skip(3).map(str::to_owned).collect();
    }
    let mut reader = csv::Reader::from_reader(export.as_bytes());
    let headings = reader.headers().unwrap().clone();
    let row = reader.records().next().unwrap().unwrap();
    let mut values = Vec::new();
    for (heading, cell) in headings
        .iter()
        .zip(&row)
        .filter(|(_, cell)| !cell.is_empty())
    {
        values.extend(cell.split("||").map(|value| format!("{heading}={value}")));
    }
    values
}

/// How many of the first list the second lacks.
fn count_missing(before: &[String], after: &[String]) -> usize {
    let mut counts: HashMap<&String, usize> = HashMap::new();
    for item in before {
        *counts.entry(item).or_default() += 1;
    }
    for item in after {
        counts
            .entry(item)
            .and_modify(|count| *count = count.saturating_sub(1));
    }
    counts.values().sum()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn each_word_goes_out_as_often_as_the_record_has_it(
        format in select(&[Format::Mods, Format::Dspace][..]),
        name in select(&PROFILES[..]),
        pieces in prop::collection::vec(any::<Index>(), 1..7),
        removed in any::<Index>(),
    ) {
        let mut fields = read_as(name, source_of(format, &pieces)).record().fields;
        let number = removed.index(fields.entries().count());
        *nth_entry(&mut fields, number) = Entry::default();
        fields.tidy();
        let export = write_as(name, format, std::slice::from_ref(&fields));
        for number in 0..pieces.len() {
            let word = format!("w{number}w");
            let sent = export.text().matches(&word).count();
            prop_assert_eq!(sent, count_word(&fields, &word), "{}", export.text());
        }
    }
}

/// Each record of each sample loses one entry, a different one each time. The unedited export is
/// the measure here; `tests/interop` compares that with the source.
#[test]
fn removing_one_entry_from_a_real_record_leaves_the_rest_of_its_export() {
    let Some(shared) = std::env::var_os("CATCHWORD_SHARED") else {
        eprintln!("Skipped: CATCHWORD_SHARED is not set.");
        return;
    };
    for (folder, format) in [("mods", Format::Mods), ("dspace-csv", Format::Dspace)] {
        let mut total = 0;
        let mut missing = 0;
        let mut added = 0;
        let mut records = 0;
        let folder = PathBuf::from(&shared).join("samples").join(folder);
        let mut paths: Vec<_> = folder
            .read_dir()
            .unwrap()
            .map(|file| file.unwrap().path())
            .collect();
        paths.sort();
        for (path, name) in paths
            .iter()
            .flat_map(|path| PROFILES.map(|name| (path, name)))
        {
            for mut fields in read_path(path, &options(name))
                .fields()
                .into_iter()
                .take(25)
            {
                let before = write_as(name, format, std::slice::from_ref(&fields));
                let number = records % fields.entries().count();
                *nth_entry(&mut fields, number) = Entry::default();
                fields.tidy();
                let before = lines_and_values(before.text(), format);
                let after = lines_and_values(write_as(name, format, &[fields]).text(), format);
                total += before.len();
                missing += count_missing(&before, &after);
                added += count_missing(&after, &before);
                records += 1;
            }
        }
        eprintln!("{format:?}: {records} records, {total} pieces, {missing} gone, {added} new");
        // An entry of MODS is often an element with a few inside it.
        let most_for_each = if format == Format::Mods { 3 } else { 1 };
        assert!((records / 2..=records * most_for_each + records / 50).contains(&missing));
        assert!(added * 100 < total);
    }
}
