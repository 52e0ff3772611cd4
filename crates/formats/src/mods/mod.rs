//! MODS 3.8. A profile's mappings name paths such as `titleInfo[@type=alternative]/title`.

mod attributes;
mod dates;
mod name;
mod path;
mod read;
mod simplify;
mod texts;
mod write;

pub(crate) use read::read;
pub(crate) use write::LAYOUT;

/// The types of `<namePart>`, in the order of an inverted name: `Lee, Dana, Jr., 1950-`.
const NAME_PART_TYPES: [&str; 4] = ["family", "given", "termsOfAddress", "date"];
