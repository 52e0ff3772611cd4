//! Roles in CONTENTdm, which has no qualifiers and so puts them in the text.

use catchword_rules::Profile;
use catchword_rules::profile::Scheme;

/// Whether the profile writes this field's role after the name, as in `Weeks, Edward, editor`.
pub(super) fn role_follows_name(profile: &Profile, field: &str) -> bool {
    let mappings = profile.mappings(Scheme::Dc);
    mappings
        .iter()
        .any(|mapping| mapping.suffix && mapping.selector.field == field)
}
