//! ISBD punctuation, which stands between subfields that are read as one text.

use catchword_rules::pattern;

use super::record::{DataField, LEADER_CATALOGING_FORM, MarcRecord};

/// What comes before a subfield when subfields are read as one text.
pub(super) fn joiner(tag: &str, code: char) -> &'static str {
    match (tag.as_bytes(), code) {
        (b"300", 'b') => " : ",
        (b"300", 'c') => " ; ",
        (b"300", 'e') => " + ",
        (b"242" | b"245" | b"246", 'b') => ": ",
        (b"242" | b"245" | b"246" | b"130" | b"240" | b"730", 'n' | 'p') => ". ",
        ([b'6', ..], 'v' | 'x' | 'y' | 'z') => " -- ",
        ([b'1' | b'6' | b'7', b'0', b'0'], 'c' | 'd') => ", ",
        ([b'1' | b'6' | b'7', b'1', b'0'], 'b') | ([b'1' | b'7', b'1', b'1'], 'e') => ". ",
        _ => " ",
    }
}

/// Whether a record's subfields end in the punctuation that leads to the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Punctuation {
    Included,
    Omitted,
}

impl Punctuation {
    pub(super) fn of(record: &MarcRecord) -> Self {
        match record.leader_at(LEADER_CATALOGING_FORM) {
            'c' | 'n' => Self::Omitted,
            _ => Self::Included,
        }
    }

    /// The subfields with these codes as one text, punctuated alike whatever the record had.
    pub(super) fn join(self, field: &DataField, codes: &[char]) -> String {
        let mut text = String::new();
        for subfield in field
            .subfields
            .iter()
            .filter(|subfield| codes.contains(&subfield.code))
        {
            if !text.is_empty() {
                let joiner = joiner(&field.tag, subfield.code);
                let before = match joiner {
                    " " => &text,
                    // A period before a comma is part of the name.
                    ", " => self.without_separator(&field.tag, &text),
                    _ => self.trim(&field.tag, &text),
                };
                let joiner = if before.ends_with(joiner.trim()) {
                    " "
                } else {
                    joiner
                };
                text = format!("{before}{joiner}");
            }
            text.push_str(subfield.text.trim());
        }
        self.trim(&field.tag, &text).to_owned()
    }

    /// The text without the punctuation that only leads to the next subfield or ends the field.
    pub(super) fn trim<'a>(self, tag: &str, text: &'a str) -> &'a str {
        let text = self.without_separator(tag, text);
        // Numbers, physical descriptions and notes end as they are written.
        let keeps_period = !self.applies_to(tag) || tag.starts_with(['0', '3', '5']);
        match text.strip_suffix('.') {
            Some(bare) if !keeps_period && !ends_in_abbreviation(text) => bare,
            _ => text,
        }
    }

    fn without_separator<'a>(self, tag: &str, text: &'a str) -> &'a str {
        if !self.applies_to(tag) {
            return text.trim();
        }
        without_final_mark(text)
    }

    /// In 856, a final slash is part of the address.
    fn applies_to(self, tag: &str) -> bool {
        self == Self::Included && tag != "856"
    }
}

/// Without the mark that leads to another subfield. The signs of `C++`, an address's final slash
/// and the end of `east=-97.15;` are no such marks.
pub(super) fn without_final_mark(text: &str) -> &str {
    let mut text = text.trim();
    while let Some(bare) = text.strip_suffix(['/', ':', ';', ',', '=', '+']) {
        let is_own = match text.as_bytes()[bare.len()] {
            b'=' | b'+' => !bare.ends_with([' ', '.', ')', ']']),
            b'/' => ends_in_address(text),
            b';' => pattern!("=[-+0-9.]+;$").is_match(text),
            _ => false,
        };
        if is_own {
            break;
        }
        text = bare.trim_end();
    }
    text
}

/// Whether its last word is a web address, of which any further mark would seem a part.
pub(super) fn ends_in_address(text: &str) -> bool {
    let last_word = text.rsplit(' ').next().unwrap_or(text);
    last_word.contains("://")
}

/// An initial or an ellipsis counts as one.
pub(super) fn ends_in_abbreviation(text: &str) -> bool {
    let abbreviation = pattern!(
        r"(?:^|[ .(-])(?:\p{Lu}|Jr|Sr|Co|Inc|Ltd|Dept|etc|ed|Bros|Corp|Univ|Pub|Mass|Tex|Calif)\.$|\.\.$"
    );
    abbreviation.is_match(text)
}
