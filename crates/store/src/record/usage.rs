//! Looking up how the site's own records write the places and words in faulty values.

use catchword_rules::vocabulary::Usage;
use catchword_rules::{Fields, Profile, Vocabularies};
use sqlx::PgConnection;

use crate::{Actor, Result};

pub(super) async fn for_fixes(
    _connection: &mut PgConnection,
    _viewer: &Actor,
    _vocabularies: &Vocabularies,
    _contents: &[(&Profile, &Fields)],
) -> Result<Usage> {
    Ok(Usage::default())
}
