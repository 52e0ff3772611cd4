//! Places, publishers and dates as fields 260 and 264.

use catchword_rules::crosswalk::OutgoingValue;

use super::dates;
use super::record::{DataField, Subfield};

/// Gathers values that come one by one, in any order, into whole imprints.
#[derive(Default)]
pub(super) struct Imprints {
    /// Each with the entry that gave its place and name, where one entry holds both.
    imprints: Vec<(DataField, Option<usize>)>,
    coded_dates: Vec<DataField>,
}

impl Imprints {
    /// `field` has the one subfield that the statement's mapping gives.
    pub(super) fn add(&mut self, mut field: DataField, statement: &OutgoingValue) {
        let code = field.subfields[0].code;
        if code == 'c' {
            self.word_date(&mut field);
        }
        let entry = statement.value.part.map(|_| statement.value.index);
        let fitting = self.imprints.iter_mut().find(|(imprint, owner)| {
            let has_room = match code {
                'c' => imprint.first('c').is_none(),
                _ => owner.is_none() || *owner == entry,
            };
            has_room && imprint.tag == field.tag && imprint.indicators == field.indicators
        });
        let Some((imprint, owner)) = fitting else {
            self.imprints.push((field, entry));
            return;
        };
        *owner = owner.or(entry);
        imprint.subfields.append(&mut field.subfields);
        imprint.subfields.sort_by_key(|subfield| subfield.code);
    }

    fn word_date(&mut self, field: &mut DataField) {
        let edtf = field.subfields[0].text.clone();
        let Some(mut words) = dates::in_words(&edtf) else {
            return;
        };
        if dates::is_dated(field) {
            self.coded_dates.extend(dates::coded_field(&edtf));
        } else if field.indicators[1] == '4' && words == edtf {
            words.insert(0, '©');
        }
        field.subfields[0] = Subfield::new('c', words);
    }

    /// The imprints, and a 046 for each date that they put in words.
    pub(super) fn into_fields(self) -> impl Iterator<Item = DataField> {
        let imprints = self.imprints.into_iter().map(|(field, _)| field);
        self.coded_dates.into_iter().chain(imprints)
    }
}
