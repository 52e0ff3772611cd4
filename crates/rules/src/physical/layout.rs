//! Dividing a description into items and their parts, however it is punctuated.

use super::duration::is_duration;
use super::item::{Item, append, is_outermost, outermost};
use super::measurement::{measurements, starts_with_size};

/// Whether each parenthesis and bracket is closed, in order.
pub(super) fn is_balanced(text: &str) -> bool {
    let mut awaited = Vec::new();
    for letter in text.chars() {
        match letter {
            '(' => awaited.push(')'),
            '[' => awaited.push(']'),
            ')' | ']' if awaited.pop() != Some(letter) => return false,
            _ => {}
        }
    }
    awaited.is_empty()
}

/// The main item and then those that accompany it.
pub(super) fn parse(text: &str) -> Vec<Item> {
    let text = with_standard_separators(text);
    let mut items = Vec::new();
    for (mark, piece) in pieces(&text, &['+']) {
        if mark.is_none() {
            items.push(parse_item(piece));
        } else if !piece.is_empty() {
            items.push(parse_accompanying(piece));
        }
    }
    items
}

/// Mends the commas, spaces and joining words that parsing relies on.
fn with_standard_separators(text: &str) -> String {
    let replacements = [
        (pattern!(r" +([,)\]])"), "$1"),
        (pattern!(r"([(\[]) +"), "$1"),
        (pattern!(r",([A-Za-z\[])"), ", $1"),
        (pattern!(r"([a-z.\]]),([0-9])"), "$1, $2"),
        (pattern!(r"([a-z.)])\(([0-9\[]|ca\.)"), "$1 ($2"),
        // Sequences of pages: “iv + 320 p.”
        (
            pattern!(r"^([ivxl]+)(?: ?[+;/&.] ?| and | )(\[?[0-9]+\]? ?[pl])"),
            "$1, $2",
        ),
        (
            pattern!(r"( (?:cm|mm|in)\.),? (?:and|with|plus|&|accompanied by) ([0-9]+ [a-z]{3})"),
            "$1 + $2",
        ),
        (
            pattern!(
                r"( cm\.| p\.\))(?:,| &| and| with) ([0-9]+ (?:parts?|envelopes?|cards?|booklets?)(?:$| \())"
            ),
            "$1 + $2",
        ),
        (
            pattern!(r"( (?:cm|in)\.),? \(folded(?: to|:)? ([0-9][^()]*)\)"),
            "$1, folded to $2",
        ),
        (
            pattern!(
                r"( (?:cm|mm|in)\.) (folded to|(?:on|in) (?:a )?(?:sheet|mat|page|frame|case|folder) )"
            ),
            "$1, $2",
        ),
    ];
    let mut text = text.to_owned();
    for (pattern, replacement) in replacements {
        if pattern.is_match(&text) {
            text = pattern.replace_all(&text, replacement).into_owned();
        }
    }
    text
}

/// Divides at the marks outside parentheses. Each piece but the first comes with its mark.
fn pieces<'a>(text: &'a str, marks: &[char]) -> Vec<(Option<char>, &'a str)> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut mark = None;
    for (at, letter) in outermost(text) {
        if marks.contains(&letter) && !is_within_word(text, at, letter) {
            pieces.push((mark, text[start..at].trim()));
            mark = Some(letter);
            start = at + 1;
        }
    }
    pieces.push((mark, text[start..].trim()));
    pieces
}

/// True of the marks in `1:24,000` and `DVD+R`.
fn is_within_word(text: &str, at: usize, mark: char) -> bool {
    let is_part = match mark {
        '+' => char::is_ascii_uppercase,
        ':' | ',' => char::is_ascii_digit,
        _ => return false,
    };
    let before = text[..at].chars().next_back();
    let after = text[at + 1..].chars().next();
    before.as_ref().is_some_and(is_part) && after.as_ref().is_some_and(is_part)
}

