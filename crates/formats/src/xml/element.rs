//! An XML element, as read or to be written.

use std::borrow::Cow;

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::pattern;

/// The first line of every document that Catchword writes, with its line break.
pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
/// The namespace to bind to `xsi`, for `xsi:schemaLocation` and `xsi:type`.
pub const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// A tree that is enough for metadata: it knows prefixes but not namespaces, and keeps an
/// element's text apart from its children.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    /// With its prefix, if it has one.
    pub name: Cow<'static, str>,
    /// Names and unescaped values, with `xmlns` declarations among them.
    pub attributes: Vec<(Cow<'static, str>, String)>,
    /// Unescaped and untrimmed. It is written before any children.
    pub text: String,
    /// In document order.
    pub children: Vec<Element>,
    /// The content of `<?catchword …?>` instructions, in which UNTL carries what it has no place
    /// for.
    pub instructions: Vec<String>,
    /// Where it starts in the file that it was read from.
    pub(crate) line: u64,
}

impl Element {
    /// An empty element. The name is written as it is, so it must never come from a user.
    pub fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// An element with text, which is escaped when it is written.
    pub fn leaf(name: impl Into<Cow<'static, str>>, text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            ..Self::new(name)
        }
    }

    /// Adds an attribute. It does not replace one of the same name.
    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<String>) -> Self {
        self.attributes.push((name.into(), value.into()));
        self
    }

    /// Adds an attribute only if there is a value for it.
    pub fn with_some(self, name: &'static str, value: Option<impl Into<String>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    /// Adds `xml:lang`, respelling DSpace's `en_US`. A tag that XML does not allow is left off.
    pub fn in_language(self, tag: Option<&str>) -> Self {
        let Some(tag) = tag else { return self };
        let tag = tag.replace('_', "-");
        if !pattern!("^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$").is_match(&tag) {
            return self;
        }
        self.with("xml:lang", tag)
    }

    /// Adds a child after the others.
    pub fn child(mut self, child: Self) -> Self {
        self.children.push(child);
        self
    }

    /// Adds children after the others. Pass an `Option` for one that may be missing.
    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// The name without its prefix: `title` for `dc:title`.
    pub fn local_name(&self) -> &str {
        match self.name.bytes().rposition(|byte| byte == b':') {
            Some(colon) => &self.name[colon + 1..],
            None => &self.name,
        }
    }

    /// The trimmed value. Unlike an element, an attribute is named with its prefix: `xml:lang`.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.trim())
    }

    /// The children with this local name. It does not look deeper.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children
            .iter()
            .filter(move |child| child.local_name() == name)
    }

    /// The first child with this local name.
    pub fn find<'a>(&'a self, name: &'a str) -> Option<&'a Self> {
        self.all(name).next()
    }

    /// The trimmed, non-empty text of each child with this name.
    pub fn texts<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.all(name).filter_map(Self::trimmed_text)
    }

    /// Whether writing this would have to replace a character that XML cannot carry.
    pub fn has_illegal_characters(&self) -> bool {
        self.text.chars().any(is_illegal) || self.children.iter().any(Self::has_illegal_characters)
    }

    /// Writes the element on its own lines, indented to `depth`.
    pub fn write(&self, out: &mut String, depth: usize) {
        self.write_start(out, depth);
        escape(&self.text, TextPosition::Content, out);
        if !self.children.is_empty() || !self.instructions.is_empty() {
            out.push('\n');
            for child in &self.children {
                child.write(out, depth + 1);
            }
            for instruction in &self.instructions {
                indent(out, depth + 1);
                out.extend(["<?catchword ", instruction, "?>\n"]);
            }
            indent(out, depth);
        }
        out.extend(["</", &self.name, ">\n"]);
    }

    /// Writes only the start tag, with no line break, for a root whose children are streamed.
    pub fn write_start(&self, out: &mut String, depth: usize) {
        indent(out, depth);
        out.extend(["<", &self.name]);
        for (name, value) in &self.attributes {
            out.extend([" ", name, "=\""]);
            escape(value, TextPosition::Attribute, out);
            out.push('"');
        }
        out.push('>');
    }

    /// A whole file, with this as its root below the [`DECLARATION`].
    pub fn to_document(&self) -> String {
        let mut document = DECLARATION.to_owned();
        self.write(&mut document, 0);
        document
    }

    /// None when there is only white space.
    pub(crate) fn trimmed_text(&self) -> Option<&str> {
        Some(self.text.trim()).filter(|text| !text.is_empty())
    }

    /// Says where the schema of a namespace is, for validators.
    pub(crate) fn with_schema(self, namespace: &str, address: &str) -> Self {
        self.with("xmlns:xsi", SCHEMA_INSTANCE)
            .with("xsi:schemaLocation", format!("{namespace} {address}"))
    }

    /// Tells the user if writing this will replace characters.
    pub(crate) fn report_illegal_characters(&self, left_out: &mut LeftOut) {
        if self.has_illegal_characters() {
            left_out.insert("control characters".to_owned());
        }
    }
}

fn indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n("  ", depth));
}

fn is_illegal(letter: char) -> bool {
    matches!(letter, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

#[derive(Clone, Copy, PartialEq)]
enum TextPosition {
    Content,
    Attribute,
}

/// Libraries escape markup but pass on control characters, which make a document ill-formed.
fn escape(text: &str, position: TextPosition, out: &mut String) {
    if text
        .bytes()
        .all(|byte| (b' '..=b'~').contains(&byte) && !b"&<>\"".contains(&byte))
    {
        out.push_str(text);
        return;
    }
    let in_attribute = position == TextPosition::Attribute;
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
