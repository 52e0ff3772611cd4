//! Points and boxes in DCMI notation.

mod bounds;
mod typed;

use std::fmt;

pub(crate) use bounds::Bounds;
pub(crate) use typed::{GeocodeDoubt, TypedGeocode};

/// What DCMI allows beside the coordinates, and which says nothing about where a place is.
const OTHER_COMPONENTS: [&str; 7] = [
    "name",
    "elevation",
    "units",
    "zunits",
    "projection",
    "uplimit",
    "downlimit",
];

/// A coordinate in decimal degrees, kept as written so that a fix changes no digit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Degrees {
    text: String,
    value: f64,
}

impl Degrees {
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if !pattern!(r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$").is_match(text) {
            return None;
        }
        Some(Self {
            text: text.to_owned(),
            value: text.parse().ok()?,
        })
    }

    fn latitude_fault(&self) -> Option<String> {
        if self.value.abs() <= 90.0 {
            return None;
        }
        Some(format!(
            "Latitude {} is not between -90 and 90. Latitude comes first.",
            self.text
        ))
    }

    fn longitude_fault(&self) -> Option<String> {
        if self.value.abs() <= 180.0 {
            return None;
        }
        Some(format!(
            "Longitude {} is not between -180 and 180.",
            self.text
        ))
    }
}

/// Well formed, but perhaps not on the globe: see [`Self::fault`]. It displays as DCMI notation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Geocode {
    Point {
        north: Degrees,
        east: Degrees,
    },
    Box {
        north: Degrees,
        east: Degrees,
        south: Degrees,
        west: Degrees,
    },
}

impl Geocode {
    /// Reads DCMI Point or Box, which may also carry a name, an elevation or units.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut pairs = Vec::new();
        for pair in text
            .split(';')
            .map(str::trim)
            .filter(|pair| !pair.is_empty())
        {
            let (name, value) = pair.split_once('=')?;
            if !OTHER_COMPONENTS.contains(&name.trim()) {
                pairs.push((name.trim(), Degrees::parse(value)?));
            }
        }
        match pairs.len() {
            2 => Some(Self::Point {
                north: component(&pairs, "north")?,
                east: component(&pairs, "east")?,
            }),
            4 => Some(Self::Box {
                north: component(&pairs, "northlimit")?,
                east: component(&pairs, "eastlimit")?,
                south: component(&pairs, "southlimit")?,
                west: component(&pairs, "westlimit")?,
            }),
            _ => None,
        }
    }

    /// Why no such place exists on the globe. A box may cross 180°, so east and west are free.
    pub(crate) fn fault(&self) -> Option<String> {
        match self {
            Self::Point { north, east } => {
                north.latitude_fault().or_else(|| east.longitude_fault())
            }
            Self::Box {
                north,
                east,
                south,
                west,
            } => {
                let out_of_range = north
                    .latitude_fault()
                    .or_else(|| south.latitude_fault())
                    .or_else(|| east.longitude_fault())
                    .or_else(|| west.longitude_fault());
                if out_of_range.is_none() && north.value < south.value {
                    return Some("The north limit is below the south limit. Swap them.".to_owned());
                }
                out_of_range
            }
        }
    }

    /// The limits as numbers. A point is a box of no size.
    pub(crate) fn bounds(&self) -> Bounds {
        match self {
            Self::Point { north, east } => Bounds::point(north.value, east.value),
            Self::Box {
                north,
                east,
                south,
                west,
            } => Bounds {
                north: north.value,
                east: east.value,
                south: south.value,
                west: west.value,
            },
        }
    }

    pub(crate) fn is_point(&self) -> bool {
        matches!(self, Self::Point { .. })
    }
}

fn component(pairs: &[(&str, Degrees)], wanted: &str) -> Option<Degrees> {
    let (_, degrees) = pairs.iter().find(|(name, _)| *name == wanted)?;
    Some(degrees.clone())
}

impl fmt::Display for Geocode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Point { north, east } => {
                write!(formatter, "north={}; east={};", north.text, east.text)
            }
            Self::Box {
                north,
                east,
                south,
                west,
            } => write!(
                formatter,
                "northlimit={}; eastlimit={}; southlimit={}; westlimit={};",
                north.text, east.text, south.text, west.text
            ),
        }
    }
}
