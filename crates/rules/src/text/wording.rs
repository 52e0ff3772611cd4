//! Values, numbers and lists as messages write them.

/// At most `length` characters, ending in an ellipsis when cut.
pub fn excerpt(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

/// A value as messages show it: in quotes, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 60))
}

/// `1,234,567`.
pub fn grouped(number: i64) -> String {
    let digits = number.unsigned_abs().to_string();
    let mut text = String::from(if number < 0 { "-" } else { "" });
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 record`, `1,200 records`, `2 entries`. It knows only the plurals that our nouns need.
pub fn counted(number: impl TryInto<i64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(i64::MAX);
    if number == 1 {
        return format!("1 {noun}");
    }
    let number = grouped(number);
    if let Some(stem) = noun.strip_suffix("ry") {
        format!("{number} {stem}ries")
    } else if noun.ends_with('x') {
        format!("{number} {noun}es")
    } else {
        format!("{number} {noun}s")
    }
}

/// `a, b or c`, given the last joining word.
pub fn listed(items: &[impl AsRef<str>], last_joiner: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {last_joiner} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}
