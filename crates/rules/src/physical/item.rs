//! One item's part of a physical description.

/// The main item, or one that accompanies it. A part that is not given is empty.
#[derive(Debug, Default)]
pub(super) struct Item {
    /// `1 atlas (25 p.)`.
    pub extent: String,
    /// `20 col. maps` and `ink`.
    pub details: Vec<String>,
    /// `22 x 28 cm., folded to 22 x 10 cm.`
    pub size: String,
}

impl Item {
    pub(super) fn has_detail(&self, detail: &str) -> bool {
        self.details.iter().any(|own| own == detail)
    }

    /// The extent without the parentheses that close it, and what they hold.
    pub(super) fn split_extent(&self) -> (&str, &str) {
        if let Some(unclosed) = self.extent.strip_suffix(')')
            && let Some((open, _)) = outermost(&self.extent).last()
            && let Some(inner) = unclosed[open..].strip_prefix('(')
        {
            return (unclosed[..open].trim_end(), inner);
        }
        (&self.extent, "")
    }

    /// `extent : details ; size`.
    fn as_main(&self) -> String {
        self.details_and_size_after(&self.extent)
    }

    /// `2 parts (12 p. : details ; size)`.
    fn as_accompanying(&self) -> String {
        if self.details.is_empty() && self.size.is_empty() {
            return self.extent.clone();
        }
        let (name, inner) = self.split_extent();
        format!("{name} ({})", self.details_and_size_after(inner))
    }

    fn details_and_size_after(&self, start: &str) -> String {
        let mut text = start.to_owned();
        append(&mut text, " : ", &self.details.join(", "));
        append(&mut text, " ; ", &self.size);
        text
    }
}

/// The whole description, of which the first item is the main one.
pub(super) fn written(items: &[Item]) -> String {
    let mut text = items.first().map(Item::as_main).unwrap_or_default();
    for item in items.iter().skip(1) {
        append(&mut text, " + ", &item.as_accompanying());
    }
    text
}

/// Adds `more`, with the separator only if there is something on both sides of it.
pub(super) fn append(text: &mut String, separator: &str, more: &str) {
    if !text.is_empty() && !more.is_empty() {
        text.push_str(separator);
    }
    text.push_str(more);
}

/// The characters that no parentheses enclose, each opening one included, with their positions.
pub(super) fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |&(_, letter)| {
        let is_outermost = depth == 0;
        match letter {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outermost
    })
}

/// Whether no parentheses enclose the character at this position.
pub(super) fn is_outermost(text: &str, position: usize) -> bool {
    outermost(text).any(|(at, _)| at == position)
}
