//! The prompts that a template leaves in a record until someone fills them in.

/// The length of "change as necessary", the shortest prompt that has no braces.
const SHORTEST_PHRASE: usize = 19;

/// The first `{{{…}}}` or old template phrase in a text.
pub(crate) fn find_placeholder(text: &str) -> Option<&str> {
    // Nearly every rule asks this of every value, and most values are short.
    if text.len() < SHORTEST_PHRASE && !text.contains('{') {
        return None;
    }
    let placeholder = pattern!(
        r"(?s:\{\{\{.*?\}\}\})|(?i-u:change as necessary|change template values when appropriate)"
    );
    Some(placeholder.find(text)?.as_str())
}

pub(crate) fn has_placeholder(text: &str) -> bool {
    find_placeholder(text).is_some()
}
