//! The other schemes that profiles map their fields to.

use serde::{Deserialize, Serialize};

/// An outside standard that records are exchanged in. Each writes its targets in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scheme {
    /// Dublin Core, with or without a refinement: `title`, `date.issued`.
    Dc,
    /// `dc.date.issued`.
    Dspace,
    /// A path under `<mods>`: `originInfo/dateIssued`.
    Mods,
    /// Tag, indicators and subfields: `245 00 $a`.
    Marc,
}
