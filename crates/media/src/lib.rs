//! A file's bytes in; its technical data and its previews out.
//!
//! Only a file's content is trusted, never its name. Everything here blocks, and none of it knows
//! where files are kept.

#![warn(unreachable_pub)]

mod inspect;
mod preview;
mod problem;
mod shrink;

pub use inspect::{Inspection, inspect};
pub use preview::{Previews, render_previews};
pub use problem::NoPreview;

/// The largest image that gets a preview.
const MOST_PIXELS: u64 = 250_000_000;
