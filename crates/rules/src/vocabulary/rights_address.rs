//! The addresses of RightsStatements.org's statements and Creative Commons' licenses.

/// The address as its publisher spells it, if the text is nothing but such an address.
///
/// People copy them from a browser, so with another scheme, a language, or the page for readers.
pub fn rights_address(text: &str) -> Option<String> {
    let text = text.trim();
    if !text.contains(".org/") {
        return None;
    }
    statement_address(text).or_else(|| creative_commons_address(text))
}

/// Each such address that a sentence mentions.
pub fn rights_addresses_in(text: &str) -> impl Iterator<Item = String> {
    let searched = if text.contains(".org/") { text } else { "" };
    searched
        .split(|letter: char| letter.is_whitespace() || "<>()[]\"'|;,".contains(letter))
        .filter_map(|word| rights_address(word.trim_end_matches('.')))
}

const STATEMENTS: [&str; 12] = [
    "InC",
    "InC-OW-EU",
    "InC-EDU",
    "InC-NC",
    "InC-RUU",
    "NoC-CR",
    "NoC-NC",
    "NoC-OKLR",
    "NoC-US",
    "CNE",
    "UND",
    "NKC",
];

fn statement_address(text: &str) -> Option<String> {
    let address = pattern!(
        r"(?xi-u)^(?:https?://)?(?:www\.)?rightsstatements\.org/(?:vocab|page|data)/
        ([a-z-]+)/1\.0/?(?:\?language=[a-z-]+)?$"
    );
    let typed = address.captures(text)?.get(1)?.as_str();
    let id = STATEMENTS
        .iter()
        .find(|id| id.eq_ignore_ascii_case(typed))?;
    Some(format!("http://rightsstatements.org/vocab/{id}/1.0/"))
}

fn creative_commons_address(text: &str) -> Option<String> {
    let address = pattern!(
        r"(?xi-u)^(?:https?://)?(?:www\.)?creativecommons\.org/
        ((?:licenses/by[a-z-]*|publicdomain/(?:zero|mark))/[0-9]\.[0-9](?:/[a-z]{2,3})?)
        (?:/|/(?:deed|legalcode)[a-z._-]*)?$"
    );
    let path = address.captures(text)?.get(1)?.as_str().to_lowercase();
    Some(format!("https://creativecommons.org/{path}/"))
}

/// UNT's code for the license at an address that [`rights_address`] gave, such as `by-nc`.
pub(crate) fn license_at(address: &str) -> Option<&str> {
    let mut steps = address
        .strip_prefix("https://creativecommons.org/")?
        .split('/');
    match steps.next()? {
        "licenses" => steps.next(),
        _ => Some("pd"),
    }
}

/// UNT's code for a license that is named in words, such as "Attribution-NonCommercial 4.0".
pub(super) fn license_named(text: &str) -> Option<String> {
    let name = pattern!(
        r"(?xi-u)^(?:creative\ commons:?\ |cc[\ -])?(?:attribution|by)
        ([\ -]+(?:non[\ -]?commercial|nc))?
        ([\ -]+(?:share[\ -]?alike|sa))?
        ([\ -]+(?:no[\ -]?deriv(?:s|atives|ative\ works)|nd))?
        (?:\ 4\.0(?:\ international)?)?(?:\ licen[cs]e)?$"
    );
    let found = name.captures(text.trim())?;
    let mut code = "by".to_owned();
    for (group, condition) in [(1, "-nc"), (2, "-sa"), (3, "-nd")] {
        if found.get(group).is_some() {
            code.push_str(condition);
        }
    }
    Some(code)
}
