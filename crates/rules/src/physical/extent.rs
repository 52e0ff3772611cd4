//! The extent: how many there are, and of what.

use regex::Captures;

use super::duration::{has_duration, is_duration};
use super::fault::{Faults, Topic};
use super::item::Item;
use super::kind::{Kind, Name, counted_part, kind_of_noun, plural, singular};
use super::measurement::starts_with_size;

const NUMBER_WORDS: [&str; 12] = [
    "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve",
];

/// Whether it starts with a number or a sequence of pages, and goes on to say of what.
pub(super) fn is_extent(text: &str) -> bool {
    let start = pattern!(
        r"^(?:ca\. )?\[?(?:ca\. )?(?:[0-9].*\pL|(?:[ivxlcdm]+(?:-[ivxlcdm]+)?|[IVXLCDM]+|[A-Za-z]-[A-Za-z])\]?(?:, .*\pL| p\.| lea[fv]))"
    );
    start.is_match(text) && !starts_with_size(text) && !is_duration(text)
}

/// Mends how the numbers and pages are written.
pub(super) fn mend_counts(extent: &mut String, faults: &mut Faults) {
    mend_opening(extent, faults);
    abbreviate(extent, faults);
    let rearrangements = [
        (
            pattern!(r"^(?:pp?\.|[Pp]ages) ?([0-9]+(?:-[0-9]+)?)$"),
            "$1 p.",
            "Put “p.” after the page numbers.",
        ),
        (
            pattern!(r"([0-9]+) (?:unnumbered (?:pages?|p\.)|p\.,? \(?(?:unnumbered|unpaged)\))"),
            "[$1] p.",
            "Put a count of unnumbered pages in brackets.",
        ),
        (
            pattern!(r"([0-9]+) unnumbered (lea[fv])|^\(([0-9]+)\) (p\.|lea[fv])"),
            "[$1$3] $2$4",
            "Put a count of unnumbered pages in brackets.",
        ),
        (
            pattern!(
                r"^([0-9]+ (?:[a-z]+ )*(?:pamphlet|atlas|score|part)(?:s|es)?),? ((?:[ivxl]+, )?\[?[0-9]+\]? p\.)$"
            ),
            "$1 ($2)",
            "Put the pages in parentheses.",
        ),
        (
            pattern!(r"^(.* (?:leaves|p\.)), ([0-9]+ columns(?:, [0-9-]+ lines)?|[0-9-]+ lines)$"),
            "$1 ($2)",
            "Put the columns and lines in parentheses.",
        ),
        (
            pattern!(r"^([^(]+) \[((?:ca\. )?[0-9][^\]]*(?:hr|min|sec)\.)\]$"),
            "$1 ($2)",
            "Put the playing time in parentheses.",
        ),
        (
            pattern!(
                r"^(1 [a-z ]+), ([0-9]+ pieces|various pieces|[0-9]+ [a-z]+(?:, [0-9]+ [a-z]+)+)$"
            ),
            "$1 ($2)",
            "Put the pieces in parentheses.",
        ),
    ];
    for (pattern, replacement, message) in rearrangements {
        if pattern.is_match(extent) {
            *extent = pattern.replace_all(extent, replacement).into_owned();
            faults.mended(Topic::Form, message);
        }
    }
}

/// Turns `Two maps` into `2 maps`, and `photograph` into `1 photograph`.
fn mend_opening(extent: &mut String, faults: &mut Faults) {
    if !extent.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        return;
    }
    let (first, rest) = extent.split_once(' ').unwrap_or((extent, ""));
    let first = first.to_ascii_lowercase();
    let is_one_known_thing = !first.ends_with('.')
        && kind_of_noun(&first).is_some()
        && counted_part(extent).len() == first.len();
    let counted = if let Some(index) = NUMBER_WORDS.iter().position(|word| *word == first) {
        format!("{} {rest}", index + 1)
    } else if ["a", "an"].contains(&first.as_str()) && kind_of_noun(rest).is_some() {
        format!("1 {rest}")
    } else if is_one_known_thing && (rest.is_empty() || rest.starts_with('(')) {
        format!("1 {first} {rest}")
    } else {
        return;
    };
    counted.trim_end().clone_into(extent);
    faults.mended(Topic::Form, "Start with the number of items, in figures.");
}

fn abbreviate(extent: &mut String, faults: &mut Faults) {
    let circa = pattern!(
        r"(?i-u)(^|[(\[ ])(approximately |approx\.? ?|about |circa |ca |c\. ?|~ ?)([0-9])"
    );
    let replaced = circa.replace_all(extent, |found: &Captures| {
        faults.reworded(found[2].trim_end(), "ca.");
        format!("{}ca. {}", &found[1], &found[3])
    });
    let pages = pattern!(
        r"(?i-u)([0-9]+\]?|\b[ivxl]+\b) ?(pages?|pgs?|pp?|volumes?|vols?)\.?($|[,)\]]| \(| of | each)"
    );
    let replaced = pages.replace_all(&replaced, |found: &Captures| {
        let unit = if found[2].starts_with(['p', 'P']) {
            "p."
        } else {
            "v."
        };
        let standard = format!("{} {unit}", &found[1]);
        let typed = &found[0][..found[0].len() - found[3].len()];
        faults.reworded(typed, &standard);
        standard + &found[3]
    });
    *extent = replaced.into_owned();
}

/// Makes a noun that we know agree with its number.
pub(super) fn mend_plural(extent: &mut String, faults: &mut Faults) {
    let counted = counted_part(extent);
    if !pattern!(r"^(?:ca\. )?\[?[1-9][0-9]*\]?(?: [a-z-]+)+$").is_match(counted) {
        return;
    }
    let Some((start, noun)) = counted.rsplit_once(' ') else {
        return;
    };
    // “1 pair shoes” and “2 page letter” count something other than their last word.
    let counts_another = pattern!(r" (?:pairs?|sets?|dozen|page|piece|part|volume)(?: |$)");
    if kind_of_noun(singular(noun)).is_none() || counts_another.is_match(start) {
        return;
    }
    let is_one = matches!(start.split(' ').next(), Some("1" | "[1]"));
    let agreeing = if is_one {
        singular(noun).to_owned()
    } else {
        plural(singular(noun))
    };
    if agreeing != noun && noun != "microfiche" {
        let message = format!("Make the word agree with the number: “{start} {agreeing}”.");
        faults.mended(Topic::Form, message);
        extent.replace_range(start.len() + 1..counted.len(), &agreeing);
    }
}

/// The extent of a recording includes its playing time, and that of an atlas its pages.
pub(super) fn check_complete(item: &Item, name: &Name, faults: &mut Faults) {
    let is_timed = matches!(name.kind, Kind::Sound | Kind::Video);
    if is_timed && !has_duration(&item.extent) {
        let message = "Add the playing time in parentheses, as in 1 recording (1 hr., 5 min.).";
        faults.left(Topic::IncompleteExtent, message);
    }
    if name.noun == "atlas" && !item.extent.contains('(') {
        let message = "Add the atlas’s pages in parentheses, as in 1 atlas (57 p.).";
        faults.left(Topic::IncompleteExtent, message);
    }
}
