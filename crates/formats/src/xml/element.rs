//! An XML element, as read or to be written.

use std::borrow::Cow;

use catchword_rules::pattern;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    /// With its prefix, if it has one.
    pub name: Cow<'static, str>,
    pub attributes: Vec<(Cow<'static, str>, String)>,
    pub text: String,
    pub children: Vec<Element>,
    /// The content of `<?catchword …?>` instructions, in which UNTL carries what it has no place
    /// for.
    pub instructions: Vec<String>,
    /// Where it starts in the file that it was read from.
    pub(crate) line: u64,
}

impl Element {
    pub fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn leaf(name: impl Into<Cow<'static, str>>, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::new(name) }
    }

    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<String>) -> Self {
        self.attributes.push((name.into(), value.into()));
        self
    }

    pub fn with_some(self, name: &'static str, value: Option<impl Into<String>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    /// Adds `xml:lang`, respelling DSpace's `en_US`. A tag that XML does not allow is left off.
    pub fn in_language(self, tag: Option<&str>) -> Self {
        let is_tag = |tag: &String| pattern!("^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$").is_match(tag);
        self.with_some("xml:lang", tag.map(|tag| tag.replace('_', "-")).filter(is_tag))
    }

    pub fn child(mut self, child: Self) -> Self {
        self.children.push(child);
        self
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn local_name(&self) -> &str {
        self.name.rsplit(':').next().unwrap_or_default()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.local_name() == name)
    }

    pub fn find<'a>(&'a self, name: &'a str) -> Option<&'a Self> {
        self.all(name).next()
    }

    /// The trimmed, non-empty text of each child with this name.
    pub fn texts<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.all(name).map(|child| child.text.trim()).filter(|text| !text.is_empty())
    }

    /// Whether writing this would have to replace a character that XML cannot carry.
    pub fn has_illegal_characters(&self) -> bool {
        self.text.chars().any(is_illegal) || self.children.iter().any(Self::has_illegal_characters)
    }

    /// Writes the element on its own lines, indented to `depth`.
    pub fn write(&self, out: &mut String, depth: usize) {
        self.write_start(out, depth);
        escape(&self.text, false, out);
        if !self.children.is_empty() || !self.instructions.is_empty() {
            out.push('\n');
            self.children.iter().for_each(|child| child.write(out, depth + 1));
            for instruction in &self.instructions {
                indent(out, depth + 1);
                out.extend(["<?catchword ", instruction, "?>\n"]);
            }
            indent(out, depth);
        }
        out.extend(["</", &self.name, ">\n"]);
    }

    pub fn write_start(&self, out: &mut String, depth: usize) {
        indent(out, depth);
        out.extend(["<", &self.name]);
        for (name, value) in &self.attributes {
            out.extend([" ", name, "=\""]);
            escape(value, true, out);
            out.push('"');
        }
        out.push('>');
    }

    pub fn to_document(&self) -> String {
        let mut document = super::DECLARATION.to_owned();
        self.write(&mut document, 0);
        document
    }
}

fn indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n("  ", depth));
}

fn is_illegal(letter: char) -> bool {
    matches!(letter, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// Libraries escape markup but pass on control characters, which make a document ill-formed.
fn escape(text: &str, in_attribute: bool, out: &mut String) {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !b"&<>\"".contains(&byte)) {
        return out.push_str(text);
    }
    for letter in text.chars() {
        match letter {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            '\x0B' | '\x0C' => out.push(' '),
            _ if is_illegal(letter) => out.push('\u{FFFD}'),
            _ => out.push(letter),
        }
    }
}
