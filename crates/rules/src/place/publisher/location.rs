//! A location with its brackets, and advice about it.

/// What is wrong, and the new text if it is known. An empty text clears the location.
pub(crate) struct Advice {
    pub message: String,
    pub text: Option<String>,
}

/// A location, apart from the marks around it.
pub(super) struct Location<'a> {
    pub opening: &'a str,
    pub place: &'a str,
    closing: &'a str,
}

impl<'a> Location<'a> {
    pub(super) fn parse(text: &'a str) -> Self {
        let opened = text.trim_start_matches('[');
        let mut place = opened.trim_end_matches([']', '?', ' ', ':', ',', ';']);
        // In "Austin, [Tex.]" the bracket belongs to the state.
        if place.contains('[') {
            place = opened.trim_end_matches([' ', ':', ',', ';']);
        }
        Self {
            opening: &text[..text.len() - opened.len()],
            place,
            closing: &opened[place.len()..],
        }
    }

    /// Another place in the same brackets.
    pub(super) fn around(&self, place: &str) -> String {
        let closing = self.closing.trim_end_matches([' ', ':', ',', ';']);
        format!("{}{place}{closing}", self.opening)
    }
}
