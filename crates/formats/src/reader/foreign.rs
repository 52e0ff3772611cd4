//! Naming a file that is in a known format, but in none that is read.

const PAGE_TEXT: &str = "Add it to its item's record as a file.";
const CONVERT: &str = "Export the items from its system as MODS, Dublin Core or a spreadsheet.";
const SAVE_AS_SHEET: &str = "Save its table as .xlsx or .csv.";
const EXPORT_TABLE: &str = "Load it into its database, and export the items' table as CSV.";

/// What an XML file with this root is, and what to do with it.
pub(super) fn describe_root(root: &str) -> Option<String> {
    let (what, advice) = match root {
        "alto" => ("ALTO, the text of a scanned page", PAGE_TEXT),
        "PcGts" => ("PAGE XML, the text of a scanned page", PAGE_TEXT),
        "TEI" | "TEI.2" | "teiCorpus" => ("TEI, an encoded text", PAGE_TEXT),
        "ead" => ("EAD, a finding aid", CONVERT),
        "eac-cpf" => ("EAC-CPF, which describes a person or a body", CONVERT),
        "RDF" => (
            "RDF without Dublin Core records",
            "Load SKOS on a vocabulary's page. Export items as MODS, Dublin Core or a spreadsheet.",
        ),
        "lido" | "lidoWrap" => ("LIDO", CONVERT),
        "vra" => ("VRA Core", CONVERT),
        "pbcoreDescriptionDocument" | "pbcoreCollection" => ("PBCore", CONVERT),
        "ONIXMessage" | "ONIXmessage" => ("ONIX", CONVERT),
        "article" => ("JATS, an article's text", PAGE_TEXT),
        "eprints" => ("EPrints XML", CONVERT),
        "premis" => ("PREMIS, which describes files and not items", CONVERT),
        "rss" | "feed" => ("a news feed", CONVERT),
        "cpd" => (
            "a CONTENTdm compound object's list of pages",
            "Export the collection as CONTENTdm XML or tab-delimited text.",
        ),
        "Workbook" => ("an Excel 2003 XML workbook", SAVE_AS_SHEET),
        "wordDocument" => ("a Word document", SAVE_AS_SHEET),
        "FMPXMLRESULT" | "FMPDSORESULT" => ("FileMaker's XML", SAVE_AS_SHEET),
        "mysqldump" | "pma_xml_export" => ("a database dump", EXPORT_TABLE),
        _ => return None,
    };
    Some(format!("This is {what}. {advice}"))
}

/// The same for a file of any other kind, by its first bytes.
pub(super) fn describe_start(head: &[u8]) -> Option<String> {
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    let head = head.strip_prefix(b"--").unwrap_or(head).trim_ascii_start();
    let head = head.strip_prefix(b"--").unwrap_or(head).trim_ascii_start();
    let starts = |starts: &[&str]| {
        starts
            .iter()
            .any(|start| head.starts_with(start.as_bytes()))
    };
    let (what, advice) = if starts(&DUMP_STARTS) {
        ("a database dump", EXPORT_TABLE)
    } else if starts(&[
        "SQLite format 3\0",
        "\0\x01\0\0Standard Jet DB",
        "\0\x01\0\0Standard ACE DB",
    ]) {
        ("a database file", "Export the items' table from it as CSV.")
    } else if starts(&["%PDF-"]) {
        ("a PDF file, not metadata", PAGE_TEXT)
    } else if starts(&["{\\rtf"]) {
        ("a word processor's document (RTF)", SAVE_AS_SHEET)
    } else if starts(&["@prefix ", "@base ", "PREFIX "]) {
        (
            "RDF in Turtle",
            "Load SKOS on a vocabulary's page. Export items as MODS, Dublin Core or a spreadsheet.",
        )
    } else if starts(&["TY  - "]) {
        (
            "a list of citations in RIS",
            "Export it from a reference manager as MODS or CSV.",
        )
    } else if starts(&["@article{", "@book{", "@misc{", "@inproceedings{"]) {
        (
            "a list of citations in BibTeX",
            "Export it from a reference manager as MODS or CSV.",
        )
    } else {
        return None;
    };
    Some(format!("This is {what}. {advice}"))
}

const DUMP_STARTS: [&str; 9] = [
    "MySQL dump",
    "MariaDB dump",
    "phpMyAdmin SQL Dump",
    "PostgreSQL database dump",
    "PGDMP",
    "PRAGMA foreign_keys",
    "CREATE TABLE ",
    "DROP TABLE ",
    "INSERT INTO ",
];

/// For a zip that has Word's main part in it.
pub(super) fn describe_word_document() -> String {
    format!("This is a Word document. {SAVE_AS_SHEET}")
}
