//! Abbreviations that titles and keywords write out.

use crate::text::quoted;

/// An abbreviation in a text.
pub(super) struct Abbreviation<'a> {
    /// Where it starts, in bytes.
    pub start: usize,
    /// With its period, if it has one.
    pub typed: &'a str,
    /// What it may stand for. Never empty.
    pub readings: &'static [&'static str],
}

impl Abbreviation<'_> {
    /// `“County” or “Company”`.
    pub(super) fn readings_in_words(&self) -> String {
        let readings: Vec<String> = self.readings.iter().map(|word| quoted(word)).collect();
        readings.join(" or ")
    }
}

/// The abbreviations in a text, but not those in parentheses, which are a catalog's qualifiers.
pub(super) fn abbreviations(text: &str) -> Vec<Abbreviation<'_>> {
    let mut found = Vec::new();
    let mut end = 0;
    let mut is_in_parentheses = false;
    for chunk in text.as_bytes().split(|byte| is_boundary(*byte)) {
        let start = end;
        let word_end = start + chunk.len();
        end = word_end + 1;
        if !is_in_parentheses && chunk.first().is_some_and(u8::is_ascii_uppercase) {
            found.extend(abbreviation_at(text, start, word_end));
        }
        match text.as_bytes().get(word_end) {
            Some(b'(') => is_in_parentheses = true,
            Some(b')') => is_in_parentheses = false,
            _ => {}
        }
    }
    found
}

fn is_boundary(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b':' | b';' | b'[' | b']' | b'(' | b')')
}

fn abbreviation_at(text: &str, start: usize, end: usize) -> Option<Abbreviation<'_>> {
    let typed = &text[start..end];
    let before = &text[..start];
    let after = &text[end..];
    let readings: &[&str] = match typed {
        // The guidelines' own "Garner Williams & Co." is a firm's name as it was written.
        "Co." if before.ends_with("& ") || before.ends_with("and ") => return None,
        "Co." => &["County", "Company"],
        "St." if ends_street_name(before, after) => &["Street"],
        "Tex." if before.ends_with(", ") && !after.starts_with(',') => &["Texas"],
        "TX" | "Tx." if before.ends_with(", ") => &["Texas"],
        "NE" | "NW" | "SE" | "SW" if starts_with_name(after) => direction(typed),
        _ => match month(typed) {
            Some(month) if after.trim_start().starts_with(char::is_numeric) => month,
            _ => full_words(typed)?,
        },
    };
    Some(Abbreviation {
        start,
        typed,
        readings,
    })
}

/// "Elm St." does, and "Old St. Louis" does not.
fn ends_street_name(before: &str, after: &str) -> bool {
    let previous = before.trim_end().rsplit(' ').next().unwrap_or_default();
    let is_name = previous.starts_with(|first: char| first.is_uppercase() || first.is_numeric());
    is_name && !starts_with_name(after)
}

fn starts_with_name(after: &str) -> bool {
    after.starts_with(' ') && after[1..].starts_with(char::is_uppercase)
}

fn direction(typed: &str) -> &'static [&'static str] {
    match typed {
        "NE" => &["Northeast"],
        "NW" => &["Northwest"],
        "SE" => &["Southeast"],
        _ => &["Southwest"],
    }
}

fn month(typed: &str) -> Option<&'static [&'static str]> {
    Some(match typed.trim_end_matches('.') {
        "Jan" => &["January"],
        "Feb" => &["February"],
        "Mar" => &["March"],
        "Apr" => &["April"],
        "Jun" => &["June"],
        "Jul" => &["July"],
        "Aug" => &["August"],
        "Sep" | "Sept" => &["September"],
        "Oct" => &["October"],
        "Nov" => &["November"],
        "Dec" => &["December"],
        _ => return None,
    })
}

/// Not forms of address, nor "No." and "Vol.", which the guidelines' own titles have.
fn full_words(typed: &str) -> Option<&'static [&'static str]> {
    Some(match typed {
        "Admin." => &["Administration"],
        "Agric." => &["Agriculture", "Agricultural"],
        "Amer." => &["American", "America"],
        "Assn." | "Assn" | "Ass'n" | "Assoc." => &["Association"],
        "Asst." => &["Assistant"],
        "Ave." => &["Avenue"],
        "Benj." => &["Benjamin"],
        "Bldg." | "Bldg" => &["Building"],
        "Blk." => &["Block"],
        "Blvd." | "Blvd" => &["Boulevard"],
        "Chas." => &["Charles"],
        "Comm." => &["Committee", "Commission"],
        "Conf." => &["Conference"],
        "Ctr." => &["Center"],
        "Cty." => &["County"],
        "Dept." | "Dept" => &["Department"],
        "Dist." => &["District"],
        "Div." => &["Division"],
        "Elem." => &["Elementary"],
        "Ft." | "Ft" => &["Fort"],
        "Geo." => &["George"],
        "Govt." | "Govt" | "Gov't" => &["Government"],
        "Hdqrs." | "Hq." => &["Headquarters"],
        "Hosp." => &["Hospital"],
        "Hwy." | "Hwy" => &["Highway"],
        "Inst." => &["Institute", "Institution"],
        "Intl." | "Int'l" => &["International"],
        "Jas." => &["James"],
        "Jno." => &["John"],
        "Mfg." => &["Manufacturing"],
        "Mt." => &["Mount"],
        "Mtg." => &["Meeting"],
        "Mtn." => &["Mountain"],
        "Mts." | "Mtns." => &["Mountains"],
        "Natl." | "Natl" | "Nat'l" => &["National"],
        "Pkwy." => &["Parkway"],
        "Rd." => &["Road"],
        "Regt." => &["Regiment"],
        "Robt." => &["Robert"],
        "Rpt." | "Rept." => &["Report"],
        "RR" => &["Railroad"],
        "Ry." | "Rwy." => &["Railway"],
        "Sch." => &["School"],
        "Soc." => &["Society"],
        "Supt." => &["Superintendent"],
        "Thos." => &["Thomas"],
        "Twp." => &["Township"],
        "Univ." | "Univ" => &["University"],
        "Wm." => &["William"],
        _ => return None,
    })
}
