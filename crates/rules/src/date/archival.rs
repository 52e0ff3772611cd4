//! Dates in the words of archivists: year, month and day, with nothing cut short.

use super::words::MONTHS;

/// `1927 September 21`, `circa 1849` or `between 1618 and 1648`. `None` for valid EDTF that has no
/// such wording.
pub(crate) fn in_archival_form(edtf: &str) -> Option<String> {
    if let Some((first, last)) = edtf.split_once('/') {
        return Some(format!("{}-{}", one_date(first)?, one_date(last)?));
    }
    let Some(set) = edtf.strip_prefix('[') else {
        return one_date(edtf);
    };
    let set = set.strip_suffix(']')?;
    match set.split_once("..") {
        Some(("", last)) => Some(format!("not after {}", one_date(last)?)),
        Some((first, "")) => Some(format!("not before {}", one_date(first)?)),
        Some((first, last)) => Some(format!(
            "between {} and {}",
            one_date(first)?,
            one_date(last)?
        )),
        None => {
            let members: Option<Vec<String>> = set.split(',').map(one_date).collect();
            Some(members?.join(" or "))
        }
    }
}

fn one_date(edtf: &str) -> Option<String> {
    let date = pattern!("^([0-9]{2}[0-9X]{2})(?:-([0-9]{2}))?(?:-([0-9]{2}))?([~?%]?)$");
    let found = date.captures(edtf)?;
    let mut words = period_or_year(&found[1]);
    if matches!(&found[4], "~" | "%") {
        words.insert_str(0, "circa ");
    }
    if let Some(month) = found.get(2) {
        let number: usize = month.as_str().parse().ok()?;
        words = format!("{words} {}", MONTHS.get(number.checked_sub(1)?)?);
    }
    if let Some(day) = found.get(3) {
        words = format!("{words} {}", day.as_str().trim_start_matches('0'));
    }
    if matches!(&found[4], "?" | "%") {
        words.push('?');
    }
    Some(words)
}

fn period_or_year(year: &str) -> String {
    let first = year.replace('X', "0");
    if year.ends_with("0X") {
        // `1900s` would be the century.
        format!("between {first} and {}", year.replace('X', "9"))
    } else if year.ends_with('X') {
        format!("{first}s")
    } else {
        first
    }
}
