//! MARC 21 bibliographic records, as MARCXML, as ISO 2709 and as MarcEdit's text.
//!
//! Each syntax goes through a `MarcRecord`. `read` and `write` go between that and our own record.

mod fixed;
mod iso2709;
mod kept;
mod marc8;
mod marcxml;
mod mnemonics;
mod mrk;
mod name;
mod punctuation;
mod read;
mod record;
mod restated;
mod subject;
mod target;
mod write;

pub(crate) use iso2709::{Iso2709Writer, looks_like_iso2709, read as read_iso2709};
pub(crate) use marcxml::{LAYOUT as XML_LAYOUT, has_marc_fields, read as read_xml};
pub(crate) use mrk::{looks_like_mrk, read as read_mrk};
