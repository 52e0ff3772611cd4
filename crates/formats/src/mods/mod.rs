//! MODS 3.8. A profile's mappings name paths such as `titleInfo[@type=alternative]/title`.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{NAMESPACE, write};

/// Stands in a path for the entry's qualifier.
const QUALIFIER: &str = "{qualifier}";

/// One step of a path: an element's name, and the attributes that it must have.
struct Step<'a>(&'a str);

impl<'a> Step<'a> {
    fn all(path: &'a str) -> impl DoubleEndedIterator<Item = Self> {
        path.split('/').map(Self)
    }

    fn name(&self) -> &'a str {
        self.0.split('[').next().unwrap_or_default()
    }

    fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.0.split("[@").skip(1).filter_map(|test| test.trim_end_matches(']').split_once('='))
    }

    fn attribute(&self, wanted: &str) -> Option<&'a str> {
        self.attributes().find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }
}
