//! The merged cells, links, hidden rows and columns, and bare formulas of an XLSX worksheet.

use std::collections::HashMap;
use std::fs::File;

use catchword_rules::pattern;
use zip::ZipArchive;

use super::marks::{CellPlace, Marks};
use crate::read_error::ReadError;
use crate::xml::{Element, ElementStream};

/// All are held in memory, since a file gives some of them after its cells.
const MOST_MARKS: usize = 2_000_000;

pub(super) fn marks_of(sheet: &str, zip: &mut ZipArchive<File>) -> Result<Marks, ReadError> {
    let ids = attribute_pairs(zip, "xl/workbook.xml", "name", "id")?;
    let paths = attribute_pairs(zip, "xl/_rels/workbook.xml.rels", "Id", "Target")?;
    let path = ids
        .get(sheet)
        .and_then(|id| paths.get(id))
        .map_or("", String::as_str);
    let (_, name) = path.rsplit_once('/').unwrap_or_default();
    let addresses = attribute_pairs(
        zip,
        &format!("xl/worksheets/_rels/{name}.rels"),
        "Id",
        "Target",
    )?;
    let mut marks = Marks::default();
    let Ok(part) = zip.by_name(&format!("xl/worksheets/{name}")) else {
        return Ok(marks);
    };
    let is_wanted = |name: &str| matches!(name, "col" | "row" | "mergeCell" | "hyperlink");
    let mut elements = ElementStream::new(std::io::BufReader::new(part), is_wanted);
    while let Some(element) = elements.next_element()? {
        add_mark(&mut marks, &element, &addresses);
        for cell in &element.children {
            add_formula(&mut marks, cell);
        }
        let count = marks.merged.len()
            + marks.links.len()
            + marks.uncalculated.len()
            + marks.hidden_rows.len();
        if count + marks.hidden_columns.len() > MOST_MARKS {
            return Err(ReadError::unreadable(
                "The sheet has more than the limit of 2,000,000 links, merged cells and hidden rows. Save it as CSV.",
            ));
        }
    }
    Ok(marks)
}

/// By its name without a prefix.
pub(super) fn attribute<'a>(element: &'a Element, name: &str) -> Option<&'a str> {
    let mut attributes = element.attributes.iter();
    let (_, value) = attributes.find(|(key, _)| key.rsplit(':').next() == Some(name))?;
    Some(value)
}

fn attribute_pairs(
    zip: &mut ZipArchive<File>,
    path: &str,
    key: &str,
    value: &str,
) -> Result<HashMap<String, String>, ReadError> {
    let mut pairs = HashMap::new();
    let Ok(part) = zip.by_name(path) else {
        return Ok(pairs);
    };
    let mut elements = ElementStream::new(std::io::BufReader::new(part), |name| {
        matches!(name, "sheet" | "Relationship")
    });
    while let Some(element) = elements.next_element()? {
        if let Some((key, value)) = attribute(&element, key).zip(attribute(&element, value)) {
            pairs.insert(key.to_owned(), value.to_owned());
        }
    }
    Ok(pairs)
}

fn add_mark(
    marks: &mut Marks,
    element: &Element,
    addresses: &HashMap<String, String>,
) -> Option<()> {
    let is_hidden = matches!(attribute(element, "hidden"), Some("1" | "true"));
    let number = |name| attribute(element, name)?.parse::<usize>().ok();
    let mut corners = attribute(element, "ref")
        .unwrap_or_default()
        .split(':')
        .map(place_named);
    match element.local_name() {
        "col" if is_hidden => marks
            .hidden_columns
            .push(number("min")?.checked_sub(1)?..number("max")?),
        "row" if is_hidden => {
            marks.hidden_rows.insert(number("r")? as u64);
        }
        "mergeCell" => {
            marks.merged.insert(corners.next()??, corners.next()??.0);
        }
        "hyperlink" => {
            marks.links.insert(
                corners.next()??,
                addresses.get(attribute(element, "id")?)?.clone(),
            );
        }
        _ => {}
    }
    Some(())
}

fn add_formula(marks: &mut Marks, cell: &Element) -> Option<()> {
    let formula = cell.find("f")?;
    let place = place_named(attribute(cell, "r")?)?;
    // A formula's result may be a text that is empty.
    let has_result = cell
        .find("v")
        .is_some_and(|result| !result.text.is_empty() || attribute(cell, "t") == Some("str"));
    if let Some(link) = pattern!(r#"^=?HYPERLINK\("([^"]+)" *[,)]"#).captures(&formula.text) {
        marks.links.insert(place, link[1].to_owned());
    } else if !has_result {
        marks.uncalculated.insert(place);
    }
    Some(())
}

/// Such as `AB12`.
fn place_named(name: &str) -> Option<CellPlace> {
    let (_, [letters, row]) = pattern!("^([A-Z]{1,3})([0-9]+)$").captures(name)?.extract();
    let column = letters.bytes().fold(0, |column, letter| {
        column * 26 + usize::from(letter - b'A') + 1
    });
    Some((row.parse().ok()?, column - 1))
}
