//! Fields that are first put in the form that a profile's mappings expect.

use catchword_rules::pattern;

use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};

/// Keeps a huge record from being gone over for each of its names.
const MOST_SEARCHED: usize = 1_000;

impl DataField {
    fn retagged(&self, tag: &str, indicators: [char; 2]) -> Self {
        Self {
            tag: tag.to_owned(),
            indicators,
            subfields: self.subfields.clone(),
        }
    }
}

/// An 880 as the field that it gives in another script. None for one of which a record has only
/// one, such as an edition.
pub(super) fn original_script(field: &DataField) -> Option<DataField> {
    let (tag, _) = field.linkage()?;
    match tag.as_bytes() {
        b"245" => Some(field.retagged("246", ['3', '1'])),
        b"130" | b"240" | b"246" | b"260" | b"264" | [b'1' | b'4'..=b'8', _, _] if tag != "880" => {
            Some(field.retagged(tag, field.indicators))
        }
        _ => None,
    }
}

/// The other of a field and its 880. Of several 880s for one field, only the first has a partner.
pub(super) fn partner_of<'a>(field: &DataField, record: &'a MarcRecord) -> Option<&'a DataField> {
    let partner = first_linked(field, record)?;
    std::ptr::eq(first_linked(partner, record)?, field).then_some(partner)
}

fn first_linked<'a>(field: &DataField, record: &'a MarcRecord) -> Option<&'a DataField> {
    let (tag, number) = field.linkage().filter(|(_, number)| *number != "00")?;
    let mut candidates = record
        .data_fields
        .iter()
        .take(MOST_SEARCHED)
        .filter(|other| other.tag == tag);
    candidates.find(|other| other.linkage() == Some((&field.tag, number)))
}

/// None for a field that can be read as it is. `joins_places` is for a profile in which a
/// publisher has one location.
pub(super) fn restated(
    field: &DataField,
    punctuation: Punctuation,
    joins_places: bool,
) -> Option<DataField> {
    match field.tag.as_str() {
        "020" => isbn_apart_from_binding(field),
        "260" | "264" if joins_places && field.all('a').nth(1).is_some() => {
            Some(with_places_joined(field, punctuation))
        }
        "505" if field.first('t').is_some() => Some(contents_as_one_text(field)),
        _ => None,
    }
}

/// Before `$q` was defined, "(pbk.)" followed the number.
fn isbn_apart_from_binding(field: &DataField) -> Option<DataField> {
    let index = field
        .subfields
        .iter()
        .position(|subfield| subfield.code == 'a')?;
    let found = pattern!(r"^ *([0-9Xx-]{10,17}) *(\(.*\))[ :;.]*$")
        .captures(&field.subfields[index].text)?;
    let mut restated = field.clone();
    restated.subfields[index].text = found[1].to_owned();
    restated.subfields.push(Subfield::new('q', &found[2]));
    Some(restated)
}

fn with_places_joined(field: &DataField, punctuation: Punctuation) -> DataField {
    let mut restated = field.clone();
    restated.subfields.dedup_by(|next, first| {
        let are_places = first.code == 'a' && next.code == 'a';
        if are_places {
            first.text = format!(
                "{}; {}",
                punctuation.trim(&field.tag, &first.text),
                next.text.trim()
            );
        }
        are_places
    });
    restated
}

fn contents_as_one_text(field: &DataField) -> DataField {
    let is_text = |subfield: &&Subfield| matches!(subfield.code, 'a' | 'g' | 'r' | 't');
    let texts: Vec<&str> = field
        .subfields
        .iter()
        .filter(is_text)
        .map(|subfield| subfield.text.trim())
        .collect();
    let mut restated = field.clone();
    restated.subfields.retain(|subfield| !is_text(&subfield));
    restated
        .subfields
        .insert(0, Subfield::new('a', texts.join(" ")));
    restated
}
