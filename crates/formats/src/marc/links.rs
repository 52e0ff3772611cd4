//! Keeping `$6` true after one of a field and its 880 has gone or been written anew.

use std::collections::HashSet;

use super::name::{MEETING_CODES, is_name};
use super::punctuation::Punctuation;
use super::record::{DataField, MarcRecord, Subfield};
use super::{isbd, merge};

/// The number that MARC gives an 880 without a partner.
const UNLINKED: &str = "00";
/// A record has one of each, so a new one is the successor of the old.
const SINGLE_TAGS: [&str; 5] = ["100", "110", "111", "245", "250"];

/// An 880 without its partner is linked to the partner's successor, or else marked as having none.
/// Any other field without its 880 loses its `$6`.
pub(super) fn mend(fields: &mut [DataField]) {
    let originals = pairs(fields, true);
    for field in fields.iter_mut().filter(|field| field.tag != "880") {
        if pair_of(field).is_some_and(|pair| !originals.contains(&pair)) {
            field.subfields.retain(|subfield| subfield.code != '6');
        }
    }
    let mut partners = pairs(fields, false);
    for index in 0..fields.len() {
        let Some(pair) = pair_of(&fields[index]) else {
            continue;
        };
        if fields[index].tag != "880" || pair.number == UNLINKED || partners.contains(&pair) {
            continue;
        }
        match successor(fields, &pair.tag) {
            Some(field) => {
                let link = Subfield::new('6', format!("880-{}", pair.number));
                field.subfields.insert(0, link);
                partners.insert(pair);
            }
            None => unlink(&mut fields[index], &pair),
        }
    }
}

/// A name's original script is read into its info. When the name is written anew and the info
/// still has that text, the text goes back to its 880.
pub(super) fn reunite_names(record: &mut MarcRecord, original: &MarcRecord) {
    let punctuation = Punctuation::of(original);
    let returned = pairs(&record.data_fields, true);
    for old in original.data_fields.iter().filter(|old| old.tag == "880") {
        let Some(pair) = pair_of(old).filter(|pair| !returned.contains(pair)) else {
            continue;
        };
        let mut script = old.clone();
        script
            .subfields
            .retain(|one| one.code == '6' || is_part_of_name(one, &pair.tag));
        let text = punctuation.join(&script, &MEETING_CODES);
        for name in &mut record.data_fields {
            if is_name(name) && name.first('6').is_none() && take_from_info(name, &text) {
                name.subfields
                    .insert(0, Subfield::new('6', format!("880-{}", pair.number)));
                isbd::punctuate(name, punctuation);
                for link in script.subfields.iter_mut().filter(|one| one.code == '6') {
                    link.text = link.text.replacen(&pair.tag, &name.tag, 1);
                }
                merge::insert(record, script);
                break;
            }
        }
    }
}

fn is_part_of_name(subfield: &Subfield, tag: &str) -> bool {
    MEETING_CODES.contains(&subfield.code) && (subfield.code != 'e' || tag.ends_with("11"))
}

/// Returns whether the text was one of the pieces of the name's `$g`.
fn take_from_info(name: &mut DataField, text: &str) -> bool {
    let Some(index) = name.subfields.iter().position(|one| one.code == 'g') else {
        return false;
    };
    let info = name.subfields[index].text.trim_end_matches(',');
    let mut pieces: Vec<&str> = info.split("; ").collect();
    let Some(found) = pieces.iter().position(|piece| *piece == text) else {
        return false;
    };
    pieces.remove(found);
    if pieces.is_empty() {
        name.subfields.remove(index);
    } else {
        name.subfields[index].text = pieces.join("; ");
    }
    true
}

/// What a field and its 880 have in common.
#[derive(PartialEq, Eq, Hash)]
struct Pair {
    tag: String,
    number: String,
}

fn pair_of(field: &DataField) -> Option<Pair> {
    let (_, number) = field.linkage()?;
    // Right-to-left text leaves direction marks after the number.
    let digits = number.chars().take_while(char::is_ascii_digit);
    Some(Pair {
        tag: field.governing_tag().to_owned(),
        number: digits.collect(),
    })
}

fn pairs(fields: &[DataField], of_880s: bool) -> HashSet<Pair> {
    let side = fields
        .iter()
        .filter(|field| (field.tag == "880") == of_880s);
    side.filter_map(pair_of).collect()
}

fn successor<'a>(fields: &'a mut [DataField], tag: &str) -> Option<&'a mut DataField> {
    if !SINGLE_TAGS.contains(&tag) {
        return None;
    }
    let mut same = fields.iter_mut().filter(|field| field.tag == tag);
    let field = same.next().filter(|field| field.first('6').is_none())?;
    same.next().is_none().then_some(field)
}

fn unlink(field: &mut DataField, pair: &Pair) {
    let old = format!("-{}", pair.number);
    if let Some(link) = field.subfields.iter_mut().find(|one| one.code == '6') {
        link.text = link.text.replacen(&old, &format!("-{UNLINKED}"), 1);
    }
}
