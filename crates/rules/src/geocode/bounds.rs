//! Comparing areas of the globe.

/// The limits of an area, in decimal degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub north: f64,
    pub east: f64,
    pub south: f64,
    pub west: f64,
}

impl Bounds {
    pub(crate) fn point(north: f64, east: f64) -> Self {
        Self {
            north,
            east,
            south: north,
            west: east,
        }
    }

    /// Whether this area comes within `margin` degrees of another, which may not cross 180°.
    pub(crate) fn is_near(&self, other: &Self, margin: f64) -> bool {
        if self.south > other.north + margin || self.north < other.south - margin {
            return false;
        }
        let starts_in_time = self.west <= other.east + margin;
        let reaches = self.east >= other.west - margin;
        if self.west > self.east {
            starts_in_time || reaches
        } else {
            starts_in_time && reaches
        }
    }
}
