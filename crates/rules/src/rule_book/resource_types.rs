//! The resource type, beside what the rest of the record says that the item is.

use super::{Context, Reporter, Rule};
use crate::Meaning;

pub(super) static SPECIFIC_TYPE: Rule = Rule {
    name: "specific-type",
    title: "Another resource type fits better",
    reason: "Readers narrow a search by type, so a photograph that is typed only “Image” is not \
        among the photographs. A pamphlet has fewer than 50 pages.",
    bad: "resourceType = image\ndescription.physical = 1 photograph : b&w ; 8 x 10 in.",
    good: "resourceType = image_photo\ndescription.physical = 1 photograph : b&w ; 8 x 10 in.",
    by_default: None,
    check: specific_type,
};

/// What an extent counts, and the type of such an item.
const EXTENTS: [(&str, &str); 7] = [
    ("photograph", "image_photo"),
    ("postcard", "image_postcard"),
    ("poster", "image_poster"),
    ("map", "image_map"),
    ("score", "image_score"),
    ("technical drawing", "image_drawing"),
    ("clipping", "text_clipping"),
];

/// How a supplied title begins, and the type of such an item.
const TITLES: [(&str, &str); 3] = [
    ("[Letter from ", "text_letter"),
    ("[Letter to ", "text_letter"),
    ("[Clipping: ", "text_clipping"),
];

const PAGES_OF_A_BOOK: u32 = 50;

fn specific_type(context: &Context, report: &mut Reporter) {
    let Some(given) = context.first(Meaning::ResourceType) else {
        return;
    };
    if given.text == "text_pamphlet" && pages(context).is_some_and(|pages| pages >= PAGES_OF_A_BOOK)
    {
        let message = "A pamphlet has fewer than 50 pages. This is a book or a report.";
        report.value(given, message);
    } else if matches!(given.text, "image" | "text")
        && let Some(evident) = evident_type(context)
        && evident.starts_with(given.text)
        && let Some(term) = context
            .vocabularies
            .term(given.spec.vocabulary.as_deref(), evident)
    {
        let message = format!("Use the most specific type, which is “{}”.", term.label);
        report.value(given, message).suggest(evident);
    }
}

/// The length of the longest run of pages in the extent, such as `iv, 320 p.` or `[41] p.`
fn pages(context: &Context) -> Option<u32> {
    let description = context.first(Meaning::PhysicalDescription)?;
    let pages = pattern!(r"^(?:[ivxl]+, |1 pamphlet \()?\[?([0-9]+)\]? p\.");
    pages.captures(description.text)?[1].parse().ok()
}

fn evident_type(context: &Context) -> Option<&'static str> {
    let description = context.first(Meaning::PhysicalDescription);
    let counted = description
        .and_then(|description| description.text.split([':', ';', '(']).next())
        .map(|extent| extent.trim_start_matches(|sign: char| sign.is_ascii_digit()))
        .map(|noun| noun.trim().trim_end_matches('s'));
    if let Some((_, code)) = EXTENTS.iter().find(|(noun, _)| Some(*noun) == counted) {
        return Some(code);
    }
    let title = context.first(Meaning::MainTitle)?.text;
    let (_, code) = TITLES.iter().find(|(start, _)| title.starts_with(start))?;
    Some(code)
}

pub(super) static PRIMARY_SOURCE: Rule = Rule {
    name: "primary-source",
    title: "Primary source does not fit the resource type",
    reason: "Letters and patents are firsthand records, and yearbooks are not. An item that is \
        partly both is marked “No”, with a note that says so.",
    bad: "resourceType = text_yearbook\nprimarySource = 1",
    good: "resourceType = text_yearbook\nprimarySource = 0",
    by_default: None,
    check: primary_source,
};

fn primary_source(context: &Context, report: &mut Reporter) {
    let Some(answer) = context.first(Meaning::PrimarySource) else {
        return;
    };
    let Some(resource_type) = context.first(Meaning::ResourceType) else {
        return;
    };
    let has_note = context.has(Meaning::DisplayNote) || context.has(Meaning::StaffNote);
    match (resource_type.text, answer.text) {
        ("text_yearbook", "1") => {
            let message = "A yearbook does not count as a primary source.";
            report.value(answer, message).suggest("0");
        }
        ("text_letter" | "text_patent", "0") if !has_note => {
            let message =
                "This kind of item is a primary source. If only part of it is, say so in a note.";
            report.value(answer, message).suggest("1");
        }
        _ => {}
    }
}
