//! A record as another system wrote it.

use serde::{Deserialize, Serialize};

use crate::scheme::Scheme;

/// What a record was read from, so that an export in the same scheme can give back, just as it
/// came, whatever nobody has edited since.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Original {
    pub scheme: Scheme,
    /// One record, in whatever text its scheme's reader and writer agree on. It is stored, so
    /// later releases must go on reading it. It has no NUL.
    pub document: String,
}
