//! A plain walk of a source file, which shares no code with the readers.

use quick_xml::events::{BytesStart, Event};

/// The attributes that say something about an item, by their local names.
const MEANINGFUL: [&str; 16] = [
    "authority",
    "authorityURI",
    "valueURI",
    "href",
    "type",
    "otherType",
    "eventType",
    "qualifier",
    "point",
    "lang",
    "language",
    "displayLabel",
    "invalid",
    "access",
    "supplied",
    "source",
];
const RECORDS: [&str; 6] = ["record", "mods", "metadata", "dc", "qualifieddc", "mets"];

/// One text or attribute.
#[derive(Debug)]
pub(super) struct Fact {
    /// The elements from the record's own down. One with a `name`, `tag` or `code` goes by that.
    pub path: Vec<String>,
    pub attribute: Option<String>,
    pub text: String,
}

#[derive(Default)]
struct Node {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Node>,
}

/// The facts of each record, in the file's order.
pub(super) fn records_in(bytes: &[u8]) -> Vec<Vec<Fact>> {
    let text = String::from_utf8_lossy(bytes);
    match bytes.first() {
        Some(b'=') => text.split("=LDR").skip(1).map(marc_text_facts).collect(),
        Some(b'0'..=b'9') => text.split_terminator('\x1D').map(iso2709_facts).collect(),
        _ => {
            let mut records = Vec::new();
            find_records(&parse(&text), &mut records);
            records
        }
    }
}

fn marc_text_facts(record: &str) -> Vec<Fact> {
    let lines = record.lines().filter(|line| line.starts_with('='));
    lines
        .flat_map(|line| field_facts(&line[1..4], &line[6..], '$'))
        .collect()
}

fn iso2709_facts(record: &str) -> Vec<Fact> {
    let mut pieces = record.split('\x1E');
    let directory = pieces.next().unwrap().get(24..).unwrap_or_default();
    let tags = (0..directory.len())
        .step_by(12)
        .map(|start| &directory[start..start + 3]);
    tags.zip(pieces)
        .flat_map(|(tag, content)| field_facts(tag, content, '\x1F'))
        .collect()
}

/// Words with MARC-8's bytes or with mnemonics in them are left out, as this walk cannot spell them.
fn field_facts(tag: &str, content: &str, delimiter: char) -> Vec<Fact> {
    let fact = |code: &str, text: &str| {
        let words = text
            .split(' ')
            .filter(|word| !word.contains(['\u{FFFD}', '\x1B', '{']));
        Fact {
            path: vec![tag.to_owned(), code.to_owned()],
            attribute: None,
            text: words.collect::<Vec<_>>().join(" "),
        }
    };
    if tag.starts_with("00") {
        return vec![fact("", content)];
    }
    let subfields = content
        .split(delimiter)
        .skip(1)
        .filter_map(|piece| piece.split_at_checked(1));
    subfields.map(|(code, text)| fact(code, text)).collect()
}

/// What is unfinished at the end of a file that is cut short is left out.
fn parse(xml: &str) -> Node {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut open = vec![Node::default()];
    loop {
        let current = open.last_mut().unwrap();
        match reader.read_event() {
            Ok(Event::Start(tag)) => open.push(node_of(&tag)),
            Ok(Event::Text(text)) => current.text.push_str(&text.xml10_content()),
            Ok(Event::CData(text)) => current.text.push_str(&text.xml10_content()),
            Ok(Event::GeneralRef(name)) => current
                .text
                .push(name.resolve_char_ref().unwrap().unwrap_or('&')),
            Ok(Event::End(_)) => {
                let finished = open.pop().unwrap();
                open.last_mut().unwrap().children.push(finished);
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    let outside_records = open.into_iter().take_while(|node| node.name != "record");
    Node {
        children: outside_records.flat_map(|node| node.children).collect(),
        ..Node::default()
    }
}

fn node_of(tag: &BytesStart) -> Node {
    let attributes = tag.attributes().flatten().map(|attribute| {
        let value = attribute
            .normalized_value(quick_xml::XmlVersion::Implicit1_0)
            .unwrap();
        (
            attribute.key.local_name().as_ref().to_owned(),
            value.into_owned(),
        )
    });
    Node {
        name: tag.local_name().as_ref().to_owned(),
        attributes: attributes.collect(),
        ..Node::default()
    }
}

impl Node {
    fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(other, _)| other == name)?;
        Some(value)
    }
}

fn find_records(node: &Node, records: &mut Vec<Vec<Fact>>) {
    let holds_records = node.children.iter().any(|child| child.name == "record");
    if !RECORDS.contains(&node.name.as_str()) || holds_records {
        for child in &node.children {
            find_records(child, records);
        }
    } else if node
        .children
        .iter()
        .all(|child| child.attribute("status").is_none())
    {
        let mut facts = Vec::new();
        collect_facts(node, &mut Vec::new(), &mut facts);
        records.push(facts);
    }
}

/// Returns whether the element has any value. The attributes of an empty one describe nothing.
fn collect_facts(node: &Node, path: &mut Vec<String>, facts: &mut Vec<Fact>) -> bool {
    let name = ["name", "tag", "code"]
        .into_iter()
        .find_map(|name| node.attribute(name));
    path.push(name.unwrap_or(&node.name).to_owned());
    let mut has_value = !node.text.trim().is_empty();
    if has_value {
        facts.push(Fact {
            path: path.clone(),
            attribute: None,
            text: node.text.trim().to_owned(),
        });
    }
    let first_section = node
        .children
        .iter()
        .position(|child| child.name == "dmdSec");
    for (index, child) in node.children.iter().enumerate() {
        let depth = path.len();
        if child.name == "dmdSec" && Some(index) != first_section {
            path.push("further dmdSec".to_owned());
        }
        has_value |= collect_facts(child, path, facts);
        path.truncate(depth);
    }
    for (name, value) in &node.attributes {
        let is_address = name == "href" || name == "valueURI";
        if (has_value || is_address) && MEANINGFUL.contains(&name.as_str()) {
            facts.push(Fact {
                path: path.clone(),
                attribute: Some(name.clone()),
                text: value.clone(),
            });
        }
    }
    path.pop();
    has_value
}
