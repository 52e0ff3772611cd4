//! Points and boxes in DCMI notation.

mod typed;

use std::fmt;

pub use typed::{Doubt, TypedGeocode};

/// A coordinate in decimal degrees, kept as written so that a fix changes no digit.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees {
    text: String,
    pub value: f64,
}

impl Degrees {
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if !pattern!(r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$").is_match(text) {
            return None;
        }
        Some(Self { text: text.to_owned(), value: text.parse().ok()? })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Geocode {
    Point { north: Degrees, east: Degrees },
    Box { north: Degrees, east: Degrees, south: Degrees, west: Degrees },
}

impl Geocode {
    /// Reads DCMI Point or Box, which may also carry a name, an elevation or units.
    pub fn parse(text: &str) -> Option<Self> {
        const OTHER: [&str; 7] =
            ["name", "elevation", "units", "zunits", "projection", "uplimit", "downlimit"];
        let mut pairs = Vec::new();
        for pair in text.split(';').map(str::trim).filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=')?;
            if !OTHER.contains(&name.trim()) {
                pairs.push((name.trim(), Degrees::parse(value)?));
            }
        }
        let get =
            |wanted| pairs.iter().find(|(name, _)| *name == wanted).map(|pair| pair.1.clone());
        match pairs.len() {
            2 => Some(Self::Point { north: get("north")?, east: get("east")? }),
            4 => Some(Self::Box {
                north: get("northlimit")?,
                east: get("eastlimit")?,
                south: get("southlimit")?,
                west: get("westlimit")?,
            }),
            _ => None,
        }
    }

    /// Why no such place exists on the globe. A box may cross 180°, so east and west are free.
    pub fn fault(&self) -> Option<String> {
        let (latitudes, longitudes) = match self {
            Self::Point { north, east } => ([north, north], [east, east]),
            Self::Box { north, east, south, west } => ([north, south], [east, west]),
        };
        if let Some(Degrees { text, .. }) = latitudes.iter().find(|at| at.value.abs() > 90.0) {
            Some(format!("Latitude {text} is not between -90 and 90. Latitude comes first."))
        } else if let Some(Degrees { text, .. }) =
            longitudes.iter().find(|at| at.value.abs() > 180.0)
        {
            Some(format!("Longitude {text} is not between -180 and 180."))
        } else if latitudes[0].value < latitudes[1].value {
            Some("The north limit is below the south limit. Swap them.".to_owned())
        } else {
            None
        }
    }

    pub fn is_point(&self) -> bool {
        matches!(self, Self::Point { .. })
    }
}

impl fmt::Display for Geocode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Point { north, east } => {
                write!(formatter, "north={}; east={};", north.text, east.text)
            }
            Self::Box { north, east, south, west } => write!(
                formatter,
                "northlimit={}; eastlimit={}; southlimit={}; westlimit={};",
                north.text, east.text, south.text, west.text
            ),
        }
    }
}
