//! Starting a record from a template.

use crate::{Entry, Fields, Meaning, Profile};

/// Stands in a template for each item's own identifier.
pub const IDENTIFIER: &str = "{{{identifier}}}";

/// Puts an item's identifier wherever the template asks for it, or else among its identifiers.
pub fn fill_identifier(profile: &Profile, fields: &mut Fields, identifier: &str) {
    let mut is_kept = false;
    for (name, entries) in fields.iter_mut() {
        for entry in entries {
            let asking = entry.content.texts().filter(|(_, text)| text.contains(IDENTIFIER));
            let filled: Vec<_> = asking
                .map(|(part, text)| (part.map(str::to_owned), text.replace(IDENTIFIER, identifier)))
                .collect();
            for (part, text) in filled {
                let spec = profile
                    .field(name)
                    .and_then(|field| field.spec(entry.qualifier(), part.as_deref()));
                is_kept |= spec.is_some_and(|spec| spec.means(Meaning::Identifier));
                entry.content.set(part.as_deref(), text);
            }
        }
    }
    let place = profile
        .place_for(Meaning::LocalNumber)
        .or_else(|| profile.place_for(Meaning::ForeignIdentifier));
    match place {
        _ if is_kept => {}
        Some(place) => fields.push(&place.field, Entry::new(place.qualifier(), identifier)),
        None => fields.push("identifier", Entry::new(None, identifier)),
    }
    profile.arrange(fields);
}
