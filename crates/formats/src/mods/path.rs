//! The paths in a profile's MODS mappings.

/// Stands in a path for the entry's qualifier.
pub(super) const QUALIFIER: &str = "{qualifier}";

/// One step of a path: an element's name, and the attributes that it must have.
///
/// The path of a name has one step, with two attributes that are not MODS's own. `as` is the
/// name's capacity, such as `creator`, and `split` asks for family and given names apart.
#[derive(Clone, Copy)]
pub(super) struct PathStep<'a>(pub &'a str);

impl<'a> PathStep<'a> {
    pub(super) fn all(path: &'a str) -> impl DoubleEndedIterator<Item = Self> {
        path.split('/').map(Self)
    }

    pub(super) fn name(self) -> &'a str {
        self.0.split('[').next().unwrap_or_default()
    }

    /// Each attribute's name and value.
    pub(super) fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0
            .split("[@")
            .skip(1)
            .filter_map(|test| test.trim_end_matches(']').split_once('='))
    }

    pub(super) fn attribute(self, wanted: &str) -> Option<&'a str> {
        self.attributes()
            .find(|(name, _)| *name == wanted)
            .map(|(_, value)| value)
    }
}
