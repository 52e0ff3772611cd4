//! Carrying values between a profile and another scheme, by the profile's mappings.
//!
//! This module decides *where* a value goes. The syntax of each scheme is `catchword-formats`'.

mod convert;
mod incoming;
mod outgoing;
mod qualifier;
mod settle;

pub use convert::convert;
pub use incoming::{IncomingValue, Placement, dc_closeness};
pub use outgoing::{LeftOut, OutgoingValue};
pub use qualifier::{QualifiedText, QualifierPosition, split_qualifier, take_qualifier};
pub use settle::settle_terms;

/// The name under which [`IncomingValue`] was released.
pub use IncomingValue as Arrival;
/// The name under which [`OutgoingValue`] was released.
pub use OutgoingValue as Statement;

use crate::profile::{Direction, Mapping, Scheme};
use crate::{Profile, Vocabularies};

/// One profile's mappings to one scheme. It holds no state, so one serves any number of records.
#[derive(Clone, Copy)]
pub struct Crosswalk<'a> {
    pub profile: &'a Profile,
    pub vocabularies: &'a Vocabularies,
    pub scheme: Scheme,
}

impl<'a> Crosswalk<'a> {
    fn mappings(&self, direction: Direction) -> impl Iterator<Item = &'a Mapping> + use<'a> {
        let all = self.profile.mappings(self.scheme).iter();
        all.filter(move |mapping| mapping.only.is_none_or(|only| only == direction))
    }

    fn set_text(&self, mapping: &Mapping) -> Option<&'a str> {
        self.profile.proviso(mapping)?.set_text.as_deref()
    }
}
