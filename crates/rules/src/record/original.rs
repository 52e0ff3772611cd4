//! A record as another system wrote it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::scheme::Scheme;

/// What a record was read from, so that an export in the same scheme can give back, just as it
/// came, whatever nobody has edited since.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Original {
    pub scheme: Scheme,
    /// One record, in whatever text its scheme's reader and writer agree on. It is stored, so
    /// later releases must go on reading it. It has no NUL.
    pub document: String,
}

/// Leaves the document out, since it has private values even when it rides on public fields.
impl fmt::Debug for Original {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Original({:?})", self.scheme)
    }
}
