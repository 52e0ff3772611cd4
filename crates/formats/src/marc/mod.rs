//! MARC 21 bibliographic records, as MARCXML and as ISO 2709.

mod iso2709;
mod marc8;
mod read;
mod write;

pub(crate) use iso2709::{looks_like_iso2709, read as read_iso2709};
pub(crate) use read::to_incoming;
pub(crate) use write::from_statements;

use crate::xml::{Element, SCHEMA_INSTANCE};

pub(crate) const NAMESPACE: &str = "http://www.loc.gov/MARC21/slim";
/// Starts the name of a field that keeps a MARC field for which the profile has no place.
const KEPT: &str = "marc:";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Record {
    leader: String,
    controls: Vec<(String, String)>,
    fields: Vec<DataField>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct DataField {
    tag: String,
    indicators: [char; 2],
    subfields: Vec<(char, String)>,
}

impl DataField {
    fn all(&self, code: char) -> impl Iterator<Item = &str> {
        self.subfields.iter().filter(move |(own, _)| *own == code).map(|(_, text)| text.as_str())
    }
}

impl Record {
    fn leader_at(&self, position: usize) -> char {
        self.leader.chars().nth(position).unwrap_or(' ')
    }

    fn control(&self, tag: &str) -> Option<&str> {
        self.controls.iter().find(|(own, _)| own == tag).map(|(_, text)| text.as_str())
    }

    pub fn from_xml(element: &Element) -> Result<Self, String> {
        let tag = |field: &Element| {
            field.attribute("tag").map(str::to_owned).ok_or("One of its fields has no tag.")
        };
        let letter = |element: &Element, name| {
            element.attribute(name).and_then(|text| text.chars().next()).unwrap_or(' ')
        };
        let mut record = Self {
            leader: element.find("leader").map(|leader| leader.text.clone()).unwrap_or_default(),
            ..Self::default()
        };
        for control in element.all("controlfield") {
            record.controls.push((tag(control)?, control.text.clone()));
        }
        for field in element.all("datafield") {
            record.fields.push(DataField {
                tag: tag(field)?,
                indicators: [letter(field, "ind1"), letter(field, "ind2")],
                subfields: field
                    .all("subfield")
                    .map(|subfield| (letter(subfield, "code"), subfield.text.clone()))
                    .collect(),
            });
        }
        Ok(record)
    }

    pub fn to_xml(&self) -> Element {
        let controls = self
            .controls
            .iter()
            .map(|(tag, text)| Element::leaf("controlfield", text).with("tag", tag));
        let fields = self.fields.iter().map(|field| {
            let subfields = field
                .subfields
                .iter()
                .map(|(code, text)| Element::leaf("subfield", text).with("code", *code));
            let [first, second] = field.indicators;
            Element::new("datafield")
                .with("tag", &field.tag)
                .with("ind1", first)
                .with("ind2", second)
                .holding(subfields)
        });
        Element::new("record")
            .with("xmlns", NAMESPACE)
            .with("xmlns:xsi", SCHEMA_INSTANCE)
            .with(
                "xsi:schemaLocation",
                format!("{NAMESPACE} http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"),
            )
            .child(Element::leaf("leader", &self.leader))
            .holding(controls)
            .holding(fields)
    }
}

/// A mapping's target, such as `650 #7 $a $2=lcgft` or `035 ## $a(OCoLC)`.
struct Target<'a> {
    tag: &'a str,
    /// `#` is blank, and `*` is any.
    indicators: [char; 2],
    /// The subfields that hold the value.
    codes: Vec<char>,
    /// What the value starts with.
    prefix: &'a str,
    /// Subfields with a set text, or with `{qualifier}`.
    constants: Vec<(char, &'a str)>,
}

const QUALIFIER: &str = "{qualifier}";

impl<'a> Target<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let mut pieces = text.split(" $");
        let (tag, indicators) = pieces.next()?.split_once(' ')?;
        let mut indicators =
            indicators.chars().map(|letter| if letter == '#' { ' ' } else { letter });
        let indicators = [indicators.next()?, indicators.next()?];
        let mut target =
            Self { tag, indicators, codes: Vec::new(), prefix: "", constants: Vec::new() };
        for piece in pieces {
            let (code, rest) = (piece.chars().next()?, piece.get(1..)?);
            if let Some(constant) = rest.strip_prefix('=') {
                target.constants.push((code, constant));
            } else {
                target.codes.push(code);
                target.prefix = if rest.is_empty() { target.prefix } else { rest };
            }
        }
        (!target.codes.is_empty()).then_some(target)
    }
}

/// The ISBD punctuation that comes before a subfield when subfields are read as one text.
fn joiner(tag: &str, code: char) -> &'static str {
    match (tag.as_bytes(), code) {
        (b"300", 'b') => " : ",
        (b"300", 'c') => " ; ",
        (b"300", 'e') => " + ",
        (b"242" | b"245" | b"246", 'b') => ": ",
        (b"242" | b"245" | b"246" | b"130" | b"240" | b"730", 'n' | 'p') => ". ",
        ([b'6', ..], 'v' | 'x' | 'y' | 'z') => " -- ",
        ([b'1' | b'6' | b'7', b'0', b'0'], 'c' | 'd') => ", ",
        _ => " ",
    }
}
