//! Records that the system they came from kept from the public.
//!
//! An import gives each a note for staff, and no batch publishes a record that has that note.

use crate::{Entry, Fields, Meaning, Profile, Selector};

/// The note's text.
pub const NOTE: &str = "Not public in the system that it came from.";

/// Adds the note, as an unknown field if the profile has no notes for staff. Returns its place.
pub fn mark(profile: &Profile, fields: &mut Fields) -> Selector {
    let place = profile
        .place_for(Meaning::StaffNote)
        .unwrap_or_else(|| Selector::parse("withheld"));
    if !is_marked(fields) {
        fields.push(&place.field, Entry::new(place.qualifier(), NOTE));
    }
    place
}

/// Whether it has the note, in whatever field.
pub fn is_marked(fields: &Fields) -> bool {
    fields.entries().any(|(_, entry)| entry.text() == NOTE)
}
