//! MODS 3.8. A profile's mappings name paths such as `titleInfo[@type=alternative]/title`.

mod attributes;
mod conform;
mod dates;
mod heading;
mod mapped;
mod name;
mod name_element;
mod original;
mod path;
mod pieces;
mod read;
mod remnant;
mod resource_type;
mod schema;
mod simplify;
mod texts;
mod write;

pub(crate) use read::read;
pub(crate) use write::LAYOUT;

const NAMESPACE: &str = "http://www.loc.gov/mods/v3";
/// The types of `<namePart>`, in the order of an inverted name: `Lee, Dana, Jr., 1950-`.
const NAME_PART_TYPES: [&str; 4] = ["family", "given", "termsOfAddress", "date"];
