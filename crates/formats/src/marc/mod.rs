//! MARC 21 bibliographic records, as MARCXML, as ISO 2709 and as MarcEdit's text.
//!
//! Each syntax goes through a `MarcRecord`. `read` and `write` go between that and our own record.
//!
//! A record that is read carries its `original`. At export, `portions` works out which entries each
//! of its fields gave, `returned` keeps the fields whose entries are unedited, `mapped` writes all
//! other entries by the profile's mappings, and `merge` puts the two together.

mod articles;
mod coded;
mod comparison;
mod dates;
mod field_reader;
mod fixed;
mod heading;
mod imprint;
mod isbd;
mod iso2709;
mod kept;
mod links;
mod mapped;
mod marc8;
mod marcxml;
mod merge;
mod mnemonics;
mod mrk;
mod name;
mod name_form;
mod original;
mod places;
mod portions;
mod punctuation;
mod read;
mod record;
mod refusal;
mod restated;
mod returned;
mod standard_numbers;
mod subfields;
mod subject;
mod target;
mod titles;
mod write;

pub(crate) use iso2709::{Iso2709Writer, looks_like_iso2709, read as read_iso2709};
pub(crate) use marcxml::{LAYOUT as XML_LAYOUT, has_marc_fields, read as read_xml};
pub(crate) use mrk::{looks_like_mrk, read as read_mrk};
