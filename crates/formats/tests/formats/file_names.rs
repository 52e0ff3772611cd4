//! Files whose names were respelled on their way into a zip.

use crate::support::{read, zip_of};

/// The content of each file that a sheet attaches by this name.
fn attached(name: &str, files: &[&str], respell: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<String> {
    let sheet = format!("title,file\nMap,{name}\n");
    let mut entries = vec![("list.csv", sheet)];
    entries.extend(
        files
            .iter()
            .enumerate()
            .map(|(index, file)| (*file, format!("scan {index}"))),
    );
    let record = read(respell(zip_of(&entries))).record();
    record
        .files
        .iter()
        .map(|file| std::fs::read_to_string(&file.path).unwrap())
        .collect()
}

#[test]
fn a_decomposed_name_and_another_letter_case_are_found() {
    assert_eq!(
        attached("café.tif", &["cafe.tif", "cafe\u{301}.tif"], |zip| zip),
        ["scan 1"]
    );
    assert_eq!(
        attached("maps/ferry.tif", &["Maps/FERRY.TIF"], |zip| zip),
        ["scan 0"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_could_mean_two_files_attaches_neither() {
    assert_eq!(
        attached("map.tif", &["Map.tif", "MAP.tif"], |zip| zip),
        [""; 0]
    );
}

#[test]
fn a_name_in_an_old_code_page_is_found() {
    let names: [(&str, &[u8]); 5] = [
        ("Peña", b"Pe\xA4a"),
        ("João", b"Jo\xC6o"),
        ("Mühl", b"M\xFChl"),
        ("мост", b"\xAC\xAE\xE1\xE2"),
        ("地図", b"\x92\x6E\x90\x7D"),
    ];
    for (name, bytes) in names {
        let respell = |mut zip: Vec<u8>| {
            while let Some(at) = zip.windows(4).position(|window| window == b"@@@@") {
                zip[at..at + 4].copy_from_slice(bytes);
            }
            zip
        };
        assert_eq!(
            attached(&format!("{name}.tif"), &["@@@@.tif"], respell),
            ["scan 0"],
            "{name}"
        );
        assert_eq!(attached("Peça.tif", &["@@@@.tif"], respell), [""; 0]);
    }
}

#[test]
fn a_file_in_any_folder_of_a_zip_is_found_if_it_is_the_only_one() {
    assert_eq!(
        attached("map.tif", &["scans/box 1/map.tif"], |zip| zip),
        ["scan 0"]
    );
    assert_eq!(
        attached("map.tif", &["a/map.tif", "b/map.tif"], |zip| zip),
        [""; 0]
    );
}
