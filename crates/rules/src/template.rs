//! Starting a record from a template.

use crate::{Entry, Fields, Meaning, Profile};

/// Stands in a template for each item's own identifier.
pub const IDENTIFIER: &str = "{{{identifier}}}";

/// Puts an item's identifier wherever the template asks for it, or else among its identifiers.
pub fn fill_identifier(profile: &Profile, fields: &mut Fields, identifier: &str) {
    let is_among_identifiers = fill_prompts(profile, fields, identifier);
    if !is_among_identifiers {
        add_identifier(profile, fields, identifier);
    }
    profile.arrange(fields);
}

/// Returns whether any of the values filled is an identifier, and not just a title or a note.
fn fill_prompts(profile: &Profile, fields: &mut Fields, identifier: &str) -> bool {
    let mut is_among_identifiers = false;
    for (name, entries) in fields.iter_mut() {
        let field = profile.field(name);
        for entry in entries {
            let qualifier = entry.qualifier.as_deref();
            for (part, text) in entry.content.texts_mut() {
                if text.contains(IDENTIFIER) {
                    *text = text.replace(IDENTIFIER, identifier);
                    let spec = field.and_then(|field| field.spec(qualifier, part));
                    is_among_identifiers |=
                        spec.is_some_and(|spec| spec.means(Meaning::Identifier));
                }
            }
        }
    }
    is_among_identifiers
}

fn add_identifier(profile: &Profile, fields: &mut Fields, identifier: &str) {
    let local = profile.place_for(Meaning::LocalNumber);
    match local.or_else(|| profile.place_for(Meaning::ForeignIdentifier)) {
        Some(place) => fields.push(&place.field, Entry::new(place.qualifier(), identifier)),
        None => fields.push("identifier", Entry::new(None, identifier)),
    }
}
