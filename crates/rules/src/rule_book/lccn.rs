//! Library of Congress Control Numbers: a prefix, a year and a serial number of six digits.

use super::{Reporter, Safety};
use crate::Value;

/// Prefixes that the Library has used. Other letters may be a word that stands before the number.
#[rustfmt::skip]
const PREFIXES: &[&str] = &[
    "", "a", "ac", "af", "agr", "bi", "br", "bs", "c", "ca", "cd", "ce", "cf", "cn", "cs", "cx",
    "cy", "dg", "do", "e", "es", "f", "fi", "fia", "fie", "g", "gf", "gm", "gs", "h", "ha", "he",
    "hew", "hex", "it", "int", "j", "ja", "jx", "k", "kx", "l", "llh", "ltf", "m", "ma", "map",
    "med", "mic", "mid", "mie", "mif", "mm", "mp", "mpa", "ms", "mus", "n", "nb", "ncn", "ne",
    "nex", "no", "nr", "ntc", "nuc", "or", "pa", "pho", "php", "phq", "po", "pp", "r", "ra", "rc",
    "re", "ru", "s", "sa", "sax", "sc", "sd", "sf", "sg", "sh", "sj", "sn", "sp", "ss", "su", "tb",
    "tmp", "um", "unk", "w", "war", "x", "z",
];

struct NormalizedLccn {
    lccn: String,
    /// No other number could be meant, and nothing of the number was left out.
    is_certain: bool,
}

struct YearAndSerial {
    year: String,
    serial: String,
    /// The text leaves no doubt where the year ends.
    is_plainly_parted: bool,
}

pub(super) fn check(value: &Value, report: &mut Reporter) {
    let Some(NormalizedLccn { lccn, is_certain }) = normalized(value.text) else {
        report.value(
            value,
            "An LCCN is a year and six digits, as in 88103244 or sc85007042.",
        );
        return;
    };
    if lccn == value.text {
        return;
    }
    let advice = if is_certain {
        "Type"
    } else {
        "Check it against the item: it may be"
    };
    let message = format!(
        "Write an LCCN without label, spaces or hyphen, with six digits after the year. {advice} \
         {lccn}."
    );
    report
        .value(value, message)
        .fix(Safety::safe_if(is_certain), lccn);
}

/// The Library's algorithm: blanks go, so does everything from a slash on, and the serial number
/// after a hyphen is filled with zeros to six digits.
fn normalized(typed: &str) -> Option<NormalizedLccn> {
    let text = typed.to_ascii_lowercase().replace(['–', '‐', '‑'], "-");
    let label = pattern!(r"^(?:\(dlc\)|(?:lccn|lc|l\.c\.)(?: card)?(?: no\.| number)?[ :#]) *#? *");
    let text = label.replace(&text, "");
    let (number, suffix) = text.split_at(text.find('/').unwrap_or(text.len()));
    let found = pattern!("^([a-z]{0,4}) *([0-9][0-9 -]*)$").captures(number.trim())?;
    let YearAndSerial {
        year,
        serial,
        is_plainly_parted,
    } = year_and_serial(&found[2])?;

    let is_label = matches!(&found[1], "lc" | "lccn");
    let prefix = if is_label { "" } else { &found[1] };
    // Years of the twentieth century have two digits, however they are printed.
    let short_year = year.strip_prefix("19").filter(|rest| !rest.is_empty());
    let is_right_length = match short_year.unwrap_or(&year).len() {
        2 => prefix.len() <= 3,
        _ => prefix.len() <= 2 && year.starts_with("20"),
    };
    if !is_right_length {
        return None;
    }
    // With a capital, `No` is more likely "number" than the prefix of a name authority.
    let is_prefix = PREFIXES.contains(&&found[1]) && !typed.contains("No ");
    let is_revision_note = pattern!("^(?:/+ ?(?:[a-z]{1,4}|r[0-9]{2,3}) ?)*$").is_match(suffix);
    Some(NormalizedLccn {
        lccn: format!("{prefix}{}{serial:0>6}", short_year.unwrap_or(&year)),
        is_certain: is_plainly_parted && is_prefix && is_revision_note && short_year.is_none(),
    })
}

fn year_and_serial(digits: &str) -> Option<YearAndSerial> {
    // A space after the year does the work of the hyphen.
    let parted = pattern!("^([0-9]{2}|(?:19|20)[0-9]{2})(?: *- *| +)([0-9]{1,6})$");
    if let Some(found) = parted.captures(digits) {
        return Some(YearAndSerial {
            year: found[1].to_owned(),
            serial: found[2].to_owned(),
            is_plainly_parted: true,
        });
    }
    let tight = digits.replace(' ', "");
    let whole = pattern!("^([0-9]{2}|[0-9]{4})([0-9]{6})$");
    let found = whole.captures(&tight).or_else(|| parted.captures(&tight))?;
    Some(YearAndSerial {
        year: found[1].to_owned(),
        serial: found[2].to_owned(),
        is_plainly_parted: tight == digits,
    })
}
