//! A MARC record in memory, whichever syntax it came in.

/// The position in the leader of the type of record, such as `e` for a map.
pub(super) const LEADER_TYPE: usize = 6;
/// The position in the leader that says whether subfields have ISBD punctuation.
pub(super) const LEADER_CATALOGING_FORM: usize = 18;

#[derive(Clone, Default)]
pub(super) struct MarcRecord {
    /// 24 characters, unless the file had it wrong.
    pub leader: String,
    pub control_fields: Vec<ControlField>,
    pub data_fields: Vec<DataField>,
}

/// A field from 001 to 009, which has neither indicators nor subfields.
#[derive(Clone)]
pub(super) struct ControlField {
    pub tag: String,
    pub text: String,
}

#[derive(Clone)]
pub(super) struct DataField {
    pub tag: String,
    /// A blank is a space.
    pub indicators: [char; 2],
    pub subfields: Vec<Subfield>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Subfield {
    pub code: char,
    pub text: String,
}

impl MarcRecord {
    /// Blank past the end of a leader that is too short.
    pub(super) fn leader_at(&self, position: usize) -> char {
        self.leader.chars().nth(position).unwrap_or(' ')
    }

    /// The text of the first control field with this tag.
    pub(super) fn control(&self, tag: &str) -> Option<&str> {
        let field = self.control_fields.iter().find(|field| field.tag == tag)?;
        Some(&field.text)
    }

    /// The 1XX field, of which a record may have only one.
    pub(super) fn main_entry(&self) -> Option<&DataField> {
        self.data_fields
            .iter()
            .find(|field| field.tag.starts_with('1') && !field.subfields.is_empty())
    }

    /// Whether a field with this tag has this subfield.
    pub(super) fn has(&self, tag: &str, code: char) -> bool {
        let mut fields = self.data_fields.iter();
        fields.any(|field| field.tag == tag && field.first(code).is_some())
    }

    pub(super) fn add_control(&mut self, tag: impl Into<String>, text: impl Into<String>) {
        self.control_fields.push(ControlField {
            tag: tag.into(),
            text: text.into(),
        });
    }

    pub(super) fn add_field(
        &mut self,
        tag: impl Into<String>,
        indicators: [char; 2],
        subfields: Vec<Subfield>,
    ) {
        self.data_fields.push(DataField {
            tag: tag.into(),
            indicators,
            subfields,
        });
    }
}

impl DataField {
    pub(super) fn new(tag: &str, indicators: [char; 2], subfields: Vec<Subfield>) -> Self {
        Self {
            tag: tag.to_owned(),
            indicators,
            subfields,
        }
    }

    /// The tag and the number in `$6`, which pair a field with its 880.
    pub(super) fn linkage(&self) -> Option<(&str, &str)> {
        let (tag, rest) = self.first('6')?.trim().split_once('-')?;
        Some((tag, rest.split('/').next()?))
    }

    /// The tag whose rules it follows. For an 880, that is its partner's.
    pub(super) fn governing_tag(&self) -> &str {
        match self.linkage() {
            Some((tag, _)) if self.tag == "880" => tag,
            _ => &self.tag,
        }
    }

    /// Whether it gives a place, a publisher and a date.
    pub(super) fn is_imprint(&self) -> bool {
        matches!(self.governing_tag(), "260" | "264")
    }

    /// The text of each subfield with this code.
    pub(super) fn all(&self, code: char) -> impl Iterator<Item = &str> {
        let subfields = self
            .subfields
            .iter()
            .filter(move |subfield| subfield.code == code);
        subfields.map(|subfield| subfield.text.as_str())
    }

    pub(super) fn first(&self, code: char) -> Option<&str> {
        self.all(code).next()
    }
}

impl Subfield {
    /// Whether it is for people to read. Those with a digit for a code are for programs.
    pub(super) fn is_text(&self) -> bool {
        !self.code.is_ascii_digit()
    }

    /// Whether it only links its field to others.
    pub(super) fn is_link(&self) -> bool {
        matches!(self.code, '6' | '8')
    }

    pub(super) fn new(code: char, text: impl Into<String>) -> Self {
        Self {
            code,
            text: text.into(),
        }
    }
}