fn parse_item(text: &str) -> Item {
    let mut item = Item::default();
    let mut details = String::new();
    for (mark, piece) in pieces(text, &[':', ';']) {
        if mark.is_none() {
            piece.clone_into(&mut item.extent);
        } else if is_duration(piece) {
            append(&mut item.extent, " ", &format!("({piece})"));
        } else if starts_with_size(piece) || (mark == Some(';') && !starts_with_detail(piece)) {
            append(&mut item.size, ", ", piece);
        } else {
            append(&mut details, ", ", piece);
        }
    }
    if item.size.is_empty() {
        item.size = take_size(&mut details)
            .or_else(|| take_size(&mut item.extent))
            .unwrap_or_default();
    }
    if let Some(mut strayed) = take_details(&mut item.extent) {
        append(&mut strayed, ", ", &details);
        details = strayed;
    }
    for detail in split_details(&details) {
        let is_length =
            is_duration(&detail) || pattern!(r"^\[?[0-9]+\]? (?:p\.|pages)$").is_match(&detail);
        let is_named = pattern!(r"^[0-9]+ [a-z ]+$").is_match(&item.extent);
        if is_length && is_named {
            append(&mut item.extent, " ", &format!("({detail})"));
        } else {
            item.details.push(detail);
        }
    }
    item
}

/// Its details and size belong in the parentheses, after any pages or playing time.
fn parse_accompanying(text: &str) -> Item {
    let item = parse_item(text);
    let (name, inner) = item.split_extent();
    if inner.is_empty() || !item.details.is_empty() || !item.size.is_empty() {
        return item;
    }
    let mut enclosed = if starts_with_size(inner) || starts_with_detail(inner) {
        parse_item(&format!(": {inner}"))
    } else {
        parse_item(inner)
    };
    enclosed.extent = if enclosed.extent.is_empty() {
        name.to_owned()
    } else {
        format!("{name} ({})", enclosed.extent)
    };
    enclosed
}

fn starts_with_detail(text: &str) -> bool {
    let detail = pattern!(
        r"(?x-u)^(?:(?:some|all|chiefly|hand)\ )?
          (?:ill|illus|illustrations?|col|colou?r|b&w|black\ and\ white|sepia|sd|si|maps|ports
            |negative|positive|analog)\b"
    );
    detail.is_match(text)
}

/// Cuts off a size that follows with no semicolon, as in `2 p. 28 cm.`
fn take_size(text: &mut String) -> Option<String> {
    let found = measurements(text).into_iter().find(|found| {
        let after = &text[found.span.end..];
        let is_last = after.is_empty() || after.starts_with(',') || after.starts_with(" in diam");
        let follows_word = text[..found.span.start].ends_with(' ');
        found.is_size() && follows_word && is_last && is_outermost(text, found.span.start)
    })?;
    // “on sheet 28 x 22 cm.” and “super 8 mm.” are cut off whole.
    let lead = pattern!(r" (?:(?:on|in) [a-z]+|super|standard|single|ca\.) $");
    let start = lead
        .find(&text[..found.span.start])
        .map_or(found.span.start, |lead| lead.start());
    Some(cut_off(text, start))
}

/// Cuts off details that follow the extent with no colon, as in `30 p., ill.`
fn take_details(extent: &mut String) -> Option<String> {
    let (space, _) = outermost(extent).find(|&(at, letter)| {
        let before = &extent[..at];
        let is_after_extent = before.ends_with([',', ')'])
            || before.ends_with(" p.")
            || before.ends_with("photograph");
        letter == ' ' && is_after_extent && starts_with_detail(&extent[at + 1..])
    })?;
    Some(cut_off(extent, space))
}

fn cut_off(text: &mut String, start: usize) -> String {
    let rest = text[start..].trim().to_owned();
    text.truncate(text[..start].trim_end_matches([' ', ',', '-']).len());
    rest
}

fn split_details(text: &str) -> Vec<String> {
    let lacks_comma = pattern!(
        r"(?-u:\b)(?:(sd\.|si\.|negative|positive|digital)(?: and | & | |/)(col\.|b&w)|(ill\.|maps)(?: and | & | )(maps|plans|ports\.))"
    );
    let text = lacks_comma.replace_all(text, "$1$3, $2$4");
    let mut details = Vec::new();
    for (_, detail) in pieces(&text, &[',']) {
        if !detail.is_empty() {
            details.push(detail.to_owned());
        }
    }
    details
}
