//! The dates of an imprint, as AACR2 and RDA have catalogers record them.
//!
//! Each function takes the way to read a part of the text, which may have doubts of its own.

use super::DateDoubt;
use crate::date::face_value::{face_value_edtf, without_circa};

/// From this year the Library of Congress registered copyrights, and imprints often give them.
const FIRST_COPYRIGHT_YEAR: &str = "1870";

type Reader = fn(&str) -> Option<String>;

pub(super) fn imprint(text: &str, read: Reader) -> Option<DateDoubt> {
    corrected(text, read)
        .or_else(|| made_for_a_year(text, read))
        .or_else(|| bare_c(text, read))
        .or_else(|| labelled(text, read))
        .or_else(|| still_appearing(text, read))
        .or_else(|| in_another_calendar(text, read))
}

/// What is left of a statement when another is taken out of it.
fn trimmed(text: &str) -> String {
    let text = text.replace(['[', ']', '(', ')', '<', '>'], "");
    text.trim_matches([' ', ',', ';', '.']).to_owned()
}

/// `1947 [i.e. 1948]`.
fn corrected(text: &str, read: Reader) -> Option<DateDoubt> {
    let found = pattern!(r"^(.+?)\b(?:i\. ?e\.?|ie\b|that is|recte),? ?(.+)$").captures(text)?;
    let right = read(&trimmed(&found[2]))?;
    let cause = "The second date corrects the first, so give the one on the item in a note.";
    DateDoubt::among(cause, [Some(right)])
}

/// `[1471? for] 1472`, of an almanac.
fn made_for_a_year(text: &str, read: Reader) -> Option<DateDoubt> {
    let found = pattern!(r"^(.+?) \[?for\]? (.+)$").captures(text)?;
    read(&trimmed(&found[2]))?;
    let cause = "It was made in the first year, and the second belongs in the coverage.";
    DateDoubt::among(cause, [read(&trimmed(&found[1]))])
}

/// `c1974`, which is how catalog records long gave a year of copyright.
fn bare_c(text: &str, read: Reader) -> Option<DateDoubt> {
    let years = pattern!(r"^[\[<]?c([0-9]{4})(?:-(?:c?[0-9]{4}|[0-9]{2})?)?[\]>]?$");
    let first_year = &years.captures(text)?[1];
    let bare = trimmed(&text.replace('c', ""));
    let copyright = read(&bare);
    let circa = read(&format!("circa {bare}"));
    let readings = if first_year >= FIRST_COPYRIGHT_YEAR {
        [copyright, circa]
    } else {
        [circa, copyright]
    };
    DateDoubt::among("The “c” may mean copyright, or circa.", readings)
}

/// `1986, c1969`, `DL 1979` and `1974 (1980 printing)`. The copy in hand was made when it was
/// printed, or else published, and only failing those when its copyright began.
fn labelled(text: &str, read: Reader) -> Option<DateDoubt> {
    let printing = pattern!(
        r"(?x)\b(?:impr|imp|printed|printing|reprinted|reprint|repr|stampa|tirage)\.?\ ?(?:in\ )?
          ([0-9]{4}\b\??)
        | \b([0-9]{4}\??)\ (?:printing|reprint|impression)\b"
    );
    let copyright = pattern!(
        r"(?x)(?: (?:copyright\ )? (?:[©℗]|\([cp]\))\ ? | \b[cp]
          | \b(?:cop|copr|copyright|copyrighted|phonogram|d\.?\ ?l|dépôt\ légal)\.?\ ? )
          ([0-9]{4}\b (?:-[c©p]?[0-9]{4})? \??)"
    );
    let printed = labelled_dates(printing, text, read);
    let copyrighted = labelled_dates(copyright, text, read);
    if printed.is_empty() && copyrighted.is_empty() {
        return None;
    }
    // In `1895-c1900` the label is on one end of a range.
    let first_label = copyright.find(text).or_else(|| printing.find(text))?;
    if text[..first_label.start()].trim_end().ends_with('-') {
        return None;
    }
    let rest = trimmed(&copyright.replace_all(&printing.replace_all(text, ""), ""));
    let published = if rest.is_empty() {
        None
    } else {
        Some(read(&rest)?)
    };
    let cause = "A date cannot say that it is of copyright, deposit or printing, so say that in a \
        note, and give the date when this copy was made.";
    let readings = printed.into_iter().chain([published]).chain(copyrighted);
    DateDoubt::among(cause, readings)
}

/// The latest comes first.
fn labelled_dates(label: &regex::Regex, text: &str, read: Reader) -> Vec<Option<String>> {
    let mut dates = Vec::new();
    for found in label.captures_iter(text) {
        if let Some(years) = found.get(1).or(found.get(2)) {
            dates.push(read(&years.as_str().replace(['c', '©', 'p'], "")));
        }
    }
    dates.sort();
    dates.reverse();
    dates
}

/// `1955-<1957>`.
fn still_appearing(text: &str, read: Reader) -> Option<DateDoubt> {
    let found = pattern!("^([^<]+)- ?<([^<]+)>$").captures(text)?;
    let first = read(found[1].trim())?;
    let last = read(found[2].trim_matches([' ', '-']))?;
    let readings = [format!("{first}/{last}"), format!("{first}/..")];
    let cause = "The angle brackets hold the latest part seen, and more may have come since.";
    DateDoubt::among(cause, readings.map(Some))
}

/// `1376 [1997]` and `Taishō 10 [1921]`.
fn in_another_calendar(text: &str, read: Reader) -> Option<DateDoubt> {
    let found = pattern!(r"^([^\[=]+?) ?(?:\[([^\[\]]+)\]?|= ?(.+))$").captures(text)?;
    let on_item = &found[1];
    let has_year = pattern!(r"[0-9]|^m[mdclxvij., ]+$|\ban [ivx]+$").is_match(on_item);
    // In `May 3 [1950]` the brackets supply a part of the same date.
    let is_one_date = face_value_edtf(text).is_some() || without_circa(text).is_some();
    if !has_year || is_one_date {
        return None;
    }
    let ours = read(found.get(2).or(found.get(3))?.as_str());
    let cause = "The second date is the cataloger's, in our calendar, so give the one on the item \
        in a note.";
    DateDoubt::among(cause, [ours])
}
